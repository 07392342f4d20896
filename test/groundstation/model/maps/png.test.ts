import { deflateSync, gzipSync } from "node:zlib";
import { encode } from "fast-png";
import { expect, test } from "vitest";
import { readMapFile } from "../../../../groundstation/model/maps/read-map.ts";
import { draw, faultOf, writeRosMap } from "./fixtures.ts";

const [GREY, COLOUR, PALETTE, GREY_ALPHA, COLOUR_ALPHA] = [0, 2, 3, 4, 6];

interface Picture {
  columns: number;
  rows?: number;
  type: number;
  depth: number;
  interlaced?: boolean;
  /** The bytes of each scan line, unfiltered. */
  lines: number[][];
  chunks?: Record<string, number[]>;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, content: Uint8Array | number[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), Buffer.from(content)]);
  // A gzip stream ends in the same checksum as a chunk, and then the length.
  const gzipped = gzipSync(body);
  return Buffer.concat([uint32(content.length), body, uint32(gzipped.readUInt32LE(gzipped.length - 8))]);
}

function png({ columns, lines, rows = lines.length, type, depth, interlaced, chunks = {} }: Picture): Buffer {
  return Buffer.concat([
    Buffer.from("89504e470d0a1a0a", "hex"),
    chunk("IHDR", [...uint32(columns), ...uint32(rows), depth, type, 0, 0, interlaced ? 1 : 0]),
    ...Object.entries(chunks).map(([name, content]) => chunk(name, content)),
    chunk("IDAT", deflateSync(Buffer.from(lines.flatMap((line) => [0, ...line])))),
    chunk("IEND", []),
  ]);
}

const read = (image: Uint8Array): string[] => draw(readMapFile(writeRosMap(image)));
const BLACK_WHITE_WHITE = [0, 0, 0, 255, 255, 255, 255, 255, 255];

test.each<[string, Omit<Picture, "columns">, string[]]>([
  ["8-bit grey", { type: GREY, depth: 8, lines: [[0, 205, 254]] }, ["##."]],
  ["1-bit grey", { type: GREY, depth: 1, lines: [[0b1010_0000], [0b0110_0000]] }, ["#..", ".#."]],
  ["2-bit grey", { type: GREY, depth: 2, lines: [[0b11_10_11_00]] }, [".#."]],
  ["4-bit grey", { type: GREY, depth: 4, lines: [[0xcd, 0xf0]] }, ["#.."]],
  ["16-bit grey", { type: GREY, depth: 16, lines: [[0, 255, 255, 0, 205, 205]] }, ["#.#"]],
  ["a transparent grey", { type: GREY, depth: 8, lines: [[0, 254, 255]], chunks: { tRNS: [0, 255] } }, ["#.#"]],
  ["colour", { type: COLOUR, depth: 8, lines: [[255, 255, 0, 255, 108, 255, 255, 105, 255]] }, ["#.#"]],
  [
    "colour with a spare palette",
    { type: COLOUR, depth: 8, lines: [BLACK_WHITE_WHITE], chunks: { PLTE: [0, 0, 0] } },
    ["#.."],
  ],
  ["grey with alpha", { type: GREY_ALPHA, depth: 8, lines: [[255, 255, 255, 254, 205, 255]] }, [".##"]],
  [
    "colour with alpha",
    { type: COLOUR_ALPHA, depth: 8, lines: [[205, 205, 205, 255, 254, 254, 254, 255, 255, 255, 255, 0]] },
    ["#.#"],
  ],
  ["a palette", { type: PALETTE, depth: 8, lines: [[1, 0, 2]], chunks: { PLTE: BLACK_WHITE_WHITE } }, [".#."]],
  [
    "a 2-bit palette with alpha",
    { type: PALETTE, depth: 2, lines: [[0b00_01_10_00]], chunks: { PLTE: BLACK_WHITE_WHITE, tRNS: [255, 0] } },
    ["##."],
  ],
  [
    "interlacing",
    { type: GREY, depth: 8, interlaced: true, rows: 2, lines: [[0], [255], [255], [255, 255, 0]] },
    ["..#", "#.."],
  ],
  ["a broken colour profile", { type: GREY, depth: 8, lines: [[0, 0, 255]], chunks: { iCCP: [1, 2] } }, ["##."]],
])("reads %s", (_, picture, rows) => {
  expect(read(png({ columns: 3, ...picture }))).toEqual(rows);
});

test("reads a library's own output", () => {
  const data = Uint16Array.of(65535, 65535, 65535, 65535, 255, 255, 255, 65535);
  expect(read(encode({ width: 2, height: 1, depth: 16, channels: 4, data }))).toEqual([".#"]);
});

test.each<[Partial<Picture>, string]>([
  [{ lines: [[255, 255]] }, "pixels are missing"],
  [{ lines: [new Array(100_000).fill(255)] }, "it has more pixels than its header gives"],
  [{ columns: 2 ** 31, rows: 2 ** 31 }, "the header gives 2147483648 x 2147483648 cells"],
  [{ type: 5 }, "its colour type or bit depth does not exist"],
  [{ type: PALETTE, chunks: { PLTE: [0, 0, 0] } }, "colour 255, which is not in the palette"],
  [{ depth: 1, interlaced: true }, "an interlaced 1-bit PNG is not supported"],
])("refuses faulty picture %#", (change, message) => {
  const image = png({ columns: 3, type: GREY, depth: 8, lines: [[255, 255, 255]], ...change });
  expect(faultOf(() => read(image))).toContain(message);
});

test("refuses every truncation and every changed byte", () => {
  const image = png({ columns: 3, type: GREY, depth: 8, lines: [[0, 205, 254]] });
  for (let offset = 0; offset < image.length; offset++) {
    expect(faultOf(() => read(image.subarray(0, offset)))).toContain("ros.yaml:1: image: image: ");
    expect(faultOf(() => read(Uint8Array.from(image).with(offset, image[offset] ^ 1)))).toContain("image: ");
  }
});
