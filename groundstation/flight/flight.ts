// Missions in three dimensions, and their plans. Metres and seconds, with z up.
import type { Bound } from "../plan/plan.ts";
import type { Objective } from "../scenario/scenario.ts";

export type Point3 = readonly [number, number, number];

/** Its lowest corner and its highest. */
export type Box = readonly [Point3, Point3];

/** An upright ellipsoid. The margin is added to its radius, and in proportion to its height. */
export interface Hull {
  radius: number;
  halfHeight: number;
  margin: number;
}

export interface Vehicle extends Hull {
  id: string;
  start: Point3;
  maxSpeed: number;
  /** Of the whole acceleration, without gravity. */
  maxAccel: number;
  /** For so long no other vehicle comes where this one has been. */
  timeGap: number;
}

export interface FlightScenario {
  name: string;
  /** Walls, floor and ceiling are at 0 and at the size. */
  map: { size: Point3; boxes: Box[] };
  robots: Vehicle[];
  goals: Point3[];
  /** How many of the goals, in their order, each wave has. */
  waves: number[];
  objective: Objective;
  /** Whether a wave's leftover goals are visited in further rounds. */
  rounds: boolean;
}

/** A polynomial of degree 7 for each axis, in the time since the piece began. The constant terms come first. */
export interface Piece {
  duration: number;
  axes: number[][];
}

/** One vehicle's part in a round. It hovers until `offset`, flies its pieces, and hovers again. */
export interface Flight {
  goal: number | null;
  priority: number;
  offset: number;
  pieces: Piece[];
}

export interface FlightRound {
  /** One for each vehicle. */
  legs: Flight[];
  /** When the next round may start. */
  duration: number;
}

export interface FlightPlan {
  rounds: FlightRound[];
  bound: Bound;
}
