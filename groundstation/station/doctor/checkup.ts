// What `POST /api/doctor` answers. docs/reference/http-api.md explains each field.
import type { TrackerQuality } from "../mqtt/relay.ts";

/** Seconds, metres and radians. What could not be measured is null. */
export interface Readings {
  firmware: { version: string | null; program: string | null; canMeasure: boolean };
  restart: "power" | "asked" | "crash" | null;
  hasFailed: boolean;
  isBlind: boolean;
  processor: ProcessorReadings | null;
  /** In variables: free now, free before its first mission, and what a usual mission takes. */
  memory: { free: number | null; room: number | null; needed: number };
  /** The quickest between robot and broker, and the median and the longest time until a command was answered. */
  roundTrip: { broker: number | null; command: number; longest: number };
  fixes: FixReadings | null;
  /** What the tracker says of itself: its noise from picture to picture, and its calibration's error. */
  tracker: TrackerQuality | null;
  /** What is wrong with the tracker's messages. */
  trackerFault: string | null;
}

export interface ProcessorReadings {
  loopsPerSecond: number;
  tick: number;
  search: number | null;
  /** How many times as fast as the projected ESP32 it plans. */
  speed: number;
  /** The share of its time that driving among four neighbours would take. */
  load: number;
}

export interface FixReadings {
  /** How many the station saw, in how long. */
  count: number;
  seconds: number;
  longestGap: number;
  /** The median, on reaching the station. */
  age: number;
  /** Standard deviations, without the misread pictures. Null if the fixes are too few, or the robot moved. */
  noise: number | null;
  headingNoise: number | null;
  misread: number;
  hasMoved: boolean;
  /** How many the robot took, and how old four pictures in five grew there at most. */
  taken: number | null;
  cycle: number | null;
}

/** From the best to the worst. */
export const VERDICTS = ["yes", "unknown", "slower", "no"] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Finding {
  about: "firmware" | "restart" | "processor" | "memory" | "network" | "tracker" | "margin";
  /** The best that the verdict can be with this finding. */
  verdict: Verdict;
  text: string;
  change: string;
}

export interface Diagnosis {
  /** Whether it can drive at its speed and margin. */
  verdict: Verdict;
  maxSpeed: number;
  margin: number;
  /** The fastest that its margin allows on a line, with the fixes as they were measured. */
  safeSpeed: number | null;
  findings: Finding[];
}

export interface Checkup extends Readings, Diagnosis {
  id: string;
}
