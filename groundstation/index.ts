// The package's API. It speaks in the terms of the command: scenarios, plan files and reports.
// See docs/reference/api.md.
import * as z from "zod";
import { InputError } from "./base/errors.ts";
import { readJson } from "./base/input/read-json.ts";
import type { Source } from "./base/input/source.ts";
import { onlyKeys, validate } from "./base/input/validate.ts";
import type { Judgement, Report } from "./model/plan/findings.ts";
import type { FlightPlan } from "./model/plan/flight.ts";
import type { Plan } from "./model/plan/plan.ts";
import { flightsToJson } from "./model/plan-files/flight-file.ts";
import { planToJson } from "./model/plan-files/plan-file.ts";
import { judgePlan, openPlan } from "./model/plan-files/saved.ts";
import { isFlight } from "./model/scenario/dimensions.ts";
import type { FlightScenario } from "./model/scenario/flight-scenario.ts";
import { readMission } from "./model/scenario/read.ts";
import type { Objective, Scenario } from "./model/scenario/scenario.ts";
import { withTables } from "./model/scenario/tables.ts";
import { FAULT_LIMITS, type FaultName } from "./simulation/simulator/fault-kinds.ts";
import { NO_FAULTS } from "./simulation/simulator/faults.ts";
import { planFlightFile } from "./ui/cli/flight-command.ts";
import { planFile } from "./ui/cli/plan-command.ts";
import { reportPlan, reportRun } from "./ui/cli/report.ts";

export { InputError, MissionError } from "./base/errors.ts";
export type { Judgement, Report };

/** What `giveway plan --out` writes. */
export type PlanFile =
  | (Plan & { format: "giveway-plan"; version: 1; scenario: Omit<Scenario, "map"> & { map: object } })
  | (FlightPlan & { format: "giveway-flight-plan"; version: 1; scenario: FlightScenario });

/** As the command's flags of the same names. */
export interface PlanOptions {
  objective?: Objective;
  budget?: number;
  exact?: boolean;
  seed?: number;
}

export interface SimulateOptions {
  seed?: number;
  faults?: Partial<Record<FaultName, number>>;
}

const seed = z.int().min(0).optional();
const planOptions = onlyKeys({
  objective: z.enum(["makespan", "total"]).optional(),
  budget: z.number().min(0).max(1e6).optional(),
  exact: z.boolean().optional(),
  seed,
});
const faults = onlyKeys(
  Object.fromEntries([...FAULT_LIMITS].map(([name, most]) => [name, z.number().min(0).max(most).default(0)])),
);
const simulateOptions = onlyKeys({ seed, faults: faults.optional() });

const savedAs = (given: string | object): Source =>
  typeof given === "string" ? readJson(given) : { file: "plan", data: given };

/** Plans and checks a scenario, given as a file's path or as its data. Throws a `MissionError` if there is no plan. */
export async function plan(
  scenario: string | object,
  options: PlanOptions = {},
): Promise<{ plan: PlanFile; report: Report }> {
  const flags = validate(planOptions, { file: "options", data: options });
  const file = typeof scenario === "string" ? scenario : "scenario";
  const source = typeof scenario === "string" ? readMission(scenario) : withTables({ file, data: scenario });
  if (source && isFlight(source)) {
    const { checked, report } = planFlightFile(source, flags);
    return { plan: JSON.parse(flightsToJson(checked)), report };
  }
  const checked = await planFile(file, flags, source);
  return { plan: JSON.parse(planToJson(checked)), report: reportPlan(file, checked) };
}

/** Judges a plan, given as a file's path or as its data. */
export const check = (saved: string | object): Judgement => judgePlan(savedAs(saved));

/** Drives a plan with the firmware, on simulated bodies and a virtual clock. A failed run is a report that is not `ok`. */
export async function simulate(saved: string | object, options: SimulateOptions = {}): Promise<Report> {
  const given = validate(simulateOptions, { file: "options", data: options });
  const source = savedAs(saved);
  const opened = openPlan(source);
  if (opened.isFlight) throw new InputError(`${source.file}: quadrotors are not driven by Giveway`);
  const { simulate: drive } = await import("./simulation/simulator/simulate.ts");
  const outcome = await drive(opened.checked, { seed: given.seed, faults: { ...NO_FAULTS, ...given.faults } });
  return reportRun(source.file, reportPlan(source.file, opened.checked), outcome);
}
