import { distance, pointToSegment } from "./distance.ts";
import type { Point } from "./point.ts";

/** A point on the floor or in the air. */
export type Place = readonly [number, number, ...number[]];

/** What roadmaps, the assignment and the priority order need to know of a space. */
export interface Metric<P extends Place> {
  distance(a: P, b: P): number;
  /** How near a body that goes from a to b comes to one at p, in terms of their radii. Never less than seen from above. */
  apart(p: P, a: P, b: P): number;
}

export const FLAT: Metric<Point> = {
  distance,
  apart: (p, a, b) => pointToSegment(p[0], p[1], a[0], a[1], b[0], b[1]),
};

export const lengthIn = <P extends Place>(metric: Metric<P>, path: readonly P[]): number =>
  path.reduce((sum, point, index) => (index > 0 ? sum + metric.distance(path[index - 1], point) : 0), 0);
