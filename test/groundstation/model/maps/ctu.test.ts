import { expect, test } from "vitest";
import { readMapFile } from "../../../../groundstation/model/maps/read-map.ts";
import { box } from "../../../support/scenarios.ts";
import { faultOf, write } from "./fixtures.ts";

const MAP = "[SCALE]\n0.5\n\n[BORDER]\n0 0\n8 0\n8 6\n0 6\n\n[OBSTACLE]\n2 0\n4 0\n4 2\n2 2\n";
const READ = { kind: "polygons", boundary: box(0, 0, 4, 3), obstacles: [box(1, 0, 2, 1)] };

test.each([
  ["as it is published", MAP],
  ["with CRLF, a byte-order mark and tabs", `\ufeff${MAP.replaceAll("\n", "\r\n").replaceAll(" ", "\t")}`],
  ["with a name, and small letters", `[NAME]\nmy lab\n${MAP.toLowerCase()}`],
  ["with a closed ring", `${MAP}2.0e0 0`],
])("reads a map %s", (_, text) => {
  expect(readMapFile(write("a.TXT", text))).toEqual(READ);
});

test("a scenario's scale replaces the file's, and without either a unit is a metre", () => {
  expect(readMapFile(write("a.txt", MAP), undefined, 2).boundary).toEqual(box(0, 0, 16, 12));
  expect(readMapFile(write("a.txt", MAP.replace("[SCALE]\n0.5", ""))).boundary).toEqual(box(0, 0, 8, 6));
});

test.each([
  ["notes", 'a.txt:1: a polygon map has [SCALE], [BORDER] or [OBSTACLE] here, not "notes"'],
  [MAP.replace("8 6", "8,5 6"), 'a.txt:7: must be a corner "x y", not "8,5 6"'],
  [MAP.replace("0.5", "0"), "a.txt:1: needs one number above 0"],
  [MAP.replace("[BORDER]", "[OBSTACLE]"), "a.txt: a polygon map needs a [BORDER]"],
  [MAP.replace("[OBSTACLE]", "[BORDER]"), "a.txt:10: there is a [BORDER] already"],
  [`${MAP}[OBSTACLE]\n`, "a.txt:15: a polygon needs at least 3 different corners"],
  [MAP.replace("4 0\n4 2", "4 2\n4 0"), "a.txt:10: the edges"],
  [MAP.replace("8 6", "1e999 6"), "a.txt:4: a corner is over"],
])("case %# is refused with its line", (text, message) => {
  expect(faultOf(() => readMapFile(write("a.txt", text)))).toContain(message);
});
