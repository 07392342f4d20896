import Flatbush from "flatbush";
import type { Point } from "../../base/geometry/point.ts";
import type { GridMap, PolygonMap, WorldMap } from "../maps/map.ts";
import type { LineSegment, Position } from "./geometry.ts";

/** A map as edges, of which none lies in free space and which together bound it. */
export interface Outline {
  edges: LineSegment[];
  isFree(x: number, y: number): boolean;
}

export function outlineOf(map: WorldMap): Outline {
  return map.kind === "grid" ? gridOutline(map) : polygonOutline(map);
}

function polygonOutline({ boundary, obstacles }: PolygonMap): Outline {
  const rings = [boundary, ...obstacles];
  const index = new Flatbush(rings.length);
  for (const ring of rings) {
    const xs = ring.map((corner) => corner[0]);
    const ys = ring.map((corner) => corner[1]);
    index.add(Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys));
  }
  index.finish();
  return {
    edges: rings.flatMap((ring) => ringEdges(ring.map(([x, y]) => ({ x, y })))),
    isFree(x, y) {
      const around = index.search(x, y, x, y, (ring) => encloses(rings[ring], x, y));
      return around.length === 1 && rings[around[0]] === boundary;
    },
  };
}

function ringEdges(corners: Position[]): LineSegment[] {
  return corners.map((from, index) => ({ from, to: corners[(index + 1) % corners.length] }));
}

function encloses(ring: Point[], x: number, y: number): boolean {
  let inside = false;
  let from = ring[ring.length - 1];
  for (const to of ring) {
    const straddles = from[1] > y !== to[1] > y;
    if (straddles && x < from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1])) inside = !inside;
    from = to;
  }
  return inside;
}

function gridOutline({ columns, rows, cell, origin, yaw, blocked }: GridMap): Outline {
  const cos = Math.cos(yaw);
  const sin = Math.sin(yaw);
  const corner = (column: number, row: number): Position => ({
    x: origin[0] + (column * cos - row * sin) * cell,
    y: origin[1] + (column * sin + row * cos) * cell,
  });
  const edges = ringEdges([corner(0, 0), corner(columns, 0), corner(columns, rows), corner(0, rows)]);
  for (let row = 1; row < rows; row++) {
    const runs = differingRuns(blocked, row * columns, columns, 1, columns);
    for (const { from, to } of runs) edges.push({ from: corner(from, row), to: corner(to, row) });
  }
  for (let column = 1; column < columns; column++) {
    const runs = differingRuns(blocked, column, rows, columns, 1);
    for (const { from, to } of runs) edges.push({ from: corner(column, from), to: corner(column, to) });
  }
  return {
    edges,
    isFree(x, y) {
      const column = Math.floor(((x - origin[0]) * cos + (y - origin[1]) * sin) / cell);
      const row = Math.floor(((y - origin[1]) * cos - (x - origin[0]) * sin) / cell);
      return column >= 0 && column < columns && row >= 0 && row < rows && blocked[row * columns + column] === 0;
    },
  };
}

/** Along `count` cells, `stride` apart, the runs in which just one of a cell and the one `beside` before it is free. */
function differingRuns(
  blocked: Uint8Array,
  first: number,
  count: number,
  stride: number,
  beside: number,
): { from: number; to: number }[] {
  const runs = [];
  let from = -1;
  for (let step = 0, cell = first; step <= count; step++, cell += stride) {
    const differs = step < count && (blocked[cell] === 0) !== (blocked[cell - beside] === 0);
    if (differs && from < 0) from = step;
    if (!differs && from >= 0) {
      runs.push({ from, to: step });
      from = -1;
    }
  }
  return runs;
}
