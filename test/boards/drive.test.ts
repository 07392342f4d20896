import fc from "fast-check";
import { expect, test } from "vitest";
import { differentialDrive } from "../../firmware/hardware/drive.ts";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { compile } from "../../groundstation/robots/espruino/sandbox.ts";
import { hardwareOf, routeThrough, Track } from "./track.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });
const motor = fc.record({ reversed: fc.boolean(), deadBand: between(0, 0.6), topSpeed: between(0.2, 1) });

function driveOf(keys) {
  const { body } = hardwareOf(keys);
  const duties = {};
  const drive = differentialDrive(
    body,
    (duty) => (duties.left = duty),
    (duty) => (duties.right = duty),
  );
  return { body, duties, drive };
}

test("a command beyond the motors keeps its curvature", () => {
  fc.assert(
    fc.property(motor, motor, between(0.01, 3), between(-30, 30), (left, right, forward, turn) => {
      const { body, duties, drive } = driveOf({ left, right });
      drive(forward, 0, turn);
      const [leftSpeed, rightSpeed] = Object.entries({ left, right }).map(
        ([side, { reversed, deadBand, topSpeed }]) => {
          expect(Math.abs(duties[side])).toBeLessThanOrEqual(1 + 1e-12);
          const share = Math.max(0, Math.abs(duties[side]) - deadBand) / (1 - deadBand);
          return (reversed ? -1 : 1) * Math.sign(duties[side]) * share * topSpeed;
        },
      );
      const speed = (leftSpeed + rightSpeed) / 2;
      expect(speed).toBeLessThanOrEqual(forward + 1e-9);
      expect((rightSpeed - leftSpeed) / body.track / speed).toBeCloseTo(turn / forward, 4);
    }),
  );
});

test("no command, or one that is not a number, gives no duty", () => {
  const { duties, drive } = driveOf({});
  for (const forward of [0, Number.NaN, Infinity]) {
    drive(0.2, 0, 1);
    drive(forward, 0, 0);
    expect([duties.left || 0, duties.right || 0]).toEqual([0, 0]);
  }
});

test("the example of a board file of one's own drives its servos to a goal", async () => {
  const wheel = { deadBand: 0.05, topSpeed: 0.3 };
  const board = new URL("../../examples/own-board.ts", import.meta.url).pathname;
  const options = { leftServo: 4, rightServo: 23 };
  const track = new Track(
    hardwareOf({ board, chip: "esp32", options, left: wheel, right: { ...wheel, reversed: true } }),
  );
  // A servo is a motor with a driver inside.
  const write = track.body.write.bind(track.body);
  track.body.write = (pin, level) => {
    const side = pin === 4 ? "left" : pin === 23 && "right";
    const duty = level && (level * 20 - 1.5) * 2;
    if (side) track.body.build[side].pins.forEach((input, at) => void write(input, 1 - Math.max(0, at ? duty : -duty)));
  };
  await track.boot(compile(await buildForBoard(board)));
  const { state, worst } = await track.drive(routeThrough([[0.4], [0.4, 0, 1.5]]));
  expect(state).toBe("arrived");
  expect(worst).toBeLessThan(0.02);
});
