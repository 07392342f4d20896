import type { Point } from "../../base/geometry/point.ts";

/** Free space is inside `boundary` and outside every obstacle. Rings are open, wound either way, and may overlap. */
export interface PolygonMap {
  kind: "polygons";
  boundary: Point[];
  obstacles: Point[][];
}

/**
 * Square cells, with walls all around. Cell (column, row) is `blocked[row * columns + column]`, and is centred on
 * ((column + 0.5) * cell, (row + 0.5) * cell), turned by `yaw` and then moved by `origin`.
 */
export interface GridMap {
  kind: "grid";
  columns: number;
  rows: number;
  cell: number;
  origin: Point;
  yaw: number;
  blocked: Uint8Array;
}

export type WorldMap = PolygonMap | GridMap;
