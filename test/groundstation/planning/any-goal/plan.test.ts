// planMission throws unless the independent checker passes the plan, so every plan here is free of contact.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MissionError } from "../../../../groundstation/base/errors.ts";
import { arrivalTimes, shortfall, unfilledGoals } from "../../../../groundstation/model/plan/summary.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { pointAlong, routeLength } from "../../../../groundstation/model/scenario/segments.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { block, box, randomScenario, robotsAt } from "../../../support/scenarios.ts";

import { write } from "../../model/maps/fixtures.ts";

const plan = (data) => planMission(parseScenario({ map: { size: [4, 4] }, ...data }));
const goalsOf = ({ plan }, round = 0) => plan.rounds[round].legs.map((leg) => leg.goal);
const legsOf = ({ plan }) => plan.rounds[0].legs;
const makespan = ({ plan }) => Math.max(...arrivalTimes(plan));
const corridor = { size: [4, 0.2] };

describe("random rooms", () => {
  test.each([
    ["identical robots", { robots: 12, size: 2.5 }],
    ["robots of differing size, speed and drive", { robots: 12, size: 2.5, mixed: true }],
    ["more robots than goals", { robots: 16, goals: 7, size: 2 }],
    ["more goals than robots", { robots: 5, goals: 14, size: 2 }],
    ["rounds", { robots: 4, goals: 13, size: 2, rounds: true }],
    ["robots parked inside each other's margins", { robots: 14, size: 2, apart: 0.125, clear: 0.062 }],
    ["the least total", { robots: 12, size: 2.5, objective: "total" }],
    ["a grid", { robots: 12, size: 2.5, roadmap: "grid" }],
    ["a probabilistic roadmap", { robots: 12, size: 2.5, roadmap: "probabilistic" }],
  ])("with %s reach all the goals that they can", (_name, options) => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const { scenario, plan } = planMission(randomScenario(seed, options));
        expect(shortfall(scenario, plan)).toBeUndefined();
      }),
      { numRuns: 12 },
    );
  });

  test("keep both margins between robots, and one to the walls, where the parking does", () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const { verdict } = planMission(randomScenario(seed, { robots: 12, size: 2.5, apart: 0.18, clear: 0.09 }));
        expect(verdict.minClearance).toBeGreaterThan(0.04 - 2e-4);
        expect(verdict.minWallClearance).toBeGreaterThan(0.02 - 2e-4);
      }),
      { numRuns: 12 },
    );
  });
});

describe("routes", () => {
  const around = {
    map: { size: [4, 4], obstacles: [box(1.5, 0, 2.5, 3)] },
    robots: robotsAt([[0.5, 0.5]]),
    goals: [[3.5, 0.5]],
  };

  test.each(["grid", "visibility", "probabilistic"])(
    "on the %s roadmap are nearly the shortest, with no stop",
    (roadmap) => {
      const [{ route }] = legsOf(plan({ ...around, roadmap }));
      // Two tangents, two arcs of the planning radius and the top of the box.
      const shortest =
        2 * (Math.sqrt(7.25 - 0.08 ** 2) + 0.08 * (Math.atan(2.5) + Math.asin(0.08 / Math.sqrt(7.25)))) + 1;
      expect(routeLength(route)).toBeGreaterThan(shortest);
      expect(routeLength(route)).toBeLessThan(shortest * 1.04);
      expect(route.slice(1).map((segment) => segment.pause)).toEqual(route.slice(1).map(() => 0));
    },
  );

  test("in the open are one line, after a turn on the spot that takes its time", () => {
    const [{ route }] = legsOf(plan({ robots: robotsAt([[3, 1]]), goals: [[1, 1]] }));
    expect(route).toEqual([expect.objectContaining({ length: 2, pause: expect.closeTo(Math.PI / 2 + 0.45, 9) })]);
  });

  test("pass a gap that is barely wide enough", () => {
    const map = { size: [4, 4], obstacles: [box(1.9, 0, 2.1, 1.9), box(1.9, 2.064, 2.1, 4)] };
    expect(goalsOf(plan({ map, robots: robotsAt([[1, 0.5]]), goals: [[3, 3.5]] }))).toEqual([0]);
  });
});

