// The penalty of Čáp et al., section III, for one robot among the drafts of the others.
import { pointToSegment } from "../geometry/distance.ts";
import type { Motion, Pace } from "./motion.ts";

/** The bump function with a height and a steepness of 1. `share` is the distance over the separation. */
export const bump = (share: number): number => (share < 1 ? Math.exp(1 - 1 / (1 - share * share)) : 0);

const MOST_STEPS = 4000;

/** One other robot around one time: the stretch that it covers within the headways, and the separation. */
const enum Field {
  FromX,
  FromY,
  ToX,
  ToY,
  Separation,
  /** No point further than this from its `From` end is within the separation. */
  Reach,
  Size,
}

export class Crowd {
  /** Seconds between samples, and the time from which nobody moves. */
  readonly step: number;
  readonly horizon: number;
  private readonly rows: (Float64Array | undefined)[] = [];

  constructor(
    private readonly pace: Pace,
    private readonly others: readonly Motion[],
    step: number,
  ) {
    this.horizon = others.reduce(
      (last, { arrival, pieces }) => Math.max(last, arrival + this.bufferFor(pieces[0].pace)),
      0,
    );
    this.step = Math.max(step, this.horizon / MOST_STEPS);
  }

  /** The sum of the bumps at a place and time. */
  penaltyAt(x: number, y: number, time: number): number {
    const index = Math.round(Math.min(time, this.horizon + this.step) / this.step);
    const row = this.rows[index] ?? this.sample(index);
    let sum = 0;
    for (let at = 0; at < row.length; at += Field.Size) {
      const reach = row[at + Field.Reach];
      if (Math.abs(x - row[at]) > reach || Math.abs(y - row[at + Field.FromY]) > reach) continue;
      sum += bump(
        pointToSegment(x, y, row[at], row[at + Field.FromY], row[at + Field.ToX], row[at + Field.ToY]) /
          row[at + Field.Separation],
      );
    }
    return sum;
  }

  /** The integral of that along an even motion. */
  penaltyAlong(x: number, y: number, toX: number, toY: number, from: number, until: number): number {
    const samples = Math.ceil((until - from) / (2 * this.step));
    let sum = 0;
    for (let sample = 0.5; sample < samples; sample++) {
      const share = sample / samples;
      sum += this.penaltyAt(x + share * (toX - x), y + share * (toY - y), from + share * (until - from));
    }
    return samples > 0 ? (sum * (until - from)) / samples : 0;
  }

  /** The paper's robots need only miss each other. These also leave a headway, and lose time to their ramps. */
  private bufferFor(other: Pace): number {
    return Math.max(other.headway, this.pace.headway) + (other.ramps + this.pace.ramps) / 2;
  }

  private sample(index: number): Float64Array {
    const row = new Float64Array(this.others.length * Field.Size);
    this.others.forEach((motion, at) => {
      const { pace } = motion.pieces[0];
      const buffer = this.bufferFor(pace) + this.step / 2;
      const [from, to] = [-buffer, buffer].map((shift) => placeAt(motion, index * this.step + shift));
      const separation = pace.radius + this.pace.radius;
      row.set([...from, ...to, separation, separation + 2 * buffer * pace.speed], at * Field.Size);
    });
    this.rows[index] = row;
    return row;
  }
}

function placeAt({ pieces }: Motion, time: number): [number, number] {
  const { x, y, ux, uy, length, from, until } = pieces.find((piece) => piece.until > time) ?? pieces[pieces.length - 1];
  const along = length > 0 ? (length * (time - from)) / (until - from) : 0;
  return [x + ux * along, y + uy * along];
}
