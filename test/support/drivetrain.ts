// A robot from its pins on: the driver chip's truth table, two motors with friction, wheels, and slotted discs.

import type { Random } from "../../groundstation/base/random.ts";
import type { PinWorld } from "../../groundstation/robots/espruino/host.ts";
import type { DriverName } from "../../groundstation/robots/fleet/drivers.ts";
import type { Hardware } from "../../groundstation/robots/fleet/hardware.ts";
import { SIDES, type Side } from "../../groundstation/robots/fleet/hardware-keys.ts";

/** A wheel as it is truly built and wired. */
export interface WheelBuild {
  /** IN1, IN2, and PWM or EN. */
  pins: number[];
  encoder?: number;
  reversed: boolean;
  deadBand: number;
  topSpeed: number;
  diameter: number;
}

export interface Build extends Record<Side, WheelBuild> {
  driver: DriverName;
  standby?: number;
  track: number;
  slots: number;
  motorLag: number;
  /** The deviation of the share of its speed that each wheel loses on the floor, which its encoder does not see. */
  slip: number;
}

/** Seconds for which a wheel's slip stays much the same. */
const SLIP_TIME = 0.3;

/** The robot that is exactly as its settings say. */
export function buildOf({ driver, wiring, body }: Hardware): Build {
  const [left, right] = SIDES.map((side): WheelBuild => {
    const { reversed, deadBand, topSpeed } = body[side];
    return { ...wiring[side], reversed, deadBand, topSpeed, diameter: body.wheelDiameter };
  });
  const { track, slots, motorLag } = body;
  return { driver, standby: wiring.standby, left, right, track, slots, motorLag, slip: 0 };
}

/** Reads a line that the `linux` board prints when it changes a pin. */
export function readPinLine(line: string): { pin: number; level: number; time: number } | undefined {
  const match = /^pin (\d+) ([\d.]+) ([\d.]+)\s*$/.exec(line);
  return match ? { pin: Number(match[1]), level: Number(match[2]), time: Number(match[3]) } : undefined;
}

/** The shares of the time for which a motor is driven forward less backward, and for which it is driven or braked. */
function bridge(driver: DriverName, [first, second, third = 1]: number[]): { push: number; closed: number } {
  switch (driver) {
    // Both inputs low coast.
    case "drv8833":
      return { push: first - second, closed: Math.max(first, second) };
    // PWM low brakes, unless both inputs are low.
    case "tb6612fng":
      return { push: (first - second) * third, closed: Math.max(first, second) };
    // EN low coasts, and equal inputs brake.
    case "l298n":
      return { push: (first - second) * third, closed: third };
  }
}

export class Drivetrain implements PinWorld {
  x = 0;
  y = 0;
  /** Not wrapped. */
  heading = 0;
  /** Each wheel: its metres a second, its angle in slots, its rising edges so far, and whether something holds it. */
  readonly wheels: Record<Side, { speed: number; angle: number; edges: number; slip: number; isHeld: boolean }>;
  private readonly levels = new Map<number, number>();
  private hear?: Parameters<PinWorld["listen"]>[0];

  constructor(
    readonly build: Build,
    private readonly random: Random,
  ) {
    const [left, right] = SIDES.map(() => ({ speed: 0, angle: random.next(), edges: 0, slip: 0, isHeld: false }));
    this.wheels = { left, right };
  }

  get isStill(): boolean {
    return SIDES.every((side) => this.wheels[side].speed === 0);
  }

  /** Whether either motor gets any voltage. */
  get isPowered(): boolean {
    return SIDES.some((side) => this.output(side).push !== 0);
  }

  write(pin: number, level: number): void {
    this.levels.set(pin, level);
  }

  read(pin: number): boolean {
    const side = SIDES.find((side) => this.build[side].encoder === pin);
    return side ? Math.floor(2 * this.wheels[side].angle) % 2 === 0 : this.levels.get(pin) === 1;
  }

  listen(hear: Parameters<PinWorld["listen"]>[0]): void {
    this.hear = hear;
  }

  /** Moves on by `dt`, which should be a few milliseconds, to `time`. */
  step(time: number, dt: number): void {
    const [left, right] = SIDES.map((side) => this.roll(side, time, dt));
    const turn = (right - left) / this.build.track;
    this.x += ((left + right) / 2) * Math.cos(this.heading + turn / 2);
    this.y += ((left + right) / 2) * Math.sin(this.heading + turn / 2);
    this.heading += turn;
  }

  private output(side: Side): ReturnType<typeof bridge> {
    const { driver, standby } = this.build;
    if (standby !== undefined && !this.levels.get(standby)) return { push: 0, closed: 0 };
    return bridge(
      driver,
      this.build[side].pins.map((pin) => this.levels.get(pin) ?? 0),
    );
  }

  /** One wheel's metres over the ground. */
  private roll(side: Side, time: number, dt: number): number {
    const { reversed, deadBand, topSpeed, diameter, encoder } = this.build[side];
    const wheel = this.wheels[side];
    const { push, closed } = this.output(side);
    const unloaded = topSpeed / (1 - deadBand);
    const share = 1 - Math.exp(-dt / this.build.motorLag);
    const free = wheel.speed + ((reversed ? -push : push) * unloaded - closed * wheel.speed) * share;
    const next = wheel.isHeld ? 0 : Math.sign(free) * Math.max(0, Math.abs(free) - deadBand * unloaded * share);
    const rolled = ((wheel.speed + next) / 2) * dt;
    wheel.speed = next;
    if (rolled === 0) return 0;

    // The signal is high in the even halves of slots.
    const from = 2 * wheel.angle;
    wheel.angle += (rolled * this.build.slots) / (Math.PI * diameter);
    const to = 2 * wheel.angle;
    for (let half = Math.floor(from); half !== Math.floor(to) && encoder !== undefined; ) {
      const border = rolled > 0 ? ++half : half--;
      const isHigh = half % 2 === 0;
      if (isHigh) wheel.edges++;
      this.hear?.(encoder, isHigh, time - (dt * (to - border)) / (to - from));
    }
    wheel.slip += this.random.normal(this.build.slip * Math.sqrt((2 * dt) / SLIP_TIME)) - (wheel.slip * dt) / SLIP_TIME;
    return rolled * (1 - Math.abs(wheel.slip));
  }
}
