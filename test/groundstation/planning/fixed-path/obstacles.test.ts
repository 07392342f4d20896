import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkPlan } from "../../../../groundstation/model/checker/check.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { simulate } from "../../../../groundstation/simulation/simulator/simulate.ts";
import { crowd } from "../../../support/fields.ts";
import { makespanOf, plan } from "./lanes.ts";

describe("a moving obstacle", () => {
  const crossing = (from, more = {}) => [
    {
      id: "cart",
      radius: 0.2,
      timetable: [
        [from, 3, 0.5],
        [from + 10, 3, 5.5],
      ],
      ...more,
    },
  ];
  const LANE = {
    a: [
      [1, 3],
      [5, 3],
    ],
  };

  test("is let past, and could be as late as it is allowed to", () => {
    const checked = plan(LANE, { moving: crossing(5, { late: 3 }) });
    expect(checked.plan.rounds[0].holds).toMatchObject([{ s: expect.closeTo(1.7), t: expect.closeTo(13.6, 2) }]);
    const faultsIfLate = (late) => checkPlan({ ...checked.scenario, moving: crossing(5 + late) }, checked.plan).faults;
    expect([faultsIfLate(3), faultsIfLate(5).map(({ kind }) => kind)]).toEqual([[], ["contact"]]);
  });

  test("is gone before only with the lead that it asks for", () => {
    expect(makespanOf(plan(LANE, { moving: crossing(20) }))).toBeCloseTo(20.5);
    expect(makespanOf(plan(LANE, { moving: crossing(20, { lead: 20 }) }))).toBeGreaterThan(35);
  });

  test("that crosses a robot's goal is waited for", () => {
    expect(
      makespanOf(
        plan(
          {
            a: [
              [1, 3],
              [3, 3],
            ],
          },
          { moving: crossing(60) },
        ),
      ),
    ).toBeGreaterThan(66);
  });

  test("that cannot be avoided is named", () => {
    const moving = [
      {
        id: "cart",
        radius: 0.2,
        timetable: [
          [0, 3, 2],
          [1, 3, 3],
        ],
      },
    ];
    expect(() => plan(LANE, { moving })).toThrow("robot a cannot keep out of the way of cart");
  });

  test("that a robot has to go before is refused unless it has its lead", () => {
    const moving = (lead) => [
      {
        id: "cart",
        radius: 0.2,
        lead,
        timetable: [
          [12, 3, 1],
          [14, 3, 3],
        ],
      },
    ];
    expect(() => plan(LANE, { moving: moving(10) })).toThrow(
      /a has to go before cart, and can be just 2\.\d s ahead, where its lead is 10 s/,
    );
    expect(makespanOf(plan(LANE, { moving: moving(2) }))).toBeCloseTo(20.5);
  });

  test("that comes within the margin of a parked robot is named with it", () => {
    expect(() => plan({ ...LANE, b: [[3.27, 5]] }, { moving: crossing(5) })).toThrow(
      "b stays at (3.27, 5), in the way of cart",
    );
  });

  test("that a robot could follow closely leaves the bound valid for that", () => {
    const moving = [
      {
        radius: 0.2,
        late: 0,
        timetable: [
          [0, 1.6, 3],
          [20, 5.6, 3],
        ],
      },
    ];
    expect(plan(LANE, { moving }).plan.bound).toEqual({ value: expect.closeTo(20.5), holdsFor: "paths" });
  });

  test("does not meet a robot that waits behind another's wait", async () => {
    const paths = {
      a: [
        [2, 1],
        [5.5, 1],
        [5.5, 3],
      ],
      b: [
        [1, 1],
        [5, 1],
      ],
      c: [
        [3.2, 0.7],
        [3.2, 1.5],
      ],
    };
    const moving = [
      {
        id: "cart",
        radius: 0.2,
        timetable: [
          [40, 4.5, 1],
          [44, 4.5, 3],
        ],
      },
      {
        id: "forklift",
        radius: 0.2,
        timetable: [
          [20, 1.8, 3],
          [26, 1.8, 0.3],
        ],
      },
    ];
    expect(await simulate(plan(paths, { moving }))).toMatchObject({ failure: undefined, arrived: 3 });
  });

  test("of any timetable is refused with its cause, or missed by robots that time themselves", async () => {
    const row = fc.tuple(
      fc.integer({ min: 2, max: 15 }),
      fc.integer({ min: 0, max: 20 }),
      fc.integer({ min: 0, max: 20 }),
    );
    const obstacle = fc.array(row, { minLength: 2, maxLength: 3 }).map((rows) => {
      const timeOf = (row) => rows.slice(0, row + 1).reduce((sum, [seconds]) => sum + seconds, 0);
      return { radius: 0.05, lead: 3, timetable: rows.map(([, x, y], row) => [timeOf(row), x / 10, y / 10]) };
    });
    let driven = 0;
    const property = fc.asyncProperty(
      fc.nat(),
      fc.array(obstacle, { minLength: 1, maxLength: 2 }),
      async (seed, moving) => {
        let checked = null;
        try {
          checked = planMission(parseScenario({ ...crowd(seed, 4, "makespan"), moving }));
        } catch (error) {
          return void expect(error.message).toMatch(/^no schedule|on top of|overlaps/);
        }
        driven++;
        const { failure } = await simulate(checked);
        // Robots stop to within about 5 mm, so two that are parked under 1 cm apart may touch each other.
        if (checked.verdict.minClearance < 0.01)
          expect(failure ?? "none").toMatch(/^none$|^robots r\d and r\d touched/);
        else expect(failure).toBeUndefined();
      },
    );
    await fc.assert(property, { numRuns: 100 });
    expect(driven).toBeGreaterThan(5);
  });
});
