import { distance, pointToSegment, segmentToSegment } from "../../base/geometry/distance.ts";
import { FLAT } from "../../base/geometry/metric.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { FreeSpace } from "../../model/maps/free-space.ts";
import { type Size, TOUCH, widestInTightRoom } from "../../model/scenario/size.ts";
import { connect, type Roadmap, type Sampling, type Terrain } from "./roadmap.ts";

export interface RoadmapRequest {
  space: FreeSpace;
  terminals: Point[];
  sizes: readonly Size[];
}

export function buildRoadmap(
  { space, terminals, sizes }: RoadmapRequest,
  sampling: Sampling,
  throughTerminals: boolean,
): Roadmap {
  const terrain: Terrain<Point> = {
    metric: FLAT,
    clearance: ([x, y], cap) => space.clearance(x, y, cap),
    clearanceAlong: (a, b, cap, floor) => space.clearanceAlong(a, b, cap, floor),
    tightRadius: (a, b, parked, widest) => tightRadiusOf(space, a, b, parked, widest),
    ring: (at, radius, neighbour) => {
      // One pair of the eight points square to the neighbour: the way out of a row.
      const first = neighbour ? Math.atan2(neighbour[1] - at[1], neighbour[0] - at[0]) : 0;
      return Array.from({ length: 8 }, (_, step): Point => {
        const angle = first + (step * Math.PI) / 4;
        return [at[0] + radius * Math.cos(angle), at[1] + radius * Math.sin(angle)];
      }).filter((point) => space.contains(...point));
    },
  };
  return connect(terrain, terminals, sizes, sampling, throughTerminals);
}

/** A terminal that is close to one wall is no reason to come close to another. */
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
