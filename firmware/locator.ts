import { cos, sin, sqrt, wrap } from "../planner-core/math.ts";
import { Fix } from "../planner-core/messages.ts";
import type { Board } from "./board.ts";
import { createTrackerClock } from "./tracker-clock.ts";

/** Seconds between control ticks. */
export const TICK = 0.1;

/** Decides a tick's speeds from the robot's pose, and passes them to `Locator.aim`. */
export type Pilot = (x: number, y: number, heading: number) => void;

/**
 * Where the robot is now. Camera fixes come late, so it reckons its own motion from the motor commands, keeps the last
 * seconds of that, and compares each fix with where it reckoned it was when the picture was taken.
 */
export interface Locator {
  /** The estimate just after the newest fix. */
  x: number;
  y: number;
  /** When that fix's picture was taken, on the robot's clock. */
  seenAt: number;
  /** The body has truly come to within this distance of that estimate. */
  unconfirmed: number;
  /** Whether the fix was too far from the reckoning to be noise: the body did not do as it was told. */
  surprised: boolean;
  /** Takes a fix, and tells whether it was of use. One that is `tolerance` away is a surprise. */
  hear(fix: Float64Array, tolerance: number): boolean;
  /** Moves the estimate on, and hands it to the pilot if there is one. */
  tick(pilot: Pilot | undefined): void;
  /** Gives the body these speeds one tick from now. `across` is sideways if it is holonomic, else its turn rate. */
  aim(forward: number, across: number): void;
  stop(): void;
}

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

/** The share of a fix's news of the position that is believed; the rest is taken for noise. */
const GAIN = 0.7;
/** The heading has a Kalman filter. Its variance grows by these for each radian turned and for each metre driven. */
const TURN_NOISE = 0.004;
const DRIVE_NOISE = 0.015;
/** The variance of a fix's heading, and what doubt about its time adds for each (radian a tick) squared. */
const CAMERA_NOISE = 0.0004;
const TIMING_NOISE = 0.25;
const VEER_GAIN = 0.2;
/** Metres. Over less than this, a heading error says little about the wheels. */
const VEER_BASE = 0.05;
/** Radians. A heading this far off is no noise. */
const HEADING_SURPRISE = 0.3;

