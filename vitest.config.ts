import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/**
 * The files that `npm run test:quick` leaves out, about the slowest first. They wait on real time, start many processes, or
 * search long. A full run begins with them, so that they do not hold up its end.
 */
const SLOW = [
  "groundstation/robots/flash/flash",
  "firmware/leaks",
  "package",
  "groundstation/ui/dashboard/page",
  "groundstation/ui/dashboard/camera",
  "groundstation/ui/cli/track",
  "groundstation/tracking/closed-loop",
  "groundstation/tracking/tracker",
  "groundstation/station/missions/fleet-live",
  "groundstation/simulation/simulator/live",
  "firmware/mqtt-reader",
  "groundstation/simulation/campaign/campaign",
  "groundstation/ui/cli/everyday",
  "groundstation/ui/cli/cli",
  "release/firmware-live",
  "groundstation/station/doctor/doctor-live",
  "groundstation/planning/own-goal/plan",
  "planner-core/espruino",
  "groundstation/planning/exact/exact",
  "release/surface",
  "groundstation/robots/flash/loader",
  "groundstation/ui/recording/recording",
  "release/station",
  "groundstation/robots/build/bundle",
  "groundstation/station/access/station-live",
  "groundstation/station/front/front",
  "groundstation/station/front/front-process",
  "groundstation/planning/flight/export",
  "firmware/link-live",
  "groundstation/simulation/simulator/virtual",
  "groundstation/simulation/simulator/floor",
  "groundstation/robots/calibration/calibrate",
  "boards/interpreter",
  "boards/boards",
  "groundstation/station/doctor/doctor",
  "groundstation/station/doctor/memory-live",
  "firmware/cbor",
  "release/files",
  "groundstation/station/missions/recovery",
  "groundstation/planning/formation/plan",
  "groundstation/planning/fixed-path/obstacles",
  "groundstation/model/checker/properties",
  "groundstation/model/scenario/instances",
  "firmware/dispatch",
  "groundstation/planning/flight/plan",
  "groundstation/planning/roadmap/thinned",
  "groundstation/planning/fixed-path/driven",
].map((name) => `test/${name}.test.ts`);

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => {
      const at = SLOW.findIndex((file) => moduleId.endsWith(file));
      return at < 0 ? SLOW.length : at;
    };
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: mode === "quick" ? SLOW : [],
    // Loading the modules anew for each file would take a third of the quick run.
    isolate: mode !== "quick",
    testTimeout: 180_000,
    setupFiles: ["test/support/seed.ts"],
    sequence: { sequencer: SlowFirst },
    // Many tests wait on real time, so even two cores have room for three at once.
    maxWorkers: Math.max(3, Math.floor(availableParallelism() / 2)),
  },
}));
