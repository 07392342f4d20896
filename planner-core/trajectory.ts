import { type Floats, min, sqrt } from "./math.ts";
import { Limit, Segment } from "./route.ts";

/**
 * A trajectory is a packed array of knots. From each knot to the next the acceleration is constant. The last knot is
 * the arrival. Reading past it gives `undefined`, which fails every comparison and so ends every walk below.
 */
export const enum Knot {
  T,
  S,
  V,
  A,
  Size,
  NextS = Size + S,
  FourthS = 4 * Size + S,
}

const enum Rounding {
  /** Speeds and lengths below this are none. */
  Error = 1e-9,
}

/** The quickest way to drive a route with nobody else about, given its `speedLimits`. */
export function freeRun(route: Floats, limits: Float64Array, accel: number): Float64Array {
  // Each segment may pause, speed up, cruise and brake.
  const knots = new Float64Array((limits.length / Limit.Size) * 4 * Knot.Size + Knot.Size);
  let used = 0;
  let t = 0;
  let s = 0;
  let v = 0;
  let current = NaN;
  let length: number;
  let exit: number;
  let peak: number;
  let cruise: number;
  const put = knots.set.bind(knots);
  const add = (a: number): void => {
    put([t, s, v, (current = a)], used);
    used += Knot.Size;
  };
  for (let at = 0, limit = 0, end = route.length; at < end; at += Segment.Size, limit += Limit.Size) {
    if (route[at + Segment.Pause]) {
      add(0);
      t += route[at + Segment.Pause];
    }
    length = route[at + Segment.Length];
    exit = min(limits[limit + Limit.Exit], sqrt(v * v + 2 * accel * length));
    peak = min(limits[limit], sqrt(accel * length + (v * v + exit * exit) / 2));
    cruise = length - (2 * peak * peak - v * v - exit * exit) / (2 * accel);
    if (peak - v > Rounding.Error) {
      if (current !== accel) add(accel);
      t += (peak - v) / accel;
      s += (peak * peak - v * v) / (2 * accel);
    }
    v = peak;
    if (cruise > Rounding.Error) {
      if (current !== 0) add(0);
      t += cruise / v;
      s += cruise;
    }
    if (v - exit > Rounding.Error) {
      if (current !== -accel) add(-accel);
      t += (v - exit) / accel;
      s += (v * v - exit * exit) / (2 * accel);
    }
    v = exit;
  }
  add(0);
  return new Float64Array(knots.buffer, 0, used);
}

/** The time in which a distance is covered from the speed `v`. Rounding may ask for a little more than a stop allows. */
const rampTime = (v: number, a: number, distance: number): number => ((sqrt(v * v + 2 * a * distance) || 0) - v) / a;

/** When a trajectory leaves the distance `s` behind; at or past its end, when it arrives. */
export function timeAt(trajectory: Floats, s: number): number {
  let at = 0;
  while (trajectory[at + Knot.NextS] <= s) at += Knot.Size;
  const v = trajectory[at + Knot.V];
  const a = trajectory[at + Knot.A];
  const past = s - trajectory[at + Knot.S];
  return trajectory[at] + (a ? rampTime(v, a, past) : past / (v || Infinity));
}

/**
 * By how long the follower must be put off so that, wherever it is from `s` to `to`, the leader is already `gap`
 * further along its own route. Negative if there is time to spare. Exact: between knots the answer can peak only
 * where the two speeds are equal. It stops early, with less than the whole answer, once that is above `enough`.
 * The time from the follower's reaching `s` to the leader's clearing `to` is an upper bound, and much quicker to find.
 * If that is no more than `harmless`, it is given instead.
 *
 * This is the hot path of onboard planning, so it repeats `timeAt` in line.
 */
export function lag(
  follower: Floats,
  leader: Floats,
  s: number,
  to: number,
  gap: number,
  enough: number,
  harmless?: number,
): number {
  // The pieces that the two are on: at first the leader's last one, and the follower's first.
  // The leader's distances have the gap taken off, so that `s` serves for both.
  let next = (to > s ? to : (to = s)) + gap;
  let ahead = 0;
  let behind = 0;
  while (leader[ahead + Knot.FourthS] <= next) ahead += 4 * Knot.Size;
  let leaderEnd: number;
  while ((leaderEnd = leader[ahead + Knot.NextS] - gap) <= to) ahead += Knot.Size;
  while (follower[behind + Knot.FourthS] <= s) behind += 4 * Knot.Size;
  let followerEnd: number;
  while ((followerEnd = follower[behind + Knot.NextS]) <= s) behind += Knot.Size;
  let followerS = follower[behind + Knot.S];
  let followerV = follower[behind + Knot.V];
  let followerA = follower[behind + Knot.A];
  let leaderS = leader[ahead + Knot.S] - gap;
  let leaderV = leader[ahead + Knot.V];
  let leaderA = leader[ahead + Knot.A];

  // On a ramp, the time of a knot will do for the bound.
  next =
    (leaderA ? leader[ahead + Knot.Size] : leader[ahead] + (to - leaderS) / (leaderV || Infinity)) -
    follower[behind] -
    (followerA ? 0 : (s - followerS) / (followerV || Infinity));
  if (next <= (harmless as number)) return next;
  // At most crossings both cruise throughout.
  if (leaderS <= s && followerEnd > to && leaderV && !(leaderA || followerA)) {
    return next - (to - s) / (leaderV > followerV ? leaderV : followerV);
  }

  if (leaderS > s && ahead) {
    while ((leaderS = leader[(ahead -= Knot.Size) + Knot.S] - gap) > s && ahead);
    leaderEnd = leader[ahead + Knot.NextS] - gap;
    leaderV = leader[ahead + Knot.V];
    leaderA = leader[ahead + Knot.A];
  }
  let worst = -1e9;
  for (;;) {
    while (leaderEnd <= s) {
      leaderS = leaderEnd;
      leaderEnd = leader[(ahead += Knot.Size) + Knot.NextS] - gap;
      leaderV = leader[ahead + Knot.V];
      leaderA = leader[ahead + Knot.A];
    }
    next = leader[ahead] - follower[behind];
    if (s > leaderS) next += leaderA ? rampTime(leaderV, leaderA, s - leaderS) : (s - leaderS) / (leaderV || Infinity);
    if (s > followerS) {
      next -= followerA ? rampTime(followerV, followerA, s - followerS) : (s - followerS) / (followerV || Infinity);
    }
    if (next > worst && (worst = next) > enough) return next;
    if (s >= to) return worst;

    next = leaderEnd < to ? leaderEnd : to;
    if (leaderA > followerA) {
      const equalSpeeds =
        ((followerV * followerV - leaderV * leaderV) / 2 - followerA * followerS + leaderA * leaderS) /
        (leaderA - followerA);
      if (equalSpeeds > s && equalSpeeds < next) next = equalSpeeds;
    }
    // One knot at a time, so that where the follower waits, its arrival there counts too.
    if (followerEnd <= next) {
      s = followerS = followerEnd;
      followerV = follower[(behind += Knot.Size) + Knot.V];
      followerA = follower[behind + Knot.A];
      followerEnd = follower[behind + Knot.NextS];
    } else s = next;
  }
}
