import { once } from "node:events";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { centimetres, InputError } from "../../base/errors.ts";
import { packageRoot } from "../../base/package-root.ts";
import type { Kind } from "../../simulation/campaign/draw.ts";
import { isFailure, type Trial } from "../../simulation/campaign/trial.ts";

export interface CampaignFlags {
  count: number;
  seed: number;
  kind?: Kind;
  jobs?: number;
  json?: boolean;
}

const MOST_JOBS = 256;
/** Megabytes. Nearly all that a simulation allocates dies at once, so a larger one saves time. */
const YOUNG_HEAP = 96;
const TELL_EVERY = 100;

export async function runCampaign({
  count,
  seed,
  kind,
  jobs = availableParallelism(),
  json,
}: CampaignFlags): Promise<void> {
  if (count < 1) throw new InputError("--count: must be at least 1");
  if (jobs < 1 || jobs > MOST_JOBS) throw new InputError(`--jobs: must be from 1 to ${MOST_JOBS}`);
  const say = json ? console.error : console.log;
  const tally = {
    missions: 0,
    arrived: 0,
    blocked: 0,
    unplanned: 0,
    contact: 0,
    stuck: 0,
    replans: 0,
    minClearance: Infinity,
  };
  const failures: Trial[] = [];
  const withoutPlan: { seed: number; reason?: string }[] = [];
  const describe = (): string =>
    `${tally.missions} of ${count} missions: ${tally.arrived} arrived, ${tally.blocked} blocked for good, ` +
    `${tally.unplanned} without a plan, ${tally.contact} with contact, ${tally.stuck} stuck`;

  const note = (trial: Trial): void => {
    tally.missions++;
    tally[trial.verdict]++;
    tally.replans += trial.replans;
    tally.minClearance = Math.min(tally.minClearance, trial.minClearance);
    if (isFailure(trial)) failures.push(trial);
    if (trial.verdict === "unplanned") withoutPlan.push({ seed: trial.seed, reason: trial.detail });
    if (isFailure(trial) || count === 1) say(describeTrial(trial));
    if (tally.missions % TELL_EVERY === 0 && tally.missions < count) say(describe());
  };
  let next = seed;
  const workers = Array.from(
    { length: Math.min(jobs, count) },
    () =>
      new Worker(join(packageRoot, "dist", "campaign-thread.js"), {
        workerData: kind,
        resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP },
      }),
  );
  const serve = async (worker: Worker): Promise<void> => {
    while (next < seed + count) {
      worker.postMessage(next++);
      note((await once(worker, "message"))[0]);
    }
  };
  await Promise.all(workers.map(serve)).finally(() => Promise.all(workers.map((worker) => worker.terminate())));

  for (const list of [failures, withoutPlan]) list.sort((a, b) => a.seed - b.seed);
  if (json) console.log(JSON.stringify({ ok: failures.length === 0, ...tally, failures, withoutPlan }));
  else {
    if (count > 1) for (const { seed, reason } of withoutPlan) console.log(`seed ${seed}: without a plan: ${reason}`);
    console.log(`${describe()}\n${tally.replans} replans; least gap ${centimetres(tally.minClearance)}`);
  }
  if (failures.length > 0)
    console.error(
      `error: to see one again: giveway campaign --count 1 --seed ${failures[0].seed}${kind ? ` --kind ${kind}` : ""}`,
    );
  process.exitCode = failures.length > 0 ? 1 : 0;
}

function describeTrial(trial: Trial): string {
  const { seed, robots, maxSpeed, margin, verdict, detail, faults, mishaps, replans } = trial;
  const fleet = `${robots} robots of up to ${maxSpeed.toFixed(2)} m/s with a margin of ${centimetres(margin)}`;
  const network = `loss ${faults.loss.toFixed(2)}, delay ${faults.delay.toFixed(2)} s`;
  const heading = `seed ${seed}: ${verdict}${detail ? `: ${detail}` : ""}`;
  return [heading, `${fleet}, ${network}, ${replans} replans`, ...mishaps].join("\n  ");
}
