import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../../groundstation/base/package-root.ts";
import type { Report } from "../../groundstation/model/plan/findings.ts";
import { openWorkplace } from "../support/command.ts";

/** Prints the peak memory in kilobytes. On Linux, `maxRSS` starts at the parent's size, and `VmHWM` does not. */
const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(`
  import { readFileSync } from "node:fs";
  const ownPeak = () => /VmHWM:\\s*(\\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1];
  process.on("exit", () => console.error(process.platform === "linux" ? ownPeak() : process.resourceUsage().maxRSS));
`)}`;

/** The report, and the time and memory of the whole command. */
export interface PlanRun extends Report {
  wallMs: number;
  megabytes: number;
}

/** `giveway plan`, from a cold start. */
export function runPlan(...args: (string | number)[]): PlanRun {
  const command = [
    "--import",
    REPORT_MEMORY,
    join(packageRoot, "bin/giveway.js"),
    "plan",
    ...args.map(String),
    "--json",
  ];
  const began = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, command, { encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return {
    ...JSON.parse(stdout),
    wallMs: performance.now() - began,
    megabytes: Number(stderr.trim().split("\n").at(-1)) / 1024,
  };
}

/** The same for a scenario that is in no file, with the files that it names. */
export function runPlanOn(data: object, files: Record<string, unknown> = {}, ...flags: string[]): PlanRun {
  const place = openWorkplace({ "scenario.json": data, ...files });
  try {
    return runPlan(join(place.folder, "scenario.json"), ...flags);
  } finally {
    place.close();
  }
}
