import type { Point } from "../../../base/geometry/point.ts";
import type { Bounds } from "../../../model/maps/polygons.ts";

/** Pixels that a fitted map leaves free: at the sides and the top, and at the bottom for the buttons. */
const [BORDER, FOOT] = [16, 48];
/** Pixels a metre. */
const [FARTHEST, NEAREST] = [1e-4, 2e4];

/** Between metres, with y up, and pixels, with y down. */
export class Viewport {
  scale = 100;
  /** The pixel of the world's origin. */
  left = 0;
  top = 0;
  /** Until a person pans or zooms, the map is kept fitted. */
  isFitted = true;

  x(x: number): number {
    return this.left + x * this.scale;
  }

  y(y: number): number {
    return this.top - y * this.scale;
  }

  toWorld(x: number, y: number): Point {
    return [(x - this.left) / this.scale, (this.top - y) / this.scale];
  }

  fit([left, bottom, right, top]: Bounds, width: number, height: number): void {
    this.scale = Math.max(
      FARTHEST,
      Math.min((width - 2 * BORDER) / (right - left), (height - BORDER - FOOT) / (top - bottom)),
    );
    this.left = width / 2 - ((left + right) / 2) * this.scale;
    this.top = (height + BORDER - FOOT) / 2 + ((bottom + top) / 2) * this.scale;
  }

  pan(right: number, down: number): void {
    this.left += right;
    this.top += down;
    this.isFitted = false;
  }

  /** The pixel (x, y) stays where it is. */
  zoom(wanted: number, x: number, y: number): void {
    const factor = Math.max(FARTHEST, Math.min(NEAREST, this.scale * wanted)) / this.scale;
    this.scale *= factor;
    this.pan((x - this.left) * (1 - factor), (y - this.top) * (1 - factor));
  }

  /** Has the pen draw in metres, until it is restored. */
  enter(pen: CanvasRenderingContext2D): void {
    pen.save();
    pen.transform(this.scale, 0, 0, -this.scale, this.left, this.top);
  }
}
