// Beyond priorities: zones are decided in the order of their times, each for whichever robot can better afford to wait.
// As in Chwa's search, the last to arrive is then favoured, along with those that it waits for, and all is tried again.
import { timeAt } from "../../../planner-core/trajectory.ts";
import { ranks } from "../coordination/precedence.ts";
import { arrival } from "../coordination/rehearsal.ts";
import { findMissedDeadlines } from "./deadlines.ts";
import { type Option, partiesOf } from "./model.ts";
import type { Offsets } from "./offsets.ts";
import { PassingOrders, type Policy } from "./passing-orders.ts";
import { firstOrder, worstOf } from "./priorities.ts";
import { costOf, type Problem } from "./problem.ts";
import { arrivalsOf, roundOf, type Schedule } from "./schedule.ts";
import { setpointModel } from "./setpoints.ts";
import { isWorthMore, type SearchLimits } from "./stopping.ts";
import { meetTarget } from "./targets.ts";

/** For the makespan, a delay weighs as this power of the arrival that it puts off. */
const STEEPNESS = 20;
/** A favoured robot's delays weigh so much more each time. */
const FAVOUR = { makespan: 3, total: 1.3 };
/** Where the makespan is over this multiple of the bound, targets are set: each this share of the way from the bound to the best so far. */
const [NEAR, TARGETS] = [1.01, [0.1, 0.4, 0.7]];
/** Seconds that a try takes: besides, for each zone, and for each rise of an offset. */
const [COST_BESIDES, COST_EACH, COST_OF_RISE] = [1e-3, 3e-6, 4e-7];

export function leastHarm(problem: Problem, weights: readonly number[] = []): Policy {
  const alone = problem.free.map(arrival);
  const longest = costOf({ objective: "makespan" }, alone);
  const penalty = (robot: number, offset: number): number =>
    (weights[robot] ?? 1) * (problem.objective === "total" ? offset : ((alone[robot] + offset) / longest) ** STEEPNESS);
  const harm = (offsets: Offsets, choice: number, option: Option): number => {
    const delayed = offsets.probe(choice, option);
    let sum = delayed ? 0 : Infinity;
    for (const [robot, [before, after]] of delayed ?? []) sum += penalty(robot, after) - penalty(robot, before);
    return sum;
  };
  return {
    urgency: (choice) =>
      Math.min(...partiesOf(problem, choice).map(({ robot, enter }) => timeAt(problem.free[robot], enter))),
    prefer: (choice, offsets) => (harm(offsets, choice, 0) < harm(offsets, choice, 1) ? 0 : 1),
  };
}

/** The choices that are to blame; with `isLate`, the encounters whose deadlines the robots' own timing would miss. */
export interface Failure {
  blamed: number[];
  isLate?: boolean;
}

/**
 * A schedule with every passing order fixed, or else the choices that are to blame. `sharpen` is given the first
 * schedule's value and its decisions, and may answer with a better bound.
 */
export function searchPassingOrders(
  problem: Problem,
  given: SearchLimits,
  sharpen?: (value: number, decided: number[]) => number,
): Schedule | Failure {
  const model = setpointModel(problem);
  const orders = new PassingOrders(model);
  const { offsets } = orders;
  const rank = ranks(firstOrder(problem));
  const weights = problem.robots.map(() => 1);
  const limits = { ...given };
  const bests: number[] = [];
  let best: Schedule | undefined;
  while (orders.search(leastHarm(problem, weights))) {
    const arrivals = arrivalsOf(problem, offsets);
    const value = costOf(problem, arrivals);
    if (!best && sharpen)
      limits.bound = sharpen(
        value,
        [...model.choices.keys()].filter((choice) => offsets.taken[choice] >= 0),
      );
    if (!best || value < best.value - 1e-9) {
      const round = roundOf(problem, model, offsets, rank);
      const missed = findMissedDeadlines(problem, round);
      if (missed.length > 0) return best ?? { blamed: missed, isLate: true };
      best = { value, round };
    }
    bests.push(best.value);
    const spent = bests.length * (COST_BESIDES + COST_EACH * model.choices.length) + COST_OF_RISE * offsets.work;
    if (!isWorthMore(bests, spent, limits)) break;
    const worst = worstOf(problem, arrivals);
    const waits = offsets.causesOf(model.firstNode[worst + 1] - 1);
    const waiters = waits.map((choice) => partiesOf(problem, choice).at(offsets.taken[choice] - 1)?.robot as number);
    for (const robot of new Set([worst, ...waiters])) weights[robot] *= FAVOUR[problem.objective];
  }
  if (!best) return { blamed: orders.blamed ?? [] };

  for (const share of problem.objective === "makespan" ? TARGETS : []) {
    if (best.value <= NEAR * limits.bound || performance.now() >= limits.deadline) break;
    const target: number = limits.bound + share * (best.value - limits.bound);
    const found = meetTarget(
      problem,
      model,
      leastHarm(problem, weights),
      target,
      limits.allowance / COST_OF_RISE / TARGETS.length,
    );
    const round = found && roundOf(problem, model, found, rank);
    if (round && findMissedDeadlines(problem, round).length === 0)
      best = { value: costOf(problem, arrivalsOf(problem, found)), round };
  }
  return best;
}
