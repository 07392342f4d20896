import type { Place } from "../../base/geometry/metric.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import type { Search } from "../roadmap/search.ts";
import { type Task, terminalsOf } from "./task.ts";

/** The nearest place where a spare robot would stand well clear of every start and goal. */
export function placeAside<P extends Place>(task: Task<P>, search: Search<P>, spare: number): P | undefined {
  const clear = 2.1 * Math.max(...task.robots.map(plannedRadius));
  const terminals = terminalsOf(task);
  let found: P | undefined;
  search.spread(spare, task.robots[spare], (vertex) => {
    const point = search.roadmap.points[vertex];
    if (terminals.every((terminal) => task.metric.apart(terminal, point, point) >= clear)) found = point;
    return found !== undefined;
  });
  return found;
}
