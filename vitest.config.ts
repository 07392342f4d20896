import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 180_000,
    setupFiles: ["test/support/seed.ts"],
    // Many tests wait on real time, so even two cores have room for two at once.
    maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
  },
});
