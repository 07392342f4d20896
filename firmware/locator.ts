import { abs, cos, min, sin, sqrt, wrap } from "../planner-core/math.ts";
import { Fix } from "../planner-core/messages.ts";
import type { Board } from "./board.ts";

/**
 * Where the robot is now. Camera fixes come late, so it reckons its own motion from the motor commands, keeps the last
 * seconds of that, and compares each fix with where it reckoned it was when the picture was taken.
 */
export interface Locator {
  x: number;
  y: number;
  heading: number;
  /** In the robot's own frame. */
  forward: number;
  sideways: number;
  turn: number;
  /** When the newest fix's picture was taken, on the robot's clock. */
  seenAt: number;
  /** Set by an `update` that used a fix: the body has truly come to within this distance of the estimate. Else -1. */
  unconfirmed: number;
  /** How far that fix was from where the robot reckoned it was. */
  surprise: number;
  hear(fix: Float64Array, now: number): void;
  /** Moves the estimate on to `now`, and returns the distance driven. A fix `tolerance` away is taken whole. */
  update(now: number, tolerance: number): number;
  /** Drives the motors so that the body has these speeds one tick from now. */
  aim(forward: number, sideways: number, turn: number): void;
  stop(): void;
}

/** Seconds between control ticks. */
export const TICK = 0.1;

const enum Past {
  Time,
  X,
  Y,
  Heading,
  Odometer,
  Size,
  /** About three seconds of ticks. */
  Length = 32 * Size,
}

/** The share of a fix's news that is believed; the rest is taken for noise. */
const GAIN = 0.4;
/** Radians. A heading this far off is no noise. */
const HEADING_SURPRISE = 0.3;
/** Seconds a fix by which the two clocks may drift apart: 200 parts in a million, at 10 Hz. */
const DRIFT = 2e-5;

export function createLocator(board: Board): Locator {
  const exp = Math.exp;
  const lag = board.motorLag;
  const boost = 1 / (1 - exp(-TICK / lag));
  const past = new Float64Array(Past.Length);
  let newest = 0;
  // The reckoned pose, in a frame of its own that no fix disturbs.
  let time = getTime();
  let x = 0;
  let y = 0;
  let heading = 0;
  let odometer = 0;
  // That frame's place in the world.
  let frameX = 0;
  let frameY = 0;
  let frameHeading = 0;
  let frameCos = 1;
  let frameSin = 0;
  let forward = 0;
  let sideways = 0;
  let turn = 0;
  /** The robot's clock minus the tracker's, judged by the quickest message so far. */
  let skew = Infinity;
  let fix: Float64Array | undefined;
  let newestSent = -Infinity;
  for (let at = 0; at < Past.Length; at += Past.Size) past[at] = time;

  const correct = (seen: Float64Array, tolerance: number): void => {
    const taken = min(time, seen[Fix.Sent] + skew - seen[Fix.Age]);
    if (!(taken >= past[(newest + Past.Size) % Past.Length] && isFinite(seen[Fix.X] + seen[Fix.Y] + seen[Fix.Heading])))
      return;
    let after = newest;
    let before = newest;
    do {
      after = before;
      before = (before || Past.Length) - Past.Size;
    } while (past[before] > taken);
    const share = (taken - past[before]) / (past[after] - past[before] || 1);
    const rest = 1 - share;
    const thenX = past[before + Past.X] * rest + past[after + Past.X] * share;
    const thenY = past[before + Past.Y] * rest + past[after + Past.Y] * share;
    const errorX = seen[Fix.X] - frameX - thenX * frameCos + thenY * frameSin;
    const errorY = seen[Fix.Y] - frameY - thenX * frameSin - thenY * frameCos;
    const errorHeading = wrap(
      seen[Fix.Heading] - frameHeading - past[before + Past.Heading] * rest - past[after + Past.Heading] * share,
    );
    const error = sqrt(errorX * errorX + errorY * errorY);
    const ignored = error > tolerance || abs(errorHeading) > HEADING_SURPRISE || self.seenAt < -1e9 ? 0 : 1 - GAIN;
    frameHeading += errorHeading * (1 - ignored);
    frameCos = cos(frameHeading);
    frameSin = sin(frameHeading);
    frameX = seen[Fix.X] - errorX * ignored - thenX * frameCos + thenY * frameSin;
    frameY = seen[Fix.Y] - errorY * ignored - thenX * frameSin - thenY * frameCos;
    self.seenAt = taken;
    self.surprise = error;
    self.unconfirmed =
      odometer - past[before + Past.Odometer] * rest - past[after + Past.Odometer] * share + error * ignored;
  };

  const self: Locator = {
    x: 0,
    y: 0,
    heading: 0,
    forward: 0,
    sideways: 0,
    turn: 0,
    seenAt: -Infinity,
    unconfirmed: -1,
    surprise: 0,
    hear: (heard, now) => {
      if (heard[Fix.Sent] > newestSent) {
        newestSent = heard[Fix.Sent];
        skew = min(skew + DRIFT, now - newestSent);
        fix = heard;
      }
    },
    update: (now, tolerance) => {
      const dt = now - time;
      // The speeds close on the commands exponentially; these are the integrals.
      const left = exp(-dt / lag);
      const spent = lag * (1 - left);
      const ahead = forward * dt + (self.forward - forward) * spent;
      const aside = sideways * dt + (self.sideways - sideways) * spent;
      const turned = turn * dt + (self.turn - turn) * spent;
      const driven = sqrt(ahead * ahead + aside * aside);
      const alongX = cos(heading + turned / 2);
      const alongY = sin(heading + turned / 2);
      self.forward = forward + (self.forward - forward) * left;
      self.sideways = sideways + (self.sideways - sideways) * left;
      self.turn = turn + (self.turn - turn) * left;
      time = now;
      x += ahead * alongX - aside * alongY;
      y += ahead * alongY + aside * alongX;
      heading += turned;
      odometer += driven;
      newest = (newest + Past.Size) % Past.Length;
      past.set([now, x, y, heading, odometer], newest);
      self.unconfirmed = -1;
      if (fix) correct(fix, tolerance);
      fix = undefined;
      self.x = frameX + x * frameCos - y * frameSin;
      self.y = frameY + x * frameSin + y * frameCos;
      self.heading = frameHeading + heading;
      return driven;
    },
    aim: (wantForward, wantSideways, wantTurn) => {
      forward = self.forward + (wantForward - self.forward) * boost;
      sideways = self.sideways + (wantSideways - self.sideways) * boost;
      turn = self.turn + (wantTurn - self.turn) * boost;
      board.drive(forward, sideways, turn);
    },
    stop: () => {
      forward = sideways = turn = 0;
      board.drive(0, 0, 0);
    },
  };
  return self;
}
