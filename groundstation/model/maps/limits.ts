import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { mustBe } from "../../base/input/validate.ts";

/** Metres. Doubles still resolve a nanometre out here, which the geometric tolerances rely on. */
export const MAX_COORDINATE = 1e6;

export const MAX_CELLS = 8192 * 8192;

export const coordinate = z.number().min(-MAX_COORDINATE).max(MAX_COORDINATE);

export const point = z.tuple([coordinate, coordinate], mustBe("a point [x, y]"));

/** Radians. */
export const angle = z.number().min(-1000).max(1000);

/** Metres. */
export const cellSize = z.number().min(0.0001).max(1000);

/** Call this on a file's header, before allocating what it asks for. */
export function checkGridSize(file: string, columns: number, rows: number): void {
  if (columns < 1 || rows < 1 || columns * rows > MAX_CELLS) {
    throw new InputError(`${file}: the header gives ${columns} x ${rows} cells; a map has from 1 to ${MAX_CELLS}`);
  }
}
