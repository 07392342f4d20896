// The Voronoi diagram of the walls, as the dual of a Delaunay triangulation of points along them. So one piece of code
// serves polygons and rasters. A triangle is a vertex of the diagram, and each of its sides a gap between two walls.
import Delaunator from "delaunator";
import { MissionError } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { Heap } from "../../base/heap.ts";
import type { FreeSpace } from "../../model/maps/free-space.ts";
import { tightRoom } from "../../model/scenario/size.ts";

/** The points' spacing, in radii, and the room from them that makes sure of one radius from the wall between them. */
const SPACING = 0.5;
export const SAMPLED = 1.04;
const MOST_SITES = 3_000_000;
/** How many of the nearest vertices a place tries to see. */
const MOST_LOOKS = 2000;

const nextSide = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);

export const vertexOf = (side: number): number => Math.floor(side / 3);

export class Skeleton {
  readonly vertices: number;
  private readonly sites: Float64Array;
  private readonly corners: Uint32Array;
  /** For each side, the same seen from the other triangle, or -1 if a robot does not fit through. */
  readonly across: Int32Array;

  /** `radius` is the room that a robot needs. */
  constructor(
    readonly space: FreeSpace,
    readonly radius: number,
  ) {
    const sites = sample(space, SPACING * radius);
    const { triangles, halfedges } = new Delaunator(sites);
    const least = (2 * SAMPLED * radius) ** 2;
    for (let side = 0; side < halfedges.length; side++) {
      const a = 2 * triangles[side];
      const b = 2 * triangles[nextSide(side)];
      if ((sites[a] - sites[b]) ** 2 + (sites[a + 1] - sites[b + 1]) ** 2 < least) halfedges[side] = -1;
    }
    this.vertices = triangles.length / 3;
    this.sites = sites;
    this.corners = triangles;
    this.across = halfedges;
  }

  /** The sites to the left and to the right of one who leaves a vertex through a side. */
  leftOf(side: number): number {
    return this.corners[side];
  }

  rightOf(side: number): number {
    return this.corners[nextSide(side)];
  }

  site(index: number): Point {
    return [this.sites[2 * index], this.sites[2 * index + 1]];
  }

  centre(vertex: number): Point {
    const { sites, corners } = this;
    const a = 2 * corners[3 * vertex];
    const b = 2 * corners[3 * vertex + 1];
    const c = 2 * corners[3 * vertex + 2];
    const bx = sites[b] - sites[a];
    const by = sites[b + 1] - sites[a + 1];
    const cx = sites[c] - sites[a];
    const cy = sites[c + 1] - sites[a + 1];
    const toB = bx * bx + by * by;
    const toC = cx * cx + cy * cy;
    const scale = 0.5 / (bx * cy - by * cx);
    return [sites[a] + (cy * toB - by * toC) * scale, sites[a + 1] + (bx * toC - cx * toB) * scale];
  }

  /** The nearest vertex that a robot could drive to in a straight line. */
  join(place: Point): number | undefined {
    const { across, space, radius } = this;
    const nearest = new Heap();
    for (let vertex = 0; vertex < this.vertices; vertex++) {
      if (across[3 * vertex] < 0 && across[3 * vertex + 1] < 0 && across[3 * vertex + 2] < 0) continue;
      const away = distance(place, this.centre(vertex));
      if (away < Infinity) nearest.push(vertex, away);
    }
    const room = tightRoom(0, space.clearance(...place, radius));
    for (let looks = 0; nearest.size > 0 && looks < MOST_LOOKS; looks++) {
      const vertex = nearest.pop();
      if (space.clearanceAlong(place, this.centre(vertex), radius, room) >= room) return vertex;
    }
    return undefined;
  }
}

function sample({ walls }: FreeSpace, spacing: number): Float64Array {
  const steps = walls.map(([a, b]) => Math.max(1, Math.ceil(distance(a, b) / spacing)));
  const count = steps.reduce((sum, own) => sum + own + 1, 0);
  if (count > MOST_SITES)
    throw new MissionError(`formation: the map's walls are over ${MOST_SITES * SPACING} robots' radii long`);
  const sites = new Float64Array(2 * count);
  let at = 0;
  walls.forEach(([a, b], wall) => {
    for (let step = 0; step <= steps[wall]; step++) {
      const share = step / steps[wall];
      sites[at++] = a[0] * (1 - share) + b[0] * share;
      sites[at++] = a[1] * (1 - share) + b[1] * share;
    }
  });
  return sites;
}
