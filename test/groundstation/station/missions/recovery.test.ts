import { describe, expect, test } from "vitest";
import { topicOf } from "../../../../groundstation/robots/wire.ts";
import { box } from "../../../support/scenarios.ts";
import { FLEET, TestFleet } from "./test-fleet.ts";

/** b follows a along one line. */
const FILE = { a: [0.7, 1], b: [0.3, 1] };
const AHEAD = [
  [2.7, 1],
  [2.3, 1],
];

async function underWay(starts = FILE, request = {}) {
  const floor = await TestFleet.open(starts, { map: request.map });
  await floor.send({ goals: AHEAD, ...request });
  await floor.until(() => floor.body("a").x > 1.2);
  return floor;
}

const end = (floor) => floor.until(() => ["done", "blocked", "cancelled"].includes(floor.mission.state));

describe("a robot that dies in mid-route", () => {
  test("is driven round, and a spare takes its goal", async () => {
    const floor = await underWay({ ...FILE, spare: [0.2, 0.2] });
    await floor.switchOff("a");
    await floor.until(() => floor.mission.state === "replanning");
    expect(floor.mission.cause).toBe("held up by a (offline)");
    await floor.finish(AHEAD);
    expect(floor.mission).toMatchObject({ number: 1, replans: 1, cause: null });
  });

  test("unseen is avoided everywhere that it might be", async () => {
    const floor = await underWay(FILE, {
      goals: [
        [2.7, 1],
        [2.3, 1],
        [2.8, 0.6],
      ],
    });
    floor.hidden.add("a");
    floor.link("a").set(true);
    await floor.until(() => floor.mission.replans === 1);
    await floor.switchOff("a");
    let nearest = Infinity;
    await floor.until(() => {
      const { x, y } = floor.body("b");
      if (x > floor.body("a").x) nearest = Math.min(nearest, Math.abs(y - 1));
      return floor.mission.state === "blocked";
    });
    floor.expectOn([[2.8, 0.6]]);
    expect(nearest).toBeGreaterThan(0.12);
    expect(floor.mission.cause).toMatch(
      /^1 goal cannot be reached; left out: a \(offline\); a is in the way of the goal at/,
    );
  });

  test("in a doorway is reported, with whom it blocks", async () => {
    const map = { size: [3, 2], obstacles: [box(1, 0, 1.6, 0.88), box(1, 1.12, 1.6, 2)] };
    const floor = await underWay(FILE, { map });
    await floor.switchOff("a");
    await end(floor);
    expect(floor.mission).toMatchObject({
      state: "blocked",
      cause: "2 goals cannot be reached; left out: a (offline); a blocks b",
    });
    await floor.switchOn("a");
    await floor.expectToStand(30);
  });
});

test.each([
  ["restarts", (floor) => floor.switchOff("a").then(() => floor.switchOn("a"))],
  ["is put down elsewhere", (floor) => Object.assign(floor.body("a"), { x: 1.5, y: 0.4, heading: 2 })],
  [
    "is stuck for a minute",
    (floor) => {
      floor.body("a").frozen = true;
      floor.clock.at(floor.clock.now() + 60, () => Object.assign(floor.body("a"), { frozen: false }));
    },
  ],
  [
    "hears nothing for 40 s",
    (floor) => {
      floor.link("a").set(true, false);
      floor.clock.at(floor.clock.now() + 40, () => floor.link("a").set(false));
    },
  ],
])("a robot that %s arrives after all", async (_, strike) => {
  const floor = await underWay();
  await strike(floor);
  await floor.finish(AHEAD);
  expect(floor.mission.replans).toBeGreaterThan(0);
});

test("a parked robot that is put in another's way stops the plan", async () => {
  const floor = await underWay(
    { a: [0.7, 1], parked: [0.3, 0.3] },
    { goals: [[2.7, 1]], robots: [{ id: "a" }, { id: "parked" }] },
  );
  Object.assign(floor.body("parked"), { x: 2.1, y: 1 });
  await floor.finish([[2.7, 1]]);
  expect(floor.mission.replans).toBe(1);
});

test("goals that were visited in rounds are not visited again", async () => {
  const floor = await TestFleet.open({ a: [0.3, 1] });
  await floor.send({
    goals: [
      [0.8, 1],
      [1.6, 1],
      [2.4, 1],
    ],
    rounds: true,
  });
  await floor.until(() => floor.body("a").x > 1.2);
  await floor.switchOff("a");
  await floor.switchOn("a");
  await floor.until(() => floor.mission.replans === 1);
  expect(floor.service.station.execution.checked.scenario.goals).toEqual([
    [1.6, 1],
    [2.4, 1],
  ]);
  await floor.finish([[2.4, 1]]);
});

