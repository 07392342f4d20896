import type { Pose } from "../../base/geometry/point.ts";

/** What a pulse did. */
export interface PulseOutcome {
  /** Counted during the pulse on the encoders wired as left and right, if the robot uses encoders. */
  edges?: [number, number];
  /** The tracker's poses at rest, if there is one. The headings differ by the whole turn. */
  before?: Pose;
  after?: Pose;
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

/** Radians to the left, and the straight line's metres along the heading halfway through the turn. */
export function motionOf({ before, after }: PulseOutcome): { turn: number; chord: number } | undefined {
  if (!before || !after) return undefined;
  const middle = (before.heading + after.heading) / 2;
  return {
    turn: after.heading - before.heading,
    chord: (after.x - before.x) * Math.cos(middle) + (after.y - before.y) * Math.sin(middle),
  };
}

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
