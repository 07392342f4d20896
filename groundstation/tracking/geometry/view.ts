// A pinhole camera with radial distortion, somewhere above the floor.
import type { Point } from "../../base/geometry/point.ts";

/** The places of a view's numbers. Pixels are counted in half diagonals of the picture, from its middle. */
export const enum Part {
  /** Radians: about the vertical, and then about the picture's two axes. With all at 0 it looks straight down, and y is up. */
  Yaw,
  Pitch,
  Roll,
  /** Metres, of the lens. */
  X,
  Y,
  Z,
  LogFocal,
  /** The distortion's terms of second and fourth order, at the picture's corner. */
  Bulge,
  Bulge4,
  /** Where the lens's axis meets the picture. */
  CentreX,
  CentreY,
  Size,
}

export interface Size {
  width: number;
  height: number;
}

/** Turns pixels into places, and back. */
export class View {
  /** Rows: the picture's right and up, and the direction back from the scene, in the floor's frame. */
  private readonly axes: number[][];
  private readonly focal: number;
  private readonly unit: number;

  constructor(
    readonly parts: readonly number[],
    readonly size: Size,
  ) {
    const [[cy, sy], [cp, sp], [cr, sr]] = parts
      .slice(Part.Yaw, Part.X)
      .map((angle) => [Math.cos(angle), Math.sin(angle)]);
    const right = [cy, sy, 0];
    const up = [-sy * cp, cy * cp, sp];
    const back = [sy * sp, -cy * sp, cp];
    this.axes = [
      right.map((value, at) => cr * value - sr * back[at]),
      up,
      back.map((value, at) => cr * value + sr * right[at]),
    ];
    this.focal = Math.exp(parts[Part.LogFocal]);
    this.unit = Math.hypot(size.width, size.height) / 2;
  }

  /** Radians, across the picture's diagonal. */
  get fieldOfView(): number {
    return 2 * Math.atan(1 / this.focal);
  }

  /** Where a pixel's ray passes this height above the floor. Not a number if it never does. */
  placeOf([column, row]: Point, height = 0): Point {
    const { parts, size, unit, focal } = this;
    const x = (column - (size.width - 1) / 2) / unit - parts[Part.CentreX];
    const y = ((size.height - 1) / 2 - row) / unit - parts[Part.CentreY];
    const square = x * x + y * y;
    // Newton's method, for the factor that undoes the distortion.
    let scale = 1;
    for (let step = 0; step < 5; step++) {
      const r2 = square * scale * scale;
      scale -= (scale * this.stretch(r2) - 1) / (1 + r2 * (3 * parts[Part.Bulge] + 5 * r2 * parts[Part.Bulge4]));
    }
    const [right, up, back] = this.axes;
    const ray = (axis: number): number => scale * (x * right[axis] + y * up[axis]) - focal * back[axis];
    const reach = ray(2) < 0 ? (height - parts[Part.Z]) / ray(2) : Number.NaN;
    return [parts[Part.X] + reach * ray(0), parts[Part.Y] + reach * ray(1)];
  }

  /** Not a number for a place behind the lens, or so far aside that the distortion would fold it back. */
  pixelOf([x, y]: Point, height = 0): Point {
    const { parts, size, unit, axes } = this;
    const along = ([a, b, c]: number[]): number =>
      a * (x - parts[Part.X]) + b * (y - parts[Part.Y]) + c * (height - parts[Part.Z]);
    const depth = -along(axes[2]) / this.focal;
    const [right, up] = [along(axes[0]) / depth, along(axes[1]) / depth];
    const r2 = right * right + up * up;
    const isFolded = 1 + r2 * (3 * parts[Part.Bulge] + 5 * r2 * parts[Part.Bulge4]) <= 0 || r2 > 4;
    const stretch = depth > 0 && !isFolded ? this.stretch(r2) : Number.NaN;
    return [
      (size.width - 1) / 2 + unit * (stretch * right + parts[Part.CentreX]),
      (size.height - 1) / 2 - unit * (stretch * up + parts[Part.CentreY]),
    ];
  }

  private stretch(r2: number): number {
    return 1 + r2 * (this.parts[Part.Bulge] + r2 * this.parts[Part.Bulge4]);
  }
}
