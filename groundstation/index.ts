// The package's API. It speaks in the terms of the command: scenarios, plan files and reports. See docs/api.md.
import * as z from "zod";
import { planFlightFile } from "./cli/flight-command.ts";
import { planFile } from "./cli/plan-command.ts";
import { reportPlan, reportRun } from "./cli/report.ts";
import { InputError } from "./errors.ts";
import type { FlightPlan, FlightScenario } from "./flight/flight.ts";
import { flightsToJson } from "./flight/plan-file.ts";
import { readJson } from "./input/read-json.ts";
import type { Source } from "./input/source.ts";
import { onlyKeys, validate } from "./input/validate.ts";
import type { Judgement, Report } from "./plan/findings.ts";
import type { Plan } from "./plan/plan.ts";
import { planToJson } from "./plan/plan-file.ts";
import { judgePlan, openPlan } from "./plan/saved.ts";
import { readMission } from "./scenario/read.ts";
import type { Objective, Scenario } from "./scenario/scenario.ts";
import { withTables } from "./scenario/tables.ts";
import { isFlight } from "./scenario/unsupported.ts";
import { NO_FAULTS } from "./simulator/faults.ts";
import { FAULT_LIMITS, type FaultName } from "./simulator/mishap-kinds.ts";

export { InputError, MissionError } from "./errors.ts";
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
  const { simulate: drive } = await import("./simulator/simulate.ts");
  const outcome = await drive(opened.checked, { seed: given.seed, faults: { ...NO_FAULTS, ...given.faults } });
  return reportRun(source.file, reportPlan(source.file, opened.checked), outcome);
}
