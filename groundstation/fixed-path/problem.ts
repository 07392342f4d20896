// From a scenario with fixed paths to what is left to decide: who goes first in each zone.
import { headway } from "../../planner-core/slots.ts";
import { freeRunOf } from "../coordination/rehearsal.ts";
import { findZones, type Overlap } from "../coordination/zones.ts";
import { MissionError, showPoint } from "../errors.ts";
import { distance } from "../geometry/distance.ts";
import type { Segment, ZoneSide } from "../plan/plan.ts";
import { TOUCH, tightRoom } from "../roadmap/room.ts";
import { pointAlong, routeLength } from "../routes/segments.ts";
import type { Objective, Robot, Scenario } from "../scenario/scenario.ts";
import { discOf, type Encounter, findEncounters, findInWay, isStanding, LEAST_SHARE } from "./obstacles.ts";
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

export const costOf = ({ objective }: Pick<Problem, "objective">, arrivals: readonly number[]): number =>
  arrivals.reduce((value, arrival) => (objective === "total" ? value + arrival : Math.max(value, arrival)), 0);

/** Throws a `MissionError` if a robot is blocked for good by one other, or by an obstacle. */
export function poseProblem(scenario: Scenario): Problem {
  const { robots, objective, moving = [] } = scenario;
  const routes = robots.map(routeOf);
  const standing = [
    ...robots.filter((_, robot) => routes[robot].length === 0),
    ...moving.filter(isStanding).map(discOf),
  ];
  robots.forEach((robot, index) => {
    const other = findInWay(robot, routes[index], standing);
    if (other)
      throw new MissionError(
        `no schedule exists: ${other.id} stays at ${showPoint(other.start)}, and blocks ${robot.id}`,
      );
  });
  const lengths = routes.map(routeLength);
  const overlaps = easeTightPairs(findZones(routes, robots), { robots, routes, lengths });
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

/** Two robots that have no passing order with their margins get less: as much as they are parked with, or else the least share. */
function easeTightPairs(overlaps: Overlap[], problem: Pick<Problem, "robots" | "routes" | "lengths">): Overlap[] {
  const { robots, routes } = problem;
  const isStuck = ([one, other]: Overlap): boolean => !mayLead(problem, one, other) && !mayLead(problem, other, one);
  const keyOf = ([one, other]: Overlap): number => one.robot * robots.length + other.robot;
  const tight = new Map(overlaps.filter(isStuck).map((overlap) => [keyOf(overlap), overlap.map(({ robot }) => robot)]));
  const eased = [...tight.values()].flatMap((pair) => {
    const [one, other] = pair.map((robot) => robots[robot]);
    const contact = one.radius + other.radius;
    const parked = Math.min(
      ...[0, Infinity].map((s) => distance(pointAlong(routes[pair[0]], s), pointAlong(routes[pair[1]], s))),
    );
    const margins = one.margin + other.margin;
    const room = Math.min(LEAST_SHARE * margins, tightRoom(contact, parked) - contact);
    const sizes = [one, other].map(({ radius }) => ({ radius, margin: room / 2 }));
    const zones = findZones([routes[pair[0]], routes[pair[1]]], sizes).map(
      (sides) => sides.map((side) => ({ ...side, robot: pair[side.robot] })) as Overlap,
    );
    const stuck = zones.find(isStuck);
    if (!stuck) return zones;
    const place = showPoint(pointAlong(routes[pair[0]], (stuck[0].enter + stuck[0].exit) / 2));
    throw new MissionError(
      `no schedule exists: robots ${one.id}, ${other.id} block each other near ${place}, where neither can go first`,
    );
  });
  return tight.size === 0 ? overlaps : [...overlaps.filter((overlap) => !tight.has(keyOf(overlap))), ...eased];
}
