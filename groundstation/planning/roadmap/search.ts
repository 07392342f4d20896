import type { Place } from "../../base/geometry/metric.ts";
import type { Point } from "../../base/geometry/point.ts";
import { Heap } from "../../base/heap.ts";
import { plannedRadius, type Size, TOUCH } from "../../model/scenario/size.ts";
import type { Roadmap } from "./roadmap.ts";

/** Shortest paths on a roadmap. A search touches only what it visits, so thousands of small ones are cheap. */
export class Search<P extends Place = Point> {
  private readonly cost: Float64Array;
  private readonly parent: Int32Array;
  /** The search that last reached each vertex; negated once the vertex is settled. */
  private readonly mark: Int32Array;
  private readonly isDeadEnd: Uint8Array;
  private readonly heap = new Heap();
  private current = 0;

  constructor(readonly roadmap: Roadmap<P>) {
    this.cost = new Float64Array(roadmap.points.length);
    this.parent = new Int32Array(roadmap.points.length);
    this.isDeadEnd = new Uint8Array(roadmap.points.length);
    this.mark = new Int32Array(roadmap.points.length);
  }

  /** Dijkstra: visits vertices by distance until `visit` returns true. */
  spread(from: number, size: Size, visit: (vertex: number, cost: number) => boolean): void {
    this.run(from, size, Infinity, visit);
  }

  /** A*: the shortest path no longer than `horizon`, on edges that `allowed` passes. */
  path(from: number, to: number, size: Size, horizon: number, allowed?: EdgeTest<P>): P[] | undefined {
    const { points } = this.roadmap;
    this.run(from, size, horizon, (vertex) => vertex === to, points[to], allowed);
    if (this.mark[to] !== -this.current) return undefined;
    const path = [points[to]];
    for (let vertex = to; vertex !== from; vertex = this.parent[vertex]) path.push(points[this.parent[vertex]]);
    return path.reverse();
  }

  private run(
    from: number,
    size: Size,
    horizon: number,
    visit: (vertex: number, cost: number) => boolean,
    towards?: P,
    allowed?: EdgeTest<P>,
  ): void {
    const { roadmap, cost, parent, mark, heap, isDeadEnd } = this;
    const { firstEdge, target, length, clearance, points } = roadmap;
    const current = ++this.current;
    const radius = plannedRadius(size);
    heap.size = 0;
    heap.push(from, 0);
    cost[from] = isDeadEnd[from] = 0;
    mark[from] = current;
    while (heap.size > 0) {
      const vertex = heap.pop();
      if (mark[vertex] !== current) continue;
      mark[vertex] = -current;
      if (visit(vertex, cost[vertex])) return;
      if (isDeadEnd[vertex]) continue;
      for (let edge = this.shortcut(vertex, firstEdge[vertex]); edge >= 0; edge = this.shortcut(vertex, edge + 1)) {
        const next = target[edge];
        const reached = cost[vertex] + length[edge];
        // A robot comes within its margin of a wall only to leave its own start, or to end on a goal.
        const isTight = clearance[edge] + TOUCH < radius;
        if (isTight) {
          const mayEnd = towards ? points[next] === towards : next < roadmap.terminals;
          if (!(roadmap.fits(edge, size) && (vertex === from || mayEnd))) continue;
        }
        if (allowed && !allowed(points[vertex], points[next])) continue;
        const estimate = towards ? reached + roadmap.metric.distance(points[next], towards) : reached;
        if (estimate > horizon) continue;
        cost[next] = reached;
        parent[next] = vertex;
        isDeadEnd[next] = isTight && vertex !== from ? 1 : 0;
        mark[next] = current;
        heap.push(next, estimate);
      }
    }
  }

  /**
   * The vertex's first edge from this one on that shortens the way to its end, or -1. Most of a search's time goes here.
   * It is apart from the rest so that Node compiles it early, and once for all kinds of search.
   */
  private shortcut(vertex: number, from: number): number {
    const { cost, mark, current } = this;
    const { firstEdge, target, length } = this.roadmap;
    const here = cost[vertex];
    for (let edge = from, end = firstEdge[vertex + 1]; edge < end; edge++) {
      const next = target[edge];
      const state = mark[next];
      if (state === current ? here + length[edge] < cost[next] : state !== -current) return edge;
    }
    return -1;
  }
}

type EdgeTest<P> = (a: P, b: P) => boolean;
