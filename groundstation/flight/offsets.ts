// Turpin et al., section 3.5: each vehicle leaves as soon as it can without meeting one of a higher priority. The spans of
// offsets at which it would are found from points along the flights, evenly spaced in time.
import { startOffset } from "../../planner-core/slots.ts";
import { plannedRadius } from "../roadmap/room.ts";
import type { Air } from "./air.ts";
import type { Piece, Vehicle } from "./flight.ts";
import { durationOf, placeAlong } from "./piece.ts";

/** In planned radii: how far the fastest vehicle flies between two points, unless that gives too many in all. */
const STRIDE = 0.5;
const [MOST_POINTS, MOST_STEPS] = [400_000, 1_000_000];
/** The most of a flight's time by which one of its points may be early or late. */
const BLUR = 0.01;

/** `order` has the vehicles from the highest priority down. In it, they must be able to fly one at a time. */
export function findOffsets(air: Air, vehicles: Vehicle[], flights: Piece[][], order: number[]): number[] {
  const radius = plannedRadius(air.size);
  const fastest = Math.max(...vehicles.map(({ maxSpeed }) => maxSpeed));
  const speed = fastest * Math.max(1, air.squash);
  /** A slow vehicle's point also stands for so many steps before and after it. */
  const halves = vehicles.map(({ maxSpeed }) => Math.floor((fastest / maxSpeed - 1) / 2));
  const moving = order.filter((robot) => flights[robot].length > 0);
  const sum = (of: (robot: number) => number): number => moving.reduce((total, robot) => total + of(robot), 0);
  const step = Math.max(
    (STRIDE * radius) / speed,
    sum((robot) => durationOf(flights[robot]) / (2 * halves[robot] + 1)) / MOST_POINTS,
    sum((robot) => durationOf(flights[robot]) + vehicles[robot].timeGap) / MOST_STEPS,
  );
  // At any time, each of two vehicles is within half a step of one of its points.
  const reach = 2 * radius + speed * step;
  const [columns, rows] = air.map.size.map((side) => Math.floor(side / reach) + 3);
  const steps = [-1, 0, 1];
  const around = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => x + columns * (y + rows * z))));
  /** Of the vehicles so far: x, y and z; the step at which it comes, or -Infinity at a start; and that at which its gap ends. */
  const cells = new Map<number, number[]>();
  const offsets = vehicles.map(() => 0);
  let horizon = 0;

  for (const robot of moving) {
    const half = Math.min(halves[robot], Math.floor((BLUR * durationOf(flights[robot])) / step));
    const every = 2 * half + 1;
    const last = Math.ceil(durationOf(flights[robot]) / step / every);
    const gap = Math.ceil(vehicles[robot].timeGap / step);
    const points = Array.from({ length: last + 1 }, (_, at) => {
      const [x, y, height] = placeAlong(flights[robot], at * every * step);
      const z = height * air.squash;
      return {
        x,
        y,
        z,
        cell: Math.floor(x / reach) + columns * (Math.floor(y / reach) + rows * Math.floor(z / reach)),
      };
    });
    /** For each offset in steps, the least above it that is known to clear whatever blocks it. */
    const blockedUntil = new Int32Array(horizon + 1);
    points.forEach(({ x, y, z, cell }, at) => {
      for (const shift of around) {
        const list = cells.get(cell + shift);
        for (let other = 0; list && other < list.length; other += 5) {
          if ((list[other] - x) ** 2 + (list[other + 1] - y) ** 2 + (list[other + 2] - z) ** 2 > reach * reach)
            continue;
          // The other hovers at its start for ever before, and this one at its goal for ever after.
          const from = at === last ? 0 : Math.max(0, list[other + 3] - at * every - half - gap);
          blockedUntil[from] = Math.max(blockedUntil[from], list[other + 4] - at * every + half + 1);
        }
      }
    });
    const froms: number[] = [];
    for (let from = 0; from <= horizon; from++) if (blockedUntil[from] > from) froms.push(from);
    const early = Float64Array.from(froms, (from) => from - 1);
    const offset = startOffset({ early, late: Float64Array.from(froms, (from) => blockedUntil[from]) });
    offsets[robot] = offset * step;
    horizon = Math.max(horizon, offset + last * every);
    points.forEach(({ x, y, z, cell }, at) => {
      if (!cells.has(cell)) cells.set(cell, []);
      const time = offset + at * every;
      cells.get(cell)?.push(x, y, z, at === 0 ? -Infinity : time - half, time + half + gap);
    });
  }
  return offsets;
}
