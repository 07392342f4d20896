import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../../groundstation/base/errors.ts";
import { checkPlan } from "../../../../groundstation/model/checker/check.ts";
import { planToJson, readPlan } from "../../../../groundstation/model/plan-files/plan-file.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { pointAlong, routeLength } from "../../../../groundstation/model/scenario/segments.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { distanceToWay } from "../../../../groundstation/station/missions/trouble.ts";
import { planExample } from "../../../support/examples.ts";
import { box } from "../../../support/scenarios.ts";

const load = (robot, rest = {}) => parseScenario({ map: { size: [20, 20] }, robots: [{ id: "a", ...robot }], ...rest });
const between = (min, max) => fc.double({ min, max, noNaN: true });

test("the arcs of a clothoid keep within 0.2 mm of it", () => {
  fc.assert(
    fc.property(between(0.05, 3), between(0.2, 5), between(-5, 5), (length, from, to) => {
      const [{ path }] = load({
        path: [[10, 10], { arc: 1e-5, radius: 1 / from }, { clothoid: length, curvature: to }],
      }).robots;
      const [, ...arcs] = path;
      let { x, y, heading } = arcs[0];
      const step = length / 2000;
      for (let s = 0, count = 1; count <= 2000; s += step, count++) {
        const turn = step * (from + ((to - from) * (s + step / 2)) / length);
        [x, y, heading] = [
          x + step * Math.cos(heading + turn / 2),
          y + step * Math.sin(heading + turn / 2),
          heading + turn,
        ];
        const [atX, atY] = count % 50 ? [x, y] : pointAlong(arcs, s + step);
        if (Math.hypot(atX - x, atY - y) > 2e-4) expect.fail(`${Math.hypot(atX - x, atY - y)} m off at ${s}`);
      }
      expect(routeLength(arcs)).toBeCloseTo(length, 9);
    }),
  );
});

test("a robot stops at a corner, and drives through a sampled curve within cornerCut of it", () => {
  const routeOf = (path, rest) => planMission(load({ path, heading: 0.025 }, rest)).plan.rounds[0].legs[0].route;
  expect(
    routeOf([
      [1, 1],
      [2, 1],
      [2, 1],
      [3, 1],
      [3, 2],
    ]),
  ).toMatchObject([{ length: 2 }, { x: 3, y: 1, pause: expect.closeTo(1.235) }]);
  const points = Array.from({ length: 30 }, (_, step) => [5 + Math.sin(step / 20), 5 - Math.cos(step / 20)]);
  const route = routeOf(points);
  expect(route.filter(({ pause }) => pause > 0)).toEqual([]);
  for (let s = 0; s < 1.4; s += 0.01) expect(distanceToWay(pointAlong(route, s), points)).toBeLessThan(0.001);
  expect(routeOf(points, { cornerCut: 0 })).toHaveLength(29);
});

const CAR = { drive: "car", turningRadius: 0.5 };

test.each([
  [
    {
      ...CAR,
      path: [
        [1, 1],
        [2, 1],
        [2, 2],
      ],
    },
    {},
    'robots[0].path[1] (id "a"): at (2, 1) the path has a corner of 90.0°',
  ],
  [
    { ...CAR, path: [[1, 1], { line: 1 }, { arc: 1, radius: 0.3 }] },
    {},
    'path[2] (id "a"): at (2, 1) the path bends with a radius of 0.3 m',
  ],
  [{ ...CAR, path: [[1, 1], { clothoid: 1, curvature: 4 }] }, {}, "less than the car's turningRadius of 0.5 m"],
  [
    {
      ...CAR,
      heading: 1,
      path: [
        [1, 1],
        [2, 1],
      ],
    },
    {},
    'heading (id "a"): a car cannot turn on the spot, and at (1, 1)',
  ],
  [{ ...CAR, start: [1, 1] }, { goals: [[2, 2]] }, "a car needs a path"],
  [
    {
      path: [
        [1, 1],
        [4, 1],
      ],
    },
    { map: { size: [5, 5], obstacles: [box(2, 0.5, 3, 2)] } },
    'path[1] (id "a"): at (1.94, 1) the robot would touch a wall',
  ],
  [
    {
      path: [
        [30, 1],
        [40, 1],
      ],
    },
    {},
    'path (id "a"): [30, 1] is outside the map',
  ],
  [
    {
      path: [
        [1, 1],
        [2, 1],
      ],
      start: [1, 2],
    },
    {},
    'start (id "a"): must be the path\'s first point',
  ],
  [
    {
      path: [
        [1, 1],
        [2, 1],
      ],
    },
    { goals: [[2, 2]] },
    "goals: cannot go with fixed paths",
  ],
  [{ path: [[1, 1], { arc: 1, radious: 1 }] }, {}, 'path[1].radious (id "a"): unknown key; did you mean "radius"?'],
  [{ path: [[1, 1], "left"] }, {}, 'path[1] (id "a"): must be a point [x, y], { line }'],
  [{ path: [{ line: 1 }] }, {}, 'path[0] (id "a"): must be a point'],
  [{ path: [[1, 1], { clothoid: 1e6, curvature: 1000 }] }, {}, "at most 20000 lines and arcs"],
  [
    {
      path: [
        [1, 1],
        [2, 1],
      ],
    },
    {
      moving: [
        {
          radius: 1,
          timetable: [
            [1, 5, 5],
            [1, 6, 6],
          ],
        },
      ],
    },
    "moving[0].timetable[1]: its time must be later",
  ],
  [
    { start: [1, 1] },
    { goals: [[2, 2]], moving: [{ radius: 1, timetable: [[0, 5, 5]] }] },
    "moving: only robots with fixed paths",
  ],
])("case %# is bad input, with its place", (robot, rest, cause) => {
  expect(() => load(robot, rest)).toThrow(InputError);
  expect(() => load(robot, rest)).toThrow(cause);
});

test("with a wide cornerCut a car takes a corner", () => {
  expect(
    load(
      {
        ...CAR,
        path: [
          [1, 1],
          [3, 1],
          [3, 3],
        ],
      },
      { cornerCut: 0.25 },
    ).robots[0].path,
  ).toHaveLength(3);
});

test("the checker knows a path, a turning radius and a grip", () => {
  const { scenario, plan } = planMission(load({ ...CAR, path: [[1, 1], { line: 1 }, { arc: 1, radius: 0.5 }] }));
  const [robot] = scenario.robots;
  const faultsWith = (changes) =>
    checkPlan({ ...scenario, robots: [{ ...robot, ...changes }] }, plan).faults.map(({ message }) => message);
  expect(faultsWith({ path: robot.path.slice(0, 1) })).toEqual([
    expect.stringContaining("where its path is at (2, 1)"),
  ]);
  expect(faultsWith({ turningRadius: 0.6 })).toEqual([expect.stringContaining("below its turningRadius")]);
  expect(faultsWith({ friction: 0.041 })).toEqual([expect.stringContaining("over its friction")]);
  expect(faultsWith({ heading: 1 })).toEqual([expect.stringContaining("is a car, and cannot turn")]);
});

test.each(["clothoids", "forklift"])("a saved plan of %s opens whole", (name) => {
  const { scenario, plan } = planExample(name);
  const data = JSON.parse(planToJson({ scenario, plan }));
  expect(JSON.parse(planToJson(readPlan({ file: "plan.json", data })))).toEqual(data);
});
