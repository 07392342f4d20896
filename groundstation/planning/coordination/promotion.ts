// Chwa's rule: the robot that arrives last is promoted. For the total, it is the one that waits longest.
import type { Objective } from "../../model/scenario/scenario.ts";
import { orderBy, type Precedence } from "./precedence.ts";

export interface Timed {
  order: number[];
  arrivals: number[];
}

export interface Promotions<Result extends Timed> {
  before: Precedence;
  /** When each robot would arrive with nobody else about. */
  alone: number[];
  objective: Objective;
  tries: number;
  time(order: number[]): Result;
}

/** The best of the first timing and those that the promotions lead to. */
export function promote<Result extends Timed>(
  first: Result,
  { before, alone, objective, tries, time }: Promotions<Result>,
): Result {
  /** The objective, and then the other one. */
  const scoreOf = ({ arrivals }: Timed): number[] => {
    const both = [Math.max(...arrivals), arrivals.reduce((sum, arrival) => sum + arrival, 0)];
    return objective === "makespan" ? both : both.reverse();
  };
  let [best, current] = [first, first];
  for (let left = tries; left >= 1; left--) {
    const loss = current.arrivals.map((arrival, robot) => arrival - (objective === "total" ? alone[robot] : 0));
    const worst = loss.indexOf(Math.max(...loss));
    if (current.arrivals[worst] === alone[worst]) break;
    const order = orderBy([worst, ...current.order], before);
    if (order.every((robot, place) => robot === current.order[place])) break;
    current = time(order);
    const [score, least] = [scoreOf(current), scoreOf(best)];
    if ((score[0] - least[0] || score[1] - least[1]) < 0) best = current;
  }
  return best;
}
