// A robot's reach keeps it within its margin. Where robots are parked closer than their margins, that is not enough,
// and only a good tracker makes up for it.
import { centimetres } from "../../base/errors.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { tightGap } from "../../model/plan/summary.ts";
import { USUAL_TRACKING } from "../../model/scenario/safe-speed.ts";

/** A tracker counts as noisy from this many times the usual noise, and a gap must then have this many standard deviations. */
const [NOISY, GAP] = [1.5, 3];

const HELD = "the mission is held";

export const isHeldForNoise = (cause = ""): boolean => cause.startsWith(HELD);

/** Why a plan must not be driven under a tracker with this standard deviation, if it must not. */
export function whyTooTight(checked: CheckedPlan, noise: number | undefined): string | undefined {
  if (!noise || noise < NOISY * USUAL_TRACKING.noise) return undefined;
  const gap = tightGap(checked);
  if (!gap || gap.metres >= GAP * noise) return undefined;
  return (
    `${HELD}, as its starts or goals leave only ${gap.text}, and the tracker's noise of ${centimetres(noise)} ` +
    `needs ${centimetres(GAP * noise)}; move them further apart, or improve the tracker`
  );
}
