// What safety on a real floor gives, and what it costs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { CheckedPlan } from "../../groundstation/model/plan/checked.ts";
import { arrivalTimes } from "../../groundstation/model/plan/summary.ts";
import { parseScenario } from "../../groundstation/model/scenario/load.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";
import type { Outcome } from "../../groundstation/simulation/simulator/outcome-judge.ts";
import { simulate } from "../../groundstation/simulation/simulator/simulate.ts";
import { isHeldForNoise } from "../../groundstation/station/missions/tight-gaps.ts";
import { readFaults } from "../../groundstation/ui/cli/flags.ts";
import { ALL_LASTING, FLOOR_CASES, planFloorCase } from "../cases/floor.ts";
import { planExample } from "../support/examples.ts";
import { mean, row } from "./table.ts";

const [SEEDS, TIMED_SEEDS] = [200, 10];

/** Mean makespans over seeds 1 to 10 without faults at commit 382cee2, whose robots drove 0.8 s unseen at any speed. */
const FAST = {
  "zigzag-1ms.yaml": 10.63,
  "zigzag-1ms-wide.yaml": 9.57,
  "zigzag-fast.yaml": 11.64,
  "slalom-1ms.yaml": 6.74,
  "pair-1ms.yaml": 6.54,
  "thin-margin.yaml": 21.23,
};
const DEFAULT = {
  "zigzag.yaml": 15.16,
  "door.json": 26.51,
  "row.json": 18.98,
  first: 14.46,
  lab: 20.86,
  pinwheel: 14.05,
};

async function runs(checked: CheckedPlan, faults: string, count: number): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (let seed = 1; seed <= count; seed++)
    outcomes.push(await simulate(checked, { seed, faults: readFaults(faults) }));
  return outcomes;
}

const makespans = (outcomes: Outcome[]): number[] => outcomes.map(({ arrivals }) => Math.max(...arrivals));
const failures = (outcomes: Outcome[]): number =>
  outcomes.filter(({ failure }) => failure && !isHeldForNoise(failure)).length;
const leastGap = (outcomes: Outcome[]): number =>
  100 * Math.min(...outcomes.flatMap(({ minClearance, minWallClearance }) => [minClearance, minWallClearance]));

export async function benchFloor(): Promise<void> {
  for (const [times, limit] of [
    [FAST, 2],
    [DEFAULT, 1.05],
  ] as const) {
    for (const [name, released] of Object.entries(times)) {
      const checked = name.includes(".") ? planFloorCase(name) : planExample(name);
      const ratio = mean(makespans(await runs(checked, "loss=0", TIMED_SEEDS))) / released;
      row(`${name} without faults: time over the first release's`, ratio, limit, `${name}, time`);
    }
  }
  for (const [file, faults] of FLOOR_CASES) {
    const outcomes = await runs(planFloorCase(file), faults, SEEDS);
    row(`${file}, ${faults}: failures in ${SEEDS}`, failures(outcomes), 0, `${file}, ${faults}`);
    const held = outcomes.filter(({ failure }) => isHeldForNoise(failure)).length;
    if (held > 0) row("  held, with a message", held);
    row("  least gap, cm", leastGap(outcomes));
    row("  mean makespan, s", mean(makespans(outcomes)));
  }
}

export async function benchRooms(data: string): Promise<void> {
  const cell = 0.3;
  const file = join(data, "movingai/room-32-32-4.map");
  const lines = readFileSync(join(data, "movingai/room-32-32-4-random-1.scen"), "utf8").split("\n").slice(1, 13);
  const listed = (column: number): number[][] =>
    lines.map((line) =>
      line
        .split("\t")
        .slice(column, column + 2)
        .map(Number),
    );
  const free = readFileSync(file, "utf8")
    .split("\n")
    .slice(4)
    .flatMap((line, y) => [...line].flatMap((mark, x) => (mark === "." ? [[x, y]] : [])))
    .sort((a, b) => a[0] + a[1] - b[0] - b[1]);
  const everyOther = (cells: number[][]): number[][] => cells.filter((_, index) => index % 2 === 0);
  const centre = (at: number[]): number[] => at.map((index) => (index + 0.5) * cell);

  for (const [name, starts, goals, isOwn] of [
    ["strewn", listed(4), listed(6), false],
    ["strewn, own goals", listed(4), listed(6), true],
    ["corner to corner", everyOther(free.slice(0, 24)), everyOther(free.slice(-24)), false],
  ] as const) {
    const robots = starts.map((start, robot) => ({
      id: `r${robot}`,
      start: centre(start),
      ...(isOwn && { goal: centre(goals[robot]) }),
    }));
    const defaults = { radius: 0.08, margin: 0.04, maxSpeed: 0.25 };
    const mission = { map: { file, cell }, defaults, robots, ...(!isOwn && { goals: goals.map(centre) }) };
    const checked = planMission(parseScenario(mission));
    const outcomes = await runs(checked, ALL_LASTING, TIMED_SEEDS);
    const ratios = makespans(outcomes).map((time) => time / Math.max(...arrivalTimes(checked.plan)));
    row(`${name}: failures in ${TIMED_SEEDS}`, failures(outcomes), 0, `${name}, failures`);
    row("  driven / planned makespan, mean", mean(ratios), 1.6, `${name}, mean`);
    row("  worst", Math.max(...ratios), 1.6, `${name}, worst`);
    row("  least gap, cm", leastGap(outcomes));
  }
}
