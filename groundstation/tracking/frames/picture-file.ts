import { hasPngSignature } from "fast-png";
import { decode } from "jpeg-js";
import { InputError } from "../../base/errors.ts";
import { readBytes } from "../../base/input/read-file.ts";
import { decodePng } from "../../model/maps/ros/png.ts";
import { type Frame, fromRgba } from "../detection/frame.ts";

const [MOST_MEBIBYTES, MOST_MEGAPIXELS] = [100, 50];

/** A PNG or a JPEG, whatever the file's name says. */
export function readPicture(file: string): Frame {
  const bytes = readBytes(file, MOST_MEBIBYTES);
  if (hasPngSignature(bytes)) {
    const { columns: width, rows: height, white, level } = decodePng(file, bytes);
    const grey = new Uint8Array(width * height);
    for (let at = 0; at < grey.length; at++)
      grey[at] = Math.round((255 * (level(at % width, Math.floor(at / width)) ?? white)) / white);
    return { width, height, grey };
  }
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) throw new InputError(`${file}: is neither a PNG nor a JPEG picture`);
  try {
    const { width, height, data } = decode(bytes, {
      useTArray: true,
      maxResolutionInMP: MOST_MEGAPIXELS,
      maxMemoryUsageInMB: 1500,
    });
    return fromRgba(width, height, data);
  } catch (error) {
    throw new InputError(`${file}: the JPEG picture is damaged, or too large: ${(error as Error).message}`);
  }
}
