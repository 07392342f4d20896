import { distance } from "../../base/geometry/distance.ts";
import { FLAT, lengthIn, type Metric, type Place } from "../../base/geometry/metric.ts";
import type { Point } from "../../base/geometry/point.ts";

/** Whether a robot may drive from a to b, with `slack` metres to spare. */
export type IsClear<P = Point> = (a: P, b: P, slack: number) => boolean;

export const pathLength = (path: readonly Point[]): number => lengthIn(FLAT, path);

/** An any-angle path with few corners. Corners less than `near` apart that turn the same way become one. */
export const shorten = (path: Point[], near: number, isClear: IsClear): Point[] =>
  mergeCorners(straighten(FLAT, path, isClear), near, isClear);

/** The path without the points that a straight line can skip. */
export function straighten<P extends Place>(metric: Metric<P>, path: P[], isClear: IsClear<P>): P[] {
  const distinct = path.filter((point, index) => index === 0 || metric.distance(point, path[index - 1]) > 1e-10);
  const forwards = skipAhead(distinct, isClear);
  const backwards = skipAhead(distinct.toReversed(), isClear).reverse();
  const shorter = lengthIn(metric, backwards) < lengthIn(metric, forwards) ? backwards : forwards;
  return skipAhead(shorter, isClear);
}

/** From each point, goes straight to a far one in sight: tries every stride from the whole rest down, by halves. */
function skipAhead<P>(path: P[], isClear: IsClear<P>): P[] {
  const kept = [path[0]];
  for (let from = 0; from < path.length - 1; ) {
    let to = from + 1;
    for (let stride = path.length - 1 - to; stride > 0; stride >>= 1) {
      while (to + stride < path.length && isClear(path[from], path[to + stride], 0)) to += stride;
    }
    kept.push(path[to]);
    from = to;
  }
  return kept;
}

function mergeCorners(path: Point[], near: number, isClear: IsClear): Point[] {
  const merged = [...path];
  for (let index = 1; index + 2 < merged.length; index++) {
    const [a, b, c, d] = merged.slice(index - 1, index + 3);
    const corner = distance(b, c) < near ? meeting(a, b, c, d) : undefined;
    if (corner && isClear(b, corner, 0) && isClear(corner, c, 0)) merged.splice(index--, 2, corner);
  }
  return merged;
}

/** Where the lines ab and dc meet beyond b and c, if that is no further from them than they are from each other. */
export function meeting(a: Point, b: Point, c: Point, d: Point): Point | undefined {
  const [inX, inY, outX, outY] = [b[0] - a[0], b[1] - a[1], d[0] - c[0], d[1] - c[1]];
  const turn = inX * outY - inY * outX;
  const beyond = ((c[0] - b[0]) * outY - (c[1] - b[1]) * outX) / turn;
  const before = (inX * (c[1] - b[1]) - inY * (c[0] - b[0])) / turn;
  const corner: Point = [b[0] + beyond * inX, b[1] + beyond * inY];
  const isNear = Math.max(distance(corner, b), distance(corner, c)) <= distance(b, c);
  return beyond > 0 && before > 0 && isNear ? corner : undefined;
}