export function createLocator(board: Board): Locator {
  // Espruino looks names up one by one, so those of the tick come first, and it has its own of the outer ones.
  let x = 0;
  let y = 0;
  let heading = 0;
  let speed = 0;
  let across = 0;
  /** The mean speeds over the tick that is running. */
  let meanSpeed = 0;
  let meanAcross = 0;
  let odometer = 0;
  /** Radians a metre by which unequal wheels turn the body. Learnt from the fixes, and steered against. */
  let veer = 0;
  let newest = 0;
  let time = getTime();
  /** All corrections so far. The past is stored without them, so that a new one applies to it too. */
  let shiftX = 0;
  let shiftY = 0;
  let shiftHeading = 0;
  const past = new Float64Array(Past.Length);
  const cosOf = cos;
  const sinOf = sin;
  const clock = getTime;
  const holonomic = board.holonomic;
  const drive = board.drive;
  /** A command must overshoot by this much for the lagging motors to reach a speed within a tick. */
  const boost = 1 / (1 - Math.exp(-TICK / board.motorLag));
  const meanShare = boost - board.motorLag / TICK;
  /** The reckoning at the last fix, and the heading's variance. */
  let fixedHeading = 0;
  let fixedOdometer = 0;
  let variance = CAMERA_NOISE;
  const ownTime = createTrackerClock();
  for (let at = 0; at < Past.Length; at += Past.Size) past[at] = time;

  const self: Locator = {
    x: 0,
    y: 0,
    seenAt: -Infinity,
    unconfirmed: 0,
    surprised: false,
    tick: (pilot) => {
      const dt = clock() - time;
      const ahead = meanSpeed * dt;
      const aside = meanAcross * dt;
      time += dt;
      if (holonomic) {
        x += ahead * cosOf(heading) - aside * sinOf(heading);
        y += ahead * sinOf(heading) + aside * cosOf(heading);
        odometer += sqrt(ahead * ahead + aside * aside);
      } else {
        x += ahead * cosOf(heading + aside / 2);
        y += ahead * sinOf(heading + aside / 2);
        heading += aside;
        odometer += ahead;
      }
      if (pilot) pilot(x, y, heading);
      else meanSpeed = meanAcross = 0;
      // Stamped now, because the motors took their new command only now.
      newest = (newest + Past.Size) % Past.Length;
      past.set([clock(), x - shiftX, y - shiftY, heading - shiftHeading, odometer], newest);
    },
    aim: (newSpeed, newAcross) => {
      const forward = speed + (newSpeed - speed) * boost;
      if (holonomic) drive(forward, across + (newAcross - across) * boost, -veer * forward);
      else drive(forward, 0, across + (newAcross - across) * boost - veer * forward);
      meanSpeed = speed + (newSpeed - speed) * meanShare;
      meanAcross = across + (newAcross - across) * meanShare;
      speed = newSpeed;
      across = newAcross;
    },
    stop: () => {
      speed = across = 0;
      drive(0, 0, 0);
    },
    hear: (fix, tolerance) => {
      const stored = past;
      let at = newest;
      let after = at;
      const then = ownTime(fix[Fix.Sent]) - fix[Fix.Age];
      if (!(then >= stored[(at + Past.Size) % Past.Length])) return false;
      for (; stored[at] > then; at = (at || Past.Length) - Past.Size) after = at;
      const share = at === after ? 0 : (then - stored[at]) / (stored[after] - stored[at]);
      const rest = 1 - share;
      const thenX = shiftX + stored[at + Past.X] * rest + stored[after + Past.X] * share;
      const thenY = shiftY + stored[at + Past.Y] * rest + stored[after + Past.Y] * share;
      const turning = stored[after + Past.Heading] - stored[at + Past.Heading];
      const since = odometer - stored[at + Past.Odometer] * rest - stored[after + Past.Odometer] * share;
      let errorX = fix[Fix.X] - thenX;
      let errorY = fix[Fix.Y] - thenY;
      let turn = fix[Fix.Heading] - shiftHeading - stored[at + Past.Heading] - turning * share;
      const error = sqrt(errorX * errorX + errorY * errorY);
      if (turn * turn > 9) turn = wrap(turn);
      if (!(error + turn < 1e9)) return false;
      self.seenAt = then;
      self.surprised = error > tolerance || turn * turn > HEADING_SURPRISE * HEADING_SURPRISE + 4 * turning * turning;
      const turned = stored[at + Past.Heading] - fixedHeading;
      const driven = odometer - since - fixedOdometer;
      fixedHeading += turned;
      fixedOdometer += driven;
      if (self.surprised) self.unconfirmed = since;
      else {
        self.unconfirmed = since + error * (1 - GAIN);
        errorX *= GAIN;
        errorY *= GAIN;
        variance += TURN_NOISE * (turned < 0 ? -turned : turned) + DRIVE_NOISE * driven + CAMERA_NOISE / 10;
        const doubt = variance / (variance + CAMERA_NOISE + TIMING_NOISE * turning * turning);
        variance -= variance * doubt;
        turn *= doubt;
        veer += (VEER_GAIN * turn * driven) / (driven * driven + VEER_BASE * VEER_BASE * (1 + 100 * turned * turned));
        // The path since the picture swings round with the heading.
        errorX += turn * (thenY - y);
        errorY += turn * (x - thenX);
      }
      shiftX += errorX;
      shiftY += errorY;
      shiftHeading += turn;
      heading += turn;
      self.x = x += errorX;
      self.y = y += errorY;
      return true;
    },
  };
  return self;
}
