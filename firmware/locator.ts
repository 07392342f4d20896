import { cos, sin, sqrt, wrap } from "../planner-core/math.ts";
import { Fix } from "../planner-core/messages.ts";
import type { Board } from "./board.ts";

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

/** The share of a fix's news that is believed; the rest is taken for noise. */
const GAIN = 0.6;
/** Radians. A heading this far off is no noise. */
const HEADING_SURPRISE = 0.35;
/** Seconds a fix by which the two clocks may drift apart: 200 parts in a million. */
const DRIFT = 5e-5;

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
  /** The robot's clock minus the tracker's, judged by the quickest message so far. */
  let skew = Infinity;
  let newestSent = -Infinity;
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
      if (holonomic) drive(speed + (newSpeed - speed) * boost, across + (newAcross - across) * boost, 0);
      else drive(speed + (newSpeed - speed) * boost, 0, across + (newAcross - across) * boost);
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
      let then = fix[Fix.Sent];
      let after = at;
      if (!(then > newestSent)) return false;
      newestSent = then;
      let share = clock() - then;
      skew = share < skew ? share : skew + DRIFT;
      then += skew - fix[Fix.Age];
      if (!(then >= stored[(at + Past.Size) % Past.Length])) return false;
      for (; stored[at] > then; at = (at || Past.Length) - Past.Size) after = at;
      share = at === after ? 0 : (then - stored[at]) / (stored[after] - stored[at]);
      const rest = 1 - share;
      let errorX = fix[Fix.X] - shiftX - stored[at + Past.X] * rest - stored[after + Past.X] * share;
      let errorY = fix[Fix.Y] - shiftY - stored[at + Past.Y] * rest - stored[after + Past.Y] * share;
      let turn =
        fix[Fix.Heading] - shiftHeading - stored[at + Past.Heading] * rest - stored[after + Past.Heading] * share;
      const error = sqrt(errorX * errorX + errorY * errorY);
      if (turn * turn > 9) turn = wrap(turn);
      if (!(error + turn < 1e9)) return false;
      self.seenAt = then;
      self.unconfirmed = odometer - stored[at + Past.Odometer] * rest - stored[after + Past.Odometer] * share;
      self.surprised = error > tolerance || turn * turn > HEADING_SURPRISE * HEADING_SURPRISE;
      if (!self.surprised) {
        errorX *= GAIN;
        errorY *= GAIN;
        turn *= GAIN;
        self.unconfirmed += error * (1 - GAIN);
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
