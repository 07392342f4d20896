import { pointToSegment } from "./distance.ts";
import type { Point } from "./point.ts";

/** Keeps those of a line's points that stand out from the rest by more than `tolerance`, or that `isClear` needs: Douglas and Peucker. */
export function thinOut(
  line: Point[],
  tolerance: number,
  isClear: (a: Point, b: Point, spare: number) => boolean = () => true,
): Point[] {
  const kept = [line[0]];
  const ahead = [line.length - 1];
  for (let from = 0; ahead.length > 0; ) {
    const to = ahead[ahead.length - 1];
    let [furthest, most] = [-1, -1];
    for (let at = from + 1; at < to; at++) {
      const away = pointToSegment(...line[at], ...line[from], ...line[to]);
      if (away > most) [furthest, most] = [at, away];
    }
    if (furthest >= 0 && (most > tolerance || !isClear(line[from], line[to], 0))) ahead.push(furthest);
    else {
      kept.push(line[to]);
      from = ahead.pop() as number;
    }
  }
  return kept;
}
