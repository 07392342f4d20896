import { cos, min, sin, sqrt, wrap } from "../planner-core/math.ts";
import { Limit, Segment } from "../planner-core/route.ts";
import { Arrival, judgeArrival } from "./arrival.ts";
import type { Locator } from "./locator.ts";
import { type Pilot, Tick } from "./reckoning.ts";
import { rejoinLength, Steering, steerCar, steerHolonomic } from "./steering.ts";
import { createTrust } from "./trust.ts";

/**
 * Keeps the body on its route, and always able to stop by the limits that it is given.
 * @internal
 */
export interface Follower {
  /** What the camera has confirmed of the robot's distance; a limit counts from half a margin short. Only grows. */
  passed: number;
  arrived: boolean;
  /** The estimate of the robot's distance. */
  distance(): number;
  /** Two distances not to pass: the nearest gate's, and the trajectory's for now. */
  setGate(limit: number): void;
  setHold(limit: number): void;
  /** Brakes to rest on the route, and stays there until the next `resume`. */
  halt(): void;
  /** Takes in the locator's newest fix, and tells whether the robot is where it may drive on from. */
  confirm(): boolean;
  /** The pilot, for a robot that stands. */
  resume(): Pilot;
}

/** @internal */
export interface FollowerOptions {
  route: Float32Array;
  /** What the route's coordinates count from. */
  x: number;
  y: number;
  /** The route's `speedLimits`. */
  limits: Float64Array;
  maxSpeed: number;
  accel: number;
  maxTurnRate: number;
  margin: number;
  holonomic: boolean;
  steering?: number;
}

const enum Stop {
  /** Metres. Closer to a limit than this, the robot stands instead of chasing the camera's noise. */
  DeadBand = 0.004,
  /** So it would end about this far short of a stop, which it therefore aims beyond. */
  Coasted = 0.0015,
  /** And this close to its goal, it stays. */
  Near = 0.007,
  /** Standard deviations by which it allows for being faster than it reckons, on its way to a gate or a stop. */
  Pace = 3,
  /** And by which its estimate must be out of bounds for it to have strayed. */
  Strayed = 2,
  /** While so many of them exceed its margin, it keeps half of the excess short of a gate or a stop. */
  Unsure = 8,
  /** Beyond this effort it drives less, since motors that seemed weak may be strong again. */
  Effort = 1.05,
  /** How often it turns and drives to a goal that it has ended beside. */
  Docks = 5,
}

