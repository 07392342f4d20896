import { expect, test } from "vitest";
import { hasEspruino, runOnEspruino } from "../support/espruino.ts";
import { buildProgram } from "./run-batch.ts";

test.skipIf(!hasEspruino)("on Espruino, an interval that restarts the timers makes up no missed call", async () => {
  const [line] = await runOnEspruino(await buildProgram("timers"));
  const [calls, periods] = line.split(" ").map(Number);
  expect(calls).toBeGreaterThan(0);
  expect(calls).toBeLessThanOrEqual(periods);
});
