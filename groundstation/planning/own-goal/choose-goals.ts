import { assignBottleneck, assignLeastTotal } from "../../base/assignment/assign.ts";
import type { Pairing } from "../../base/assignment/flow-network.ts";
import type { PartialPlan } from "./partial-plan.ts";

/** How often goals are assigned again, when parked robots bar some ways. */
const MOST_ASSIGNMENTS = 50;

/** Gives as many robots goals as can reach them on the search graph, by their times alone. */
export function chooseGoals(partial: PartialPlan): void {
  const { allowed, goals, graph, agents, scenario } = partial;
  const timeOf = (robot: number, goal: number): number => agents[robot].duration(graph.distancesTo(goal, robot)[robot]);
  const takers = scenario.goals.map((): number[] => []);
  allowed.forEach((own, robot) => {
    for (const goal of own) takers[goal].push(robot);
  });
  let pairings: Pairing[] = [];
  const sole = new Map<number, number>();
  takers.forEach((robots, goal) => {
    for (const robot of robots) {
      const cost = timeOf(robot, goal);
      if (cost === Infinity) continue;
      if (robots.length === 1 && allowed[robot].length === 1) sole.set(robot, goal);
      else pairings.push({ robot, goal, cost });
    }
  });
  const assign = scenario.objective === "total" ? assignLeastTotal : assignBottleneck;
  // The distances know nothing of parked robots.
  const hasParked = scenario.robots.some(({ parked }) => parked);
  const isBarred = (robot: number, goal: number): boolean => hasParked && goal >= 0 && !partial.solo(robot, { goal });
  for (const [robot, goal] of sole) if (isBarred(robot, goal)) sole.delete(robot);
  for (let tries = 1, isSettled = false; !isSettled; tries++) {
    const chosen = pairings.length > 0 ? assign(goals.length, takers.length, pairings) : [];
    const barred = chosen.map((goal, robot) => isBarred(robot, goal));
    for (const robot of goals.keys()) goals[robot] = sole.get(robot) ?? (barred[robot] ? -1 : (chosen[robot] ?? -1));
    pairings = pairings.filter(({ robot, goal }) => !barred[robot] || chosen[robot] !== goal);
    isSettled = !barred.includes(true) || tries === MOST_ASSIGNMENTS;
  }
}
