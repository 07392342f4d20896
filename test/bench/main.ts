// npm run bench -- [SECTION...] [--data FOLDER] [--tswap PROGRAM] [--aa-sipp PROGRAM]
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { findInterpreter } from "../../groundstation/espruino/interpreter.ts";
import { hasChromium } from "../support/chromium.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, tswap: { type: "string" }, "aa-sipp": { type: "string" } },
});
// npm runs scripts in the package's folder.
const fromUser = (path) => path && resolve(process.env.INIT_CWD ?? ".", path);
const [data, tswap] = [fromUser(values.data), fromUser(values.tswap)];
const withoutData = !data && "needs --data FOLDER; see docs/benchmarks.md";

const sections = {
  budgets: {
    title: "A robot's budgets, on the real interpreter",
    lacks: !findInterpreter() && "needs espruino-linux on PATH, or GIVEWAY_ESPRUINO",
    run: async () => (await import("./budgets.ts")).benchBudgets(["camera"]),
  },
  encoders: {
    title: "The same with encoders",
    lacks: !findInterpreter() && "needs espruino-linux on PATH, or GIVEWAY_ESPRUINO",
    run: async () => (await import("./budgets.ts")).benchBudgets(["encoders", "both"]),
  },
  fleet: { title: "Twenty simulated ESP32s", run: async () => (await import("./fleet.ts")).benchFleet() },
  faults: { title: "What a poor network costs", run: async () => (await import("./faults.ts")).benchFaults() },
  scale: { title: "One robot's load as the fleet grows", run: async () => (await import("./scale.ts")).benchScale() },
  paths: { title: "Fixed paths", run: async () => (await import("./paths.ts")).benchPaths() },
  clusters: { title: "Own goals in dense clusters", run: async () => (await import("./clusters.ts")).benchClusters() },
  splits: {
    title: "Split and merge on small graphs",
    run: async () => (await import("./formations.ts")).benchSplits(),
  },
  flights: { title: "Quadrotors", run: async () => (await import("./flights.ts")).benchFlights() },
  growth: { title: "Ten times the map and the fleet", run: async () => (await import("./growth.ts")).benchGrowth() },
  drift: { title: "One robot, from its pins to the floor", run: async () => (await import("./drift.ts")).benchDrift() },
  dashboard: {
    title: "The dashboard, in Chromium",
    lacks: !hasChromium && "needs chromium on PATH, or GIVEWAY_CHROMIUM",
    run: async () => (await import("./dashboard.ts")).benchDashboard(),
  },
  maps: {
    title: "The same on public maps",
    lacks: withoutData,
    run: async () => (await import("./fleet.ts")).benchMaps(data),
  },
  large: {
    title: "Every public file, and two large missions",
    lacks: withoutData,
    run: async () => (await import("./growth.ts")).benchLarge(data),
  },
  formations: {
    title: "Formations on public maps",
    lacks: withoutData,
    run: async () => (await import("./formations.ts")).benchFormations(data),
  },
  peers: {
    title: "Planning beside TSWAP",
    lacks: withoutData,
    run: async () => (await import("./peers.ts")).benchPeers(data, tswap),
  },
  own: {
    title: "Own goals beside AA-SIPP-m, and in the Bremen office",
    lacks: withoutData,
    run: async () => (await import("./own-peers.ts")).benchOwnPeers(data, fromUser(values["aa-sipp"])),
  },
};

const unknown = positionals.find((name) => !Object.hasOwn(sections, name));
if (unknown) {
  console.error(`error: there is no benchmark "${unknown}"; there are ${Object.keys(sections).join(", ")}`);
  process.exit(2);
}
for (const name of positionals.length > 0 ? positionals : Object.keys(sections)) {
  const { title, lacks, run } = sections[name];
  console.log(`\n${title}`);
  if (lacks) console.log(`  SKIPPED: ${lacks}`);
  else await run();
}
