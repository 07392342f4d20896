// How much markers that lie still seem to move from frame to frame.
import { median } from "../base/statistics.ts";
import type { Square } from "./geometry/square.ts";

/** Samples: over which the averages run, and from which on they count. */
const [MOST, FEWEST] = [512, 24];
/** Frames over which the shift in pixels is averaged, and the pixels that it is taken to be at first. */
const [FOLLOWED, LEAST_SHIFT] = [8, 0.1];

export class Scatter {
  /** The usual shift of an anchor's centre between two frames, in pixels. */
  shift = LEAST_SHIFT;
  private count = 0;
  private position = 0;
  private heading = 0;

  /** Standard deviations, in metres and radians, once they are known. */
  get noise(): { position: number; heading: number } | undefined {
    return this.count < FEWEST ? undefined : { position: Math.sqrt(this.position), heading: Math.sqrt(this.heading) };
  }

  /** Takes the anchors' shifts in one frame. A bump counts for little. */
  noteShifts(shifts: number[]): void {
    if (shifts.length === 0) return;
    this.shift += (Math.min(median(shifts), 2 * this.shift + LEAST_SHIFT) - this.shift) / FOLLOWED;
  }

  /** Takes an anchor on the floor in two frames, each of which has half of the difference's variance. */
  noteSquares(before: Square, now: Square): void {
    this.count = Math.min(MOST, this.count + 1);
    this.position += (((now.x - before.x) ** 2 + (now.y - before.y) ** 2) / 4 - this.position) / this.count;
    this.heading += (Math.sin(now.heading - before.heading) ** 2 / 2 - this.heading) / this.count;
  }
}