describe("assignments", () => {
  test("move a queue up instead of passing a robot that is on a goal already", () => {
    const checked = plan({
      map: corridor,
      robots: robotsAt([
        [0.5, 0.1],
        [2, 0.1],
      ]),
      goals: [
        [2, 0.1],
        [3.5, 0.1],
      ],
    });
    expect(goalsOf(checked)).toEqual([0, 1]);
    expect(legsOf(checked).map((leg) => leg.priority)).toEqual([1, 0]);
  });

  test("give the far goal to the fast robot", () => {
    const robots = [
      { id: "slow", start: [1, 2], maxSpeed: 0.05 },
      { id: "fast", start: [0.5, 1], maxSpeed: 0.4 },
    ];
    expect(
      goalsOf(
        plan({
          robots,
          goals: [
            [0.8, 1.6],
            [3.5, 3],
          ],
        }),
      ),
    ).toEqual([0, 1]);
  });

  test("but not where it could never overtake", () => {
    const robots = [
      { id: "slow", start: [1, 0.1], maxSpeed: 0.05 },
      { id: "fast", start: [0.5, 0.1], maxSpeed: 0.4 },
    ];
    expect(
      goalsOf(
        plan({
          map: corridor,
          robots,
          goals: [
            [1.5, 0.1],
            [3.5, 0.1],
          ],
        }),
      ),
    ).toEqual([1, 0]);
  });

  test("send the small robot through the small door", () => {
    const map = { size: [4, 4], obstacles: [box(2, 0, 2.1, 1.9), box(2, 2.1, 2.1, 4)] };
    const robots = [
      { id: "big", start: [1.6, 2], radius: 0.15 },
      { id: "small", start: [0.3, 2] },
    ];
    expect(
      goalsOf(
        plan({
          map,
          robots,
          goals: [
            [3, 2],
            [0.4, 3],
          ],
        }),
      ),
    ).toEqual([1, 0]);
  });

  test("follow the objective", () => {
    const bent = {
      defaults: { drive: "holonomic" },
      robots: robotsAt([
        [1, 1],
        [2, 1],
      ]),
      goals: [
        [2, 1],
        [2.6, 2],
      ],
    };
    expect(goalsOf(plan(bent))).toEqual([0, 1]);
    expect(goalsOf(plan({ ...bent, objective: "total" }))).toEqual([1, 0]);
  });

  test("leave spare robots parked", () => {
    const checked = plan({
      robots: robotsAt([
        [0.5, 0.5],
        [3, 3],
        [0.5, 3],
      ]),
      goals: [[3.5, 3.5]],
    });
    expect(legsOf(checked).map((leg) => leg.route.length)).toEqual([0, 1, 0]);
  });

  test("move a spare that stands on a goal's edge out of the way", () => {
    const checked = plan({
      robots: robotsAt([
        [1.92, 2],
        [2.08, 2],
      ]),
      goals: [[2, 2]],
    });
    expect(goalsOf(checked).toSorted()).toEqual([0, null]);
    expect(legsOf(checked).every((leg) => leg.route.length > 0)).toBe(true);
  });

  test("take the nearest goals, and the rest only in rounds", () => {
    const mission = {
      robots: robotsAt([[0.5, 0.5]]),
      goals: [
        [3, 0.5],
        [1, 0.5],
        [2, 0.5],
      ],
    };
    expect(unfilledGoals(3, plan(mission).plan)).toEqual([0, 2]);
    expect(plan({ ...mission, rounds: true }).plan.rounds.map((round) => round.legs[0].goal)).toEqual([1, 2, 0]);
  });

  test("serve the goals that can be reached, and name the others", () => {
    const map = { size: [4, 4], obstacles: [box(2, 0, 2.1, 4)] };
    const { scenario, plan: found } = plan({
      map,
      robots: robotsAt([
        [0.5, 0.5],
        [0.5, 3],
      ]),
      goals: [
        [3, 2],
        [1, 3],
      ],
    });
    expect(goalsOf({ plan: found })).toEqual([null, 1]);
    expect(shortfall(scenario, found)).toContain("goals[0] at (3, 2)");
  });

  test("that no order can drive name the robots", () => {
    // Only the small robot fits into the far end, and it is behind the big one.
    const map = { size: [4, 0.3], obstacles: [box(3, 0, 4, 0.06), box(3, 0.24, 4, 0.3)] };
    const robots = [
      { id: "small", start: [0.5, 0.15] },
      { id: "big", start: [1, 0.15], radius: 0.12 },
    ];
    const attempt = () =>
      plan({
        map,
        robots,
        goals: [
          [2, 0.15],
          [3.5, 0.15],
        ],
      });
    expect(attempt).toThrow(MissionError);
    expect(attempt).toThrow(/small, big block each other|big, small block each other/);
  });
});

