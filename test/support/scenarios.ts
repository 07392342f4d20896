import type { Point } from "../../groundstation/base/geometry/point.ts";
import { Random } from "../../groundstation/base/random.ts";
import { FreeSpace } from "../../groundstation/model/maps/free-space.ts";
import { parseScenario } from "../../groundstation/model/scenario/load.ts";
import type { Robot, Scenario } from "../../groundstation/model/scenario/scenario.ts";

export type Area = readonly [left: number, bottom: number, right: number, top: number];

/** Any other key goes into the scenario file as it is. */
interface RoomOptions {
  robots?: number;
  goals?: number;
  size?: number;
  apart?: number;
  clear?: number;
  mixed?: boolean;
  [key: string]: unknown;
}

/** Points at least `apart` from each other and `clear` from the walls, within a box. */
export function scatter(
  space: FreeSpace,
  random: Random,
  count: number,
  [left, bottom, right, top]: Area,
  clear: number,
  apart: number,
): Point[] {
  const points: Point[] = [];
  for (let tries = 0; points.length < count && tries < 200_000; tries++) {
    const [x, y] = [random.between(left, right), random.between(bottom, top)];
    if (!space.contains(x, y) || space.clearance(x, y, clear) < clear) continue;
    if (points.every((other) => Math.hypot(other[0] - x, other[1] - y) >= apart)) points.push([x, y]);
  }
  return points;
}

/** A room with a few boxes and triangles, and robots and goals strewn over it. */
export function randomScenario(
  seed: number,
  { robots = 10, goals = robots, size = 4, apart = 0.17, clear = 0.085, mixed = false, ...rest }: RoomOptions = {},
): Scenario {
  const random = new Random(seed);
  const obstacles = Array.from({ length: 4 }, (_, index) => {
    // One to a quarter of the room, so that they never shut anything in.
    const x = ((index % 2) + random.between(0.2, 0.4)) * (size / 2);
    const y = ((index >> 1) + random.between(0.2, 0.4)) * (size / 2);
    const [width, height] = [random.between(0.05, 0.2) * size, random.between(0.05, 0.2) * size];
    const box: Point[] = [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
    ];
    return random.next() < 0.5 ? box : box.slice(1);
  });
  const boundary: Point[] = [
    [0, 0],
    [size, 0],
    [size, size],
    [0, size],
  ];
  const space = new FreeSpace({ kind: "polygons", boundary, obstacles });
  const place = (count: number) => scatter(space, random, count, [0, 0, size, size], clear, apart);
  const variety = () => ({
    radius: random.between(0.04, 0.06),
    maxSpeed: random.between(0.1, 0.3),
    maxAccel: random.between(0.2, 0.6),
    drive: random.next() < 0.5 ? "holonomic" : "differential",
  });
  return parseScenario({
    map: { boundary, obstacles },
    robots: place(robots).map((start, index) => ({
      id: `r${index}`,
      start,
      heading: random.between(-3, 3),
      ...(mixed ? variety() : {}),
    })),
    goals: place(goals),
    ...rest,
  });
}

export const box = (left: number, bottom: number, right: number, top: number): Point[] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

export const block = ([x, y]: Point, columns: number, rows: number, spacing: number): Point[] =>
  Array.from({ length: columns * rows }, (_, index) => [
    x + (index % columns) * spacing,
    y + Math.floor(index / columns) * spacing,
  ]);

export function ownGoalOf({ id, goals }: Robot): Point {
  if (!goals?.length) throw new Error(`${id} has no goal of its own`);
  return goals[0];
}

export const robotsAt = <Place>(starts: readonly Place[]): { id: string; start: Place }[] =>
  starts.map((start, index) => ({ id: `r${index}`, start }));
