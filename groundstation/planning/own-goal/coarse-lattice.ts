// The lattices of the own-goal planners. A search through time pays for each point many times over, so they are coarse,
// and a point that is too near a wall is pushed clear of it instead of being dropped. That finds narrow passages.
import { BoxIndex } from "../../base/geometry/box-index.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { BucketedFreeSpace } from "../../model/maps/bucketed-free-space.ts";
import { TOUCH } from "../../model/scenario/size.ts";
import { extentOf, layLattice, layOut, limitStep } from "../roadmap/lattice.ts";
import type { Sampling } from "../roadmap/roadmap.ts";
import { corners, polygonRound } from "../roadmap/visibility.ts";

export interface LatticeStyle {
  /** 8-connected, or 16-connected as in Čáp et al., figure 7. */
  isSixteen: boolean;
  /** Whether there are points round the walls' corners. */
  hugsCorners: boolean;
  /** How often the spacing is halved. */
  halvings: number;
}

const [USUAL_POINTS, MOST_POINTS] = [1200, 250_000];
/** The spacing, in radii. */
const [CLOSEST, WIDEST] = [1, 3];
const MOST_PUSHES = 8;
/** A point is put this many radii from a wall, so that the line to the next one clears it. */
const LEEWAY = 1.02;
const EIGHT = [
  [1, 0],
  [0, 1],
  [1, 1],
  [-1, 1],
];
const SIXTEEN = [...EIGHT, [2, 1], [1, 2], [-1, 2], [-2, 1]];

export function sampleCoarseLattice(
  floor: BucketedFreeSpace,
  narrowest: number,
  { isSixteen, hugsCorners, halvings }: LatticeStyle,
): Sampling & { spacing: number } {
  const { map, widest } = floor;
  const extent = extentOf(map, narrowest);
  const wanted = Math.min(WIDEST * narrowest, Math.max(CLOSEST * narrowest, Math.sqrt(extent.freeArea / USUAL_POINTS)));
  // Where robots fit a grid's cells, it runs through their centres.
  const isOnCells = map.kind === "grid" && narrowest <= map.cell / 2;
  let step = isOnCells ? 2 ** Math.min(0, Math.floor(Math.log2((4 * narrowest) / map.cell))) : wanted / extent.unit;
  for (let halving = 0; halving < halvings; halving++) step /= 2;
  step = limitStep(extent, step, MOST_POINTS);
  const layout = layOut(extent, step, isOnCells ? 0.5 % step : step / 2);
  const { columns, spacing } = layout;
  const { vertexAt, points, clearances } = layLattice(
    floor,
    layout,
    [narrowest, widest],
    (point) => pushClear(floor, point, widest, spacing) ?? pushClear(floor, point, narrowest, spacing),
  );
  const inLattice = points.length;
  for (const point of hugsCorners ? roundCorners(floor, narrowest) : []) {
    points.push(point);
    clearances.push(floor.clearance(point[0], point[1], widest + spacing));
  }

  const reach = (isSixteen ? 2.3 : 1.5) * spacing;
  // The order of the links decides between equally short ways, so plans would change with that of `sampleLattice`.
  const forEachLink = (visit: (a: number, b: number) => void): void => {
    for (const [across, up] of isSixteen ? SIXTEEN : EIGHT) {
      for (let cell = 0; cell < vertexAt.length; cell++) {
        const column = (cell % columns) + across;
        const other = vertexAt[cell + across + up * columns];
        if (vertexAt[cell] >= 0 && other >= 0 && column >= 0 && column < columns) visit(vertexAt[cell], other);
      }
    }
    if (points.length === inLattice) return;
    const index = BoxIndex.ofPoints(points);
    for (let a = inLattice; a < points.length; a++) {
      for (const b of index.near(points[a], points[a], 1.2 * spacing)) if (b < a) visit(a, b);
    }
  };
  return { points, clearances, forEachLink, reach, spacing };
}

/** A place near a point with `radius` to the walls. */
function pushClear(floor: BucketedFreeSpace, given: Point, radius: number, spacing: number): Point | undefined {
  let point = given;
  for (let pushes = 0; pushes < MOST_PUSHES; pushes++) {
    const wall = floor.nearestWall(point[0], point[1], radius - TOUCH);
    if (!wall) return pushes === 0 || floor.contains(point[0], point[1]) ? point : undefined;
    // In a passage that it only just fits, there is no leeway.
    const scale = ((pushes < MOST_PUSHES / 2 ? LEEWAY : 1) * radius) / distance(point, wall);
    point = [wall[0] + scale * (point[0] - wall[0]), wall[1] + scale * (point[1] - wall[1])];
    if (!(distance(point, given) <= 1.1 * spacing)) return undefined;
  }
  return undefined;
}

/** The corners of a polygon round each of the walls' corners. Of points close together, as along a ragged wall, one is kept. */
function roundCorners(floor: BucketedFreeSpace, narrowest: number): Point[] {
  const kept = new Map<string, Point>();
  for (const radius of new Set([narrowest, floor.widest])) {
    for (const bend of corners(floor.map)) {
      for (const { point } of polygonRound(bend, 1.001 * radius, Math.PI / 4)) {
        if (floor.clearance(...point, radius) >= radius && floor.contains(...point))
          kept.set(`${radius} ${point.map((value) => Math.round(value / (radius / 2)))}`, point);
      }
    }
  }
  return [...kept.values()];
}
