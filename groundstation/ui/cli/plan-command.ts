import { InputError, warn } from "../../base/errors.ts";
import type { Source } from "../../base/input/source.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import type { Report } from "../../model/plan/findings.ts";
import { warningOf } from "../../model/plan/summary.ts";
import { planToJson } from "../../model/plan-files/plan-file.ts";
import { isFlight } from "../../model/scenario/dimensions.ts";
import { hasPaths } from "../../model/scenario/fixed-paths.ts";
import type { AgentOptions } from "../../model/scenario/instances.ts";
import { loadScenario } from "../../model/scenario/load.ts";
import { hasOwnGoals } from "../../model/scenario/own-goals.ts";
import { readMission } from "../../model/scenario/read.ts";
import type { Objective } from "../../model/scenario/scenario.ts";
import type { OwnGoalOptions } from "../../planning/own-goal/plan.ts";
import { planMission } from "../../planning/plan-mission.ts";
import { planToSvg } from "../views/plan-svg.ts";
import { EXACT_BUDGET, USUAL_K } from "./flags.ts";
import { checkOutputs, withOutputs } from "./output-file.ts";
import { describe, reportPlan } from "./report.ts";
import { withTicker } from "./ticker.ts";
import { createTracer, tracePlan } from "./trace.ts";

export interface Choices extends OwnGoalOptions, AgentOptions {
  exact?: boolean;
  objective?: Objective;
}

/** The flags that `plan` and `sim` share. */
export interface CommonFlags extends Choices {
  json?: boolean;
  trace?: string;
  dt: number;
}

export interface PlanFlags extends CommonFlags {
  out?: string;
  svg?: string;
  crazyswarm?: string;
  refine?: boolean;
}

export async function runPlan(file: string, flags: PlanFlags): Promise<Report> {
  const source = readMission(file);
  const report =
    source && isFlight(source)
      ? await (await import("./flight-command.ts")).runFlights(source, flags)
      : await runOnFloor(file, flags, source);
  if (!flags.json) console.log(describePlan(report));
  return report;
}

async function runOnFloor(file: string, flags: PlanFlags, source: Source | undefined): Promise<Report> {
  if (flags.crazyswarm !== undefined || flags.refine === false)
    throw new InputError(
      `${flags.refine === false ? "--no-refine" : "--crazyswarm"}: needs a scenario in three dimensions, and ${file} is none`,
    );
  const checked = await planFile(file, flags, source);
  checkOutputs(flags.out, flags.svg, flags.trace);
  await withOutputs([flags.out, flags.svg, flags.trace], async ([out, svg, trace]) => {
    svg?.write(planToSvg(checked));
    out?.write(planToJson(checked));
    if (trace) await tracePlan(checked, createTracer(trace, checked, flags.dt));
  });
  return reportPlan(file, checked);
}

export const describePlan = (report: Report): string =>
  describe(`Planned and checked in ${Math.ceil(report.planMs)} ms`, report);

export async function planFile(file: string, flags: Choices, source?: Source): Promise<CheckedPlan> {
  const { exact, budget, steps, seed, k, planner = k === undefined ? "default" : "penalty" } = flags;
  const loaded = loadScenario(file, flags, source);
  const scenario = { ...loaded, objective: flags.objective ?? loaded.objective };
  if (k !== undefined && planner !== "penalty") throw new InputError("--k: needs --planner penalty");
  if (steps !== undefined && planner !== "default") throw new InputError("--steps: needs the default planner");
  if ((planner !== "default" || steps !== undefined) && !hasOwnGoals(scenario))
    throw new InputError(
      `${steps === undefined ? "--planner" : "--steps"}: needs robots with goals of their own, and ${file} has none`,
    );
  if (exact && !hasPaths(scenario))
    throw new InputError(`--exact: needs robots with fixed paths, and ${file} has goals`);
  const checked = exact
    ? await (await import("./exact-planning.ts")).planExactlyInThread(scenario, budget ?? EXACT_BUDGET)
    : withTicker("Planning", () => planMission(scenario, { budget, steps, seed, planner, k: k ?? USUAL_K }));
  const warning = warningOf(checked);
  if (warning) warn(`${file}: ${warning}`);
  return checked;
}
