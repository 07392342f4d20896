/** For each robot, the robots that must have a higher priority than it. */
export type Precedence = number[][];

/** An order that is as near to `wanted` as an acyclic precedence allows: a robot's predecessors move up with it. */
export function orderBy(wanted: readonly number[], before: Precedence): number[] {
  const order: number[] = [];
  const visited = new Int32Array(before.length);
  const opened = new Uint8Array(before.length);
  for (const root of wanted) {
    const stack = opened[root] ? [] : [root];
    opened[root] = 1;
    while (stack.length > 0) {
      const robot = stack[stack.length - 1];
      const next = before[robot][visited[robot]++];
      if (next === undefined) order.push(stack.pop() as number);
      else if (!opened[next]) {
        opened[next] = 1;
        stack.push(next);
      }
    }
  }
  return order;
}

/** Short cycles that share no robot; none only if there is none. In each, a robot is preceded by the next. */
export function findCycles(before: Precedence): number[][] {
  const spent = offCycles(before);
  const cycles: number[][] = [];
  for (let root = 0; root < before.length; root++) {
    const cycle = spent[root] ? undefined : shortestCycle(root, before, spent);
    for (const robot of cycle ?? [root]) spent[robot] = 1;
    if (cycle) cycles.push(cycle);
  }
  return cycles;
}

/** Marks robots that precede no cycle, which Kahn's algorithm peels off. */
function offCycles(before: Precedence): Uint8Array {
  const followers = new Int32Array(before.length);
  for (const robots of before) for (const robot of robots) followers[robot]++;
  const peeled = new Uint8Array(before.length);
  const free = [...before.keys()].filter((robot) => followers[robot] === 0);
  for (const robot of free) {
    peeled[robot] = 1;
    for (const next of before[robot]) if (--followers[next] === 0) free.push(next);
  }
  return peeled;
}

function shortestCycle(root: number, before: Precedence, spent: Uint8Array): number[] | undefined {
  const parents = new Map([[root, root]]);
  for (const robot of parents.keys()) {
    for (const next of before[robot]) {
      if (next === root) {
        const cycle = [robot];
        while (cycle[0] !== root) cycle.unshift(parents.get(cycle[0]) as number);
        return cycle;
      }
      if (!spent[next] && !parents.has(next)) parents.set(next, robot);
    }
  }
  return undefined;
}

/** Each robot's place in an order. */
export function ranks(order: readonly number[]): number[] {
  const rank = new Array<number>(order.length);
  order.forEach((robot, place) => {
    rank[robot] = place;
  });
  return rank;
}
