import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { arrivalTimes } from "../../../../groundstation/model/plan/summary.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { unpackTrajectory } from "../../../../groundstation/planning/coordination/packing.ts";
import { Rehearsal } from "../../../../groundstation/planning/coordination/rehearsal.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { simulate } from "../../../../groundstation/simulation/simulator/simulate.ts";
import { planExample } from "../../../support/examples.ts";
import { block, box, randomScenario, robotsAt } from "../../../support/scenarios.ts";
import { watchTraffic } from "../../../support/traffic.ts";

const BAD_WIFI = { loss: 0.3, delay: 0.5, stall: 0.2 };

const makespan = (outcome) => Math.max(...outcome.arrivals);
const planned = (checked) => Math.max(...arrivalTimes(checked.plan));
const plan = (data) => planMission(parseScenario({ map: { size: [4, 4] }, ...data }));

test("twenty robots follow each other through the corridor in under 90 s on average", async () => {
  const checked = planExample("convoy");
  let total = 0;
  for (const seed of [1, 2, 3]) {
    const outcome = await simulate(checked, { seed });
    expect(outcome).toMatchObject({ failure: undefined, arrived: 20 });
    total += makespan(outcome);
  }
  expect(total / 3).toBeLessThan(90);
});

test("the same seed gives the same run, and another seed another", async () => {
  const run = (seed) => simulate(planExample("four"), { seed, faults: BAD_WIFI });
  expect(await run(7)).toEqual(await run(7));
  expect((await run(8)).arrivals).not.toEqual((await run(7)).arrivals);
});

describe("random missions", () => {
  test("are driven within 1.15 times their plans", async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const checked = planMission(randomScenario(seed, { robots: 12 }));
        const outcome = await simulate(checked, { seed });
        expect(outcome).toMatchObject({ failure: undefined, arrived: 12 });
        expect(makespan(outcome) / planned(checked)).toBeLessThan(1.15);
      }),
      { numRuns: 10 },
    );
  });

  test("of mixed robots end without contact on bad Wi-Fi, with some slower than the station knew", async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const checked = planMission(randomScenario(seed, { robots: 14, size: 2.2, mixed: true }));
        const outcome = await simulate(checked, { seed, faults: BAD_WIFI, trueSpeeds: { r0: 0.07, r1: 0.09 } });
        expect(outcome).toMatchObject({ failure: undefined, arrived: 14 });
      }),
      { numRuns: 12 },
    );
  });
});

test("a steady delay, which no fix can show, is allowed for", async () => {
  const outcome = await simulate(planExample("four"), { faults: { loss: 0, delay: 0, stall: 1, lag: 0.3 } });
  expect(outcome).toMatchObject({ failure: undefined, arrived: 4 });
});

describe("planning is onboard", () => {
  test("robots publish the trajectories that the station rehearsed, though no dispatch holds one", async () => {
    const checked = planExample("lab");
    const { onTraffic, messages, trajectoryOf } = watchTraffic();
    await simulate(checked, { onTraffic });
    checked.scenario.robots.forEach(({ id }, robot) => {
      expect(trajectoryOf(id).at(-1).t).toBeCloseTo(arrivalTimes(checked.plan)[robot], 2);
    });
    expect(Object.keys(messages.find(({ channel }) => channel === "dispatch").content).join(" ")).toBe(
      "mission boot startIn x y route zones neighbours priorities priority maxSpeed maxAccel maxTurnRate margin latency",
    );
  });

  test("with the station gone and one robot slower than it knew, those below it publish other trajectories, and all arrive", async () => {
    const checked = planExample("convoy");
    const { legs } = checked.plan.rounds[0];
    const ids = checked.scenario.robots.map(({ id }) => id);
    const expected = arrivalTimes(checked.plan);
    // The tenth to get through the corridor.
    const slow = expected.indexOf(expected.toSorted((a, b) => a - b)[9]);
    const { onTraffic, trajectoryOf } = watchTraffic();

    const outcome = await simulate(checked, { stationLeaves: true, trueSpeeds: { [ids[slow]]: 0.12 }, onTraffic });

    expect(outcome).toMatchObject({ failure: undefined, arrived: 20 });
    const later = ids.map((id, robot) => trajectoryOf(id).at(-1).t - expected[robot]);
    const above = later.filter((_, robot) => legs[robot].priority < legs[slow].priority);
    const behind = later.filter(
      (_, robot) => legs[robot].priority > legs[slow].priority && expected[robot] > expected[slow],
    );
    expect(above.length).toBeGreaterThan(3);
    expect(behind.length).toBeGreaterThan(3);
    for (const delay of above) expect(delay).toBeCloseTo(0, 2);
    for (const delay of behind) expect(delay).toBeGreaterThan(10);
  });
});

