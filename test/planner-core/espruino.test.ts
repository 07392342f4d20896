import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { bundleFirmware } from "../../groundstation/robots/build/bundle.ts";
import { hasEspruino, runOnEspruino } from "../support/espruino.ts";
import { asSent, problemFiles, randomProblem } from "../support/problems.ts";
import { solve } from "../support/solve.ts";

/** So many fit into the interpreter's Storage at once. */
const BATCH = 50;

describe.skipIf(!hasEspruino)("on the real interpreter", () => {
  test.each([0, 50, 100, 150])("the core gives Node's trajectories, for 50 problems from seed %i", async (first) => {
    const program = await bundleFirmware(fileURLToPath(new URL("../support/solve-on-espruino.ts", import.meta.url)));
    const problems = Array.from({ length: BATCH }, (_, index) => asSent(randomProblem(first + index)));
    const lines = await runOnEspruino(program, problemFiles(problems));
    expect(lines).toHaveLength(BATCH);
    problems.forEach((problem, index) => {
      // Espruino's square root differs from Node's in the last bits.
      const expected = [...solve(problem)].map((value) => expect.closeTo(value, 6));
      expect(JSON.parse(lines[index]).knots.split(",").map(Number), `seed ${first + index}`).toEqual(expected);
    });
  });
});
