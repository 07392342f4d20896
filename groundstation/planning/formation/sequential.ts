// Pereyra, Araguás and Kulich, "Sequential path planning for a formation of mobile robots with split and merge" (2017):
// Algorithms 2 and 3. Their pass moves one robot at a time, so a last stage here moves up to three at once.
import { Random } from "../../base/random.ts";
import { Flow, type Path } from "./flow.ts";
import type { PassageGraph } from "./graph.ts";

/** Algorithm 2 alone, with Algorithm 3, or with the last stage too. */
export type Effort = "sequential" | "optimised" | "shaken";

const [SHAKES, MOST_SHAKEN] = [300, 3];
/** In a shake, each edge seems dearer by up to e to this power. */
const NOISE = 1.2;
/** Nodes visited, after which no more is optimised. */
const MOST_WORK = 5e6;
/** A gain of a smaller share is rounding. */
const ROUNDING = 1e-9;

export function splitAndMerge(graph: PassageGraph, robots: number, weight: number, effort: Effort = "shaken"): Flow {
  const flow = new Flow(graph, weight);
  const paths: Path[] = [];
  let cost = [0, 0];

  /** Finds these robots new paths, and keeps them if the formation gains. */
  const reroute = (moved: number[], findPath: () => Path): void => {
    for (const robot of moved) flow.add(paths[robot], -1);
    const found = moved.map(() => {
      const path = findPath();
      flow.add(path, 1);
      return path;
    });
    const [dearest, sum] = flow.cost();
    const isBetter = dearest < cost[0] * (1 - ROUNDING) || (dearest <= cost[0] && sum < cost[1] * (1 - ROUNDING));
    if (isBetter) cost = [dearest, sum];
    moved.forEach((robot, at) => {
      flow.add(found[at], -1);
      if (isBetter) paths[robot] = found[at];
      flow.add(paths[robot], 1);
    });
  };

  while (paths.length < robots) {
    // The search may close a ring of groups that wait for each other. The last robot's path never does.
    const last = paths.push(paths.at(-1) ?? flow.search()) - 1;
    flow.add(paths[last], 1);
    cost = [Infinity, Infinity];
    reroute([last], () => flow.search());
    if (cost[0] === Infinity) cost = flow.cost();
    if (effort === "sequential" || flow.work > MOST_WORK) continue;
    // Robots on one path would all get the same answer.
    const oneOfEach = new Map(paths.map((path, robot) => [String(path), robot]));
    for (const robot of oneOfEach.values()) reroute([robot], () => flow.search());
  }

  const random = new Random(1);
  const bias = new Float64Array(graph.edges.length);
  const findAnother = (): Path => {
    const noise = random.between(0, NOISE);
    for (let edge = 0; edge < bias.length; edge++) bias[edge] = Math.exp(noise * random.next());
    flow.work += bias.length;
    return flow.search(bias);
  };
  for (let shake = 0; effort === "shaken" && shake < SHAKES && flow.work <= 2 * MOST_WORK; shake++) {
    const moved = Array.from({ length: 1 + (shake % MOST_SHAKEN) }, () => Math.floor(random.next() * robots));
    reroute([...new Set(moved)], findAnother);
  }
  return flow;
}
