// Fixed paths: Chwa's field, and Peng and Akella's bottleneck.

import type { CheckedPlan } from "../../groundstation/model/plan/checked.ts";
import { arrivalTimes } from "../../groundstation/model/plan/summary.ts";
import { parseScenario } from "../../groundstation/model/scenario/load.ts";
import { planExactly } from "../../groundstation/planning/exact/plan.ts";
import { passChecker, planMission } from "../../groundstation/planning/plan-mission.ts";
import { costOf } from "../../groundstation/planning/scheduling/problem.ts";
import { chwaField, type PathsFile, radial } from "../support/fields.ts";
import { runPlanOn } from "./run-plan.ts";
import { mean, row } from "./table.ts";

/** Seconds. */
const BUDGET = 5;

const costOfPlan = ({ scenario, plan }: CheckedPlan): number => costOf(scenario, arrivalTimes(plan));

async function compare(count: number, seeds: number): Promise<void> {
  const runs: CheckedPlan[][] = [];
  for (let seed = 1; seed <= seeds; seed++) {
    const scenario = parseScenario(chwaField(count, seed));
    const began = performance.now();
    const exact = passChecker(scenario, await planExactly(scenario, BUDGET), began);
    runs.push([planMission(scenario, { budget: 0 }), planMission(scenario), exact]);
  }
  console.log(`  ${count} robots, ${mean(runs.map(([{ plan }]) => plan.rounds[0].zones.length)).toFixed(0)} zones`);
  ["the first try alone", "the full search", "the exact schedule"].forEach((name, way) => {
    const excesses = runs.map((run) => 100 * (costOfPlan(run[way]) / (run[2].plan.bound?.value ?? NaN) - 1));
    row(`  ${name}: planning, s, mean of ${seeds}`, mean(runs.map((run) => run[way].planMs)) / 1000);
    row("    makespan, s, mean", mean(runs.map((run) => costOfPlan(run[way]))));
    row(
      "    above the exact bound, %, worst",
      Math.max(...excesses),
      way === 1 && count === 240 ? 2 : undefined,
      `${count} robots, ${name}, excess`,
    );
  });
}

/** The real command, from a cold start. */
function reportsOf(scenarios: PathsFile[], ...flags: string[]): { seconds: number; gap: number } {
  const reports = scenarios.map((scenario) => runPlanOn(scenario, {}, ...flags));
  return {
    seconds: Math.max(...reports.map(({ planMs }) => planMs)) / 1000,
    gap: 100 * Math.max(...reports.map(({ gap }) => gap ?? NaN)),
  };
}

export async function benchPaths(): Promise<void> {
  for (const count of [30, 60, 120, 240, 600, 2400]) await compare(count, count > 240 ? 2 : 10);
  const field = reportsOf(Array.from({ length: 10 }, (_, seed) => chwaField(240, seed + 1)));
  row("giveway plan, 240 robots: planning, s, worst of 10", field.seconds, 1, "240 robots, new process");
  row("  its own gap, %, worst", field.gap);
  const bottlenecks = (["makespan", "total"] as const).flatMap((objective) =>
    [undefined, 1, 2, 3, 4].map((seed) => radial(12, { seed, objective })),
  );
  const proof = reportsOf(bottlenecks, "--exact", "--budget", "20");
  row("giveway plan --exact, 12 robots through one point: s, worst of 10", proof.seconds, 20, "one point, time");
  row("  gap, %, worst", proof.gap, 1, "one point, gap");
}