describe("during a replanning", () => {
  async function replanning() {
    const floor = await underWay();
    Object.assign(floor.body("a"), { y: 0.4 });
    await floor.until(() => floor.mission.state === "replanning");
    return floor;
  }

  test("a stop and its release set nothing in motion", async () => {
    const floor = await replanning();
    floor.service.halt("stop");
    await floor.wait(5);
    floor.service.release();
    await floor.expectToStand(100);
    floor.service.station.resume();
    await floor.finish(AHEAD);
  });

  test("a cancel ends the mission", async () => {
    const floor = await replanning();
    floor.service.halt("cancel");
    await floor.wait(2);
    await floor.expectToStand(30);
    expect(floor.mission.state).toBe("cancelled");
  });

  test("a killed station's successor carries on", async () => {
    const floor = await replanning();
    await floor.killStation();
    await floor.wait(5);
    await floor.startStation();
    await floor.finish(AHEAD);
  });
});

test("a long pause is no standstill", async () => {
  const floor = await underWay();
  floor.service.halt("pause");
  await floor.wait(100);
  floor.service.station.resume();
  await floor.finish(AHEAD);
  expect(floor.mission.replans).toBe(0);
});

test("new goals replace a mission under way, even while one robot does not hear", async () => {
  const floor = await underWay();
  floor.link("a").set(true);
  const goals = [[2, 1.05]];
  expect(await floor.send({ goals, replace: true })).toMatchObject({ robots: ["b"], bystanders: ["a"] });
  floor.link("a").set(false);
  await floor.finish(goals);
  expect(floor.robot("a").state).toBe("idle");
});

test("a mission that is too big for a robot's memory is refused, and nothing of it is sent", async () => {
  const floor = await TestFleet.open(FILE, { off: ["b"] });
  await floor.switchOn("b", 750);
  await floor.until(() => floor.robot("b")?.state === "idle");
  await expect(floor.send({ goals: AHEAD })).rejects.toThrow(/^robot b: .* need about \d+ variables .* it has 750;/);
  await floor.expectToStand(10);
  expect([floor.mission, floor.robot("a").state]).toEqual([null, "idle"]);
});

describe("a robot that is carried into the way", () => {
  const carry = (floor, id, x, y) => {
    Object.assign(floor.body(id), { x, y });
    floor.world.monitor.lookAgain();
  };

  test("and then lost from sight is avoided where it was last seen", async () => {
    const floor = await underWay(
      { a: [0.7, 0.3], b: [0.3, 1.7] },
      {
        goals: [
          [2.7, 0.3],
          [2.7, 1.7],
        ],
      },
    );
    carry(floor, "a", 2, 1.7);
    await floor.wait(0.5);
    floor.hidden.add("a");
    await floor.switchOff("a");
    await end(floor);
    expect(floor.mission).toMatchObject({ state: "blocked", replans: 1 });
    floor.expectOn([[2.7, 1.7]]);
  });

  test("is noticed though it takes no part", async () => {
    const floor = await underWay({ ...FILE, c: [0.2, 0.2] }, { robots: [{ id: "a" }, { id: "b" }] });
    carry(floor, "c", 2, 1);
    await floor.until(() => floor.mission.state === "replanning");
    expect(floor.mission.cause).toBe("off their routes: c");
    await floor.finish(AHEAD);
  });
});

test("with goals of their own, a dead robot's goal stays empty, and the rest keep theirs over a restart", async () => {
  const floor = await TestFleet.open({ ...FILE, c: [2.7, 1.6], idle: [1.5, 0.3] });
  const robots = [
    { id: "a", goal: AHEAD[0] },
    { id: "b", goal: AHEAD[1] },
    { id: "c", goal: [0.3, 1.6] },
    { id: "idle" },
  ];
  await floor.send({ robots });
  await floor.until(() => floor.body("a").x > 1.2);
  await floor.switchOff("a");
  await floor.killStation();
  await floor.startStation();
  await end(floor);
  expect(floor.mission.cause).toBe("1 goal cannot be reached; left out: a (offline)");
  const near = (x, y) => ({ x: expect.closeTo(x, 1), y: expect.closeTo(y, 1) });
  expect(["b", "c", "idle"].map(floor.body)).toMatchObject([near(...AHEAD[1]), near(0.3, 1.6), near(1.5, 0.3)]);
});

