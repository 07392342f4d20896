// The map format of ROS's map_server and Nav2. A cell is free where they would publish an occupancy of 0.
import { hasPngSignature } from "fast-png";
import * as z from "zod";
import { InputError, warn } from "../../../base/errors.ts";
import { spellingsOf } from "../../../base/input/keys.ts";
import { readBytes } from "../../../base/input/read-file.ts";
import { readYaml } from "../../../base/input/read-yaml.ts";
import { faultAt, readNamedAt } from "../../../base/input/source.ts";
import { mustBe, validate } from "../../../base/input/validate.ts";
import { angle, cellSize, coordinate } from "../limits.ts";
import type { GridMap } from "../map.ts";
import type { GreyImage } from "./image.ts";
import { decodePgm, isPgm } from "./pgm.ts";
import { decodePng } from "./png.ts";

const MAX_IMAGE_MEBIBYTES = 256;
/** Of 255. */
const UNKNOWN = 205;

const threshold = z.number().min(0).max(1);

/** Other keys are ignored, as in ROS, since mapping tools add their own. */
const metadataSchema = z.object({
  image: z.string(mustBe("the name of the ROS map's PGM or PNG file")).min(1),
  resolution: cellSize,
  origin: z.tuple([coordinate, coordinate, angle], mustBe("[x, y, yaw]")),
  negate: z.literal([0, 1, false, true]).transform(Boolean),
  occupied_thresh: threshold,
  free_thresh: threshold,
  mode: z
    .string()
    .toLowerCase()
    .pipe(z.enum(["trinary", "scale", "raw"]))
    .default("trinary"),
});

type Metadata = z.output<typeof metadataSchema>;

export function readRosMap(file: string): GridMap {
  const source = readYaml(file, spellingsOf([metadataSchema]));
  const metadata = validate(metadataSchema, source);
  if (metadata.mode === "raw" && metadata.negate) {
    throw faultAt(source, ["negate"], "ambiguous in raw mode, where ROS 1 obeys it and Nav2 does not; set it to 0");
  }
  const image = readNamedAt(source, ["image"], readImage);
  const map = toGrid(image, metadata);
  const isGrey = (_: number, cell: number): boolean =>
    image.level(cell % image.columns, Math.floor(cell / image.columns)) === (UNKNOWN * image.white) / 255;
  if (isFree(UNKNOWN, 255, metadata) && !metadata.negate && map.blocked.some(isGrey))
    warn(
      `${file}: with this free_thresh, the grey that ROS saves for unknown space counts as free; 0.196 makes it a wall`,
    );
  if (!map.blocked.includes(0)) {
    throw new InputError(`${file}: no cell of the map is free; check negate, free_thresh and mode`);
  }
  return map;
}

function readImage(file: string): GreyImage {
  const bytes = readBytes(file, MAX_IMAGE_MEBIBYTES);
  if (hasPngSignature(bytes)) return decodePng(file, bytes);
  if (isPgm(bytes)) return decodePgm(file, bytes);
  throw new InputError(`${file}: the image must be a PGM (P2 or P5) or a PNG`);
}

function toGrid(image: GreyImage, metadata: Metadata): GridMap {
  const { columns, rows } = image;
  const blocked = new Uint8Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      // The image's top row has the highest y.
      const level = image.level(column, rows - 1 - row);
      blocked[row * columns + column] = level !== undefined && isFree(level, image.white, metadata) ? 0 : 1;
    }
  }
  const [x, y, yaw] = metadata.origin;
  return { kind: "grid", columns, rows, cell: metadata.resolution, origin: [x, y], yaw, blocked };
}

function isFree(level: number, white: number, metadata: Metadata): boolean {
  const { mode, negate, free_thresh: freeBelow, occupied_thresh: occupiedAbove } = metadata;
  if (mode === "raw") return Math.round((255 * level) / white) === 0;
  const occupancy = (negate ? level : white - level) / white;
  if (occupancy > occupiedAbove) return false;
  if (occupancy < freeBelow) return true;
  // Between the thresholds a trinary cell is unknown, and a scaled one gets a whole percentage.
  return mode === "scale" && Math.round((100 * (occupancy - freeBelow)) / (occupiedAbove - freeBelow)) === 0;
}
