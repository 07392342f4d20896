import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sleep } from "../../../../groundstation/base/clock.ts";
import { InputError } from "../../../../groundstation/base/errors.ts";
import { encode, topicOf } from "../../../../groundstation/robots/wire.ts";
import { MOST_CORNERS, MOST_RUNS, requestFromJson } from "../../../../groundstation/station/missions/request.ts";
import { FLEET, TestFleet } from "./test-fleet.ts";

const column = (x, count = 3) => [0.5, 1, 1.5].slice(0, count).map((y) => [x, y]);
const THREE = { a: [0.5, 0.5], "b/ü": [0.5, 1], c: [0.5, 1.5] };
const FAR = column(2.5);

async function underWay(request = {}) {
  const floor = await TestFleet.open(THREE);
  await floor.send({ goals: FAR, ...request });
  await floor.until(() => floor.body("a").x > 0.8);
  return floor;
}

describe("missions", () => {
  test("follow one another from where the robots really stand, and take in one that joins late", async () => {
    const floor = await TestFleet.open(THREE, { off: ["c"] });
    expect(await floor.send({ goals: column(1.5, 2) })).toMatchObject({
      number: 1,
      robots: ["a", "b/ü"],
      bystanders: ["c"],
    });
    await floor.finish(column(1.5, 2));
    Object.assign(floor.body("a"), { x: 2, y: 0.3, heading: 2 });
    await floor.switchOn("c");
    await floor.until(() => floor.robot("c").state === "idle");
    const row = [0.6, 0.9, 1.2].map((x) => [x, 0.3]);
    const stale = Object.entries(THREE).map(([id, start]) => ({ id, start }));
    expect(await floor.send({ goals: row, robots: stale })).toMatchObject({ number: 2, driving: 3 });
    await floor.finish(row);
    expect(floor.robot("c")).toMatchObject({ state: "arrived", memory: expect.any(Number), problem: null });
    expect(floor.robot("c").position.x).toBeCloseTo(floor.body("c").x, 1);

    expect(await floor.send({ goals: row })).toMatchObject({ state: "done", driving: 0 });
    expect(readdirSync(floor.folder).sort()).toEqual(["mission-3.json", "setting.json", "state.json"]);
  });

  test("are slowed, with a warning, where a margin is too thin for the speed", async () => {
    const floor = await TestFleet.open(THREE);
    const { warning } = await floor.send({ goals: FAR, defaults: { maxSpeed: 1 } });
    expect(warning).toMatch(
      /too thin for 1 m\/s, so it drives at most 0.25 m\/s.* 2 more robots are slowed too.* a higher maxAccel/,
    );
    await floor.finish(FAR);
  });

  test("take a robot's place from several pictures, and never from one that has its marker elsewhere", async () => {
    const floor = await TestFleet.open(THREE, { off: ["c"] });
    const marker = floor.service.station.roster.members.get("c");
    floor.garble = (position) => (position.y > 1.4 ? { ...position, x: 2 } : position);
    await floor.until(() => marker.tracked.x > 1);
    floor.garble = (position) => position;
    expect(marker.placeSince(0)).toBeUndefined();
    await floor.until(() => marker.tracked.x < 1);
    expect(marker.placeSince(0)).toMatchObject({ x: expect.closeTo(0.5, 2), y: expect.closeTo(1.5, 2) });
  });

  test.each([
    ["polygons", undefined],
    [
      "a grid",
      { kind: "grid", columns: 80, rows: 120, cell: 0.025, origin: [3, 0], yaw: Math.PI / 2, blocked: [9600] },
    ],
  ])("go round a robot that is switched off, on %s", async (_, map) => {
    const floor = await TestFleet.open({ a: [0.5, 1], dead: [1.5, 1] });
    await floor.switchOff("dead");
    floor.hidden.add("dead");
    await floor.wait(15);
    const goals = [[2.5, 1]];
    await expect(floor.send({ goals: [[1.5, 1]], ...(map && { map }) })).rejects.toThrow(
      /goals\[0\].*takes no part: dead/,
    );
    expect(await floor.send({ goals, ...(map && { map }) })).toMatchObject({ bystanders: ["dead"] });
    await floor.finish(goals);
    floor.service.forget("dead");
    expect(floor.robot("dead")).toBeUndefined();
  });

  test("are planned for the fleet file's size and speed, even if they ask for less and more", async () => {
    const floor = await TestFleet.open({ a: [0.5, 1] });
    floor.fleet.defaults = { radius: 0.1, maxSpeed: 0.1, margin: 0.03 };
    await floor.send({ goals: [[1, 1]], defaults: { radius: 0.05, maxSpeed: 0.3, margin: 0.04, latency: 0.5 } });
    expect(floor.service.station.execution.checked.scenario.robots).toMatchObject([
      { radius: 0.1, maxSpeed: 0.1, margin: 0.04, latency: 0.5 },
    ]);
  });
});

