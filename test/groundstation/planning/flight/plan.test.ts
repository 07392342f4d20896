// planFlights throws unless the independent checker passes the plan.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkFlights } from "../../../../groundstation/model/checker/flights.ts";
import { minimumSnap } from "../../../../groundstation/planning/flight/min-snap.ts";
import { arrivalsOf, placesOf } from "../../../../groundstation/planning/flight/piece.ts";
import { planFlights } from "../../../../groundstation/planning/flight/plan.ts";
import { airspace, clutter, crossing, window16 } from "../../../support/airspaces.ts";
import { robotsAt } from "../../../support/scenarios.ts";
import { faultOf } from "../../model/maps/fixtures.ts";

const plan = (data, options) => planFlights(airspace({ map: { size: [6, 4, 3] }, ...data }), options);
const makespanOf = ({ plan }) => Math.max(...arrivalsOf(plan));
const legsOf = ({ plan }) => plan.rounds.flatMap(({ legs }) => legs);
const filledOf = (checked) => legsOf(checked).filter(({ goal }) => goal !== null).length;
const stopsOf = (checked) =>
  legsOf(checked).flatMap(({ pieces }) => pieces.slice(1).filter(({ axes }) => axes.every((axis) => axis[1] === 0)));
const CROSS = {
  robots: robotsAt([
    [1, 2, 1],
    [3, 0.2, 1],
  ]),
  goals: [
    [3, 3.8, 1],
    [5, 2, 1],
  ],
};

test("a flight has the least snap: only then do its fourth to sixth derivatives join too", () => {
  const number = fc.double({ min: -5, max: 5, noNaN: true });
  const leg = fc.tuple(fc.tuple(number, number, number), fc.double({ min: 0.5, max: 3, noNaN: true }));
  const derive = (axis, order) =>
    order === 0
      ? axis
      : derive(
          axis.slice(1).map((value, power) => value * (power + 1)),
          order - 1,
        );
  const at = (axis, order, t) => derive(axis, order).reduce((sum, value, power) => sum + value * t ** power, 0);
  fc.assert(
    fc.property(fc.array(leg, { minLength: 1, maxLength: 8 }), (legs) => {
      const pieces = minimumSnap(
        [[0, 0, 0], ...legs.map(([point]) => point)],
        legs.map(([, duration]) => duration),
      );
      pieces.forEach(({ duration, axes }, index) => {
        axes.forEach((axis, which) => {
          expect(at(axis, 0, duration)).toBeCloseTo(legs[index][0][which], 6);
          const next = pieces[index + 1]?.axes[which];
          for (let order = 1; order <= (next ? 6 : 3); order++)
            expect(at(axis, order, duration)).toBeCloseTo(next ? at(next, order, 0) : 0, 3);
        });
      });
    }),
  );
});

