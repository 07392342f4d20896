// The least total time for a few discs of diameter 1 and speed 1 on an endless 16-connected grid: A* over all robots at
// once, with one robot's move in each step (Standley's operator decomposition). It shares nothing with the planners but a heap.

import type { Point } from "../../groundstation/base/geometry/point.ts";
import { Heap } from "../../groundstation/base/heap.ts";
import type { Scenario } from "../../groundstation/model/scenario/scenario.ts";
import { ownGoalOf } from "./scenarios.ts";

export const GRID = 0.5;
const WAIT = 0.25;
const MOST_STATES = 2_000_000;
const STEPS = [
  [1, 0],
  [1, 1],
  [2, 1],
  [1, 2],
]
  .flatMap(([x, y]) => [
    [x, y],
    [-y, x],
    [-x, -y],
    [y, -x],
  ])
  .map(([x, y]) => [x * GRID, y * GRID]);

/** From `a` at `from` to `b` at `until`. One that never ends is the stay at the goal. */
interface Move {
  a: Point;
  b: Point;
  from: number;
  until: number;
}

function gridDistance([x, y]: Point, [toX, toY]: Point): number {
  const [short, long] = [Math.abs(toX - x), Math.abs(toY - y)].sort((a, b) => a - b);
  return 2 * short <= long
    ? short * Math.sqrt(5) + long - 2 * short
    : (long - short) * Math.sqrt(5) + (2 * short - long) * Math.SQRT2;
}

function touches(one: Move, other: Move): boolean {
  const [from, until] = [Math.max(one.from, other.from), Math.min(one.until, other.until, 1e3)];
  const placeAt = (move: Move, time: number, axis: number) =>
    move.a[axis] + ((move.b[axis] - move.a[axis]) * (time - move.from)) / (move.until - move.from || 1);
  const [x, y, toX, toY] = [from, until].flatMap((time) =>
    [0, 1].map((axis) => placeAt(one, time, axis) - placeAt(other, time, axis)),
  );
  const share = Math.max(0, Math.min(1, -(x * (toX - x) + y * (toY - y)) / ((toX - x) ** 2 + (toY - y) ** 2 || 1)));
  return (x + share * (toX - x)) ** 2 + (y + share * (toY - y)) ** 2 < 1 - 1e-9;
}

/** Undefined if it takes too many states. */
export function jointOptimum({ robots }: Scenario): number | undefined {
  const goals = robots.map(ownGoalOf);
  const estimateOf = (moves: Move[]) =>
    moves.reduce(
      (sum, { b, from, until }, robot) => sum + (until < Infinity ? until + gridDistance(b, goals[robot]) : from),
      0,
    );
  const states: Move[][] = [robots.map(({ start }) => ({ a: start, b: start, from: 0, until: 0 }))];
  const [heap, seen] = [new Heap(), new Set<string>()];
  for (heap.push(0, 0); states.length < MOST_STATES; ) {
    const entry = heap.pop();
    const moves = states[entry];
    const key = moves.map(({ a, b, from, until }) => `${a} ${b} ${from.toFixed(5)} ${until < Infinity}`).join();
    if (seen.size === seen.add(key).size) continue;
    const from = Math.min(...moves.map(({ until }) => until));
    if (from === Infinity) return estimateOf(moves);
    const robot = moves.findIndex(({ until }) => until === from);
    const a = moves[robot].b;
    const options: Move[] = [
      ...STEPS.map(([x, y]): Move => ({ a, b: [a[0] + x, a[1] + y], from, until: from + Math.hypot(x, y) })),
      { a, b: a, from, until: from + WAIT },
      ...(gridDistance(a, goals[robot]) === 0 ? [{ a, b: a, from, until: Infinity }] : []),
    ];
    for (const move of options) {
      if (moves.some((other, index) => index !== robot && touches(move, other))) continue;
      const next = moves.with(robot, move);
      heap.push(states.push(next) - 1, estimateOf(next) - 1e-7 * from);
    }
  }
  return undefined;
}