describe("a mission is refused", () => {
  test("while another is under way", async () => {
    const floor = await underWay();
    await expect(floor.send({ goals: FAR })).rejects.toThrow("a mission is under way");
    await expect(floor.settle(floor.service.maintenance.update("a", "x"))).rejects.toThrow("not parked");
    await floor.finish(FAR);
  });

  test("if it names a robot that is not ready, or has no map", async () => {
    const floor = await TestFleet.open(THREE);
    await expect(floor.send({ goals: FAR, robots: [{ id: "a" }, { id: "z" }] })).rejects.toThrow(
      "not ready: z (offline)",
    );
    await expect(floor.send({ goals: FAR, map: undefined })).rejects.toThrow(InputError);
    expect(floor.mission).toBeNull();
  });

  test("while nobody knows where a robot stands, unless it is said to be off the floor", async () => {
    const floor = await TestFleet.open(THREE);
    floor.hidden.add("c");
    await floor.wait(10);
    await expect(floor.send({ goals: FAR })).rejects.toThrow("where these robots stand: c (not seen by the tracker)");
    expect(await floor.send({ goals: FAR, without: ["c"] })).toMatchObject({ robots: ["a", "b/ü"], bystanders: [] });
  });

  test.each([
    ["a robot is moved", (floor) => Object.assign(floor.body("c"), { x: 1.5 }), "robot c was moved"],
    ["the emergency stop is pressed", (floor) => floor.service.halt("stop"), "called off"],
    ["it is cancelled", (floor) => floor.service.halt("cancel"), "called off"],
  ])("if %s during its planning", async (_, act, message) => {
    const floor = await TestFleet.open(THREE);
    floor.whilePlanning = () => {
      act(floor);
      return sleep(floor.clock, 3);
    };
    await expect(floor.send({ goals: FAR })).rejects.toThrow(message);
    await floor.expectToStand(10);
  });
});

test("a mission whose sender hangs up during the planning is called off", async () => {
  const floor = await TestFleet.open(THREE);
  const gone = new AbortController();
  floor.whilePlanning = async () => gone.abort();
  await expect(floor.send({ goals: FAR }, gone.signal)).rejects.toThrow("called off");
  await floor.expectToStand(10);
});

test("a pause that comes during the last look at the floor calls the mission off", async () => {
  const floor = await TestFleet.open(THREE);
  floor.whilePlanning = async () => floor.clock.at(floor.clock.now(), () => floor.service.halt("pause"));
  await expect(floor.send({ goals: FAR })).rejects.toThrow("called off");
  await floor.expectToStand(10);
});

