import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { MissionError } from "../errors.ts";
import { packageRoot } from "../package-root.ts";
import type { CheckedPlan } from "../plan/plan-mission.ts";
import type { Scenario } from "../scenario/scenario.ts";

const LONGEST_SECONDS = 300;

export type Planner = (scenario: Scenario, signal: AbortSignal) => Promise<CheckedPlan>;

/** What the thread answers. */
export type Answer = { checked: CheckedPlan } | { refusal: string };

/** Plans on a thread of its own, so that the broker, the tracker and an emergency stop need not wait. */
export const planInThread: Planner = (scenario, signal) =>
  new Promise<CheckedPlan>((resolve, reject) => {
    const worker = new Worker(join(packageRoot, "dist", "planner-thread.js"), { workerData: scenario });
    const abandon = (reason: string): void => {
      reject(new MissionError(reason));
      void worker.terminate();
    };
    const deadline = setTimeout(abandon, LONGEST_SECONDS * 1000, `no plan was found in ${LONGEST_SECONDS} s`);
    signal.addEventListener("abort", () => abandon("the mission was called off during its planning"));
    worker.on("message", (answer: Answer) => ("checked" in answer ? resolve(answer.checked) : abandon(answer.refusal)));
    worker.on("error", reject).on("exit", () => clearTimeout(deadline));
  });
