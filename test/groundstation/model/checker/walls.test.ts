import { expect, test } from "vitest";
import type { Point } from "../../../../groundstation/base/geometry/point.ts";
import { checkPlan } from "../../../../groundstation/model/checker/check.ts";
import { WallGauge } from "../../../../groundstation/model/checker/walls.ts";
import type { GridMap } from "../../../../groundstation/model/maps/map.ts";
import { arc, drive, judge, kinds, line, planOf, rectangle, robot, room, scenarioOf, stay } from "./plans.ts";

const cup: Point[] = [
  [0, 0],
  [6, 0],
  [6, 6],
  [4, 6],
  [4, 2],
  [2, 2],
  [2, 6],
  [0, 6],
];

test("a thin wall across the route is found, with its time and place", () => {
  const verdict = judge([drive([line([0, 0], [10, 0])])], {}, room(rectangle(4, -9, 4.0001, 9)));
  expect(verdict.faults).toEqual([
    { kind: "wall", message: expect.stringMatching(/^r1 is in a wall or off the map, at t = 4.500 s, at \(4/) },
  ]);
  expect(verdict.minWallClearance).toBeCloseTo(-0.5, 4);
});

test.each([
  [-3e-6, ["wall"]],
  [0, []],
])("a gap of %d m to a spike, along a wall, and round a corner", (gap, expected) => {
  const straight = drive([line([-40, 0], [40, 0])]);
  const spike: Point[] = [
    [1.234, 0.5 + gap],
    [1.3, 9],
    [1.2, 9],
  ];
  expect(kinds(judge([straight], {}, room(spike)))).toEqual(expected);
  expect(kinds(judge([straight], {}, room(rectangle(-45, 0.5 + gap, 45, 3))))).toEqual(expected);
  const rounding = drive([arc([0, -0.5 - gap], 0, 1 / (0.5 + gap), 0.7)], { speed: 0.5 });
  expect(kinds(judge([rounding], {}, room(rectangle(-3, 0, 0, 3))))).toEqual(expected);
});

test("an arc's bulge counts, though its ends are clear", () => {
  const verdict = judge([drive([arc([0, -2], 0, 0.5, 2 * Math.PI)])], {}, room(rectangle(2.4, -9, 3, 9)));
  expect(kinds(verdict)).toEqual(["wall"]);
  expect(verdict.minWallClearance).toBeCloseTo(-0.1, 4);
});

test("a robot may drive into a concave obstacle's hollow", () => {
  const verdict = judge([drive([line([3, 9], [3, 3.5])])], {}, room(cup));
  expect(verdict.faults).toEqual([]);
  expect(verdict.minWallClearance).toBeCloseTo(0.5, 4);
});

test("a robot wholly inside overlapping obstacles, or off the map, is at fault", () => {
  const map = room(rectangle(0, 0, 20, 20), rectangle(5, 5, 30, 30).reverse());
  expect(kinds(judge([drive([line([10, 10], [12, 10])])], {}, map))).toEqual(["wall"]);
  expect(kinds(checkPlan(scenarioOf([robot("r1", [70, 0])]), planOf([stay()])))).toEqual(["wall"]);
});

test("the gauge measures a turned grid, up to its cap", () => {
  const blocked = new Uint8Array(8 * 4);
  blocked[1 * 8 + 6] = 1;
  const map: GridMap = { kind: "grid", columns: 8, rows: 4, cell: 0.5, origin: [10, 0], yaw: Math.PI / 2, blocked };
  const gauge = new WallGauge(map);
  expect(gauge.distance(9.25, 2.8)).toBeCloseTo(0.2, 9);
  expect(gauge.distance(9, 1)).toBeCloseTo(1, 9);
  expect(gauge.distance(9, 1, 0.3)).toBe(0.3);
  expect(gauge.distance(9.25, 3.25)).toBe(0);
  expect(gauge.distance(11, 1)).toBe(0);
  expect(gauge.distance(Number.NaN, 1)).toBe(0);
});
