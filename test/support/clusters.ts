// Dense missions in which all robots are in one cluster of conflicts: Čáp et al., section IV.

import type { Point } from "../../groundstation/base/geometry/point.ts";
import { Random } from "../../groundstation/base/random.ts";
import { FreeSpace } from "../../groundstation/model/maps/free-space.ts";
import { parseScenario } from "../../groundstation/model/scenario/load.ts";
import type { Scenario } from "../../groundstation/model/scenario/scenario.ts";
import { type Area, box, scatter } from "./scenarios.ts";

/** The paper's discs, with a radius of 0.5 and a speed of 1. */
export const IDEAL = { radius: 0.5, margin: 0, maxSpeed: 1, maxAccel: 1000, latency: 0, drive: "holonomic" };

/**
 * The paper gives no sizes. Starts and goals lie in a square of 7 diameters, which 20 robots fill to a third, and in which
 * prioritised planning fails about as often as the paper reports. Robots may leave it, except in the walled place.
 */
export const PLACES = {
  empty: { side: 14, area: [3.5, 3.5, 10.5, 10.5], obstacles: [] },
  pillars: {
    side: 14,
    area: [3, 3, 11, 11],
    obstacles: [5, 8].flatMap((x) => [5, 8].map((y) => box(x, y, x + 1, y + 1))),
  },
  walled: {
    side: 11,
    area: [0, 0, 11, 11],
    obstacles: [box(3, 3, 5, 4), box(6, 7, 8, 8), box(7.5, 3, 8.5, 4.5), box(2.5, 6.5, 3.5, 8)],
  },
} satisfies Record<string, { side: number; area: Area; obstacles: Point[][] }>;

export type PlaceName = keyof typeof PLACES;

interface Trip {
  start: number[];
  goal: number[];
}

const placeAt = ({ start, goal }: Trip, time: number): number[] => {
  const share = Math.min(1, time / (Math.hypot(goal[0] - start[0], goal[1] - start[1]) || 1));
  return [0, 1].map((axis) => start[axis] + share * (goal[axis] - start[axis]));
};
const apart = (a: number[], b: number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const clash = (one: Trip, other: Trip): boolean =>
  Array.from({ length: 150 }, (_, step) => step / 10).some(
    (time) => apart(placeAt(one, time), placeAt(other, time)) < 1,
  );

/** Each further robot's straight trip clashes with an earlier one's. With `grid`, all places are multiples of that. */
export function cluster(place: PlaceName, count: number, seed: number, grid = 1e-3): Scenario {
  const { side, area, obstacles } = PLACES[place];
  const space = new FreeSpace({ kind: "polygons", boundary: box(0, 0, side, side), obstacles });
  const random = new Random(seed);
  const robots: Trip[] = [];
  const draw = () => scatter(space, random, 1, area, 0.5 + grid, 0)[0].map((value) => Math.round(value / grid) * grid);
  while (robots.length < count) {
    const robot = { id: `r${robots.length}`, start: draw(), goal: draw() };
    const isApart = robots.every(
      ({ start, goal }) => apart(start, robot.start) > 1.001 && apart(goal, robot.goal) > 1.001,
    );
    if (isApart && (robots.length === 0 || robots.some((other) => clash(robot, other)))) robots.push(robot);
  }
  return parseScenario({ map: { size: [side, side], obstacles }, defaults: IDEAL, robots, objective: "total" });
}
