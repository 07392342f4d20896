import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";

/** A picture in greys from 0 to 255, row by row from the top left. */
export interface Frame {
  width: number;
  height: number;
  grey: Uint8Array;
}

/** Left, top, right and bottom, in pixels. */
export type Region = [left: number, top: number, right: number, bottom: number];

export interface SeenMarker {
  id: number;
  /** Of its black square: top left, top right, bottom right and bottom left. A pixel's centre has whole numbers. */
  corners: Point[];
}

export const meanOf = (points: readonly Point[]): Point => [
  points.reduce((sum, [x]) => sum + x, 0) / points.length,
  points.reduce((sum, [, y]) => sum + y, 0) / points.length,
];

export const sideOf = ({ corners }: SeenMarker): number =>
  corners.reduce((sum, corner, at) => sum + distance(corner, corners[(at + 1) % 4]), 0) / 4;

export function fromRgba(width: number, height: number, rgba: ArrayLike<number>): Frame {
  const grey = new Uint8Array(width * height);
  for (let at = 0; at < grey.length; at++)
    grey[at] = (77 * rgba[4 * at] + 150 * rgba[4 * at + 1] + 29 * rgba[4 * at + 2]) >> 8;
  return { width, height, grey };
}

export function isSameFrame(a: Frame, b: Frame): boolean {
  if (a.width !== b.width || a.height !== b.height) return false;
  for (let at = 0; at < a.grey.length; at++) if (a.grey[at] !== b.grey[at]) return false;
  return true;
}
