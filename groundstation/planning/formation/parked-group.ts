// Robots that stand close together, and the order and the ways in which they can leave one by one. Backwards, that is
// how they fill the places of a shape.
import { distance, pointToSegment } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { FreeSpace } from "../../model/maps/free-space.ts";
import type { WorldMap } from "../../model/maps/map.ts";
import { boundsOf } from "../../model/maps/polygons.ts";
import { plannedRadius, type Size, TOUCH, tightRoom } from "../../model/scenario/size.ts";
import { buildRoadmap } from "../roadmap/floor-roadmap.ts";
import { sampleLattice } from "../roadmap/lattice.ts";
import { Search } from "../roadmap/search.ts";
import { type IsClear, shorten } from "../routes/shorten.ts";

export interface Spot extends Size {
  at: Point;
}

/** Radii of floor round the spots and the doors, on which a way is looked for first. */
const NEARBY = 6;

/** Whether one that is parked on `own`, before or after, leaves enough room to another spot on the line from a to b. */
export function passes(own: Spot, other: Spot, a: Point, b: Point, slack = 0): boolean {
  const away = pointToSegment(other.at[0], other.at[1], a[0], a[1], b[0], b[1]) - slack + TOUCH;
  const contact = own.radius + other.radius;
  return away >= contact + own.margin + other.margin || away >= tightRoom(contact, distance(own.at, other.at));
}

export class ParkedGroup {
  /** The spots that have not been left yet. */
  readonly taken: Set<Spot>;
  private readonly searches: Search[] = [];

  /** `doors` are where the ways end. Every way keeps clear of the `others`. */
  constructor(
    private readonly space: FreeSpace,
    private readonly spots: Spot[],
    private readonly doors: Point[],
    private readonly others: Spot[],
  ) {
    this.taken = new Set(spots);
  }

  /** Frees the wanted spot, or else one that is in its way. Undefined if neither has a way to its door. */
  leave(wanted: Spot, doorOf: (spot: Spot) => number): { spot: Spot; way: Point[] } | undefined {
    const tried = new Set([wanted]);
    for (const spot of tried) {
      const way = this.findWay(spot, doorOf(spot), this.others);
      if (!way) return undefined;
      const door = way[way.length - 1];
      const [blocker] = [...this.taken]
        .filter((other) => other !== spot && way.some((to, at) => at > 0 && !passes(spot, other, way[at - 1], to)))
        .sort((a, b) => distance(a.at, door) - distance(b.at, door));
      if (blocker) tried.add(blocker);
      else if (this.taken.delete(spot)) return { spot, way };
    }
    // They are in each other's way, so one must go round.
    for (const spot of new Set([...[...tried].reverse(), ...this.taken])) {
      const way = this.findWay(spot, doorOf(spot), [...this.others, ...this.taken]);
      if (way && this.taken.delete(spot)) return { spot, way };
    }
    return undefined;
  }

  private findWay(spot: Spot, door: number, avoided: Spot[]): Point[] | undefined {
    const radius = plannedRadius(spot);
    const missesRobots = (a: Point, b: Point): boolean =>
      avoided.every((other) => other === spot || passes(spot, other, a, b));
    const isClear: IsClear = (a, b) => this.space.clearanceAlong(a, b, radius) >= radius - TOUCH && missesRobots(a, b);
    if (isClear(spot.at, this.doors[door], 0)) return [spot.at, this.doors[door]];
    const [from, to] = [this.spots.indexOf(spot), this.spots.length + door];
    const isHemmedIn = avoided.length > this.others.length;
    const path =
      this.search(0).path(from, to, spot, Infinity, missesRobots) ??
      (isHemmedIn ? undefined : this.search(1).path(from, to, spot, Infinity, missesRobots));
    return path && shorten(path, 4 * radius, isClear);
  }

  /** Near the parked group, or on the whole map. */
  private search(extent: 0 | 1): Search {
    if (this.searches[extent]) return this.searches[extent];
    const { space, spots } = this;
    const request = { space, terminals: [...spots.map(({ at }) => at), ...this.doors], sizes: spots };
    const reach = NEARBY * Math.max(...spots.map(plannedRadius));
    const [left, bottom, right, top] = boundsOf(request.terminals);
    const corners: Point[] = [
      [left - reach, bottom - reach],
      [right + reach, top + reach],
    ];
    const area: WorldMap = extent ? space.map : { kind: "polygons", boundary: corners, obstacles: [] };
    this.searches[extent] = new Search(buildRoadmap(request, sampleLattice(request, false, area), false));
    return this.searches[extent];
  }
}
