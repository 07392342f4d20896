// The robots' paths on the graph, and what they cost: Pereyra, Araguás and Kulich, sections II-B and III-B.
import { Heap } from "../../base/heap.ts";
import { type Edge, GOAL, headOf, type PassageGraph, START, tailOf } from "./graph.ts";

const edgeCost = ({ length, crowding }: Edge, robots: number, weight: number): number =>
  length + weight * (robots - 1) * crowding;

/**
 * The weight of crowding, so that `k` means the same on every map. At k = 100, keeping together on the shortest path
 * costs a third of its length again, and that of the formation in a `singleColumn`.
 */
export function weightOf(k: number, graph: PassageGraph, robots: number, singleColumn: number): number {
  const edges = new Flow(graph, 0).search().map((arc) => graph.edges[arc >> 1]);
  const total = (key: "length" | "crowding"): number => edges.reduce((sum, edge) => sum + edge[key], 0);
  return ((k / 100) * (total("length") / 3 + singleColumn)) / ((robots - 1) * total("crowding") || 1);
}

/** A list of arcs. */
export type Path = number[];

export class Flow {
  /** How many robots take each arc. */
  readonly robots: Int32Array;
  /** Grows with the time taken, and is the same in every run. */
  work = 0;
  private readonly exits: number[][];
  private readonly heads: Int32Array;
  private readonly costs: Float64Array;
  private readonly before: Int32Array;
  private readonly heap = new Heap();

  constructor(
    readonly graph: PassageGraph,
    private readonly weight: number,
  ) {
    this.robots = new Int32Array(2 * graph.edges.length);
    this.heads = this.robots.map((_, arc) => headOf(graph, arc));
    this.exits = Array.from({ length: graph.nodes }, () => []);
    for (const arc of this.robots.keys()) this.exits[tailOf(graph, arc)].push(arc);
    this.costs = new Float64Array(graph.nodes);
    this.before = new Int32Array(graph.nodes);
  }

  add(path: Path, count: 1 | -1): void {
    for (const arc of path) this.robots[arc] += count;
  }

  /** Algorithm 2's inner loop: the cheapest path for one more robot, against nobody's direction. `bias` scales the edges' costs. */
  search(bias?: Float64Array): Path {
    const { graph, robots, exits, heads, costs, before, heap, weight } = this;
    costs.fill(Infinity);
    heap.size = costs[START] = 0;
    heap.push(START, 0);
    for (let node = heap.pop(); node !== GOAL; node = heap.pop()) {
      this.work++;
      for (const arc of exits[node]) {
        if (robots[arc ^ 1] > 0) continue;
        const cost =
          costs[node] + edgeCost(graph.edges[arc >> 1], robots[arc] + 1, weight) * (bias ? bias[arc >> 1] : 1);
        if (cost >= costs[heads[arc]]) continue;
        costs[heads[arc]] = cost;
        before[heads[arc]] = arc;
        heap.push(heads[arc], cost);
      }
    }
    const path: Path = [];
    for (let node = GOAL; node !== START; node = heads[before[node] ^ 1]) path.push(before[node]);
    return path.reverse();
  }

  /** The nodes in use, each after all that lead to it. It lacks the goal if groups would wait for each other in a ring. */
  order(): number[] {
    const { robots, exits, heads, before: entered } = this;
    entered.fill(0);
    const order = [START];
    for (const node of order) {
      for (const arc of exits[node]) {
        if (robots[arc] === 0) continue;
        const next = heads[arc];
        entered[next] += robots[arc];
        let expected = 0;
        for (const exit of exits[next]) expected += robots[exit ^ 1];
        if (entered[next] === expected) order.push(next);
      }
    }
    this.work += order.length;
    return order;
  }

  /** That of the dearest path, where whoever comes first to a node waits for the rest; and the sum over all robots. */
  cost(): [number, number] {
    const { graph, robots, exits, heads, costs, weight } = this;
    const order = this.order();
    if (order[order.length - 1] !== GOAL) return [Infinity, Infinity];
    let sum = 0;
    for (const node of order) costs[node] = 0;
    for (const node of order) {
      for (const arc of exits[node]) {
        if (robots[arc] === 0) continue;
        const cost = edgeCost(graph.edges[arc >> 1], robots[arc], weight);
        costs[heads[arc]] = Math.max(costs[heads[arc]], costs[node] + cost);
        sum += robots[arc] * cost;
      }
    }
    return [costs[GOAL], sum];
  }

  /** The arcs in use that leave a node, and that enter it. */
  leaving(node: number): number[] {
    return this.exits[node].filter((arc) => this.robots[arc] > 0);
  }

  entering(node: number): number[] {
    return this.exits[node].map((arc) => arc ^ 1).filter((arc) => this.robots[arc] > 0);
  }
}
