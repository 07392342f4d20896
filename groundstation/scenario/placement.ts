// Whether bodies fit where the scenario puts them. Margins do not count here: robots park closer than they drive.
import { BoxIndex } from "../geometry/box-index.ts";
import { distance } from "../geometry/distance.ts";
import { faultAt, type Source, show } from "../input/source.ts";
import { FreeSpace } from "../maps/free-space.ts";
import type { Point, WorldMap } from "../maps/map.ts";
import type { Robot, Scenario } from "./scenario.ts";

/** Metres. Lets bodies touch exactly, in spite of rounding. */
const TOLERANCE = 1e-9;

export function checkPlacement({ map, robots, goals }: Scenario, source: Source): void {
  const space = new FreeSpace(map);
  robots.forEach(({ start, radius, path }, index) => {
    const cause = wallFault(space, start, radius, "the robot's radius");
    if (cause) throw faultAt(source, ["robots", index, path ? "path" : "start"], cause);
  });
  checkRobotsApart(robots, source);
  if (robots.some(({ path }) => path)) return;

  const radii = robots.map(({ radius }) => radius).sort((a, b) => a - b);
  goals.forEach((goal, index) => {
    const cause = wallFault(space, goal, radii[0], "the smallest robot's radius");
    if (cause) throw faultAt(source, ["goals", index], cause);
  });
  if (robots.length > 1) checkGoalsApart(goals, radii[0] + radii[1], source);
}

function wallFault(space: FreeSpace, point: Point, radius: number, radiusName: string): string | undefined {
  if (!space.contains(...point)) {
    const isOnMap = new FreeSpace(withoutObstacles(space.map)).contains(...point);
    return `${showPoint(point)} is ${isOnMap ? "inside a wall" : "outside the map"}`;
  }
  const clearance = space.clearance(...point, radius);
  if (clearance >= radius - TOLERANCE) return undefined;
  return `${showPoint(point)} is ${metres(clearance)} from a wall, less than ${radiusName} of ${metres(radius)}`;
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

function checkGoalsApart(goals: Point[], needed: number, source: Source): void {
  const points = BoxIndex.ofPoints(goals);
  goals.forEach((goal, index) => {
    for (const earlier of points.near(goal, goal, needed)) {
      const apart = distance(goal, goals[earlier]);
      if (earlier >= index || apart >= needed - TOLERANCE) continue;
      const gap = `${showPoint(goal)} is ${metres(apart)} from goals[${earlier}]`;
      throw faultAt(source, ["goals", index], `${gap}, and the two smallest robots need ${metres(needed)}`);
    }
  });
}

function showPoint([x, y]: Point): string {
  return `[${x}, ${y}]`;
}

function metres(length: number): string {
  return `${Number(length.toPrecision(6))} m`;
}
