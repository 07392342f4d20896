import { cos, sin, sqrt } from "../planner-core/math.ts";
import type { Board, Reckoning } from "./board.ts";
import { createSlowDrive, Wheel } from "./slow-drive.ts";

export const enum Tick {
  Seconds = 0.1,
  /** A tick that is later than this may show a jump of the clock. */
  Late = 0.04,
}

/** Decides a tick's speeds from the robot's pose, and passes them to `Reckoner.aim`. */
export type Pilot = (x: number, y: number, heading: number) => void;

/** The reckoning at some time in the past: the pose, the metres driven by then, and the speeds just before. */
export type Recalled = [x: number, y: number, heading: number, odometer: number, speed: number, turnRate: number];

/**
 * Works out the robot's motion from its motor commands, and keeps the last seconds of that, as fixes come late.
 * @internal
 */
export interface Reckoner extends Reckoning {
  /** The estimate, and the metres driven since boot, as of the last `correct`. */
  x: number;
  y: number;
  heading: number;
  odometer: number;
  /** The factor on all commands that makes up for strong or weak motors, or a tired battery. */
  effort: number;
  /** The control tick: moves the estimate on, hands it to the pilot, and kicks the watchdog. */
  tick(): void;
  /** Gives the body these speeds one tick from now. `across` is its turn rate, its speed sideways, or a car's curvature. */
  aim(forward: number, across: number): void;
  /** Stops the motors. Nothing commands them again but the pilot that is given here. */
  hand(pilot: Pilot | undefined): void;
  /** False for a time that it has forgotten. */
  recall(time: number): Recalled | false;
  /** Shifts the estimate and its past, and then turns them about a point that the robot has lately passed. */
  correct(byX: number, byY: number, turn: number, aboutX: number, aboutY: number): void;
  /** Adds to the radians a metre by which unequal wheels turn the body. The robot steers against that from now
   * on, so it has turned by it `since` that reading of the odometer. */
  veer(more: number, since: number): void;
  /** Adds to the effort, and to the motors' lag. */
  tune(effort: number, lag: number): void;
}

/** Is told of a late tick: its time, the gap before it and its lateness. Gives the lateness that is to count from then on. */
export type LateTick = (time: number, gap: number, late: number, isMoving: boolean) => number;

const enum Past {
  Time,
  X,
  Y,
  Heading,
  Odometer,
  Size,
  /** Two and a half seconds of ticks. */
  Length = 27 * Size,
}

/** A body whose speed squared is below this counts as standing. Its turn rate squared counts so many square metres. */
const enum Still {
  Square = 2.5e-5,
  Arm = 0.003,
  /** Below this it need not be braked. */
  Coasting = 0.003,
}

const enum Learnt {
  LeastEffort = 0.75,
  MostEffort = 1.5,
  /** Seconds. */
  LeastLag = 0.02,
  MostLag = 0.5,
}

