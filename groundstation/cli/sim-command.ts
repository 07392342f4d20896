import { LEAST_MARGIN } from "../../planner-core/messages.ts";
import { centimetres, InputError } from "../errors.ts";
import type { Robot } from "../scenario/scenario.ts";
import type { Faults } from "../simulator/faults.ts";
import { type SimulationOptions, simulate } from "../simulator/simulate.ts";
import { withOutputs } from "./output-file.ts";
import { type CommonFlags, describePlan, planFile } from "./plan-command.ts";
import { createProgress } from "./progress.ts";
import { describe, type Report, reportPlan, reportRun } from "./report.ts";
import { createTracer } from "./trace.ts";

/** Seconds. A simulated robot tracks to within about this much driving at full speed. */
const TRACKING_TIME = 0.1;

export interface SimFlags extends CommonFlags {
  seed: number;
  faults?: Faults;
  live?: boolean;
  broker?: string;
  runtime: "node" | "espruino";
}

export async function runSim(file: string, flags: SimFlags): Promise<Report> {
  const mode: SimulationOptions["mode"] = flags.runtime === "espruino" ? "espruino" : flags.live ? "live" : "virtual";
  if (flags.broker !== undefined && mode === "virtual")
    throw new InputError("--broker: needs --live or --runtime espruino");
  const checked = planFile(file);
  const planned = reportPlan(file, checked);
  if (!flags.json) console.log(describePlan(planned));
  const needed = ({ maxSpeed }: Robot): number => Math.max(LEAST_MARGIN, TRACKING_TIME * maxSpeed);
  const tight = checked.scenario.robots.find((robot) => robot.margin < needed(robot) - 1e-9);
  if (tight) {
    console.error(
      `warning: ${file}: simulated robot ${tight.id} needs a margin of ${centimetres(needed(tight))}, and may touch or stray with less.`,
    );
  }

  const interrupt = new AbortController();
  const onInterrupt = (): void => interrupt.abort();
  // A virtual run never yields to the event loop, so a handler would only keep Ctrl-C from ending it.
  if (mode !== "virtual") process.once("SIGINT", onInterrupt).once("SIGTERM", onInterrupt);
  const progress = mode === "virtual" || flags.json ? undefined : createProgress(planned, flags.broker);
  const outcome = await withOutputs([flags.trace], ([trace]) =>
    simulate(checked, {
      mode,
      broker: flags.broker,
      seed: flags.seed,
      faults: flags.faults,
      tracer: trace && createTracer(trace, checked, flags.dt),
      onProgress: progress?.show,
      signal: interrupt.signal,
    }),
  ).finally(progress?.end);

  const report = reportRun(file, planned, outcome);
  if (!flags.json) console.log(describe(outcome.failure ? "Failed" : "Driven without contact", report));
  return report;
}
