// A shortest path grazes the walls' corners. A robot has only its own margin there, where two robots have one each.
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { FreeSpace } from "../../model/maps/free-space.ts";
import { plannedRadius, type Size } from "../../model/scenario/size.ts";
import type { IsClear } from "./shorten.ts";

/** The share of the margin that a route keeps from a wall once more, where there is room. */
export const SPARE = 0.6;
/** How often one leg is bent, and its halves again. */
const MOST_DEPTH = 2;

/** Bends each leg away from the corners that it passes with less than the spare, up to one margin, as far as there is room. */
export function bendOffWalls(path: Point[], size: Size, space: FreeSpace, isClear: IsClear): Point[] {
  const [least, wanted] = [plannedRadius(size), plannedRadius(size) + SPARE * size.margin];
  const bend = (a: Point, b: Point, depth: number): Point[] => {
    const length = distance(a, b);
    const [x, y] = [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
    const [corner] = space
      .wallsNear(a, b, wanted)
      .flat()
      .map(([atX, atY]) => ({ along: x * (atX - a[0]) + y * (atY - a[1]), left: x * (atY - a[1]) - y * (atX - a[0]) }))
      .filter(({ along, left }) => along > least && along < length - least && Math.abs(left) < wanted)
      .sort((one, other) => Math.abs(one.left) - Math.abs(other.left));
    if (!corner || depth === MOST_DEPTH) return [b];
    const { along, left } = corner;
    for (const share of [1, 0.5]) {
      const shift = share * (least + size.margin - Math.abs(left));
      const aside = -Math.sign(left) * shift;
      const moved: Point = [a[0] + along * x - aside * y, a[1] + along * y + aside * x];
      const gained = Math.abs(left) + shift / 2;
      if (space.clearance(...moved, gained) >= gained && isClear(a, moved, 0) && isClear(moved, b, 0))
        return [...bend(a, moved, depth + 1), ...bend(moved, b, depth + 1)];
    }
    return [b];
  };
  return size.margin > 0 ? path.flatMap((to, at) => (at === 0 ? [to] : bend(path[at - 1], to, 0))) : path;
}
