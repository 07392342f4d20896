import { InputError } from "../errors.ts";
import { planToJson } from "../plan/plan-file.ts";
import { type CheckedPlan, planMission } from "../plan/plan-mission.ts";
import { tightness } from "../plan/summary.ts";
import { hasPaths } from "../scenario/fixed-paths.ts";
import { loadScenario } from "../scenario/load.ts";
import { planToSvg } from "../watching/plan-svg.ts";
import { EXACT_BUDGET } from "./flags.ts";
import { withOutputs } from "./output-file.ts";
import { describe, type Report, reportPlan } from "./report.ts";
import { createTracer, tracePlan } from "./trace.ts";

/** The flags that `plan` and `sim` share. */
export interface CommonFlags {
  json?: boolean;
  trace?: string;
  dt: number;
  exact?: boolean;
  budget?: number;
}

export async function runPlan(file: string, flags: CommonFlags & { out?: string; svg?: string }): Promise<Report> {
  const checked = await planFile(file, flags);
  await withOutputs([flags.out, flags.svg, flags.trace], async ([out, svg, trace]) => {
    svg?.write(planToSvg(checked));
    out?.write(planToJson(checked));
    if (trace) tracePlan(checked, createTracer(trace, checked, flags.dt));
  });
  const report = reportPlan(file, checked);
  if (!flags.json) console.log(describePlan(report));
  return report;
}

export const describePlan = (report: Report): string =>
  describe(`Planned and checked in ${Math.ceil(report.planMs)} ms`, report);

export async function planFile(file: string, { exact, budget }: CommonFlags): Promise<CheckedPlan> {
  const scenario = loadScenario(file);
  if (exact && !hasPaths(scenario))
    throw new InputError(`--exact: needs robots with fixed paths, and ${file} has goals`);
  const checked = exact
    ? await (await import("./exact-planning.ts")).planExactlyInThread(scenario, budget ?? EXACT_BUDGET)
    : planMission(scenario, { budget });
  const warning = tightness(checked);
  if (warning) console.error(`warning: ${file}: ${warning}`);
  return checked;
}
