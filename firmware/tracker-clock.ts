/** Seconds a fix by which the two clocks may drift apart: 200 parts in a million. */
const DRIFT = 5e-5;
/** The clocks count as matched once so many fixes have come within so many seconds of the quickest. */
const AGREEING = 5;
const CLOSE = 0.03;
/** Where delays are scattered widely, this many fixes must do instead. */
const ENOUGH = 60;

/**
 * Turns a fix's time of sending into the robot's own time, by taking the quickest fix so far as instant. The function
 * returned gives NaN for a fix that a newer one has overtaken, and until the delays are known well enough to drive on.
 */
export function createTrackerClock(): (sent: number) => number {
  let skew = Infinity;
  let newest = -Infinity;
  let agreeing = 0;
  let heard = 0;
  const clock = getTime;
  return (sent) => {
    if (!(sent > newest)) return NaN;
    newest = sent;
    const seen = clock() - sent;
    if (agreeing < AGREEING) {
      if (seen < skew + CLOSE) agreeing = seen < skew - CLOSE ? 1 : agreeing + 1;
      if (++heard === ENOUGH) agreeing = AGREEING;
    }
    skew = seen < skew ? seen : skew + DRIFT;
    return agreeing < AGREEING ? NaN : sent + skew;
  };
}
