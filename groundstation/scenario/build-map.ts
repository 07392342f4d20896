import { BoxIndex } from "../geometry/box-index.ts";
import { faultAt, type KeyPath, readNamedAt, type Source } from "../input/source.ts";
import type { Point, WorldMap } from "../maps/map.ts";
import { readMapFile } from "../maps/read-map.ts";
import type { ScenarioFile } from "./schema.ts";

type Edge = readonly [Point, Point];

/** The map that the scenario draws or names. */
export function buildMap({ map }: Pick<ScenarioFile, "map">, source: Source): WorldMap {
  const [first, second] = (["size", "boundary", "file"] as const).filter((key) => map[key] !== undefined);
  if (!first) throw faultAt(source, ["map"], "needs one of size, boundary and file");
  if (second) throw faultAt(source, ["map", second], `cannot be given together with ${first}`);
  if (map.file !== undefined) {
    if (map.obstacles?.length) throw faultAt(source, ["map", "obstacles"], "cannot be added to a map file");
    return readNamedAt(source, ["map", "file"], (file) => readMapFile(file, map.cell));
  }
  if (map.cell !== undefined) throw faultAt(source, ["map", "cell"], "applies only to a MovingAI map file");
  return {
    kind: "polygons",
    boundary: map.size ? rectangle(map.size) : openRing(map.boundary ?? [], source, ["map", "boundary"]),
    obstacles: (map.obstacles ?? []).map((corners, index) => openRing(corners, source, ["map", "obstacles", index])),
  };
}

function rectangle([width, height]: Point): Point[] {
  return [
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ];
}

/** Drops repeated corners, such as a last one that closes the ring. */
function openRing(corners: Point[], source: Source, path: KeyPath): Point[] {
  const edges = corners
    .map((corner, index): Edge => [corner, corners[(index + 1) % corners.length]])
    .filter(([from, to]) => from[0] !== to[0] || from[1] !== to[1]);
  if (edges.length < 3) throw faultAt(source, path, "a polygon needs at least 3 different corners");
  // Corners in the wrong order make a bow tie, which would leave half of the obstacle open.
  const index = new BoxIndex(edges.length, (edge) => edges[edge]);
  for (const edge of edges) {
    const crossed = index
      .near(...edge, 0)
      .find((other) => straddles(edge, edges[other]) && straddles(edges[other], edge));
    if (crossed !== undefined) {
      const pair = `${showEdge(edge)} and ${showEdge(edges[crossed])}`;
      throw faultAt(source, path, `the edges ${pair} cross; list the corners in order around the polygon`);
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
