import { BoxIndex } from "../../base/geometry/box-index.ts";
import { distance, pointToSegment, segmentToSegment } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { GridMap, WorldMap } from "./map.ts";

export type Wall = readonly [Point, Point];

/** In the usual distances between walls. */
const STRETCH = 6;
const MOST_PARTS = 100;

/** The planner's view of any map: where the walls are, and how far from them a point or a line stays. */
export class FreeSpace {
  readonly walls: Wall[];
  private readonly index: BoxIndex;
  private readonly obstacles: BoxIndex;
  /** Metres. A longer line is looked along in parts, whose boxes hold far fewer walls than its own. */
  private readonly stretch: number;

  constructor(readonly map: WorldMap) {
    this.walls = map.kind === "grid" ? gridWalls(map) : [map.boundary, ...map.obstacles].flatMap(ringWalls);
    this.index = new BoxIndex(this.walls.length, (wall) => this.walls[wall]);
    const rings = map.kind === "grid" ? [] : map.obstacles;
    this.obstacles = new BoxIndex(rings.length, (ring) => cornersOf(rings[ring]));
    this.stretch = (STRETCH * distance(...cornersOf(this.walls.map(([end]) => end)))) / Math.sqrt(this.walls.length);
  }

  contains(x: number, y: number): boolean {
    const map = this.map;
    if (map.kind === "polygons") {
      return (
        encloses(map.boundary, x, y) &&
        !this.obstacles.near([x, y], [x, y], 0).some((ring) => encloses(map.obstacles[ring], x, y))
      );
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
    const stretch = Math.max(this.stretch, length / MOST_PARTS);
    for (let gone = stretch, from = a, isLast = false; !isLast; gone += stretch) {
      isLast = !(gone < length);
      const to: Point = isLast ? b : [a[0] + gone * x, a[1] + gone * y];
      for (const wall of this.index.near(from, to, least)) {
        const c = this.walls[wall][0];
        const d = this.walls[wall][1];
        // Most walls in a long line's box lie well to one side of it.
        const leftC = x * (c[1] - a[1]) - y * (c[0] - a[0]);
        const leftD = x * (d[1] - a[1]) - y * (d[0] - a[0]);
        if ((leftC > least && leftD > least) || (leftC < -least && leftD < -least)) continue;
        least = Math.min(least, segmentToSegment(a[0], a[1], b[0], b[1], c[0], c[1], d[0], d[1]));
        if (least === 0 || least < floor) return least;
      }
      from = to;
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

/** The lowest and the highest corner of a box round some points. */
export function cornersOf(points: Point[]): [Point, Point] {
  const corner = (choose: (a: number, b: number) => number): Point =>
    points.reduce((found, [x, y]) => [choose(found[0], x), choose(found[1], y)], points[0] ?? [0, 0]);
  return [corner(Math.min), corner(Math.max)];
}

function ringWalls(ring: Point[]): Wall[] {
  return ring.map((point, index) => [point, ring[(index + 1) % ring.length]]);
}

/** The borders between free and blocked cells, joined into straight runs: those along rows, then those along columns. */
function gridWalls(map: GridMap): Wall[] {
  const { columns, rows, blocked } = map;
  const walls: Wall[] = [];
  const upright: { column: number; wall: Wall }[] = [];
  /** For each line between columns, the row in which its unfinished wall began, or -1. */
  const began = new Int32Array(columns + 1).fill(-1);
  const outside = new Uint8Array(columns).fill(1);
  // One pass in the order of memory, which on a large grid is many times quicker than going down its columns.
  for (let row = 0, below: Uint8Array = outside; row <= rows; row++) {
    const here = row < rows ? blocked.subarray(row * columns, (row + 1) * columns) : outside;
    for (let column = 0, from = -1, isLeftBlocked = true; column <= columns; column++) {
      const isHereBlocked = column === columns || here[column] > 0;
      const isBelowBlocked = column === columns || below[column] > 0;
      if ((isHereBlocked !== isBelowBlocked) !== from >= 0) {
        if (from >= 0) walls.push([gridPoint(map, from, row), gridPoint(map, column, row)]);
        from = from < 0 ? column : -1;
      }
      const start = began[column];
      if ((isHereBlocked !== isLeftBlocked) !== start >= 0) {
        if (start >= 0) upright.push({ column, wall: [gridPoint(map, column, start), gridPoint(map, column, row)] });
        began[column] = start < 0 ? row : -1;
      }
      isLeftBlocked = isHereBlocked;
    }
    below = here;
  }
  return walls.concat(upright.sort((a, b) => a.column - b.column).map(({ wall }) => wall));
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
