// Own goals against AA-SIPP-m (Yakovlev and Andreychuk), on its `shortest_first` rows of peer-results.csv; and Čáp's office.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadScenario } from "../../groundstation/model/scenario/load.ts";
import type { Scenario } from "../../groundstation/model/scenario/scenario.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";
import { openWorkplace, type Workplace } from "../support/command.ts";
import { ownGoalOf } from "../support/scenarios.ts";
import { runPlan } from "./run-plan.ts";
import { mean, median, row, skipRow } from "./table.ts";

const RUNS = 3;

const middleOf = (run: () => number): number => median(Array.from({ length: RUNS }, run));
const geometricMean = (values: number[]): number => Math.exp(mean(values.map(Math.log)));

/** `peer` is the path of AA-SIPP-m's program. */
export async function benchOwnPeers(data: string, peer?: string): Promise<void> {
  const place = openWorkplace();
  try {
    compare(data, peer, place);
  } finally {
    await place.close();
  }
}

function compare(data: string, peer: string | undefined, place: Workplace): void {
  const rows = readFileSync(join(data, "peer-results.csv"), "utf8")
    .split("\n")
    .filter((line) => line.includes("shortest_first"));
  const [totals, colds, warms]: number[][] = [[], [], []];
  for (const [, , map, scen, count, , total] of rows.map((line) => line.split(","))) {
    const file = join(data, "movingai", `${map}-${scen}.scen`);
    const best = runPlan(file, "--robots", count, "--budget", 8);
    const ratio = best.totalTime / Number(total);
    totals.push(ratio);
    row(`${map}, ${count} robots: total time in 8 s, over the peer's`, ratio, 1, `${map}, ${count} robots, total time`);
    row("  peak memory, MB", best.megabytes, 500, `${map}, ${count} robots, memory`);
    const scenario = loadScenario(file, { robots: Number(count) });
    const cold = middleOf(() => runPlan(file, "--robots", count, "--budget", 0).planMs);
    const warm = middleOf(() => planMission(scenario, { budget: 0 }).planMs);
    row("  first plan, checked, ms: in a new process", cold);
    row("    in one that has planned before", warm);
    if (!peer) continue;
    const theirs = middleOf(() => runPeer(peer, place, scenario));
    row("    the peer's", theirs);
    colds.push(cold / theirs);
    warms.push(warm / theirs);
  }
  row("total time over the peer's, mean", mean(totals), 0.97, "total time, mean");
  const [coldId, warmId] = ["new", "warm"].map((kind) => `first plan over the peer's, ${kind} process`);
  if (peer) {
    row("first plan's time over the peer's, geometric mean: in a new process", geometricMean(colds), 1, coldId);
    row("  in one that has planned before", geometricMean(warms), 1, warmId);
  } else {
    for (const id of [coldId, warmId]) skipRow(id, "needs --aa-sipp PROGRAM");
  }
  for (const name of ["ubremen-n15", "ubremen-r27-n40"]) {
    const file = join(data, "cap", `${name}.xml`);
    row(`${name}: planning and checking, s`, middleOf(() => runPlan(file).planMs) / 1000, 2, `${name}, planning`);
    row("  the first plan alone", middleOf(() => runPlan(file, "--budget", 0).planMs) / 1000);
  }
}

/** Its own count of the milliseconds, with the settings of those rows. */
function runPeer(peer: string, place: Workplace, { map, robots }: Scenario): number {
  if (map.kind !== "grid") throw new Error("AA-SIPP-m needs a grid");
  const agents = robots.map((robot, id) => {
    const [[x, y], [toX, toY]] = [robot.start, ownGoalOf(robot)];
    return `<agent id="${id}" start.x="${x - 0.5}" start.y="${y - 0.5}" goal.x="${toX - 0.5}" goal.y="${toY - 0.5}"/>`;
  });
  const lines = Array.from(
    { length: map.rows },
    (_, at) => `<row>${map.blocked.subarray(at * map.columns, (at + 1) * map.columns).join(" ")}</row>`,
  );
  const settings = {
    allowanyangle: true,
    connectedness: 2,
    prioritization: "shortest_first",
    rescheduling: "rulebased",
    startsafeinterval: 3,
    timelimit: 30,
    planforturns: false,
  };
  place.write(
    "task.xml",
    `<root>
    <agents><defaultparameters size="0.35" movespeed="1"/>${agents.join("")}</agents>
    <map><grid width="${map.columns}" height="${map.rows}">${lines.join("")}</grid></map>
    <algorithm>${Object.entries(settings)
      .map(([key, value]) => `<${key}>${value}</${key}>`)
      .join("")}</algorithm>
    <options><loglevel>0</loglevel><logpath/><logfilename/></options></root>`,
  );
  const { stdout } = spawnSync(peer, ["task.xml"], { cwd: place.folder, encoding: "utf8" });
  const [, seconds] = /Task solved: 1.*Runtime: (\S+)/s.exec(stdout) ?? [];
  if (!seconds) throw new Error(`AA-SIPP-m found no plan:\n${stdout}`);
  return 1000 * Number(seconds);
}
