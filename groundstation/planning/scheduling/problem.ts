// From a scenario with fixed paths to what is left to decide: who goes first in each zone.
import { headway } from "../../../planner-core/slots.ts";
import { MissionError, showPoint } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Segment, ZoneSide } from "../../model/plan/plan.ts";
import type { Objective, Robot, Scenario } from "../../model/scenario/scenario.ts";
import { pointAlong, routeLength } from "../../model/scenario/segments.ts";
import { TOUCH, tightRoom } from "../../model/scenario/size.ts";
import { freeRunOf } from "../coordination/rehearsal.ts";
import { findZones, meet, type Overlap } from "../coordination/zones.ts";
import {
  checkParked,
  discOf,
  type Encounter,
  findEncounters,
  findInWay,
  isStanding,
  LEAST_SHARE,
} from "./obstacles.ts";
import { routeOf } from "./route.ts";

export interface Problem {
  robots: Robot[];
  routes: Segment[][];
  lengths: number[];
  free: Float64Array[];
  /** Seconds that each robot leaves behind another. */
  headways: number[];
  overlaps: Overlap[];
  encounters: Encounter[];
  objective: Objective;
}

/** A robot that starts in a zone cannot wait before it, and one that ends in it never leaves it. */
export const mayLead = ({ lengths }: Pick<Problem, "lengths">, first: ZoneSide, second: ZoneSide): boolean =>
  second.enter > TOUCH && first.exit < lengths[first.robot] - TOUCH;

export const isStuck = (problem: Pick<Problem, "lengths">, [one, other]: Overlap): boolean =>
  !mayLead(problem, one, other) && !mayLead(problem, other, one);

export const costOf = ({ objective }: Pick<Problem, "objective">, arrivals: readonly number[]): number =>
  arrivals.reduce((value, arrival) => (objective === "total" ? value + arrival : Math.max(value, arrival)), 0);

/** Throws a `MissionError` if a robot is blocked for good by one other, or by an obstacle. */
export function poseProblem(scenario: Scenario): Problem {
  const { robots, moving = [] } = scenario;
  const routes = robots.map(routeOf);
  const parked = robots.filter((_, robot) => routes[robot].length === 0);
  checkParked(parked, moving);
  const standing = [...parked, ...moving.filter(isStanding).map(discOf)];
  robots.forEach((robot, index) => {
    const other = findInWay(robot, routes[index], standing);
    if (other)
      throw new MissionError(
        `no schedule exists: ${other.id} stays at ${showPoint(other.start)}, and blocks ${robot.id}`,
      );
  });
  const lengths = routes.map(routeLength);
  return problemOf(scenario, routes, easeTightZones(findZones(routes, robots), { robots, routes, lengths }));
}

export function problemOf(scenario: Scenario, routes: Segment[][], overlaps: Overlap[]): Problem {
  const { robots, objective } = scenario;
  const lengths = routes.map(routeLength);
  const headways = robots.map(({ maxSpeed, maxAccel, latency }) => headway(maxSpeed, maxAccel, latency));
  return withRoutes({ robots, lengths, headways, overlaps, objective }, routes, scenario);
}

/** The routes may differ from the earlier ones in their timing alone. */
export function withRoutes(
  problem: Omit<Problem, "routes" | "free" | "encounters">,
  routes: Segment[][],
  { moving = [] }: Scenario,
): Problem {
  const { robots } = problem;
  const free = robots.map((robot, index) => freeRunOf(routes[index], robot));
  const encounters = moving.flatMap((obstacle) =>
    isStanding(obstacle) ? [] : findEncounters(obstacle, robots, routes, free),
  );
  return { ...problem, routes, free, encounters };
}

/** What is left of a zone where the two bodies keep just `room` between them. */
function shrink({ robots, routes }: Pick<Problem, "robots" | "routes">, zone: Overlap, room: number): Overlap[] {
  const pair = zone.map(({ robot }) => robot);
  const sizes = pair.map((robot) => ({ ...robots[robot], margin: room / 2 }));
  return findZones([routes[pair[0]], routes[pair[1]]], sizes)
    .map((sides) => sides.map((side) => ({ ...side, robot: pair[side.robot] })) as Overlap)
    .filter((part) => meet(part, zone));
}

const leastRoom = (robots: Robot[], [one, other]: Overlap): number =>
  LEAST_SHARE * (robots[one.robot].margin + robots[other.robot].margin);

/**
 * A robot that stood at its gate may seem to start just inside that zone. Those of these zones that it would be out of
 * with the least share of the margins shrink to that. Undefined if there is none.
 */
export function withStartsFreed(problem: Problem, choices: number[]): Problem | undefined {
  const startsIn = (zones: Overlap[]): number => zones.flat().filter(({ enter }) => enter <= TOUCH).length;
  const overlaps = problem.overlaps.flatMap((zone, choice) => {
    const parts = choices.includes(choice) ? shrink(problem, zone, leastRoom(problem.robots, zone)) : [zone];
    return startsIn(parts) < startsIn([zone]) ? parts : [zone];
  });
  return startsIn(overlaps) < startsIn(problem.overlaps) ? { ...problem, overlaps } : undefined;
}

/**
 * A robot that overran its gate starts well inside the zone. While it stands it needs no margin of its own, so the zone may
 * shrink to these shares of both. The steps are small, so that its new gate is where it stands.
 */
const OVERRUN = [0.7, 0.65, 0.6, 0.55, 0.5];

/** A zone that has no passing order with the margins shrinks: to their least share, or else to what the robots are parked with. */
function easeTightZones(overlaps: Overlap[], problem: Pick<Problem, "robots" | "routes" | "lengths">): Overlap[] {
  const { robots, routes } = problem;
  const refuse = ([own, theirs]: Overlap): never => {
    const place = showPoint(pointAlong(routes[own.robot], (own.enter + own.exit) / 2));
    throw new MissionError(
      `no schedule exists: robots ${robots[own.robot].id}, ${robots[theirs.robot].id} block each other near ${place}, where neither can go first`,
    );
  };
  const ease = (zone: Overlap, rooms: number[]): Overlap[] =>
    !isStuck(problem, zone)
      ? [zone]
      : rooms.length === 0
        ? refuse(zone)
        : shrink(problem, zone, rooms[0]).flatMap((part) => ease(part, rooms.slice(1)));
  return overlaps.flatMap((zone) => {
    if (!isStuck(problem, zone)) return [zone];
    const [one, other] = zone.map(({ robot }) => robots[robot]);
    const contact = one.radius + other.radius;
    const apart = (s: number): number =>
      distance(...(zone.map(({ robot }) => pointAlong(routes[robot], s)) as [Point, Point]));
    const least = leastRoom(robots, zone);
    const tight = [0, Infinity].map((s) => tightRoom(contact, apart(s)) - contact).filter((room) => room < least);
    const overrun = zone.some(({ enter }) => enter <= TOUCH)
      ? OVERRUN.map((share) => share * (one.margin + other.margin))
      : [];
    return ease(zone, [least, ...[...overrun, ...tight].sort((a, b) => b - a)]);
  });
}
