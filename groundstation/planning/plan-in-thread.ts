import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { MissionError } from "../base/errors.ts";
import { packageRoot } from "../base/package-root.ts";
import type { CheckedPlan } from "../model/plan/checked.ts";
import type { Scenario } from "../model/scenario/scenario.ts";

/** Seconds: for a plan, and by which the solver may overrun its budget before it is cut off. */
export const LONGEST_PLANNING = 300;
const OVERRUN = 0.25;

export interface ExactOptions {
  /** The seconds in which to look for the exact schedule. */
  exact?: number;
  /** Ends that search, with the best plan so far. */
  hurry?: AbortSignal;
  onBetter?(checked: CheckedPlan): void;
}

export type Planner = (scenario: Scenario, signal: AbortSignal, effort?: ExactOptions) => Promise<CheckedPlan>;

/** What the thread answers. */
export type Answer = { checked: CheckedPlan; isLast: boolean } | { refusal: string };

/** Plans on a thread of its own, so that the broker, the tracker and an emergency stop need not wait. */
export const planInThread: Planner = (scenario, signal, { exact, hurry, onBetter } = {}) => {
  const began = performance.now();
  const until = exact === undefined ? undefined : Date.now() + 1000 * exact;
  const worker = new Worker(join(packageRoot, "dist", "planner-thread.js"), { workerData: { scenario, until } });
  const timers: NodeJS.Timeout[] = [];
  return new Promise<CheckedPlan>((resolve, reject) => {
    let best: CheckedPlan | undefined;
    let isHurried = false;
    const abandon = (reason: string): void => reject(new MissionError(reason));
    const conclude = (): void => {
      isHurried = true;
      if (best) resolve({ ...best, planMs: performance.now() - began });
    };
    timers.push(
      setTimeout(() => best || abandon(`no plan was found in ${LONGEST_PLANNING} s`), LONGEST_PLANNING * 1000),
    );
    if (exact !== undefined) timers.push(setTimeout(conclude, (exact + OVERRUN) * 1000));
    signal.addEventListener("abort", () => abandon("the mission was called off during its planning"));
    hurry?.addEventListener("abort", () => (best ? conclude() : abandon("interrupted before there was a plan")));
    worker.on("error", reject).on("message", (answer: Answer) => {
      if ("refusal" in answer) return abandon(answer.refusal);
      best = answer.checked;
      if (answer.isLast || isHurried) conclude();
      else onBetter?.(best);
    });
  }).finally(() => {
    for (const timer of timers) clearTimeout(timer);
    void worker.terminate();
  });
};
