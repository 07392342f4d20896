import type { Pose } from "../../base/geometry/point.ts";

/** What a pulse did. */
export interface PulseOutcome {
  /** Counted during the pulse on the encoders wired as left and right, if the robot uses encoders. */
  edges?: [number, number];
  /** The tracker's poses at rest, if there is one. The headings differ by the whole turn. */
  before?: Pose;
  after?: Pose;
  /** Its pictures in between, each at its seconds from the pulse's start, if that moment is known. */
  during?: { time: number; heading: number }[];
}

export interface Rig {
  /** Gives the motors wired as left and right these duties, and resolves when the robot is at rest again. */
  pulse(left: number, right: number, seconds: number): Promise<PulseOutcome>;
}

/** The person beside the robot. */
export interface Operator {
  say(text: string): void;
  ask(question: string): Promise<string>;
}

/** Radians to the left, and the straight line's metres. */
export function motionOf({ before, after }: PulseOutcome): { turn: number; chord: number } | undefined {
  if (!before || !after) return undefined;
  return {
    turn: after.heading - before.heading,
    chord: Math.hypot(after.x - before.x, after.y - before.y),
  };
}

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
