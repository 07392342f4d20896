import type { Round, Segment, Zone, ZoneSide } from "../../model/plan/plan.ts";
import type { Objective, Robot } from "../../model/scenario/scenario.ts";
import { routeLength } from "../../model/scenario/segments.ts";
import { TOUCH } from "../../model/scenario/size.ts";
import { unpackTrajectory } from "./packing.ts";
import { type Precedence, ranks } from "./precedence.ts";
import { promote, type Timed } from "./promotion.ts";
import { arrival, Rehearsal } from "./rehearsal.ts";
import { findZones, type Overlap } from "./zones.ts";

/** The search for a better order rehearses at most this many orders, and this many robots and zones in all. */
const MOST_ORDERS = 60;
const MOST_WORK = 20_000;

interface Candidate extends Timed {
  zones: Zone[];
  trajectories: Float64Array[];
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
    return { order, zones, trajectories, arrivals: trajectories.map(arrival) };
  };

  const first = rehearse(safeOrder);
  const before: Precedence = robots.map(() => []);
  for (const zone of first.zones) if (zone.order === "higher") before[zone.lower.robot].push(zone.higher.robot);
  const alone = rehearsal.freeRuns().map(arrival);
  const tries = Math.min(MOST_ORDERS, MOST_WORK / (robots.length + overlaps.length));
  const best = promote(first, { before, alone, objective, tries, time: rehearse });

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
