import { expect, test } from "vitest";
import { Random } from "../../../../groundstation/base/random.ts";
import { noiseOf } from "../../../../groundstation/station/doctor/fix-noise.ts";
import { wrap } from "../../../../planner-core/math.ts";

function pictures(seed, noise = 0.003, heading = 0) {
  const random = new Random(seed);
  return Array.from({ length: 36 }, () => ({
    x: 1 + random.normal(noise),
    y: 2 + random.normal(noise),
    heading: wrap(heading + random.normal(0.02)),
  }));
}

test.each([0.001, 0.003, 0.02])("a noise of %f m is found without bias, beside misread pictures", (noise) => {
  const found = Array.from({ length: 200 }, (_, seed) => {
    const taken = pictures(seed, noise, Math.PI);
    taken[0].x += 0.5;
    taken[20].heading = 0;
    return noiseOf(taken);
  });
  const mean = (key) => found.reduce((sum, result) => sum + result[key], 0) / found.length;
  expect(found.filter(({ hasMoved }) => hasMoved)).toEqual([]);
  expect([mean("noise") / noise, mean("headingNoise") / 0.02, mean("misread")]).toEqual(
    [1, 1, 2].map((value) => expect.closeTo(value, 1)),
  );
});

test("a tracker that mostly gives the same pixel has noise, and no misread pictures", () => {
  const taken = Array.from({ length: 36 }, (_, at) => ({ x: at % 4 ? 1 : 1.004, y: 2, heading: 0 }));
  expect(noiseOf(taken)).toMatchObject({ noise: expect.closeTo(0.0012, 4), misread: 0 });
});

test("a robot that was moved, or hardly seen, has no known noise", () => {
  const moved = pictures(1).map((picture, at) => ({ ...picture, y: picture.y + (at > 20 ? 0.05 : 0) }));
  expect(noiseOf(moved)).toMatchObject({ noise: null, hasMoved: true });
  expect(noiseOf(pictures(1).slice(0, 3))).toMatchObject({ noise: null, hasMoved: false });
});
