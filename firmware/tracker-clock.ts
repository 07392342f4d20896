import type { Link } from "./link.ts";

const enum Sync {
  /** Seconds a fix by which the two clocks may drift apart: 200 parts in a million. */
  Drift = 5e-5,
  /** The clocks count as matched once so many fixes have come within so many seconds of the quickest. */
  Agreeing = 5,
  Close = 0.03,
  /** Where delays are scattered widely, this many fixes must do instead. */
  Enough = 60,
  /** The quickest fix is hardly ever late by more than this over the number that agree. From so many on, that is nothing. */
  Doubt = 4 * Close,
  Sure = 16,
  /** So many fixes in a row, in order but all behind the newest, mean that the tracker's clock has been set back. */
  SetBack = 12,
  /** So many in a row that are late by more than this mean that a clock has jumped, if the robot's own link is quick. */
  Lost = 10,
  Late = 0.12,
  /** And if delays as varied as theirs would do that only once in e to this power. */
  Unlikely = 15,
  /** The count starts again after so many, or at a fix that is this much later, since it may have begun before the jump. */
  LongestRun = 100,
  Apart = 2.5,
}

/**
 * Turns a fix's time of sending into the robot's own time, by taking the quickest fix so far as instant. The function
 * returned gives NaN for a fix that a newer one has overtaken, and until the delays are known well enough to drive on.
 * `onDoubt` is told by how much those times may still be too late.
 */
export function createTrackerClock(
  onDoubt: (seconds: number) => void,
): (sent: number, link: Pick<Link, "isQuick">) => number {
  let skew = Infinity;
  let newest = -Infinity;
  let agreeing = 0;
  let heard = 0;
  const clock = getTime;
  let behind = 0;
  let overtaken = 0;
  let overtakenBy = 0;
  /** How many fixes in a row have been late, and the least and the most skew that they showed. */
  let late = 0;
  let least = 0;
  let most = 0;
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
    if (agreeing < Sync.Sure) {
      if (seen < skew + Sync.Close) agreeing = seen < skew - Sync.Close ? 1 : agreeing + 1;
      heard += agreeing < Sync.Agreeing ? 1 : Sync.Enough;
      onDoubt(agreeing < Sync.Sure ? Sync.Doubt / agreeing : 0);
    }
    if (seen < skew + Sync.Late) {
      skew = seen < skew ? seen : skew + Sync.Drift;
      late = 0;
    } else {
      if (seen > least + Sync.Apart || late > Sync.LongestRun) late = 0;
      if (!late++) least = most = seen;
      else if (seen < least) least = seen;
      else if (seen > most) most = seen;
      if (late >= Sync.Lost && late * Math.log((most - skew) / (most - least + Sync.Drift)) > Sync.Unlikely) {
        if (link.isQuick()) {
          skew = least;
          agreeing = heard = 0;
        }
        late = 0;
      }
    }
    return heard < Sync.Enough ? NaN : sent + skew;
  };
}