export function createReckoner(board: Board, onLate: LateTick): Reckoner {
  // Espruino looks names up one by one, so those of the tick come first, and it has its own of the outer ones.
  let speed = 0;
  let across = 0;
  /** How much later the last tick was than the promptest one while it stood. */
  let late = -Infinity;
  let x = 0;
  let y = 0;
  let heading = 0;
  /** The speeds that the motors are given, which they approach with their lag. */
  let push = 0;
  let pushAcross = 0;
  let lag = board.motorLag;
  /** Moves the estimate of a robot that is no differential drive. */
  let other: ((ahead: number, aside: number, dt: number) => void) | undefined;
  let odometer = 0;
  let newest = 0;
  let time = getTime();
  /** All corrections so far. The past is stored without them, so that a new one applies to it too. */
  let shiftX = 0;
  let shiftY = 0;
  let shiftHeading = 0;
  let pilot: Pilot | undefined;
  let veer = 0;
  let effort = 1;
  /** A command must overshoot by this much for the lagging motors to reach a speed within a tick. */
  let boost = 1 / (1 - Math.exp(-Tick.Seconds / lag));
  const past = new Float64Array(Past.Length);
  const store = past.set.bind(past);
  const clock = getTime;
  const cosine = cos;
  const sine = sin;
  const exp = Math.exp;
  const kick = E.kickWatchdog;
  const drive = board.drive;
  const halfTrack = (board.track || 0) / 2;
  const driveSlowly = createSlowDrive(board);
  for (let at = 0; at < Past.Length; at += Past.Size) past[at] = time;

  /** A slow body is left to roll out. Pulses that brake it would leave it somewhere that the reckoning does not know. */
  const coasts = (): boolean => {
    const square = speed * speed + across * across * Still.Arm;
    if (square > Still.Coasting) return false;
    if (square < Still.Square) speed = across = 0;
    drive((push = pushAcross = 0), 0, 0);
    return true;
  };

  const self: Reckoner = {
    x: 0,
    y: 0,
    heading: 0,
    odometer: 0,
    effort: 1,
    rolling: 0,
    tick: () => {
      let dt = clock() - time;
      time += dt;
      if ((late += dt - Tick.Seconds) > Tick.Late || dt < 0) {
        late = onLate(time, dt, late, !!(pilot || speed || across));
        // A jump of the clock is no time driven.
        if (!pilot) dt = Tick.Seconds;
      }
      if (push || pushAcross || speed || across) {
        // Ticks come unevenly, so the motors' speeds are worked out and not assumed.
        const share = 1 - exp(-dt / lag);
        const faster = (push - speed) * share;
        const wider = (pushAcross - across) * share;
        const ahead = push * dt - faster * lag;
        const aside = pushAcross * dt - wider * lag;
        speed += faster;
        across += wider;
        if (other) other(ahead, aside, dt);
        else {
          x += ahead * cosine((heading += aside / 2));
          y += ahead * sine(heading);
          heading += aside / 2;
          odometer += ahead;
        }
      }
      if (pilot) pilot(x, y, heading);
      else {
        push = pushAcross = 0;
        if (speed * speed + across * across * Still.Arm < Still.Square) speed = across = 0;
        if (late < 0) late = 0;
      }
      // Stamped now, because the motors took their new command only now.
      store(
        [clock(), x - shiftX, y - shiftY, heading - shiftHeading, odometer],
        (newest = (newest + Past.Size) % Past.Length),
      );
      kick();
    },
    aim: (newSpeed, newAcross) => {
      if (!newSpeed && !newAcross && coasts()) return;
      const forward = (push = speed + (newSpeed - speed) * boost) * effort;
      const turn = (pushAcross = across + (newAcross - across) * boost) * effort - veer * forward;
      if (other) driveSlowly(forward, turn + veer * forward, -veer * forward);
      else if (forward - halfTrack * (turn < 0 ? -turn : turn) < Wheel.LeastSpeed) driveSlowly(forward, 0, turn);
      else drive(forward, 0, turn);
    },
    hand: (to) => {
      // The tick that is running has had only this much of its command.
      const share = E.clip((clock() - time) / Tick.Seconds, 0, 1);
      push *= share;
      pushAcross *= share;
      drive(0, 0, 0);
      pilot = to;
    },
    recall: (then) => {
      const stored = past;
      let at = newest;
      let after = at;
      if (!(then >= stored[(at + 3 * Past.Size) % Past.Length])) return false;
      for (; stored[at] > then; at = (at || Past.Length) - Past.Size) after = at;
      const share = (then - stored[at]) / (stored[after] - stored[at] || Infinity);
      const rest = 1 - share;
      const before = (at + (Past.Length - 2 * Past.Size)) % Past.Length;
      const span = stored[at] - stored[before] || 1;
      return [
        shiftX + stored[at + Past.X] * rest + stored[after + Past.X] * share,
        shiftY + stored[at + Past.Y] * rest + stored[after + Past.Y] * share,
        shiftHeading + stored[at + Past.Heading] * rest + stored[after + Past.Heading] * share,
        stored[at + Past.Odometer] + (stored[after + Past.Odometer] - stored[at + Past.Odometer]) * share,
        (stored[at + Past.Odometer] - stored[before + Past.Odometer]) / span,
        (stored[at + Past.Heading] - stored[before + Past.Heading]) / span,
      ];
    },
    correct: (byX, byY, turn, aboutX, aboutY) => {
      const moveX = byX + turn * (aboutY - y - byY);
      byY += turn * (x + byX - aboutX);
      shiftX += moveX;
      shiftY += byY;
      shiftHeading += turn;
      self.x = x += moveX;
      self.y = y += byY;
      self.heading = heading += turn;
      self.odometer = odometer;
    },
    veer: (more, since) => {
      veer += more;
      more *= odometer - since;
      heading += more;
      shiftHeading += more;
    },
    tune: (moreEffort, moreLag) => {
      self.effort = effort = E.clip(effort + moreEffort, Learnt.LeastEffort, Learnt.MostEffort);
      if (moreLag)
        boost = 1 / (1 - exp(-Tick.Seconds / (lag = E.clip(lag + moreLag, Learnt.LeastLag, Learnt.MostLag))));
    },
  } as Reckoner;
  if (board.holonomic) {
    other = (ahead, aside) => {
      x += ahead * cos(heading) - aside * sin(heading);
      y += ahead * sin(heading) + aside * cos(heading);
      odometer += sqrt(ahead * ahead + aside * aside);
    };
  } else if (board.steering) {
    other = (ahead, aside, dt) => {
      const turn = (ahead * aside) / (dt || 1);
      x += ahead * cos(heading + turn / 2);
      y += ahead * sin(heading + turn / 2);
      heading += turn;
      odometer += ahead;
    };
    self.aim = (newSpeed, curvature) => {
      if (!newSpeed && speed * speed < Still.Square) speed = 0;
      push = speed + (newSpeed - speed) * boost;
      driveSlowly(push * effort, 0, (pushAcross = across + (curvature - across) * boost) - veer);
    };
  }
  if (board.encoders) {
    self.travel = (when, side) => {
      let at = newest;
      let rolling = (speed + push + side * (across + pushAcross)) / 2;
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
    };
  }
  return self;
}
