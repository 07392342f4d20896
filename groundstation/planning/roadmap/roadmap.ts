import { BoxIndex } from "../../base/geometry/box-index.ts";
import type { Metric, Place } from "../../base/geometry/metric.ts";
import type { Point } from "../../base/geometry/point.ts";
import { plannedRadius, type Size, TOUCH } from "../../model/scenario/size.ts";

/** Points in the free space and the pairs of them worth joining. The kinds of roadmap differ only in this. */
export interface Sampling<P = Point> {
  points: P[];
  /** Each point's distance to the walls, or any lower bound on it. */
  clearances: number[];
  forEachLink(visit: (a: number, b: number) => void): void;
  /** Starts and goals are joined to what they see within this distance. */
  reach: number;
}

/** A graph of straight moves, shared by robots of all sizes. The terminals (starts and goals) are its first vertices. */
export class Roadmap<P extends Place = Point> {
  /** The edges of vertex v are those from `firstEdge[v]` up to `firstEdge[v + 1]`. */
  readonly firstEdge: Int32Array;
  readonly target: Int32Array;
  readonly length: Float64Array;
  /** The edge's least distance to a wall, counted only as far as any robot needs. */
  readonly clearance: Float64Array;
  /** For a short edge at a terminal, the widest body that keeps its `tightRoom` from each wall. Else 0. */
  private readonly tightRadius: Float64Array;

  constructor(
    readonly metric: Metric<P>,
    readonly points: P[],
    readonly terminals: number,
    edges: Edges,
  ) {
    const { ends } = edges;
    const count = ends.length;
    this.firstEdge = new Int32Array(points.length + 1);
    this.target = new Int32Array(count);
    this.length = new Float64Array(count);
    this.clearance = new Float64Array(count);
    this.tightRadius = new Float64Array(count);
    for (let end = 0; end < count; end++) this.firstEdge[ends[end] + 1]++;
    for (let vertex = 0; vertex < points.length; vertex++) this.firstEdge[vertex + 1] += this.firstEdge[vertex];
    const free = this.firstEdge.slice();
    for (let end = 0; end < count; end += 2) {
      const there = free[ends[end]]++;
      const back = free[ends[end + 1]]++;
      this.target[there] = ends[end + 1];
      this.target[back] = ends[end];
      this.length[there] = this.length[back] = metric.distance(points[ends[end]], points[ends[end + 1]]);
      this.clearance[there] = this.clearance[back] = edges.clearances[end >> 1];
      this.tightRadius[there] = this.tightRadius[back] = edges.tightRadii[end >> 1];
    }
  }

  isRoomy(edge: number, size: Size): boolean {
    return this.clearance[edge] + TOUCH >= plannedRadius(size);
  }

  fits(edge: number, size: Size): boolean {
    return this.isRoomy(edge, size) || this.tightRadius[edge] + TOUCH >= size.radius;
  }
}

/** Undirected edges: edge i joins `ends[2 * i]` and `ends[2 * i + 1]`. */
interface Edges {
  ends: number[];
  clearances: number[];
  tightRadii: number[];
}

/** The free space, as a roadmap needs it. Clearances are counted only up to `cap`, and below `floor` they are only bounds. */
export interface Terrain<P extends Place> {
  metric: Metric<P>;
  clearance(at: P, cap: number): number;
  clearanceAlong(a: P, b: P, cap: number, floor: number): number;
  /** The widest body that keeps its `tightRoom` from each wall on the edge ab, whose ends are `parked` at terminals. */
  tightRadius(a: P, b: P, parked: P[], widest: number): number;
  /** Free points all round a place, at `radius` from it. */
  ring(at: P, radius: number, neighbour?: P): P[];
}

/** How far escape points lie from their terminal, in planning radii: just clear of a robot parked there. */
const ESCAPE = 2.2;

/**
 * With `throughTerminals` an edge may come near a terminal only by ending on it (Turpin et al., equation 2), or on one
 * that stands too near it to tell apart. That lengthens paths, and is what guarantees that a priority order exists.
 */
export function connect<P extends Place>(
  terrain: Terrain<P>,
  terminals: P[],
  sizes: readonly Size[],
  sampling: Sampling<P>,
  throughTerminals: boolean,
): Roadmap<P> {
  const { metric } = terrain;
  const apart = (a: P, b: P): number => metric.apart(a, b, b);
  const widest = Math.max(...sizes.map(plannedRadius));
  const narrowest = Math.min(...sizes.map((size) => size.radius)) - TOUCH;
  const terminalIndex = BoxIndex.ofPoints(terminals);

  /** Ways out of a terminal that is close to a wall or to another, which a sampling may be too coarse to find. */
  const escapes = (at: P): P[] => {
    const [neighbour] = terminalIndex
      .near(at, at, ESCAPE * widest)
      .map((other) => terminals[other])
      .filter((other) => apart(at, other) > TOUCH && apart(at, other) < ESCAPE * widest)
      .sort((a, b) => apart(at, a) - apart(at, b));
    return neighbour || terrain.clearance(at, widest) < widest - TOUCH
      ? terrain.ring(at, ESCAPE * widest, neighbour)
      : [];
  };
  const own = [...terminals, ...terminals.flatMap(escapes)];
  const points = own.concat(sampling.points);
  const clearances = own.map((at) => terrain.clearance(at, 4 * widest)).concat(sampling.clearances);
  const edges: Edges = { ends: [], clearances: [], tightRadii: [] };

  const brushesTerminal = (a: number, b: number): boolean =>
    terminalIndex.near(points[a], points[b], 2 * widest).some((terminal) => {
      const at = terminals[terminal];
      const endsBeside = (end: number): boolean => end < terminals.length && apart(points[end], at) < 2 * widest;
      return metric.apart(at, points[a], points[b]) < 2 * widest - TOUCH && !endsBeside(a) && !endsBeside(b);
    });
  const parkedOn = (ends: number[]): P[] => ends.flatMap((end) => terminals.slice(end, end + 1));

  const link = (a: number, b: number): void => {
    const length = apart(points[a], points[b]);
    // Two free discs that overlap widely enough vouch for the line between their centres.
    const vouched = Math.min(clearances[a], clearances[b]) ** 2 - (length / 2) ** 2 >= widest ** 2;
    const clearance = vouched ? widest : terrain.clearanceAlong(points[a], points[b], widest, narrowest);
    if (clearance < narrowest || (throughTerminals && brushesTerminal(a, b))) return;
    const isEscape = clearance < widest && Math.min(a, b) < terminals.length && length <= 1.1 * ESCAPE * widest;
    edges.ends.push(a, b);
    edges.clearances.push(clearance);
    edges.tightRadii.push(isEscape ? terrain.tightRadius(points[a], points[b], parkedOn([a, b]), widest) : 0);
  };

  sampling.forEachLink((a, b) => link(own.length + a, own.length + b));
  const index = BoxIndex.ofPoints(points);
  const reach = Math.max(sampling.reach, 1.1 * ESCAPE * widest) + (throughTerminals ? 2 * widest : 0);
  own.forEach((at, a) => {
    for (const b of index.near(at, at, reach)) if (b > a && apart(at, points[b]) <= reach) link(a, b);
  });
  return new Roadmap(metric, points, terminals.length, edges);
}
