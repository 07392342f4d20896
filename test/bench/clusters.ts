// Own goals in dense clusters, as in Čáp et al., section IV.

import { MissionError } from "../../groundstation/base/errors.ts";
import { arrivalTimes } from "../../groundstation/model/plan/summary.ts";
import type { Scenario } from "../../groundstation/model/scenario/scenario.ts";
import type { OwnGoalOptions } from "../../groundstation/planning/own-goal/plan.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";
import { cluster, PLACES, type PlaceName } from "../support/clusters.ts";
import { GRID, jointOptimum } from "../support/joint-optimum.ts";
import { runOrca } from "./orca.ts";
import { mean, row } from "./table.ts";

/** The total time of a mission, or undefined if it is not solved. */
type Cost = number | undefined;
type Way = (scenario: Scenario) => Cost;

const totalWith =
  (options: OwnGoalOptions): Way =>
  (scenario) => {
    try {
      const { plan } = planMission(scenario, options);
      return plan.stuck ? undefined : arrivalTimes(plan).reduce((sum, arrival) => sum + arrival);
    } catch (error) {
      if (error instanceof MissionError && error.message.startsWith("not found")) return undefined;
      throw error;
    }
  };

const WAYS: Record<string, Way> = {
  "the default planner": totalWith({}),
  "prioritised planning": totalWith({ planner: "prioritised" }),
  ...Object.fromEntries(
    [3, 5, 10, 20].map((k) => [`the penalty method, k = ${k}`, totalWith({ planner: "penalty", k })]),
  ),
  ORCA: runOrca,
};

const seedsTo = (count: number): number[] => Array.from({ length: count }, (_, seed) => seed + 1);
const solved = (costs: Cost[]): number => costs.filter((cost) => cost !== undefined).length;

/** Each way's cost is taken over the missions that it and the reference have both solved. */
function compare(title: string, scenarios: Scenario[], references: Cost[], limit?: number): void {
  console.log(`  ${title}`);
  for (const [name, run] of Object.entries(WAYS)) {
    const began = performance.now();
    const costs = scenarios.map(run);
    const seconds = (performance.now() - began) / 1000 / scenarios.length;
    const ratios = costs.map((cost, at) => (cost ?? NaN) / (references[at] ?? NaN)).filter(Number.isFinite);
    const figures = `solves ${solved(costs)} of ${costs.length} in ${seconds.toFixed(2)} s each`;
    row(
      `  ${name}: ${figures}; cost, %`,
      100 * (mean(ratios) - 1),
      run === WAYS["the default planner"] ? limit : undefined,
      `${scenarios[0].robots.length} robots, ${name}, cost`,
    );
  }
}

export function benchClusters(): void {
  for (const place of Object.keys(PLACES) as PlaceName[]) {
    const scenarios = seedsTo(100).map((seed) => cluster(place, 20, seed));
    row(
      `20 robots, ${place}: not solved by the default planner, of 100`,
      100 - solved(scenarios.map(totalWith({ steps: 0 }))),
      1,
      `${place}, not solved`,
    );
    row("  by prioritised planning", 100 - solved(scenarios.map(WAYS["prioritised planning"])));
  }
  for (const count of [2, 3]) {
    const all = seedsTo(20).map((seed) => cluster("empty", count, seed, GRID));
    const optima = all.map(jointOptimum);
    compare(
      `${count} robots, above the joint optimum, which was found for ${solved(optima)} of ${all.length}`,
      all,
      optima,
      1,
    );
  }
  for (const count of [10, 20]) {
    const scenarios = seedsTo(10).map((seed) => cluster("empty", count, seed));
    compare(`${count} robots, above the default planner`, scenarios, scenarios.map(WAYS["the default planner"]));
  }
}
