import { type Floats, max, min, sqrt } from "./math.ts";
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
  NextT = Size + T,
  NextS = Size + S,
}

/** Speeds and lengths below this are rounding error. */
const TINY = 1e-9;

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
  const add = (a: number): void => {
    knots.set([t, s, v, a], used);
    used += Knot.Size;
    current = a;
  };
  for (let at = 0, limit = 0; at < route.length; at += Segment.Size, limit += Limit.Size) {
    if (route[at + Segment.Pause]) {
      add(0);
      t += route[at + Segment.Pause];
    }
    length = route[at + Segment.Length];
    exit = min(limits[limit + Limit.Exit], sqrt(v * v + 2 * accel * length));
    peak = min(limits[limit], sqrt(accel * length + (v * v + exit * exit) / 2));
    cruise = length - (2 * peak * peak - v * v - exit * exit) / (2 * accel);
    if (peak - v > TINY) {
      if (current !== accel) add(accel);
      t += (peak - v) / accel;
      s += (peak * peak - v * v) / (2 * accel);
    }
    v = peak;
    if (cruise > TINY) {
      if (current !== 0) add(0);
      t += cruise / v;
      s += cruise;
    }
    if (v - exit > TINY) {
      if (current !== -accel) add(-accel);
      t += (v - exit) / accel;
      s += (v * v - exit * exit) / (2 * accel);
    }
    v = exit;
  }
  add(0);
  return new Float64Array(knots.buffer, 0, used);
}

/** When a trajectory leaves the distance `s` behind; at or past its end, when it arrives. */
export function timeAt(trajectory: Floats, s: number): number {
  let at = 0;
  while (trajectory[at + Knot.NextS] <= s) at += Knot.Size;
  const v = trajectory[at + Knot.V];
  const past = s - trajectory[at + Knot.S];
  const speeds = v + sqrt(max(0, v * v + 2 * trajectory[at + Knot.A] * past));
  return trajectory[at] + (speeds > 0 ? (2 * past) / speeds : 0);
}

/**
 * By how long the follower must be put off so that, wherever it is from `from` to `to`, the leader is already `gap`
 * further along its own route. Negative if there is time to spare. Exact: between knots the answer can peak only
 * where the two speeds are equal. This is the hot path of onboard planning, so it repeats `timeAt` in line.
 */
export function lag(follower: Floats, leader: Floats, from: number, to: number, gap: number): number {
  let behind = 0;
  let ahead = 0;
  let s = from;
  let worst = -Infinity;
  let next: number;
  let past: number;
  let start: number;
  let followerSpeed: number;
  let leaderSpeed: number;
  let followerAccel: number;
  let leaderAccel: number;
  let late: number;
  while (follower[behind + Knot.NextS] <= s) behind += Knot.Size;
  for (;;) {
    while (leader[ahead + Knot.NextS] - gap <= s) ahead += Knot.Size;
    leaderSpeed = start = leader[ahead + Knot.V];
    past = 2 * (s + gap - leader[ahead + Knot.S]);
    leaderAccel = leader[ahead + Knot.A];
    if (leaderAccel) leaderSpeed = sqrt(max(0, start * start + leaderAccel * past));
    late = leader[ahead] - follower[behind] + past / (start + leaderSpeed || Infinity);

    followerSpeed = start = follower[behind + Knot.V];
    past = 2 * (s - follower[behind + Knot.S]);
    followerAccel = follower[behind + Knot.A];
    if (followerAccel) followerSpeed = sqrt(max(0, start * start + followerAccel * past));
    worst = max(worst, late - past / (start + followerSpeed || Infinity));
    if (s >= to) return worst;

    next = to;
    if (leader[ahead + Knot.NextS] - gap < next) next = leader[ahead + Knot.NextS] - gap;
    if (leaderAccel > followerAccel) {
      past = (followerSpeed * followerSpeed - leaderSpeed * leaderSpeed) / (2 * (leaderAccel - followerAccel));
      if (past > TINY) next = min(next, s + past);
    }
    // One knot at a time, so that where the follower waits, its arrival there counts too.
    if (follower[behind + Knot.NextS] <= next) {
      next = follower[behind + Knot.NextS];
      behind += Knot.Size;
    }
    s = next;
  }
}
