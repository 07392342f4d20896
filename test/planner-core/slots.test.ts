import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkPlan } from "../../groundstation/model/checker/check.ts";
import { unpackTrajectory } from "../../groundstation/planning/coordination/packing.ts";
import { arrival, freeRunOf, Rehearsal } from "../../groundstation/planning/coordination/rehearsal.ts";
import { findZones } from "../../groundstation/planning/coordination/zones.ts";
import { applyDelays } from "../../planner-core/delays.ts";
import { speedLimits } from "../../planner-core/route.ts";
import { blockHold, openSlots, searchSlots, startOffset, zonesLed } from "../../planner-core/slots.ts";
import { freeRun, timeAt } from "../../planner-core/trajectory.ts";
import { Order } from "../../planner-core/zones.ts";
import { distanceAt, OPEN_FIELD } from "../support/motion.ts";
import { asSent, randomProblem, robotAt, routeOf } from "../support/problems.ts";
import { blockedSlots } from "../support/solve.ts";

const problems = fc.nat().map((seed) => randomProblem(seed));

describe("the slot search", () => {
  test("makes as many delays as its zones call for", () => {
    const holds = Array.from({ length: 40 }, (_, at) => [0, at, Order.Hold, at + 1, at + 1, 0, 0, 10 * (at + 1), 0]);
    const route = Float64Array.of(0, 0, 0, 0, 50, 1, 0);
    const slots = openSlots(Float64Array.from(holds.flat()), freeRun(route, speedLimits(route, 1, 4), 4), 4, 1);
    for (const zone of holds.keys()) blockHold(slots, zone);
    const trajectory = applyDelays(slots.free, 4, searchSlots(slots));
    for (const zone of holds.keys()) expect(timeAt(trajectory, zone + 1)).toBeCloseTo(10 * (zone + 1), 6);
  });

  test("keeps both margins from every neighbour, and keeps to its limits and holds, by the independent checker", () => {
    fc.assert(
      fc.property(problems, ({ robots, routes, holds, trajectories }) => {
        for (let neighbour = 1; neighbour < robots.length; neighbour++) {
          const pair = [0, neighbour];
          const swollen = pair.map((index) => ({
            ...robots[index],
            radius: robots[index].radius + robots[index].margin,
          }));
          const legs = pair.map((index) => ({
            goal: null,
            priority: 0,
            route: routes[index],
            trajectory: unpackTrajectory(trajectories[index]),
          }));
          const round = { legs, zones: [], holds: holds.filter((hold) => hold.robot === 0) };
          expect(checkPlan({ map: OPEN_FIELD, robots: swollen, goals: [] }, { rounds: [round] }).faults).toEqual([]);
        }
      }),
      { numRuns: 300 },
    );
  });

  test("is never later than the start offset, and is often sooner", () => {
    let sooner = 0;
    fc.assert(
      fc.property(problems, (problem) => {
        const slots = blockedSlots(asSent(problem));
        const withOffset = arrival(slots.free) + startOffset(slots);
        const searched = arrival(applyDelays(slots.free, slots.accel, searchSlots(slots)));
        expect(searched).toBeLessThanOrEqual(withOffset + 1e-9);
        if (searched < withOffset - 0.1) sooner++;
      }),
      { numRuns: 500 },
    );
    expect(sooner).toBeGreaterThan(25);
  });

  test("gives passing orders whose gates its trajectories satisfy, so that they cannot deadlock", () => {
    fc.assert(
      fc.property(problems, (problem) => {
        const sent = asSent(problem);
        const slots = blockedSlots(sent);
        const own = applyDelays(slots.free, slots.accel, searchSlots(slots));
        problem.zones.forEach(({ higher, lower, order }, id) => {
          const leads = zonesLed(slots).includes(id);
          expect(leads && order === "higher").toBe(false);
          const theirs = problem.trajectories[higher.robot];
          const [leader, first, follower, second] = leads ? [own, lower, theirs, higher] : [theirs, higher, own, lower];
          for (let t = 0; t < arrival(leader); t += 0.1) {
            const passed = distanceAt(leader, t);
            const limit = passed >= first.exit ? Infinity : Math.max(second.enter, passed - second.gap);
            if (distanceAt(follower, t) > limit + 1e-5) expect.fail(`zone ${id} is entered too soon, at ${t} s`);
          }
        });
      }),
      { numRuns: 150 },
    );
  });
});

describe("two robots", () => {
  /** Robot 0 has the higher priority. */
  function time(paths, order = "open", holds = []) {
    const robots = paths.map((path, index) => robotAt(`r${index}`, path[0], { drive: "holonomic" }));
    const routes = robots.map((robot, index) => routeOf(robot, paths[index]));
    const zones = findZones(routes, robots).map(([higher, lower]) => ({ higher, lower, order }));
    const [first, second] = new Rehearsal(robots, routes).run([0, 1], zones, holds);
    return { zones, first, second, delay: arrival(second) - arrival(freeRunOf(routes[1], robots[1])) };
  }
  const HEADWAY = 0.2 / 0.4 + 2 * 0.3 + 0.001;
  const east = [
    [-1, 0],
    [1, 0],
  ];

  test("at a square crossing lose the time of √2 reaches and a headway, without waiting at the start", () => {
    const { delay, second } = time([
      east,
      [
        [0, -1],
        [0, 1],
      ],
    ]);
    expect(delay).toBeCloseTo((Math.SQRT2 * 0.16) / 0.2 + HEADWAY, 2);
    expect(distanceAt(second, 2)).toBeCloseTo(0.35, 9);
  });

  test("lose nothing when the lower one is through in time", () => {
    expect(
      time([
        [
          [-2, 0],
          [1, 0],
        ],
        [
          [0, -1],
          [0, 1],
        ],
      ]).delay,
    ).toBe(0);
  });

  test("keep a passing order that the dispatch fixes", () => {
    expect(
      time(
        [
          [
            [-2, 0],
            [1, 0],
          ],
          [
            [0, -1],
            [0, 1],
          ],
        ],
        "higher",
      ).delay,
    ).toBeCloseTo(5 + (Math.SQRT2 * 0.16) / 0.2 + HEADWAY, 2);
  });

  test("share one zone along a corridor, and follow each other through it", () => {
    const { zones, delay } = time(
      [
        [
          [0.2, 0],
          [10.2, 0],
        ],
        [
          [0, 0],
          [10, 0],
        ],
      ],
      "higher",
    );
    expect(zones).toHaveLength(1);
    expect(delay).toBeLessThan(HEADWAY);
  });

  test("keep a hold to the instant", () => {
    const { second } = time(
      [
        east,
        [
          [0, 5],
          [2, 5],
        ],
      ],
      "open",
      [{ robot: 1, s: 1, t: 20 }],
    );
    expect(timeAt(second, 1)).toBeCloseTo(20, 9);
  });
});
