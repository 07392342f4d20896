import { BoxIndex } from "../geometry/box-index.ts";
import { distance, pointToSegment, segmentToSegment } from "../geometry/distance.ts";
import type { GridMap, Point, WorldMap } from "./map.ts";

export type Wall = readonly [Point, Point];

/** The planner's view of any map: where the walls are, and how far from them a point or a line stays. */
export class FreeSpace {
  readonly walls: Wall[];
  private readonly index: BoxIndex;

  constructor(readonly map: WorldMap) {
    this.walls = map.kind === "grid" ? gridWalls(map) : [map.boundary, ...map.obstacles].flatMap(ringWalls);
    this.index = new BoxIndex(this.walls.length, (wall) => this.walls[wall]);
  }

  contains(x: number, y: number): boolean {
    const map = this.map;
    if (map.kind === "polygons") {
      return encloses(map.boundary, x, y) && !map.obstacles.some((ring) => encloses(ring, x, y));
    }
    const dx = (x - map.origin[0]) / map.cell;
    const dy = (y - map.origin[1]) / map.cell;
    const cos = Math.cos(map.yaw);
    const sin = Math.sin(map.yaw);
    return !isBlocked(map, Math.floor(dx * cos + dy * sin), Math.floor(dy * cos - dx * sin));
  }

  /** At least the walls within `reach` of the line from a to b. */
  wallsNear(a: Point, b: Point, reach: number): Wall[] {
    return this.index.near(a, b, reach).map((wall) => this.walls[wall]);
  }

  /** The distance to the nearest wall, or `cap` if that is less. */
  clearance(x: number, y: number, cap: number): number {
    let least = cap;
    for (const wall of this.index.near([x, y], [x, y], cap)) {
      const [c, d] = this.walls[wall];
      least = Math.min(least, pointToSegment(x, y, c[0], c[1], d[0], d[1]));
    }
    return least;
  }

  /** The least clearance along the line from a to b, or `cap` if that is less. Below `floor` it is only a bound. */
  clearanceAlong(a: Point, b: Point, cap: number, floor = 0): number {
    const length = distance(a, b);
    const [x, y] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
    let least = cap;
    for (const wall of this.index.near(a, b, cap)) {
      const c = this.walls[wall][0];
      const d = this.walls[wall][1];
      // Most walls in a long line's box lie well to one side of it.
      const leftC = x * (c[1] - a[1]) - y * (c[0] - a[0]);
      const leftD = x * (d[1] - a[1]) - y * (d[0] - a[0]);
      if ((leftC > least && leftD > least) || (leftC < -least && leftD < -least)) continue;
      least = Math.min(least, segmentToSegment(a[0], a[1], b[0], b[1], c[0], c[1], d[0], d[1]));
      if (least === 0 || least < floor) break;
    }
    return least;
  }
}

/** From a position in cells, counted from the grid's corner, to the world. */
export function gridPoint(map: GridMap, column: number, row: number): Point {
  const cos = Math.cos(map.yaw) * map.cell;
  const sin = Math.sin(map.yaw) * map.cell;
  return [map.origin[0] + column * cos - row * sin, map.origin[1] + column * sin + row * cos];
}

export function isBlocked(map: GridMap, column: number, row: number): boolean {
  return (
    column < 0 || row < 0 || column >= map.columns || row >= map.rows || map.blocked[row * map.columns + column] > 0
  );
}

function ringWalls(ring: Point[]): Wall[] {
  return ring.map((point, index) => [point, ring[(index + 1) % ring.length]]);
}

/** The borders between free and blocked cells, joined into straight runs. */
function gridWalls(map: GridMap): Wall[] {
  const walls: Wall[] = [];
  for (let row = 0; row <= map.rows; row++) {
    const isBorder = (column: number): boolean => isBlocked(map, column, row - 1) !== isBlocked(map, column, row);
    for (const [from, to] of runs(map.columns, isBorder))
      walls.push([gridPoint(map, from, row), gridPoint(map, to, row)]);
  }
  for (let column = 0; column <= map.columns; column++) {
    const isBorder = (row: number): boolean => isBlocked(map, column - 1, row) !== isBlocked(map, column, row);
    for (const [from, to] of runs(map.rows, isBorder)) {
      walls.push([gridPoint(map, column, from), gridPoint(map, column, to)]);
    }
  }
  return walls;
}

function runs(count: number, holds: (index: number) => boolean): [number, number][] {
  const found: [number, number][] = [];
  for (let index = 0; index < count; index++) {
    const from = index;
    while (index < count && holds(index)) index++;
    if (index > from) found.push([from, index]);
  }
  return found;
}

function encloses(ring: Point[], x: number, y: number): boolean {
  let inside = false;
  for (let index = 0, before = ring.length - 1; index < ring.length; before = index++) {
    const a = ring[before];
    const b = ring[index];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside;
  }
  return inside;
}
