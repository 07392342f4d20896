import { BoxIndex } from "../geometry/box-index.ts";
import { distance, pointToSegment, segmentToSegment } from "../geometry/distance.ts";
import type { FreeSpace } from "../maps/free-space.ts";
import type { Point } from "../maps/map.ts";
import { plannedRadius, type Size, TOUCH, widestInTightRoom } from "./room.ts";

/** Points in the free space and the pairs of them worth joining. The three kinds of roadmap differ only in this. */
export interface Sampling {
  points: Point[];
  /** Each point's distance to the walls, or any lower bound on it. */
  clearances: number[];
  forEachLink(visit: (a: number, b: number) => void): void;
  /** Starts and goals are joined to what they see within this distance. */
  reach: number;
}

/** A graph of straight moves, shared by robots of all sizes. The terminals (starts and goals) are its first vertices. */
export class Roadmap {
  /** The edges of vertex v are those from `firstEdge[v]` up to `firstEdge[v + 1]`. */
  readonly firstEdge: Int32Array;
  readonly target: Int32Array;
  readonly length: Float64Array;
  /** The edge's least distance to a wall, counted only as far as any robot needs. */
  private readonly clearance: Float64Array;
  /** For a short edge at a terminal, the widest body that keeps its `tightRoom` from each wall. Else 0. */
  private readonly tightRadius: Float64Array;

  constructor(
    readonly points: Point[],
    readonly terminals: number,
    edges: Edges,
  ) {
    const count = edges.ends.length;
    this.firstEdge = new Int32Array(points.length + 1);
    this.target = new Int32Array(count);
    this.length = new Float64Array(count);
    this.clearance = new Float64Array(count);
    this.tightRadius = new Float64Array(count);
    for (const vertex of edges.ends) this.firstEdge[vertex + 1]++;
    for (let vertex = 0; vertex < points.length; vertex++) this.firstEdge[vertex + 1] += this.firstEdge[vertex];
    const free = this.firstEdge.slice();
    for (let end = 0; end < count; end++) {
      const edge = free[edges.ends[end]]++;
      this.target[edge] = edges.ends[end ^ 1];
      this.length[edge] = distance(points[edges.ends[end]], points[edges.ends[end ^ 1]]);
      this.clearance[edge] = edges.clearances[end >> 1];
      this.tightRadius[edge] = edges.tightRadii[end >> 1];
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

export interface RoadmapRequest {
  space: FreeSpace;
  terminals: Point[];
  sizes: readonly Size[];
}

/**
 * With `throughTerminals` an edge may come near a terminal only by ending on it (Turpin et al., equation 2), or on one
 * that stands too near it to tell apart. That lengthens paths, and is what guarantees that a priority order exists.
 */
export function buildRoadmap(request: RoadmapRequest, sampling: Sampling, throughTerminals: boolean): Roadmap {
  const { space, terminals, sizes } = request;
  const widest = Math.max(...sizes.map(plannedRadius));
  const narrowest = Math.min(...sizes.map((size) => size.radius)) - TOUCH;
  const terminalIndex = BoxIndex.ofPoints(terminals);
  const own = [...terminals, ...terminals.flatMap((at) => escapes(space, at, terminals, terminalIndex, widest))];
  const points = own.concat(sampling.points);
  const clearances = own.map(([x, y]) => space.clearance(x, y, 4 * widest)).concat(sampling.clearances);
  const edges: Edges = { ends: [], clearances: [], tightRadii: [] };

  const brushesTerminal = (a: number, b: number): boolean =>
    terminalIndex.near(points[a], points[b], 2 * widest).some((terminal) => {
      const at = terminals[terminal];
      const endsBeside = (end: number): boolean => end < terminals.length && distance(points[end], at) < 2 * widest;
      return pointToSegment(...at, ...points[a], ...points[b]) < 2 * widest - TOUCH && !endsBeside(a) && !endsBeside(b);
    });

  const link = (a: number, b: number): void => {
    const length = distance(points[a], points[b]);
    // Two free discs that overlap widely enough vouch for the line between their centres.
    const vouched = Math.min(clearances[a], clearances[b]) ** 2 - (length / 2) ** 2 >= widest ** 2;
    const clearance = vouched ? widest : space.clearanceAlong(points[a], points[b], widest, narrowest);
    if (clearance < narrowest || (throughTerminals && brushesTerminal(a, b))) return;
    const isEscape = clearance < widest && Math.min(a, b) < terminals.length && length <= 1.1 * ESCAPE * widest;
    edges.ends.push(a, b);
    edges.clearances.push(clearance);
    edges.tightRadii.push(
      isEscape
        ? tightRadiusOf(
            space,
            points[a],
            points[b],
            [a, b].flatMap((end) => terminals.slice(end, end + 1)),
            widest,
          )
        : 0,
    );
  };

  sampling.forEachLink((a, b) => link(own.length + a, own.length + b));
  const index = BoxIndex.ofPoints(points);
  const reach = Math.max(sampling.reach, 1.1 * ESCAPE * widest) + (throughTerminals ? 2 * widest : 0);
  own.forEach((at, a) => {
    for (const b of index.near(at, at, reach)) if (b > a && distance(at, points[b]) <= reach) link(a, b);
  });
  return new Roadmap(points, terminals.length, edges);
}

/** For the edge ab, whose ends are `parked` at terminals. A terminal that is close to one wall is no reason to come close to another. */
function tightRadiusOf(space: FreeSpace, a: Point, b: Point, parked: Point[], widest: number): number {
  const walls = space.wallsNear(a, b, widest);
  return walls.reduce((least, wall) => {
    const kept = segmentToSegment(...a, ...b, ...wall[0], ...wall[1]);
    if (kept >= widest) return least;
    // The corner at the mouth of a narrow bay belongs to the bay's side too.
    const corner = wall.find((end) => pointToSegment(...end, ...a, ...b) <= kept + TOUCH);
    const owners = walls.filter(
      (other) => other === wall || (corner && other.some((end) => distance(end, corner) <= TOUCH)),
    );
    const away = Math.min(...owners.flatMap(([c, d]) => parked.map((at) => pointToSegment(...at, ...c, ...d))));
    return Math.min(least, widestInTightRoom(kept, away));
  }, Infinity);
}

/** How far escape points lie from their terminal, in planning radii: just clear of a robot parked there. */
const ESCAPE = 2.2;

/** Ways out of a terminal that is close to a wall or to another, which a sampling may be too coarse to find. */
function escapes(space: FreeSpace, at: Point, terminals: Point[], index: BoxIndex, radius: number): Point[] {
  const crowd = index
    .near(at, at, ESCAPE * radius)
    .map((other) => terminals[other])
    .filter((other) => distance(at, other) > TOUCH && distance(at, other) < ESCAPE * radius)
    .sort((a, b) => distance(at, a) - distance(at, b));
  if (crowd.length === 0 && space.clearance(...at, radius) >= radius - TOUCH) return [];
  // One pair of the eight points square to the nearest neighbour: the way out of a row.
  const first = crowd.length > 0 ? Math.atan2(crowd[0][1] - at[1], crowd[0][0] - at[0]) : 0;
  return Array.from({ length: 8 }, (_, step): Point => {
    const angle = first + (step * Math.PI) / 4;
    return [at[0] + ESCAPE * radius * Math.cos(angle), at[1] + ESCAPE * radius * Math.sin(angle)];
  }).filter((point) => space.contains(...point));
}
