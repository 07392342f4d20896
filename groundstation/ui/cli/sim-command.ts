import { setImmediate } from "node:timers/promises";
import { LEAST_MARGIN } from "../../../planner-core/messages.ts";
import { centimetres, InputError, warn } from "../../base/errors.ts";
import type { Report } from "../../model/plan/findings.ts";
import type { Faults } from "../../simulation/simulator/faults.ts";
import { type Backpressure, Simulation, type SimulationOptions } from "../../simulation/simulator/simulate.ts";
import { serveSimulation, simulationFeed } from "../dashboard/simulation.ts";
import type { Recorder } from "../recording/recorder.ts";
import { closeAll } from "./clean-up.ts";
import { checkOutputs, withOutputs } from "./output-file.ts";
import { type CommonFlags, describePlan, planFile } from "./plan-command.ts";
import { createProgress } from "./progress.ts";
import { describe, reportPlan, reportRun } from "./report.ts";
import { createTracer } from "./trace.ts";

const EVENTS_AT_ONCE = 20_000;

export interface SimFlags extends CommonFlags {
  seed: number;
  faults?: Faults;
  live?: boolean;
  broker?: string;
  runtime: "node" | "espruino";
  record?: string;
  stay?: boolean;
  httpListen: string;
  httpPort: number;
}

export async function runSim(file: string, flags: SimFlags): Promise<Report> {
  const mode: SimulationOptions["mode"] = flags.runtime === "espruino" ? "espruino" : flags.live ? "live" : "virtual";
  if (flags.broker !== undefined && mode === "virtual")
    throw new InputError("--broker: needs --live or --runtime espruino");
  if (flags.stay && mode === "virtual") throw new InputError("--stay: needs --live or --runtime espruino");
  const checked = await planFile(file, { ...flags, isDriven: true });
  checkOutputs(flags.trace, flags.record);
  const planned = reportPlan(file, checked);
  if (!flags.json) console.log(describePlan(planned));
  const thin = checked.scenario.robots.find(({ margin }) => margin < LEAST_MARGIN);
  if (thin) {
    warn(
      `${file}: simulated robot ${thin.id} needs a margin of ${centimetres(LEAST_MARGIN)}, and may touch or stray with less.`,
    );
  }

  const interrupt = new AbortController();
  const onInterrupt = (): void => interrupt.abort();
  process.once("SIGINT", onInterrupt).once("SIGTERM", onInterrupt);
  const progress =
    (mode === "virtual" && !process.stdout.isTTY) || flags.json ? undefined : createProgress(planned, flags.broker);
  const say = flags.json ? console.error : console.log;
  const stays = mode !== "virtual" && (flags.stay ?? (process.stdin.isTTY && process.stdout.isTTY && !flags.json));
  const cleanUps: (() => unknown)[] = [];
  try {
    const { outcome, simulation } = await withOutputs([flags.trace], async ([trace]) => {
      const simulation = new Simulation(checked, {
        mode,
        broker: flags.broker,
        seed: flags.seed,
        faults: flags.faults,
        tracer: trace && createTracer(trace, checked, flags.dt),
        onProgress: progress?.show,
        signal: interrupt.signal,
      });
      cleanUps.push(() => simulation.close());
      const recorder = flags.record === undefined ? undefined : await record(flags.record, mode);
      if (recorder) cleanUps.push(() => recorder.close());
      await simulation.start();
      if (mode !== "virtual" || recorder) {
        const feed = simulationFeed(simulation, recorder);
        cleanUps.push(() => feed.close());
        if (mode !== "virtual") {
          const server = await serveSimulation(simulation, feed, { host: flags.httpListen, port: flags.httpPort });
          cleanUps.push(server.close);
          if (!flags.json || stays) say(`Dashboard: ${server.pageUrl}`);
        }
      }
      const outcome = await simulation.drive(mode === "virtual" ? yieldingBackpressure(recorder) : recorder);
      if (recorder && !outcome.failure) await simulation.tellStation();
      if (interrupt.signal.aborted) trace?.abandon();
      return { simulation, outcome };
    }).finally(progress?.end);

    const report = reportRun(file, planned, outcome);
    if (!flags.json) console.log(describe(outcome.failure ? "Failed" : "Driven without contact", report));
    if (stays && !interrupt.signal.aborted) {
      say("The fleet is yours: send it more from the dashboard. Ctrl-C ends the simulation.");
      await simulation.linger();
    }
    return report;
  } finally {
    await closeAll(cleanUps);
  }
}

/** Lets Ctrl-C and the terminal have a turn now and then, which the virtual clock would not. */
function yieldingBackpressure(recorder: Recorder | undefined): Backpressure {
  let looks = 0;
  return {
    get isBehind() {
      return ++looks > EVENTS_AT_ONCE || recorder?.isBehind === true;
    },
    async drained() {
      await recorder?.drained();
      await setImmediate();
      looks = 0;
    },
  };
}

/** On the virtual clock a recording starts at time 0, so the same seed gives the same file. */
async function record(path: string, mode: SimulationOptions["mode"]): Promise<Recorder> {
  const { Recorder } = await import("../recording/recorder.ts");
  return Recorder.open(path, mode === "virtual" ? 0 : Date.now() / 1000, () => {});
}
