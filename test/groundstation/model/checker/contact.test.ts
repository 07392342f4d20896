import { expect, test } from "vitest";
import { checkPlan } from "../../../../groundstation/model/checker/check.ts";
import { ClosestApproach, GapSearch } from "../../../../groundstation/model/checker/gap-search.ts";
import { arc, drive, judge, kinds, line, planOf, robot, scenarioOf, stay } from "./plans.ts";

test("robots that cross at once overlap, and the message says who, when and where", () => {
  const verdict = judge([drive([line([-5, 0], [5, 0])]), drive([line([0, -5], [0, 5])])]);
  expect(kinds(verdict)).toEqual(["contact"]);
  expect(verdict.faults[0].message).toBe("r1 and r2 overlap by 1 m, at t = 5.500 s, at (0, 0) and (0, 0)");
});

test("robots that cross in turn pass", () => {
  const verdict = judge([drive([line([-5, 0], [5, 0])]), drive([line([0, -5], [0, 5])], { wait: 2 })]);
  expect(verdict.faults).toEqual([]);
  expect(verdict.minClearance).toBeCloseTo(Math.SQRT2 - 1, 4);
});

test.each([
  [-3e-6, ["contact"]],
  [-5e-7, []],
  [0, []],
])("a pass at 200 m/s with a gap of %d m, which is over in microseconds", (gap, expected) => {
  const pace = { speed: 100, accel: 1000 };
  const legs = [drive([line([-40, 0], [40, 0])], pace), drive([line([37, 1 + gap], [-40, 1 + gap])], pace)];
  expect(kinds(judge(legs, { maxSpeed: 100, maxAccel: 1000 }))).toEqual(expected);
});

test.each([
  [-3e-6, ["contact"]],
  [0, []],
])("an arc's bulge passes a parked robot with a gap of %d m", (gap, expected) => {
  const scenario = scenarioOf([robot("r1", [0, -2]), robot("r2", [3 + gap, 0])]);
  expect(kinds(checkPlan(scenario, planOf([drive([arc([0, -2], 0, 0.5, 5.3)]), stay()])))).toEqual(expected);
});

test("a robot that has arrived is still in the way, also in later rounds", () => {
  const scenario = scenarioOf([robot("r1", [0, -2]), robot("r2", [-5, 0])]);
  const first = drive([line([0, -2], [0, 0])]);
  const second = drive([line([-5, 0], [5, 0])]);
  expect(kinds(checkPlan(scenario, planOf([first, second])))).toEqual(["contact"]);
  expect(checkPlan(scenario, planOf([first, stay()], [stay(), second])).faults[0].message).toContain("t = 8.500 s");
});

test("robots that never move are judged too", () => {
  const scenario = scenarioOf([robot("r1", [0, 0]), robot("r2", [0.9, 0])]);
  expect(kinds(checkPlan(scenario, planOf()))).toEqual(["contact"]);
  expect(kinds(checkPlan(scenario, planOf([stay(), stay()])))).toEqual(["contact"]);
});

test("robots may drive in step and in touch, on lines and on circles", () => {
  const abreast = judge([drive([line([-40, 0], [40, 0])]), drive([line([-40, 1], [40, 1])])]);
  const inner = drive([arc([0, -1], 0, 1, 500)], { speed: 0.5, accel: 0.5 });
  const circling = judge([inner, drive([arc([0, -2], 0, 0.5, 1000)])]);
  for (const verdict of [abreast, circling]) {
    expect(verdict.faults).toEqual([]);
    expect(verdict.minClearance).toBeCloseTo(0, 4);
  }
});

test("the clearance is true for robots far apart, and infinite for one", () => {
  const leg = drive([line([-40, -40], [40, -40])]);
  expect(judge([leg, drive([line([40, 40], [-40, 40])])]).minClearance).toBeCloseTo(79, 4);
  expect(judge([leg]).minClearance).toBe(Infinity);
});

test("a flood of contacts is cut short and hides no other fault", () => {
  const legs = Array.from({ length: 30 }, () => drive([line([0, 0], [5, 0])]));
  legs[29] = drive([line([0, 0], [5, 0])], { speed: 2 });
  expect(kinds(judge(legs))).toEqual([...Array(10).fill("contact"), "speed"]);
});

test("a search that runs out of work, or meets NaN, proves nothing", () => {
  for (const gap of [0, Number.NaN]) {
    const encounter = new ClosestApproach();
    new GapSearch(100).narrow(encounter, (from, to) => ({ gap, error: to - from, at: from }), 0, 1);
    expect(encounter.settled).toBe(false);
  }
});

test("a motion too intricate to prove is a fault", () => {
  const whirl = drive([arc([49.4, 0], 0, 1e40, 1)]);
  const { faults } = judge([whirl, drive([line([48.3, 0], [40, 0])])]);
  expect(faults.slice(0, 2)).toEqual([
    { kind: "contact", message: expect.stringContaining("could not be proved apart") },
    { kind: "wall", message: expect.stringContaining("could not be proved clear") },
  ]);
});
