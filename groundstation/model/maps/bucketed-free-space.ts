import { Buckets } from "../../base/geometry/buckets.ts";
import { norm, pointToSegment, segmentToSegment } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { cornersOf, FreeSpace } from "./free-space.ts";
import type { WorldMap } from "./map.ts";

interface Edge {
  ax: number;
  ay: number;
  bx: number;
  by: number;
  /** The last query that met it. */
  mark: number;
}

/**
 * The free space, made quick for a great many questions about bodies of up to the radius `widest`. It does not replace
 * the R-tree of its base class: a grid of buckets is slow where many walls crowd into a corner of a large map.
 */
export class BucketedFreeSpace extends FreeSpace {
  readonly low: Point;
  readonly high: Point;
  private readonly edges: Buckets<Edge>;
  private queries = 0;

  constructor(
    map: WorldMap,
    readonly widest: number,
  ) {
    super(map);
    [this.low, this.high] = cornersOf(this.walls.flat());
    this.edges = new Buckets(this.low, this.high, 4 * widest);
    for (const [[ax, ay], [bx, by]] of this.walls) {
      const edge = { ax, ay, bx, by, mark: 0 };
      for (let at = this.edges.cover(ax, ay, bx, by, widest); at-- > 0; ) this.edges.found[at].push(edge);
    }
  }

  override clearance(x: number, y: number, cap: number): number {
    const edge = this.nearestEdge(x, y, cap);
    return edge ? pointToSegment(x, y, edge.ax, edge.ay, edge.bx, edge.by) : cap;
  }

  override clearanceAlong(a: Point, b: Point, cap: number, floor = 0): number {
    return this.clearanceBetween(a[0], a[1], b[0], b[1], cap, floor);
  }

  clearanceBetween(ax: number, ay: number, bx: number, by: number, cap: number, floor: number): number {
    const { edges } = this;
    const mark = ++this.queries;
    const length = norm(bx - ax, by - ay);
    const x = (bx - ax) / length;
    const y = (by - ay) / length;
    let least = cap;
    for (let at = edges.cover(ax, ay, bx, by, Math.max(0, cap - this.widest)); at-- > 0; ) {
      const list = edges.found[at];
      for (let index = 0; index < list.length; index++) {
        const edge = list[index];
        if (edge.mark === mark) continue;
        edge.mark = mark;
        const leftA = x * (edge.ay - ay) - y * (edge.ax - ax);
        const leftB = x * (edge.by - ay) - y * (edge.bx - ax);
        if ((leftA >= least && leftB >= least) || (leftA <= -least && leftB <= -least)) continue;
        least = Math.min(least, segmentToSegment(ax, ay, bx, by, edge.ax, edge.ay, edge.bx, edge.by));
        if (least === 0 || least < floor) return least;
      }
    }
    return least;
  }

  /** The nearest point of a wall, if one is nearer than `cap`. */
  nearestWall(x: number, y: number, cap: number): Point | undefined {
    const edge = this.nearestEdge(x, y, cap);
    if (!edge) return undefined;
    const [dx, dy] = [edge.bx - edge.ax, edge.by - edge.ay];
    const share = Math.min(1, Math.max(0, ((x - edge.ax) * dx + (y - edge.ay) * dy) / (dx * dx + dy * dy)));
    return [edge.ax + share * dx, edge.ay + share * dy];
  }

  private nearestEdge(x: number, y: number, cap: number): Edge | undefined {
    let least = cap;
    let nearest: Edge | undefined;
    for (let at = this.edges.cover(x, y, x, y, Math.max(0, cap - this.widest)); at-- > 0; ) {
      for (const edge of this.edges.found[at]) {
        const away = pointToSegment(x, y, edge.ax, edge.ay, edge.bx, edge.by);
        if (away >= least) continue;
        least = away;
        nearest = edge;
      }
    }
    return nearest;
  }
}
