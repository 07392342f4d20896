import type { FlightScenario } from "../scenario/flight-scenario.ts";
import type { Scenario } from "../scenario/scenario.ts";
import type { FlightPlan } from "./flight.ts";
import type { Plan } from "./plan.ts";

export interface Fault {
  kind: "contact" | "wall" | "speed" | "acceleration" | "turn" | "goal" | "shape";
  message: string;
}

/** The clearances are in metres, true to 1e-4, and NaN for a plan too broken to describe a motion. */
export interface Verdict {
  /** Empty for a plan that passes. Holds at most ten of each kind. */
  faults: Fault[];
  /** The least gap between two bodies, moving obstacles included, without their margins. Infinity with one robot. */
  minClearance: number;
  /** The least gap between a body and a wall. Minus the radius, once a robot's centre is in a wall. */
  minWallClearance: number;
}

/** A plan that the checker has passed. Nothing else is shown, saved or sent. */
export interface CheckedPlan {
  scenario: Scenario;
  plan: Plan;
  verdict: Verdict;
  /** Planning and checking together. */
  planMs: number;
}

/** A plan that the checker has passed. */
export interface CheckedFlights {
  scenario: FlightScenario;
  plan: FlightPlan;
  verdict: Verdict;
  planMs: number;
}
