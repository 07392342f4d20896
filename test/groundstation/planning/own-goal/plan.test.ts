import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkPlan } from "../../../../groundstation/model/checker/check.ts";
import { arrivalTimes } from "../../../../groundstation/model/plan/summary.ts";
import { planToJson, readPlan } from "../../../../groundstation/model/plan-files/plan-file.ts";
import { loadScenario, parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { traceRoute } from "../../../../groundstation/model/scenario/segments.ts";
import { weightAt } from "../../../../groundstation/planning/own-goal/penalty.ts";
import { bump } from "../../../../groundstation/planning/own-goal/penalty-field.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { costOf } from "../../../../groundstation/planning/scheduling/problem.ts";
import { simulate } from "../../../../groundstation/simulation/simulator/simulate.ts";
import { cluster } from "../../../support/clusters.ts";
import { examplePath } from "../../../support/examples.ts";
import { driveByGates } from "../../../support/gated.ts";
import { GRID, jointOptimum } from "../../../support/joint-optimum.ts";
import { block, box, randomScenario } from "../../../support/scenarios.ts";

const costOfPlan = ({ scenario, plan }) => costOf(scenario, arrivalTimes(plan));
const legsOf = ({ plan }) => plan.rounds[0].legs;
const endsOf = (checked) => legsOf(checked).map(({ goal }) => checked.scenario.goals[goal]);

/** `robots` is by id. */
const plan = (robots, rest = {}, options = { steps: 30 }) =>
  planMission(
    parseScenario({
      map: { size: [3, 2] },
      robots: Object.entries(robots).map(([id, robot]) => ({ id, ...robot })),
      ...rest,
    }),
    options,
  );

const CORRIDOR = { size: [3, 0.2] };
const ALCOVE = { size: [3, 0.4], obstacles: [box(0, 0.2, 1.4, 0.4), box(1.6, 0.2, 3, 0.4)] };
const WEST = { start: [0.2, 0.1], goal: [2.8, 0.1] };

function ownGoals(seed, options) {
  const room = randomScenario(seed, options);
  return { ...room, robots: room.robots.map((robot, index) => ({ ...robot, goals: [room.goals[index]] })) };
}

test("in any room, whatever the robots' timing, the gates keep the margins and let all arrive", () => {
  const planners = fc.constantFrom({ steps: 0 }, { steps: 25 }, { steps: 25 }, { planner: "penalty", k: 4 });
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 1, max: 9 }),
    fc.constantFrom("makespan", "total"),
    planners,
    (seed, robots, objective, options) => {
      const scenario = ownGoals(seed, {
        robots: options.k ? Math.min(robots, 4) : robots,
        size: 1.8,
        mixed: true,
        objective,
      });
      const checked = planMission(scenario, { ...options, seed });
      expect([checked.plan.stuck, endsOf(checked)]).toEqual([undefined, scenario.goals]);
      expect(checked.plan.bound.value).toBeLessThanOrEqual(costOfPlan(checked) + 1e-6);
      for (const timing of [1, 2, 3]) {
        const { leastGap, hasArrived } = driveByGates(checked, timing);
        expect([leastGap > 0.04 - 1e-6, hasArrived]).toEqual([true, true]);
      }
    },
  );
  fc.assert(property, { numRuns: 40 });
});

test.each(["empty", "pillars", "walled"])(
  "twenty robots in one cluster all arrive, by their gates too: %s",
  (place) => {
    for (let seed = 1; seed <= 4; seed++) {
      const checked = planMission(cluster(place, 20, seed), { steps: 0 });
      const { leastGap, hasArrived } = driveByGates(checked, seed);
      expect([checked.plan.stuck, leastGap > -1e-6, hasArrived]).toEqual([undefined, true, true]);
    }
  },
);

test("two or three robots cost on average within 1% of the joint optimum on the paper's grid", () => {
  const ratios = [2, 2, 2, 2, 2, 2, 3, 3].map((count, seed) => {
    const scenario = cluster("empty", count, seed + 1, GRID);
    return costOfPlan(planMission(scenario, { steps: 60 })) / jointOptimum(scenario);
  });
  expect(ratios.reduce((sum, ratio) => sum + ratio) / ratios.length).toBeLessThan(1.01);
  expect(Math.min(...ratios)).toBeGreaterThan(0.9);
});

test("a seed and a count of steps give one plan, also after a budget, and more steps never a worse one", () => {
  const scenario = cluster("pillars", 8, 1);
  const timed = planMission(scenario, { budget: 0.5, seed: 7 });
  expect(planMission(scenario, { steps: timed.plan.steps, seed: 7 }).plan).toEqual(timed.plan);
  const [first, some, more] = [0, 20, 60].map((steps) => costOfPlan(planMission(scenario, { steps })));
  expect([some < first, more <= some + 1e-4]).toEqual([true, true]);
});

