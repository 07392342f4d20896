import { describe, expect, test } from "vitest";
import { checkPlan } from "../../../../groundstation/model/checker/check.ts";
import { planPoses } from "../../../../groundstation/model/checker/motion.ts";
import type { Hold, Leg } from "../../../../groundstation/model/plan/plan.ts";
import { arc, chain, drive, judge, kinds, line, planOf, robot, room, scenarioOf, stay } from "./plans.ts";

const east = line([0, 0], [4, 0]);
const north = line([4, 0], [4, 4]);
const alone = scenarioOf([robot("r1", [0, 0])], room(), [
  [4, 0],
  [4, 4],
]);

describe("shape", () => {
  test.each<[string, (leg: Leg) => unknown]>([
    ["segment 1 has a number that is not finite", ({ route }) => Object.assign(route[1], { curvature: Number.NaN })],
    ["knot 2 has a number that is not finite", ({ trajectory }) => Object.assign(trajectory[2], { a: Infinity })],
    ["negative length", ({ route }) => Object.assign(route[1], { length: -1 })],
    ["segment 0 starts at (0, 0.00001)", ({ route }) => Object.assign(route[0], { y: 1e-5 })],
    ["segment 1 starts at (2.00001, 0)", ({ route }) => Object.assign(route[1], { x: 2.00001 })],
    ["no knots", ({ trajectory }) => trajectory.splice(0)],
    ["does not start from rest", ({ trajectory }) => trajectory.splice(0, 2)],
    ["time runs backwards", ({ trajectory }) => Object.assign(trajectory[1], { t: -1 })],
    ["distance jumps", ({ trajectory }) => Object.assign(trajectory[2], { s: 0.50001 })],
    ["speed jumps", ({ trajectory }) => Object.assign(trajectory[2], { v: 0.99999 })],
    ["drives backwards", ({ trajectory }) => trajectory.splice(4, 1, { t: 6, s: 3.5, v: -1, a: 0 })],
    ["not at rest", ({ trajectory }) => trajectory.pop()],
    ["ends 4 m along a route of 2 m", ({ route }) => route.pop()],
  ])("%s", (message, spoil) => {
    const leg = drive([line([0, 0], [2, 0]), line([2, 0], [4, 0])]);
    expect(checkPlan(alone, planOf([leg])).faults).toEqual([]);
    spoil(leg);
    const verdict = checkPlan(alone, planOf([leg]));
    expect(verdict.faults).toEqual([{ kind: "shape", message: expect.stringContaining(message) }]);
    expect(verdict.minClearance).toBeNaN();
  });

  test("a round has one leg for each robot", () => {
    expect(kinds(checkPlan(alone, planOf([])))).toEqual(["shape"]);
    expect(kinds(checkPlan(alone, planOf([stay(), stay()])))).toEqual(["shape"]);
  });

  test("a round starts where the last one ended", () => {
    expect(kinds(checkPlan(alone, planOf([drive([east])], [stay()], [drive([north])])))).toEqual([]);
    expect(kinds(checkPlan(alone, planOf([drive([east])], [drive([east])])))).toEqual(["shape"]);
  });

  test("a corner needs a stop, however short", () => {
    expect(judge([drive([east, north])]).faults).toEqual([
      { kind: "shape", message: "r1 takes a corner of 1.570796 rad without stopping, at t = 4.500 s, at (4, 0)" },
    ]);
    expect(kinds(judge([chain(drive([east]), drive([north]))]))).toEqual([]);
    expect(kinds(judge([drive([east, arc([4, 0], 2 * Math.PI + 5e-7, 0, 1)])]))).toEqual([]);
  });

  test.each<[Hold, string[]]>([
    [{ robot: 0, s: 0, t: 2 }, []],
    [{ robot: 0, s: 0, t: 2.01 }, ["shape"]],
    [{ robot: 0, s: 2, t: 4.5 }, []],
    [{ robot: 0, s: 2, t: 4.5001 }, ["shape"]],
    [{ robot: 0, s: 3.9, t: 99 }, ["shape"]],
    [{ robot: 0, s: 4, t: 99 }, []],
    [{ robot: 1, s: 0, t: 0 }, ["shape"]],
  ])("the hold %j", (hold, expected) => {
    const plan = planOf([drive([east], { wait: 2 })]);
    plan.rounds[0].holds.push(hold);
    expect(kinds(checkPlan(alone, plan))).toEqual(expected);
  });
});

