// Quadrotors: the time of each stage, as in figure 15 of Turpin et al., and what the refinement gains.
import { join } from "node:path";
import { packageRoot } from "../../groundstation/base/package-root.ts";
import { arrivalsOf } from "../../groundstation/planning/flight/piece.ts";
import { planFlights } from "../../groundstation/planning/flight/plan.ts";
import { airspace, clutter, crossing, window16 } from "../support/airspaces.ts";
import { runPlan, runPlanOn } from "./run-plan.ts";
import { median, row } from "./table.ts";

const SEEDS = [1, 2, 3, 4, 5];
/** Seconds, by the number of vehicles. */
const LIMITS: Record<number, number | undefined> = { 25: 0.25, 100: 2 };

export function benchFlights(): void {
  const example = join(packageRoot, "examples/chambers.yaml");
  const [refined, halting] = [runPlan(example).makespan, runPlan(example, "--no-refine").makespan];
  row("chambers: makespan, s", refined);
  row("  over that of stop and go", refined / halting, 0.25, "chambers, over stop and go");
  for (const [name, data, limit] of [
    ["16 through a window", window16(), 30],
    ["25 across clutter", crossing(25, 1), undefined],
  ] as const) {
    const [smooth, plain] = [true, false].map((refine) =>
      Math.max(...arrivalsOf(planFlights(airspace(data), { refine }).plan)),
    );
    row(`${name}: makespan, s`, smooth, limit, `${name}, makespan`);
    row("  over that of stop and go", smooth / plain);
  }

  for (const make of [clutter, crossing]) {
    for (const count of [6, 25, 100, 400]) {
      const stages: Record<string, number> = {};
      for (const seed of SEEDS) {
        const scenario = airspace(make(count, seed));
        let last = performance.now();
        const onStage = (stage: string) => {
          stages[stage] = (stages[stage] ?? 0) + (performance.now() - last) / SEEDS.length;
          last = performance.now();
        };
        planFlights(scenario, { onStage });
      }
      const cold = SEEDS.map((seed) => runPlanOn(make(count, seed)).planMs / 1000);
      row(
        `${make.name}, ${count} vehicles: planned and checked in a new process, s, median`,
        median(cold),
        LIMITS[count],
        `${make.name}, ${count} vehicles, new process`,
      );
      for (const [stage, milliseconds] of Object.entries(stages))
        row(`  ${stage}, ms, in a process that has planned before`, milliseconds);
    }
  }
}