test("a map with more walls than the station has memory for is refused", () => {
  const blocked = new Array(MOST_RUNS + 1).fill(1);
  const map = { kind: "grid", columns: blocked.length, rows: 1, cell: 1, origin: [0, 0], yaw: 0, blocked };
  expect(() => requestFromJson({ map, goals: FAR })).toThrow(`map: has over ${MOST_RUNS} runs`);
  const obstacles = [new Array(MOST_CORNERS + 1).fill([1, 1])];
  expect(() => requestFromJson({ map: { size: [3, 2], obstacles }, goals: FAR })).toThrow(
    `over ${MOST_CORNERS} corners`,
  );
});

test("one wild status does not use up the mission numbers", async () => {
  const floor = await TestFleet.open(THREE);
  (await floor.network.connectBus()).publish(
    topicOf(FLEET, "wild", "status"),
    encode({ state: "idle", mission: 2 ** 24 }),
  );
  await floor.wait(1);
  expect(await floor.send({ goals: FAR, without: ["wild"] })).toMatchObject({ number: 1 });
});

describe("orders", () => {
  test("pause and resume", async () => {
    const floor = await underWay();
    floor.service.halt("pause");
    await floor.wait(1.5);
    await floor.expectToStand(10);
    expect([floor.mission.state, floor.robot("a").state, floor.robot("a").obeys]).toEqual(["paused", "held", true]);
    floor.service.station.resume();
    await floor.finish(FAR);
  });

  test("cancel, and send another at once", async () => {
    const floor = await underWay();
    floor.service.halt("cancel");
    expect(floor.mission.state).toBe("cancelled");
    await floor.send({ goals: column(0.4) });
    await floor.finish(column(0.4));
  });

  test("an emergency stop needs a release, and that alone moves nothing", async () => {
    const floor = await underWay();
    floor.service.halt("stop");
    await floor.wait(1);
    expect(() => floor.service.station.resume()).toThrow("release it first");
    await floor.expectToStand(5);
    floor.service.release();
    await floor.expectToStand(5);
    floor.service.station.resume();
    await floor.finish(FAR);
    floor.service.halt("stop");
    await expect(floor.send({ goals: column(1) })).rejects.toThrow("release it first");
  });

  test("a robot that has its dispatch, and has not been heard since, does not count as parked", async () => {
    const floor = await TestFleet.open(THREE);
    floor.link("c").set(false, true);
    await floor.send({ goals: FAR });
    floor.service.halt("cancel");
    await expect(floor.send({ goals: column(1.5) })).rejects.toThrow("may still be moving: c");
  });

  test("a robot that fell silent in mid-mission blocks the next until it is seen to stand", async () => {
    const floor = await underWay();
    await floor.switchOff("a");
    floor.hidden.add("a");
    floor.service.halt("cancel");
    await expect(floor.send({ goals: FAR })).rejects.toThrow("may still be moving: a (offline)");
    await floor.wait(15);
    await expect(floor.send({ goals: FAR })).rejects.toThrow("where these robots stand: a (offline)");
    floor.hidden.clear();
    expect(await floor.send({ goals: FAR })).toMatchObject({ bystanders: ["a"] });
  });
});

