import { WallGauge } from "../checker/walls.ts";
import type { WorldMap } from "../maps/map.ts";
import type { Body } from "./body.ts";

/** Metres. Bodies that overlap by less only touch. */
const TOUCH = 1e-6;
/** Seconds at full speed for which the list of pairs to watch is meant to last. */
const LOOK_AHEAD = 0.5;

/** Watches the true bodies after every step, for contact with each other and with the walls. */
export class Referee {
  minClearance = Infinity;
  minWallClearance = Infinity;
  /** The first contact, in words. */
  contact: string | undefined;
  private readonly walls: WallGauge;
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
    for (const body of bodies) this.checkWalls(body);
    this.observe(0);
  }

  /** To be called when a body has been put somewhere else. */
  lookAgain(): void {
    this.moved = Infinity;
  }

  observe(dt: number): void {
    let fastest = 0;
    for (const body of this.bodies) {
      if (body.speed > 0) this.checkWalls(body);
      fastest = Math.max(fastest, body.speed);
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

  private checkWalls(body: Body): void {
    const { radius, id } = body.robot;
    const gap = this.walls.distance(body.x, body.y, radius + Math.max(0, this.minWallClearance)) - radius;
    this.minWallClearance = Math.min(this.minWallClearance, gap);
    if (gap < -TOUCH) this.contact ??= `robot ${id} touched a wall ${place(body)}`;
  }
}

const gapBetween = (one: Body, other: Body): number =>
  Math.sqrt((one.x - other.x) ** 2 + (one.y - other.y) ** 2) - one.robot.radius - other.robot.radius;

const place = ({ x, y }: Body): string => `at (${x.toFixed(2)}, ${y.toFixed(2)})`;
