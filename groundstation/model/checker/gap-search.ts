import { TOLERANCE } from "./faults.ts";

/** Metres by which the least gap found may exceed the true one. */
const ACCURACY = 5e-5;
/** An estimate this good, in metres, is taken as exact, so that a gap of just the tolerance is settled too. */
const RESOLUTION = 1e-8;
/** Some seconds of work. Two robots that circle each other in touch for 1,000 s take a twentieth of it. */
const MOST_SPLITS = 10_000_000;
/** Halving a span more often than this runs out of digits. */
const MOST_DEPTH = 60;

/** The least gap over a span is within `error` of `gap`, and so is the gap at `at`. */
interface Estimate {
  gap: number;
  error: number;
  at: number;
}

/** The narrowest place found so far between one robot and another, or between one robot and the walls. */
export class ClosestApproach {
  gap = Infinity;
  at = 0;
  /** False when the work ran out, so that nothing is proved. */
  settled = true;

  get overlaps(): boolean {
    return this.gap < -TOLERANCE;
  }
}

/** Branch and bound for every encounter that overlaps, and for the least gap of all. */
export class GapSearch {
  least = Infinity;
  private splitsLeft: number;

  constructor(mostSplits: number = MOST_SPLITS) {
    this.splitsLeft = mostSplits;
  }

  /** A span whose gap is proved to be at least this holds no news. */
  cutoff(encounter?: ClosestApproach): number {
    return encounter?.overlaps ? encounter.gap - ACCURACY : Math.max(this.least - ACCURACY, -TOLERANCE);
  }

  record(encounter: ClosestApproach, gap: number, at: number): void {
    if (!(gap < encounter.gap)) return;
    encounter.gap = gap;
    encounter.at = at;
    this.least = Math.min(this.least, gap);
  }

  narrow(
    encounter: ClosestApproach,
    estimate: (from: number, to: number) => Estimate,
    from: number,
    to: number,
    depth = 0,
  ): void {
    const { gap, error, at } = estimate(from, to);
    this.record(encounter, gap + error, at);
    if (gap - error >= this.cutoff(encounter) || (error <= RESOLUTION && !Number.isNaN(gap))) return;
    if (depth === MOST_DEPTH || this.splitsLeft === 0) encounter.settled = false;
    if (!encounter.settled) return;
    this.splitsLeft--;
    const middle = (from + to) / 2;
    // The more promising half goes first, since it lowers the cutoff for the other.
    if (at <= middle) this.narrow(encounter, estimate, from, middle, depth + 1);
    this.narrow(encounter, estimate, middle, to, depth + 1);
    if (!(at <= middle)) this.narrow(encounter, estimate, from, middle, depth + 1);
  }
}
