// The view that best explains the anchors: where their centres were measured, and that each is a square.
// Their shapes tell the distortion and the slant, which four centres alone could not.

import { Matrix, solve } from "ml-matrix";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Anchor } from "../../robots/fleet/camera.ts";
import { meanOf } from "../detection/frame.ts";
import { leastSquares } from "./least-squares.ts";
import { fitSquare } from "./square.ts";
import { Part, type Size, View } from "./view.ts";

export interface SeenAnchor extends Anchor {
  corners: Point[];
}

export interface FittedView {
  view: View;
  cost: number;
  /** For each anchor: the metres between its measurement and where the view has it. */
  errors: number[];
  /** The corners' standard deviation in pixels, by how far they are from squares. */
  crookedness: number;
  /** The standard deviation, in metres, of the place that it gives for a pixel. */
  doubtAt(pixel: Point, height?: number): number;
}

/** Standard deviations, in metres, of what is measured with a tape. */
const [TAPE, HEIGHT] = [0.002, 0.01];
/** That of a printed corner, as a share of its marker's side. */
const PRINTER = 0.002;
/** How unusual a lens is, in standard deviations. A strong second-order distortion comes with a fourth-order one. */
function oddityOf(parts: number[], isStraight: boolean): number[] {
  const bulge = parts[Part.Bulge];
  return [
    parts[Part.LogFocal] - 0.2,
    bulge / (isStraight ? 1e-4 : 0.2),
    parts[Part.Bulge4] / (isStraight ? 1e-4 : 0.015 + bulge * bulge),
    parts[Part.CentreX] / 0.015,
    parts[Part.CentreY] / 0.015,
  ];
}

/** Rows: x and y on the floor, from a pixel's offset from the middle, right and up, and 1. */
function flatMap(anchors: readonly SeenAnchor[], { width, height }: Size): number[][] {
  const pixels = anchors.map(({ corners }) => meanOf(corners)).map(([x, y]) => [x - width / 2, height / 2 - y, 1]);
  return solve(new Matrix(pixels), new Matrix(anchors.map(({ at }) => [...at])), true)
    .transpose()
    .to2DArray();
}

/** Whether the measurements have y to the right of x, as no camera above the floor can see them. */
export function isMirrored(anchors: readonly SeenAnchor[], size: Size): boolean {
  const [[a, b], [c, d]] = flatMap(anchors, size);
  return a * d - b * c < 0;
}

export interface FitOptions {
  height: number;
  /** The standard deviation of a corner, in pixels. */
  corner: number;
  /** By how many metres the lens's height and the anchors' measurements may be out, if by more than is usual. */
  heightDoubt?: number;
  tapeDoubt?: number;
  /** A view that is nearly right. */
  from?: View;
}

export function fitView(anchors: readonly SeenAnchor[], size: Size, options: FitOptions): FittedView | undefined {
  const { height, corner } = options;
  const [[a, b, x], [c, d, y]] = flatMap(anchors, size);
  const metresAPixel = Math.sqrt(Math.abs(a * d - b * c));
  const focal = height / metresAPixel / (Math.hypot(size.width, size.height) / 2);
  const straightDown = [Math.atan2(c - b, a + d), 0, 0, x, y, height, Math.log(focal), 0, 0, 0, 0];
  const squaresIn = (view: View) =>
    anchors.map(({ corners }) => fitSquare(corners.map((pixel) => view.placeOf(pixel))));
  const pixels = anchors.map(
    ({ corners }) => (distance(corners[0], corners[2]) + distance(corners[1], corners[3])) / 2 / Math.SQRT2,
  );

  const residualsOf = (isStraight: boolean) => (parts: number[]) => [
    ...squaresIn(new View(parts, size)).flatMap(({ x, y, side, misfits }, index) => {
      const cornerDoubt = side * Math.hypot(corner / pixels[index], PRINTER);
      const [atX, atY] = anchors[index].at;
      const doubt = Math.hypot(options.tapeDoubt ?? TAPE, (corner * metresAPixel) / 2);
      return [(x - atX) / doubt, (y - atY) / doubt, ...misfits.map((misfit) => misfit / cornerDoubt)];
    }),
    (parts[Part.Z] - height) / (options.heightDoubt ?? HEIGHT),
    ...oddityOf(parts, isStraight),
  ];
  // Without distortion first, or that would try to make up for a slant that has yet to be found.
  const start = options.from?.parts ?? leastSquares(residualsOf(true), straightDown)?.values;
  const fit = start && leastSquares(residualsOf(false), start);
  if (!fit) return undefined;
  const view = new View(fit.values, size);
  const squares = squaresIn(view);
  // A small share of each, as the places do not change in proportion to a whole one.
  const others = fit.doubts.map(
    (doubt) =>
      new View(
        fit.values.map((value, at) => value + doubt[at] / 100),
        size,
      ),
  );
  return {
    view,
    cost: fit.cost,
    crookedness:
      Math.hypot(
        ...squares.flatMap(({ side, misfits }, index) => misfits.map((misfit) => (misfit * pixels[index]) / side)),
      ) / Math.sqrt(4 * anchors.length),
    errors: squares.map(({ x, y }, index) => distance([x, y], anchors[index].at)),
    doubtAt: (pixel, above) => {
      const place = view.placeOf(pixel, above);
      return 100 * Math.hypot(...others.map((other) => distance(other.placeOf(pixel, above), place)));
    },
  };
}