test("each objective is better served by its own plan", () => {
  const scenario = cluster("walled", 12, 3);
  const [quick, thrifty] = ["makespan", "total"].map((objective) =>
    arrivalTimes(planMission({ ...scenario, objective }, { steps: 80 }).plan),
  );
  expect(Math.max(...quick)).toBeLessThan(Math.max(...thrifty));
  expect(costOf({ objective: "total" }, thrifty)).toBeLessThan(costOf({ objective: "total" }, quick));
});

describe.each([
  ["the default planner", {}],
  ["the penalty method", { planner: "penalty", k: 20 }],
])("%s", (_, options) => {
  async function expectToBeDriven(checked) {
    const faults = { loss: 0.3, delay: 0.5, stall: 0.5 };
    for (const run of [{}, { seed: 1, faults }, { seed: 2, faults }])
      expect(await simulate(checked, run)).toMatchObject({ failure: undefined, arrived: 2 });
  }

  test("backs a robot into the alcove and out again, and the firmware drives that", async () => {
    const checked = planMission(loadScenario(examplePath("corridor-swap")), options);
    expect(legsOf(checked).filter(({ route }) => traceRoute(route).some(([, y]) => y > 0.24))).toHaveLength(1);
    await expectToBeDriven(checked);
  });

  test("shares the detour of two that meet head on, and the firmware drives that", async () => {
    const checked = planMission(loadScenario(examplePath("heads-on")), options);
    const detours = legsOf(checked).map(({ route }) =>
      Math.max(...traceRoute(route).map(([, y]) => Math.abs(y - 0.5))),
    );
    expect(Math.min(...detours)).toBeGreaterThan(Math.max(...detours) / 3);
    await expectToBeDriven(checked);
  });
});

test("prioritised planning fails at the corridor, and leaves the whole detour to the second robot", () => {
  const byPriority = (name) => planMission(loadScenario(examplePath(name)), { planner: "prioritised" });
  expect(() => byPriority("corridor-swap")).toThrow("not found: prioritised planning leaves no way for robot east");
  expect(
    legsOf(byPriority("heads-on")).map(({ route }) => traceRoute(route).every(([, y]) => Math.abs(y - 0.5) < 0.04)),
  ).toEqual([true, false]);
});

test("the penalty is a bump, and its weights are tangents", () => {
  expect([0, 0.25, 1, 4].map(bump)).toEqual([1, Math.exp(-1), 0, 0]);
  expect([1, 2].map((step) => weightAt(step, 2))).toEqual([expect.closeTo(3 ** -0.5), expect.closeTo(3 ** 0.5)]);
});

test.each(["visibility", "probabilistic"])("both search a %s roadmap too", (roadmap) => {
  const scenario = ownGoals(3, { robots: 3, size: 1.5, roadmap });
  for (const options of [{ steps: 10 }, { planner: "penalty", k: 3 }])
    expect(endsOf(planMission(scenario, options))).toEqual(scenario.goals);
});