describe("other missions", () => {
  test("rounds follow each other", async () => {
    const checked = plan({
      robots: robotsAt(block([0.5, 0.5], 2, 1, 0.4)),
      goals: block([1.5, 1], 3, 2, 0.5),
      rounds: true,
    });
    expect(checked.plan.rounds).toHaveLength(3);
    expect(await simulate(checked)).toMatchObject({ failure: undefined, arrived: 2 });
  });

  test("a charging row with 3 cm between bodies empties into another", async () => {
    const checked = plan({ robots: robotsAt(block([0.5, 0.1], 8, 1, 0.15)), goals: block([2.5, 1], 1, 8, 0.15) });
    expect(await simulate(checked)).toMatchObject({ failure: undefined, arrived: 8 });
  });

  test("robots that are on their goals already stay there", async () => {
    const outcome = await simulate(
      plan({
        robots: robotsAt([
          [1, 1],
          [2, 2],
        ]),
        goals: [
          [2, 2],
          [1, 1],
        ],
      }),
    );
    expect(outcome).toMatchObject({ failure: undefined, arrived: 2, arrivals: [0, 0] });
  });

  test("far from the origin, routes are as exact as near it", async () => {
    const shift = ([x, y]) => [x + 900_000.03, y - 700_000.03];
    const map = { boundary: box(0, 0, 2, 2).map(shift), obstacles: [box(0.8, 0, 1, 1.4).map(shift)] };
    const outcome = await simulate(plan({ map, robots: robotsAt([shift([0.3, 0.3])]), goals: [shift([1.7, 0.3])] }));
    expect(outcome).toMatchObject({ failure: undefined, arrived: 1 });
    expect(outcome.minWallClearance).toBeGreaterThan(0.02);
  });

  test("a dispatch may put a lower-priority robot first, and hold another, even if the first is slow", async () => {
    const checked = planExample("four");
    const [round] = checked.plan.rounds;
    const lowest = round.legs.findIndex((leg) => leg.priority === 3);
    const { robots } = checked.scenario;
    const order = [...robots.keys()].sort((a, b) => round.legs[a].priority - round.legs[b].priority);
    round.holds = order.slice(0, 3).map((robot) => ({ robot, s: 0.05, t: 9 }));
    for (const zone of round.zones) if (zone.lower.robot === lowest) zone.order = "lower";
    new Rehearsal(
      robots,
      round.legs.map((leg) => leg.route),
    )
      .run(order, round.zones, round.holds)
      .forEach((trajectory, robot) => {
        round.legs[robot].trajectory = unpackTrajectory(trajectory);
      });
    const outcome = await simulate(checked, { trueSpeeds: { [robots[lowest].id]: 0.08 } });
    expect(outcome).toMatchObject({ failure: undefined, arrived: 4 });
    expect(Math.min(...order.slice(0, 3).map((robot) => outcome.arrivals[robot]))).toBeGreaterThan(15);
  });

  test("any text serves as an id", async () => {
    const ids = ["a/b", "#", "+", "ü 🤖", "__proto__", '"});quit(//'];
    const robots = block([0.5, 0.5], 6, 1, 0.2).map((start, robot) => ({ id: ids[robot], start }));
    expect(await simulate(plan({ robots, goals: block([1.2, 0.5], 6, 1, 0.2) }))).toMatchObject({
      failure: undefined,
      arrived: 6,
    });
  });
});

describe("a mission fails", () => {
  test("when bodies touch, as they do once the zones are taken away", async () => {
    const checked = planExample("convoy");
    checked.plan.rounds[0].zones = [];
    const outcome = await simulate(checked);
    expect(outcome.failure).toMatch(/^robots r\d+ and r\d+ touched at/);
    expect(outcome.minClearance).toBeLessThan(0);
  });

  test("when a body touches a wall", async () => {
    const checked = plan({ robots: robotsAt([[1, 1]]), goals: [[3, 1]] });
    checked.scenario.map.obstacles = [
      [
        [2, 1.05],
        [2.1, 2],
        [1.9, 2],
      ],
    ];
    expect((await simulate(checked)).failure).toMatch(
      /^robot r0 touched a wall at \(2\.0|^robot r0 touched a wall at \(1\.9/,
    );
  });

  test("when no message gets through, and nothing moves", async () => {
    const outcome = await simulate(planExample("four"), { faults: { loss: 1, delay: 0, stall: 0 } });
    expect(outcome).toMatchObject({
      failure: expect.stringContaining("a (locating)"),
      arrived: 0,
      arrivals: [0, 0, 0, 0],
    });
  });
});

test("on a slow network, robots that know nothing yet of their wheels keep within their margins", async () => {
  const robots = Array.from({ length: 25 }, (_, index) => ({
    id: `r${index}`,
    heading: index,
    path: [0.3, 2].map((x) => [x, 0.3 + 0.4 * index]),
  }));
  const checked = plan({ map: { size: [3, 11] }, robots });
  let worst = 0;
  const write = (_, places) => {
    worst = Math.max(worst, ...places.map(([, y], robot) => Math.abs(y - robots[robot].path[0][1])));
  };
  for (const seed of [1, 2, 3, 4])
    await simulate(checked, { seed, faults: { loss: 0.15, delay: 0.8, stall: 0 }, tracer: { dt: 0.1, write } });
  expect(worst).toBeGreaterThan(0.005);
  expect(worst).toBeLessThan(0.02);
});
