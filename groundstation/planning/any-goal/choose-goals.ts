// Costs from robots to goals, and the assignment: Turpin et al., sections 3.2 and 3.3.

import { assignBottleneck, assignLeastTotal } from "../../base/assignment/assign.ts";
import type { Pairing } from "../../base/assignment/flow-network.ts";
import { findThreshold } from "../../base/assignment/threshold.ts";
import type { Place } from "../../base/geometry/metric.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import type { Search } from "../roadmap/search.ts";
import type { Task } from "./task.ts";

/** With the objective "total", all costs are found if that visits at most this many vertices. */
const FULL_SEARCH = 2e7;
/** A search that has covered this share of the roadmap at its horizon goes on to the end, and is then never repeated. */
const WIDE = 0.5;
/** A sum of plain costs ties between a robot that passes a parked one and two that move up. This favours the two. */
const CONVEXITY = 1.001;

/** Trips within this share of the longest one could still set the makespan, and so many of them are timed properly. */
const CLOSE_CALL = 0.2;
const MOST_TIMED = 500;

interface Found {
  pairings: Pairing[];
  /** Whether a wider horizon might find more. */
  cutShort: boolean;
}

/**
 * Each robot's goal, or -1. A trip costs its time; or, `byLength`, just its length on the roadmap. No robot
 * gets a goal that is among its `denied` ones.
 *
 * A cost above the bottleneck cannot be part of the answer, so the searches stop at a horizon, which grows until it
 * lets as many robots as possible have a goal.
 */
export function chooseGoals<P extends Place>(
  task: Task<P>,
  search: Search<P>,
  byLength: boolean,
  denied: Set<number>[],
): number[] {
  const speeds = task.robots.map((robot) => (byLength ? 1 : robot.maxSpeed));
  const robots = task.robots.length;
  const goals = task.goals.length;
  const pairingsWithin = pairingFinder(task, search, speeds);
  const within = (horizon: number): Found => {
    const { pairings, cutShort } = pairingsWithin(horizon);
    const allowed = pairings.filter(({ robot, goal }) => !denied[robot].has(goal));
    // Sorted once here, the sorts that follow have next to nothing to do.
    return { pairings: allowed.sort((a, b) => a.cost - b.cost), cutShort };
  };
  let horizon = firstHorizon(task, speeds);
  let found = within(horizon);
  let threshold = findThreshold(robots, goals, found.pairings);
  const isFull = threshold.matching.length === Math.min(robots, goals);
  const most = isFull ? threshold.matching.length : mostReachable(task, search);
  while (found.cutShort && threshold.matching.length < most) {
    horizon *= 1.6;
    found = within(horizon);
    threshold = findThreshold(robots, goals, found.pairings);
  }
  if (byLength) return assignBottleneck(robots, goals, found.pairings);
  if (task.objective === "makespan") {
    const closeCalls = threshold.cost * (1 + CLOSE_CALL);
    if (found.cutShort && horizon < (threshold.cost + closeCalls) / 2) found = within(closeCalls);
    const pairings = found.pairings.filter(({ cost }) => cost <= closeCalls);
    return assignBottleneck(robots, goals, timeCloseCalls(task, search, pairings, threshold.cost));
  }
  const wider = robots * search.roadmap.points.length <= FULL_SEARCH ? Infinity : 2 * horizon;
  const { pairings } = within(wider);
  return assignLeastTotal(
    robots,
    goals,
    pairings.map((pairing) => ({ ...pairing, cost: pairing.cost ** CONVEXITY })),
  );
}

/**
 * A roadmap overstates a slanting trip and knows nothing of turning, which can hide the best assignment. So the trips
 * nearest the bottleneck get the time of their finished routes. Longer ones are kept only if they have been timed.
 */
