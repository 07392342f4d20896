// Lower bounds from the instantaneous model, without a solver.
import { arrival } from "../coordination/rehearsal.ts";
import { instantaneousModel } from "../scheduling/instantaneous.ts";
import type { Option } from "../scheduling/model.ts";
import { Offsets, takeForced } from "../scheduling/offsets.ts";
import { costOf, mayLead, type Problem } from "../scheduling/problem.ts";
import { arrivalsOf } from "../scheduling/schedule.ts";

const MOST_PASSES = 4;

/** Of the zones it holds just those that are wanted, and those that have only one passing order. */
function relax(problem: Problem, wanted: Set<number>): Offsets | undefined {
  const overlaps = problem.overlaps.filter(
    ([one, other], choice) => wanted.has(choice) || !mayLead(problem, one, other) || !mayLead(problem, other, one),
  );
  const offsets = new Offsets(instantaneousModel({ ...problem, overlaps }));
  return takeForced(offsets) ? undefined : offsets;
}

/** From the zones that have only one passing order. Undefined if even these cannot all be kept with their headways. */
export function forcedBound(problem: Problem): number | undefined {
  const offsets = relax(problem, new Set());
  return offsets && costOf(problem, arrivalsOf(problem, offsets));
}

/**
 * Tries both orders of each of these zones. One that deadlocks, or cannot beat `value`, is ruled out, and the other is
 * taken for good.
 */
export function probedBound(problem: Problem, choices: number[], value: number): number {
  const offsets = relax(problem, new Set(choices));
  if (!offsets) return 0;
  const { model } = offsets;
  const alone = problem.free.map(arrival);
  let bound = costOf(problem, arrivalsOf(problem, offsets));
  let taken = bound;
  const costWith = (choice: number, option: Option): number => {
    const delayed = offsets.probe(choice, option);
    let cost = delayed ? taken : Infinity;
    for (const [robot, [before, after]] of delayed ?? [])
      cost = problem.objective === "total" ? cost + after - before : Math.max(cost, alone[robot] + after);
    return cost;
  };
  for (let pass = 0, depth = -1; pass < MOST_PASSES && offsets.depth > depth; pass++) {
    depth = offsets.depth;
    for (let choice = 0; choice < model.choices.length && bound < value; choice++) {
      if (offsets.taken[choice] >= 0 || offsets.holds(choice, 0) || offsets.holds(choice, 1)) continue;
      const costs = [costWith(choice, 0), costWith(choice, 1)];
      bound = Math.max(bound, Math.min(...costs));
      if (Math.max(...costs) < value || bound >= value) continue;
      offsets.take(choice, costs[0] < costs[1] ? 0 : 1);
      taken = Math.min(...costs);
    }
  }
  return Math.min(bound, value);
}
