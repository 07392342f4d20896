// Small cases for split and merge, and an exhaustive search that shares no code with the planner's.

import type { Point } from "../../groundstation/base/geometry/point.ts";
import { Random } from "../../groundstation/base/random.ts";
import { FreeSpace } from "../../groundstation/model/maps/free-space.ts";
import { weightOf } from "../../groundstation/planning/formation/flow.ts";
import { findPassages, type PassageGraph } from "../../groundstation/planning/formation/graph.ts";
import { Skeleton } from "../../groundstation/planning/formation/skeleton.ts";
import { box } from "./scenarios.ts";

const [SIDE, RADIUS] = [6, 0.08];

export interface SmallCase {
  graph: PassageGraph;
  robots: number;
  weight: number;
}

/** An edge's index, and the nodes that it goes from and to. */
interface Step {
  index: number;
  from: number;
  to: number;
}

/** A room with two to five boxes, two to five robots that cross it, and a k from 10 to 1,000. */
export function smallCase(seed: number): SmallCase {
  const random = new Random(seed);
  const whole = (least: number, most: number) => Math.floor(random.between(least, most + 1));
  for (;;) {
    const obstacles = Array.from({ length: whole(2, 5) }, () => {
      const [x, y] = [random.between(1, 4.2), random.between(0.3, 4.8)];
      return box(x, y, x + random.between(0.2, 0.8), y + random.between(0.2, 0.9));
    });
    const space = new FreeSpace({ kind: "polygons", boundary: box(0, 0, SIDE, SIDE), obstacles });
    const [start, goal] = [0.4, 5.6].map((x): Point => [x, random.between(0.4, 5.6)]);
    const graph = findPassages(new Skeleton(space, RADIUS), start, goal);
    const robots = whole(2, 5);
    const k = 10 ** random.between(1, 3);
    if (graph && simplePaths(graph).length > 1)
      return { graph, robots, weight: weightOf(k, graph, robots, 2 * RADIUS * robots) };
  }
}

/** From node 0 to node 1. */
function simplePaths({ edges }: Pick<PassageGraph, "edges">, from = 0, visited = [0]): Step[][] {
  if (from === 1) return [[]];
  return edges.flatMap((edge, index) => {
    const to = edge.from === from ? edge.to : edge.to === from ? edge.from : from;
    if (visited.includes(to)) return [];
    return simplePaths({ edges }, to, [...visited, to]).map((rest) => [{ index, from, to }, ...rest]);
  });
}

/** The least cost of the dearest path, waits included, over every choice of a path for each robot. */
export function exhaustiveCost({ graph, robots, weight }: SmallCase): number {
  const paths = simplePaths(graph);
  const used = graph.edges.map(() => ({ count: 0, from: -1, to: -1 }));
  const timeAt = (node: number, depth: number): number => {
    if (depth > graph.nodes) return Infinity;
    let latest = 0;
    used.forEach(({ count, from, to }, index) => {
      if (count === 0 || to !== node) return;
      const { length, crowding } = graph.edges[index];
      latest = Math.max(latest, timeAt(from, depth + 1) + length + weight * (count - 1) * crowding);
    });
    return latest;
  };
  let best = Infinity;
  const choose = (left: number, first: number): void => {
    // More robots never make it cheaper.
    const cost = timeAt(1, 0);
    if (cost >= best) return;
    if (left === 0) best = cost;
    for (let path = first; left > 0 && path < paths.length; path++) {
      if (paths[path].some(({ index, from }) => used[index].count > 0 && used[index].from !== from)) continue;
      for (const { index, from, to } of paths[path])
        Object.assign(used[index], { count: used[index].count + 1, from, to });
      choose(left - 1, path);
      for (const { index } of paths[path]) used[index].count--;
    }
  };
  choose(robots, 0);
  return best;
}
