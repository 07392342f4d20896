import type { Bounds } from "../model/maps/polygons.ts";
import type { Frame } from "./detection/frame.ts";
import { greyAt } from "./detection/sharpen.ts";
import type { View } from "./geometry/view.ts";

/** Pixels along the longer side, and between those whose places are worked out exactly. */
const [LONGEST, STRIDE] = [640, 16];

/** A part of the floor as if seen from straight above, in RGBA. What the camera does not see is clear. */
export function straighten(
  frame: Frame,
  view: View,
  [left, bottom, right, top]: Bounds,
): { width: number; rgba: Uint8ClampedArray<ArrayBuffer> } {
  const [width, height] = [right - left, top - bottom].map((side) =>
    Math.max(1, Math.round((LONGEST * side) / Math.max(right - left, top - bottom))),
  );
  const rgba = new Uint8ClampedArray(4 * width * height);
  for (let row = 0; row < height; row++) {
    const y = top - ((row + 0.5) * (top - bottom)) / height;
    const pixelAt = (column: number) => view.pixelOf([left + ((column + 0.5) * (right - left)) / width, y]);
    let to = pixelAt(0);
    for (let first = 0; first < width; first += STRIDE) {
      const from = to;
      to = pixelAt(first + STRIDE);
      for (let step = 0; step < STRIDE && first + step < width; step++) {
        const grey = greyAt(
          frame,
          from[0] + ((to[0] - from[0]) * step) / STRIDE,
          from[1] + ((to[1] - from[1]) * step) / STRIDE,
        );
        const at = 4 * (row * width + first + step);
        rgba[at] = rgba[at + 1] = rgba[at + 2] = grey;
        rgba[at + 3] = Number.isNaN(grey) ? 0 : 255;
      }
    }
  }
  return { width, rgba };
}
