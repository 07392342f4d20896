import type { Point } from "../../base/geometry/point.ts";
import { type FreeSpace, gridPoint } from "../../model/maps/free-space.ts";
import type { WorldMap } from "../../model/maps/map.ts";
import { radiiOf, TOUCH } from "../../model/scenario/size.ts";
import type { RoadmapRequest } from "./floor-roadmap.ts";
import type { Sampling } from "./roadmap.ts";

/** The lattice is made coarser while it has more free points than this and robots are not too small for it. */
const USUAL_POINTS = 80_000;
const MOST_POINTS = 1_500_000;

/** A rectangle around the free space, in units of `unit` metres. */
export interface Extent {
  width: number;
  height: number;
  unit: number;
  /** Square metres. */
  freeArea: number;
  place(column: number, row: number): Point;
}

export function extentOf(map: WorldMap, radius: number): Extent {
  if (map.kind === "grid") {
    const free = map.blocked.reduce((count, blocked) => (blocked ? count : count + 1), 0);
    const place = (column: number, row: number): Point => gridPoint(map, column, row);
    return { width: map.columns, height: map.rows, unit: map.cell, freeArea: free * map.cell ** 2, place };
  }
  const least = (axis: 0 | 1, sign: number): number =>
    map.boundary.reduce((found, point) => Math.min(found, sign * point[axis]), Infinity);
  const [left, bottom] = [least(0, 1), least(1, 1)];
  const [width, height] = [-least(0, -1) - left, -least(1, -1) - bottom];
  const place = (column: number, row: number): Point => [left + column * radius, bottom + row * radius];
  return { width: width / radius, height: height / radius, unit: radius, freeArea: width * height, place };
}

export interface Layout {
  columns: number;
  rows: number;
  /** Metres, and square metres. */
  spacing: number;
  freeArea: number;
  pointAt(column: number, row: number): Point;
  /** The last column and row before a point. */
  cellOf(point: Point): number[];
}

/** Rows and columns `step` apart and `offset` from the extent's edge, both in the extent's units. */
export function layOut(extent: Extent, step: number, offset: number): Layout {
  const spacing = step * extent.unit;
  const [columns, rows] = [extent.width, extent.height].map((side) => Math.ceil((side - offset) / step));
  const pointAt = (column: number, row: number): Point => extent.place(offset + column * step, offset + row * step);
  const [x, y] = pointAt(0, 0);
  const cellOf = (point: Point): number[] =>
    [pointAt(1, 0), pointAt(0, 1)].map((next) =>
      Math.floor(((point[0] - x) * (next[0] - x) + (point[1] - y) * (next[1] - y)) / spacing ** 2),
    );
  return { columns, rows, spacing, freeArea: extent.freeArea, pointAt, cellOf };
}

const freePoints = (extent: Extent, step: number): number => extent.freeArea / (step * extent.unit) ** 2;

/** Doubles the step until there are at most `most` free points, and not vastly more that are blocked. */
export function limitStep(extent: Extent, wanted: number, most: number): number {
  let step = wanted;
  while (freePoints(extent, step) > most || (extent.width * extent.height) / step ** 2 > 20 * most) step *= 2;
  return step;
}

/** On a grid map it runs through the cells' centres, so it finds every passage one cell wide. It covers the `area`. */
export function layoutOf({ space, sizes }: RoadmapRequest, fine: boolean, area = space.map): Layout {
  const [narrowest] = radiiOf(sizes);
  const extent = extentOf(area, narrowest);
  const step = chooseStep(extent, narrowest, fine);
  return layOut(extent, step, 0.5 % step);
}

export interface Lattice extends Pick<Sampling, "points" | "clearances"> {
  /** Row by row, the index of each place's point, or -1. */
  vertexAt: Int32Array;
}

/**
 * The layout's points that have room for the `narrowest` radius. `move` may shift a point first, or drop it.
 * Clearances are counted as far as the `widest` radius needs.
 */
export function layLattice(
  space: FreeSpace,
  { columns, rows, spacing, pointAt }: Layout,
  [narrowest, widest]: readonly [number, number],
  move: (point: Point) => Point | undefined = (point) => point,
): Lattice {
  const vertexAt = new Int32Array(columns * rows).fill(-1);
  const points: Point[] = [];
  const clearances: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const given = pointAt(column, row);
      const point = space.contains(given[0], given[1]) && move(given);
      if (!point) continue;
      const clearance = space.clearance(point[0], point[1], widest + spacing);
      if (clearance < narrowest - TOUCH) continue;
      vertexAt[row * columns + column] = points.push(point) - 1;
      clearances.push(clearance);
    }
  }
  return { vertexAt, points, clearances };
}

/** An 8-connected grid. */
export function sampleLattice(request: RoadmapRequest, fine: boolean, area = request.space.map): Sampling {
  const layout = layoutOf(request, fine, area);
  const { columns, spacing } = layout;
  const { vertexAt, points, clearances } = layLattice(request.space, layout, radiiOf(request.sizes));
  const forEachLink = (visit: (a: number, b: number) => void): void => {
    vertexAt.forEach((vertex, cell) => {
      if (vertex < 0) return;
      const link = (other: number): void => {
        if (vertexAt[other] >= 0) visit(vertex, vertexAt[other]);
      };
      link(cell + columns);
      if (cell % columns > 0) link(cell + columns - 1);
      if (cell % columns < columns - 1) {
        link(cell + 1);
        link(cell + columns + 1);
      }
    });
  };
  return { points, clearances, forEachLink, reach: 1.5 * spacing };
}

/** The spacing, in the extent's units. */
function chooseStep(extent: Extent, radius: number, fine: boolean): number {
  let step = radius <= extent.unit / 2 ? 1 : 0.5;
  while (step * extent.unit > 4 * radius && freePoints(extent, step / 2) <= USUAL_POINTS) step /= 2;
  while (freePoints(extent, step) > USUAL_POINTS && step * extent.unit <= radius) step *= 2;
  return limitStep(extent, fine ? step / 2 : step, MOST_POINTS);
}
