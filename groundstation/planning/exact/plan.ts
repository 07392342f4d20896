import type { Plan } from "../../model/plan/plan.ts";
import { atSafeSpeeds } from "../../model/scenario/safe-speed.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { solvePaths } from "../fixed-path/plan.ts";
import { costOf } from "../scheduling/problem.ts";
import { joinUp, splitUp } from "./components.ts";
import { Group } from "./group.ts";

/** Milliseconds between two calls of `onBetter` for one group, at least. */
const TELL_EVERY = 200;
/** Seconds. Of a budget below this, the default planner gets half. */
const SHORT_BUDGET = 0.5;

/**
 * Peng and Akella's exact schedule, from the default planner's result on. The solver blocks the thread for up to
 * `seconds`. `onBetter` gets that first plan, and better ones as they are found.
 */
export async function planExactly(
  scenario: Scenario,
  seconds: number,
  onBetter: (plan: Plan) => void = () => {},
): Promise<Plan> {
  const deadline = performance.now() + 1000 * seconds;
  const { problem, isFaithful, round, bound } = solvePaths(
    atSafeSpeeds(scenario),
    seconds < SHORT_BUDGET ? { budget: seconds / 2 } : {},
  );
  const first = { rounds: [round], bound };
  onBetter(first);
  if (
    costOf(
      problem,
      round.legs.map(({ trajectory }) => trajectory[trajectory.length - 1].t),
    ) <=
    bound.value + 1e-6
  )
    return first;

  const highs = await (await import("highs")).default();
  const parts = splitUp(problem, round);
  const groups = parts.map((part) => new Group(part.problem, part.round));
  const proven = (): number =>
    costOf(
      problem,
      groups.map((group) => group.bound),
    );
  const best = (): Plan => ({
    rounds: [
      joinUp(
        round,
        parts.map(({ robots }, at) => ({ robots, round: groups[at].round })),
      ),
    ],
    bound: isFaithful && proven() > bound.value + 1e-6 ? { value: proven(), holdsFor: "zones" } : bound,
  });
  let toldAt = 0;
  const tell = (): void => {
    if (performance.now() < toldAt + TELL_EVERY) return;
    onBetter(best());
    toldAt = performance.now();
  };

  // For the makespan, a group need be no better than the worst one can be.
  const enough = (): number => (problem.objective === "total" ? 0 : proven());
  const isOpen = (group: Group): boolean => group.value > Math.max(group.bound, enough()) + 1e-6;
  for (const waiting = groups.filter(isOpen).sort((a, b) => b.value - a.value); waiting.length > 0; ) {
    const end = performance.now() + (deadline - performance.now()) / waiting.filter(isOpen).length;
    const group = waiting.shift() as Group;
    if (!isOpen(group)) continue;
    group.onBetter = tell;
    group.improve(highs, end, enough());
  }
  return best();
}
