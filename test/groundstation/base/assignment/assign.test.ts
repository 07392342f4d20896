import fc from "fast-check";
import { expect, test } from "vitest";
import { assignBottleneck, assignLeastTotal } from "../../../../groundstation/base/assignment/assign.ts";

/** Rows are robots and columns goals. Null marks a goal that the robot cannot reach. */
const solve = (assign, costs) =>
  assign(
    costs.length,
    costs[0].length,
    costs.flatMap((row, robot) => row.flatMap((cost, goal) => (cost === null ? [] : [{ robot, goal, cost }]))),
  );

function* everyAssignment(costs, taken = []) {
  if (taken.length === costs.length) {
    yield taken;
    return;
  }
  for (const goal of [-1, ...costs[0].keys()]) {
    const isFree = goal < 0 || (!taken.includes(goal) && costs[taken.length][goal] !== null);
    if (isFree) yield* everyAssignment(costs, [...taken, goal]);
  }
}

const used = (costs, goals) => goals.flatMap((goal, robot) => (goal < 0 ? [] : [costs[robot][goal]]));
const longestFirst = (list) => [-list.length, ...list.toSorted((a, b) => b - a)];
const total = (list) => [-list.length, list.reduce((sum, cost) => sum + cost, 0)];
const compare = (a, b) => a.map((value, index) => value - b[index]).find((difference) => difference !== 0) ?? 0;

const matrices = fc
  .tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 5 }), fc.constantFrom(2, 6, 1000))
  .chain(([robots, goals, spread]) => {
    const row = fc.array(fc.option(fc.nat(spread), { freq: 4 }), { minLength: goals, maxLength: goals });
    return fc.array(row, { minLength: robots, maxLength: robots });
  });

test("the example of Turpin's section 4.1 gives his assignment", () => {
  const costs = [
    [7, 9, 6],
    [9, 11, 8],
    [4, 6, 3],
    [2, 2, 3],
  ];
  // In the paper, counting from 1 and with 0 for none: 3, 0, 1, 2.
  expect(solve(assignBottleneck, costs).map((goal) => goal + 1)).toEqual([3, 0, 1, 2]);
});

test("small costs still decide beside one that a 50th power would drown them in", () => {
  const costs = [
    [1000, null, null],
    [null, 1.0000001, 1],
    [null, 1, 1.0000001],
  ];
  expect(solve(assignBottleneck, costs)).toEqual([0, 2, 1]);
});

test.each([
  ["the bottleneck assignment", assignBottleneck, longestFirst],
  ["the least total", assignLeastTotal, total],
])("%s equals brute force, with ties, spares and unreachable goals", (_name, assign, score) => {
  fc.assert(
    fc.property(matrices, (costs) => {
      const all = [...everyAssignment(costs)];
      const found = solve(assign, costs);
      expect(all.map(String)).toContain(String(found));
      expect(score(used(costs, found))).toEqual(all.map((goals) => score(used(costs, goals))).sort(compare)[0]);
    }),
    { numRuns: 2000 },
  );
});
