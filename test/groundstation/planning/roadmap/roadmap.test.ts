import { expect, test } from "vitest";
import { FreeSpace } from "../../../../groundstation/model/maps/free-space.ts";
import { buildRoadmap } from "../../../../groundstation/planning/roadmap/floor-roadmap.ts";
import { box } from "../../../support/scenarios.ts";

const SIZE = { radius: 0.06, margin: 0.02 };

/** Whether a robot that is parked 3 mm above a wall may drive 19 cm along it. */
function mayLeave(...obstacles) {
  const space = new FreeSpace({
    kind: "polygons",
    boundary: box(0, 0, 2, 1),
    obstacles: [box(0.9, 0, 1.1, 0.437), ...obstacles],
  });
  const sampling = { points: [[0.81, 0.5]], clearances: [0], forEachLink: () => {}, reach: 0.2 };
  const roadmap = buildRoadmap({ space, terminals: [[1, 0.5]], sizes: [SIZE] }, sampling, false);
  return roadmap.fits(roadmap.target.indexOf(roadmap.points.length - 1), SIZE);
}

test("a start close to one wall is no reason to come close to another", () => {
  const postAt = (gap) => box(0.86, 0.56 + gap, 0.89, 0.7);
  expect([mayLeave(), mayLeave(postAt(0.021)), mayLeave(postAt(0.004))]).toEqual([true, true, false]);
});
