import { distance } from "../base/geometry/distance.ts";
import type { Point } from "../base/geometry/point.ts";
import { meanOf, type SeenMarker, sideOf } from "./detection/frame.ts";

/** Seconds for which an id stays in doubt after two markers have had it, as one of them may be missed in a frame. */
const IN_DOUBT = 3;

/** Keeps out the ids that two markers have, such as a robot's and a spare card's. */
export class Doubles {
  /** By id: the pixel at which it was last alone, and when it was last doubled, with the marker that was further from there. */
  private readonly alone = new Map<number, Point>();
  private readonly doubled = new Map<number, { at: number; spare?: Point }>();

  /** Gives each id that can be trusted its marker, and lists the others. */
  sort(markers: readonly SeenMarker[], time: number): { single: Map<number, SeenMarker>; twice: Set<number> } {
    const [single, twice] = [new Map<number, SeenMarker>(), new Set<number>()];
    for (const id of new Set(markers.map((marker) => marker.id))) {
      const same = markers.filter((marker) => marker.id === id);
      const centres = same.map(({ corners }) => meanOf(corners));
      const [before, old] = [this.alone.get(id), this.doubled.get(id)];
      if (same.length > 1) {
        const spare = old?.spare ?? (before && centres.sort((a, b) => distance(b, before) - distance(a, before))[0]);
        this.doubled.set(id, { at: time, spare });
      } else if (old?.spare && distance(centres[0], old.spare) < sideOf(same[0]) / 2) old.at = time;
      if (time - (this.doubled.get(id)?.at ?? -Infinity) < IN_DOUBT) twice.add(id);
      else {
        this.doubled.delete(id);
        this.alone.set(id, centres[0]);
        single.set(id, same[0]);
      }
    }
    return { single, twice };
  }
}
