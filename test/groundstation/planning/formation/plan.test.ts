// planMission throws unless the independent checker passes the plan, so every plan here is free of contact.
import { describe, expect, test } from "vitest";
import { distance } from "../../../../groundstation/base/geometry/distance.ts";
import { planPoses } from "../../../../groundstation/model/checker/motion.ts";
import { arrivalTimes, shortfall } from "../../../../groundstation/model/plan/summary.ts";
import { planToJson, readPlan } from "../../../../groundstation/model/plan-files/plan-file.ts";
import { centreOf } from "../../../../groundstation/model/scenario/formation.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { pointAlong } from "../../../../groundstation/model/scenario/segments.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { drawMission } from "../../../../groundstation/simulation/campaign/draw.ts";
import { SMALL_ROBOTS } from "../../../../groundstation/simulation/campaign/fleet-type.ts";
import { Simulation, simulate } from "../../../../groundstation/simulation/simulator/simulate.ts";
import { planToSvg } from "../../../../groundstation/ui/views/plan-svg.ts";
import { planExample } from "../../../support/examples.ts";
import { driveByGates } from "../../../support/gated.ts";
import { block, box, robotsAt } from "../../../support/scenarios.ts";
import { faultOf } from "../../model/maps/fixtures.ts";

const NINE = robotsAt(block([0.5, 1.76], 3, 3, 0.24));
const load = (formation, obstacles = [], rest = {}) =>
  parseScenario({ map: { size: [10, 4], obstacles }, robots: NINE, formation: { to: [9, 2], ...formation }, ...rest });
const plan = (...given) => planMission(load(...given));

/** Every robot's place by the plan, at the moment when the first one reaches `x`. */
function placesWhenFirstAt({ scenario, plan }, x) {
  const poseAt = planPoses(scenario, plan);
  for (let t = 0; t < 500; t += 0.05) {
    const places = scenario.robots.map((_, robot) => poseAt(robot, t));
    if (places.some((place) => place.x >= x)) return places;
  }
}

describe("on the way", () => {
  test("robots travel abreast where there is room, and in file through a door", () => {
    const checked = plan({ k: 0 }, [box(6, 0, 7, 1.89), box(6, 2.11, 7, 4)]);
    const open = placesWhenFirstAt(checked, 4);
    expect(open.filter(({ x }) => x > 3.9)).toHaveLength(3);
    expect(Math.min(...open.map(({ x }) => x))).toBeGreaterThan(3);
    const inDoor = placesWhenFirstAt(checked, 7.5).filter(({ x }) => x > 6.1 && x < 6.9);
    expect(inDoor.length).toBeGreaterThan(1);
    for (const { y } of inDoor) expect(y).toBeCloseTo(2, 1);
  });

  /** The way above it is much the longer. The two merge at x = 7, which is as far from it as from the walls. */
  const ISLAND = [box(3, 1.8, 5, 3.5)];
  const goAbove = ({ plan }) => plan.rounds[0].legs.map(({ route }) => pointAlong(route, 3.8)[1] > 2.5);

  test("the group on the short way waits for the other", () => {
    const checked = plan({ k: 1000 }, ISLAND);
    const above = goAbove(checked);
    const places = placesWhenFirstAt(checked, 7);
    expect(Math.max(...places.filter((_, robot) => above[robot]).map(({ x }) => x))).toBeGreaterThan(6.5);
    expect(
      checked.plan.rounds[0].legs.some(
        ({ trajectory }, robot) => !above[robot] && trajectory.some(({ s, v }) => s > 5.5 && s < 7 && !v),
      ),
    ).toBe(true);
  });

  test.each([
    ["long", true],
    ["short", false],
  ])("with the group on the %s way held up, the other waits at the merge without the station", async (_, isAbove) => {
    const checked = plan({ k: 1000 }, ISLAND);
    const isHeld = goAbove(checked).map((goes) => goes === isAbove);
    expect(new Set(isHeld).size).toBe(2);
    let furthest = 0;
    const onProgress = (_, time) =>
      simulation.world.bodies.forEach((body, robot) => {
        body.heldByHand = isHeld[robot] && body.x > 3 && time < 60;
        if (time < 60) furthest = Math.max(furthest, body.x);
      });
    const simulation = new Simulation(checked, { stationLeaves: true, onProgress });
    await simulation.start();
    expect(await simulation.drive()).toMatchObject({ failure: undefined, arrived: 9 });
    await simulation.close();
    expect(furthest).toBeGreaterThan(6.5);
    expect(furthest).toBeLessThan(7);
  });

  test("gates alone keep the robots of random halls apart, and never deadlock", () => {
    for (let seed = 1; seed <= 25; seed++) {
      const checked = planMission(drawMission(seed, "formation", SMALL_ROBOTS).scenario);
      const { leastGap, hasArrived } = driveByGates(checked, seed);
      expect([seed, Boolean(checked.plan.rounds[0].branches), hasArrived]).toEqual([seed, true, true]);
      expect(leastGap).toBeGreaterThan(0.039);
    }
  });

  test("a hundred robots have few zones each, though all pass one door", () => {
    const robots = robotsAt(block([0.3, 0.9], 10, 10, 0.24));
    const { zones } = plan({ to: [8.5, 2] }, [box(5, 0, 5.2, 1.85), box(5, 2.15, 5.2, 4)], { robots }).plan.rounds[0];
    const countOf = (robot) =>
      zones.filter(({ higher, lower }) => higher.robot === robot || lower.robot === robot).length;
    expect(Math.max(...robots.map((_, robot) => countOf(robot)))).toBeLessThan(50);
  });

  test("the example is driven on bad Wi-Fi, drawn with its counts, and saved whole", async () => {
    const checked = planExample("formation");
    const outcome = await simulate(checked, { faults: { loss: 0.3, delay: 0.5, stall: 0.2 } });
    expect(outcome).toMatchObject({ failure: undefined, arrived: 12 });
    expect(planToSvg(checked)).toContain('font-weight="bold">3</text>');
    const read = readPlan({ file: "plan.json", data: JSON.parse(planToJson(checked)) });
    expect(read.scenario.formation).toEqual(checked.scenario.formation);
    expect(read.plan.rounds[0].branches).toEqual(checked.plan.rounds[0].branches);
  });
});

