import type { Point } from "./point.ts";

const MOST_CELLS = 250_000;

/** Things along line segments, filed by the squares of a grid. Unlike a `BoxIndex` it can change, and a long slanting segment costs only its length. */
export class Buckets<Item> {
  /** The lists of the squares that `cover` found. */
  readonly found: Item[][] = [];
  private readonly lists: Item[][];
  private readonly cell: number;
  private readonly columns: number;
  private readonly rows: number;

  /** Whatever is outside the box from `low` to `high` is filed at its edge. */
  constructor(
    private readonly low: Point,
    high: Point,
    cell: number,
  ) {
    const [width, height] = [high[0] - low[0], high[1] - low[1]];
    this.cell = Math.max(cell, Math.sqrt((width * height) / MOST_CELLS), (width + height) / MOST_CELLS);
    this.columns = Math.floor(width / this.cell) + 1;
    this.rows = Math.floor(height / this.cell) + 1;
    this.lists = Array.from({ length: this.columns * this.rows }, () => []);
  }

  /** The lists of the squares that a rectangle touches. */
  within(left: number, bottom: number, right: number, top: number): Item[][] {
    const { cell, columns, rows, lists, low } = this;
    const [first, last] = [left, right].map((x) => clamp((x - low[0]) / cell, columns));
    const [lowest, highest] = [bottom, top].map((y) => clamp((y - low[1]) / cell, rows));
    return Array.from({ length: highest - lowest + 1 }, (_, row) => (lowest + row) * columns).flatMap((start) =>
      lists.slice(start + first, start + last + 1),
    );
  }

  /** Finds at least the squares within `reach` of the segment ab, and tells how many they are. */
  cover(ax: number, ay: number, bx: number, by: number, reach: number): number {
    const { cell, columns, rows, lists, found, low } = this;
    const x = ((ay < by ? ax : bx) - low[0]) / cell;
    const bottom = (Math.min(ay, by) - low[1]) / cell;
    const run = (ay < by ? bx - ax : ax - bx) / cell;
    const rise = Math.abs(by - ay) / cell;
    const wide = reach / cell + 1e-9;
    const last = clamp(bottom + rise + wide, rows);
    let count = 0;
    for (let row = clamp(bottom - wide, rows); row <= last; row++) {
      const from = x + (rise > 0 && row > 0 ? run * Math.max(0, Math.min(1, (row - wide - bottom) / rise)) : 0);
      const to =
        x + (rise > 0 && row < rows - 1 ? run * Math.max(0, Math.min(1, (row + 1 + wide - bottom) / rise)) : run);
      const end = row * columns + clamp(Math.max(from, to) + wide, columns);
      for (let at = row * columns + clamp(Math.min(from, to) - wide, columns); at <= end; at++)
        found[count++] = lists[at];
    }
    return count;
  }
}

const clamp = (at: number, count: number): number => (at < 0 ? 0 : at >= count ? count - 1 : at | 0);
