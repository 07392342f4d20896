// Netpbm's grey map: P2 has its levels as decimal text, P5 as bytes.
import { InputError } from "../../../base/errors.ts";
import { checkGridSize } from "../limits.ts";
import type { GreyImage } from "./image.ts";

const MAX_WHITE = 65535;
const [LINE_FEED, RETURN, HASH, ZERO] = Buffer.from("\n\r#0");

const isSpace = (byte: number): boolean => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= ZERO + 9;

export function isPgm(bytes: Buffer): boolean {
  return /^P[25]/.test(bytes.toString("latin1", 0, 2));
}

export function decodePgm(file: string, bytes: Buffer): GreyImage {
  const scanner = new Scanner(file, bytes);
  const columns = scanner.number("the width");
  const rows = scanner.number("the height");
  const white = scanner.number("the level of white");
  checkGridSize(file, columns, rows);
  if (white < 1 || white > MAX_WHITE) {
    throw new InputError(`${file}: the level of white must be from 1 to ${MAX_WHITE}, not ${white}`);
  }
  const isText = bytes.toString("latin1", 0, 2) === "P2";
  const sampleBytes = white > 255 ? 2 : 1;
  const levels = new Uint16Array(columns * rows);
  const raster = isText ? undefined : scanner.raster(levels.length * sampleBytes);
  for (let index = 0; index < levels.length; index++) {
    const level = raster ? raster.readUIntBE(index * sampleBytes, sampleBytes) : scanner.number("a pixel");
    if (level > white) throw new InputError(`${file}: a pixel has the level ${level}, but white is ${white}`);
    levels[index] = level;
  }
  if (isText) scanner.end();
  return { columns, rows, white, level: (column, row) => levels[row * columns + column] };
}

class Scanner {
  private offset = "P5".length;

  constructor(
    private readonly file: string,
    private readonly bytes: Buffer,
  ) {}

  number(what: string): number {
    this.skipBlanks();
    if (this.offset >= this.bytes.length) throw this.fault(`the image is cut short: ${what} is missing`);
    if (!isDigit(this.bytes[this.offset])) throw this.fault(`${what} at byte ${this.offset} is not a whole number`);
    let value = 0;
    while (isDigit(this.bytes[this.offset])) value = value * 10 + this.bytes[this.offset++] - ZERO;
    return value;
  }

  /** One blank ends the header. Later bytes are pixels even if they look like blanks or comments. */
  raster(length: number): Buffer {
    this.skipComment();
    const endsInCrlf = this.bytes[this.offset] === RETURN && this.bytes[this.offset + 1] === LINE_FEED;
    const start = this.offset + (endsInCrlf && this.bytes.length - this.offset - 2 >= length ? 2 : 1);
    const found = Math.max(0, this.bytes.length - start);
    if (found < length) throw this.fault(`the image is cut short: it has ${found} of ${length} bytes of pixels`);
    this.offset = start + length;
    this.end();
    return this.bytes.subarray(start, start + length);
  }

  /** Pixels left over mean a wrong width or height, which would shear the map. */
  end(): void {
    this.skipBlanks();
    if (this.offset < this.bytes.length) throw this.fault("the image has more pixels than its header gives");
  }

  private skipBlanks(): void {
    for (this.skipComment(); isSpace(this.bytes[this.offset]); this.skipComment()) this.offset++;
  }

  private skipComment(): void {
    const { bytes } = this;
    if (bytes[this.offset] !== HASH) return;
    while (this.offset < bytes.length && bytes[this.offset] !== LINE_FEED && bytes[this.offset] !== RETURN) {
      this.offset++;
    }
  }

  private fault(cause: string): InputError {
    return new InputError(`${this.file}: ${cause}`);
  }
}
