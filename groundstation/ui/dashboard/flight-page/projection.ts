import type { Point3 } from "../../../model/scenario/flight-scenario.ts";
import type { Movable } from "../page/gestures.ts";

/** Radians: for a pixel of dragging, and the first view's. */
const [DRAG, FIRST_TURN, FIRST_TILT] = [0.008, -0.5, 0.5];
/** The share of the canvas that a fitted room takes. */
const FILL = 0.88;

/** A parallel projection that circles the room's centre, so that lengths can be compared. */
export class Projection implements Movable {
  isFitted = true;
  /** Pixels a metre. */
  scale = 100;
  private turn = FIRST_TURN;
  private tilt = FIRST_TILT;
  private middle = [0, 0];

  constructor(private readonly size: Point3) {}

  look(turn = FIRST_TURN, tilt = FIRST_TILT): void {
    Object.assign(this, { turn, tilt, isFitted: true });
  }

  pan(right: number, down: number): void {
    this.turn += DRAG * right;
    this.tilt = Math.max(0, Math.min(Math.PI / 2, this.tilt + DRAG * down));
  }

  zoom(factor: number): void {
    this.scale = Math.max(1e-4, Math.min(2e4, this.scale * factor));
    this.isFitted = false;
  }

  fit(width: number, height: number): void {
    const [x, y, z] = this.size;
    const [cos, sin] = [Math.abs(Math.cos(this.turn)), Math.abs(Math.sin(this.turn))];
    const tall = (x * sin + y * cos) * Math.sin(this.tilt) + z * Math.cos(this.tilt);
    if (this.isFitted) this.scale = FILL * Math.min(width / (x * cos + y * sin), height / tall);
    this.middle = [width / 2, height / 2];
  }

  /** The pixel, and how far from the viewer it is. */
  project(point: Point3): Point3 {
    const [x, y, z] = point.map((value, axis) => value - this.size[axis] / 2);
    const right = x * Math.cos(this.turn) - y * Math.sin(this.turn);
    const away = x * Math.sin(this.turn) + y * Math.cos(this.turn);
    const up = away * Math.sin(this.tilt) + z * Math.cos(this.tilt);
    return [
      this.middle[0] + this.scale * right,
      this.middle[1] - this.scale * up,
      away * Math.cos(this.tilt) - z * Math.sin(this.tilt),
    ];
  }

  /** Pixels: half the width and half the height of an upright ellipsoid's outline. */
  outline(radius: number, halfHeight: number): [number, number] {
    return [
      this.scale * radius,
      this.scale * Math.hypot(radius * Math.sin(this.tilt), halfHeight * Math.cos(this.tilt)),
    ];
  }
}
