// From a brief and the robots as they stand now, to the scenario of its next plan.
import { listSome, MissionError } from "../errors.ts";
import { distance } from "../geometry/distance.ts";
import { FreeSpace } from "../maps/free-space.ts";
import type { Point } from "../maps/map.ts";
import { withBystanders } from "../operation/bystanders.ts";
import { type Muster, presentMembers, settleOnGoal } from "../operation/muster.ts";
import { standingOf } from "../operation/standing.ts";
import { fillSettings } from "../scenario/robots.ts";
import type { Robot } from "../scenario/scenario.ts";
import type { Station } from "../station/station.ts";
import type { Brief } from "./brief.ts";
import { distanceToWay } from "./trouble.ts";

export interface Regrouping extends Muster {
  /** The brief's robots that are left out, and why. A bystander appears once for each place at which it may be. */
  absent: Map<string, string>;
  /** Those whose places are known. */
  seen: Set<string>;
  /** Goals on which one of the scenario's robots stands already. */
  manned: number;
  /** Goals on which a bystander stands well enough, and those that one keeps all others from. */
  held: number;
  covered: { goal: Point; by: string }[];
}

/** Seconds at full speed that a robot drives beyond its last fix, braking included. */
const UNAWARE = 1.5;

/** The settings of a robot that is not among the brief's own. */
export const outsider = (
  id: string,
  brief: Brief,
  sizeOf: (id: string) => Partial<Robot>,
): Omit<Robot, "id" | "start"> => fillSettings({ ...sizeOf(id), ...brief.sizes.find((size) => size.id === id) });

/** Throws a `MissionError` while some robot may still be moving. The scenario may have no robots, or no goals. */
export function regroup(brief: Brief, station: Station, sizeOf: (id: string) => Partial<Robot>): Regrouping {
  const present = presentMembers(station, brief.without);
  const standings = new Map(present.map((member) => [member.id, standingOf(member, station)]));
  const moving = [...standings].filter(([, { isStill }]) => !isStill).map(([id]) => id);
  if (moving.length > 0) throw new MissionError(`these robots may still be moving: ${listSome(moving)}`);

  const own = new Map(brief.scenario.robots.map((robot) => [robot.id, robot]));
  const absent = new Map<string, string>();
  const seen = new Set<string>();
  let robots: Robot[] = [];
  const bystanders: Robot[] = [];
  for (const [id, { place, whyUnready }] of standings) {
    const robot = own.get(id) ?? { ...outsider(id, brief, sizeOf), id };
    const cause = brief.benched.includes(id) ? "stalled" : whyUnready;
    const haunt = place ? undefined : brief.haunts.find((haunt) => haunt.id === id);
    const places = place ? [[place.x, place.y] as Point] : haunt?.places;
    if (!places) throw new MissionError(`nobody knows where robot ${id} stands`);
    if (place) seen.add(id);
    if (own.has(id) && cause) absent.set(id, cause);
    // Unseen, it may be off its route by its margin, and between two of its places.
    const radius = place ? robot.radius : robot.radius + 1.5 * robot.margin;
    for (const start of places) {
      (own.has(id) && !cause ? robots : bystanders).push({ ...robot, radius, start, heading: place?.heading ?? 0 });
    }
    // Last seen off its way, it has been carried, and may have driven on from there until it noticed.
    const { tracked, believed } = station.roster.members.get(id) ?? {};
    for (const { x, y } of [tracked, believed].filter((sighting) => sighting !== undefined)) {
      if (!haunt || distanceToWay([x, y], haunt.way) <= 2 * robot.margin) continue;
      bystanders.push({ ...robot, radius: radius + UNAWARE * robot.maxSpeed, start: [x, y], heading: 0 });
    }
  }

  // One that stands where another may be, or seems to touch a wall, cannot be planned for. It is then in the way too.
  let map = brief.scenario.map;
  for (let isSettled = false; !isSettled; ) {
    map = withBystanders({ map: brief.scenario.map, robots }, bystanders);
    const space = new FreeSpace(map);
    const isHemmedIn = ({ id, start, radius }: Robot): boolean =>
      !space.contains(...start) ||
      space.clearance(...start, radius) < radius ||
      robots.some((other) => other.id < id && distance(other.start, start) < radius + other.radius);
    const hemmedIn = robots.filter(isHemmedIn);
    for (const { id } of hemmedIn) absent.set(id, "too close to a wall or another robot");
    bystanders.push(...hemmedIn);
    robots = robots.filter((robot) => !hemmedIn.includes(robot));
    isSettled = hemmedIn.length === 0;
  }

  const space = new FreeSpace(map);
  const least = Math.min(...brief.scenario.robots.map(({ radius }) => radius));
  const isFree = (goal: Point): boolean => space.contains(...goal) && space.clearance(...goal, least) >= least;
  const isHeld = (goal: Point): boolean =>
    bystanders.some(({ id, start, margin }) => own.has(id) && seen.has(id) && distance(start, goal) < 0.6 * margin);
  const nearest = (goal: Point): string =>
    bystanders.reduce((best, other) => (distance(other.start, goal) < distance(best.start, goal) ? other : best)).id;
  const taken = brief.scenario.goals.filter((goal) => !isFree(goal));
  const scenario = { ...brief.scenario, map, robots, goals: brief.scenario.goals.filter(isFree) };
  return {
    scenario: { ...scenario, robots: robots.map((robot) => settleOnGoal(robot, scenario, 0.6)) },
    bystanders,
    absent,
    seen,
    manned: scenario.goals.filter((goal) => robots.some(({ start, margin }) => distance(start, goal) < 0.8 * margin))
      .length,
    held: taken.filter(isHeld).length,
    covered: taken.filter((goal) => !isHeld(goal)).map((goal) => ({ goal, by: nearest(goal) })),
  };
}
