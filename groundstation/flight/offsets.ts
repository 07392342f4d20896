// Turpin et al., section 3.5: each vehicle leaves as soon as it can without meeting one of a higher priority. The spans of
// offsets at which it would are found from points along the flights, evenly spaced in time.
import { startOffset } from "../../planner-core/slots.ts";
import { plannedRadius } from "../roadmap/room.ts";
import type { Air } from "./air.ts";
import type { Piece, Vehicle } from "./flight.ts";
import { durationOf, placeAlong } from "./piece.ts";

/** In planned radii: how far the fastest vehicle flies between two points, unless that gives too many in all. */
const STRIDE = 0.5;
const MOST_POINTS = 400_000;

/** `order` has the vehicles from the highest priority down. In it, they must be able to fly one at a time. */
export function findOffsets(air: Air, vehicles: Vehicle[], flights: Piece[][], order: number[]): number[] {
  const radius = plannedRadius(air.size);
  const speed = Math.max(...vehicles.map(({ maxSpeed }) => maxSpeed)) * Math.max(1, air.squash);
  const step = Math.max((STRIDE * radius) / speed, durationOf(flights.flat()) / MOST_POINTS);
  // At any time, each of two vehicles is within half a step of one of its points.
  const reach = 2 * radius + speed * step;
  const [columns, rows] = air.map.size.map((side) => Math.floor(side / reach) + 3);
  const steps = [-1, 0, 1];
  const around = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => x + columns * (y + rows * z))));
  /** Of the vehicles so far: x, y and z; the time, in steps; the gap after it, likewise; and -1 at a start. */
  const cells = new Map<number, number[]>();
  const offsets = vehicles.map(() => 0);
  let horizon = 0;

  for (const robot of order) {
    if (flights[robot].length === 0) continue;
    const last = Math.ceil(durationOf(flights[robot]) / step);
    const gap = Math.ceil(vehicles[robot].timeGap / step);
    const points = Array.from({ length: last + 1 }, (_, at) => {
      const [x, y, height] = placeAlong(flights[robot], at * step);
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
        for (let other = 0; list && other < list.length; other += 6) {
          if ((list[other] - x) ** 2 + (list[other + 1] - y) ** 2 + (list[other + 2] - z) ** 2 > reach * reach)
            continue;
          const meets = list[other + 3] - at;
          // The other hovers at its start for ever before, and this one at its goal for ever after.
          const from = at === last || list[other + 5] < 0 ? 0 : Math.max(0, meets - gap);
          blockedUntil[from] = Math.max(blockedUntil[from], meets + list[other + 4] + 1);
        }
      }
    });
    const froms = [...blockedUntil.keys()].filter((from) => blockedUntil[from] > from);
    const early = Float64Array.from(froms, (from) => from - 1);
    const offset = startOffset({ early, late: Float64Array.from(froms, (from) => blockedUntil[from]) });
    offsets[robot] = offset * step;
    horizon = Math.max(horizon, offset + last);
    points.forEach(({ x, y, z, cell }, at) => {
      if (!cells.has(cell)) cells.set(cell, []);
      cells.get(cell)?.push(x, y, z, offset + at, gap, at === 0 ? -1 : 0);
    });
  }
  return offsets;
}
