import fc from "fast-check";
import { expect, test } from "vitest";
import { arrivalTimes, warningOf } from "../../../../groundstation/model/plan/summary.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { fillSettings } from "../../../../groundstation/model/scenario/robots.ts";
import { marginFor, topSpeed } from "../../../../groundstation/model/scenario/safe-speed.ts";
import { planExactly } from "../../../../groundstation/planning/exact/plan.ts";
import { passChecker, planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { dispatchRound } from "../../../../groundstation/station/mqtt/dispatch.ts";
import { floorFile, planFloorCase } from "../../../cases/floor.ts";
import { startCommand } from "../../../support/command.ts";

const FAST = { radius: 0.1, margin: 0.02, maxSpeed: 1, maxAccel: 2 };
const between = (min, max) => fc.double({ min, max, noNaN: true });

test("a default robot keeps its speed, and so does an ideal one with no margin", () => {
  expect([topSpeed(fillSettings({})), topSpeed(fillSettings({ ...FAST, margin: 0 }))]).toEqual([0.2, 1]);
  expect(warningOf(planFloorCase("zigzag.yaml"))).toBeUndefined();
});

test("the margin that a warning asks for allows the full speed, and slowing a robot twice changes nothing", () => {
  fc.assert(
    fc.property(
      between(0.03, 0.5),
      between(0.001, 0.3),
      between(0.05, 3),
      between(0.1, 5),
      (radius, margin, maxSpeed, maxAccel) => {
        const robot = fillSettings({ radius, margin, maxSpeed, maxAccel });
        expect(topSpeed({ ...robot, margin: marginFor(robot) })).toBe(maxSpeed);
        expect(topSpeed({ ...robot, maxSpeed: topSpeed(robot) })).toBe(topSpeed(robot));
      },
    ),
  );
});

test.each([
  ["any goal", { robots: [{ id: "a", start: [1, 1] }], goals: [[4, 1]] }],
  ["an own goal", { robots: [{ id: "a", start: [1, 1], goal: [4, 1] }] }],
  [
    "a path",
    {
      robots: [
        {
          id: "a",
          path: [
            [1, 1],
            [4, 1],
          ],
        },
      ],
    },
  ],
])("a margin too thin for the speed slows the plan for %s, and the robot is told so", async (_, mission) => {
  const scenario = parseScenario({ map: { size: [5, 2] }, defaults: FAST, ...mission });
  const slow = topSpeed(scenario.robots[0]);
  const plans = [planMission(scenario)];
  if (mission.robots[0].path) plans.push(passChecker(scenario, await planExactly(scenario, 10), 0));
  expect(slow).toBeLessThan(0.5);
  for (const checked of plans) {
    expect(arrivalTimes(checked.plan)[0]).toBeCloseTo(3 / slow + slow / 2);
    expect(warningOf(checked)).toContain(
      `the margin of robot a, 2.0 cm, is too thin for 1 m/s, so it drives at most ${slow} m/s`,
    );
    expect(dispatchRound("lab", checked.scenario.robots, checked.plan.rounds[0], 1).dispatches.get("a").maxSpeed).toBe(
      slow,
    );
  }
});

test.each(["plan", "sim"])("%s warns of it once", async (command) => {
  const { code, stderr } = await startCommand([command, floorFile("thin-margin.yaml")]).ended;
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(/^warning: .* too thin for 1 m\/s.* needs a margin of [\d.]+ cm, and room for that\.\n$/),
  ]);
});
