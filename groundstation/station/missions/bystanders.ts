import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { GridMap, WorldMap } from "../../model/maps/map.ts";
import type { Robot, Scenario } from "../../model/scenario/scenario.ts";

const CORNERS = 16;
/** How far the corners of a polygon round a circle are from its centre, in radii. */
const OUTREACH = 1 / Math.cos(Math.PI / CORNERS);

/** The map with these robots as obstacles. Each keeps its margin, as far as those parked beside it leave room. */
export function withBystanders({ map, robots }: Pick<Scenario, "map" | "robots">, bystanders: Robot[]): WorldMap {
  if (bystanders.length === 0) return map;
  const slack = map.kind === "grid" ? map.cell * Math.SQRT2 : 0;
  const discs = bystanders.map(({ start, radius, margin }): [Point, number] => {
    const room = Math.min(...robots.map((robot) => distance(robot.start, start) - robot.radius)) / OUTREACH - slack;
    return [start, Math.max(radius, Math.min(radius + margin, room - 1e-3))];
  });
  if (map.kind === "polygons") return { ...map, obstacles: [...map.obstacles, ...discs.map(polygonAround)] };
  const marked = { ...map, blocked: map.blocked.slice() };
  for (const disc of discs) blockCells(marked, disc);
  return marked;
}

function polygonAround([[x, y], radius]: [Point, number]): Point[] {
  return Array.from({ length: CORNERS }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / CORNERS;
    return [x + radius * OUTREACH * Math.cos(angle), y + radius * OUTREACH * Math.sin(angle)];
  });
}

function blockCells({ origin, yaw, cell, columns, rows, blocked }: GridMap, [centre, radius]: [Point, number]): void {
  const [dx, dy] = [centre[0] - origin[0], centre[1] - origin[1]];
  // In cells.
  const x = (dx * Math.cos(yaw) + dy * Math.sin(yaw)) / cell;
  const y = (dy * Math.cos(yaw) - dx * Math.sin(yaw)) / cell;
  const reach = radius / cell;
  const gap = (at: number, index: number): number => Math.max(0, index - at, at - index - 1);
  for (let row = Math.max(0, Math.floor(y - reach)); row < Math.min(rows, y + reach); row++) {
    for (let column = Math.max(0, Math.floor(x - reach)); column < Math.min(columns, x + reach); column++) {
      if (Math.hypot(gap(x, column), gap(y, row)) < reach) blocked[row * columns + column] = 1;
    }
  }
}
