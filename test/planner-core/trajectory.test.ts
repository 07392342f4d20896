import fc from "fast-check";
import { expect, test } from "vitest";
import { unpackTrajectory } from "../../groundstation/planning/coordination/packing.ts";
import { speedLimits } from "../../planner-core/route.ts";
import { freeRun, lag, timeAt } from "../../planner-core/trajectory.ts";
import { distanceAt } from "../support/motion.ts";
import { randomProblem } from "../support/problems.ts";

/** Each segment is [curvature, length, speed limit, pause]. */
function knotsOf(segments, maxSpeed, accel) {
  const route = Float64Array.from(segments.flatMap((segment) => [0, 0, 0, ...segment]));
  const knots = unpackTrajectory(freeRun(route, speedLimits(route, maxSpeed, accel), accel));
  return knots.map((knot) => Object.values(knot).map((value) => Number(value.toFixed(9))));
}

test("a free run speeds up, cruises across segments, and brakes", () => {
  expect(
    knotsOf(
      [
        [0, 1, 1, 0],
        [0, 2, 1, 0],
      ],
      1,
      0.5,
    ),
  ).toEqual([
    [0, 0, 0, 0.5],
    [2, 1, 1, 0],
    [3, 2, 1, -0.5],
    [5, 3, 0, 0],
  ]);
});

test("a free run stands for a pause, and on a short segment never reaches full speed", () => {
  expect(knotsOf([[0, 0.5, 1, 3]], 1, 0.5)).toEqual([
    [0, 0, 0, 0],
    [3, 0, 0, 0.5],
    [4, 0.25, 0.5, -0.5],
    [5, 0.5, 0, 0],
  ]);
});

test("a robot that is weaker than the station thought takes an arc more slowly than the route allows", () => {
  const speeds = knotsOf(
    [
      [0, 9, 1, 0],
      [2, 1, 1, 0],
      [0, 9, 1, 0],
    ],
    1,
    0.5,
  ).map((knot) => knot[2]);
  expect(speeds).toEqual([0, 1, 1, 0.5, 0.5, 1, 1, 0]);
});

const pairs = fc.nat().map((seed) => randomProblem(seed, { neighbours: 2 }).trajectories.slice(1));
const share = fc.integer({ min: 1, max: 999 }).map((thousandths) => thousandths / 1000);
const lengthOf = (trajectory) => trajectory.at(-3);

test("timeAt inverts a trajectory", () => {
  fc.assert(
    fc.property(pairs, share, ([trajectory], part) => {
      const s = part * lengthOf(trajectory);
      expect(distanceAt(trajectory, timeAt(trajectory, s))).toBeCloseTo(s, 9);
    }),
  );
});

test("lag is the greatest difference that sampling finds, knots included", () => {
  fc.assert(
    fc.property(pairs, share, share, share, ([follower, leader], first, second, third) => {
      const from = first * lengthOf(follower);
      const gap = second * lengthOf(leader) - from;
      const to = from + third * (Math.min(lengthOf(follower), lengthOf(leader) - gap) - from);
      const knots = [
        ...unpackTrajectory(follower).map(({ s }) => s),
        ...unpackTrajectory(leader).map(({ s }) => s - gap),
      ];
      const places = [
        ...Array.from({ length: 2001 }, (_, step) => from + ((to - from) * step) / 2000),
        ...knots.flatMap((s) => [s - 1e-12, s + 1e-12]).filter((s) => s > from && s < to),
      ];
      const sampled = Math.max(...places.map((s) => timeAt(leader, s + gap) - timeAt(follower, s)));
      const exact = lag(follower, leader, from, to, gap, Infinity);
      expect(exact).toBeGreaterThan(sampled - 1e-6);
      expect(exact).toBeLessThan(sampled + 5e-3);
      // Below what is harmless, a rough answer errs on the safe side.
      const rough = lag(follower, leader, from, to, gap, Infinity, exact + 2);
      expect(rough).toBeGreaterThan(exact - 1e-9);
      expect(rough).toBeLessThanOrEqual(exact + 2);
    }),
    { numRuns: 300 },
  );
});