describe("at the end", () => {
  const near = (points) => points.map((point) => point.map((value) => expect.closeTo(value, 6)));
  const sorted = (points) => points.toSorted((a, b) => Math.round(1e6 * (a[0] - b[0])) || a[1] - b[1]);
  const endsOf = ({ plan }) => sorted(plan.rounds.at(-1).legs.map(({ route }) => pointAlong(route, Infinity)));

  test.each([
    ["a block", {}, block([8.76, 1.76], 3, 3, 0.24)],
    ["a line", { shape: "line", spacing: 0.3 }, block([9, 0.8], 1, 9, 0.3)],
    ["a turned line", { shape: "line", spacing: 0.2, heading: Math.PI / 2 }, block([8.2, 2], 9, 1, 0.2)],
    ["offsets", { offsets: block([-0.2, 0], 3, 3, 0.2) }, block([8.8, 2], 3, 3, 0.2)],
  ])("they stand in %s", (_, formation, places) => {
    expect(endsOf(plan(formation))).toEqual(near(sorted(places)));
  });

  test("a circle is round, and a wedge points the way that they came", () => {
    const radius = 0.12 / Math.sin(Math.PI / 9);
    for (const end of endsOf(plan({ shape: "circle" }))) expect(distance(end, [9, 2])).toBeCloseTo(radius, 6);
    const wedge = endsOf(plan({ shape: "wedge" }));
    expect([wedge.at(-1)[1], ...centreOf(wedge)]).toEqual(near([[2, 9, 2]])[0]);
  });

  test("a block in a corner gives way to the walls", () => {
    const checked = plan({ to: [9.9, 3.9] });
    expect(checked.verdict.minWallClearance).toBeGreaterThanOrEqual(0.02);
    expect(Math.max(...endsOf(checked).map((end) => distance(end, [9.9, 3.9])))).toBeLessThan(0.9);
  });

  test("several places are visited in turn", () => {
    const to = [
      [9, 1],
      [5, 3],
      [9, 1],
    ];
    const { rounds } = plan({ to }).plan;
    expect(rounds.map(({ legs }) => centreOf(legs.map(({ route }) => pointAlong(route, Infinity))))).toEqual(near(to));
  });

  test("a step aside is made without a graph, and a place behind a wall is reported", () => {
    const aside = plan({ to: [1, 2.1] });
    expect([aside.plan.rounds[0].branches, shortfall(aside.scenario, aside.plan)]).toEqual([undefined, undefined]);
    const walled = plan({}, [box(5, 0, 6, 4)]);
    expect(shortfall(walled.scenario, walled.plan)).toMatch(/^unreachable/);
    expect(Math.max(...arrivalTimes(walled.plan))).toBe(0);
    expect(() => plan({ to: [3, 9].map((x) => [x, 2]) }, [box(5, 0, 5.1, 4)])).toThrow(
      "only 0 of 9 robots have a way to formation.to[1]",
    );
  });

  test("a neck that leaves no margin is no way out of a slot", () => {
    const walls = [box(0, 0, 1.5, 0.9195), box(0, 1.0805, 1.5, 2), box(1.3, 0, 1.5, 0.939), box(1.3, 1.061, 1.5, 2)];
    const checked = plan({ to: [4, 1] }, [], { map: { size: [5, 2], obstacles: walls }, robots: robotsAt([[0.3, 1]]) });
    expect(shortfall(checked.scenario, checked.plan)).toMatch(/^unreachable/);
  });
});

test.each([
  [{ to: [9] }, "formation.to: must be a point [x, y], or a list of up to 100 points"],
  [{ k: -1 }, "formation.k: must be at least 0"],
  [{ shape: "star" }, "formation.shape: must be block, line, wedge or circle"],
  [{ spacing: 0.1 }, "formation.spacing: must be at least 0.12"],
  [{ offsets: [[0, 0]] }, "formation.offsets: has 1 points for 9 robots"],
  [{ offsets: block([0, 0], 3, 3, 0.1) }, "formation.offsets[1]: is less than a robot's width from offsets[0]"],
  [{ offsets: block([0, 0], 3, 3, 1), shape: "line" }, "formation.shape: cannot be given together with offsets"],
  [
    {
      to: [
        [9, 2],
        [11, 2],
      ],
    },
    "formation.to[1]: (11, 2) is inside a wall, or outside the map",
  ],
  [{ to: [9, 0.5], shape: "line" }, "formation.to: the line has a place at"],
  [{}, "goals: cannot go with a formation", { goals: [[1, 1]] }],
  [{}, 'robots[0].goal (id "a"): cannot go with a formation', { robots: [{ id: "a", start: [1, 1], goal: [2, 2] }] }],
])("%j is refused: %s", (formation, message, rest = {}) => {
  expect(faultOf(() => load(formation, [], rest))).toContain(message);
});
