// The shortest line through a row of portals, and the same with few enough corners for a robot's memory.

import { distance, pointToSegment } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { thinOut } from "../../base/geometry/simplify.ts";
import { type IsClear, meeting } from "./shorten.ts";

export interface Portal {
  left: Point;
  right: Point;
}

/** A bend is ironed out if it is within this share of the bulge. */
const FLAT = 0.1;
/** Metres. Points that are closer are one. */
const SAME = 1e-9;

/** Positive if c is to the left of the line from a to b. */
const turnOf = (a: Point, b: Point, c: Point): number => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** The funnel algorithm. */
export function pullTaut(start: Point, through: readonly Portal[], goal: Point): Point[] {
  const portals = [...through, { left: goal, right: goal }];
  const path = [start];
  let apex = start;
  let [left, right, leftAt, rightAt] = [start, start, -1, -1];
  for (let at = 0; at < portals.length; at++) {
    const portal = portals[at];
    const bendsLeft = turnOf(apex, left, portal.right) > 0;
    if (bendsLeft || turnOf(apex, right, portal.left) < 0) {
      const corner = bendsLeft ? left : right;
      if (distance(apex, corner) > SAME) path.push(corner);
      apex = left = right = corner;
      at = leftAt = rightAt = bendsLeft ? leftAt : rightAt;
      continue;
    }
    if (turnOf(apex, left, portal.left) <= 0) [left, leftAt] = [portal.left, at];
    if (turnOf(apex, right, portal.right) >= 0) [right, rightAt] = [portal.right, at];
  }
  return [...path, goal];
}

/** Each run of corners that turn the same way becomes one, which is outside them by at most `bulge`. */
export function fewCorners(taut: Point[], bulge: number, isClear: IsClear): Point[] {
  const line = thinOut(taut, FLAT * bulge, isClear);
  const turnAt = (at: number): number => Math.sign(turnOf(line[at - 1], line[at], line[at + 1]));
  const path = [line[0]];
  for (let first = 1; first < line.length - 1; first++) {
    let [corner, last] = [line[first], first];
    for (let next = first + 1; next < line.length - 1 && turnAt(next) === turnAt(first); next++) {
      const joint = meeting(line[first - 1], line[first], line[next], line[next + 1]);
      const isNear = (point: Point, at: number): boolean =>
        pointToSegment(...(joint as Point), ...point, ...line[first + at + 1]) <= bulge;
      if (!joint || !line.slice(first, next).some(isNear)) break;
      if (!isClear(line[first], joint, 0) || !isClear(joint, line[next], 0)) break;
      [corner, last] = [joint, next];
    }
    path.push(corner);
    first = last;
  }
  return [...path, line[line.length - 1]];
}
