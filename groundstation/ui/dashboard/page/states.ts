import type { State } from "../../../../planner-core/messages.ts";
import type { RobotFrame } from "../../views/picture.ts";
import { lostFor } from "./model.ts";

/** Seconds. With an older position than this, a robot stops. */
const STALE = 2.5;

export type Tone = "plain" | "wait" | "good" | "soft" | "bad";

/** No state is told by its colour alone: each has a sign and a word. */
export interface Look {
  sign: string;
  word: string;
  tone: Tone;
}

const LOOKS: Record<State, Look> = {
  offline: { sign: "×", word: "offline", tone: "bad" },
  locating: { sign: "?", word: "locating", tone: "wait" },
  idle: { sign: "○", word: "idle", tone: "soft" },
  testing: { sign: "~", word: "testing", tone: "wait" },
  planning: { sign: "…", word: "planning", tone: "soft" },
  driving: { sign: "►", word: "driving", tone: "plain" },
  unsure: { sign: "?", word: "unsure", tone: "bad" },
  held: { sign: "‖", word: "held", tone: "wait" },
  strayed: { sign: "!", word: "strayed", tone: "bad" },
  arrived: { sign: "✓", word: "arrived", tone: "good" },
  fault: { sign: "!", word: "fault", tone: "bad" },
};

export function lookOf({ state, wait, frozen, cut }: RobotFrame): Look {
  if (cut) return { sign: "×", word: state === "offline" ? "offline" : "link cut", tone: "bad" };
  if (frozen) return { sign: "*", word: "frozen", tone: "bad" };
  return wait ? { sign: "▽", word: `waits for ${wait.for}`, tone: "wait" } : LOOKS[state];
}

export const ageOf = ({ position }: RobotFrame): number => (position?.age ?? Infinity) + lostFor();
export const isStale = (robot: RobotFrame): boolean => ageOf(robot) > STALE;

export function seconds(value: number): string {
  if (value < 10) return `${value.toFixed(1)} s`;
  return value < 600
    ? `${value.toFixed(0)} s`
    : value < 36_000
      ? `${(value / 60).toFixed(0)} min`
      : `${(value / 3600).toFixed(0)} h`;
}

export const length = (metres: number): string =>
  Math.abs(metres) < 1 ? `${(metres * 100).toFixed(1)} cm` : `${metres.toFixed(2)} m`;
