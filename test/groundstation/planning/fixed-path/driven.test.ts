import { expect, test } from "vitest";
import { arrivalTimes } from "../../../../groundstation/model/plan/summary.ts";
import { loadScenario, parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { traceRoute } from "../../../../groundstation/model/scenario/segments.ts";
import { planExactly } from "../../../../groundstation/planning/exact/plan.ts";
import { passChecker, planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { simulate } from "../../../../groundstation/simulation/simulator/simulate.ts";
import { distanceToWay } from "../../../../groundstation/station/missions/trouble.ts";
import { examplePath, planExample } from "../../../support/examples.ts";

const FAULTS = { loss: 0.3, delay: 0.5, stall: 0.25 };

async function expectToBeDriven(checked) {
  const { scenario, plan } = checked;
  const ways = plan.rounds[0].legs.map(({ route }) => traceRoute(route));
  let farthest = 0;
  const write = (_, places) => {
    farthest = Math.max(farthest, ...places.map((place, robot) => distanceToWay(place, ways[robot])));
  };
  const calm = await simulate(checked, { tracer: { dt: 0.1, write } });
  const arrived = { failure: undefined, arrived: scenario.robots.length };
  expect(calm).toMatchObject(arrived);
  expect(farthest).toBeLessThan(0.02);
  expect(Math.max(...calm.arrivals)).toBeLessThan(1.15 * Math.max(...arrivalTimes(plan)));
  for (const seed of [1, 2]) expect(await simulate(checked, { seed, faults: FAULTS })).toMatchObject(arrived);
}

test.each(["pinwheel", "circles", "clothoids", "forklift"])("%s is driven along its paths, under faults too", (name) =>
  expectToBeDriven(planExample(name)),
);

test("so is an exact schedule", async () => {
  const scenario = loadScenario(examplePath("radial"));
  await expectToBeDriven(passChecker(scenario, await planExactly(scenario, 20), 0));
});

test("and a car's path that crosses itself, at its turning radius and the limit of its grip", async () => {
  const path = [[0.5, 0.5], { line: 1.5 }, { arc: 1.5 * Math.PI, radius: 0.2 }, { line: 0.5 }];
  const checked = planMission(
    parseScenario({ map: { size: [3, 2] }, robots: [{ id: "car", drive: "car", friction: 0.03, path }] }),
  );
  const [{ legs }] = checked.plan.rounds;
  expect(legs[0].route[1].speed).toBeCloseTo(Math.sqrt(0.2 * Math.sqrt(1 - 0.9 ** 2) * 0.03 * 9.81));
  await expectToBeDriven(checked);
});
