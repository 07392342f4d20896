// What the commands print with `--json`, and the API returns. docs/reference/commands.md explains each field.
import type { Bound } from "./plan.ts";

/** Of a plan or a run. */
export interface Report {
  ok: boolean;
  error?: string;
  robots: number;
  arrived: number;
  makespan: number;
  totalTime: number;
  minClearance: number;
  minWallClearance: number;
  planMs: number;
  lowerBound?: number;
  boundHoldsFor?: Bound["holdsFor"];
  gap?: number;
  steps?: number;
  rounds: number;
  unfilledGoals: number[];
  plannedMakespan?: number;
  firstMotion?: number | null;
}

/** The checker's, of a saved plan. A gap is null where there is none to measure. */
export interface Judgement {
  ok: boolean;
  faults: { kind: string; message: string }[];
  minClearance: number | null;
  minWallClearance: number | null;
}
