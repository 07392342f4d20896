import { parentPort, workerData } from "node:worker_threads";
import { InputError, MissionError } from "../base/errors.ts";
import type { Plan } from "../model/plan/plan.ts";
import type { Scenario } from "../model/scenario/scenario.ts";
import { planExactly } from "./exact/plan.ts";
import type { Answer } from "./plan-in-thread.ts";
import { passChecker, planMission } from "./plan-mission.ts";

const answer = (message: Answer): void => parentPort?.postMessage(message);

const { scenario, until }: { scenario: Scenario; until?: number } = workerData;
try {
  const began = performance.now();
  const tell = (plan: Plan, isLast = false): void => answer({ checked: passChecker(scenario, plan, began), isLast });
  if (until === undefined) answer({ checked: planMission(scenario), isLast: true });
  else tell(await planExactly(scenario, (until - Date.now()) / 1000, tell), true);
} catch (error) {
  if (!(error instanceof MissionError || error instanceof InputError)) throw error;
  answer({ refusal: error.message });
}
