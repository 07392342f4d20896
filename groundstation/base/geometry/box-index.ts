import Flatbush from "flatbush";
import type { Place } from "./metric.ts";

/** Finds, among points or line segments, those whose bounding boxes come near another's. */
export class BoxIndex {
  private readonly tree: Flatbush | undefined;

  /** Each item is the box around two points. */
  constructor(count: number, item: (index: number) => readonly [Place, Place]) {
    if (count === 0) return;
    this.tree = new Flatbush(count, 8);
    for (let index = 0; index < count; index++) {
      const [a, b] = item(index);
      this.tree.add(Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1]));
    }
    this.tree.finish();
  }

  static ofPoints(points: readonly Place[]): BoxIndex {
    return new BoxIndex(points.length, (index) => [points[index], points[index]]);
  }

  /** The items that may be within `reach` of the segment ab. */
  near(a: Place, b: Place, reach: number): number[] {
    return (
      this.tree?.search(
        Math.min(a[0], b[0]) - reach,
        Math.min(a[1], b[1]) - reach,
        Math.max(a[0], b[0]) + reach,
        Math.max(a[1], b[1]) + reach,
      ) ?? []
    );
  }
}
