import { planAnyGoal } from "../any-goal/plan.ts";
import { checkPlan, type Verdict } from "../checker/check.ts";
import { MissionError } from "../errors.ts";
import type { Scenario } from "../scenario/scenario.ts";
import type { Plan } from "./plan.ts";

/** A plan that the checker has passed. Nothing else is shown, saved or sent. */
export interface CheckedPlan {
  scenario: Scenario;
  plan: Plan;
  verdict: Verdict;
  /** Planning and checking together. */
  planMs: number;
}

export function planMission(scenario: Scenario): CheckedPlan {
  const began = performance.now();
  const plan = planAnyGoal(scenario);
  const verdict = checkPlan(scenario, plan);
  if (verdict.faults.length > 0) {
    const faults = verdict.faults.map((fault) => `\n  ${fault.message}`).join("");
    throw new MissionError(`the plan failed its check, which is a fault in Giveway's planner:${faults}`);
  }
  return { scenario, plan, verdict, planMs: performance.now() - began };
}
