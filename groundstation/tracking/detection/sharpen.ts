// OpenCV finds a marker's corners to about a pixel. Its own refinement looks at the corners alone, which motion blurs most.
// This fits a line to each whole edge, and meets the lines.
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { type Frame, type SeenMarker, sideOf } from "./frame.ts";

/** Pixels between the samples across an edge. */
const STEP = 0.5;
const MOST_SAMPLES = 16;

interface Line {
  through: Point;
  along: Point;
}

/** `cells` counts the black border too. A marker whose edges do not show is left as it is. */
export function sharpenCorners(frame: Frame, marker: SeenMarker, cells: number): SeenMarker {
  const cell = sideOf(marker) / cells;
  let { corners } = marker;
  for (let round = 0; round < 2; round++) {
    const edges = corners.map((corner, at) =>
      fitEdge(frame, corner, corners[(at + 1) % 4], Math.min(Math.max(0.7 * cell, 1.5), 6)),
    );
    corners = edges.map((edge, at) => meet(edges[(at + 3) % 4], edge));
    if (!corners.every((corner, at) => distance(corner, marker.corners[at]) < 2 + cell)) return marker;
  }
  return { id: marker.id, corners };
}

export function greyAt({ width, height, grey }: Frame, x: number, y: number): number {
  if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) return Number.NaN;
  const column = Math.floor(x);
  const row = Math.floor(y);
  const at = row * width + column;
  const upper = grey[at] + (grey[at + 1] - grey[at]) * (x - column);
  const lower = grey[at + width] + (grey[at + width + 1] - grey[at + width]) * (x - column);
  return upper + (lower - upper) * (y - row);
}

/** The corners go clockwise on the screen, so white is to the left of the way from one to the next. */
function fitEdge(frame: Frame, from: Point, to: Point, reach: number): Line {
  const length = distance(from, to);
  const [alongX, alongY] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const count = Math.max(4, Math.min(MOST_SAMPLES, Math.round(length / 1.5)));
  let [total, sumS, sumT, sumSS, sumST] = [0, 0, 0, 0, 0];
  for (let sample = 0; sample < count; sample++) {
    const s = length * (0.14 + (0.72 * (sample + 0.5)) / count);
    const x = from[0] + s * alongX;
    const y = from[1] + s * alongY;
    let before = greyAt(frame, x - reach * alongY, y + reach * alongX);
    for (let t = STEP - reach; t <= reach; t += STEP) {
      const level = greyAt(frame, x + t * alongY, y - t * alongX);
      const rise = level - before;
      before = level;
      if (!(rise > 0)) continue;
      // Squared, so that noise beside the edge counts for little.
      const weight = rise * rise;
      total += weight;
      sumS += weight * s;
      sumT += weight * (t - STEP / 2);
      sumSS += weight * s * s;
      sumST += weight * s * (t - STEP / 2);
    }
  }
  const [s, t] = [sumS / total, sumT / total];
  const slope = (sumST / total - s * t) / (sumSS / total - s * s);
  return {
    through: [from[0] + s * alongX + t * alongY, from[1] + s * alongY - t * alongX],
    along: [alongX + slope * alongY, alongY - slope * alongX],
  };
}

function meet({ through: p, along: u }: Line, { through: q, along: v }: Line): Point {
  const share = ((q[0] - p[0]) * v[1] - (q[1] - p[1]) * v[0]) / (u[0] * v[1] - u[1] * v[0]);
  return [p[0] + share * u[0], p[1] + share * u[1]];
}
