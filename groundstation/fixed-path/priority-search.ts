// The search for an order of priority: Chwa, Shyshkalov, Lee and Shin, "Scalable path and time coordination for robot
// formation", section V.
import { arrival } from "../coordination/rehearsal.ts";
import type { Round } from "../plan/plan.ts";
import { costOf, type Problem } from "./problem.ts";

/** However flat the trend, so many orders are expected to close the gap to the bound. No more than the most are tried. */
const [HOPEFUL, MOST_ORDERS] = [8, 200];
/** Seconds that one order takes for each robot and zone. It is a constant, so that a scenario always gives the same plan. */
const COST = 4e-6;

/** What comes of one order of priority. */
export interface Timing {
  arrivals: number[];
  /** The robots whose giving way makes this one late, itself first. */
  yielders(robot: number): number[];
  /** Both are of use only until the next order is timed. */
  toRound(): Round;
}

export interface Timer {
  /** The nearest order that it can time. */
  admit(order: number[]): number[];
  time(order: number[]): Timing | undefined;
}

export interface SearchLimits {
  /** No schedule is better than this. */
  bound: number;
  /** How many orders to try at most, and when to stop, as `performance.now()`. */
  mostOrders?: number;
  deadline?: number;
}

/** Equations 4 to 6: the robot that would take longest, if it waited in every zone, comes first. */
export function firstOrder({ robots, free, overlaps, objective }: Problem): number[] {
  const estimates = free.map(arrival);
  for (const sides of overlaps) {
    sides.forEach(({ robot }, side) => {
      const other = sides[1 - side];
      estimates[robot] += (other.exit - other.enter) / robots[other.robot].maxSpeed;
    });
  }
  // For the total it is better to get the quick ones out of the way.
  return [...robots.keys()].sort((a, b) => (estimates[b] - estimates[a]) * (objective === "total" ? -1 : 1));
}

export function searchPriorities(
  problem: Problem,
  timer: Timer,
  limits: SearchLimits,
): { round: Round; value: number } | undefined {
  const { bound, mostOrders = MOST_ORDERS, deadline = Infinity } = limits;
  const cost = COST * (problem.robots.length + problem.overlaps.length);
  const neighbours = problem.robots.map(() => new Set<number>());
  for (const [one, other] of problem.overlaps) {
    neighbours[one.robot].add(other.robot);
    neighbours[other.robot].add(one.robot);
  }
  const alone = problem.free.map(arrival);
  const tried = new Set<string>();
  const bests: number[] = [];
  let best: { order: number[]; timing: Timing; value: number } | undefined;
  let timing: Timing | undefined;
  for (let order = timer.admit(firstOrder(problem)); !tried.has(String(order)); ) {
    tried.add(String(order));
    timing = timer.time(order);
    if (!timing) break;
    const value = costOf(problem, timing.arrivals);
    if (!best || value < best.value - 1e-9) best = { order, timing, value };
    bests.push(best.value);
    // Lemma 1.
    if (expectedGain(bests, bound) <= cost || bests.length >= mostOrders || performance.now() > deadline) break;
    const losses = timing.arrivals.map((time, robot) => (problem.objective === "total" ? time - alone[robot] : time));
    const worst = losses.reduce((found, loss, robot) => (loss > losses[found] ? robot : found), 0);
    order = timer.admit(
      timing.yielders(worst).reduceRight((sofar, robot) => promote(sofar, robot, neighbours[robot]), order),
    );
  }
  return (
    best && {
      round: (best.timing === timing ? timing : (timer.time(best.order) as Timing)).toRound(),
      value: best.value,
    }
  );
}

/** Just above the highest of the robots with which it shares a zone. */
function promote(order: number[], robot: number, neighbours: Set<number>): number[] {
  const place = order.findIndex((other) => other === robot || neighbours.has(other));
  return order.filter((other) => other !== robot).toSpliced(place, 0, robot);
}

/** Equation 3: a straight line through the logarithms of the best values so far, carried one step on. */
export function expectedGain(bests: readonly number[], bound: number): number {
  const count = bests.length;
  const gap = bests[count - 1] - bound;
  if (count < HOPEFUL) return gap / HOPEFUL;
  const slope =
    bests.reduce((sum, value, step) => sum + (step - (count - 1) / 2) * Math.log(value), 0) /
    ((count ** 3 - count) / 12);
  return Math.min(gap, bests[count - 1] * (1 - Math.exp(slope)));
}
