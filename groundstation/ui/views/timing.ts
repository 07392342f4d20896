import type { Knot } from "../../model/plan/plan.ts";

export function distanceAt(knots: readonly Knot[], time: number): number {
  const { t, s, v, a } = knots.findLast((knot) => knot.t <= time) ?? knots[0];
  const since = Math.max(0, time - t);
  return s + v * since + (a * since * since) / 2;
}

/** When a trajectory leaves a distance behind; at or past its end, when it arrives. */
export function timeAtDistance(knots: readonly Knot[], distance: number): number {
  const at = Math.max(
    0,
    knots.findLastIndex((knot) => knot.s <= distance),
  );
  const { t, s, v, a } = knots[at];
  const past = Math.max(0, distance - s);
  const speeds = v + Math.sqrt(Math.max(0, v * v + 2 * a * past));
  return at === knots.length - 1 || speeds <= 0 ? t : Math.min(knots[at + 1].t, t + (2 * past) / speeds);
}