describe("limits", () => {
  test("speed and acceleration along the route", () => {
    expect(kinds(judge([drive([east], { speed: 1.00001 })]))).toEqual(["speed"]);
    expect(kinds(judge([drive([east], { accel: 1.00001 })]))).toEqual(["acceleration"]);
  });

  test("a segment's limit holds however short it is, and just on it", () => {
    const slow = { ...line([4, 0], [4.0001, 0]), speed: 0.5 };
    expect(kinds(judge([drive([east, slow, line([4.0001, 0], [8, 0])])]))).toEqual(["speed"]);
    const braking = (speed: number): Leg => drive([east, { ...line([4, 0], [4.000125, 0]), speed }], { accel: 1000 });
    expect(kinds(judge([braking(0.5)], { maxAccel: 1000 }))).toEqual([]);
    expect(kinds(judge([braking(0.499)], { maxAccel: 1000 }))).toEqual(["speed"]);
  });

  test("acceleration across the route is judged apart from that along it", () => {
    expect(kinds(judge([drive([arc([0, 0], 0, -1, 3)])]))).toEqual([]);
    expect(kinds(judge([drive([arc([0, 0], 0, -1.001, 3)])]))).toEqual(["acceleration"]);
    const disguisedCorner = [east, arc([4, 0], 0, 1e8, 1e-8), arc([4, 0], 1, 0, 4)];
    expect(kinds(judge([drive(disguisedCorner)]))).toEqual(["acceleration"]);
  });

  test("the turn rate binds a differential drive only", () => {
    const leg = drive([arc([0, 0], 0, -1, 3)]);
    expect(kinds(judge([leg], { maxTurnRate: 0.9, drive: "differential" }))).toEqual(["turn"]);
    expect(kinds(judge([leg], { maxTurnRate: 0.9, heading: 3 }))).toEqual([]);
  });
});

describe.each([
  [Math.PI / 2, []],
  [Math.PI / 2 - 1e-4, ["turn"]],
])("a quarter turn on the spot in %d s", (wait, expected) => {
  const differential = { drive: "differential" } as const;

  test("at the start, the short way round", () => {
    expect(kinds(judge([drive([east], { wait })], { ...differential, heading: 1.5 * Math.PI }))).toEqual(expected);
  });

  test("on the way", () => {
    expect(kinds(judge([chain(drive([east]), drive([north], { wait }))], differential))).toEqual(expected);
  });

  test("in two halves, about a segment of no length", () => {
    const halves = drive([arc([4, 0], Math.PI / 4, 0, 0), north], { wait });
    expect(kinds(judge([chain(drive([east]), halves)], differential))).toEqual(expected);
  });

  test("from an earlier round's heading", () => {
    const scenario = scenarioOf([robot("r1", [4, 0], { ...differential, heading: Math.PI / 2 })]);
    const plan = planOf([drive([north])], [stay()], [drive([line([4, 4], [8, 4])], { wait })]);
    expect(kinds(checkPlan(scenario, plan))).toEqual(expected);
  });
});

describe("goals", () => {
  test.each([
    [0, []],
    [1, ["goal"]],
    [2, ["goal"]],
    [-1, ["goal"]],
    [0.5, ["goal"]],
  ])("a leg to the first goal that claims goal %d", (goal, expected) => {
    expect(kinds(checkPlan(alone, planOf([{ ...drive([east]), goal }])))).toEqual(expected);
  });

  test("no goal is taken twice", () => {
    const { faults } = checkPlan(alone, planOf([{ ...drive([east]), goal: 0 }], [{ ...stay(), goal: 0 }]));
    expect(faults).toEqual([
      { kind: "goal", message: expect.stringContaining("by r1 in round 1 and by r1 in round 2") },
    ]);
  });
});

test("positions run across rounds, each of which waits for the last arrival", () => {
  const scenario = scenarioOf([robot("r1", [0, 0]), robot("r2", [0, 9])]);
  const plan = planOf([drive([east]), drive([line([0, 9], [9, 9])])], [drive([north]), stay()]);
  const position = (robot, t) => ["x", "y"].map((axis) => planPoses(scenario, plan)(robot, t)[axis]);
  const expected = [
    [-1, 0, 0],
    [1, 0.5, 0],
    [8, 4, 0],
    [12.5, 4, 2],
    [99, 4, 4],
  ];
  for (const [time, x, y] of expected) expect(position(0, time)).toEqual([expect.closeTo(x, 9), expect.closeTo(y, 9)]);
});
