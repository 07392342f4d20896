// On a large, detailed map most of a fine lattice lies in the open, where it only slows the searches. This keeps every few
// points of it, and all that it takes to join those as the whole lattice does, so that no narrow passage is lost.
import type { Point } from "../../base/geometry/point.ts";
import { radiiOf, TOUCH } from "../../model/scenario/size.ts";
import type { RoadmapRequest } from "./floor-roadmap.ts";
import { layLattice, layoutOf } from "./lattice.ts";
import type { Sampling } from "./roadmap.ts";

/** About how many points are kept, unless they would be more than `WIDEST` planned radii apart. */
const [KEPT, WIDEST] = [10_000, 4];
/** Of every so many rows and columns one is kept, at least: the usual lattice has one in two. */
const LEAST_STRIDE = 4;

/** Undefined where the usual lattice is small, or coarse for the robots. */
export function sampleThinned(request: RoadmapRequest): Sampling | undefined {
  const { space, sizes, terminals } = request;
  const layout = layoutOf(request, true);
  const { columns, rows, spacing, freeArea } = layout;
  const [narrowest, widest] = radiiOf(sizes);
  const stride = Math.floor(Math.min(WIDEST * narrowest, Math.sqrt(freeArea / KEPT)) / spacing + TOUCH);
  if (stride < LEAST_STRIDE) return undefined;
  const { vertexAt, points, clearances } = layLattice(space, layout, [narrowest, widest]);

  const isClear = (a: number, b: number, radius: number): boolean => {
    const squared = (points[a][0] - points[b][0]) ** 2 + (points[a][1] - points[b][1]) ** 2;
    const isVouched = Math.min(clearances[a], clearances[b]) ** 2 - squared / 4 >= radius ** 2;
    return isVouched || space.clearanceAlong(points[a], points[b], radius, radius - TOUCH) >= radius - TOUCH;
  };
  const vertexOf = (column: number, row: number): number =>
    column >= 0 && column < columns ? (vertexAt[row * columns + column] ?? -1) : -1;

  /** Each vertex's nearest kept one, and its neighbour on the way there. */
  const [owner, parent] = [0, 1].map(() => new Int32Array(points.length).fill(-1));
  const queue: number[] = [];
  const keep = (column: number, row: number): void => {
    const vertex = vertexOf(column, row);
    if (vertex < 0 || owner[vertex] >= 0) return;
    owner[vertex] = vertex;
    queue.push(row * columns + column);
  };
  for (let row = 0; row < rows; row += stride)
    for (let column = 0; column < columns; column += stride) keep(column, row);
  for (const terminal of terminals) {
    const [column, row] = layout.cellOf(terminal);
    for (const corner of [0, 1, 2, 3]) keep(column + (corner & 1), row + (corner >> 1));
  }

  const renumbered = new Map<number, number>();
  const links = new Map<number, [number, number]>();
  const keyOf = (a: number, b: number): number => Math.min(a, b) * points.length + Math.max(a, b);
  const numberOf = (vertex: number): number => {
    if (!renumbered.has(vertex)) renumbered.set(vertex, renumbered.size);
    return renumbered.get(vertex) as number;
  };
  const link = (a: number, b: number): void => void links.set(keyOf(a, b), [numberOf(a), numberOf(b)]);
  const joined = new Set<number>();
  /** Two neighbours with different owners: those are joined straight, or else by way of the two. */
  const join = (a: number, b: number): void => {
    joined.add(keyOf(owner[a], owner[b]));
    if (isClear(owner[a], owner[b], widest)) link(owner[a], owner[b]);
    else {
      link(a, b);
      for (const end of [a, b]) for (let at = end; parent[at] >= 0; at = parent[at]) link(at, parent[at]);
    }
  };
  for (const cell of queue) {
    const [vertex, column, row] = [vertexAt[cell], cell % columns, Math.floor(cell / columns)];
    for (let around = 0; around < 9; around++) {
      const across = (around % 3) - 1;
      const up = Math.floor(around / 3) - 1;
      const next = vertexOf(column + across, row + up);
      if (
        next < 0 ||
        owner[next] === owner[vertex] ||
        (owner[next] >= 0 && joined.has(keyOf(owner[vertex], owner[next])))
      )
        continue;
      if (!isClear(vertex, next, narrowest)) continue;
      if (owner[next] >= 0) join(vertex, next);
      else {
        owner[next] = owner[vertex];
        parent[next] = vertex;
        queue.push(cell + across + up * columns);
      }
    }
  }

  const kept = [...renumbered.keys()];
  return {
    points: kept.map((vertex): Point => points[vertex]),
    clearances: kept.map((vertex) => clearances[vertex]),
    forEachLink: (visit) => {
      for (const [a, b] of links.values()) visit(a, b);
    },
    reach: 1.5 * stride * spacing,
  };
}
