import { abs, cos, max, min, sin, sqrt, wrap } from "../planner-core/math.ts";
import { Limit, Segment } from "../planner-core/route.ts";
import { type Locator, TICK } from "./locator.ts";

/** Keeps the body on its route, and short of whatever distance it is given. */
export interface Follower {
  /** The robot's distance along the route. */
  s: number;
  /** What the camera has confirmed of `s`, to within half the margin. Only grows. */
  passed: number;
  /** Finds the robot on the route after it drove `driven`, and tells whether it is within its margin of it. */
  locate(driven: number, gate: number): boolean;
  /** Sets the speeds for the next tick such that it can stop by `limit`, and tells whether it has arrived. */
  drive(limit: number): boolean;
}

export interface FollowerOptions {
  route: Float32Array;
  /** The route's `speedLimits`. */
  limits: Float64Array;
  maxSpeed: number;
  accel: number;
  maxTurnRate: number;
  margin: number;
  holonomic: boolean;
}

/** Metres. Closer to a limit than this, the robot stands instead of chasing the camera's noise. */
const DEAD_BAND = 0.003;
/** Seconds in which a heading error is steered out, and for which the route's bends are anticipated. */
const PREVIEW = 0.2;
/** Seconds in which a sideways error is steered out. */
const REJOIN = 0.5;
/** Radians. A differential drive sets off only when it points this well, and stops to turn when it is this far out. */
const AIMED = 0.12;
const MISAIMED = 0.8;
/** Seconds at full speed that the robot drives beyond what the camera has confirmed. */
const BLIND = 1;

export function createFollower(pose: Locator, options: FollowerOptions): Follower {
  const route = options.route;
  const limits = options.limits;
  const accel = options.accel;
  const margin = options.margin;
  const maxTurnRate = options.maxTurnRate;
  const holonomic = options.holonomic;
  const step = accel * TICK;
  const fullTrust = options.maxSpeed * BLIND + (options.maxSpeed * options.maxSpeed) / (2 * accel);
  /** How far beyond `passed` it may drive. A body that does not move as reckoned loses it, and earns it back. */
  let trust = fullTrust;
  let s = 0;
  let passed = 0;
  let speed = 0;
  let moved = false;
  /** The route's direction at `s`, and how far the body is to the left of it. */
  let direction = 0;
  let left = 0;
  // The current segment.
  let at = 0;
  let from = 0;
  let to = 0;
  let startX = 0;
  let startY = 0;
  let startHeading = 0;
  let curvature = 0;
  let nextCurvature = 0;
  let top = 0;
  /** Where the robot must be able to stop, to be slow enough for what follows. */
  let brakeFor = 0;
  let endsAtRest = false;

  const enter = (segment: number, start: number): void => {
    const limit = (segment / Segment.Size) * Limit.Size;
    const exit = limits[limit + Limit.Exit];
    at = segment;
    from = start;
    to = start + route[at + Segment.Length];
    startX = route[at];
    startY = route[at + Segment.Y];
    startHeading = route[at + Segment.Heading];
    curvature = route[at + Segment.Curvature];
    top = limits[limit];
    brakeFor = to + (exit * exit) / (2 * accel);
    endsAtRest = !exit;
    nextCurvature = exit ? route[at + Segment.Size + Segment.Curvature] : 0;
  };

  const confirm = (gate: number): void => {
    const seen = min(s - pose.unconfirmed + margin / 2, gate);
    if (pose.surprise > margin) trust = margin;
    else if (seen > passed) trust = min(fullTrust, trust + 2 * (seen - passed));
    if (seen > passed) self.passed = passed = endsAtRest ? min(seen, to) : seen;
  };

  const steer = (): void => {
    const reach = speed * PREVIEW;
    const beyond = max(0, s + reach - to);
    const bend = curvature * (reach - beyond) + nextCurvature * beyond;
    if (holonomic) {
      const way = direction + bend / 2 - pose.heading;
      const back = speed ? -left / REJOIN : 0;
      pose.aim(speed * cos(way) - back * sin(way), speed * sin(way) + back * cos(way), 0);
      return;
    }
    const error = wrap(direction - pose.heading - left / max(4 * margin, speed * REJOIN));
    if (abs(error) > (pose.forward > step / 2 ? MISAIMED : AIMED)) speed = max(0, min(speed, pose.forward - step));
    else if (!speed) {
      pose.aim(0, 0, 0);
      return;
    }
    pose.aim(speed, 0, max(-maxTurnRate, min(maxTurnRate, (error + (speed ? bend : 0)) / PREVIEW)));
  };

  const self: Follower = {
    s: 0,
    passed: 0,
    locate: (driven, gate) => {
      s += driven;
      // A corner is turned only once the camera has seen the robot there.
      while (
        s >= to - (endsAtRest ? DEAD_BAND : 0) &&
        at + Segment.Size < route.length &&
        (!endsAtRest || passed >= to)
      )
        enter(at + Segment.Size, to);
      while (s < from && at && !route[at + Segment.Pause])
        enter(at - Segment.Size, from - route[at - Segment.Size + Segment.Length]);
      const half = (curvature * (s - from)) / 2;
      const chord = curvature ? (2 * sin(half)) / curvature : s - from;
      const dx = pose.x - startX - chord * cos(startHeading + half);
      const dy = pose.y - startY - chord * sin(startHeading + half);
      direction = startHeading + 2 * half;
      const alongX = cos(direction);
      const alongY = sin(direction);
      left = dy * alongX - dx * alongY;
      self.s = s += dx * alongX + dy * alongY;
      if (!(abs(left) <= margin && s >= passed - 2 * margin && (moved || abs(s) <= margin))) return false;
      if (pose.unconfirmed >= 0) confirm(gate);
      return true;
    },
    drive: (limit) => {
      moved = true;
      const now = holonomic ? sqrt(pose.forward * pose.forward + pose.sideways * pose.sideways) : pose.forward;
      const room = min(limit, brakeFor, passed + trust) - s;
      // The fastest speed a tick from now from which it still stops within the room.
      speed = room > DEAD_BAND ? sqrt(max(0, (step * step) / 4 + 2 * accel * room - now * step)) - step / 2 : 0;
      speed = max(0, min(speed, top, now + step));
      if (endsAtRest && to - s <= DEAD_BAND) {
        pose.aim(0, 0, 0);
        return passed >= to && at + Segment.Size >= route.length && now < step / 4;
      }
      steer();
      return false;
    },
  };
  enter(0, 0);
  return self;
}
