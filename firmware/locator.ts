import { cos, sin, sqrt, wrap } from "../planner-core/math.ts";
import { Fix } from "../planner-core/messages.ts";
import { restart } from "./banks.ts";
import type { Board, Encoder, Reckoning } from "./board.ts";
import { say } from "./console.ts";
import { EncoderFilter, Filter } from "./filter.ts";
import type { Link } from "./link.ts";
import { every } from "./timers.ts";
import { createTrackerClock } from "./tracker-clock.ts";

export const enum Tick {
  Seconds = 0.1,
  /** After a longer gap between two ticks, the clock has jumped or the program was frozen. */
  Longest = 0.4,
  /** Encoders count on through a freeze, and a blind robot that gives up must be placed by hand. */
  LongestBlind = 2,
  /** Timers make up for lost time, and ignore a jump of the clock. So a few evenly spaced ticks, all this late, show one. */
  EvenCount = 3,
  /** A spell of work makes ticks late too. So there must be more of them while it stands, and unless all are late by this in sum. */
  EvenCountSure = 10,
  LateInSum = 0.6,
  Even = 0.015,
  Late = 0.06,
}

/** Decides a tick's speeds from the robot's pose, and passes them to `Locator.aim`. */
export type Pilot = (x: number, y: number, heading: number) => void;

/**
 * Where the robot is now. Camera fixes come late, so it reckons its own motion from the motor commands, keeps the last
 * seconds of that, and compares each fix with where it reckoned it was when the picture was taken. Encoders
 * correct the reckoning in the same way, three times a second.
 */
export interface Locator extends Reckoning {
  /** The estimate just after the newest fix. */
  x: number;
  y: number;
  heading: number;
  /** When that fix's picture was taken, on the robot's clock. */
  seenAt: number;
  /** The body has truly come to within this distance of that estimate. */
  unseen: number;
  /** And it may be this far ahead of it, if the picture is older than it seems. */
  lead: number;
  /** Whether the fix was too far from the reckoning to be noise: the body did not do as it was told. */
  jolted: boolean;
  /**
   * Takes a fix, and tells whether it was of use. One that is `tolerance` away is a jolt. The quickest fix is taken to
   * spend half of the link's round trip on its way.
   */
  hear(fix: Float64Array, tolerance: number, link: Pick<Link, "roundTrip" | "isQuick">): boolean;
  /** For a blind robot: it has been put here. */
  place(x: number, y: number, heading: number): void;
  /** For a blind robot, in place of a fix: takes the reckoning as seen. Tells whether it knows its place. */
  reckon(): boolean;
  /** The control tick: moves the estimate on, and hands it to the pilot. */
  tick(): void;
  /** Gives the body these speeds one tick from now. `across` is its turn rate, its speed sideways, or a car's curvature. */
  aim(forward: number, across: number): void;
  /** Stops the motors. Nothing commands them again but the pilot that is given here. */
  hand(pilot: Pilot | undefined): void;
}

const enum Past {
  Time,
  X,
  Y,
  Heading,
  Odometer,
  Size,
  /** Two and a half seconds of ticks. */
  Length = 26 * Size,
}