describe("when the station is killed", () => {
  test("the robots read the tracker themselves, and drive on without a stop", async () => {
    const floor = await underWay();
    await floor.killStation();
    const speeds = [];
    await floor.until(() => speeds.push(floor.body("a").speed) && floor.body("a").x > 2.3);
    expect(Math.min(...speeds)).toBeGreaterThan(0.02);
    await floor.wait(5);
    floor.expectOn(FAR);
    await floor.startStation();
    await floor.finish(FAR);
  });

  test.each([0, 2, 8])("%d s after the dispatch, the next station sends the remaining rounds", async (seconds) => {
    const floor = await TestFleet.open({ a: [0.5, 0.5], b: [0.5, 1] });
    const goals = [...column(1.3, 2), ...column(2.1, 2)];
    expect(await floor.send({ goals, rounds: true })).toMatchObject({ rounds: 2 });
    await floor.wait(seconds);
    await floor.killStation();
    await floor.wait(1);
    await floor.startStation();
    await floor.finish(column(2.1, 2));
    expect(await floor.send({ goals: column(1, 2) })).toMatchObject({ number: 3 });
  });

  test("and its notes are lost, the next keeps the stop and uses no number again", async () => {
    const floor = await underWay();
    floor.service.halt("stop");
    await floor.wait(1);
    await floor.killStation();
    rmSync(join(floor.folder, "state.json"));
    await floor.startStation();
    await floor.expectToStand(5);
    expect(floor.service.view()).toMatchObject({ stopped: true, mission: null });
    floor.service.release();
    await floor.expectToStand(5);
    await expect(floor.send({ goals: FAR })).rejects.toThrow("may still be moving: a (held)");
    floor.service.halt("cancel");
    expect(await floor.send({ goals: FAR })).toMatchObject({ number: 2 });
    await floor.finish(FAR);
  });

  test("the next keeps the last map and sizes for a mission that brings none", async () => {
    const floor = await TestFleet.open({ a: [0.5, 1] });
    const obstacles = [
      [
        [1.4, 0.5],
        [1.6, 0.5],
        [1.5, 1.5],
      ],
    ];
    await floor.send({ map: { size: [3, 2], obstacles }, defaults: { radius: 0.09 }, goals: [[0.8, 1]] });
    await floor.finish([[0.8, 1]]);
    await floor.killStation();
    await floor.startStation();
    await floor.send({ map: undefined, goals: [[2.5, 1]] });
    expect(floor.service.station.execution.checked.scenario).toMatchObject({
      map: { obstacles },
      robots: [{ radius: 0.09 }],
    });
  });

  test("the next still knows where a robot was left switched off", async () => {
    const floor = await TestFleet.open({ a: [0.5, 1], dead: [1.5, 1] });
    await floor.switchOff("dead");
    floor.hidden.add("dead");
    await floor.wait(6);
    await floor.killStation();
    await floor.startStation();
    expect(await floor.send({ goals: [[2.5, 1]] })).toMatchObject({ bystanders: ["dead"] });
    await floor.finish([[2.5, 1]]);
  });

  test("and its notes are damaged, the next says so and leaves them alone", async () => {
    const floor = await underWay();
    await floor.killStation();
    writeFileSync(join(floor.folder, "mission-1.json"), "{");
    await expect(floor.startStation()).rejects.toThrow(/mission-1.json:1: not valid JSON\nTo start without/);
  });
});

test("a stop goes out even if the station cannot write its notes", async () => {
  const floor = await underWay();
  rmSync(floor.folder, { recursive: true });
  floor.service.halt("stop");
  await floor.wait(1);
  await floor.expectToStand(5);
  expect(floor.warnings[0]).toMatch(/cannot keep its notes/);
});

describe("a tracker", () => {
  test("may leave out its time", async () => {
    const floor = await TestFleet.open(THREE, { off: ["a", "b/ü", "c"] });
    floor.garble = ({ time, ...position }) => position;
    await floor.wait(1);
    await floor.switchOn("a");
    await floor.until(() => floor.robot("a").state === "idle");
    await floor.send({ goals: [[2.5, 1]] });
    await floor.finish([[2.5, 1]]);
  });

  test.each([
    [(position) => ({ ...position, time: position.time * 1000 }), "time: must be in seconds"],
    [(position) => ({ ...position, heading: 90 }), "heading: must be in radians"],
    [(position) => ({ ...position, x: null }), "x: must be a number, not empty"],
    [() => [1, 2, 3], "must be a set of keys"],
  ])("is told what is wrong with its messages (%#)", async (garble, message) => {
    const floor = await TestFleet.open({ a: [0.5, 1] });
    floor.garble = garble;
    await floor.wait(5);
    expect(floor.robot("a").problem).toContain(message);
    expect(floor.robot("a").position.age).toBeGreaterThan(4);
  });
});
