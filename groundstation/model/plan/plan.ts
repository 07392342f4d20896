import type { Point } from "../../base/geometry/point.ts";
import type { Curve } from "../scenario/scenario.ts";

/** A line or an arc of a route. */
export interface Segment extends Curve {
  /** Speed limit. */
  speed: number;
  /** Seconds to stand, turning on the spot, before it. With 0 the robot drives straight on. */
  pause: number;
}

/** From time `t` until the next knot, the distance along the route is `s + v * dt + a * dt² / 2`. */
export interface Knot {
  t: number;
  s: number;
  v: number;
  a: number;
}

/** One robot's part in one round. */
export interface Leg {
  /** Index into the scenario's goals, or null for a robot that has none in this round. */
  goal: number | null;
  /** 0 is the highest. */
  priority: number;
  /** Empty for a robot that stays where it is. */
  route: Segment[];
  /** Starts at t = 0, the round's start. The last knot is the arrival, at rest. A robot that stays has one knot. */
  trajectory: Knot[];
}

/** Where one robot's route is within reach of another's, by distance along its own route. */
export interface ZoneSide {
  /** Index into the scenario's robots. */
  robot: number;
  enter: number;
  exit: number;
  /** When it goes second, it may follow into the zone while the other's distance exceeds its own by this much. */
  gap: number;
}

/** "open" leaves the passing order to the lower-priority robot. The others name who goes first. */
export type PassingOrder = "open" | "higher" | "lower";

export interface Zone {
  higher: ZoneSide;
  lower: ZoneSide;
  order: PassingOrder;
}

/** A time before which a robot may not pass a point of its route. */
export interface Hold {
  robot: number;
  s: number;
  t: number;
}

/** An edge of a formation's graph, from junction to junction, and how many robots go along it in this direction. */
export interface Branch {
  line: Point[];
  robots: number;
}

export interface Round {
  /** One for each robot, in the scenario's order. */
  legs: Leg[];
  zones: Zone[];
  holds: Hold[];
  branches?: Branch[];
}

/** The objective cannot be less than `value`. */
export interface Bound {
  value: number;
  /** For any motion at all; for any along these routes; or for any that also keeps to the zones and headways. */
  holdsFor: "any" | "paths" | "zones";
}

/** Each round starts when the last robot of the round before has arrived, from where that left the robots. */
export interface Plan {
  rounds: Round[];
  bound?: Bound;
  /** With own goals: who does not arrive and why, and how many steps of improvement it took. */
  stuck?: string;
  steps?: number;
}