/** `onLost` is called when it has cut the motors because its clock has jumped. */
export function createLocator(board: Board, onLost: () => void): Locator {
  // Espruino looks names up one by one, so those of the tick come first, and it has its own of the outer ones.
  let speed = 0;
  let across = 0;
  /** How much later the last tick was than the promptest one while it stood. */
  let late = -Infinity;
  let x = 0;
  let y = 0;
  let heading = 0;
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
  let pilot: Pilot | undefined;
  /** Radians a metre by which unequal wheels turn the body. Learnt from the fixes, and steered against. */
  let veer = 0;
  /** The factor on all commands that makes up for strong or weak motors, or a tired battery. Learnt likewise. */
  let effort = 1;
  /** Ticks by which a picture may be older than it seems. */
  let doubt = 0;
  const past = new Float64Array(Past.Length);
  const clock = getTime;
  const cosine = cos;
  const sine = sin;
  const holonomic = board.holonomic;
  const drive = board.drive;
  /** A command must overshoot by this much for the lagging motors to reach a speed within a tick. */
  const boost = 1 / (1 - Math.exp(-Tick.Seconds / board.motorLag));
  const meanShare = boost - board.motorLag / Tick.Seconds;
  /** The reckoning at the last fix, and the heading's variance. */
  let fixedHeading = 0;
  let fixedOdometer = 0;
  let variance = 0;
  let learning: number = Filter.FirstLearning;
  /** The last change that a fix made to `effort`. */
  let lesson = 0;
  /** The reckoning at the last look at the encoders. */
  let feltAt = 0;
  let feltOdometer = 0;
  const encoders = board.encoders as Encoder[];
  const track = encoders && encoders[1].side - encoders[0].side;
  const noteDoubt = (seconds: number): void => {
    doubt = seconds / Tick.Seconds;
    if (!doubt) self.lead = 0;
  };
  let ownTime = createTrackerClock(noteDoubt);
  for (let at = 0; at < Past.Length; at += Past.Size) past[at] = time;

  const slide = (ahead: number, aside: number): void => {
    x += ahead * cos(heading) - aside * sin(heading);
    y += ahead * sin(heading) + aside * cos(heading);
    odometer += sqrt(ahead * ahead + aside * aside);
  };

  /** Corrects the reckoning by the encoders. Without a camera, a robot whose encoders lose track is lost. */
  const readEncoders = (): void => {
    const left = encoders[0].slip(self);
    const right = encoders[1].slip(self);
    const ahead = (left + right) / 2;
    const turn = (right - left) / track;
    const driven = odometer - feltOdometer;
    feltOdometer = odometer;
    feltAt = time;
    if (ahead || turn) {
      const alongX = cos(heading);
      const alongY = sin(heading);
      // On average the heading was out by half of that along the way.
      const aside = (turn * driven) / 2;
      const errorX = ahead * alongX - aside * alongY;
      const errorY = ahead * alongY + aside * alongX;
      shiftX += errorX;
      shiftY += errorY;
      shiftHeading += turn;
      x += errorX;
      y += errorY;
      heading += turn;
      if (ahead * ahead < Filter.PaceJolt * Filter.PaceJolt * driven * driven && driven > EncoderFilter.LeastDriven) {
        effort = E.clip(effort - (EncoderFilter.Gain * ahead) / driven, Filter.LeastEffort, Filter.MostEffort);
        veer += (EncoderFilter.Gain * turn) / driven;
      }
    } else if (isNaN(ahead) && board.blind && self.seenAt > -Infinity) {
      if (pilot) self.hand(undefined);
      self.seenAt = -Infinity;
      say("Giveway: a wheel is stuck or was pushed, or its encoder is dead; place the robot again");
    }
  };

  /**
   * Learns from a fix at which the reckoning was as given, and gives the share of its heading error that is believed.
   * `forward` is the share of the motion that went the way the body faces.
   */
  const weigh = (
    error: number,
    thenHeading: number,
    thenOdometer: number,
    turning: number,
    forward: number,
  ): number => {
    const turned = thenHeading - fixedHeading;
    const driven = thenOdometer - fixedOdometer;
    let before = variance + Filter.TurnNoise * (turned < 0 ? -turned : turned) + Filter.DriveNoise * driven;
    // A body that is held while it should turn on the spot shows that in its heading alone.
    if (driven < Filter.PaceNoise && error * error > Filter.Surprise + turning) before += error * error;
    const gain = before / (before + Filter.CameraNoise + Filter.TimingNoise * turning);
    fixedHeading = thenHeading;
    fixedOdometer = thenOdometer;
    variance = before - before * gain + Filter.RestNoise;
    if (learning > Filter.Learning && (learning -= Filter.Settling * driven) < Filter.Learning)
      learning = Filter.Learning;
    // In a bend, the error may as well come from the turning.
    const base = driven * (driven + Filter.Echo * self.unseen) + Filter.VeerBase + (turned * turned) / 4;
    veer += (learning * error * gain * driven * forward) / base;
    return gain;
  };

  /** Every timeout of the program is wrong once the clock has gone back. */
  const loseTime = (isBack: boolean): void => {
    self.hand(undefined);
    meanSpeed = meanAcross = 0;
    self.seenAt = -Infinity;
    ownTime = createTrackerClock(noteDoubt);
    if (isBack) restart();
    else onLost();
  };

  let evenTicks = 0;
  let lateAt = 0;
  /** Even a small jump would make every fix seem older than it is. */
  const suspectJump = (dt: number): void => {
    const isMoving = pilot || meanSpeed || meanAcross;
    if (dt < 0 || (isMoving && dt > (board.blind ? Tick.LongestBlind : Tick.Longest))) loseTime(dt < 0);
    evenTicks = Math.abs(dt - Tick.Seconds) < Tick.Even && time === lateAt ? evenTicks + 1 : 0;
    lateAt = time + dt;
    if (evenTicks < (isMoving && evenTicks * late > Tick.LateInSum ? Tick.EvenCount : Tick.EvenCountSure)) return;
    late = evenTicks = 0;
    if (!board.blind) loseTime(false);
  };

  const self: Locator = {
    x: 0,
    y: 0,
    heading: 0,
    seenAt: -Infinity,
    unseen: 0,
    lead: 0,
    jolted: false,
    rolling: 0,
    travel: (when, side) => {
      let at = newest;
      let rolling = meanSpeed + side * meanAcross;
      if (!(when >= past[at])) {
        let after = (at + Past.Size) % Past.Length;
        // Of a time before its memory it knows nothing.
        if (!(when >= past[after])) {
          self.rolling = 0;
          return past[after + Past.Odometer] + side * past[after + Past.Heading];
        }
        for (; past[at] > when; at = (at || Past.Length) - Past.Size) after = at;
        const turned = past[after + Past.Heading] - past[at + Past.Heading];
        rolling = (past[after + Past.Odometer] - past[at + Past.Odometer] + side * turned) / (past[after] - past[at]);
      }
      // Rounding must not make a wheel that stands seem to roll.
      self.rolling = rolling * rolling > 1e-8 ? rolling : 0;
      return past[at + Past.Odometer] + side * past[at + Past.Heading] + rolling * (when - past[at]);
    },
    place: (toX, toY, toHeading) => {
      // Whatever turned the wheels on the way here does not count.
      if (encoders) {
        self.seenAt = -Infinity;
        readEncoders();
        for (const encoder of encoders) encoder.restart(self);
      }
      shiftX += toX - x;
      shiftY += toY - y;
      shiftHeading += toHeading - heading;
      self.x = x = toX;
      self.y = y = toY;
      self.heading = heading = toHeading;
      self.seenAt = time;
    },
    reckon: () => {
      if (self.seenAt === -Infinity) return false;
      self.x = x;
      self.y = y;
      self.heading = heading;
      self.seenAt = encoders ? feltAt : time;
      self.unseen = encoders ? odometer - feltOdometer : 0;
      return true;
    },
    tick: () => {
      const dt = clock() - time;
      if ((late += dt - Tick.Seconds) > Tick.Late || dt < 0) suspectJump(dt);
      const ahead = meanSpeed * dt;
      const aside = meanAcross * dt;
      time += dt;
      if (holonomic) slide(ahead, aside);
      else {
        x += ahead * cosine(heading + aside / 2);
        y += ahead * sine(heading + aside / 2);
        heading += aside;
        odometer += ahead;
      }
      if (pilot) pilot(x, y, heading);
      else {
        meanSpeed = meanAcross = 0;
        if (late < 0) late = 0;
      }
      // Stamped now, because the motors took their new command only now.
      past.set(
        [clock(), x - shiftX, y - shiftY, heading - shiftHeading, odometer],
        (newest = (newest + Past.Size) % Past.Length),
      );
    },
    aim: (newSpeed, newAcross) => {
      const faster = newSpeed - speed;
      const wider = newAcross - across;
      const forward = (speed + faster * boost) * effort;
      if (holonomic) drive(forward, (across + wider * boost) * effort, -veer * forward);
      else drive(forward, 0, (across + wider * boost) * effort - veer * forward);
      meanSpeed = speed + faster * meanShare;
      meanAcross = across + wider * meanShare;
      speed = newSpeed;
      across = newAcross;
    },
    hand: (to) => {
      speed = across = 0;
      drive(0, 0, 0);
      pilot = to;
    },
    hear: (fix, tolerance, link) => {
      const stored = past;
      let at = newest;
      let after = at;
      const then = ownTime(fix[Fix.Sent], link) - fix[Fix.Age] - link.roundTrip / 2;
      if (!(then >= stored[(at + Past.Size) % Past.Length])) return false;
      for (; stored[at] > then; at = (at || Past.Length) - Past.Size) after = at;
      const share = (then - stored[at]) / (stored[after] - stored[at] || Infinity);
      const rest = 1 - share;
      const thenX = shiftX + stored[at + Past.X] * rest + stored[after + Past.X] * share;
      const thenY = shiftY + stored[at + Past.Y] * rest + stored[after + Past.Y] * share;
      const thenOdometer = stored[at + Past.Odometer] * rest + stored[after + Past.Odometer] * share;
      const turning = stored[after + Past.Heading] - stored[at + Past.Heading];
      const thenHeading = stored[at + Past.Heading] + turning * share;
      let errorX = fix[Fix.X] - thenX;
      let errorY = fix[Fix.Y] - thenY;
      let turn = fix[Fix.Heading] - shiftHeading - thenHeading;
      const error = sqrt(errorX * errorX + errorY * errorY);
      if (turn * turn > 9) turn = wrap(turn);
      if (!(error + turn < 1e9)) return false;
      self.seenAt = then;
      if (doubt) self.lead = doubt * (stored[after + Past.Odometer] - stored[at + Past.Odometer]);
      self.unseen = odometer - thenOdometer + error * Filter.Doubted;
      if (!(self.jolted = error > tolerance || turn * turn > Filter.HeadingJolt + 4 * turning * turning)) {
        let forward = 1;
        // An error within the camera's noise is not worth the time.
        if (holonomic || error > Filter.PaceNoise) {
          // The tick's motion, at the time of the picture.
          const alongX = stored[after + Past.X] - stored[at + Past.X];
          const alongY = stored[after + Past.Y] - stored[at + Past.Y];
          const along = alongX * alongX + alongY * alongY + Filter.PaceBase;
          const next = effort - (learning * Filter.PaceGain * (errorX * alongX + errorY * alongY)) / along;
          const isPlausible = error < Filter.PaceJolt * (thenOdometer - fixedOdometer);
          if (isPlausible && next > Filter.LeastEffort && next < Filter.MostEffort) {
            lesson = next - effort;
            effort = next;
          }
          if (holonomic) forward = (alongX * cos(heading) + alongY * sin(heading)) / sqrt(along);
        }
        turn *= weigh(turn, thenHeading, thenOdometer, turning * turning, forward);
        // The path since the picture swings round with the heading.
        errorX = errorX * Filter.Gain + turn * (thenY - y);
        errorY = errorY * Filter.Gain + turn * (x - thenX);
      } else if (lesson > 0) {
        // What looked like weak motors was the start of a stall.
        effort -= lesson;
        lesson = 0;
      }
      shiftX += errorX;
      shiftY += errorY;
      shiftHeading += turn;
      self.heading = heading += turn;
      self.x = x += errorX;
      self.y = y += errorY;
      return true;
    },
  };
  if (board.steering) {
    self.aim = (newSpeed, curvature) => {
      drive((speed + (newSpeed - speed) * boost) * effort, 0, across + (curvature - across) * boost - veer);
      meanSpeed = speed + (newSpeed - speed) * meanShare;
      meanAcross = meanSpeed * (across + (curvature - across) * meanShare);
      speed = newSpeed;
      across = curvature;
    };
  }
  if (encoders) every(EncoderFilter.Milliseconds, readEncoders);
  return self;
}
