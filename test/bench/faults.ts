// The same missions with and without a poor network.

import type { CheckedPlan } from "../../groundstation/model/plan/checked.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";
import { drawMission } from "../../groundstation/simulation/campaign/draw.ts";
import { SMALL_ROBOTS } from "../../groundstation/simulation/campaign/fleet-type.ts";
import type { Faults } from "../../groundstation/simulation/simulator/faults.ts";
import { simulate } from "../../groundstation/simulation/simulator/simulate.ts";
import { planExample } from "../support/examples.ts";
import { mean, row } from "./table.ts";

const POOR: Faults = { loss: 0.1, delay: 0.2, stall: 0 };
const MISSIONS = 200;
const LIMIT = 1.25;

async function ratioOf(checked: CheckedPlan, seed: number): Promise<number> {
  const makespanWith = async (faults: Faults | undefined) => {
    const { failure, arrivals } = await simulate(checked, { seed, faults });
    if (failure) throw new Error(`seed ${seed}: ${failure}`);
    return Math.max(...arrivals);
  };
  return (await makespanWith(POOR)) / (await makespanWith(undefined));
}

async function report(name: string, runs: [checked: CheckedPlan, seed: number][]): Promise<void> {
  const ratios: number[] = [];
  for (const [checked, seed] of runs) ratios.push(await ratioOf(checked, seed));
  row(`${name}: time at 10% loss and 200 ms / without, mean of ${runs.length}`, mean(ratios), LIMIT, `${name}, mean`);
  row("  worst", Math.max(...ratios), LIMIT, `${name}, worst`);
  const over = ratios.filter((ratio) => ratio > LIMIT).length;
  row(`  how many are over ${LIMIT}`, over, 0, `${name}, missions over the limit`);
}

export async function benchFaults(): Promise<void> {
  const seeds = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
  for (const name of ["lab", "convoy"]) {
    const checked = planExample(name);
    await report(
      name,
      seeds(10).map((seed) => [checked, seed]),
    );
  }
  await report(
    "the campaign's rooms",
    seeds(MISSIONS).map((seed) => [planMission(drawMission(seed, "goals", SMALL_ROBOTS).scenario), seed]),
  );
}
