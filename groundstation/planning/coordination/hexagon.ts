// Two straight pieces, with s and p the distances along them. The pairs (s, p) at which they are within reach form an
// ellipse cut by a box. Its bounds are reached where it leaves the box, or where the ellipse is extreme in s, p or p - s.
import { norm } from "../../base/geometry/distance.ts";

/** From (x, y), with the step (ux, uy) for each metre. With no length, it is a point. */
export interface Line {
  x: number;
  y: number;
  ux: number;
  uy: number;
  length: number;
}

/** The bounds of one blob. Searches fit millions, so one object is used again and again. */
export class Hexagon {
  enter = 0.5;
  exit = 0.5;
  /** The greatest p - s. */
  gap = 0.5;
  theirEnter = 0.5;
  theirExit = 0.5;
  /** The greatest s - p. */
  theirGap = 0.5;

  /** Tells whether the pieces come within reach at all. */
  fit(one: Line, other: Line, reach: number): boolean {
    const { ux, uy } = one;
    const { ux: vx, uy: vy } = other;
    const dx = one.x - other.x;
    const dy = one.y - other.y;
    const cross = ux * vy - uy * vx;
    if (
      isAside(dx * vy - dy * vx, cross * one.length, reach) ||
      isAside(ux * dy - uy * dx, -cross * other.length, reach)
    )
      return false;
    // The same beyond the first piece's two ends.
    const along = -dx * ux - dy * uy;
    const further = along + (ux * vx + uy * vy) * other.length;
    if (Math.max(along, further) < -reach || Math.min(along, further) > one.length + reach) return false;
    this.enter = this.theirEnter = Infinity;
    this.exit = this.gap = this.theirExit = this.theirGap = -Infinity;
    this.includeEdge(dx, dy, other, reach, 0, false);
    this.includeEdge(-dx, -dy, one, reach, 0, true);
    if (one.length > 0 && other.length > 0) {
      this.includeEdge(dx + ux * one.length, dy + uy * one.length, other, reach, one.length, false);
      this.includeEdge(vx * other.length - dx, vy * other.length - dy, one, reach, other.length, true);
      if (Math.abs(cross) > 1e-12) {
        this.includeSquareTo(ux, uy, one, other, reach);
        this.includeSquareTo(vx, vy, one, other, reach);
        this.includeSquareTo(ux - vx, uy - vy, one, other, reach);
      }
    }
    return this.enter < Infinity;
  }

  /** An edge of the box: one robot is at `fixed`, which is (x, y) from the start of the other's `line`. */
  private includeEdge(x: number, y: number, line: Line, reach: number, fixed: number, isOwnLine: boolean): void {
    const squared = line.ux * line.ux + line.uy * line.uy;
    const aside = x * line.uy - y * line.ux;
    const left = reach * reach - (aside * aside) / squared;
    if (left < 0) return;
    const nearest = (x * line.ux + y * line.uy) / squared;
    const spread = Math.sqrt(left / squared);
    const from = Math.max(0, nearest - spread);
    const to = Math.min(line.length, nearest + spread);
    if (from > to) return;
    this.include(isOwnLine ? from : fixed, isOwnLine ? fixed : from);
    this.include(isOwnLine ? to : fixed, isOwnLine ? fixed : to);
  }

  /** Tries the two places where the line between the robots is square to (x, y). */
  private includeSquareTo(x: number, y: number, one: Line, other: Line, reach: number): void {
    const cross = one.ux * other.uy - one.uy * other.ux;
    for (let side = 0, scale = reach / norm(x, y); side < 2; side++, scale = -scale) {
      const ex = -y * scale - one.x + other.x;
      const ey = x * scale - one.y + other.y;
      const s = (ex * other.uy - ey * other.ux) / cross;
      const p = (ex * one.uy - ey * one.ux) / cross;
      if (s >= 0 && s <= one.length && p >= 0 && p <= other.length) this.include(s, p);
    }
  }

  private include(s: number, p: number): void {
    if (s < this.enter) this.enter = s;
    if (s > this.exit) this.exit = s;
    if (p < this.theirEnter) this.theirEnter = p;
    if (p > this.theirExit) this.theirExit = p;
    if (p - s > this.gap) this.gap = p - s;
    if (s - p > this.theirGap) this.theirGap = s - p;
  }
}

/** Whether a piece that starts `from` beside a line, and ends `change` further, stays out of reach on one side of it. */
const isAside = (from: number, change: number, reach: number): boolean =>
  from > reach ? from + change > reach : from < -reach && from + change < -reach;
