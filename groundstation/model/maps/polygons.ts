import type { Point } from "../../base/geometry/point.ts";
import type { GridMap, PolygonMap, WorldMap } from "./map.ts";

/** Any map as polygons, for drawing. A grid's blocked cells are merged into rectangles. */
export function polygonsOf(map: WorldMap): PolygonMap {
  if (map.kind === "polygons") return map;
  const [cos, sin] = [Math.cos(map.yaw) * map.cell, Math.sin(map.yaw) * map.cell];
  const corner = (column: number, row: number): Point => [
    Number((map.origin[0] + column * cos - row * sin).toFixed(5)),
    Number((map.origin[1] + column * sin + row * cos).toFixed(5)),
  ];
  const rectangle = ([left, bottom, right, top]: number[]): Point[] => [
    corner(left, bottom),
    corner(right, bottom),
    corner(right, top),
    corner(left, top),
  ];
  return {
    kind: "polygons",
    boundary: rectangle([0, 0, map.columns, map.rows]),
    obstacles: blocksOf(map).map(rectangle),
  };
}

/** Each run of blocked cells in a row, joined to the same run in the row before. */
function blocksOf({ columns, rows, blocked }: GridMap): number[][] {
  const blocks: number[][] = [];
  let below = new Map<number, number[]>();
  for (let row = 0; row < rows; row++) {
    const here = new Map<number, number[]>();
    for (let right = 0; right < columns; right++) {
      const left = right;
      while (right < columns && blocked[row * columns + right]) right++;
      if (right === left) continue;
      let block = below.get(left);
      if (block?.[2] !== right) {
        block = [left, row, right, row];
        blocks.push(block);
      }
      block[3] = row + 1;
      here.set(left, block);
    }
    below = here;
  }
  return blocks;
}

/** Left, bottom, right and top. */
export type Bounds = [number, number, number, number];

export function boundsOf(points: readonly Point[]): Bounds {
  const bounds: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    bounds[0] = Math.min(bounds[0], x);
    bounds[1] = Math.min(bounds[1], y);
    bounds[2] = Math.max(bounds[2], x);
    bounds[3] = Math.max(bounds[3], y);
  }
  return bounds;
}

/** Rings that are filled as one path must wind the same way, or their overlaps would be holes. */
export function anticlockwise(ring: readonly Point[]): Point[] {
  const area = ring.reduce(
    (sum, [x, y], at) => sum + x * ring[(at + 1) % ring.length][1] - y * ring[(at + 1) % ring.length][0],
    0,
  );
  return area < 0 ? ring.toReversed() : [...ring];
}
