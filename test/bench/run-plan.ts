import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../../groundstation/package-root.ts";
import { openWorkplace } from "../support/command.ts";

const REPORT_MEMORY = "data:text/javascript,process.on('exit',()=>console.error(process.resourceUsage().maxRSS))";

/** `giveway plan`, from a cold start: its report, and the time and memory of the whole command. */
export function runPlan(...args) {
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
export function runPlanOn(data, files = {}, ...flags) {
  const place = openWorkplace({ "scenario.json": data, ...files });
  try {
    return runPlan(join(place.folder, "scenario.json"), ...flags);
  } finally {
    place.close();
  }
}
