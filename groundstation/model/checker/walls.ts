import Flatbush from "flatbush";
import type { WorldMap } from "../maps/map.ts";
import { type Box, type LineSegment, nearestToPoint } from "./geometry.ts";
import { type Outline, outlineOf } from "./outline.ts";

/** Measures the distance to a map's walls, with none of the planner's geometry. */
export class WallGauge {
  private readonly outline: Outline;
  private readonly index: Flatbush;

  constructor(map: WorldMap) {
    this.outline = outlineOf(map);
    this.index = new Flatbush(this.outline.edges.length);
    for (const { from, to } of this.outline.edges) {
      this.index.add(Math.min(from.x, to.x), Math.min(from.y, to.y), Math.max(from.x, to.x), Math.max(from.y, to.y));
    }
    this.index.finish();
  }

  /** The distance to the nearest wall, at most `cap`; 0 inside a wall or outside the map. A low cap is quicker. */
  distance(x: number, y: number, cap: number = Infinity): number {
    if (!this.outline.isFree(x, y)) return Math.min(0, cap);
    // The edge with the nearest box need not be the nearest edge, but it bounds the search for that.
    const near = this.index.neighbors(x, y, 1, cap);
    if (near.length === 0) return cap;
    const point = { x, y };
    let nearest = Math.min(cap, nearestToPoint(this.outline.edges[near[0]], point).distance);
    for (const edge of this.index.search(x - nearest, y - nearest, x + nearest, y + nearest)) {
      nearest = Math.min(nearest, nearestToPoint(this.outline.edges[edge], point).distance);
    }
    return nearest;
  }

  /** Every edge of a wall within `reach` of the box, and perhaps some more. */
  edgesNear({ minX, minY, maxX, maxY }: Box, reach: number): LineSegment[] {
    return this.index
      .search(minX - reach, minY - reach, maxX + reach, maxY + reach)
      .map((edge) => this.outline.edges[edge]);
  }
}
