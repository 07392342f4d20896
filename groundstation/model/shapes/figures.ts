// The shapes in which a formation ends. Their places are offsets from its centre, with x ahead and y to the left.

import type { Point } from "../../base/geometry/point.ts";
import { Heap } from "../../base/heap.ts";
import type { FreeSpace } from "../maps/free-space.ts";

/** The share of its room that a robot needs on the way from one place to the next. */
const PASSABLE = 0.9;

/** From an offset to the map. */
export const placer =
  ([x, y]: Point, heading: number) =>
  ([ahead, left]: Point): Point => [
    x + ahead * Math.cos(heading) - left * Math.sin(heading),
    y + ahead * Math.sin(heading) + left * Math.cos(heading),
  ];

/** Evenly spaced numbers round 0. */
const steps = (count: number): number[] => Array.from({ length: count }, (_, at) => at - (count - 1) / 2);

export const FIGURES = {
  line: (count: number, spacing: number): Point[] => steps(count).map((step) => [0, step * spacing]),
  wedge(count: number, spacing: number): Point[] {
    const rows = Array.from({ length: count }, (_, at) => Math.ceil(at / 2));
    const middle = rows.reduce((sum, row) => sum + row, 0) / count;
    const step = spacing / Math.SQRT2;
    return rows.map((row, at) => [(middle - row) * step, (at % 2 ? row : -row) * step]);
  },
  circle(count: number, spacing: number): Point[] {
    const radius = count > 1 ? spacing / 2 / Math.sin(Math.PI / count) : 0;
    return Array.from({ length: count }, (_, at) => placer([0, 0], (2 * Math.PI * at) / count)([radius, 0]));
  },
};

/**
 * A block that is as square as can be. Where walls take some of its places, it spreads to the nearest others of its
 * grid that have `room` and are not behind a wall. It has fewer than `count` if it is walled in.
 */
export function fitBlock(
  count: number,
  spacing: number,
  place: (offset: Point) => Point,
  space: FreeSpace,
  room: number,
): Point[] {
  const columns = Math.ceil(Math.sqrt(count));
  const rows = Math.ceil(count / columns);
  const cells: Point[] = [];
  const seen = new Set<string>();
  const nearest = new Heap();
  const reach = (cell: Point, from: Point): void => {
    const to = place([cell[0] * spacing, cell[1] * spacing]);
    if (seen.has(String(cell)) || space.clearance(...to, room) < room) return;
    if (space.clearanceAlong(from, to, room) <= PASSABLE * space.clearance(...from, room)) return;
    seen.add(String(cell));
    // The rectangle comes first, and of that the rear corners last.
    const isInside = Math.abs(cell[0]) < rows / 2 && Math.abs(cell[1]) < columns / 2;
    nearest.push(cells.push(cell) - 1, Math.hypot(...cell) - cell[0] / 1000 + (isInside ? 0 : count));
  };
  const [ahead, left] = [rows, columns].map((side) => ((side + 1) % 2) / 2);
  for (const x of steps(3)) for (const y of steps(3)) reach([ahead + x, left + y], place([0, 0]));
  const places: Point[] = [];
  while (places.length < count && nearest.size > 0) {
    const [x, y] = cells[nearest.pop()];
    const here = place([x * spacing, y * spacing]);
    places.push(here);
    for (const dx of steps(5)) for (const dy of steps(5)) reach([x + dx, y + dy], here);
  }
  return places;
}
