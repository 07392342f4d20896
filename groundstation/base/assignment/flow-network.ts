import { Heap } from "../heap.ts";

/** A robot that may take a goal, and at what cost. */
export interface Pairing {
  robot: number;
  goal: number;
  cost: number;
}

/**
 * A matching as a flow of whole units: source, robots, goals, sink. Arc i is pairing i, and the arcs from the source
 * and to the sink follow. Through those two, a change of flow can also change who is left out.
 */
export class FlowNetwork {
  readonly source: number;
  readonly sink: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly used: Uint8Array;
  /** A frozen arc stays as it is, used or not. */
  readonly frozen: Uint8Array;
  readonly weight: Float64Array;
  readonly potential: Float64Array;
  readonly arcsAt: number[][];
  /** The nodes whose potential has changed; the caller empties it. */
  readonly shifted = new Set<number>();
  private readonly distance: Float64Array;
  private readonly reachedBy: Int32Array;
  private readonly settled: Uint8Array;
  private readonly heap = new Heap();

  constructor(
    readonly robots: number,
    goals: number,
    readonly pairings: readonly Pairing[],
  ) {
    const nodes = robots + goals + 2;
    const arcs = pairings.length + robots + goals;
    this.source = nodes - 2;
    this.sink = nodes - 1;
    this.from = new Int32Array(arcs);
    this.to = new Int32Array(arcs);
    this.used = new Uint8Array(arcs);
    this.frozen = new Uint8Array(arcs);
    this.weight = new Float64Array(arcs);
    this.potential = new Float64Array(nodes);
    this.distance = new Float64Array(nodes).fill(Infinity);
    this.reachedBy = new Int32Array(nodes);
    this.settled = new Uint8Array(nodes);
    this.arcsAt = Array.from({ length: nodes }, () => []);
    let arc = 0;
    const connect = (from: number, to: number): void => {
      this.from[arc] = from;
      this.to[arc] = to;
      this.arcsAt[from].push(arc);
      this.arcsAt[to].push(arc++);
    };
    for (const { robot, goal } of pairings) connect(robot, robots + goal);
    for (let robot = 0; robot < robots; robot++) connect(this.source, robot);
    for (let goal = 0; goal < goals; goal++) connect(robots + goal, this.sink);
  }

  /** Uses a pairing whose robot and goal are both free. */
  take(arc: number): void {
    const robotArc = this.pairings.length + this.from[arc];
    const goalArc = this.pairings.length + this.to[arc];
    this.used[arc] = this.used[robotArc] = this.used[goalArc] = 1;
  }

  reducedWeight(arc: number): number {
    return this.weight[arc] + this.potential[this.from[arc]] - this.potential[this.to[arc]];
  }

  /** Sends one unit the lightest way from `start` to one of `ends`, and removes that end. False if there is no way. */
  augment(start: number, ends: Set<number>): boolean {
    const { distance, settled, potential } = this;
    const seen = [start];
    const end = this.search(start, ends, seen);
    if (end >= 0) {
      for (const node of seen) {
        if (!settled[node] || distance[node] >= distance[end]) continue;
        potential[node] += distance[node] - distance[end];
        this.shifted.add(node);
      }
      for (let node = end; node !== start; ) {
        const arc = this.reachedBy[node];
        node = this.used[arc] ? this.to[arc] : this.from[arc];
        this.used[arc] ^= 1;
      }
      ends.delete(end);
    }
    for (const node of seen) {
      distance[node] = Infinity;
      settled[node] = 0;
    }
    return end >= 0;
  }

  /** For each robot its goal, or -1. */
  matching(): number[] {
    const goals = new Array<number>(this.robots).fill(-1);
    this.pairings.forEach(({ robot, goal }, arc) => {
      if (this.used[arc]) goals[robot] = goal;
    });
    return goals;
  }

  /** Dijkstra's search by reduced weights. Most of them are 0, and those steps go through a plain queue. */
  private search(start: number, ends: Set<number>, seen: number[]): number {
    const { distance, settled, heap, used, frozen, from, to } = this;
    const level = [start];
    let taken = 0;
    distance[start] = 0;
    heap.size = 0;
    while (taken < level.length || heap.size > 0) {
      const node = taken < level.length ? level[taken++] : heap.pop();
      if (settled[node]) continue;
      if (ends.has(node)) return node;
      settled[node] = 1;
      const arcs = this.arcsAt[node];
      let kept = 0;
      for (let index = 0; index < arcs.length; index++) {
        const arc = arcs[index];
        if (frozen[arc]) continue;
        arcs[kept++] = arc;
        const next = used[arc] ? from[arc] : to[arc];
        if (settled[next]) continue;
        const step = Math.max(0, used[arc] ? -this.reducedWeight(arc) : this.reducedWeight(arc));
        if (distance[node] + step >= distance[next]) continue;
        if (distance[next] === Infinity) seen.push(next);
        distance[next] = distance[node] + step;
        this.reachedBy[next] = arc;
        if (step > 0) heap.push(next, distance[next]);
        else if (ends.has(next)) level.splice(taken, 0, next);
        else level.push(next);
      }
      if (kept < arcs.length) arcs.length = kept;
    }
    return -1;
  }
}
