// Interchangeable goals against TSWAP (Okumura and Défago), on the rows of peer-results.csv that it ran with -m 0.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packageRoot } from "../../groundstation/package-root.ts";
import { median, row } from "./table.ts";

const DEFAULTS = { radius: 0.35, margin: 0, maxSpeed: 1, maxAccel: 1000, latency: 0, drive: "holonomic" };
const RUNS = 7;
const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

/** `tswap` is the path of its program, built with these maps in its map folder. */
export function benchPeers(data, tswap) {
  const folder = mkdtempSync(join(tmpdir(), "giveway-bench-"));
  const rows = readFileSync(join(data, "peer-results.csv"), "utf8")
    .split("\n")
    .filter((line) => line.includes("TSWAP -m 0"));
  try {
    for (const [, , map, scen, count, , , makespan] of rows.map((line) => line.split(","))) {
      const lines = readFileSync(join(data, "movingai", `${map}-${scen}.scen`), "utf8").split("\n");
      const agents = lines.slice(1, 1 + Number(count)).map((line) => line.split("\t").slice(4, 8).map(Number));
      const scenario = {
        map: { file: join(data, "movingai", `${map}.map`) },
        defaults: DEFAULTS,
        robots: agents.map(([x, y], robot) => ({ id: `r${robot}`, start: [x + 0.5, y + 0.5] })),
        goals: agents.map(([, , x, y]) => [x + 0.5, y + 0.5]),
      };
      writeFileSync(join(folder, "scenario.json"), JSON.stringify(scenario));
      row(`${map}, ${count} robots, makespan against TSWAP's`, runGiveway(folder).makespan, Number(makespan));
      if (count === "1000") race(folder, map, agents, tswap);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function race(folder, map, agents, tswap) {
  const settings = `map_file=${map}.map\nagents=${agents.length}\nrandom_problem=0\nmax_timestep=1000\nmax_comp_time=30000\n`;
  writeFileSync(join(folder, "instance.txt"), `${settings}${agents.join("\n")}\n`);
  const ours = [];
  const theirs = [];
  for (let run = 0; run < RUNS; run++) {
    ours.push(runGiveway(folder));
    if (tswap) theirs.push(runTswap(folder, tswap));
  }
  const middle = (runs, field) => (runs.length > 0 ? median(runs.map((run) => run[field])) : undefined);
  row(
    `  planning and checking, ms, median of ${RUNS}${tswap ? ", against TSWAP's" : ""}`,
    middle(ours, "planMs"),
    middle(theirs, "planMs"),
  );
  row("  the whole command, ms", middle(ours, "wallMs"));
  if (tswap) row("  TSWAP's whole command, ms", middle(theirs, "wallMs"));
  row("  peak memory, MB", Math.max(...ours.map((run) => run.megabytes)), 500);
}

function runGiveway(folder) {
  const args = ["--import", REPORT_MEMORY, join(packageRoot, "bin/giveway.js"), "plan", "scenario.json", "--json"];
  const began = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return { ...JSON.parse(stdout), wallMs: performance.now() - began, megabytes: Number(stderr) / 1024 };
}

function runTswap(folder, tswap) {
  const began = performance.now();
  execFileSync(tswap, ["-i", "instance.txt", "-s", "TSWAP", "-m", "0", "-o", "result.txt"], { cwd: folder });
  const wallMs = performance.now() - began;
  return { wallMs, planMs: Number(/comp_time=(\d+)/.exec(readFileSync(join(folder, "result.txt"), "utf8"))[1]) };
}
