// Two ways from an order of priority to a schedule.
import { prioritise } from "../coordination/coordinate.ts";
import { findCycles, orderBy, type Precedence, ranks } from "../coordination/precedence.ts";
import { arrival, Rehearsal } from "../coordination/rehearsal.ts";
import type { Round } from "../plan/plan.ts";
import { type Option, partiesOf } from "./model.ts";
import type { Offsets } from "./offsets.ts";
import type { PassingOrders, Policy } from "./passing-orders.ts";
import type { Timer } from "./priority-search.ts";
import { mayLead, type Problem } from "./problem.ts";
import { arrivalsOf, legsOf, roundOf } from "./schedule.ts";
import type { Setpoints } from "./setpoints.ts";

/** For the total, a higher robot gives way where that costs less than this share of what the lower one's wait would. */
const BARGAIN = 0.8;

/**
 * Chwa's own, in which each robot finds its slots among those above it, and settles its zones onboard. Undefined if the
 * robots' starts and goals allow no order of priority.
 */
export function slotTimer(problem: Problem): Timer | undefined {
  const { robots, routes, overlaps } = problem;
  const before: Precedence = robots.map(() => []);
  const isForced = overlaps.map(([one, other]) => {
    if (!mayLead(problem, one, other)) return before[one.robot].push(other.robot) > 0;
    return !mayLead(problem, other, one) && before[other.robot].push(one.robot) > 0;
  });
  if (problem.encounters.length > 0 || findCycles(before).length > 0) return undefined;
  const rehearsal = new Rehearsal(robots, routes);
  return {
    admit: (order) => orderBy(order, before),
    time: (order) => {
      const rank = ranks(order);
      const zones = prioritise(overlaps, isForced, order);
      const trajectories = rehearsal.run(order, zones, []);
      const toRound = (): Round => ({ legs: legsOf(problem, rank, trajectories), zones, holds: [] });
      return { arrivals: trajectories.map(arrival), yielders: (robot) => [robot], toRound };
    },
  };
}

/** Priority only says who should give way. Where that would end in a deadlock, or hold up a robot above both, the other does. */
export function passingTimer(problem: Problem, model: Setpoints, orders: PassingOrders): Timer {
  const { offsets } = orders;
  return {
    admit: (order) => order,
    time: (order) => {
      const rank = ranks(order);
      if (!orders.search(byPriority(problem, rank))) return undefined;
      const yielders = (robot: number): number[] => {
        const open = offsets
          .causesOf(model.firstNode[robot + 1] - 1)
          .filter((choice) => model.choices[choice].every(Boolean));
        return [
          ...new Set([
            robot,
            ...open.map((choice) => partiesOf(problem, choice).at(offsets.taken[choice] - 1)?.robot as number),
          ]),
        ];
      };
      return {
        arrivals: arrivalsOf(problem, offsets),
        yielders,
        toRound: () => roundOf(problem, model, offsets, rank),
      };
    },
  };
}

export function byPriority(problem: Problem, rank: readonly number[]): Policy {
  const harm = (offsets: Offsets, choice: number, option: Option): number => {
    const { trail, model, depth } = offsets;
    const from = trail.length;
    if (offsets.take(choice, option)) return Infinity;
    const earlier = new Map<number, number>();
    for (let at = trail.length - 4; at >= from; at -= 4) {
      const robot = model.owner[trail[at]];
      if (model.owner[trail[at] + 1] !== robot) earlier.set(robot, trail[at + 1]);
    }
    // By how much robots now arrive later; or, for the makespan, how high the highest of them ranks.
    let sum = 0;
    for (const [robot, was] of earlier)
      sum =
        problem.objective === "total" ? sum + offsets.lastOf(robot) - was : Math.max(sum, rank.length - rank[robot]);
    offsets.undo(depth);
    return sum;
  };
  return {
    urgency: (choice) => {
      const sides = partiesOf(problem, choice);
      const { robot, enter } = sides[sides.length > 1 && rank[sides[1].robot] > rank[sides[0].robot] ? 1 : 0];
      return rank[robot] + enter / (problem.lengths[robot] + 1);
    },
    prefer: (choice, offsets) => {
      const [one, other] = partiesOf(problem, choice);
      const [usual, unusual]: Option[] = other && rank[one.robot] < rank[other.robot] ? [0, 1] : [1, 0];
      const cost = harm(offsets, choice, usual);
      return cost > 0 && harm(offsets, choice, unusual) < cost * (problem.objective === "total" ? BARGAIN : 1)
        ? unusual
        : usual;
    },
  };
}
