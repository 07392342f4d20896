// The polygon maps of the Czech Technical University in Prague: a scale, a border and obstacles, each under a heading.
import { InputError } from "../../base/errors.ts";
import type { Point } from "../../base/geometry/point.ts";
import { readText } from "../../base/input/read-file.ts";
import { show } from "../../base/input/source.ts";
import type { PolygonMap } from "./map.ts";
import { scaledRing } from "./rings.ts";

const MAX_MEBIBYTES = 16;
const HEADINGS = ["[SCALE]", "[BORDER]", "[OBSTACLE]", "[NAME]"];
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

interface Part {
  heading: string;
  line: number;
  rows: number[][];
}

/** `scale` is the metres of one unit, in place of the file's own. */
export function readCtuMap(file: string, scale?: number): PolygonMap {
  const refuse = (line: number, cause: string): never => {
    throw new InputError(`${file}:${line}: ${cause}`);
  };
  const parts: Part[] = [];
  readText(file, MAX_MEBIBYTES)
    .split("\n")
    .forEach((raw, index) => {
      const [text, line, part] = [raw.trim(), index + 1, parts.at(-1)];
      if (HEADINGS.includes(text.toUpperCase())) parts.push({ heading: text.toUpperCase(), line, rows: [] });
      else if (text === "") return;
      else if (!part || text.startsWith("["))
        refuse(line, `a polygon map has [SCALE], [BORDER] or [OBSTACLE] here, not ${show(text)}`);
      else if (part.heading !== "[NAME]") {
        const words = text.split(/\s+/);
        const isScale = part.heading === "[SCALE]";
        if (words.length !== (isScale ? 1 : 2) || !words.every((word) => NUMBER.test(word)))
          refuse(line, `must be ${isScale ? "a number" : 'a corner "x y"'}, not ${show(text)}`);
        part.rows.push(words.map(Number));
      }
    });

  const under = (heading: string): Part[] => parts.filter((part) => part.heading === heading);
  const [scales, borders] = [under("[SCALE]"), under("[BORDER]")];
  for (const [, second] of [scales, borders]) if (second) refuse(second.line, `there is a ${second.heading} already`);
  if (borders.length === 0) throw new InputError(`${file}: a polygon map needs a [BORDER]`);
  for (const { line, rows } of scales)
    if (rows.length !== 1 || !(rows[0][0] > 0)) refuse(line, "needs one number above 0");
  const unit = scale ?? scales[0]?.rows[0][0] ?? 1;
  const ringOf = ({ line, rows }: Part): Point[] => scaledRing(rows, unit, (cause) => refuse(line, cause));
  return { kind: "polygons", boundary: ringOf(borders[0]), obstacles: under("[OBSTACLE]").map(ringOf) };
}
