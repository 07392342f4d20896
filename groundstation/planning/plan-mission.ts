import { MissionError } from "../base/errors.ts";
import { checkPlan } from "../model/checker/check.ts";
import type { CheckedPlan, Verdict } from "../model/plan/checked.ts";
import type { Plan } from "../model/plan/plan.ts";
import { hasPaths } from "../model/scenario/fixed-paths.ts";
import { hasOwnGoals } from "../model/scenario/own-goals.ts";
import { atSafeSpeeds } from "../model/scenario/safe-speed.ts";
import type { Scenario } from "../model/scenario/scenario.ts";
import { boundAnyGoal } from "./any-goal/bound.ts";
import { planAnyGoal } from "./any-goal/plan.ts";
import { planFixedPaths } from "./fixed-path/plan.ts";
import { planFormation } from "./formation/plan.ts";
import { type OwnGoalOptions, planOwnGoals } from "./own-goal/plan.ts";

export function planMission(given: Scenario, options: OwnGoalOptions = {}): CheckedPlan {
  const began = performance.now();
  const scenario = atSafeSpeeds(given);
  if (hasPaths(scenario)) return passChecker(given, planFixedPaths(scenario, options), began);
  const planGoals = (): Plan => (hasOwnGoals(scenario) ? planOwnGoals(scenario, options) : planAnyGoal(scenario));
  const plan = scenario.formation ? planFormation(scenario, scenario.formation) : planGoals();
  return passChecker(given, { ...plan, bound: boundAnyGoal(scenario, plan) }, began);
}

/** `began` is when the planning did, as `performance.now()`. */
export function passChecker(scenario: Scenario, plan: Plan, began: number): CheckedPlan {
  const verdict = checkPlan(atSafeSpeeds(scenario), plan);
  refuseFaults(verdict);
  return { scenario, plan, verdict, planMs: performance.now() - began };
}

export function refuseFaults({ faults }: Verdict): void {
  const lines = faults.map((fault) => `\n  ${fault.message}`).join("");
  if (lines) throw new MissionError(`the plan failed its check, which is a fault in Giveway's planner:${lines}`);
}
