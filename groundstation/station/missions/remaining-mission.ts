// From a mission's intent and the robots as they stand now, to the scenario of its next plan.
import { listSome, MissionError } from "../../base/errors.ts";
import type { Point } from "../../base/geometry/point.ts";
import { hasPaths } from "../../model/scenario/fixed-paths.ts";
import { fillSettings } from "../../model/scenario/robots.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import type { Station } from "../mqtt/station.ts";
import type { MissionIntent } from "./intent.ts";
import { readinessOf } from "./readiness.ts";
import { reassign } from "./reassign.ts";
import { resumePaths } from "./resume-paths.ts";
import { type FleetScenario, presentMembers } from "./scenario-from-fleet.ts";
import { distanceToWay } from "./trouble.ts";

/** Who is on the floor, and where. */
export interface FleetSnapshot {
  /** The mission's robots that are ready. */
  robots: Robot[];
  /** A bystander appears once for each place at which it may be. */
  bystanders: Robot[];
  /** The mission's robots that are left out, and why. */
  absent: Map<string, string>;
  /** Those whose places are known. */
  seen: Set<string>;
}

export interface RemainingMission extends FleetScenario, Omit<FleetSnapshot, "robots"> {
  /** Goals on which one of the scenario's robots stands already, and on which a bystander stands well enough. */
  occupied: number;
  held: number;
  /** Who is known to be in whose way, in words. */
  blocks: string[];
}

/** Seconds at full speed that a robot drives beyond its last fix, braking included. */
const UNAWARE = 1.5;

/** The settings of a robot that is not among the mission's own. */
export const unlistedRobot = (
  id: string,
  intent: MissionIntent,
  sizeOf: (id: string) => Partial<Robot>,
): Omit<Robot, "id" | "start"> => fillSettings({ ...sizeOf(id), ...intent.sizes.find((size) => size.id === id) });

/** Throws a `MissionError` while some robot may still be moving. The scenario may have no robots, or no goals. */
export function remainingMission(
  intent: MissionIntent,
  station: Station,
  sizeOf: (id: string) => Partial<Robot>,
  isLastChance: boolean,
): RemainingMission {
  const present = presentMembers(station, intent.without);
  const readiness = new Map(present.map((member) => [member.id, readinessOf(member, station)]));
  const moving = [...readiness].filter(([, { isStill }]) => !isStill).map(([id]) => id);
  if (moving.length > 0) throw new MissionError(`these robots may still be moving: ${listSome(moving)}`);

  const own = new Map(intent.scenario.robots.map((robot) => [robot.id, robot]));
  const absent = new Map<string, string>();
  const seen = new Set<string>();
  const robots: Robot[] = [];
  const bystanders: Robot[] = [];
  for (const [id, { place, whyUnready }] of readiness) {
    const robot = own.get(id) ?? { ...unlistedRobot(id, intent, sizeOf), id };
    const cause = intent.suspended.includes(id) ? "stalled" : whyUnready;
    const possible = place ? undefined : intent.possiblePlaces.find((possible) => possible.id === id);
    const places = place ? [[place.x, place.y] as Point] : possible?.places;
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
      if (!possible || distanceToWay([x, y], possible.way) <= 2 * robot.margin) continue;
      bystanders.push({ ...robot, radius: radius + UNAWARE * robot.maxSpeed, start: [x, y], heading: 0 });
    }
  }
  const snapshot = { robots, bystanders, absent, seen };
  return hasPaths(intent.scenario) ? resumePaths(intent, snapshot, isLastChance) : reassign(intent, snapshot);
}
