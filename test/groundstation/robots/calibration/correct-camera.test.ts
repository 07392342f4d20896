import { expect, test } from "vitest";
import { correctCamera } from "../../../../groundstation/robots/calibration/correct-camera.ts";

const SETUP = { delay: 0.1, worn: [{ robot: "a", offset: [0.02, 0], turn: 0.1 }] };

test("what is still wrong is added to the keys that the tracker had", () => {
  const { robot, camera, lines } = correctCamera(
    { offset: [0.01, -0.03], turn: Math.PI / 6, lateness: 0.05 },
    "a",
    SETUP,
  );
  expect({ robot, camera }).toEqual({
    robot: { markerOffset: [0.0273, -0.02], markerTurn: 0.624 },
    camera: { delay: 0.15 },
  });
  expect(lines[0]).toBe(
    "The marker is 27 mm ahead of the axle's middle and 20 mm to its right, and is turned 35.8° to the left.",
  );
});

test("another tracker's errors are only told, if they matter", () => {
  expect(correctCamera({ offset: [0.001, 0], turn: 0, lateness: -0.08 }, "b", SETUP)).toEqual({
    robot: {},
    camera: {},
    lines: ["Take 0.08 s from the tracker's age, or trackerDelay if it gives none."],
  });
});