describe("missions", () => {
  test("in random clutter fill every goal and keep the margins, with any limits", () => {
    const limits = fc.record({
      maxSpeed: fc.constantFrom(0.3, 1, 4),
      maxAccel: fc.constantFrom(0.4, 3, 1000),
      timeGap: fc.constantFrom(0, 0.5),
      halfHeight: fc.constantFrom(0.05, 0.3),
    });
    fc.assert(
      fc.property(
        fc.constantFrom(clutter, crossing),
        fc.integer({ min: 1, max: 12 }),
        fc.nat(1e6),
        limits,
        (make, count, seed, defaults) => {
          const checked = plan(make(count, seed, defaults));
          expect(filledOf(checked)).toBe(count);
          expect(checked.verdict.minClearance).toBeGreaterThan(0.0399);
          expect(checked.verdict.minWallClearance).toBeGreaterThan(0.0199);
          expect(checked.plan.bound.value).toBeLessThan(makespanOf(checked));
        },
      ),
      { numRuns: 25 },
    );
  });

  test("sixteen pass a window in under 30 s, and none stops on the way", () => {
    const checked = plan(window16());
    expect([filledOf(checked), stopsOf(checked).length]).toEqual([16, 0]);
    expect(makespanOf(checked)).toBeLessThan(30);
  });

  test("a time gap keeps each out of where another has just been", () => {
    const leastApart = (timeGap) => {
      const checked = plan({ ...window16({ timeGap }), robots: window16().robots.slice(0, 6) });
      const placeAt = placesOf(checked.scenario, checked.plan);
      let least = Infinity;
      for (let t = 0; t < makespanOf(checked); t += 0.05) {
        for (let pair = 0; pair < 36 * 4; pair++) {
          const [one, other, late] = [pair % 6, Math.floor(pair / 6) % 6, (Math.floor(pair / 36) + 1) * 0.37];
          const [a, b] = [placeAt(one, t), placeAt(other, t + late)];
          if (one !== other)
            least = Math.min(least, Math.hypot((a[0] - b[0]) / 0.24, (a[1] - b[1]) / 0.24, (a[2] - b[2]) / 0.6));
        }
      }
      return least;
    };
    expect([leastApart(0) > 1, leastApart(1.5) > 1]).toEqual([false, true]);
  });

  test("very mixed speeds keep their time gaps", () => {
    const data = window16({ maxSpeed: 0.2, timeGap: 1 });
    for (const [at, maxSpeed] of [1000, 3, 1].entries()) data.robots[at].maxSpeed = maxSpeed;
    expect(filledOf(plan(data))).toBe(16);
  });

  test("twenty spares each make room at once", () => {
    const row = (y) => Array.from({ length: 20 }, (_, at) => [1 + at, y, 1]);
    const data = { map: { size: [22, 6, 4] }, robots: robotsAt([...row(3), ...row(3.3)]), goals: row(3.15) };
    expect(filledOf(plan(data))).toBe(20);
  });

  test("a tunnel that only just fits is found, and flown with stops", () => {
    const boxes = [
      [
        [2, 0, 0],
        [4, 1.357, 3],
      ],
      [
        [2, 1.643, 0],
        [4, 4, 3],
      ],
      [
        [2, 0, 0],
        [4, 4, 1.04],
      ],
      [
        [2, 0, 1.76],
        [4, 4, 3],
      ],
    ];
    const checked = plan({
      map: { size: [6, 4, 3], boxes },
      robots: robotsAt([[1.5, 3.5, 2.5]]),
      goals: [[4.5, 3.5, 0.5]],
    });
    expect([filledOf(checked), stopsOf(checked).length > 0]).toEqual([1, true]);
  });

  test("vehicles leave a tight row on the floor, a spare stays, and rounds visit the goals that are left", () => {
    const row = (x, count) => Array.from({ length: count }, (_, at) => [x, 1 + 0.25 * at, 0.3]);
    const spare = plan({ robots: robotsAt(row(1, 4)), goals: row(5, 3) });
    expect(legsOf(spare).filter(({ pieces }) => pieces.length === 0)).toHaveLength(1);
    const rounds = plan({ robots: robotsAt(row(1, 2)), goals: [2, 3, 4, 5, 5.5].map((x) => [x, 2, 1]), rounds: true });
    expect([rounds.plan.rounds.length, filledOf(rounds)]).toEqual([3, 5]);
  });
});

