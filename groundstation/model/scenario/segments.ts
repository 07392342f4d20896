import type { Point } from "../../base/geometry/point.ts";
import type { Curve } from "./scenario.ts";

export function pointOn(segment: Curve, along: number): Point {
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

export function chordsOf(segment: Curve, tolerance: number): Chord[] {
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

export const routeLength = (route: readonly Curve[]): number => route.reduce((sum, { length }) => sum + length, 0);

/** The point at a distance along a route that has at least one segment. Beyond its ends, the end. */
export function pointAlong(route: readonly Curve[], s: number): Point {
  let rest = Math.max(0, s);
  for (const segment of route.slice(0, -1)) {
    if (rest <= segment.length) return pointOn(segment, rest);
    rest -= segment.length;
  }
  const last = route[route.length - 1];
  return pointOn(last, Math.min(rest, last.length));
}

/** Metres. A cut this near a joint is made at the joint. */
const NEAR_JOINT = 1e-6;

/** The parts of a route before a distance and after it. */
export function cutAt<Part extends Curve>(route: readonly Part[], s: number): [Part[], Part[]] {
  let [index, rest] = [0, s];
  for (; index < route.length && rest > route[index].length - NEAR_JOINT; index++) rest -= route[index].length;
  const [before, after] = [route.slice(0, index), route.slice(index)];
  if (after.length === 0 || rest < NEAR_JOINT) return [before, after];
  const [whole] = after;
  const [x, y] = pointOn(whole, rest);
  after[0] = { ...whole, x, y, heading: whole.heading + whole.curvature * rest, length: whole.length - rest };
  return [[...before, { ...whole, length: rest }], after];
}

/** Radians of an arc that one straight piece stands for, in a drawing. */
const DRAWN_TURN = 0.12;

/** A stretch of a route as a polyline, for drawing. */
export function traceRoute(route: readonly Curve[], from = 0, to = Infinity): Point[] {
  const points: Point[] = [];
  let start = 0;
  for (const segment of route) {
    const [enter, exit] = [Math.max(0, from - start), Math.min(segment.length, to - start)];
    start += segment.length;
    if (exit < enter) continue;
    const count = Math.max(1, Math.ceil((Math.abs(segment.curvature) * (exit - enter)) / DRAWN_TURN));
    for (let step = points.length > 0 ? 1 : 0; step <= count; step++) {
      points.push(pointOn(segment, enter + ((exit - enter) * step) / count));
    }
  }
  return points;
}
