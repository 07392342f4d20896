// When a mission is planned anew, and what is done with the new plan. These functions only decide: recovery.ts gathers
// the facts for them, and acts on their answers. Times are in seconds, on the station's clock.

export const enum Wait {
  /** Without progress by any robot, a plan has failed. Each further plan gets a quarter more, as the network may be slow. */
  Standstill = 15,
  /** For robots that are only slow to answer, before a plan is made without them. */
  Stragglers = 8,
  /** Between plannings that bring nothing: at least, and if the same robots are left out. */
  Between = 2,
  Retry = 20,
  /** Until the mission is given up. */
  GiveUp = 60,
  /** The same while a robot that has restarted is matching the tracker's clock, which takes a minute on the worst networks. */
  Locating = 150,
}

const MOST_REPLANS = 20;

export interface PlanUnderWay {
  /** Whether every robot has come to the end of the plan, and whether that fills the mission's goals. */
  hasEnded: boolean;
  fillsGoals: boolean;
  /** Whether some robot has been seen away from where the plan has it. */
  isAnyMisplaced: boolean;
  isPaused: boolean;
  /** For how long no robot has made progress. */
  standstill: number;
  /** How many plans came before this one. */
  replans: number;
}

export type ReplanReason = "empty goals" | "misplaced" | "standstill";

/** Whether the plan that is being driven must be replaced, and why. */
export function decideReplan(plan: PlanUnderWay): "drive on" | "done" | ReplanReason {
  if (plan.hasEnded) return plan.fillsGoals ? "done" : "empty goals";
  if (plan.isAnyMisplaced && !plan.isPaused) return "misplaced";
  return plan.standstill > Wait.Standstill * (1 + plan.replans / 4) ? "standstill" : "drive on";
}

/** Whether a new plan must be replaced before it has begun, as its robots do not get ready. A first plan waits for them. */
export const isUnanswered = (waited: number, replans: number): boolean => waited > Wait.GiveUp && replans > 0;

/** Whether the next planning is the last chance. `waited` counts from when the old plan was cancelled. */
export const isLastChance = (waited: number, isAnyLocating: boolean): boolean =>
  waited > (isAnyLocating ? Wait.Locating : Wait.GiveUp);

/** A planning, and the ids of the robots that it leaves out. */
export interface Attempt {
  at: number;
  absent: string[];
}

export interface Waiting {
  waited: number;
  isLast: boolean;
  /** How many of the absent robots the station itself has left out, for stalling. */
  suspended: number;
  previous?: Attempt;
}

/** Not while absent robots may be about to answer, and not soon again for the same robots. */
export function isWorthPlanning({ at, absent }: Attempt, { waited, isLast, suspended, previous }: Waiting): boolean {
  if (waited < Wait.Stragglers && absent.length > suspended) return false;
  const isRepeat = previous?.absent.join("\n") === absent.join("\n") && at < previous.at + Wait.Retry;
  return isLast || !isRepeat;
}

export interface NewPlan {
  /** Goals: that the plan fills, that its robots stand on already, and that would still be empty after it. */
  filled: number;
  occupied: number;
  missing: number;
  replans: number;
  isLast: boolean;
}

export function decideNextStep({
  filled,
  occupied,
  missing,
  replans,
  isLast,
}: NewPlan): "drive" | "done" | "give up" | "try later" {
  const gains = filled > occupied;
  if (gains && replans < MOST_REPLANS) return "drive";
  if (!gains && missing <= 0) return "done";
  return isLast ? "give up" : "try later";
}
