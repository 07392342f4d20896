import type { Random } from "../../base/random.ts";
import { GRAVITY } from "../../model/scenario/robots.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import type { Faults } from "./faults.ts";

/** Seconds: the motors' time constant as the firmware is told it. Each body's true one is within 15% of it. */
export const MOTOR_LAG = 0.1;
/** Each wheel is always off by up to this share of its speed, and loses a little more to slip that comes and goes. */
const WHEEL_ERROR = 0.02;
const SLIP = 0.015;
const SLIP_TIME = 0.3;
/** Half the distance between the wheels, in radii. */
const HALF_TRACK = 0.8;
/** The motors' top speed, as a multiple of what the robot's limits call for. */
const HEADROOM = 1.5;
/** A car's greatest curvature, as a multiple of what its `turningRadius` calls for. */
const LOCK = 1.3;

export const steeringOf = ({ turningRadius }: Robot): number | undefined => turningRadius && LOCK / turningRadius;

/** Metres between the wheels. */
export const trackOf = ({ radius }: Robot): number => 2 * HALF_TRACK * radius;

const clip = (value: number, most: number): number => Math.max(-most, Math.min(most, value));

interface Command {
  time: number;
  speeds: number[];
  curvature: number;
}

/** A robot's true body. It has a left and a right wheel, and a third to drive it sideways or to steer it, if its drive has that. */
export class Body {
  x: number;
  y: number;
  heading: number;
  /** Metres a second and radians a second, over the last step. */
  speed = 0;
  turnRate = 0;
  /** While set, something holds it still. */
  frozen = false;
  /** The same, when a person does it. */
  heldByHand = false;
  /** The share of their speed that its motors still give. */
  strength = 1;
  private readonly lag: number;
  /** What is left of a wheel's error in speed after a step of `stepTime`. */
  private decay = 1;
  private stepTime = 0;
  private readonly grips: number[];
  private readonly slips = [0, 0, 0];
  private readonly wheels = [0, 0, 0];
  private curvature = 0;
  private wanted: Command = { time: 0, speeds: [0, 0, 0], curvature: 0 };
  private readonly commands: Command[] = [];

  constructor(
    readonly robot: Robot,
    private readonly random: Random,
    private readonly faults: Pick<Faults, "deadband" | "sluggish"> = {},
  ) {
    [this.x, this.y] = robot.start;
    this.heading = robot.heading;
    const usualLag = MOTOR_LAG * random.between(0.85, 1.15);
    this.lag = faults.sluggish || usualLag;
    this.grips = this.wheels.map(() => 1 + random.between(-WHEEL_ERROR, WHEEL_ERROR));
  }

  /** Takes the firmware's `drive`, to act from `time` on. */
  command(time: number, forward: number, sideways: number, turn: number): void {
    const { radius, maxSpeed, maxTurnRate, drive } = this.robot;
    const top = HEADROOM * (maxSpeed + maxTurnRate * HALF_TRACK * radius);
    const lock = steeringOf(this.robot) ?? 0;
    const difference = lock ? 0 : turn * HALF_TRACK * radius;
    const speeds = [forward - difference, forward + difference, drive === "holonomic" ? sideways : 0];
    const given = (speed: number): number => (Math.abs(speed) < (this.faults.deadband ?? 0) ? 0 : clip(speed, top));
    this.commands.push({ time, speeds: speeds.map(given), curvature: clip(turn, lock) });
  }

  /** Moves on by `dt`, to `time`. */
  step(time: number, dt: number): void {
    while (this.commands.length > 0 && this.commands[0].time <= time - dt / 2) {
      this.wanted = this.commands.shift() as Command;
    }
    if (dt !== this.stepTime) [this.stepTime, this.decay] = [dt, Math.exp(-dt / this.lag)];
    const left = this.roll(0, dt);
    const right = this.roll(1, dt);
    const sideways = this.roll(2, dt);
    const forward = (left + right) / 2;
    this.turnRate = (right - left) / (2 * HALF_TRACK * this.robot.radius);
    if (this.robot.friction !== undefined) {
      this.curvature = this.wanted.curvature + (this.curvature - this.wanted.curvature) * this.decay;
      // Beyond its grip it slides wide.
      this.turnRate += clip(
        forward * this.curvature * this.grips[2],
        (this.robot.friction * GRAVITY) / Math.abs(forward),
      );
    }
    this.speed = Math.sqrt(forward * forward + sideways * sideways);
    const middle = this.heading + (this.turnRate * dt) / 2;
    this.heading += this.turnRate * dt;
    if (this.speed === 0) return;
    const cos = Math.cos(middle);
    const sin = Math.sin(middle);
    this.x += (forward * cos - sideways * sin) * dt;
    this.y += (forward * sin + sideways * cos) * dt;
  }

  /** One wheel's mean speed over the ground. */
  private roll(wheel: number, dt: number): number {
    const isHeld = this.frozen || this.heldByHand;
    const before = isHeld ? 0 : this.wheels[wheel];
    const wanted = isHeld ? 0 : this.wanted.speeds[wheel] * this.strength;
    if (wanted === 0 && Math.abs(before) < 1e-6) {
      this.wheels[wheel] = 0;
      return 0;
    }
    this.wheels[wheel] = wanted + (before - wanted) * this.decay;
    const kick = this.random.between(-1, 1) * SLIP * Math.sqrt((6 * dt) / SLIP_TIME);
    this.slips[wheel] += kick - (this.slips[wheel] * dt) / SLIP_TIME;
    return ((before + this.wheels[wheel]) / 2) * (this.grips[wheel] - Math.abs(this.slips[wheel]));
  }
}
