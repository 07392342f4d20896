import { extname } from "node:path";
import { InputError } from "../../base/errors.ts";
import { validate } from "../../base/input/validate.ts";
import { readProblem } from "./cap-xml.ts";
import { readCtuMap } from "./ctu.ts";
import { cellSize } from "./limits.ts";
import type { WorldMap } from "./map.ts";
import { readMovingAiMap } from "./moving-ai.ts";
import { readRosMap } from "./ros/ros-map.ts";

/** Reads a MovingAI `.map`, whose cells are `cell` metres wide (default 1), a ROS `map_server` YAML file, or polygons in `.txt` or `.xml`. */
export function readMapFile(path: string, cell?: number, scale?: number): WorldMap {
  const extension = extname(path).toLowerCase();
  if (extension === ".txt" || extension === ".xml") {
    if (cell !== undefined) throw new InputError(`${path}: a polygon map has no cells; give "scale", not "cell"`);
    return extension === ".txt" ? readCtuMap(path, scale) : readProblem(path, scale).map;
  }
  if (scale !== undefined) throw new InputError(`${path}: only a .txt or .xml map takes a "scale"`);
  switch (extension) {
    case ".map":
      return readMovingAiMap(path, validate(cellSize, { file: `${path}: cell`, data: cell ?? 1 }));
    case ".yaml":
    case ".yml":
      if (cell !== undefined) throw new InputError(`${path}: a ROS map has its own resolution, so leave out "cell"`);
      return readRosMap(path);
    case ".pgm":
    case ".png":
      throw new InputError(`${path}: an image has no scale; give the ROS map's YAML file, which names the image`);
    default:
      throw new InputError(
        `${path}: a map file must be a MovingAI .map, a ROS map's .yaml or .yml, or a polygon map's .txt or .xml`,
      );
  }
}
