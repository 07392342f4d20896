// Instances with fixed paths.

import { pointToSegment } from "../../groundstation/base/geometry/distance.ts";
import { Random } from "../../groundstation/base/random.ts";
import type { Objective, Robot } from "../../groundstation/model/scenario/scenario.ts";

const [RADIUS, SPEED, MARGIN] = [0.3, 0.15, 0.02];
/** Metres between two robots at all times in the schedule that a field is built on, and seconds that one may wait in it. */
const [APART, LONGEST_WAIT] = [2 * (RADIUS + MARGIN) + 0.3, 100];

/** A scenario file's content. */
export interface PathsFile {
  map: { size: number[] };
  defaults?: Partial<Robot>;
  robots: { id: string; path: number[][]; heading: number; maxSpeed?: number; maxAccel?: number }[];
  objective?: Objective;
  cornerCut?: number;
}

/** It takes `time` seconds, after `wait` at its start. */
interface Trip {
  from: number[];
  to: number[];
  time: number;
  wait: number;
}

function placeAt(trip: Trip, t: number, axis: number): number {
  return trip.from[axis] + (trip.to[axis] - trip.from[axis]) * Math.max(0, Math.min(1, (t - trip.wait) / trip.time));
}

function isApartAlong(one: Trip, other: Trip, axis: number): boolean {
  const spans = Math.abs(one.from[axis] - one.to[axis]) + Math.abs(other.from[axis] - other.to[axis]);
  return Math.abs(one.from[axis] + one.to[axis] - other.from[axis] - other.to[axis]) > spans + 2 * APART;
}

const TIMES = new Float64Array(5);

function meet(one: Trip, other: Trip): boolean {
  if (isApartAlong(one, other, 0) || isApartAlong(one, other, 1)) return false;
  TIMES.set([0, one.wait, one.wait + one.time, other.wait, other.wait + other.time]);
  TIMES.sort();
  for (let at = 0, x = 0, y = 0; at < TIMES.length; at++) {
    const toX = placeAt(one, TIMES[at], 0) - placeAt(other, TIMES[at], 0);
    const toY = placeAt(one, TIMES[at], 1) - placeAt(other, TIMES[at], 1);
    if (at > 0 && pointToSegment(0, 0, x, y, toX, toY) < APART) return true;
    x = toX;
    y = toY;
  }
  return false;
}

/**
 * Chwa's field: a 50 m square, or a larger one that has 240 robots to that area, with straight paths of 25 m on average.
 * A path is kept if it can be driven among the earlier ones after some wait at its start, so a schedule exists. That wait
 * is not passed on.
 */
export function chwaField(count: number, seed: number, side = 50 * Math.sqrt(count / 240)): PathsFile {
  const random = new Random(seed);
  const longest = Math.min(45, side - 3);
  const trips: Trip[] = [];
  while (trips.length < count) {
    const length = random.between(longest / 9, longest);
    for (let tries = 0; tries < 1000; tries++) {
      const [from, heading] = [
        [random.between(1, side - 1), random.between(1, side - 1)],
        random.between(-Math.PI, Math.PI),
      ];
      const to = [from[0] + length * Math.cos(heading), from[1] + length * Math.sin(heading)];
      const trip = { from, to, time: length / SPEED, wait: random.between(0, LONGEST_WAIT) };
      if (to.some((value) => value < 1 || value > side - 1) || trips.some((other) => meet(trip, other))) continue;
      trips.push(trip);
      break;
    }
  }
  return {
    map: { size: [side, side] },
    defaults: { radius: RADIUS, maxSpeed: SPEED },
    robots: trips.map(({ from, to }, index) => ({
      id: `r${index}`,
      path: [from, to],
      heading: Math.atan2(to[1] - from[1], to[0] - from[0]),
    })),
  };
}

/** Straight paths through the middle of a room, from half of a circle to the other half. */
export function radial(
  count: number,
  { seed, objective = "makespan" }: { seed?: number; objective?: Objective } = {},
): PathsFile {
  const random = new Random(seed ?? 0);
  const robots = Array.from({ length: count }, (_, index) => {
    const isTurned = seed !== undefined && random.next() < 0.5;
    const heading = (Math.PI * index) / count + (isTurned ? Math.PI : 0);
    const at = (reach: number) => [3 + reach * Math.cos(heading), 3 + reach * Math.sin(heading)];
    const reach = () => (seed === undefined ? 2 : random.between(1.6, 2.4));
    return { id: `r${index}`, heading, path: [at(-reach()), at(reach())] };
  });
  return { map: { size: [6, 6] }, robots, objective };
}

/** A few bent paths in a small room, where starts and ends often lie on other paths. It may be bad input. */
export function crowd(seed: number, count: number, objective: Objective = "makespan"): PathsFile {
  const random = new Random(seed);
  const anywhere = () => [random.between(0.1, 1.9), random.between(0.1, 1.9)];
  const robots = Array.from({ length: count }, (_, index) => ({
    id: `r${index}`,
    path: Array.from({ length: random.next() < 0.7 ? 2 : 3 }, anywhere),
    heading: random.between(-3, 3),
    maxSpeed: random.between(0.1, 0.3),
    maxAccel: random.between(0.1, 0.6),
  }));
  return { map: { size: [2, 2] }, robots, objective, cornerCut: random.next() < 0.5 ? 0.05 : 0 };
}