function timeCloseCalls<P extends Place>(
  task: Task<P>,
  search: Search<P>,
  pairings: Pairing[],
  longest: number,
): Pairing[] {
  const { robots, timeAlone } = task;
  if (!timeAlone) return pairings;
  const timed = new Set(
    pairings
      .filter(({ cost }) => cost > longest * (1 - CLOSE_CALL))
      .sort((a, b) => Math.abs(a.cost - longest) - Math.abs(b.cost - longest))
      .slice(0, MOST_TIMED),
  );
  for (const pairing of timed) {
    const body = robots[pairing.robot];
    const path = search.path(pairing.robot, robots.length + pairing.goal, body, Infinity) as P[];
    pairing.cost = rounded(timeAlone(pairing.robot, path));
  }
  return pairings.filter((pairing) => pairing.cost <= longest || timed.has(pairing));
}

/** Equal lengths summed in another order must still tie, so that the next longest trip decides. */
const rounded = (cost: number): number => Math.round(cost * 1e9) / 1e9;

/** Gives the pairings within ever wider horizons. */
function pairingFinder<P extends Place>(
  { robots, goals }: Task<P>,
  search: Search<P>,
  speeds: number[],
): (horizon: number) => Found {
  const known = robots.map(() => ({ goals: [] as number[], lengths: [] as number[], cutShort: true }));
  const searchFrom = (robot: number, reach: number): void => {
    const own = known[robot];
    let untilWide = WIDE * search.roadmap.points.length;
    Object.assign(own, { goals: [], lengths: [], cutShort: false });
    search.spread(robot, robots[robot], (vertex, length) => {
      own.cutShort = untilWide-- > 0 && length > reach;
      if (own.cutShort) return true;
      const goal = vertex - robots.length;
      if (goal < 0 || goal >= goals.length) return false;
      own.lengths.push(length);
      return own.goals.push(goal) === goals.length;
    });
  };
  return (horizon) => {
    const found: Found = { pairings: [], cutShort: false };
    known.forEach((own, robot) => {
      const reach = horizon * speeds[robot];
      if (own.cutShort) searchFrom(robot, reach);
      let at = 0;
      for (; own.lengths[at] <= reach; at++)
        found.pairings.push({ robot, goal: own.goals[at], cost: rounded(own.lengths[at] / speeds[robot]) });
      found.cutShort ||= own.cutShort || at < own.goals.length;
    });
    return found;
  };
}

/** A little above the longest straight line that some robot must drive. */
function firstHorizon<P extends Place>({ metric, robots, goals }: Task<P>, speeds: number[]): number {
  const toGoal = robots.map(() => Infinity);
  const toRobot = goals.map(() => Infinity);
  for (let robot = 0; robot < robots.length; robot++) {
    for (let goal = 0; goal < goals.length; goal++) {
      const cost = metric.distance(robots[robot].start, goals[goal]) / speeds[robot];
      if (cost < toGoal[robot]) toGoal[robot] = cost;
      if (cost < toRobot[goal]) toRobot[goal] = cost;
    }
  }
  const needed = [...(robots.length <= goals.length ? toGoal : []), ...(goals.length <= robots.length ? toRobot : [])];
  return 1.3 * Math.max(robots[0].radius / speeds[0], ...needed);
}

/** A bound on how many robots can have a goal, from the regions that walls cut off even for the smallest of them. */
export function mostReachable<P extends Place>({ robots, goals }: Task<P>, search: Search<P>): number {
  const radius = Math.min(...robots.map((robot) => robot.radius));
  const margin = Math.min(...robots.map(plannedRadius)) - radius;
  const counted = new Uint8Array(robots.length);
  let most = 0;
  for (let robot = 0; robot < robots.length; robot++) {
    if (counted[robot]) continue;
    let [starts, ends] = [0, 0];
    search.spread(robot, { radius, margin }, (vertex) => {
      if (vertex < robots.length) {
        counted[vertex] = 1;
        starts++;
      } else if (vertex < robots.length + goals.length) ends++;
      return false;
    });
    most += Math.min(starts, ends);
  }
  return most;
}
