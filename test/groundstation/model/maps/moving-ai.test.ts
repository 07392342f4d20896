import { expect, test } from "vitest";
import { readMapFile } from "../../../../groundstation/model/maps/read-map.ts";
import { draw, faultOf, write } from "./fixtures.ts";

const HEADER = "type octile\nheight 2\nwidth 4\nmap\n";
const MAP = `${HEADER}.GS@\nOTW.\n`;

test("reads every terrain letter, with file row r as grid row r", () => {
  const map = readMapFile(write("a.map", MAP));
  expect(draw(map)).toEqual(["...#", "###."]);
  expect(map).toMatchObject({ columns: 4, rows: 2, cell: 1, origin: [0, 0], yaw: 0 });
  expect(readMapFile(write("a.map", MAP), 0.25)).toMatchObject({ cell: 0.25 });
});

test.each([
  ["CRLF and no last newline", MAP.trim().replaceAll("\n", "\r\n")],
  ["a byte-order mark", `\ufeff${MAP}`],
  ["trailing blanks", `${MAP.replaceAll("\n", " \n")}\n\n`],
  ["the width first", MAP.replace("height 2\nwidth 4", "width 4\nheight 2")],
])("accepts %s", (_, text) => {
  expect(draw(readMapFile(write("a.MAP", text)))).toEqual(["...#", "###."]);
});

test.each([
  ["", 'a.map:1: a MovingAI map has "type octile" here, not ""'],
  [MAP.replace("height 2", "height two"), 'a.map:2: a MovingAI map has "height NUMBER" here, not "height two"'],
  [`${HEADER}....\n`, "a.map: the header gives a height of 2, but 1 rows follow"],
  [`${MAP}....\n`, "a.map: the header gives a height of 2, but 3 rows follow"],
  [`${HEADER}....\n...\n`, "a.map:6: the header gives a width of 4, but this row has 3 cells"],
  [`${HEADER}..x.\n....\n`, 'a.map:5: unknown terrain "x" in column 3'],
  [MAP.replace("width 4", "width 9999999999"), "a.map: the header gives 9999999999 x 2 cells"],
  [MAP.replace("width 4", "width 0"), "a.map: the header gives 0 x 2 cells"],
])("refuses %j", (text, message) => {
  expect(faultOf(() => readMapFile(write("a.map", text)))).toContain(message);
});

test.each([0, -1, Number.NaN, 1e9])("refuses a cell of %d", (cell) => {
  expect(faultOf(() => readMapFile(write("a.map", MAP), cell))).toContain("a.map: cell: must be");
});
