import fc from "fast-check";
import { expect, test } from "vitest";
import { findCycles, orderBy, ranks } from "../../../../groundstation/planning/coordination/precedence.ts";

test("a robot's predecessors move up with it", () => {
  expect(orderBy([2, 0, 1, 3], [[], [3], [1], []])).toEqual([3, 1, 2, 0]);
});

test("either an order keeps every constraint, or real cycles are found", () => {
  const graphs = fc.array(fc.array(fc.nat(6), { maxLength: 2 }), { minLength: 7, maxLength: 7 });
  fc.assert(
    fc.property(graphs, (drawn) => {
      const before = drawn.map((robots, robot) => robots.filter((other) => other !== robot));
      const cycles = findCycles(before);
      const rank = ranks(orderBy([...before.keys()], before));
      expect(before.every((robots, robot) => robots.every((other) => rank[other] < rank[robot]))).toBe(
        cycles.length === 0,
      );
      expect(new Set(cycles.flat()).size).toBe(cycles.flat().length);
      for (const cycle of cycles) {
        for (const [place, robot] of cycle.entries())
          expect(before[robot]).toContain(cycle[(place + 1) % cycle.length]);
      }
    }),
    { numRuns: 500 },
  );
});
