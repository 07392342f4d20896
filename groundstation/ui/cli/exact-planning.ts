import type { CheckedPlan } from "../../model/plan/checked.ts";
import { arrivalTimes } from "../../model/plan/summary.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { planInThread } from "../../planning/plan-in-thread.ts";
import { costOf } from "../../planning/scheduling/problem.ts";

/** A terminal is shown how far it has come, and Ctrl-C ends the search with the best schedule so far. */
export async function planExactlyInThread(scenario: Scenario, seconds: number): Promise<CheckedPlan> {
  const hurry = new AbortController();
  const onInterrupt = (): void => hurry.abort();
  const show = (text: string): boolean => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  const onBetter = ({ plan }: CheckedPlan): void => {
    const [value, bound] = [costOf(scenario, arrivalTimes(plan)), plan.bound?.value ?? 0].map((time) =>
      time.toFixed(2),
    );
    show(`${scenario.objective} ${value} s, lower bound ${bound} s; Ctrl-C takes this schedule`);
  };
  process.once("SIGINT", onInterrupt);
  try {
    return await planInThread(scenario, new AbortController().signal, {
      exact: seconds,
      hurry: hurry.signal,
      onBetter,
    });
  } finally {
    process.off("SIGINT", onInterrupt);
    show("");
  }
}
