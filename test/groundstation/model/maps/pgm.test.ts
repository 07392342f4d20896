import fc from "fast-check";
import { expect, test } from "vitest";
import { decodePgm } from "../../../../groundstation/model/maps/ros/pgm.ts";
import { faultOf } from "./fixtures.ts";

function levelsOf(content: string | Buffer): (number | undefined)[][] {
  const image = decodePgm("a.pgm", typeof content === "string" ? Buffer.from(content, "latin1") : content);
  return Array.from({ length: image.rows }, (_, row) =>
    Array.from({ length: image.columns }, (_, column) => image.level(column, row)),
  );
}

test.each([
  ["comments in the header", "P5\n# made by 3 robots\n2 # wide\n1\n255\n\x07\xff", [7, 255]],
  ["a comment straight after the header", "P5 2 1 255# end\n\x07\xff", [7, 255]],
  ["pixels that look like a blank and a comment", "P5 2 1 255\n\n#", [10, 35]],
  ["a header with CRLF", "P5\r\n2 1\r\n255\r\n\x07\xff", [7, 255]],
  ["a header that ends in CR before the level 10", "P5 2 1 255\r\n\xff", [10, 255]],
  ["a newline after the pixels", "P5 2 1 255\n\x07\xff\n", [7, 255]],
  ["two bytes a pixel", "P5 2 1 1000\n\x01\x02\x03\xe8", [258, 1000]],
  ["text with comments and CRLF", "P2\r\n2 1\r\n15\r\n3 # wall\r\n15\r\n", [3, 15]],
])("reads %s", (_, content, levels) => {
  expect(levelsOf(content)).toEqual([levels]);
});

test.each([
  ["P5 2 2 255\nabc", "cut short: it has 3 of 4 bytes"],
  ["P2 2 2 255 1 2 3", "cut short: a pixel is missing"],
  ["P5 2", "cut short: the height is missing"],
  ["P5 1 2 255\nabcd", "more pixels than its header gives"],
  ["P2 1 1 255 1 2", "more pixels than its header gives"],
  ["P2 1 1 255 -1", "a pixel at byte 11 is not a whole number"],
  ["P2 1 1 15 16", "a pixel has the level 16, but white is 15"],
  ["P2 1 1 0 0", "the level of white must be from 1 to 65535, not 0"],
  ["P5 100000 100000 255\n", "the header gives 100000 x 100000 cells"],
])("refuses %j", (content, message) => {
  expect(faultOf(() => levelsOf(content))).toContain(message);
});

test("both encodings give back any picture", () => {
  const pictures = fc
    .tuple(fc.integer({ min: 1, max: 9 }), fc.constantFrom(1, 100, 255, 256, 65535))
    .chain(([columns, white]) => {
      const row = fc.array(fc.nat(white), { minLength: columns, maxLength: columns });
      return fc.tuple(fc.array(row, { minLength: 1 }), fc.constant(white));
    });
  fc.assert(
    fc.property(pictures, ([rows, white]) => {
      const header = `${rows[0].length} ${rows.length}\n${white}\n`;
      const bytes = rows.flat().flatMap((level) => (white > 255 ? [level >> 8, level & 255] : [level]));
      expect(levelsOf(`P2\n${header}${rows.flat().join(" ")}`)).toEqual(rows);
      expect(levelsOf(Buffer.concat([Buffer.from(`P5\n${header}`), Buffer.from(bytes)]))).toEqual(rows);
    }),
  );
});
