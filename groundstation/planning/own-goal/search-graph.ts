import type { Point } from "../../base/geometry/point.ts";
import { Heap } from "../../base/heap.ts";
import type { BucketedFreeSpace } from "../../model/maps/bucketed-free-space.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import { buildRoadmap } from "../roadmap/floor-roadmap.ts";
import type { Sampling } from "../roadmap/roadmap.ts";

/** Of the distances to goals, so many numbers are kept. */
const MOST_KEPT = 30_000_000;
/** Metres. A shorter edge joins two points that are one. */
export const NO_LENGTH = 1e-9;

const enum Fit {
  None,
  /** Within the margin of a wall, beside a start or a goal that is so too. */
  Tight,
  Roomy,
}

/** A roadmap laid out for searches. Its first vertices are the robots' starts, and then the goals. */
export class SearchGraph {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly firstEdge: Int32Array;
  readonly target: Int32Array;
  readonly length: Float64Array;
  /** For each robot and edge, a `Fit`. Robots of one size share theirs. */
  private readonly fits: Uint8Array[];
  private readonly fields = new Map<string, Float32Array>();
  private readonly heap = new Heap();

  /** `spacing` is the usual distance between neighbouring points. */
  constructor(
    readonly floor: BucketedFreeSpace,
    private readonly robots: readonly Robot[],
    goals: readonly Point[],
    sampling: Sampling,
    readonly spacing: number,
  ) {
    const terminals = [...robots.map(({ start }) => start), ...goals];
    const roadmap = buildRoadmap({ space: floor, terminals, sizes: robots }, sampling, false);
    this.x = new Float64Array(roadmap.points.map(([x]) => x));
    this.y = new Float64Array(roadmap.points.map(([, y]) => y));
    ({ firstEdge: this.firstEdge, target: this.target, length: this.length } = roadmap);
    const bySize = new Map<string, Uint8Array>();
    this.fits = robots.map((robot) => {
      const fits =
        bySize.get(sizeOf(robot)) ??
        new Uint8Array(this.target.length).map((_, edge) =>
          roadmap.isRoomy(edge, robot) ? Fit.Roomy : roadmap.fits(edge, robot) ? Fit.Tight : Fit.None,
        );
      bySize.set(sizeOf(robot), fits);
      return fits;
    });
  }

  vertexOf(goal: number): number {
    return this.robots.length + goal;
  }

  /** Whether a robot may take an edge from a vertex. A tight one it takes only from its own start, or to its own goal. */
  allows(robot: number, from: number, edge: number, goalVertex: number): boolean {
    const fit = this.fits[robot][edge];
    return fit === Fit.Roomy || (fit === Fit.Tight && (from === robot || this.target[edge] === goalVertex));
  }

  /** For a robot alone, each vertex's distance along the edges to a goal. */
  distancesTo(goal: number, robot: number): Float32Array {
    const key = `${goal} ${sizeOf(this.robots[robot])}`;
    if (this.fields.size * this.x.length > MOST_KEPT) this.fields.clear();
    const field = this.fields.get(key) ?? this.spread(this.vertexOf(goal), this.fits[robot]);
    this.fields.set(key, field);
    return field;
  }

  /**
   * Dijkstra. Unlike the roadmap's `Search`, which lets a tight edge end on any start or goal, it lets one end only on a
   * start. Its distances guide the search through time, so the difference shows in plans for robots parked near walls.
   */
  private spread(from: number, fits: Uint8Array): Float32Array {
    const { firstEdge, target, length, heap } = this;
    const field = new Float32Array(this.x.length).fill(Infinity);
    const isSettled = new Uint8Array(field.length);
    field[from] = 0;
    for (heap.push(from, 0); heap.size > 0; ) {
      const vertex = heap.pop();
      if (isSettled[vertex]) continue;
      isSettled[vertex] = 1;
      const so = field[vertex];
      for (let edge = firstEdge[vertex], end = firstEdge[vertex + 1]; edge < end; edge++) {
        const far = Math.fround(so + length[edge]);
        const next = target[edge];
        if (far >= field[next] || fits[edge] === Fit.None) continue;
        const isThrough = fits[edge] === Fit.Roomy || vertex === from;
        if (isThrough || next < this.robots.length) field[next] = far;
        if (isThrough) heap.push(next, far);
      }
    }
    return field;
  }
}

const sizeOf = (robot: Robot): string => `${robot.radius} ${plannedRadius(robot)}`;