describe("beside robots with goals of their own", () => {
  test("others take any goal, or one from their list, or stay", () => {
    const robots = {
      own: { start: [0.3, 0.3], goal: [2.7, 1.7] },
      any: { start: [2.7, 1.4] },
      picky: {
        start: [0.3, 1.7],
        goals: [
          [2.7, 0.3],
          [1.5, 1.7],
        ],
      },
      idle: { start: [1.5, 1], parked: true },
    };
    const checked = plan(robots, { goals: [[0.3, 1.4]], objective: "total" });
    expect([endsOf(checked), legsOf(checked)[3].route]).toEqual([[[2.7, 1.7], [0.3, 1.4], [1.5, 1.7], undefined], []]);
    expect(readPlan({ file: "plan.json", data: JSON.parse(planToJson(checked)) }).scenario).toEqual(checked.scenario);
  });

  test("a spare steps aside only if it is in the way", () => {
    const routeOf = (map) => legsOf(plan({ west: WEST, spare: { start: [1, 0.1], goals: [] } }, { map }))[1].route;
    expect([routeOf(ALCOVE).length > 0, routeOf({ size: [3, 1] })]).toEqual([true, []]);
  });

  test("one that stands on its goal makes way, and comes back", () => {
    const checked = plan({ west: WEST, home: { start: [1, 0.1], goal: [1, 0.1] } }, { map: ALCOVE });
    expect([checked.plan.stuck, legsOf(checked)[1].route.length > 1]).toEqual([undefined, true]);
  });

  test("a row that is parked inside its margins turns round", () => {
    const row = block([1, 1], 5, 1, 0.14);
    const checked = plan(Object.fromEntries(row.map((start, at) => [`r${at}`, { start, goal: row[4 - at] }])));
    const { leastGap, hasArrived } = driveByGates(checked, 1);
    expect([checked.plan.stuck, leastGap > 0.014, hasArrived]).toEqual([undefined, true, true]);
  });

  test("two that are parked inside their margins never drive side by side", () => {
    const pair = { a: { start: [0.5, 0.5], goal: [1.7, 0.5] }, b: { start: [0.5, 0.625], goal: [1.7, 0.625] } };
    const checked = plan({ ...pair, big: { start: [5, 3], radius: 0.5 } }, { map: { size: [6, 4] } });
    const firsts = checked.plan.rounds[0].zones.filter(({ higher, lower }) => higher.enter === 0 && lower.enter === 0);
    expect([checked.plan.stuck, firsts.length > 0]).toEqual([undefined, true]);
  });

  test("one that is parked inside its margin is passed no closer for a rounded corner", () => {
    const { verdict } = plan({ a: { start: [0.54, 0.74], goal: [0.85, 0.79] }, idle: { start: [0.6, 0.6] } });
    expect(verdict.minClearance).toBeGreaterThan(0.024);
  });

  test("a robot's start in a narrow door opens it for no other", () => {
    const map = { size: [2, 1], obstacles: [box(0.95, 0, 1.05, 0.437), box(0.95, 0.563, 1.05, 1)] };
    const robots = { a: { start: [0.3, 0.2], goal: [1.7, 0.2] }, b: { start: [1, 0.5], goal: [1.7, 0.8] } };
    expect(plan(robots, { map }).plan.stuck).toMatch(/^proved impossible: no way from robot a /);
  });

  test.each([
    [{ a: { start: [0.4, 0.1] }, idle: { start: [0.7, 0.1], parked: true }, b: { start: [2.8, 0.1] } }, [1, 0.1]],
    [{ a: { start: [0.6, 0.1], maxSpeed: 0.3 }, b: { start: [1, 0.1] } }, [2.9, 0.1]],
  ])("a shared goal goes to the one that can get there, case %#", (robots, goal) => {
    const listed = Object.fromEntries(
      Object.entries(robots).map(([id, robot]) => [id, robot.parked ? robot : { ...robot, goals: [goal] }]),
    );
    const checked = plan(listed, { map: CORRIDOR });
    expect([checked.plan.stuck, endsOf(checked).at(-1)]).toEqual([undefined, goal]);
  });

  test("the checker refuses another's goal, and a parked robot that moves", () => {
    const { scenario, plan: made } = plan({ west: WEST });
    const faultsWith = (change) =>
      checkPlan({ ...scenario, robots: [{ ...scenario.robots[0], ...change }] }, made).faults.map(
        ({ message }) => message,
      );
    expect([faultsWith({ goals: [[1, 1]] }), faultsWith({ parked: true })]).toEqual([
      [expect.stringContaining("not one of its own")],
      ["west is parked, and moves"],
    ]);
  });
});

describe("a mission that cannot be done", () => {
  test.each([
    [
      { west: WEST },
      { size: [3, 1], obstacles: [box(1, 0.1, 1.2, 1)] },
      "no way from robot west to its goal at (2.8, 0.1) is wide enough for its radius and margin",
    ],
    [
      { west: WEST, idle: { start: [1, 0.1] } },
      CORRIDOR,
      "robot west cannot get to its goal at (2.8, 0.1) past idle, parked in its way",
    ],
    [
      { west: WEST, east: { start: WEST.goal, goal: WEST.start } },
      CORRIDOR,
      /robots (west and east|east and west) have no room to pass each other/,
    ],
  ])("is proved impossible, case %#", (robots, map, cause) => {
    const { stuck } = plan(robots, { map }).plan;
    expect(stuck).toMatch(/^proved impossible: /);
    expect(stuck).toMatch(cause);
  });

  test("is only not found where no two robots are to blame, and the others still arrive", () => {
    // The alcove holds one robot, and to turn a row of five round takes more room.
    const map = { size: [1, 1], obstacles: [box(0, 0.2, 0.6, 0.6), box(0.8, 0.2, 1, 0.6), box(0, 0.4, 1, 0.6)] };
    const row = block([0.1, 0.1], 5, 1, 0.2);
    const robots = Object.fromEntries(row.map((start, at) => [`r${at}`, { start, goal: row[4 - at] }]));
    const checked = plan({ ...robots, free: { start: [0.2, 0.8], goal: [0.8, 0.8] } }, { map }, { budget: 1 });
    expect(checked.plan.stuck).toMatch(/^not found in time: robots? r\d/);
    expect(endsOf(checked).at(-1)).toEqual([0.8, 0.8]);
  });
});
