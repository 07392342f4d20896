import { BoxIndex } from "../../base/geometry/box-index.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { Random } from "../../base/random.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import type { RoadmapRequest } from "./floor-roadmap.ts";
import { extentOf } from "./lattice.ts";
import type { Sampling } from "./roadmap.ts";

const MOST_POINTS = 20_000;
/** How many others a point is joined to in open space, on average. */
const NEIGHBOURS = 24;
const TRIES_PER_POINT = 50;

/** A probabilistic roadmap. Its seed is fixed, so a scenario always gives the same plan. */
export function sampleAtRandom({ space, sizes }: RoadmapRequest, fine: boolean): Sampling {
  const radii = sizes.map(plannedRadius);
  const narrowest = Math.min(...radii);
  const extent = extentOf(space.map, narrowest);
  const wanted = (fine ? 4 : 1) * Math.min(MOST_POINTS, Math.ceil((2 * extent.freeArea) / narrowest ** 2));
  const reach = Math.sqrt((NEIGHBOURS * extent.freeArea) / (Math.PI * wanted));
  const cap = Math.max(...radii) + reach;
  const random = new Random(1);
  const points: Point[] = [];
  const clearances: number[] = [];
  for (let drawn = 0, tries = 0; drawn < wanted && tries < wanted * TRIES_PER_POINT; tries++) {
    const point = extent.place(random.between(0, extent.width), random.between(0, extent.height));
    if (!space.contains(...point)) continue;
    drawn++;
    const clearance = space.clearance(...point, cap);
    if (clearance < narrowest) continue;
    points.push(point);
    clearances.push(clearance);
  }
  const forEachLink = (visit: (a: number, b: number) => void): void => {
    const index = BoxIndex.ofPoints(points);
    points.forEach((at, a) => {
      for (const b of index.near(at, at, reach)) if (b > a && distance(at, points[b]) <= reach) visit(a, b);
    });
  };
  return { points, clearances, forEachLink, reach };
}
