// A floor as a fine grid, for flood fills. It errs only one way: where a disc can pass, the grid lets it.
import type { Point } from "../../../base/geometry/point.ts";
import type { PolygonMap } from "../../../model/maps/map.ts";

export interface Disc {
  at: Point;
  radius: number;
}

/** Metres. A larger floor gets larger cells, which makes more gaps seem open. */
const CELL = 0.004;
const MOST_CELLS = 4e6;

export const apart = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);

export class FloorGrid {
  private readonly corner: Point;
  private readonly cell: number;
  private readonly columns: number;
  private readonly rows: number;
  /** For each cell, the most that any of its points can be from the nearest wall or disc. Exact up to `widest`. */
  private readonly room: Float32Array;

  /** `widest` is the largest radius that will be asked about. */
  constructor(
    { boundary, obstacles }: PolygonMap,
    discs: Disc[],
    private readonly widest: number,
  ) {
    const [xs, ys] = [0, 1].map((axis) => boundary.map((point) => point[axis]));
    this.corner = [Math.min(...xs), Math.min(...ys)];
    const [width, height] = [Math.max(...xs) - this.corner[0], Math.max(...ys) - this.corner[1]];
    this.cell = Math.max(CELL, Math.sqrt((width * height) / MOST_CELLS));
    this.columns = Math.floor(width / this.cell) + 1;
    this.rows = Math.floor(height / this.cell) + 1;
    this.room = new Float32Array(this.columns * this.rows).fill(Infinity);
    for (const ring of [boundary, ...obstacles])
      for (const [at, from] of ring.entries()) this.addWall(from, ring[(at + 1) % ring.length], 0);
    for (const { at, radius } of discs) this.addWall(at, at, radius);
  }

  /**
   * Says of any place whether a disc could get there. One that starts with less room than its radius may go a radius far
   * with as little.
   */
  flood({ at, radius }: Disc): (place: Point) => boolean {
    const { room, columns } = this;
    const start = this.cellOf(at);
    const roomAtStart = room[start] - this.cell * Math.SQRT2;
    const isReached = new Uint8Array(room.length);
    const pending: number[] = [];
    const visit = (cell: number): void => {
      if (isReached[cell] !== 0) return;
      if (room[cell] < radius && (room[cell] < roomAtStart || apart(this.centreOf(cell), at) > radius)) return;
      isReached[cell] = 1;
      pending.push(cell);
    };
    visit(start);
    for (let cell = pending.pop(); cell !== undefined; cell = pending.pop()) {
      if (cell % columns > 0) visit(cell - 1);
      if (cell % columns < columns - 1) visit(cell + 1);
      if (cell >= columns) visit(cell - columns);
      if (cell + columns < room.length) visit(cell + columns);
    }
    return (place) => isReached[this.cellOf(place)] === 1 && room[this.cellOf(place)] >= radius;
  }

  private indexOf(value: number, axis: 0 | 1): number {
    const last = (axis === 0 ? this.columns : this.rows) - 1;
    return Math.max(0, Math.min(last, Math.floor((value - this.corner[axis]) / this.cell)));
  }

  private cellOf([x, y]: Point): number {
    return this.indexOf(y, 1) * this.columns + this.indexOf(x, 0);
  }

  private centreOf(cell: number): Point {
    const [column, row] = [cell % this.columns, Math.floor(cell / this.columns)];
    return [this.corner[0] + (column + 0.5) * this.cell, this.corner[1] + (row + 0.5) * this.cell];
  }

  /** Everything within `thickness` of the line from one point to the other. */
  private addWall(from: Point, to: Point, thickness: number): void {
    const { cell, corner, columns, room } = this;
    const reach = thickness + this.widest + cell;
    const [[left, right], [bottom, top]] = ([0, 1] as const).map((axis) => [
      this.indexOf(Math.min(from[axis], to[axis]) - reach, axis),
      this.indexOf(Math.max(from[axis], to[axis]) + reach, axis),
    ]);
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    for (let row = bottom; row <= top; row++) {
      for (let column = left; column <= right; column++) {
        const x = corner[0] + (column + 0.5) * cell - from[0];
        const y = corner[1] + (row + 0.5) * cell - from[1];
        const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
        const away = Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2) - thickness + cell * Math.SQRT1_2;
        room[row * columns + column] = Math.min(room[row * columns + column], away);
      }
    }
  }
}
