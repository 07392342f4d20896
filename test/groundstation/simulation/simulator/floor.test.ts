import { describe, expect, test } from "vitest";
import { Random } from "../../../../groundstation/base/random.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { Simulation, simulate } from "../../../../groundstation/simulation/simulator/simulate.ts";
import { readFaults } from "../../../../groundstation/ui/cli/flags.ts";
import { ALL_LASTING, FLOOR_CASES, planFloorCase } from "../../../cases/floor.ts";

/** Drives a plan, and shows `watch` the simulation three times a second. */
async function driveWatched(checked, options, watch) {
  const simulation = new Simulation(checked, { ...options, onProgress: () => watch(simulation) });
  await simulation.start();
  const outcome = await simulation.drive().finally(() => simulation.close());
  return { ...outcome, replans: simulation.service.recovery.intent.replans };
}

const along = (robot = {}, length = 2) =>
  planMission(
    parseScenario({
      map: { size: [length + 2, 2] },
      robots: [{ id: "a", start: [1, 1], ...robot }],
      goals: [[1 + length, 1]],
    }),
  );

test.each([
  ...FLOOR_CASES.filter(([file]) => file !== "row.json"),
  ["row.json", "noise=0.004"],
  ["zigzag.yaml", ALL_LASTING],
  ["zigzag-1ms.yaml", ALL_LASTING],
])("%s is driven without contact under %s", async (file, faults) => {
  const checked = planFloorCase(file);
  const arrived = checked.plan.rounds[0].legs.filter(({ goal }) => goal !== null).length;
  for (const seed of arrived > 1 ? [1, 2] : [4, 8, 9, 14, 15, 21, 38])
    expect(await simulate(checked, { seed, faults: readFaults(faults) }), `seed ${seed}`).toMatchObject({
      failure: undefined,
      arrived,
    });
});

test.each(["zigzag.yaml", "zigzag-1ms.yaml"])(
  "%s is driven by a robot that is grabbed for a moment, again and again",
  async (file) => {
    const checked = planFloorCase(file);
    for (let seed = 1; seed <= 10; seed++) {
      const random = new Random(seed);
      let grabs = 0;
      let next = 0;
      const outcome = await driveWatched(checked, { seed }, ({ world, clock }) => {
        const [body] = world.bodies;
        if (clock.now() < next || body.speed < 0.05) return;
        const from = clock.now() + random.between(0, 0.3);
        next = from + random.between(2, 3);
        clock.at(from, () => Object.assign(body, { frozen: ++grabs > 0 }));
        clock.at(from + random.between(0.05, 0.6), () => Object.assign(body, { frozen: false }));
      });
      expect([outcome.failure, grabs > 3], `seed ${seed}`).toEqual([undefined, true]);
    }
  },
);

test.each([ALL_LASTING, "sluggish=0.3", "noise=0.01"])(
  "under %s a robot says that it has arrived only within its margin",
  async (faults) => {
    for (let seed = 1; seed <= 10; seed++) {
      const outcome = await simulate(along({}, 0.4), { seed, faults: readFaults(faults) });
      // The judge takes the robot's word for the end, and then looks where the body is.
      expect(outcome, `seed ${seed}`).toMatchObject({ failure: undefined, arrived: 1 });
    }
  },
);

test("nor does one that is held just short of its goal, under a camera too noisy to show that at once", async () => {
  for (let seed = 1; seed <= 20; seed++) {
    let heldAt = Infinity;
    const outcome = await driveWatched(along({}, 0.4), { seed, faults: readFaults("noise=0.01") }, ({ world }) => {
      const [body] = world.bodies;
      if (body.x > 1.365) heldAt = Math.min(heldAt, world.time);
      body.frozen = world.time >= heldAt && world.time < heldAt + 8;
    });
    expect(outcome, `seed ${seed}`).toMatchObject({ failure: undefined, arrived: 1 });
  }
});

test("a holonomic robot does not slide aside for one picture that swaps it with its neighbour", async () => {
  const robots = [0.085, 0.255].map((y, index) => ({
    id: `r${index}`,
    drive: "holonomic",
    path: [
      [0.2, y],
      [1.8, y],
    ],
  }));
  const checked = planMission(parseScenario({ map: { size: [2, 0.34] }, robots }));
  for (let seed = 1; seed <= 10; seed++) {
    let isStruck = false;
    const outcome = await driveWatched(checked, { seed }, ({ world, clock, injector }) => {
      if (isStruck || world.bodies[0].x < 0.8) return;
      isStruck = true;
      const { camera } = injector.targets;
      camera.isOff = true;
      clock.at(clock.now() + 0.35, () => {
        camera.topics.reverse();
        clock.at(clock.now() + 0.15, () => Object.assign(camera, { isOff: false }));
        clock.at(clock.now() + 0.26, () => camera.topics.reverse());
      });
    });
    expect([outcome.failure, outcome.minWallClearance > 0.01], `seed ${seed}`).toEqual([undefined, true]);
  }
});

test("robots that are parked too close for the tracker's noise are held, and the message says why", async () => {
  for (const seed of [1, 2, 3]) {
    const outcome = await simulate(planFloorCase("row.json"), { seed, faults: readFaults("noise=0.01") });
    expect(outcome.failure).toMatch(/^the mission is held, .* only 2.0 cm between robots, .* noise of [01].\d cm/);
    expect(outcome.minClearance).toBeGreaterThan(0.015);
  }
});

test("misread pictures cost no new plan", async () => {
  const outcome = await driveWatched(planFloorCase("door.json"), { faults: readFaults("misread=0.1") }, () => {});
  expect(outcome).toMatchObject({ failure: undefined, arrived: 6, replans: 0 });
});

test("a robot that is slower than its motors' dead band gets there all the same", async () => {
  const outcome = await simulate(along({ maxSpeed: 0.03, heading: 1 }, 0.5), { faults: readFaults("deadband=0.05") });
  expect(outcome).toMatchObject({ failure: undefined, arrived: 1 });
});

test("a robot whose camera is noisier than its margin is wide soon stands", async () => {
  let furthest = 0;
  const outcome = await driveWatched(along(), { faults: readFaults("noise=0.03") }, ({ world }) => {
    furthest = Math.max(furthest, Math.hypot(world.bodies[0].x - 1, world.bodies[0].y - 1));
  });
  expect([outcome.arrived, furthest < 0.1]).toEqual([0, true]);
});

describe("the camera's positions go through the station's relay", () => {
  const channelsHeard = async (options) => {
    const heard = new Set();
    const onTraffic = (_id, direction, bytes) => {
      const channel = /\/a\/(fix|position)/.exec(Buffer.from(bytes).toString("latin1"))?.[1];
      if (channel && direction === "received") heard.add(channel);
    };
    expect(await simulate(along(), { ...options, onTraffic })).toMatchObject({ failure: undefined, arrived: 1 });
    return [...heard];
  };

  test("and a robot gets fixes alone", async () => {
    expect(await channelsHeard({})).toEqual(["fix"]);
  });

  test("and without the station it reads them itself", async () => {
    expect(await channelsHeard({ stationLeaves: true })).toEqual(["fix", "position"]);
  });
});
