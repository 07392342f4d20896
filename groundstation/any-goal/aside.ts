import { distance } from "../geometry/distance.ts";
import type { Point } from "../maps/map.ts";
import { plannedRadius } from "../roadmap/room.ts";
import type { Search } from "../roadmap/search.ts";
import { type Task, terminalsOf } from "./task.ts";

/** The nearest place where a spare robot would stand well clear of every start and goal. */
export function placeAside(task: Task, search: Search, spare: number): Point | undefined {
  const clear = 2.1 * Math.max(...task.robots.map(plannedRadius));
  const terminals = terminalsOf(task);
  let found: Point | undefined;
  search.spread(spare, task.robots[spare], Infinity, (vertex) => {
    const point = search.roadmap.points[vertex];
    if (terminals.every((terminal) => distance(terminal, point) >= clear)) found = point;
    return found !== undefined;
  });
  return found;
}