describe("the checker", () => {
  const faultsWith = (change) => {
    const { scenario, plan: own } = plan({
      ...CROSS,
      map: { size: [6, 4, 3] },
      robots: CROSS.robots.slice(0, 1),
      goals: CROSS.goals.slice(1),
    });
    change(scenario, own.rounds[0]);
    return [...new Set(checkFlights(scenario, own).faults.map(({ kind }) => kind))];
  };
  const hovering =
    (start, timeGap = 0) =>
    (scenario, round) => {
      scenario.robots.push({ ...scenario.robots[0], id: "other", start, timeGap });
      round.legs.push({ goal: null, priority: 1, offset: 0, pieces: [] });
    };
  const JOLT = {
    duration: 4,
    axes: [[1, 1, -6 / 16, 4 / 64, -1 / 256], [2], [1]].map((axis) => [...axis, 0, 0, 0, 0, 0, 0, 0].slice(0, 8)),
  };
  const boxFrom = (low) => (scenario) => scenario.map.boxes.push([low, [3.001, 4, 3]]);

  test.each([
    ["a vehicle just beside the way", hovering([3, 2.2401, 1]), []],
    ["one a little nearer", hovering([3, 2.2399, 1]), ["contact"]],
    ["one just above it", hovering([3, 2, 1.6001]), []],
    ["one in its downwash", hovering([3, 2, 0.4001]), ["contact"]],
    ["a thin box whose edge it just clears", boxFrom([3, 2.085, 1.2125]), []],
    ["one that it grazes", boxFrom([3, 2.0847, 1.212]), ["wall"]],
    ["a lower ceiling", (scenario) => scenario.map.size.splice(2, 1, 1.299), ["wall"]],
    ["a lower speed", (scenario) => Object.assign(scenario.robots[0], { maxSpeed: 0.98 }), ["speed"]],
    ["a lower acceleration", (scenario) => Object.assign(scenario.robots[0], { maxAccel: 0.5 }), ["acceleration"]],
    ["another goal", (scenario) => scenario.goals.splice(0, 1, [5, 2, 1.001]), ["goal"]],
    ["a jump in jerk", (_, { legs }) => legs[0].pieces[0].axes[1].splice(3, 1, 1e-5), ["shape"]],
    ["a jolt on leaving a hover", (_, { legs }) => Object.assign(legs[0], { pieces: [JOLT], goal: null }), ["shape"]],
    ["a time too late to tell from the next", (_, round) => Object.assign(round, { duration: 1e17 }), ["shape"]],
    ["a number that is none", (_, { legs }) => legs[0].pieces[1].axes[2].splice(5, 1, Number.NaN), ["shape"]],
    ["a round that ends too soon", (_, round) => Object.assign(round, { duration: 1 }), ["shape"]],
  ])("judges %s", (_, change, kinds) => {
    expect(faultsWith(change)).toEqual(kinds);
  });

  test("finds a vehicle in another's wake", () => {
    const { scenario, plan: own } = plan({
      robots: robotsAt([
        [1, 2, 1],
        [1.5, 2, 1],
      ]),
      goals: [
        [5, 2, 1],
        [4.5, 2, 1],
      ],
    });
    for (const robot of scenario.robots) robot.timeGap = 3;
    expect(checkFlights(scenario, own).faults[0].message).toMatch(/^r0 overlaps the wake of r1/);
  });

  test("judges a wake as dense sampling does", () => {
    const place = fc.tuple(
      ...[6, 4, 3].map((side) => fc.integer({ min: 10, max: 10 * side - 10 }).map((value) => value / 10)),
    );
    const trip = fc.record({ from: place, to: place, offset: fc.integer({ min: 0, max: 12 }) });
    const seen = new Set();
    fc.assert(
      fc.property(trip, trip, fc.constantFrom(1, 5, 10), (one, other, timeGap) => {
        const scenario = airspace({ map: { size: [6, 4, 3] }, ...CROSS });
        scenario.robots = [one, other].map(({ from }, at) => ({
          ...scenario.robots[at],
          start: from,
          timeGap: at ? 0 : timeGap,
        }));
        const legs = [one, other].map(({ from, to, offset }) => ({
          goal: null,
          priority: 0,
          offset,
          pieces: minimumSnap([from, to], [12]),
        }));
        const own = { rounds: [{ legs, duration: 24 }], bound: { value: 0, holdsFor: "any" } };
        const [ahead, behind] = [0, 1].map((robot) =>
          Array.from({ length: 961 }, (_, step) => placesOf(scenario, own)(robot, step / 40)),
        );
        let least = Infinity;
        behind.forEach((b, step) => {
          for (const a of ahead.slice(Math.max(0, step - 40 * timeGap), step + 1))
            least = Math.min(least, Math.hypot(a[0] - b[0], a[1] - b[1], 0.4 * (a[2] - b[2])));
        });
        const isFound = checkFlights(scenario, own).faults.some(({ message }) => message.includes("wake"));
        if (Math.abs(least - 0.245) > 0.006) expect(isFound).toBe(least < 0.24);
        seen.add(isFound);
      }),
      { numRuns: 60 },
    );
    expect(seen.size).toBe(2);
  });
});

test.each([
  [{ robots: robotsAt([[1, 1]]) }, 'robots[0].start (id "r0"): must be a point [x, y, z]'],
  [
    { robots: robotsAt([[1, 1, 0]]) },
    "at (1, 1, 0), a hull 0.24 m wide and 0.6 m high overlaps a box, a wall, the floor or the ceiling",
  ],
  [
    {
      robots: robotsAt([
        [1, 1, 1],
        [1, 1, 1.5],
      ]),
    },
    'overlaps robot "r0"',
  ],
  [
    {
      goals: undefined,
      waves: [
        [[1, 1, 1]],
        [
          [2, 2, 2],
          [2.1, 2, 2],
        ],
      ],
    },
    "waves[1][1]: at (2.1, 2, 2), a hull",
  ],
  [{ waves: [[[1, 1, 1]]] }, "waves: cannot be given together with goals"],
  [{ goals: undefined }, "goals: missing"],
  [{ defaults: { drive: "car" } }, "defaults.drive: must be quadrotor in three dimensions"],
  [
    {
      map: {
        size: [6, 4, 3],
        boxes: [
          [
            [2, 2, 2],
            [1, 3, 3],
          ],
        ],
      },
    },
    "map.boxes[0]: must have its lowest corner first",
  ],
])("%j is refused", (change, message) => {
  expect(faultOf(() => airspace({ map: { size: [6, 4, 3] }, ...CROSS, ...change }))).toContain(message);
});
