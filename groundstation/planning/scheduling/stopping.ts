// When to stop looking for a better schedule: Chwa et al., section V-A.

/** However flat the trend, so many tries are expected to close the gap to the bound. */
const HOPEFUL = 8;

export interface SearchLimits {
  /** No schedule is better than this. */
  bound: number;
  /** The seconds of thinking that are allowed, as the search counts them. It has no clock, so a scenario always gives the same plan. */
  allowance: number;
  /** When to stop in any case, as `performance.now()`. */
  deadline: number;
}

/** Equation 3: a straight line through the logarithms of the best values so far, carried one step on. */
export function expectedGain(bests: readonly number[], bound: number): number {
  const count = bests.length;
  const gap = bests[count - 1] - bound;
  if (count < HOPEFUL) return gap / HOPEFUL;
  const moment = bests.reduce((sum, value, step) => sum + (step - (count - 1) / 2) * Math.log(value), 0);
  return Math.min(gap, bests[count - 1] * (1 - Math.exp(moment / ((count ** 3 - count) / 12))));
}

/** Lemma 1: whether one more try should save more time than it takes. `spent` is for all tries so far. */
export function isWorthMore(
  bests: readonly number[],
  spent: number,
  { bound, allowance, deadline }: SearchLimits,
): boolean {
  const cost = spent / bests.length;
  return expectedGain(bests, bound) > cost && spent + cost <= allowance && performance.now() < deadline;
}
