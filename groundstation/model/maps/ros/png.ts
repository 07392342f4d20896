import { type DecodedPng, decode } from "fast-png";
import { InputError } from "../../../base/errors.ts";
import type { GreyImage } from "./image.ts";
import { checkedPng } from "./png-check.ts";

const COLOUR_TYPE_OFFSET = 25;
const PALETTE_COLOUR_TYPE = 3;

/** A colour's level is the mean of red, green and blue, as in `map_server`. */
export function decodePng(file: string, bytes: Buffer): GreyImage {
  const damaged = (cause: string): InputError => new InputError(`${file}: the PNG image is damaged: ${cause}`);
  let png: DecodedPng;
  try {
    png = decode(checkedPng(file, bytes), { checkCrc: true });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    throw damaged(code === "ERR_BUFFER_TOO_LARGE" ? "it has more pixels than its header gives" : message);
  }
  const size = { columns: png.width, rows: png.height };
  if (bytes[COLOUR_TYPE_OFFSET] !== PALETTE_COLOUR_TYPE) {
    const white = 2 ** png.depth - 1;
    return { ...size, white, level: (column, row) => directLevel(png, white, column, row) };
  }
  const levels = (png.palette ?? []).map(([red, green, blue, alpha = 255]: number[]) =>
    alpha === 255 ? (red + green + blue) / 3 : undefined,
  );
  const level = (column: number, row: number): number | undefined => {
    const entry = sample(png, column, row, 0);
    if (entry >= levels.length) throw damaged(`a pixel has colour ${entry}, which is not in the palette`);
    return levels[entry];
  };
  return { ...size, white: 255, level };
}

function directLevel(png: DecodedPng, white: number, column: number, row: number): number | undefined {
  const colours = png.channels >= 3 ? 3 : 1;
  if (png.channels > colours && sample(png, column, row, colours) < white) return undefined;
  let sum = 0;
  let isTransparentColour = true;
  for (let channel = 0; channel < colours; channel++) {
    const value = sample(png, column, row, channel);
    sum += value;
    isTransparentColour &&= png.transparency?.[channel] === value;
  }
  return isTransparentColour ? undefined : sum / colours;
}

/** Below 8 bits the samples stay packed, the first in the highest bits, and each row starts on a new byte. */
function sample({ data, depth, width, channels }: DecodedPng, column: number, row: number, channel: number): number {
  if (depth >= 8) return data[(row * width + column) * channels + channel];
  const rowBytes = Math.ceil((width * channels * depth) / 8);
  const bit = (column * channels + channel) * depth;
  return (data[row * rowBytes + (bit >> 3)] >> (8 - depth - (bit % 8))) & (2 ** depth - 1);
}
