import { planToJson } from "../plan/plan-file.ts";
import { type CheckedPlan, planMission } from "../plan/plan-mission.ts";
import { loadScenario } from "../scenario/load.ts";
import { withOutputs } from "./output-file.ts";
import { centimetres, describe, type Report, reportPlan } from "./report.ts";
import { createTracer, tracePlan } from "./trace.ts";

/** The flags that `plan` and `sim` share. */
export interface CommonFlags {
  json?: boolean;
  trace?: string;
  dt: number;
}

export async function runPlan(file: string, flags: CommonFlags & { out?: string }): Promise<Report> {
  const checked = planFile(file);
  await withOutputs([flags.out, flags.trace], async ([out, trace]) => {
    out?.write(planToJson(checked));
    if (trace) tracePlan(checked, createTracer(trace, checked, flags.dt));
  });
  const report = reportPlan(file, checked);
  if (!flags.json) console.log(describePlan(report));
  return report;
}

export const describePlan = (report: Report): string =>
  describe(`Planned and checked in ${Math.ceil(report.planMs)} ms`, report);

export function planFile(file: string): CheckedPlan {
  const scenario = loadScenario(file);
  const checked = planMission(scenario);
  const { minClearance, minWallClearance } = checked.verdict;
  const margin = Math.min(...scenario.robots.map((robot) => robot.margin)) - 5e-4;
  if (minClearance < 2 * margin || minWallClearance < margin) {
    const gap =
      minClearance < 2 * margin
        ? `${centimetres(minClearance)} between robots`
        : `${centimetres(minWallClearance)} to a wall`;
    console.error(
      `warning: ${file}: some starts or goals are so tight that the plan leaves only ${gap}. ` +
        "That is less than their margins, so tracking error could cause contact there.",
    );
  }
  return checked;
}
