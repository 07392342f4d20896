import type { MovingObstacle } from "../scenario/scenario.ts";
import { boxAlong, norm, type Position } from "./geometry.ts";
import { standing, type TimeSlice } from "./time-slice.ts";

/** Where an obstacle is at a time. Before its timetable and after it, it stands. */
export function placeAt({ timetable }: Pick<MovingObstacle, "timetable">, time: number): Position {
  const next = timetable.findIndex(([then]) => then > time);
  const [from, x, y] = timetable.at(next < 0 ? -1 : Math.max(0, next - 1)) as number[];
  if (next <= 0) return { x, y };
  const [to, toX, toY] = timetable[next];
  const share = (time - from) / (to - from);
  return { x: x + (toX - x) * share, y: y + (toY - y) * share };
}

/** Its motion from time 0 until `end`, which is not before its last time. */
export function slicesOf({ timetable }: MovingObstacle, end: number): TimeSlice[] {
  const [start, x, y] = timetable[0];
  const slices = timetable.map(([time, x, y], row): TimeSlice => {
    const [then, toX, toY] = timetable[row + 1] ?? [end, x, y];
    const length = norm(toX - x, toY - y);
    const speed = length > 0 ? length / (then - time) : 0;
    const segment = { x, y, heading: Math.atan2(toY - y, toX - x), curvature: 0, length, speed, pause: 0 };
    return { start: time, end: then, segment, from: 0, to: length, speed, accel: 0, box: boxAlong(segment, 0, length) };
  });
  return [standing({ x, y, heading: 0 }, 0, start), ...slices];
}
