// Scenarios in three dimensions.

import { Random } from "../../groundstation/base/random.ts";
import type { FlightScenario } from "../../groundstation/model/scenario/flight-scenario.ts";
import { buildFlights } from "../../groundstation/model/scenario/flights.ts";
import { robotsAt } from "./scenarios.ts";

type Defaults = Record<string, unknown>;

/** A scenario file's content. */
export interface AirspaceFile {
  map: { size: number[]; boxes: number[][][] };
  defaults?: Defaults;
  robots: { id: string; start: number[] }[];
  goals: number[][];
}

const QUADROTOR = { drive: "quadrotor", radius: 0.12, halfHeight: 0.3, maxSpeed: 1, maxAccel: 2 };

export const airspace = (data: AirspaceFile): FlightScenario =>
  buildFlights({ file: "air", data: { ...data, defaults: { ...QUADROTOR, ...data.defaults } } });

/** Pillars and floating boxes, 0.4 for each square metre, in a room 4 m high that grows with the team. Starts and goals are anywhere. */
export function clutter(count: number, seed: number, defaults: Defaults = {}): AirspaceFile {
  const random = new Random(seed);
  const side = Math.max(5, 2 * Math.sqrt(count));
  const boxes = Array.from({ length: Math.round(0.4 * side * side) }, (_, index) => {
    const low = [random.between(0, side), random.between(0, side), index % 2 ? 0 : random.between(0.5, 3)];
    const size = [random.between(0.2, 0.9), random.between(0.2, 0.9), random.between(0.3, index % 2 ? 4 : 1)];
    return [low, low.map((value, axis) => value + size[axis])];
  });
  const room = [0.2, 0.2, 0.45];
  const scatter = () => {
    const places: number[][] = [];
    while (places.length < count) {
      const place = [side, side, 4].map((most, axis) => random.between(room[axis], most - room[axis]));
      const isNear = ([low, high]: number[][], times: number) =>
        place.every((value, axis) => value > low[axis] - times * room[axis] && value < high[axis] + times * room[axis]);
      if (!boxes.some((box) => isNear(box, 1)) && !places.some((other) => isNear([other, other], 2)))
        places.push(place);
    }
    return places;
  };
  return {
    map: { size: [side, side, 4], boxes },
    defaults: { ...QUADROTOR, ...defaults },
    robots: robotsAt(scatter()),
    goals: scatter(),
  };
}

/** Sixteen vehicles, and a wall across the middle of a 10 m room with one window 1.2 m square. */
export function window16(defaults: Defaults = {}): AirspaceFile {
  const wall = (bottom: number, floor: number, top: number, ceiling: number) => [
    [4.95, bottom, floor],
    [5.05, top, ceiling],
  ];
  const boxes = [wall(0, 0, 2.4, 4), wall(3.6, 0, 6, 4), wall(0, 0, 6, 1.4), wall(0, 2.6, 6, 4)];
  const grid = (x: number) => Array.from({ length: 16 }, (_, at) => [x, 1.5 + (at % 4), 0.65 + 0.9 * (at >> 2)]);
  return {
    map: { size: [10, 6, 4], boxes },
    defaults: { ...QUADROTOR, ...defaults },
    robots: robotsAt(grid(0.5)),
    goals: grid(9.5),
  };
}

/** The same clutter, between a wall of starts before it and one of goals behind it. */
export function crossing(count: number, seed: number, defaults: Defaults = {}): AirspaceFile {
  const { map, ...rest } = clutter(count, seed, defaults);
  const [side] = map.size;
  const columns = Math.ceil(count / 4);
  // A large team stands in several walls.
  const layers = Math.ceil(columns / (2 * side));
  const wall = (x: number, way: number) =>
    Array.from({ length: count }, (_, at) => [
      x + 0.4 * way * ((at >> 2) % layers),
      (((at >> 2) + 0.5) * side) / columns,
      0.65 + 0.9 * (at % 4),
    ]);
  const boxes = map.boxes.map((box) => box.map(([x, y, z]) => [x + 1, y, z]));
  return {
    ...rest,
    map: { size: [side + 3, side, 4], boxes },
    robots: robotsAt(wall(0.3, 1)),
    goals: wall(side + 2.7, -1),
  };
}
