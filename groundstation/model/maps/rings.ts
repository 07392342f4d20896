import { BoxIndex } from "../../base/geometry/box-index.ts";
import type { Point } from "../../base/geometry/point.ts";
import { MAX_COORDINATE } from "./limits.ts";

type Edge = readonly [Point, Point];

/** A ring from corners in a map file's own units, of which each is `scale` metres. */
export function scaledRing(given: number[][], scale: number, refuse: (cause: string) => never): Point[] {
  const corners = given.map(([x, y]): Point => [x * scale, y * scale]);
  if (!corners.flat().every((value) => Math.abs(value) <= MAX_COORDINATE))
    refuse(`a corner is over ${MAX_COORDINATE} m from the origin`);
  return openRing(corners, refuse);
}

/** Drops repeated corners, such as a last one that closes the ring. */
export function openRing(corners: Point[], refuse: (cause: string) => never): Point[] {
  const edges = corners
    .map((corner, index): Edge => [corner, corners[(index + 1) % corners.length]])
    .filter(([from, to]) => from[0] !== to[0] || from[1] !== to[1]);
  if (edges.length < 3) refuse("a polygon needs at least 3 different corners");
  const shown = new Set<string>();
  for (const edge of edges.map(showEdge)) {
    if (shown.has(edge)) refuse(`the edge ${edge} is given twice; list the corners once round`);
    shown.add(edge);
  }
  // Corners in the wrong order make a bow tie, which would leave half of the obstacle open.
  const index = new BoxIndex(edges.length, (edge) => edges[edge]);
  for (const edge of edges) {
    const crossed = index
      .near(...edge, 0)
      .find((other) => straddles(edge, edges[other]) && straddles(edges[other], edge));
    if (crossed !== undefined) {
      const pair = `${showEdge(edge)} and ${showEdge(edges[crossed])}`;
      refuse(`the edges ${pair} cross; list the corners in order around the polygon`);
    }
  }
  return edges.map(([from]) => from);
}

/** Whether the edge's ends lie on opposite sides of the line, by more than rounding. */
function straddles(edge: Edge, [from, to]: Edge): boolean {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const sides = edge.map(([x, y]) => (dx * (y - from[1]) - dy * (x - from[0])) / Math.hypot(dx, dy));
  return Math.min(...sides) < -1e-9 && Math.max(...sides) > 1e-9;
}

function showEdge([from, to]: Edge): string {
  return `[${from.join(", ")}] to [${to.join(", ")}]`;
}
