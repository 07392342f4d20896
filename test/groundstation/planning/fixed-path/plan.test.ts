import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, MissionError } from "../../../../groundstation/base/errors.ts";
import { arrivalTimes } from "../../../../groundstation/model/plan/summary.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { packTrajectory } from "../../../../groundstation/planning/coordination/packing.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { firstOrder } from "../../../../groundstation/planning/scheduling/priorities.ts";
import { costOf, poseProblem } from "../../../../groundstation/planning/scheduling/problem.ts";
import { expectedGain, isWorthMore } from "../../../../groundstation/planning/scheduling/stopping.ts";
import { simulate } from "../../../../groundstation/simulation/simulator/simulate.ts";
import { planExample } from "../../../support/examples.ts";
import { chwaField, crowd } from "../../../support/fields.ts";
import { distanceAt } from "../../../support/motion.ts";
import { randomScenario } from "../../../support/scenarios.ts";
import { makespanOf, plan, scenarioOf } from "./lanes.ts";

/** Robots evenly round a circle, each to go so far round it. */
function carousel(count, radius, turn) {
  const robots = Array.from({ length: count }, (_, index) => {
    const at = (2 * Math.PI * index) / count;
    const start = [3 + radius * Math.cos(at), 3 + radius * Math.sin(at)];
    return { id: `r${index}`, heading: at + Math.PI / 2, path: [start, { arc: turn, radius }] };
  });
  return parseScenario({ map: { size: [6, 6] }, robots });
}

test("any crowd is refused with its cause, or gets a checked plan that keeps its gates and is above its bound", () => {
  let planned = 0;
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 2, max: 7 }), fc.constantFrom("makespan", "total"), (...given) => {
      let checked = null;
      try {
        checked = planMission(parseScenario(crowd(...given)));
      } catch (error) {
        if (error instanceof MissionError)
          expect(error.message).toMatch(/^no schedule (exists|found): robots r\d.* block each other/);
        else if (!(error instanceof InputError)) throw error;
        return;
      }
      planned++;
      const [{ legs, zones }] = checked.plan.rounds;
      expect(checked.plan.bound.value).toBeLessThanOrEqual(costOf(checked.scenario, arrivalTimes(checked.plan)) + 1e-6);
      const trajectories = legs.map((leg) => packTrajectory(leg.trajectory));
      const times = Array.from({ length: 300 }, (_, step) => (step / 300) * makespanOf(checked));
      const isKept = (first, second) =>
        times.every((time) => {
          const [p, s] = [first, second].map(({ robot }) => distanceAt(trajectories[robot], time));
          return p >= first.exit || s <= Math.max(second.enter, p - second.gap) + 1e-6;
        });
      for (const { higher, lower, order } of zones)
        expect((order !== "lower" && isKept(higher, lower)) || (order !== "higher" && isKept(lower, higher))).toBe(
          true,
        );
    }),
    { numRuns: 300 },
  );
  expect(planned).toBeGreaterThan(100);
});

test("Chwa's field of 240 robots, which has no order of priority, is planned within 2% of its bound", () => {
  const checked = planMission(parseScenario(chwaField(240, 101)));
  expect(checked.plan.rounds[0].zones.map(({ order }) => order)).toContain("lower");
  expect(makespanOf(checked)).toBeLessThan(1.02 * checked.plan.bound.value);
});

describe("the priority search", () => {
  const CROSS = {
    short: [
      [3, 1],
      [3, 4],
    ],
    long: [
      [1, 3],
      [5.5, 3],
    ],
  };

  test("puts the longest trip first, and leaves the crossing to the robots", () => {
    expect(firstOrder(poseProblem(scenarioOf(CROSS)))).toEqual([1, 0]);
    const checked = plan(CROSS);
    expect(checked.plan.rounds[0].zones).toMatchObject([{ higher: { robot: 1 }, order: "open" }]);
    expect([makespanOf(checked), checked.plan.bound]).toEqual([
      expect.closeTo(23),
      { value: expect.closeTo(23), holdsFor: "paths" },
    ]);
  });

  test("promotes the last to arrive", () => {
    // By the zones that it has on its way, the shorter trip looks the longer.
    const idlers = Object.fromEntries(
      [3.4, 3.7, 4, 4.3].map((y) => [
        `idler${y}`,
        [
          [2.6, y],
          [3.4, y],
        ],
      ]),
    );
    const scenario = scenarioOf({
      short: [
        [3, 1],
        [3, 4.6],
      ],
      long: CROSS.long,
      ...idlers,
    });
    expect(makespanOf(planMission(scenario))).toBeCloseTo(23);
    expect(firstOrder(poseProblem(scenario))[0]).toBe(0);
  });

  test("stops when a further try would cost more than it saves", () => {
    const falling = Array.from({ length: 10 }, (_, step) => 100 * 0.99 ** step);
    expect(expectedGain(falling, 0)).toBeCloseTo(0.01 * falling[9]);
    const limits = { bound: 0, allowance: Infinity, deadline: Infinity };
    expect([8, 10].map((spent) => isWorthMore(falling, spent, limits))).toEqual([true, false]);
    expect(isWorthMore(new Array(10).fill(100), 0.01, limits)).toBe(false);
    expect(isWorthMore([100], 0.01, { ...limits, bound: 100 })).toBe(false);
  });
});

