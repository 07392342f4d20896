import fc from "fast-check";
import { expect, test } from "vitest";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import type { Scenario } from "../../../../groundstation/model/scenario/scenario.ts";
import { faultOf, unlessRefused, write } from "../maps/fixtures.ts";

const ROOM = { size: [6, 4], obstacles: [JSON.parse("[[2, 1], [3, 1], [3, 2], [2, 2]]")] };

/** Robots are "x y radius" and goals "x y", with commas between them. */
function place(bodies: string, goals = "5 3", map: object = ROOM): Scenario {
  const numbers = (list: string): number[][] => list.split(", ").map((item) => item.split(" ").map(Number));
  const robots = numbers(bodies).map(([x, y, radius], index) => ({ id: `r${index}`, start: [x, y], radius }));
  return parseScenario({ map, robots, goals: numbers(goals) });
}

test.each([
  ["7 1 0.1", "5 3", 'robots[0].start (id "r0"): [7, 1] is outside the map'],
  ["2.5 1.5 0.1", "5 3", 'robots[0].start (id "r0"): [2.5, 1.5] is inside a wall'],
  ["1.95 1.5 0.1", "5 3", "[1.95, 1.5] is 0.05 m from a wall, less than the robot's radius of 0.1 m"],
  ["1 1 0.1, 1 1.5 0.45", "5 3", '(id "r1"): overlaps robot "r0": they are 0.5 m apart, and need 0.55 m'],
  ["1 1 0.1", "5 3, -1 3", "goals[1]: [-1, 3] is outside the map"],
  ["1 1 0.1", "2.5 1.5", "goals[0]: [2.5, 1.5] is inside a wall"],
  ["1 1 0.3, 1 2 0.1", "5 3.95", "0.05 m from a wall, less than the smallest robot's radius of 0.1 m"],
  ["1 1 0.5, 1 2 0.1, 1 3 0.2", "5 3, 5 3.29", "0.29 m from goals[0], and the two smallest robots need 0.3 m"],
])("refuses robots %s with goals %s", (bodies, goals, message) => {
  expect(faultOf(() => place(bodies, goals))).toContain(message);
});

test.each([
  ["robots that touch each other and a wall", "0.1 1 0.1, 0.3 1 0.1", "5 3"],
  ["a goal that only the smallest robot fits", "1 1 0.3, 1 2 0.1", "5 3.9"],
  ["goals that only the two smallest robots fit", "1 1 0.5, 1 2 0.1, 1 3 0.2", "5 3, 5 3.3"],
  ["close goals for a single robot", "1 1 0.1", "5 3, 5 3.01"],
  ["a goal on a start", "1 1 0.1", "1 1"],
])("accepts %s", (_, bodies, goals) => {
  expect(place(bodies, goals).goals).toHaveLength(goals.split(",").length);
});

test("tells a grid's walls from its outside", () => {
  const map = { file: write("a.map", "type octile\nheight 1\nwidth 2\nmap\n.@\n") };
  expect(faultOf(() => place("1.5 0.5 0.1", "0.5 0.5", map))).toContain("is inside a wall");
  expect(faultOf(() => place("2.5 0.5 0.1", "0.5 0.5", map))).toContain("is outside the map");
});

test("finds the one overlap among ten thousand touching robots", () => {
  const points = Array.from(
    { length: 10_000 },
    (_, index) => `${1 + (index % 100) / 5} ${1 + Math.floor(index / 100) / 5}`,
  );
  const bodies = points.map((point) => `${point} 0.1`).join(", ");
  const map = { size: [30, 30] };
  expect(place(bodies, points.join(", "), map).robots).toHaveLength(10_000);
  expect(faultOf(() => place(`${bodies}, 0.81 1 0.1`, "5 3", map))).toContain('(id "r10000"): overlaps robot "r0"');
});

test("agrees with a comparison of all pairs", () => {
  const position = fc.integer({ min: 10, max: 60 });
  const fleets = fc.array(fc.tuple(position, position, fc.integer({ min: 1, max: 10 })), { minLength: 1 });
  fc.assert(
    fc.property(fleets, (fleet) => {
      const overlap = fleet.some(([x, y, radius], index) =>
        fleet.slice(0, index).some((other) => (x - other[0]) ** 2 + (y - other[1]) ** 2 < (radius + other[2]) ** 2),
      );
      const bodies = fleet.map((body) => body.map((value) => value / 10).join(" ")).join(", ");
      expect(unlessRefused(() => place(bodies, "5 3", { size: [7, 7] })) === undefined).toBe(overlap);
    }),
    { numRuns: 300 },
  );
});
