import type { Clock } from "../../base/clock.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Random } from "../../base/random.ts";
import type { MovingObstacle, Scenario } from "../../model/scenario/scenario.ts";
import { Body } from "./body.ts";
import { FRAME } from "./camera.ts";
import { ContactMonitor } from "./contact-monitor.ts";
import type { Faults } from "./faults.ts";

/** Seconds of one step of the physics. */
const STEP = 0.01;
/** A body below this share of its top speed counts as standing. */
const AT_REST = 0.01;

/** Receives every body's position at each multiple of `dt` from the mission's start. */
export interface Tracer<P = Point> {
  dt: number;
  write(t: number, positions: P[]): void;
}

/** The true state of things. It moves in fixed steps, and catches up if a real clock runs ahead of it. */
export class World {
  readonly bodies: Body[];
  readonly monitor: ContactMonitor;
  /** When each body last drove, on the clock. */
  readonly lastDrove: number[];
  /** The mission's time 0 on the clock, once it is known. */
  start = Infinity;
  private readonly moving: MovingObstacle[];
  private steps = 0;
  private frames = 0;
  private traced = 0;

  constructor(
    scenario: Scenario,
    random: Random,
    private tracer?: Tracer,
    faults?: Faults,
  ) {
    this.bodies = scenario.robots.map((robot) => new Body(robot, random.fork(), faults));
    this.monitor = new ContactMonitor(scenario.map, this.bodies);
    this.moving = scenario.moving ?? [];
    this.lastDrove = this.bodies.map(() => -Infinity);
  }

  get time(): number {
    return this.steps * STEP;
  }

  get isStill(): boolean {
    return this.bodies.every((body) => body.speed < AT_REST * AT_REST * body.robot.maxSpeed);
  }

  /** Keeps pace with the clock from now on, and calls `onFrame` whenever the camera takes a picture. */
  run(clock: Clock, onFrame: (time: number) => void): void {
    this.step();
    if (this.time > (this.frames + 1) * FRAME - STEP / 2) {
      this.frames++;
      onFrame(this.time);
    }
    clock.at(this.time + STEP, () => this.run(clock, onFrame));
  }

  /** Ends the trace with a row at which all are at rest. */
  finishTrace(): void {
    this.tracer?.write(this.traced * this.tracer.dt, this.positions());
    this.tracer = undefined;
  }

  private step(): void {
    const { tracer } = this;
    const isTraced = (): boolean => tracer !== undefined && this.start + this.traced * tracer.dt <= this.time;
    this.steps++;
    const before = isTraced() ? this.positions() : [];
    this.bodies.forEach((body, robot) => {
      body.step(this.time, STEP);
      if (body.speed > AT_REST * body.robot.maxSpeed) this.lastDrove[robot] = this.time;
    });
    this.monitor.observe(STEP);
    this.monitor.watchObstacles(this.moving, this.time - this.start);
    for (; tracer && isTraced(); this.traced++) {
      const early = Math.min(1, (this.time - this.start - this.traced * tracer.dt) / STEP);
      const between = ({ x, y }: Body, robot: number): Point => [
        x + (before[robot][0] - x) * early,
        y + (before[robot][1] - y) * early,
      ];
      tracer.write(this.traced * tracer.dt, this.bodies.map(between));
    }
  }

  private positions(): Point[] {
    return this.bodies.map(({ x, y }) => [x, y]);
  }
}
