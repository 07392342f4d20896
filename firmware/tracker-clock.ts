import type { Link } from "./link.ts";

const enum Sync {
  /** Seconds a fix by which the two clocks may drift apart: 200 parts in a million. */
  Drift = 5e-5,
  /** The clocks count as matched once so many fixes have come within so many seconds of the quickest. */
  Agreeing = 5,
  Close = 0.03,
  /** Where delays are scattered widely, this many fixes must do instead. */
  Enough = 60,
  /** So many fixes in a row, in order but all behind the newest, mean that the tracker's clock has been set back. */
  SetBack = 12,
  /** So do so many in a row that are late by the same time, and by more than this, while the robot's own link is quick. */
  Lost = 10,
  Late = 0.12,
}

/**
 * Turns a fix's time of sending into the robot's own time, by taking the quickest fix so far as instant. The function
 * returned gives NaN for a fix that a newer one has overtaken, and until the delays are known well enough to drive on.
 */
export function createTrackerClock(): (sent: number, link: Pick<Link, "isQuick">) => number {
  let skew = Infinity;
  let newest = -Infinity;
  let agreeing = 0;
  let heard = 0;
  const clock = getTime;
  let behind = 0;
  let overtaken = 0;
  let overtakenBy = 0;
  /** By how much the last fixes have been late, and how many. */
  let lateness = 0;
  let late = 0;
  return (sent, link) => {
    if (!(sent > newest)) {
      behind = sent > overtaken && overtakenBy === newest ? behind + 1 : 1;
      overtaken = sent;
      overtakenBy = newest;
      if (behind < Sync.SetBack) return NaN;
      skew = Infinity;
      agreeing = heard = 0;
    }
    newest = sent;
    const seen = clock() - sent;
    if (agreeing < Sync.Agreeing) {
      if (seen < skew + Sync.Close) agreeing = seen < skew - Sync.Close ? 1 : agreeing + 1;
      if (++heard === Sync.Enough) agreeing = Sync.Agreeing;
    }
    if (seen < skew + Sync.Late) {
      skew = seen < skew ? seen : skew + Sync.Drift;
      late = 0;
    } else {
      late = Math.abs(seen - lateness) < Sync.Close ? late + 1 : 0;
      if (!late || seen < lateness) lateness = seen;
      if (late >= Sync.Lost && link.isQuick()) skew = lateness;
    }
    return agreeing < Sync.Agreeing ? NaN : sent + skew;
  };
}
