// From how many robots take each arc, to who travels beside whom. The robots are numbered from left to right, and keep
// that order through every split and merge, so that no two paths cross. Neighbours share a column.
import type { Flow } from "./flow.ts";
import { type Passages, START, sidesOf } from "./graph.ts";
import type { Skeleton } from "./skeleton.ts";

/** One arc of a robot's path, on which it is in this one of so many columns, counted from the left. */
export interface Stage {
  arc: number;
  column: number;
  columns: number;
}

/** Where groups come together. `groups` has their robots, and `arc` is one on which they go on, unless they are at the goal. */
export interface Merge {
  groups: number[][];
  arc?: number;
}

export const columnsFor = (robots: number): number => Math.ceil(Math.sqrt(robots));

/** The merges are in an order in which they can happen. */
export function formColumns(
  skeleton: Skeleton,
  passages: Passages,
  flow: Flow,
  robots: number,
): { paths: Stage[][]; merges: Merge[] } {
  const paths = Array.from({ length: robots }, (): Stage[] => []);
  const merges: Merge[] = [];
  const groups = new Map<number, number[]>();
  const columnOf = (robot: number): number => Math.floor((robot * columnsFor(robots)) / robots);
  /** At a junction, two arcs have one wall between them. */
  const leftFirst = (arcs: number[], end: 0 | -1): number[] => {
    const sideOf = (arc: number): number => sidesOf(skeleton, passages, arc).at(end) as number;
    return arcs.sort((a, b) => (skeleton.rightOf(sideOf(a)) === skeleton.leftOf(sideOf(b)) ? -1 : 1));
  };
  for (const node of flow.order()) {
    const entering = leftFirst(flow.entering(node), -1).map((arc) => groups.get(arc) as number[]);
    const leaving = leftFirst(flow.leaving(node), 0);
    if (entering.length > 1) merges.push({ groups: entering, arc: leaving[0] });
    const waiting = node === START ? [...paths.keys()] : entering.flat();
    for (const arc of leaving) {
      const group = waiting.splice(0, flow.robots[arc]);
      groups.set(arc, group);
      let columns = 0;
      const columnInGroup = group.map((robot, at) =>
        at > 0 && columnOf(robot) === columnOf(group[at - 1]) ? columns - 1 : columns++,
      );
      for (const [at, robot] of group.entries()) paths[robot].push({ arc, column: columnInGroup[at], columns });
    }
  }
  return { paths, merges };
}
