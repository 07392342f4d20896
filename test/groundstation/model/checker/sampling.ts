import type { Point } from "../../../../groundstation/base/geometry/point.ts";
import type { WorldMap } from "../../../../groundstation/model/maps/map.ts";
import type { Leg, Segment } from "../../../../groundstation/model/plan/plan.ts";
import { rectangle } from "./plans.ts";

// Slow and plain counterparts of the checker's geometry, by other formulas.

export function pointOn({ x, y, heading, curvature }: Segment, distance: number): Point {
  if (curvature === 0) return [x + distance * Math.cos(heading), y + distance * Math.sin(heading)];
  const turned = heading + curvature * distance;
  return [
    x + (Math.sin(turned) - Math.sin(heading)) / curvature,
    y - (Math.cos(turned) - Math.cos(heading)) / curvature,
  ];
}

export function positionOn({ route, trajectory }: Leg, time: number): Point {
  const { t, s, v, a } = trajectory.findLast((knot) => knot.t <= time) ?? trajectory[0];
  let distance = s + v * (time - t) + (a * (time - t) ** 2) / 2;
  let index = 0;
  while (index < route.length - 1 && distance > route[index].length) distance -= route[index++].length;
  return pointOn(route[index], distance);
}

export function wallDistanceOn(map: WorldMap): (point: Point) => number {
  const [boundary, ...obstacles] = ringsOf(map);
  return (point) => {
    if (!windsAround(boundary, point) || obstacles.some((ring) => windsAround(ring, point))) return 0;
    return Math.min(...[boundary, ...obstacles].map((ring) => ringDistance(ring, point)));
  };
}

function ringsOf(map: WorldMap): Point[][] {
  if (map.kind === "polygons") return [map.boundary, ...map.obstacles];
  const rings = [rectangle(0, 0, map.columns, map.rows)];
  map.blocked.forEach((blocked, index) => {
    const [column, row] = [index % map.columns, Math.floor(index / map.columns)];
    if (blocked) rings.push(rectangle(column, row, column + 1, row + 1));
  });
  return rings.map((ring) =>
    ring.map(([x, y]) => polar(map.origin, Math.hypot(x, y) * map.cell, Math.atan2(y, x) + map.yaw)),
  );
}

export function polar([x, y]: Point, distance: number, angle: number): Point {
  return [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
}

function windsAround(ring: Point[], [x, y]: Point): boolean {
  let angle = 0;
  ring.forEach((from, index) => {
    const to = ring[(index + 1) % ring.length];
    const cross = (from[0] - x) * (to[1] - y) - (from[1] - y) * (to[0] - x);
    angle += Math.atan2(cross, (from[0] - x) * (to[0] - x) + (from[1] - y) * (to[1] - y));
  });
  return Math.abs(angle) > Math.PI;
}

function ringDistance(ring: Point[], [x, y]: Point): number {
  const distances = ring.map((from, index) => {
    const to = ring[(index + 1) % ring.length];
    const heading = Math.atan2(to[1] - from[1], to[0] - from[0]);
    const along = (x - from[0]) * Math.cos(heading) + (y - from[1]) * Math.sin(heading);
    const foot = polar(from, Math.max(0, Math.min(Math.hypot(to[0] - from[0], to[1] - from[1]), along)), heading);
    return Math.hypot(foot[0] - x, foot[1] - y);
  });
  return Math.min(...distances);
}

/** The least of a function's samples, with a finer pass about each one that is lower than its neighbours. */
export function sampledLeast(value: (time: number) => number, end: number, step: number): number {
  const samples = Array.from({ length: Math.ceil(end / step) + 1 }, (_, index) => value(index * step));
  let least = Infinity;
  samples.forEach((sample, index) => {
    least = Math.min(least, sample);
    const neighbours = [samples[index - 1] ?? sample, samples[index + 1] ?? sample];
    if (sample > Math.min(...neighbours) || sample > Math.max(...neighbours) - 1e-9) return;
    for (let fine = -200; fine <= 200; fine++) least = Math.min(least, value(Math.max(0, (index + fine / 200) * step)));
  });
  return least;
}
