import type { Point } from "../../base/geometry/point.ts";
import { faultAt, type KeyPath, readNamedAt, type Source } from "../../base/input/source.ts";
import type { WorldMap } from "../maps/map.ts";
import { readMapFile } from "../maps/read-map.ts";
import { openRing } from "../maps/rings.ts";
import type { ScenarioFile } from "./schema.ts";

/** The map that the scenario draws or names. */
export function buildMap({ map }: Pick<ScenarioFile, "map">, source: Source): WorldMap {
  const [first, second] = (["size", "boundary", "file"] as const).filter((key) => map[key] !== undefined);
  if (!first) throw faultAt(source, ["map"], "needs one of size, boundary and file");
  if (second) throw faultAt(source, ["map", second], `cannot be given together with ${first}`);
  if (map.file !== undefined) {
    if (map.obstacles?.length) throw faultAt(source, ["map", "obstacles"], "cannot be added to a map file");
    return readNamedAt(source, ["map", "file"], (file) => readMapFile(file, map.cell, map.scale));
  }
  if (map.cell !== undefined) throw faultAt(source, ["map", "cell"], "applies only to a MovingAI map file");
  if (map.scale !== undefined) throw faultAt(source, ["map", "scale"], "applies only to a .txt or .xml map file");
  const ringAt = (corners: Point[], ...path: KeyPath): Point[] =>
    openRing(corners, (cause) => {
      throw faultAt(source, ["map", ...path], cause);
    });
  return {
    kind: "polygons",
    boundary: map.size ? rectangle(map.size) : ringAt(map.boundary ?? [], "boundary"),
    obstacles: (map.obstacles ?? []).map((corners, index) => ringAt(corners, "obstacles", index)),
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
