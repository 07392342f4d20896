// The search for an order of priority: Chwa, Shyshkalov, Lee and Shin, "Scalable path and time coordination for robot
// formation", section V. Each robot finds its slots among those above it, and so settles its zones onboard.

import { prioritise } from "../coordination/coordinate.ts";
import { findCycles, orderBy, type Precedence, ranks } from "../coordination/precedence.ts";
import { arrival, Rehearsal } from "../coordination/rehearsal.ts";
import { firstOrder, worstOf } from "../scheduling/priorities.ts";
import { costOf, mayLead, type Problem } from "../scheduling/problem.ts";
import { legsOf, type Schedule } from "../scheduling/schedule.ts";
import { isWorthMore, type SearchLimits } from "../scheduling/stopping.ts";

/** Seconds that one order takes: besides, and for each robot and zone. */
const [COST_BESIDES, COST_EACH] = [1e-3, 1e-5];

/** Undefined if the robots' starts and goals allow no order of priority, or there are moving obstacles. */
export function searchPriorities(problem: Problem, limits: SearchLimits): Schedule | undefined {
  const { robots, routes, overlaps } = problem;
  const before: Precedence = robots.map(() => []);
  const isForced = overlaps.map(([one, other]) => {
    if (!mayLead(problem, one, other)) return before[one.robot].push(other.robot) > 0;
    return !mayLead(problem, other, one) && before[other.robot].push(one.robot) > 0;
  });
  if (problem.encounters.length > 0 || findCycles(before).length > 0) return undefined;

  const rehearsal = new Rehearsal(robots, routes);
  const cost = COST_BESIDES + COST_EACH * (robots.length + overlaps.length);
  const tried = new Set<string>();
  const bests: number[] = [];
  let best: Schedule | undefined;
  for (let order = orderBy(firstOrder(problem), before); !tried.has(String(order)); ) {
    tried.add(String(order));
    const zones = prioritise(overlaps, isForced, order);
    const trajectories = rehearsal.run(order, zones, []);
    const value = costOf(problem, trajectories.map(arrival));
    if (!best || value < best.value - 1e-9)
      best = { value, round: { legs: legsOf(problem, ranks(order), trajectories), zones, holds: [] } };
    bests.push(best.value);
    if (!isWorthMore(bests, cost * bests.length, limits)) break;
    order = orderBy(promote(problem, order, worstOf(problem, trajectories.map(arrival))), before);
  }
  return best;
}

/** Section V-B: to just above the highest of the robots with which it shares a zone. */
function promote({ overlaps }: Problem, order: number[], robot: number): number[] {
  const shared = overlaps.filter((sides) => sides.some((side) => side.robot === robot));
  const neighbours = new Set([robot, ...shared.flat().map((side) => side.robot)]);
  const place = order.findIndex((other) => neighbours.has(other));
  return order.filter((other) => other !== robot).toSpliced(place, 0, robot);
}
