// Whether bodies fit where the scenario puts them. Margins do not count here: robots park closer than they drive.
import { BoxIndex } from "../../base/geometry/box-index.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { faultAt, type KeyPath, type Source, show, valueAt } from "../../base/input/source.ts";
import { FreeSpace } from "../maps/free-space.ts";
import type { WorldMap } from "../maps/map.ts";
import type { Robot, Scenario } from "./scenario.ts";

/** Metres. Lets bodies touch exactly, in spite of rounding. */
const TOLERANCE = 1e-9;

/** A goal: where it is written, and the radius of the robot whose own it is. */
interface Spot {
  point: Point;
  radius: number | undefined;
  path: KeyPath;
  name: string;
}

export function checkPlacement({ map, robots, goals }: Scenario, source: Source): void {
  const space = new FreeSpace(map);
  robots.forEach(({ start, radius, path }, index) => {
    const cause = wallFault(space, start, radius, "the robot's radius");
    if (cause) throw faultAt(source, ["robots", index, path ? "path" : "start"], cause);
  });
  checkRobotsApart(robots, source);
  if (robots.some(({ path }) => path)) return;

  const radii = robots.map(({ radius }) => radius).sort((a, b) => a - b);
  const owners = new Map(
    robots.flatMap(({ goals: own }, robot) => (own?.length === 1 ? [[String(own[0]), robot] as const] : [])),
  );
  const listers = new Map(
    robots.flatMap(({ goals: own = [] }, robot) => own.map((goal) => [String(goal), robot] as const)),
  );
  const spots = goals.map((point, index): Spot => {
    const owner = owners.get(String(point));
    const lister = owner ?? listers.get(String(point));
    const isShared = lister === undefined || valueAt(source.data, ["goals", index]) !== undefined;
    return {
      point,
      radius: owner === undefined ? undefined : robots[owner].radius,
      path: isShared ? ["goals", index] : ["robots", lister, owner === undefined ? "goals" : "goal"],
      name: isShared ? `goals[${index}]` : `a goal of robot ${show(robots[lister].id)}`,
    };
  });
  for (const { point, radius, path } of spots) {
    const cause = wallFault(
      space,
      point,
      radius ?? radii[0],
      radius ? "the robot's radius" : "the smallest robot's radius",
    );
    if (cause) throw faultAt(source, path, cause);
  }
  if (robots.length > 1) checkGoalsApart(spots, radii, source);
}

function wallFault(space: FreeSpace, point: Point, radius: number, radiusName: string): string | undefined {
  if (!space.contains(...point)) {
    const isOnMap = new FreeSpace(withoutObstacles(space.map)).contains(...point);
    return `${asTyped(point)} is ${isOnMap ? "inside a wall" : "outside the map"}`;
  }
  const clearance = space.clearance(...point, radius);
  if (clearance >= radius - TOLERANCE) return undefined;
  return `${asTyped(point)} is ${metres(clearance)} from a wall, less than ${radiusName} of ${metres(radius)}`;
}

function withoutObstacles(map: WorldMap): WorldMap {
  return map.kind === "grid" ? { ...map, blocked: new Uint8Array(map.blocked.length) } : { ...map, obstacles: [] };
}

function checkRobotsApart(robots: Robot[], source: Source): void {
  const bodies = new BoxIndex(robots.length, (index) => {
    const { start, radius } = robots[index];
    return [
      [start[0] - radius, start[1] - radius],
      [start[0] + radius, start[1] + radius],
    ];
  });
  robots.forEach(({ start, radius, path }, index) => {
    for (const earlier of bodies.near(start, start, radius)) {
      const other = robots[earlier];
      const apart = distance(start, other.start);
      const needed = radius + other.radius;
      if (earlier >= index || apart >= needed - TOLERANCE) continue;
      const cause = `overlaps robot ${show(other.id)}: they are ${metres(apart)} apart, and need ${metres(needed)}`;
      throw faultAt(source, ["robots", index, path ? "path" : "start"], cause);
    }
  });
}

/** `radii` are the robots', the least first. */
function checkGoalsApart(spots: Spot[], radii: number[], source: Source): void {
  const points = BoxIndex.ofPoints(spots.map(({ point }) => point));
  spots.forEach(({ point, radius, path }, index) => {
    for (const earlier of points.near(point, point, 2 * radii[radii.length - 1])) {
      const other = spots[earlier];
      const apart = distance(point, other.point);
      const isOwn = radius !== undefined && other.radius !== undefined;
      const needed = isOwn ? radius + (other.radius as number) : radii[0] + radii[1];
      if (earlier >= index || apart >= needed - TOLERANCE) continue;
      const gap = `${asTyped(point)} is ${metres(apart)} from ${other.name}`;
      throw faultAt(source, path, `${gap}, and the two ${isOwn ? "" : "smallest "}robots need ${metres(needed)}`);
    }
  });
}

function asTyped([x, y]: Point): string {
  return `[${x}, ${y}]`;
}

function metres(length: number): string {
  return `${Number(length.toPrecision(6))} m`;
}
