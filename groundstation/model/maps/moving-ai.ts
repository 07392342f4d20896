// The grid format of the Moving AI Lab's pathfinding benchmarks.
import { InputError } from "../../base/errors.ts";
import { readText } from "../../base/input/read-file.ts";
import { show } from "../../base/input/source.ts";
import { checkGridSize } from "./limits.ts";
import type { GridMap } from "./map.ts";

const MAX_MEBIBYTES = 80;
const HEADER_LINES = 4;

/** Ground, and swamp, which can be entered from it. */
const FREE = ".GS";
/** Out of bounds, trees, and water, which cannot be entered from the ground. */
const BLOCKED = "@OTW";

export function readMovingAiMap(file: string, cell: number): GridMap {
  const lines = readText(file, MAX_MEBIBYTES).trimEnd().split("\n");
  const { columns, rows } = readHeader(file, lines);
  checkGridSize(file, columns, rows);
  if (lines.length - HEADER_LINES !== rows) {
    throw new InputError(
      `${file}: the header gives a height of ${rows}, but ${lines.length - HEADER_LINES} rows follow`,
    );
  }
  const blocked = new Uint8Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    const letters = lines[HEADER_LINES + row].trimEnd();
    const place = `${file}:${HEADER_LINES + row + 1}`;
    if (letters.length !== columns) {
      throw new InputError(
        `${place}: the header gives a width of ${columns}, but this row has ${letters.length} cells`,
      );
    }
    for (let column = 0; column < columns; column++) {
      const letter = letters[column];
      if (BLOCKED.includes(letter)) blocked[row * columns + column] = 1;
      else if (!FREE.includes(letter)) {
        const known = `free cells are "${FREE}" and walls are "${BLOCKED}"`;
        throw new InputError(`${place}: unknown terrain ${show(letter)} in column ${column + 1}; ${known}`);
      }
    }
  }
  return { kind: "grid", columns, rows, cell, origin: [0, 0], yaw: 0, blocked };
}

function readHeader(file: string, lines: string[]): { columns: number; rows: number } {
  const field = (index: number, pattern: RegExp, form: string): string => {
    const line = (lines[index] ?? "").trim();
    const match = pattern.exec(line);
    if (!match) throw new InputError(`${file}:${index + 1}: a MovingAI map has "${form}" here, not ${show(line)}`);
    return match[1];
  };
  field(0, /^type\s+\S+$/, "type octile");
  const [heightLine, widthLine] = lines[1]?.trim().startsWith("width") ? [2, 1] : [1, 2];
  const rows = Number(field(heightLine, /^height\s+(\d+)$/, "height NUMBER"));
  const columns = Number(field(widthLine, /^width\s+(\d+)$/, "width NUMBER"));
  field(3, /^map$/, "map");
  return { columns, rows };
}
