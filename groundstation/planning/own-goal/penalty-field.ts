// The penalty of Čáp et al., section III, for one robot among the drafts of the others.
import type { Agent, Motion } from "./motion.ts";

/** Of the paper's three, the one that rewards a small step aside most. */
const STEEPNESS = 3;

/** The bump function with a height of 1. `squared` is the square of the distance over the separation. */
export const bump = (squared: number): number => (squared < 1 ? Math.exp(STEEPNESS - STEEPNESS / (1 - squared)) : 0);

const MOST_STEPS = 4000;
/** A bump is so flat at its rim that no finite weight clears it. So it is made wider than the separation by this factor. */
const LEEWAY = 1.2;

/** One other robot in one step of time. */
const enum Field {
  X,
  Y,
  /** How far it moves in the step. */
  StepX,
  StepY,
  Separation,
  Size,
}

export class PenaltyField {
  /** Seconds between samples, and the time from which nobody moves. */
  readonly step: number;
  readonly horizon: number;
  private readonly rows: (Float64Array | undefined)[] = [];

  constructor(
    private readonly agent: Agent,
    private readonly others: readonly Motion[],
    step: number,
  ) {
    this.horizon = others.reduce((last, { arrival }) => Math.max(last, arrival), 0);
    this.step = Math.max(step, this.horizon / MOST_STEPS);
  }

  /** The integral of the bumps along an even motion. */
  penaltyAlong(x: number, y: number, toX: number, toY: number, from: number, until: number): number {
    const samples = Math.ceil((until - from) / this.step);
    let sum = 0;
    for (let sample = 0.5; sample < samples; sample++) {
      const share = sample / samples;
      sum += this.penaltyAt(x + share * (toX - x), y + share * (toY - y), from + share * (until - from));
    }
    return samples > 0 ? (sum * (until - from)) / samples : 0;
  }

  private penaltyAt(x: number, y: number, time: number): number {
    const steps = Math.min(time, this.horizon) / this.step;
    const index = Math.floor(steps);
    const share = steps - index;
    const row = this.rows[index] ?? this.sample(index);
    let sum = 0;
    for (let at = 0; at < row.length; at += Field.Size) {
      const separation = row[at + Field.Separation];
      const dx = row[at] + share * row[at + Field.StepX] - x;
      if (dx > separation || dx < -separation) continue;
      const dy = row[at + Field.Y] + share * row[at + Field.StepY] - y;
      sum += bump((dx * dx + dy * dy) / (separation * separation));
    }
    return sum;
  }

  private sample(index: number): Float64Array {
    const row = new Float64Array(this.others.length * Field.Size);
    this.others.forEach((motion, at) => {
      const [[x, y], [toX, toY]] = [index, index + 1].map((steps) => placeAt(motion, steps * this.step));
      row.set([x, y, toX - x, toY - y, LEEWAY * (motion.actions[0].radius + this.agent.radius)], at * Field.Size);
    });
    this.rows[index] = row;
    return row;
  }
}

function placeAt({ actions }: Motion, time: number): [number, number] {
  const { x, y, ux, uy, length, from, until } =
    actions.find((action) => action.until > time) ?? actions[actions.length - 1];
  const along = length > 0 ? (length * (time - from)) / (until - from) : 0;
  return [x + ux * along, y + uy * along];
}
