import { findInterpreter } from "../../groundstation/robots/espruino/interpreter.ts";
import { hasChromium } from "../support/chromium.ts";

export interface Section {
  title: string;
  /** Why it cannot run here. */
  lacks?: string | false;
  run(): Promise<void>;
}

/** The folder of public data, and the peers' programs. */
interface Paths {
  data?: string;
  tswap?: string;
  aaSipp?: string;
}

export type SectionName = keyof ReturnType<typeof sectionsFor>;

export function sectionsFor({ data: folder, tswap, aaSipp }: Paths) {
  const withData = (run: (data: string) => Promise<void>): Omit<Section, "title"> => ({
    lacks: !folder && "needs --data FOLDER; see docs/reference/benchmarks.md",
    run: () => run(folder ?? ""),
  });
  return {
    budgets: {
      title: "A robot's budgets, on the real interpreter",
      lacks: !findInterpreter() && "needs espruino-linux on PATH, or GIVEWAY_ESPRUINO",
      run: async () => (await import("./budgets.ts")).benchBudgets(),
    },
    encoders: {
      title: "The same with encoders",
      lacks: !findInterpreter() && "needs espruino-linux on PATH, or GIVEWAY_ESPRUINO",
      run: async () => (await import("./budgets.ts")).benchEncoders(),
    },
    fleet: { title: "Twenty simulated ESP32s", run: async () => (await import("./fleet.ts")).benchFleet() },
    faults: { title: "What a poor network costs", run: async () => (await import("./faults.ts")).benchFaults() },
    floor: {
      title: "Fast robots, cheap motors and a noisy camera",
      run: async () => (await import("./floor.ts")).benchFloor(),
    },
    scale: { title: "One robot's load as the fleet grows", run: async () => (await import("./scale.ts")).benchScale() },
    paths: { title: "Fixed paths", run: async () => (await import("./paths.ts")).benchPaths() },
    clusters: {
      title: "Own goals in dense clusters",
      run: async () => (await import("./clusters.ts")).benchClusters(),
    },
    splits: {
      title: "Split and merge on small graphs",
      run: async () => (await import("./formations.ts")).benchSplits(),
    },
    flights: { title: "Quadrotors", run: async () => (await import("./flights.ts")).benchFlights() },
    growth: { title: "Ten times the map and the fleet", run: async () => (await import("./growth.ts")).benchGrowth() },
    drift: {
      title: "One robot, from its pins to the floor",
      run: async () => (await import("./drift.ts")).benchDrift(),
    },
    dashboard: {
      title: "The dashboard, in Chromium",
      lacks: !hasChromium && "needs chromium on PATH, or GIVEWAY_CHROMIUM",
      run: async () => (await import("./dashboard.ts")).benchDashboard(),
    },
    tracker: { title: "The camera's tracker", run: async () => (await import("./tracker.ts")).benchTracker() },
    stop: {
      title: "The stop and the fixes, during the largest missions",
      run: async () => (await import("./stop.ts")).benchStop(),
    },
    maps: {
      title: "The same on public maps",
      ...withData(async (data) => (await import("./fleet.ts")).benchMaps(data)),
    },
    rooms: {
      title: "Twelve robots under all lasting faults",
      ...withData(async (data) => (await import("./floor.ts")).benchRooms(data)),
    },
    photographs: {
      title: "The tracker on public pictures",
      ...withData(async (data) => (await import("./tracker.ts")).benchPhotographs(data)),
    },
    large: {
      title: "Every public file, and two large missions",
      ...withData(async (data) => (await import("./growth.ts")).benchLarge(data)),
    },
    formations: {
      title: "Formations on public maps",
      ...withData(async (data) => (await import("./formations.ts")).benchFormations(data)),
    },
    peers: {
      title: "Planning beside TSWAP",
      ...withData(async (data) => (await import("./peers.ts")).benchPeers(data, tswap)),
    },
    own: {
      title: "Own goals beside AA-SIPP-m, and in the Bremen office",
      ...withData(async (data) => (await import("./own-peers.ts")).benchOwnPeers(data, aaSipp)),
    },
  } satisfies Record<string, Section>;
}
