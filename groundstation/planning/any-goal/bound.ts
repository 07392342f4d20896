// A lower bound for a mission with goals: every trip in a straight line, with nothing in the way.
import { assignLeastTotal, countAssigned } from "../../base/assignment/assign.ts";
import type { Pairing } from "../../base/assignment/flow-network.ts";
import { findThreshold } from "../../base/assignment/threshold.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Bound, Plan } from "../../model/plan/plan.ts";
import { arrivalTimes, filledBy } from "../../model/plan/summary.ts";
import { allowedGoals, hasOwnGoals } from "../../model/scenario/own-goals.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { leastTime } from "../scheduling/traversal.ts";

/** With more pairings than this, each goal just takes its nearest robot. */
const MOST_PAIRINGS = { makespan: 200_000, total: 40_000 };

/** For any plan that fills as many goals as this one. */
export function boundAnyGoal(scenario: Scenario, plan: Plan): Bound {
  const { robots, goals, objective } = scenario;
  const filled = filledBy({ scenario, plan });
  // No better plan has a trip that is longer than this one's makespan.
  const longest = objective === "makespan" ? Math.max(...arrivalTimes(plan)) + 1e-6 : Infinity;
  const nearest = goals.map(() => longest);
  const pairings: Pairing[] = [];
  const allowed = hasOwnGoals(scenario) ? allowedGoals(scenario) : undefined;
  robots.forEach(({ start, maxSpeed, maxAccel }, robot) => {
    for (const goal of allowed?.[robot] ?? goals.keys()) {
      const length = distance(start, goals[goal]);
      if (length > longest * maxSpeed) continue;
      const cost = leastTime(length, 0, 0, maxSpeed, maxAccel);
      nearest[goal] = Math.min(nearest[goal], cost);
      if (pairings.length <= MOST_PAIRINGS[objective]) pairings.push({ robot, goal, cost });
    }
  });
  const soonest = nearest.sort((a, b) => a - b).slice(0, filled);
  const sum = (costs: number[]): number => costs.reduce((total, cost) => total + cost, 0);
  let value = objective === "total" && !scenario.rounds ? sum(soonest) : (soonest.at(-1) ?? 0);
  if (!scenario.rounds && pairings.length <= MOST_PAIRINGS[objective]) {
    if (objective === "makespan") {
      const { matching, cost } = findThreshold(robots.length, goals.length, pairings);
      if (matching.length === filled) value = cost;
    } else {
      const taken = assignLeastTotal(robots.length, goals.length, pairings);
      const used = pairings.filter(({ robot, goal }) => taken[robot] === goal);
      if (countAssigned(taken) === filled) value = sum(used.map(({ cost }) => cost));
    }
  }
  return { value, holdsFor: "any" };
}
