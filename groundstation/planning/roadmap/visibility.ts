import { wrap } from "../../../planner-core/math.ts";
import { norm } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { gridPoint, isBlocked } from "../../model/maps/free-space.ts";
import type { GridMap, WorldMap } from "../../model/maps/map.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import type { RoadmapRequest } from "./floor-roadmap.ts";
import type { Sampling } from "./roadmap.ts";

/** Something that shortest paths bend around: an arc about `at`, from the direction `from` through `sweep` leftwards. */
export interface Bend {
  at: Point;
  from: number;
  sweep: number;
}

/** Lines between the points of a bend pass it at this multiple of the radius, so that a rounded corner fits. */
const LEEWAY = 1.01;

/**
 * A visibility graph. Polygons are drawn around the walls' corners and around the terminals, where robots may be
 * parked, and only lines that are tangent at both ends are kept. Undefined if it would have more than `mostPoints`.
 */
export function sampleCorners(request: RoadmapRequest, fine: boolean, mostPoints: number): Sampling | undefined {
  const { space, sizes, terminals } = request;
  const radii = sizeClasses(sizes.map(plannedRadius));
  const widest = radii[radii.length - 1];
  const points: Point[] = [];
  const clearances: number[] = [];
  const tangents: { x: number; y: number; tolerance: number }[] = [];

  const surround = (bend: Bend, radius: number, widestStep: number): void => {
    for (const { point, x, y, half } of polygonRound(bend, LEEWAY * radius, widestStep)) {
      const clearance = space.contains(...point) ? space.clearance(...point, 4 * widest) : 0;
      if (clearance < radii[0]) continue;
      points.push(point);
      clearances.push(clearance);
      // Generous, as a neighbouring point may have been lost to a wall.
      tangents.push({ x, y, tolerance: Math.sin(1.5 * half) });
    }
  };

  for (const bend of corners(space.map)) {
    for (const radius of radii) surround(bend, radius, fine ? Math.PI / 16 : Math.PI / 4);
    if (points.length > mostPoints) return undefined;
  }
  for (const at of terminals) surround({ at, from: 0, sweep: 2 * Math.PI }, 2 * widest, Math.PI / 4);
  if (points.length > mostPoints) return undefined;

  const isTangent = (end: number, dx: number, dy: number, length: number): boolean =>
    Math.abs(dx * tangents[end].x + dy * tangents[end].y) <= tangents[end].tolerance * length;
  const forEachLink = (visit: (a: number, b: number) => void): void => {
    for (let a = 0; a < points.length; a++) {
      for (let b = a + 1; b < points.length; b++) {
        const dx = points[b][0] - points[a][0];
        const dy = points[b][1] - points[a][1];
        const length = norm(dx, dy);
        if (length < 2 * widest || (isTangent(a, dx, dy, length) && isTangent(b, dx, dy, length))) visit(a, b);
      }
    }
  };
  return { points, clearances, forEachLink, reach: Infinity };
}

/** The corners of a polygon that touches the bend's arc, each with its direction from the centre and half of its turn. */
export function polygonRound(
  { at, from, sweep }: Bend,
  radius: number,
  widestStep: number,
): { point: Point; x: number; y: number; half: number }[] {
  const steps = Math.ceil(sweep / widestStep - 1e-6);
  const half = sweep / steps / 2;
  const out = radius / Math.cos(half);
  return Array.from({ length: steps }, (_, step) => {
    const [x, y] = [Math.cos(from + (2 * step + 1) * half), Math.sin(from + (2 * step + 1) * half)];
    return { point: [at[0] + out * x, at[1] + out * y], x, y, half };
  });
}

/** The smallest, a middle and the largest radius. A robot between two of them uses the larger one's points. */
function sizeClasses(radii: number[]): number[] {
  const distinct = [...new Set(radii)].sort((a, b) => a - b);
  return [...new Set([distinct[0], distinct[distinct.length >> 1], distinct[distinct.length - 1]])];
}

export function corners(map: WorldMap): Bend[] {
  if (map.kind === "grid") return gridCorners(map);
  return [map.boundary, ...map.obstacles].flatMap(ringCorners);
}

/** The outside of every corner. Where that is within the wall, its points are dropped later, so winding is no matter. */
function ringCorners(ring: Point[]): Bend[] {
  return ring.flatMap((at, index) => {
    const before = ring[(index + ring.length - 1) % ring.length];
    const after = ring[(index + 1) % ring.length];
    const incoming = Math.atan2(at[1] - before[1], at[0] - before[0]);
    const turn = wrap(Math.atan2(after[1] - at[1], after[0] - at[0]) - incoming);
    const from = turn > 0 ? incoming - Math.PI / 2 : incoming + turn + Math.PI / 2;
    return Math.abs(turn) > 1e-6 ? [{ at, from, sweep: Math.abs(turn) }] : [];
  });
}

function gridCorners(map: GridMap): Bend[] {
  const bends: Bend[] = [];
  for (let row = 1; row < map.rows; row++) {
    for (let column = 1; column < map.columns; column++) {
      // The four cells around a grid point, each opposite the quarter turn of the same number.
      const around = [
        isBlocked(map, column - 1, row - 1),
        isBlocked(map, column, row - 1),
        isBlocked(map, column, row),
        isBlocked(map, column - 1, row),
      ];
      const quarter = around.indexOf(true);
      if (quarter < 0 || quarter !== around.lastIndexOf(true)) continue;
      bends.push({ at: gridPoint(map, column, row), from: map.yaw + (quarter * Math.PI) / 2, sweep: Math.PI / 2 });
    }
  }
  return bends;
}
