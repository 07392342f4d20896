// Interchangeable goals against TSWAP (Okumura and Défago), on the rows of peer-results.csv that it ran with -m 0.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type PlanRun, runPlan } from "./run-plan.ts";
import { median, row, skipRow } from "./table.ts";

const RUNS = 7;

type Times = Pick<PlanRun, "planMs" | "wallMs">;

/** `tswap` is the path of its program, built with these maps in its map folder. */
export function benchPeers(data: string, tswap?: string): void {
  const folder = mkdtempSync(join(tmpdir(), "giveway-bench-"));
  const rows = readFileSync(join(data, "peer-results.csv"), "utf8")
    .split("\n")
    .filter((line) => line.includes("TSWAP -m 0"));
  try {
    for (const [, , map, scen, count, , , makespan] of rows.map((line) => line.split(","))) {
      const file = join(data, "movingai", `${map}-${scen}.scen`);
      const runGiveway = () => runPlan(file, "--robots", count, "--any-goal");
      const agents = readFileSync(file, "utf8")
        .split("\n")
        .slice(1, 1 + Number(count))
        .map((line) => line.split("\t").slice(4, 8));
      row(
        `${map}, ${count} robots, makespan against TSWAP's`,
        runGiveway().makespan,
        Number(makespan),
        `${map}, ${count} robots, makespan`,
      );
      if (count === "1000") race(folder, map, agents, tswap, runGiveway);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function race(
  folder: string,
  map: string,
  agents: string[][],
  tswap: string | undefined,
  runGiveway: () => PlanRun,
): void {
  const settings = `map_file=${map}.map\nagents=${agents.length}\nrandom_problem=0\nmax_timestep=1000\nmax_comp_time=30000\n`;
  writeFileSync(join(folder, "instance.txt"), `${settings}${agents.join("\n")}\n`);
  const ours: PlanRun[] = [];
  const theirs: Times[] = [];
  for (let run = 0; run < RUNS; run++) {
    ours.push(runGiveway());
    if (tswap) theirs.push(runTswap(folder, tswap));
  }
  const timeId = `${map}, time against TSWAP's`;
  const middle = (runs: Times[], field: keyof Times) => median(runs.map((run) => run[field]));
  row(
    `  planning and checking, ms, median of ${RUNS}${tswap ? ", against TSWAP's" : ""}`,
    middle(ours, "planMs"),
    tswap ? middle(theirs, "planMs") : undefined,
    timeId,
  );
  if (!tswap) skipRow(timeId, "needs --tswap PROGRAM");
  row("  the whole command, ms", middle(ours, "wallMs"));
  if (tswap) row("  TSWAP's whole command, ms", middle(theirs, "wallMs"));
  row("  peak memory, MB", Math.max(...ours.map((run) => run.megabytes)), 500, `${map}, memory`);
}

function runTswap(folder: string, tswap: string): Times {
  const began = performance.now();
  execFileSync(tswap, ["-i", "instance.txt", "-s", "TSWAP", "-m", "0", "-o", "result.txt"], { cwd: folder });
  const wallMs = performance.now() - began;
  return { wallMs, planMs: Number(/comp_time=(\d+)/.exec(readFileSync(join(folder, "result.txt"), "utf8"))?.[1]) };
}
