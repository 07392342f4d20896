import type { Point, Pose } from "../../base/geometry/point.ts";
import { meanOf } from "../detection/frame.ts";

/** The corners of a square that faces along x, in a marker's order: front left, front right, back right, back left. */
const CORNERS: Point[] = [
  [0.5, 0.5],
  [0.5, -0.5],
  [-0.5, -0.5],
  [-0.5, 0.5],
];

/** It faces its top edge. */
export interface Square extends Pose {
  side: number;
  /** How far the corners are from the square's, along x and y in turn. */
  misfits: number[];
}

/** The square that is nearest to four corners on the floor, by least squares. */
export function fitSquare(corners: readonly Point[]): Square {
  const [x, y] = meanOf(corners);
  let [cos, sin] = [0, 0];
  for (const [at, [u, v]] of CORNERS.entries()) {
    cos += (u * (corners[at][0] - x) + v * (corners[at][1] - y)) / 2;
    sin += (u * (corners[at][1] - y) - v * (corners[at][0] - x)) / 2;
  }
  const misfits = CORNERS.flatMap(([u, v], at) => [
    corners[at][0] - x - u * cos + v * sin,
    corners[at][1] - y - u * sin - v * cos,
  ]);
  return { x, y, heading: Math.atan2(sin, cos), side: Math.hypot(cos, sin), misfits };
}