describe("crowds", () => {
  test.each([0.12, 0.13, 0.17, 0.25])("leave a block and form another, %f m apart", (spacing) => {
    const checked = plan({
      robots: robotsAt(block([0.5, 0.5], 4, 3, spacing)),
      goals: block([2.4, 1.7], 3, 4, spacing),
    });
    expect(goalsOf(checked)).not.toContain(null);
  });

  test("leave a charging row against a wall", () => {
    const checked = plan({ robots: robotsAt(block([0.5, 0.065], 8, 1, 0.14)), goals: block([3, 0.5], 1, 8, 0.4) });
    expect(goalsOf(checked)).not.toContain(null);
  });

  test("of Turpin's touching discs move along a unit grid", () => {
    const defaults = { radius: 0.5, margin: 0, maxSpeed: 1, maxAccel: 1000, latency: 0, drive: "holonomic" };
    const map = { file: write("corner.map", "type octile\nheight 3\nwidth 6\nmap\n......\n@@@@@.\n@@@@@.\n") };
    const checked = plan({
      map,
      defaults,
      robots: robotsAt(block([0.5, 0.5], 3, 1, 1)),
      goals: block([5.5, 0.5], 1, 3, 1),
    });
    expect(goalsOf(checked)).toEqual([0, 1, 2]);
    // Five cells each, and a little for the corner.
    expect(makespan(checked)).toBeLessThan(6.5);
  });
});

test("a straight way past a corner is bent away from it", () => {
  const obstacle = [
    [2, 1.081],
    [2.5, 2],
    [1.5, 2],
  ];
  const checked = plan({ map: { size: [4, 4], obstacles: [obstacle] }, robots: robotsAt([[1, 1]]), goals: [[3, 1]] });
  expect(checked.verdict.minWallClearance).toBeCloseTo(0.04, 2);
});

test.each([{ goals: block([2.7, 3.2], 2, 2, 0.24) }, { formation: { to: [2.8, 3.3], k: 0 } }])(
  "a robot keeps its margin from a wall against which another was parked: %j",
  (mission) => {
    const map = { size: [6, 4], obstacles: [box(2.608, 0.481, 3.017, 1.019)] };
    const [{ route }] = legsOf(plan({ map, robots: robotsAt(block([3.079, 0.246], 1, 4, 0.26)), ...mission }));
    const beside = Array.from({ length: 200 }, (_, step) => pointAlong(route, step / 100)).filter(
      ([, y]) => y > 0.481 && y < 1.019,
    );
    expect(Math.min(...beside.map(([x]) => Math.abs(x - 2.8125) - 0.2045))).toBeGreaterThan(0.0799);
  },
);
