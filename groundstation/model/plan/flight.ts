// Missions in three dimensions, and their plans. Metres and seconds, with z up.
import type { Bound } from "./plan.ts";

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