describe("where no order of priority exists", () => {
  test("a pinwheel leaves together", () => {
    expect(arrivalTimes(planExample("pinwheel").plan)).toEqual(new Array(4).fill(expect.closeTo(13.5, 3)));
  });

  test("so does a carousel that goes twice round", () => {
    expect(makespanOf(planMission(carousel(3, 1, 4 * Math.PI)))).toBeCloseTo((4 * Math.PI) / 0.2 + 0.5, 3);
  });

  test("and one that is too tight for its headways is still driven", async () => {
    const checked = planMission(carousel(8, 0.35, 3));
    expect(await simulate(checked)).toMatchObject({ failure: undefined, arrived: 8 });
  });
});

test.each([
  [
    {
      a: [
        [1, 1],
        [4, 1],
      ],
      b: [
        [5, 1],
        [0.5, 1],
      ],
    },
    /^no schedule exists: robots a, b block each other near \(2\.5, 1\)/,
  ],
  [
    {
      a: [
        [1, 1],
        [4, 1],
      ],
      b: [[2, 1.05]],
    },
    /^no schedule exists: b stays at \(2, 1.05\), and blocks a$/,
  ],
  [
    // No two of them are to blame by themselves.
    {
      far: [
        [5, 5],
        [5.5, 5],
      ],
      a: [
        [1.19, 0.79],
        [0.7, 1.6],
      ],
      b: [
        [0.94, 1.41],
        [0.67, 1.23],
        [0.61, 1.37],
      ],
      c: [
        [0.95, 0.6],
        [0.69, 1.35],
        [1.47, 0.74],
      ],
    },
    /^no schedule found: robots a, b, c block each other$/,
  ],
])("robots that block each other are named", (paths, cause) => {
  expect(() => plan(paths)).toThrow(cause);
  expect(() => plan(paths)).not.toThrow(/far/);
});

test("a row that is parked inside its margins leaves in file", () => {
  const checked = plan(
    Object.fromEntries(
      [0, 1, 2].map((at) => [
        `r${at}`,
        [
          [1 + 0.14 * at, 1],
          [3 + 0.5 * at, 1],
        ],
      ]),
    ),
  );
  expect(checked.verdict.minClearance).toBeGreaterThan(0.014);
});

test("two robots that end inside their margins keep them wherever else they meet", () => {
  const paths = {
    a: [
      [1, 1],
      [3, 1],
      [3, 2],
    ],
    b: [
      [2.5, 1.4],
      [2.5, 1.122],
      [1.4, 1.122],
      [1.4, 2],
      [2.878, 2],
    ],
  };
  const zones = poseProblem(scenarioOf(paths)).overlaps;
  expect(zones.map(([own]) => own.enter < 2)).toContain(true);
});

test("paths that meet too often are refused", () => {
  const zigzag = Array.from({ length: 600 }, (_, at) => [1 + 0.4 * at, 1 + (at % 2)]);
  const paths = {
    a: zigzag,
    b: [
      [0.5, 1.5],
      [245, 1.5],
    ],
  };
  expect(() => plan(paths, { map: { size: [250, 3] }, defaults: { radius: 0.02, margin: 0.01 } })).toThrow(
    "the ways of a and b meet in over 500 places",
  );
});

test("a plan for interchangeable goals is above its bound too", () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 8 }),
      fc.constantFrom("makespan", "total"),
      fc.boolean(),
      (seed, goals, objective, rounds) => {
        const { scenario, plan } = planMission(
          randomScenario(seed, { robots: 4, goals, objective, rounds, mixed: true }),
        );
        expect(plan.bound.value).toBeGreaterThan(0);
        expect(plan.bound.value).toBeLessThanOrEqual(costOf(scenario, arrivalTimes(plan)) + 1e-6);
      },
    ),
    { numRuns: 40 },
  );
});

test("where favouring the last robot leaves a gap, a target for all closes it", () => {
  const checked = planMission(parseScenario(chwaField(240, 5)));
  expect(makespanOf(checked)).toBeLessThan(1.01 * checked.plan.bound.value);
});

test("robots that seem to stand just inside their zones, as after a stop at their gates, still get a schedule", () => {
  // Four lanes round a small square. Each robot stands 15.7 cm short of the first that it crosses, and 16 keep the margins.
  const lane = (x, y) => [-0.247, 1].map((along) => [3 + along * x + 0.09 * y, 3 + along * y - 0.09 * x]);
  const { verdict } = plan({ a: lane(1, 0), b: lane(0, 1), c: lane(-1, 0), d: lane(0, -1) });
  expect(verdict.minClearance).toBeGreaterThan(0.03);
});

test.each([
  [0.145, true],
  [0.135, false],
])("a robot that starts %f m beside a path, and ends on it, is passed: %s", (away, isPassed) => {
  const robots = [
    {
      id: "a",
      path: [
        [0.5, 1],
        [2.5, 1],
      ],
    },
    {
      id: "b",
      path: [
        [1.5, 1 - away],
        [1.5, 1],
      ],
    },
  ];
  const attempt = () => planMission(parseScenario({ map: { size: [3, 2] }, robots }));
  if (isPassed) expect(attempt().verdict.minClearance).toBeGreaterThan(0.02);
  else expect(attempt).toThrow("no schedule exists");
});
