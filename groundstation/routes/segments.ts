import type { Point } from "../maps/map.ts";
import type { Segment } from "../plan/plan.ts";

export function pointOn(segment: Segment, along: number): Point {
  const half = (segment.curvature * along) / 2;
  const chord = half === 0 ? along : (along * Math.sin(half)) / half;
  return [segment.x + chord * Math.cos(segment.heading + half), segment.y + chord * Math.sin(segment.heading + half)];
}

/** A straight piece that stands in for part of a segment. At any distance it is within `error` of the segment. */
export interface Chord {
  a: Point;
  b: Point;
  /** Distance along the segment at a, and from there to b. */
  from: number;
  length: number;
  error: number;
}

export function chordsOf(segment: Segment, tolerance: number): Chord[] {
  const bend = Math.abs(segment.curvature);
  const count = Math.max(1, Math.ceil(segment.length * Math.sqrt(bend / (8 * tolerance))));
  const length = segment.length / count;
  const error = (bend * length ** 2) / 8;
  const chords: Chord[] = [];
  let a = pointOn(segment, 0);
  for (let index = 0; index < count; index++) {
    const b = pointOn(segment, (index + 1) * length);
    chords.push({ a, b, from: index * length, length, error });
    a = b;
  }
  return chords;
}

export const routeLength = (route: readonly Segment[]): number => route.reduce((sum, { length }) => sum + length, 0);
