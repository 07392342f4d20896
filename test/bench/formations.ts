// Split and merge against an exhaustive search, and formations on public maps.

import { join } from "node:path";
import type { Point } from "../../groundstation/base/geometry/point.ts";
import { FreeSpace } from "../../groundstation/model/maps/free-space.ts";
import type { CheckedPlan } from "../../groundstation/model/plan/checked.ts";
import { parseScenario } from "../../groundstation/model/scenario/load.ts";
import { weightOf } from "../../groundstation/planning/formation/flow.ts";
import { findPassages } from "../../groundstation/planning/formation/graph.ts";
import { splitAndMerge } from "../../groundstation/planning/formation/sequential.ts";
import { Skeleton } from "../../groundstation/planning/formation/skeleton.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";
import { type SimulationOptions, simulate } from "../../groundstation/simulation/simulator/simulate.ts";
import { block, robotsAt } from "../support/scenarios.ts";
import { exhaustiveCost, smallCase } from "../support/small-graphs.ts";
import { runPlanOn } from "./run-plan.ts";
import { mean, row } from "./table.ts";

const CASES = 2000;
const RADIUS = 0.08;
const BAD_WIFI = { loss: 0.3, delay: 0.5, stall: 0.2 };
const CROSSINGS: [file: string, from: Point, to: Point][] = [
  ["ctu/gaps.txt", [2.2, 2.2], [30, 30]],
  ["ctu/potholes.txt", [2.2, 2.2], [30, 30]],
  ["ctu/var_density2.txt", [2.2, 2.2], [38, 38]],
  ["ros/nav2-depot/depot.yaml", [3, 7.5], [28.6, 7.5]],
];

export function benchSplits(): void {
  const cases = Array.from({ length: CASES }, (_, seed) => smallCase(seed + 1));
  const optima = cases.map(exhaustiveCost);
  row("nodes in a graph, mean", mean(cases.map(({ graph }) => graph.nodes)));
  for (const effort of ["sequential", "optimised", "shaken"] as const) {
    const gaps = cases.map(
      ({ graph, robots, weight }, at) => splitAndMerge(graph, robots, weight, effort).cost()[0] / optima[at] - 1,
    );
    row(
      `${effort}: % of ${CASES} that miss the optimum`,
      (100 * gaps.filter((gap) => gap > 1e-9).length) / CASES,
      effort === "shaken" ? 2 : undefined,
      `${effort}, not optimal`,
    );
    row("  worst gap, %", 100 * Math.max(...gaps));
  }
}

function crossing(file: string, [x, y]: Point, to: Point, columns: number, rows: number, k: number): object {
  const starts = block([x - 0.12 * (columns - 1), y - 0.12 * (rows - 1)], columns, rows, 0.24);
  return { map: { file }, robots: robotsAt(starts), formation: { to, k } };
}

export async function benchFormations(data: string): Promise<void> {
  for (const [name, from, to] of CROSSINGS) {
    const file = join(data, name);
    const hundred = crossing(file, from, to, 10, 10, 1000);
    const { map } = parseScenario(hundred);
    const began = performance.now();
    const graph = findPassages(new Skeleton(new FreeSpace(map), RADIUS), from, to);
    if (!graph) throw new Error(`${name}: there is no way across`);
    splitAndMerge(graph, 100, weightOf(1000, graph, 100, 200 * RADIUS));
    row(
      `${name}, ${graph.nodes} nodes: graph and routes for 100 robots, s`,
      (performance.now() - began) / 1000,
      0.25,
      `${name}, graph and routes`,
    );
    row("  the whole plan, checked, in a new process, s", runPlanOn(hundred).planMs / 1000, 3, `${name}, whole plan`);

    const drive = async (checked: CheckedPlan, options?: SimulationOptions) => {
      const { failure, arrivals, minClearance, minWallClearance } = await simulate(checked, options);
      if (failure) throw new Error(`${name}: ${failure}`);
      return { makespan: Math.max(...arrivals), gap: Math.min(minClearance, minWallClearance) };
    };
    const alone = await drive(planMission(parseScenario({ map: { file }, robots: robotsAt([from]), goals: [to] })));
    const twenty = planMission(parseScenario(crossing(file, from, to, 5, 4, 100)));
    const { branches } = twenty.plan.rounds[0];
    if (!branches) throw new Error(`${name}: the plan has no branches`);
    const used = branches.filter(({ robots }) => robots > 0);
    row("  20 robots: merges", used.length - new Set(used.map(({ line }) => String(line.at(-1)))).size);
    row(
      "  driven, over one robot alone",
      (await drive(twenty)).makespan / alone.makespan,
      1.6,
      `${name}, driven over one robot`,
    );
    const gaps: number[] = [];
    for (const seed of [1, 2, 3]) gaps.push((await drive(twenty, { seed, faults: BAD_WIFI })).gap);
    row("  least gap in three runs with faults, cm", 100 * Math.min(...gaps));
  }
}