describe("with fixed paths", () => {
  const STARTS = { a: [0.3, 1], b: [1.5, 0.2], c: [2.2, 0.2] };
  const lanes = (changes = {}) =>
    Object.entries({ a: [[2.7, 1]], b: [[1.5, 1.8]], c: [[2.2, 1.8]], ...changes }).map(([id, rest]) => ({
      id,
      path: [STARTS[id], ...rest],
    }));

  async function onLanes(changes = {}) {
    const floor = await TestFleet.open(STARTS);
    await floor.send({ robots: lanes(changes) });
    return floor;
  }

  test("a robot that does not stand at its path's start is named, and nothing is sent", async () => {
    const floor = await TestFleet.open({ ...STARTS, b: [1.55, 0.2] });
    await expect(floor.send({ robots: lanes() })).rejects.toThrow(/^robot b stands [45]\.\d cm from its path's start/);
    expect(floor.mission).toBeNull();
  });

  test("a bystander on a path is named", async () => {
    const floor = await TestFleet.open({ ...STARTS, idler: [1, 1] });
    await expect(floor.send({ robots: lanes() })).rejects.toThrow(/idler stays at .*, and blocks a$/);
  });

  test("a robot that reboots goes on along its own, round a hairpin, over a restart of the station", async () => {
    const floor = await onLanes({
      a: [
        [1, 1],
        [0.5, 1.1],
        [2.7, 1.5],
      ],
    });
    await floor.until(() => floor.body("a").y > 1.05);
    await floor.switchOff("a");
    await floor.until(() => floor.mission.state === "replanning");
    await floor.killStation();
    await floor.startStation();
    await floor.switchOn("a");
    let lowest = Infinity;
    await floor.until(() => {
      lowest = Math.min(lowest, floor.body("a").y);
      return floor.mission.state === "done";
    });
    floor.expectOn([
      [2.7, 1.5],
      [1.5, 1.8],
      [2.2, 1.8],
    ]);
    expect(lowest).toBeGreaterThan(1.04);
  });

  test("a robot that died unseen while the station was away is avoided on all that it could have driven", async () => {
    const map = { size: [10, 4] };
    const floor = await TestFleet.open({ a: [0.5, 1], b: [7.5, 3] }, { map });
    const robots = [
      {
        id: "a",
        path: [
          [0.5, 1],
          [9.5, 1],
        ],
      },
      {
        id: "b",
        path: [
          [7.5, 3],
          [7.5, 1],
        ],
      },
    ];
    await floor.send({ map, robots });
    await floor.until(() => floor.body("a").x > 7.45);
    floor.hidden.add("a");
    await floor.switchOff("a");
    await floor.killStation();
    // As after a restart of the broker.
    (await floor.network.connectBus()).publish(topicOf(FLEET, "a", "progress"), Buffer.alloc(0), true);
    await floor.wait(1);
    await floor.startStation();
    await end(floor);
    expect(floor.mission.cause).toBe("2 goals cannot be reached; left out: a (offline); a blocks b");
  });

  test("no new mission forgets an obstacle that still moves, even over a restart of the station", async () => {
    const floor = await TestFleet.open({ a: STARTS.a });
    const moving = [
      {
        radius: 0.2,
        timetable: [
          [40, 2, 1.8],
          [50, 2, 0.2],
        ],
      },
    ];
    await floor.send({ robots: [{ id: "a", path: [STARTS.a, [1, 1]] }], moving });
    const refusal = /^the last mission's obstacles may move for \d+ s more/;
    await floor.until(() => floor.isMoving);
    await expect(floor.send({ goals: [[2, 1]], replace: true })).rejects.toThrow(refusal);
    await floor.finish([[1, 1]]);
    await floor.killStation();
    await floor.startStation();
    await expect(floor.send({ goals: [[2, 1]] })).rejects.toThrow(refusal);
    await floor.send({ goals: [[2, 1]], moving: [] });
    await floor.finish([[2, 1]]);
    await floor.send({ goals: [[1, 1]] });
  });

  test("a robot that dies on a crossing blocks the other's path, and the rest arrive", async () => {
    const floor = await onLanes({
      a: [[1.9, 1]],
      c: [
        [2.2, 0.6],
        [2.9, 0.6],
        [2.9, 1.8],
        [2.2, 1.8],
      ],
    });
    await floor.until(() => floor.body("b").y > 0.97);
    await floor.switchOff("b");
    await end(floor);
    floor.expectOn([[2.2, 1.8]]);
    expect(floor.mission.cause).toBe("2 goals cannot be reached; left out: b (offline); b blocks a");
  });
});
