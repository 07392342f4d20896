import { parentPort, workerData } from "node:worker_threads";
import { InputError, MissionError } from "../errors.ts";
import { planMission } from "../plan/plan-mission.ts";
import type { Answer } from "./planner.ts";

const answer = (message: Answer): void => parentPort?.postMessage(message);

try {
  answer({ checked: planMission(workerData) });
} catch (error) {
  if (!(error instanceof MissionError || error instanceof InputError)) throw error;
  answer({ refusal: error.message });
}