export function createFollower(pose: Locator, options: FollowerOptions): Follower {
  // Espruino looks names up one by one, so those of the tick come first.
  let s = 0;
  let speed = 0;
  /** How far the body is to the left of the route, and the route's direction there. */
  let left = 0;
  let direction = 0;
  // The current segment.
  let curvature = 0;
  let startX = 0;
  let startY = 0;
  let startCos = 0;
  let startSin = 0;
  let startHeading = 0;
  let from = 0;
  let to = 0;
  let top = 0;
  /** From where it must allow for a bend, and the metres in which it steers out a sideways error. */
  let bendsFrom = 0;
  let rejoin = 0;
  /** Short of `gate`, and no further than `ownLimit`. */
  let stopBy = 0;
  /** The most that the speed changes in a tick. */
  const step = options.accel * Tick.Seconds;
  /** With more room than this, no speed is too fast. */
  const brakingRoom = options.maxSpeed * (Tick.Seconds + options.maxSpeed / (2 * options.accel)) + Stop.DeadBand;
  const root = sqrt;
  const angleOf = Math.atan2;
  const aim = pose.aim;
  const maxTurnRate = options.maxTurnRate;
  const steer = options.steering
    ? steerCar(aim, options.steering, rejoinLength(options.margin, options.maxSpeed))
    : options.holonomic && steerHolonomic(aim);
  let nextCurvature = 0;
  let passed = 0;
  /** With `care` times a limit, how far it may drive towards that limit unseen. */
  let base = 0;
  let gate = 0;
  let hold = 0;
  let haltAt = Infinity;
  /** The least of `hold`, `haltAt`, `brakeFor` and how far the robot trusts its reckoning. */
  let ownLimit = 0;
  /** Where the robot must be able to stop, to be slow enough for the segments that follow. */
  let brakeFor = 0;
  let endsAtRest = false;
  const margin = options.margin;
  const trust = createTrust(pose, options);
  /** How far the last picture lets it drive. */
  let trusted = 0;
  /** The share of the way to a gate or a stop that it drives unseen. */
  let care = 1;
  /** When it last made a real turn on the spot, until a newer picture shows how that went. Else 0. */
  let turnedAt = 0;
  let at = 0;
  let first = 0;
  let docksLeft: number = Stop.Docks;
  let hasSetOff = false;
  /** Whether it has come to rest at its goal, and waits for the pictures to decide. */
  let hasStood = false;
  const route = options.route;
  const limits = options.limits;
  const originX = options.x;
  const originY = options.y;
  const holonomic = options.holonomic;
  const isCar = !!options.steering;
  const last = route.length - Segment.Size;

  const locate = (x: number, y: number): void => {
    x -= startX;
    y -= startY;
    s = x * startCos + y * startSin;
    left = y * startCos - x * startSin;
    if (curvature) {
      // Seen from the arc's centre, in radii.
      x = s * curvature;
      y = 1 - left * curvature;
      direction = angleOf(x, y);
      s = direction / curvature;
      left = (1 - root(x * x + y * y)) / curvature;
      direction += startHeading;
    }
    s += from;
  };

  const restrain = (): void => {
    ownLimit = turnedAt ? 0 : min(hold, haltAt, endsAtRest ? base + care * to + Stop.Coasted : brakeFor, trusted);
    stopBy = base + care * gate;
    if (!(stopBy <= ownLimit)) stopBy = ownLimit;
  };

  const enter = (segment: number, start: number): void => {
    const entry = (segment / Segment.Size) * Limit.Size;
    const exit = limits[entry + Limit.Exit];
    at = segment;
    from = start;
    to = start + route[segment + Segment.Length];
    startX = originX + route[segment];
    startY = originY + route[segment + Segment.Y];
    // Whole turns are added, so that a tick can subtract headings without wrapping.
    direction = startHeading = direction + wrap(route[segment + Segment.Heading] - direction);
    startCos = cos(startHeading);
    startSin = sin(startHeading);
    curvature = route[segment + Segment.Curvature];
    top = limits[entry];
    // Where it need not slow down, a tick may take it past the segment's end.
    brakeFor = to + (exit * exit * Tick.Seconds) / (2 * step) + (exit < top ? 0 : 2 * exit * Tick.Seconds);
    endsAtRest = !exit;
    nextCurvature = exit ? route[segment + (Segment.Size + Segment.Curvature)] : 0;
    bendsFrom = curvature ? -Infinity : to - top * Steering.Preview;
    rejoin = rejoinLength(margin, top);
    restrain();
  };

  /** The fastest speed, up to `wanted`, that it may have a tick from now and still stop within `room`. */
  const brake = (room: number, wanted: number): number => {
    // The root of a quadratic, which is NaN when it is too late already.
    const most = root(step * (step / 4 + (2 * room) / Tick.Seconds - speed)) - step / 2;
    const least = speed / 2 > step ? speed / 2 - step : 0;
    return most > least && room > Stop.DeadBand ? (most < wanted ? most : wanted) : least;
  };

  /** Returns the error the short way round. Whole turns are taken out of the route's headings too. */
  const turnOnTheSpot = (error: number): number => {
    const turns = error - wrap(error);
    direction -= turns;
    startHeading -= turns;
    if ((error - turns) * (error - turns) > (turnedAt ? Steering.Aimed : Steering.Askew)) {
      turnedAt = getTime();
      restrain();
    }
    return error - turns;
  };

  const pilot: Pilot = (x, y, heading) => {
    locate(x, y);
    // A corner is turned only once the camera has seen the robot there.
    while (s > to - Stop.DeadBand) {
      if (at === last || (endsAtRest && (passed < to || speed))) break;
      enter(at + Segment.Size, to);
      locate(x, y);
    }
    let next = speed + step < top ? speed + step : top;
    // Written so that a limit that is no number stops it.
    if (!(stopBy - s > brakingRoom)) next = brake(stopBy - s, next);
    let bend = 0;
    if (s > bendsFrom) {
      const beyond = s + next * Steering.Preview - to;
      bend = curvature * next * Steering.Preview + (beyond > 0 && to > s ? (nextCurvature - curvature) * beyond : 0);
    }
    if (steer) {
      speed = steer(next, speed > step ? speed - step : 0, direction - heading, bend, left, curvature);
      return;
    }
    let turn = direction - heading - left / rejoin;
    if (turn * turn > (speed ? Steering.Misaimed : turnedAt ? Steering.Aimed : Steering.Askew)) {
      next = min(next, speed > step ? speed - step : 0);
      turn = turnOnTheSpot(turn) / Steering.Preview;
    } else turn = next ? (turn + bend) / Steering.Preview : 0;
    speed = next;
    aim(next, turn > maxTurnRate ? maxTurnRate : turn < -maxTurnRate ? -maxTurnRate : turn);
  };

  /** At the route's end there is no way left on which to steer back, so the last segment becomes the line to the goal. */
  const dock = (): void => {
    const way = direction + angleOf(-left, to - s);
    const length = root(left * left + (to - s) * (to - s));
    direction = startHeading = way;
    startX = pose.x;
    startY = pose.y;
    startCos = cos(way);
    startSin = sin(way);
    curvature = 0;
    from = to - length;
    // No earlier segment may be entered again.
    first = at;
  };

  const self: Follower = {
    passed: 0,
    arrived: false,
    distance: () => (s > 0 ? s : 0),
    setGate: (limit) => {
      gate = limit;
      stopBy = base + care * limit;
      if (!(stopBy <= ownLimit)) stopBy = ownLimit;
    },
    setHold: (limit) => {
      hold = limit;
      restrain();
    },
    halt: () => {
      haltAt = min(haltAt, s + speed * Tick.Seconds * (1 + speed / (2 * step)));
      restrain();
    },
    resume: () => {
      speed = 0;
      haltAt = Infinity;
      restrain();
      return pilot;
    },
    confirm: () => {
      if (pose.isJolted) {
        trusted = -Infinity;
        restrain();
        return true;
      }
      locate(pose.x, pose.y);
      while (s < from - 2 * Stop.DeadBand && at > first && !route[at + Segment.Pause]) {
        enter(at - Segment.Size, from - route[at - Segment.Size + Segment.Length]);
        locate(pose.x, pose.y);
      }
      const spread = root(pose.alongVariance);
      const far = margin + Stop.Strayed * spread;
      if (
        s - far > (at === last && to < gate ? to : gate) ||
        !(left * left <= 4 * far * far && s > passed - (docksLeft < Stop.Docks ? 3 : 2) * far)
      )
        return false;
      if (!hasSetOff && !(hasSetOff = s * s <= margin * margin)) return s * s <= far * far;
      const limit = min(gate, hold, brakeFor);
      const lead = pose.lead;
      let seen = s - pose.odometer + pose.seenOdometer + (lead < 0 ? lead : 0);
      care = 1 / ((pose.effort > Stop.Effort ? pose.effort / Stop.Effort : 1) + Stop.Pace * root(pose.paceVariance));
      trusted = trust(seen, left, curvature || holonomic ? 0 : pose.heading - direction, curvature);
      if (pose.effort > Stop.Effort) trusted = seen + (trusted - seen) * care;
      seen -= spread + pose.jump * speed;
      // It never stands exactly on a limit, and those who wait for it to get there would wait for ever.
      if (seen > limit - margin / 2) seen = limit;
      if (seen > passed) self.passed = passed = seen;
      if (pose.seenAt > turnedAt) turnedAt = 0;
      base = (1 - care) * passed - (lead > 0 && !pose.isAtRest ? lead : 0);
      if (Stop.Unsure * spread > margin) base -= (Stop.Unsure * spread - margin) / 2;
      // The least step that it can take from rest would be no more exact.
      const isThere = at === last && !speed && (s > to - Stop.Near || hasStood);
      if (isThere) trusted = s;
      restrain();
      if (!isThere || passed < to || !pose.isAtRest) return true;
      // A hold that was too short to be noticed may have left the estimate wrong, so the pictures at rest must decide.
      if (!hasStood && pose.alongVariance) {
        hasStood = true;
        pose.alongVariance = pose.asideVariance = pose.positionNoise;
        return true;
      }
      const off = root(left * left + (to - s) * (to - s));
      const arrival = judgeArrival(pose, off, margin, docksLeft > 0 && !isCar);
      self.arrived = arrival === Arrival.Arrived;
      if (arrival !== Arrival.Beside) return arrival !== Arrival.Missed;
      docksLeft--;
      hasStood = false;
      dock();
      return true;
    },
  };
  enter(0, 0);
  return self;
}
