import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

/** These take minutes of real time, and would hold up the end of a run. */
const SLOW = /flash\.test|leaks\.test|package\.test/;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification): number => Number(SLOW.test(moduleId));
    return (await super.sort(files)).sort((a, b) => isSlow(b) - isSlow(a));
  }
}

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 180_000,
    setupFiles: ["test/support/seed.ts"],
    sequence: { sequencer: SlowFirst },
    // Many tests wait on real time, so even two cores have room for three at once.
    maxWorkers: Math.max(3, Math.floor(availableParallelism() / 2)),
  },
});
