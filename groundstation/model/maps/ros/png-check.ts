// fast-png trusts its input: it allocates what the header asks for, inflates without a limit, and pads missing pixels.
import { inflateSync } from "node:zlib";
import { InputError } from "../../../base/errors.ts";
import { checkGridSize } from "../limits.ts";

const SIGNATURE_BYTES = 8;
const PIXEL_CHUNKS = ["IHDR", "PLTE", "tRNS", "IDAT", "IEND"];
const CHANNELS_BY_COLOUR_TYPE: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

/** The first column, first row, column step and row step of each pass over the image. */
const PLAIN_PASSES = [[0, 0, 1, 1]];
const INTERLACED_PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

interface Chunk {
  type: string;
  content: Buffer;
  /** With its length, type and checksum. */
  whole: Buffer;
}

/** The file without its metadata, once its pixel data is known to have the size that the header gives. */
export function checkedPng(file: string, bytes: Buffer): Buffer {
  const chunks = splitChunks(bytes).filter(({ type }) => PIXEL_CHUNKS.includes(type));
  const headers = chunks.filter(({ type }) => type === "IHDR");
  if (headers.length !== 1 || headers[0].content.length !== 13) throw new Error("it has no proper header");
  const expected = inflatedSize(file, headers[0].content);
  const deflated = Buffer.concat(chunks.filter(({ type }) => type === "IDAT").map(({ content }) => content));
  if (inflateSync(deflated, { maxOutputLength: expected }).length < expected) throw new Error("pixels are missing");
  return Buffer.concat([bytes.subarray(0, SIGNATURE_BYTES), ...chunks.map(({ whole }) => whole)]);
}

function splitChunks(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  let rest = bytes.subarray(SIGNATURE_BYTES);
  while (chunks.at(-1)?.type !== "IEND") {
    const length = rest.length >= 4 ? rest.readUInt32BE(0) + 12 : Number.POSITIVE_INFINITY;
    if (length > rest.length) throw new Error("it is cut short");
    const type = rest.toString("latin1", 4, 8);
    if (!/^[A-Za-z]{4}$/.test(type)) throw new Error("a chunk has no proper name");
    chunks.push({ type, content: rest.subarray(8, length - 4), whole: rest.subarray(0, length) });
    rest = rest.subarray(length);
  }
  return chunks;
}

function inflatedSize(file: string, header: Buffer): number {
  const columns = header.readUInt32BE(0);
  const rows = header.readUInt32BE(4);
  const [depth, colourType, , , interlaced] = header.subarray(8);
  checkGridSize(file, columns, rows);
  const channels = CHANNELS_BY_COLOUR_TYPE[colourType];
  if (!channels || ![1, 2, 4, 8, 16].includes(depth)) throw new Error("its colour type or bit depth does not exist");
  if (interlaced && depth < 8) {
    // fast-png would take each byte for one pixel.
    throw new InputError(`${file}: an interlaced ${depth}-bit PNG is not supported; save it without interlacing`);
  }
  let size = 0;
  for (const [firstColumn, firstRow, columnStep, rowStep] of interlaced ? INTERLACED_PASSES : PLAIN_PASSES) {
    const rowBytes = Math.ceil((Math.ceil((columns - firstColumn) / columnStep) * channels * depth) / 8);
    // Each row starts with a byte that names its filter.
    if (rowBytes > 0) size += Math.ceil((rows - firstRow) / rowStep) * (1 + rowBytes);
  }
  return size;
}
