import { assignBottleneck, assignLeastTotal } from "../assignment/assign.ts";
import type { Pairing } from "../assignment/network.ts";
import type { Board } from "./board.ts";

/** Gives as many robots goals as can reach them on the board's graph, by their times alone. */
export function chooseGoals({ allowed, goals, graph, paces, scenario }: Board): void {
  const timeOf = (robot: number, goal: number): number => paces[robot].duration(graph.distancesTo(goal, robot)[robot]);
  const takers = scenario.goals.map((): number[] => []);
  allowed.forEach((own, robot) => {
    for (const goal of own) takers[goal].push(robot);
  });
  const pairings: Pairing[] = [];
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
  const chosen = pairings.length > 0 ? assign(goals.length, takers.length, pairings) : [];
  for (const robot of goals.keys()) goals[robot] = sole.get(robot) ?? chosen[robot] ?? -1;
}
