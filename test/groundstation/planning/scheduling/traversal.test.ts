import fc from "fast-check";
import { expect, test } from "vitest";
import { greatestTime, leastTime } from "../../../../groundstation/planning/scheduling/traversal.ts";

const STEPS = 20_000;
const between = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);

/** Long enough for its change of speed. */
const stretch = fc
  .tuple(between(0.1, 3), between(0.1, 3), between(0, 1), between(0, 1), between(1e-3, 4))
  .map(([top, accel, start, end, more]) => ({
    ...{ top, accel, from: start * top, to: end * top },
    length: (Math.abs(start ** 2 - end ** 2) * top ** 2) / (2 * accel) + more,
  }));

/** Steps forward from the start and back from the end, with full acceleration or full braking, and joins the two. */
function integrate({ length, from, to, top, accel }, way) {
  const step = length / STEPS;
  const sweep = (first) => {
    const speeds = [first];
    while (speeds.length <= STEPS)
      speeds.push(Math.min(top, Math.sqrt(Math.max(0, speeds.at(-1) ** 2 + 2 * way * accel * step))));
    return speeds;
  };
  const back = sweep(to).reverse();
  const speeds = sweep(from).map((speed, at) => (way > 0 ? Math.min : Math.max)(speed, back[at]));
  const time = speeds.slice(1).reduce((sum, speed, at) => sum + (2 * step) / (speed + speeds[at]), 0);
  return { time, slowest: Math.min(...speeds) };
}

test("the least time is that of driving flat out", () => {
  fc.assert(
    fc.property(stretch, (given) => {
      const { length, from, to, top, accel } = given;
      expect(leastTime(length, from, to, top, accel) / integrate(given, 1).time).toBeCloseTo(1, 3);
    }),
  );
});

test("the greatest time is that of braking for as long as can be, and has no end where the robot can stop", () => {
  let finite = 0;
  fc.assert(
    fc.property(stretch, fc.integer({ min: 1, max: 150 }), (long, percent) => {
      const given = {
        ...long,
        length:
          Math.abs(long.from ** 2 - long.to ** 2) / (2 * long.accel) +
          (percent / 100) * (Math.min(long.from, long.to) ** 2 / long.accel) +
          1e-3,
      };
      const greatest = greatestTime(given.length, given.from, given.to, given.accel);
      const { time, slowest } = integrate(given, -1);
      if (slowest === 0) expect(greatest).toBe(Infinity);
      else if (slowest > 0.1 * given.top) {
        finite++;
        expect(greatest / time).toBeCloseTo(1, 2);
      }
    }),
    { numRuns: 200 },
  );
  expect(finite).toBeGreaterThan(10);
});
