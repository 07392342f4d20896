// Capitals in straight strokes, drawn so that few robots can spell them.
import type { Point } from "../../base/geometry/point.ts";

/** Each stroke is a run of points "xy" on a grid from 0 to 4 wide and 0 to 6 high. Strokes meet only at such points. */
const GLYPHS: Record<string, string> = {
  A: "00 02 04 26 44 42 40, 02 42",
  B: "00 03 06 36 45 33 41 30 00, 03 33",
  C: "45 36 16 04 02 10 30 41",
  D: "00 06 26 44 42 20 00",
  E: "46 06 03 00 40, 03 33",
  F: "46 06 03 00, 03 33",
  G: "46 16 04 02 10 40 43 23",
  H: "00 03 06, 40 43 46, 03 43",
  I: "00 06",
  J: "46 42 30 10 02",
  K: "00 03 06, 46 13 40, 03 13",
  L: "06 00 40",
  M: "00 06 23 46 40",
  N: "00 06 40 46",
  O: "10 02 04 16 36 44 42 30 10",
  P: "00 03 06 36 45 44 33 03",
  Q: "10 02 04 16 36 44 42 31 10, 22 31 40",
  R: "00 03 06 36 45 44 23 03, 23 40",
  S: "46 16 05 13 33 41 30 00",
  T: "06 26 46, 26 20",
  U: "06 02 10 30 42 46",
  V: "06 20 46",
  W: "06 00 23 40 46",
  X: "00 23 46, 06 23 40",
  Y: "06 23 46, 23 20",
  Z: "06 46 00 40",
  0: "10 02 04 16 36 44 42 30 10",
  1: "04 26 20",
  2: "05 16 36 44 00 40",
  3: "06 36 45 23 41 30 00",
  4: "30 32 36 02 32 42",
  5: "46 06 04 34 42 30 00",
  6: "36 03 01 20 41 43 03",
  7: "06 46 10",
  8: "23 05 26 45 23 01 20 41 23",
  9: "10 43 45 26 05 03 43",
  "!": "06 02, 00",
  "?": "05 26 45 22, 20",
  ".": "00",
  "-": "03 33",
  "+": "03 23 43, 21 23 25",
};

/** In the grid's units. */
const [LETTER_GAP, SPACE, LINE_HEIGHT] = [3.75, 4, 10];

/** The strokes of a text, with each line centred. `refuse` makes the error for a character that has no glyph. */
export function strokesOfText(text: string, refuse: (cause: string) => Error): Point[][] {
  const plain = text
    .normalize("NFKD")
    .replace(/\p{Mark}/gu, "")
    .toUpperCase();
  return plain
    .trim()
    .split(/\r?\n/)
    .flatMap((line, row) => {
      const strokes: Point[][] = [];
      let right = 0;
      for (const character of line.trim()) {
        if (/\s/.test(character)) right += SPACE;
        else if (!Object.hasOwn(GLYPHS, character)) {
          throw refuse(`there is no letter for ${JSON.stringify(character)}; use A to Z, 0 to 9 and ! ? . - +`);
        } else {
          const left = strokes.length > 0 ? right + LETTER_GAP : 0;
          for (const stroke of GLYPHS[character].split(", ")) {
            strokes.push(stroke.split(" ").map(([x, y]): Point => [left + Number(x), Number(y) - row * LINE_HEIGHT]));
            right = Math.max(right, ...strokes[strokes.length - 1].map(([x]) => x));
          }
        }
      }
      return strokes.map((stroke) => stroke.map(([x, y]): Point => [x - right / 2, y]));
    });
}
