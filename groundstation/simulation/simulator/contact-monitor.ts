import { placeAt } from "../../model/checker/timetables.ts";
import { WallGauge } from "../../model/checker/walls.ts";
import type { WorldMap } from "../../model/maps/map.ts";
import type { MovingObstacle } from "../../model/scenario/scenario.ts";
import type { Body } from "./body.ts";

/** Metres. Bodies that overlap by less only touch. */
const TOUCH = 1e-6;
/** Seconds at full speed for which the list of pairs to watch is meant to last. */
const LOOK_AHEAD = 0.5;

/** Watches the true bodies after every step, for contact with each other and with the walls. */
export class ContactMonitor {
  minClearance = Infinity;
  minWallClearance = Infinity;
  /** The first contact, in words. */
  contact: string | undefined;
  private readonly walls: WallGauge;
  /** For each body, the least that its gap to the walls can be by now. */
  private readonly wallGaps: Float64Array;
  private readonly skin: number;
  /** The pairs that could set a new least gap before any body has moved `skin`. */
  private pairs: [Body, Body][] = [];
  private moved = Infinity;

  constructor(
    map: WorldMap,
    private readonly bodies: readonly Body[],
  ) {
    this.walls = new WallGauge(map);
    this.skin = LOOK_AHEAD * Math.max(...bodies.map((body) => body.robot.maxSpeed));
    this.wallGaps = new Float64Array(bodies.length).fill(-Infinity);
    this.observe(0);
  }

  /** To be called when a body has been put somewhere else. */
  lookAgain(): void {
    this.moved = Infinity;
    this.wallGaps.fill(-Infinity);
  }

  observe(dt: number): void {
    let fastest = 0;
    const { bodies, wallGaps } = this;
    for (let robot = 0; robot < bodies.length; robot++) {
      const { speed } = bodies[robot];
      wallGaps[robot] -= speed * dt;
      if (wallGaps[robot] < this.minWallClearance) wallGaps[robot] = this.checkWalls(bodies[robot]);
      fastest = Math.max(fastest, speed);
    }
    this.moved += fastest * dt;
    if (this.moved > this.skin) this.choosePairs();
    for (const [one, other] of this.pairs) {
      const gap = gapBetween(one, other);
      if (gap >= this.minClearance) continue;
      this.minClearance = gap;
      if (gap < -TOUCH) this.contact ??= `robots ${one.robot.id} and ${other.robot.id} touched ${place(one)}`;
    }
  }

  /** `time` is the mission's. */
  watchObstacles(obstacles: readonly MovingObstacle[], time: number): void {
    for (const obstacle of obstacles) {
      const { x, y } = placeAt(obstacle, time);
      for (const body of this.bodies) {
        const gap = Math.hypot(body.x - x, body.y - y) - body.robot.radius - obstacle.radius;
        this.minClearance = Math.min(this.minClearance, gap);
        if (gap < -TOUCH) this.contact ??= `robot ${body.robot.id} touched ${obstacle.id} ${place(body)}`;
      }
    }
  }

  private choosePairs(): void {
    const { bodies } = this;
    let least = this.minClearance;
    this.pairs = [];
    this.moved = 0;
    for (let one = 0; one < bodies.length; one++) {
      for (let other = 0; other < one; other++) {
        const gap = gapBetween(bodies[one], bodies[other]);
        least = Math.min(least, gap);
        if (gap <= least + 2 * this.skin) this.pairs.push([bodies[other], bodies[one]]);
      }
    }
  }

  private checkWalls(body: Body): number {
    const { radius, id } = body.robot;
    const gap = this.walls.distance(body.x, body.y, radius + Math.max(0, this.minWallClearance) + this.skin) - radius;
    this.minWallClearance = Math.min(this.minWallClearance, gap);
    if (gap < -TOUCH) this.contact ??= `robot ${id} touched a wall ${place(body)}`;
    return gap;
  }
}

const gapBetween = (one: Body, other: Body): number =>
  Math.sqrt((one.x - other.x) ** 2 + (one.y - other.y) ** 2) - one.robot.radius - other.robot.radius;

const place = ({ x, y }: Body): string => `at (${x.toFixed(2)}, ${y.toFixed(2)})`;
