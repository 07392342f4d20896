// From a brief and the robots as they stand now, to the scenario of its next plan.
import { listSome, MissionError } from "../../base/errors.ts";
import type { Point } from "../../base/geometry/point.ts";
import { hasPaths } from "../../model/scenario/fixed-paths.ts";
import { fillSettings } from "../../model/scenario/robots.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import type { Station } from "../mqtt/station.ts";
import type { Brief } from "./brief.ts";
import { type Muster, presentMembers } from "./muster.ts";
import { reassign } from "./reassign.ts";
import { resumePaths } from "./resume-paths.ts";
import { standingOf } from "./standing.ts";
import { distanceToWay } from "./trouble.ts";

/** Who is on the floor, and where. */
export interface Cast {
  /** The brief's robots that are ready. */
  robots: Robot[];
  /** A bystander appears once for each place at which it may be. */
  bystanders: Robot[];
  /** The brief's robots that are left out, and why. */
  absent: Map<string, string>;
  /** Those whose places are known. */
  seen: Set<string>;
}

export interface Regrouping extends Muster, Omit<Cast, "robots"> {
  /** Goals on which one of the scenario's robots stands already, and on which a bystander stands well enough. */
  manned: number;
  held: number;
  /** Who is known to be in whose way, in words. */
  blocks: string[];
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
export function regroup(
  brief: Brief,
  station: Station,
  sizeOf: (id: string) => Partial<Robot>,
  isLate: boolean,
): Regrouping {
  const present = presentMembers(station, brief.without);
  const standings = new Map(present.map((member) => [member.id, standingOf(member, station)]));
  const moving = [...standings].filter(([, { isStill }]) => !isStill).map(([id]) => id);
  if (moving.length > 0) throw new MissionError(`these robots may still be moving: ${listSome(moving)}`);

  const own = new Map(brief.scenario.robots.map((robot) => [robot.id, robot]));
  const absent = new Map<string, string>();
  const seen = new Set<string>();
  const robots: Robot[] = [];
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
  const cast = { robots, bystanders, absent, seen };
  return hasPaths(brief.scenario) ? resumePaths(brief, cast, isLate) : reassign(brief, cast);
}
