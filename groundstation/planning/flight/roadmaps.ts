// Roadmaps among boxes: a coarse lattice, and lines that skim each box's faces. Those find doors and windows of any size.

import { SpatialHash } from "../../base/geometry/spatial-hash.ts";
import type { Airspace } from "../../model/scenario/airspace.ts";
import type { Box, Point3 } from "../../model/scenario/flight-scenario.ts";
import { plannedRadius, widestInTightRoom } from "../../model/scenario/size.ts";
import type { Roadmaps } from "../any-goal/order-trips.ts";
import { connect, type Sampling, type Terrain } from "../roadmap/roadmap.ts";

/** About how many points each roadmap's lattice has. The paper's has over a thousand. */
const LATTICES = [1000, 8000, 64_000];
/** In planned radii. The first roadmap leaves this much more room, in which a smooth flight can stray from its path. */
export const PADDING = 0.25;
/** In spacings: a little more than the diagonal of a square. */
const REACH = 1.45;
const LEEWAY = 1.01;

const AXES = [0, 1, 2];
const withAxis = (point: Point3, axis: number, value: number): Point3 => point.with(axis, value) as never;

export function roadmapsIn(airspace: Airspace): Roadmaps<Point3> {
  const samplings: Sampling<Point3>[] = [];
  return function* (terminals) {
    for (const [level, count] of LATTICES.entries()) {
      const padding = level === 0 ? PADDING * plannedRadius(airspace.size) : 0;
      samplings[level] ??= sample(airspace, count, padding);
      const terrain = terrainOf(airspace, padding, new Set(terminals));
      yield (throughTerminals) => connect(terrain, terminals, [airspace.size], samplings[level], throughTerminals);
    }
  };
}

function terrainOf(airspace: Airspace, padding: number, terminals: Set<Point3>): Terrain<Point3> {
  const steps = [-1, 0, 1];
  const directions = steps
    .flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])))
    .filter((direction) => [1, 3].includes(direction.filter(Boolean).length));
  return {
    metric: airspace,
    clearance: (at, cap) => Math.max(0, airspace.clearanceAlong(at, at, cap + padding) - padding),
    clearanceAlong: (a, b, cap, floor) => {
      // A start or a goal may be nearer to a wall than that.
      const more = terminals.has(a) || terminals.has(b) ? 0 : padding;
      const found = airspace.clearanceAlong(a, b, cap + more, floor + more);
      return found < cap + more ? found - more : cap;
    },
    tightRadius: (a, b, parked, widest) =>
      airspace.boxesNear(a, b, widest).reduce((least, box) => {
        const kept = airspace.toBox(box, a, b, widest);
        const away = Math.min(...parked.map((at) => airspace.toBox(box, at, at, 4 * widest)));
        return kept < widest ? Math.min(least, widestInTightRoom(kept, away)) : least;
      }, Infinity),
    ring: (at, radius) =>
      directions
        .map(([x, y, z]): Point3 => {
          const scale = radius / Math.hypot(x, y, z);
          return [at[0] + scale * x, at[1] + scale * y, at[2] + (scale * z) / airspace.squash];
        })
        .filter((point) => airspace.clearanceAlong(point, point, radius) > 0),
  };
}

function sample(airspace: Airspace, count: number, padding: number): Sampling<Point3> {
  const { size, boxes } = airspace.map;
  const needed = plannedRadius(airspace.size) + padding;
  const rooms = AXES.map((axis) => (LEEWAY * needed) / (axis === 2 ? airspace.squash : 1));
  const spacing = spacingFor(size, count);
  const points: Point3[] = [];
  const clearances: number[] = [];
  const known = new Map<string, number>();
  const add = (point: Point3): number => {
    const clearance = airspace.clearanceAlong(point, point, needed + spacing);
    if (clearance < needed) return -1;
    clearances.push(clearance - padding);
    return points.push(point) - 1;
  };
  const addOnce = (point: Point3): number => {
    const key = String(point);
    if (!known.has(key)) known.set(key, add(point));
    return known.get(key) as number;
  };
  const [xs, ys, zs] = AXES.map((axis) => spread(rooms[axis], size[axis] - rooms[axis], spacing));
  for (const x of xs) for (const y of ys) for (const z of zs) add([x, y, z]);
  const skims = boxes.flatMap((box) => skimsOf(airspace, box, rooms, 2 * spacing)).map((ends) => ends.map(addOnce));

  const reach = REACH * spacing;
  const forEachLink = (visit: (a: number, b: number) => void): void => {
    for (const [a, b] of skims) if (a >= 0 && b >= 0 && airspace.distance(points[a], points[b]) > reach) visit(a, b);
    const hash = new SpatialHash(points.length, reach);
    for (let a = 0; a < points.length; a++) {
      const count = hash.add(points[a][0], points[a][1], points[a][2]);
      for (let at = 0; at < count; at++) visit(a, hash.found[at]);
    }
  };
  return { points, clearances, forEachLink, reach: reach * Math.max(1, airspace.squash) };
}

/** A room that is lower or narrower than the spacing has one layer of points that way. */
function spacingFor(size: Point3, count: number): number {
  const [least, middle, most] = size.toSorted((a, b) => a - b);
  return Math.max(Math.cbrt((least * middle * most) / count), Math.sqrt((middle * most) / count), most / count);
}

/** Numbers from one to the other, at most `spacing` apart; or just the middle of a short span. */
function spread(from: number, to: number, spacing: number): number[] {
  if (to - from < spacing / 4) return [(from + to) / 2];
  const steps = Math.ceil((to - from) / spacing);
  return Array.from({ length: steps + 1 }, (_, step) => from + ((to - from) * step) / steps);
}

/** Free lines that cross a face of a box from edge to edge, just clear of it. */
function skimsOf(airspace: Airspace, [low, high]: Box, rooms: number[], spacing: number): [Point3, Point3][] {
  const skims: [Point3, Point3][] = [];
  const [from, to] = [
    low.map((value, axis) => value - rooms[axis]),
    high.map((value, axis) => value + rooms[axis]),
  ] as never as Box;
  const overlaps = (box: Box, axis: number, least: number, most: number): boolean =>
    most > box[0][axis] - rooms[axis] / LEEWAY && least < box[1][axis] + rooms[axis] / LEEWAY;
  const others = airspace
    .boxesNear(from, to, Math.max(to[0] - from[0], to[1] - from[1]))
    .filter((box) => AXES.every((axis) => overlaps(box, axis, from[axis], to[axis])));
  for (const normal of AXES) {
    for (const along of AXES.filter((axis) => axis !== normal)) {
      const across = 3 - normal - along;
      for (const level of [from[normal], to[normal]]) {
        const inWay = others
          .filter((box) => overlaps(box, normal, level, level))
          .map((box) => [box[0][across] - rooms[across], box[1][across] + rooms[across]])
          .sort((a, b) => (a[0] < b[0] ? -1 : 1));
        let free = low[across];
        for (const [begins, ends] of [...inWay, [Infinity, Infinity]]) {
          const until = Math.min(begins, high[across]);
          for (const value of until >= free ? spread(free, until, spacing) : []) {
            const start = withAxis(withAxis(from, normal, level), across, value);
            skims.push([start, withAxis(start, along, to[along])]);
          }
          free = Math.max(free, ends);
        }
      }
    }
  }
  return skims;
}
