import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, MissionError } from "../../../../groundstation/base/errors.ts";
import { arrivalTimes } from "../../../../groundstation/model/plan/summary.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { atSafeSpeeds } from "../../../../groundstation/model/scenario/safe-speed.ts";
import { arrival } from "../../../../groundstation/planning/coordination/rehearsal.ts";
import { findBottlenecks } from "../../../../groundstation/planning/exact/bottlenecks.ts";
import { planExactly } from "../../../../groundstation/planning/exact/plan.ts";
import { bestSequence } from "../../../../groundstation/planning/exact/sequence.ts";
import { passChecker, planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { instantaneousModel } from "../../../../groundstation/planning/scheduling/instantaneous.ts";
import { searchPassingOrders } from "../../../../groundstation/planning/scheduling/least-harm.ts";
import { costOf, poseProblem } from "../../../../groundstation/planning/scheduling/problem.ts";
import { setpointModel } from "../../../../groundstation/planning/scheduling/setpoints.ts";
import { crowd, radial } from "../../../support/fields.ts";

const objectives = fc.constantFrom("makespan", "total");
const costOfPlan = (scenario, plan) => costOf(scenario, arrivalTimes(plan));

/** Tries every passing order of every zone, and times each by Bellman and Ford. */
function bruteForce(problem, { choices, owner, room, firstNode }) {
  const chain = owner.flatMap((robot, to) =>
    owner[to - 1] === robot
      ? [
          { from: to - 1, to, weight: 0 },
          { from: to, to: to - 1, weight: -room[to] },
        ]
      : [],
  );
  let best = Infinity;
  for (let orders = 0; orders < 2 ** choices.length; orders++) {
    const taken = choices.map((choice, at) => choice[(orders >> at) & 1]);
    if (taken.includes(undefined)) continue;
    const arcs = [...chain, ...taken.flat()];
    const offsets = owner.map(() => 0);
    let isSettled = false;
    for (let pass = 0; pass <= owner.length && !isSettled; pass++) {
      isSettled = true;
      for (const { from, to, weight } of arcs) {
        if (offsets[from] + weight <= offsets[to] + 1e-9) continue;
        offsets[to] = offsets[from] + weight;
        isSettled = false;
      }
    }
    const arrivals = problem.free.map((free, robot) => arrival(free) + offsets[firstNode[robot + 1] - 1]);
    if (isSettled) best = Math.min(best, costOf(problem, arrivals));
  }
  return best;
}

function smallProblem(data) {
  try {
    const scenario = atSafeSpeeds(parseScenario(data));
    const problem = poseProblem(scenario);
    fc.pre(problem.overlaps.length >= 3 && problem.overlaps.length <= 10);
    return { scenario, problem };
  } catch (error) {
    fc.pre(!(error instanceof InputError || error instanceof MissionError));
    throw error;
  }
}

test("the exact schedule is as good as brute force's, and its bound is the relaxed model's optimum", async () => {
  let improved = 0;
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.integer({ min: 4, max: 6 }), objectives, async (...given) => {
      const { scenario, problem } = smallProblem(crowd(...given));
      const [drivable, relaxed] = [setpointModel, instantaneousModel].map((model) =>
        bruteForce(problem, model(problem)),
      );
      // The search without a solver is complete too.
      expect("value" in searchPassingOrders(problem, { bound: 0, allowance: 0, deadline: Infinity })).toBe(
        drivable < Infinity,
      );
      fc.pre(drivable < Infinity);
      const usual = planMission(scenario, { budget: 0 }).plan;
      const { plan } = passChecker(scenario, await planExactly(scenario, 20), 0);
      const value = costOfPlan(scenario, plan);
      if (value < costOfPlan(scenario, usual) - 1e-3) improved++;
      expect(value).toBeLessThanOrEqual(drivable * 1.0011);
      expect(relaxed).toBeLessThanOrEqual(value + 1e-6);
      for (const { bound } of [usual, plan]) expect(bound.value).toBeLessThanOrEqual(relaxed + 2e-3);
      expect(plan.bound.value).toBeGreaterThan(relaxed * 0.998);
    }),
    { numRuns: 150 },
  );
  expect(improved).toBeGreaterThan(5);
});

test("a bottleneck's best sequence is no worse than any schedule", () => {
  fc.assert(
    fc.property(
      fc.nat(),
      fc.integer({ min: 3, max: 5 }),
      objectives,
      fc.array(fc.double({ min: 0.1, max: 0.3, noNaN: true }), { minLength: 5, maxLength: 5 }),
      (seed, count, objective, speeds) => {
        const data = radial(count, { seed, objective });
        const { problem } = smallProblem({
          ...data,
          robots: data.robots.map((robot, at) => ({ ...robot, maxSpeed: speeds[at] })),
        });
        const { cost } = bestSequence(problem, findBottlenecks(problem)[0], Infinity, Infinity);
        const alone = objective === "total" ? costOf(problem, problem.free.map(arrival)) : 0;
        expect(alone + cost).toBeLessThanOrEqual(bruteForce(problem, instantaneousModel(problem)) + 1e-6);
      },
    ),
    { numRuns: 30 },
  );
});

test.each(["makespan", "total"])(
  "twelve robots through one bottleneck are proven within a hundredth for the %s",
  async (objective) => {
    const scenario = parseScenario(radial(12, { seed: 7, objective }));
    const { plan } = passChecker(scenario, await planExactly(scenario, 20), 0);
    expect(plan.bound.value / costOfPlan(scenario, plan)).toBeGreaterThan(0.99);
  },
);

test("two groups are solved apart, and their totals add up", async () => {
  const halves = [1, 2].map((seed) => radial(6, { seed, objective: "total" }));
  const moved = halves[1].robots.map((robot) => ({
    ...robot,
    id: `${robot.id}'`,
    path: robot.path.map(([x, y]) => [x + 6, y]),
  }));
  const both = {
    ...halves[0],
    map: { size: [12, 6] },
    robots: halves[0].robots.flatMap((robot, at) => [robot, moved[at]]),
  };
  const totals = [];
  for (const scenario of [...halves, both].map((data) => parseScenario(data)))
    totals.push(costOfPlan(scenario, passChecker(scenario, await planExactly(scenario, 20), 0).plan));
  expect(totals[2] / (totals[0] + totals[1])).toBeCloseTo(1, 2);
});
