import type { Round, Segment, Zone, ZoneSide } from "../plan/plan.ts";
import { TOUCH } from "../roadmap/room.ts";
import { routeLength } from "../routes/segments.ts";
import type { Objective, Robot } from "../scenario/scenario.ts";
import { unpackTrajectory } from "./packing.ts";
import { orderBy, type Precedence, ranks } from "./precedence.ts";
import { arrival, Rehearsal } from "./rehearsal.ts";
import { findZones, type Overlap } from "./zones.ts";

/** The search for a better order rehearses at most this many orders, and this many robots and zones in all. */
const MOST_ORDERS = 60;
const MOST_WORK = 20_000;

interface Candidate {
  order: number[];
  zones: Zone[];
  trajectories: Float64Array[];
  /** The objective, and then the other one. */
  score: [number, number];
}

/**
 * From routes to a round: zones, priorities and trajectories. In `safeOrder` the robots must be able to drive one at a
 * time. A zone that takes in a start or a goal keeps that order; the rest is reordered for the objective.
 */
export function coordinate(
  robots: readonly Robot[],
  routes: Segment[][],
  goals: (number | null)[],
  safeOrder: number[],
  objective: Objective,
): Round {
  const overlaps = findZones(routes, robots);
  const lengths = routes.map(routeLength);
  const isAtEnd = (side: ZoneSide): boolean => side.enter <= TOUCH || side.exit >= lengths[side.robot] - TOUCH;
  const isFixed = overlaps.map((overlap) => overlap.some(isAtEnd));
  const rehearsal = new Rehearsal(robots, routes);

  const rehearse = (order: number[]): Candidate => {
    const zones = prioritise(overlaps, isFixed, order);
    const trajectories = rehearsal.run(order, zones, []);
    const makespan = Math.max(...trajectories.map(arrival));
    const total = trajectories.reduce((sum, trajectory) => sum + arrival(trajectory), 0);
    return { order, zones, trajectories, score: objective === "makespan" ? [makespan, total] : [total, makespan] };
  };

  let best = rehearse(safeOrder);
  const before: Precedence = robots.map(() => []);
  for (const zone of best.zones) if (zone.order === "higher") before[zone.lower.robot].push(zone.higher.robot);

  // Chwa's rule: the robot that arrives last is promoted. For the total, it is the one that waits longest.
  const alone = rehearsal.freeRuns().map(arrival);
  let current = best;
  for (let tries = Math.min(MOST_ORDERS, MOST_WORK / (robots.length + overlaps.length)); tries >= 1; tries--) {
    const loss = current.trajectories.map((path, robot) => arrival(path) - (objective === "total" ? alone[robot] : 0));
    const worst = loss.indexOf(Math.max(...loss));
    if (arrival(current.trajectories[worst]) === alone[worst]) break;
    const order = orderBy([worst, ...current.order], before);
    if (order.every((robot, place) => robot === current.order[place])) break;
    current = rehearse(order);
    if ((current.score[0] - best.score[0] || current.score[1] - best.score[1]) < 0) best = current;
  }

  const rank = ranks(best.order);
  const legs = routes.map((route, robot) => ({
    goal: goals[robot],
    priority: rank[robot],
    route,
    trajectory: unpackTrajectory(best.trajectories[robot]),
  }));
  return { legs, zones: best.zones, holds: [] };
}

export function prioritise(overlaps: Overlap[], isFixed: boolean[], order: number[]): Zone[] {
  const rank = ranks(order);
  return overlaps.map(([one, other], zone) => {
    const [higher, lower] = rank[one.robot] < rank[other.robot] ? [one, other] : [other, one];
    return { higher, lower, order: isFixed[zone] ? "higher" : "open" };
  });
}
