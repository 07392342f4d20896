import { describe, expect, onTestFinished, test } from "vitest";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { compile } from "../../groundstation/robots/espruino/sandbox.ts";
import { Order } from "../../planner-core/zones.ts";
import { alone, crossed, ENTER } from "./dispatches.ts";
import { Stage } from "./stage.ts";

const program = compile(await buildForBoard("simulator"));

const MISSION = alone().mission;
const TICK = 0.1;

async function idleRobot() {
  const stage = new Stage();
  onTestFinished(() => expect(stage.crashes).toEqual([]));
  await stage.boot(program);
  await stage.reach("idle");
  return stage;
}

async function underWay() {
  const stage = await idleRobot();
  stage.send("dispatch", alone());
  await stage.until(() => stage.body.x > 0.5);
  return stage;
}

async function expectToStand(stage, seconds = 20) {
  const { length } = stage.moves;
  await stage.wait(seconds);
  expect([stage.moves.length, stage.areMotorsOff]).toEqual([length, true]);
}

async function expectArrival(stage) {
  await stage.reach("arrived");
  expect(stage.body.x).toBeCloseTo(2, 1);
}

/** The tracker's own JSON at 30 Hz, in place of fixes. */
function streamPositions(stage, change = (position) => position) {
  const { body, clock } = stage;
  stage.isTracking = false;
  const send = () => {
    const position = change({ x: body.x, y: body.y, heading: body.heading, time: clock.now(), age: 0 });
    stage.send("position", Buffer.from(typeof position === "string" ? position : JSON.stringify(position)));
    clock.at(clock.now() + 1 / 30, send);
  };
  send();
}

describe("an emergency stop", () => {
  // The sandbox is as slow as an ESP32, and its clock is virtual.
  test.each(Array.from({ length: 12 }, (_, step) => [step * 0.083, step % 2 === 1]))(
    "cuts the motors within two ticks of its sending, %f s on (flooded by a tracker: %s)",
    async (delay, isFlooded) => {
      const stage = await underWay();
      if (isFlooded) {
        stage.tellFleet("relay", Float64Array.of(0, 0));
        streamPositions(stage);
      }
      await stage.wait(2 + delay);
      expect(stage.body.speed).toBeGreaterThan(0.15);
      stage.order(1, 0, 0, 0, 0);
      await stage.wait(2 * TICK - 0.01);
      expect(stage.areMotorsOff).toBe(true);
      await expectToStand(stage, 3);
      expect(stage.status).toMatchObject({ state: "held", control: Float64Array.of(1, 0, 0, 0, 0) });
    },
  );

  test("holds across a reconnection, a station that has forgotten it, and an older release", async () => {
    const stage = await underWay();
    stage.order(5, 4, 0, 0, 0);
    await stage.reach("held");
    stage.setBroker(false);
    stage.order(0, 0, 0, 0, 0);
    await expectToStand(stage);
    stage.setBroker(true);
    await expectToStand(stage);
    expect(stage.status).toMatchObject({ state: "held", control: Float64Array.of(5, 4, 0, 0, 0) });
    for (const release of [4, NaN, Infinity]) stage.order(0, release, 0, 0, 0);
    await expectToStand(stage);
    stage.order(5, 5, 0, 0, 0);
    await expectArrival(stage);
  });

  test("that was sent while the robot was cut off is heard before it drives on", async () => {
    const stage = await underWay();
    stage.setBroker(false);
    await stage.wait(3);
    stage.order(1, 0, 0, 0, 0);
    stage.setBroker(true);
    await expectToStand(stage);
    expect(stage.status.state).toBe("held");
  });

  test("might have been lost with the broker's memory, so the robot waits to hear that there is none", async () => {
    const stage = await underWay();
    stage.setBroker(false);
    stage.tellFleet("control", new Uint8Array());
    await stage.wait(3);
    stage.setBroker(true);
    await expectToStand(stage);
    expect(stage.status.state).toBe("unsure");
    expect(stage.status.control).toBeUndefined();
    stage.order(0, 0, 0, 0, 0);
    await expectArrival(stage);
  });

  test("keeps a robot from setting off, and is not brought back by a late repeat", async () => {
    const stage = await idleRobot();
    stage.order(1, 0, 0, 0, 0);
    stage.send("dispatch", alone());
    await expectToStand(stage);
    stage.order(1, 1, 0, 0, 0);
    await stage.until(() => stage.body.x > 0.5);
    stage.order(1, 0, 0, 0, 0);
    await expectArrival(stage);
  });
});

describe("a pause", () => {
  test("brakes within the robot's limit, and a resume goes on", async () => {
    const stage = await underWay();
    const from = stage.body.x;
    stage.order(0, 0, 1, 0, 0);
    await stage.wait(0.3);
    expect(stage.body.speed).toBeGreaterThan(0.08);
    await stage.reach("held");
    await expectToStand(stage);
    // A tick's reaction, and 0.2² / (2 × 0.4).
    expect(stage.body.x - from).toBeLessThan(0.2 * 2 * TICK + 0.05);
    stage.order(0, 0, 1, 1, 0);
    await expectArrival(stage);
  });

  test.each([0.05, 0.4, 0.85])("may end after %f s, while the robot still brakes", async (seconds) => {
    const stage = await underWay();
    stage.order(0, 0, 1, 0, 0);
    await stage.wait(seconds);
    stage.order(0, 0, 1, 1, 0);
    await expectArrival(stage);
  });
});

describe("a cancel", () => {
  test("ends the mission where the robot is, and the next starts from there", async () => {
    const stage = await underWay();
    stage.order(0, 0, 0, 0, MISSION);
    await stage.reach("idle");
    stage.send("dispatch", alone());
    await expectToStand(stage);
    const [x, y] = stage.status.pose;
    expect(Math.hypot(x - stage.body.x, y - stage.body.y)).toBeLessThan(0.005);
    expect(x).toBeLessThan(0.65);
    stage.send("dispatch", alone({ mission: MISSION + 1, route: Float32Array.of(x, y, 0, 0, 2 - x, 0.2, 0) }));
    await expectArrival(stage);
  });

  test("frees a robot that waits for a dead neighbour's trajectory", async () => {
    const stage = await idleRobot();
    stage.send("dispatch", crossed(Order.Open, "higher"));
    await stage.reach("planning");
    stage.order(0, 0, 0, 0, MISSION);
    await stage.reach("idle");
    stage.send("dispatch", alone({ mission: MISSION + 1 }));
    await expectArrival(stage);
  });

  test("also stops a dispatch that it has overtaken", async () => {
    const stage = await idleRobot();
    stage.order(0, 0, 0, 0, MISSION);
    stage.send("dispatch", alone());
    await expectToStand(stage);
    expect(stage.status).toMatchObject({ state: "idle", mission: 0 });
  });
});

test("a dispatch for an earlier boot is ignored", async () => {
  const stage = await idleRobot();
  stage.send("dispatch", { ...alone(), boot: stage.status.boot - 1 });
  await expectToStand(stage);
  stage.send("dispatch", { ...alone(), boot: stage.status.boot });
  await expectArrival(stage);
});

describe("the tracker's own positions", () => {
  test("are read only while no station relays them", async () => {
    const stage = await underWay();
    stage.tellFleet("relay", Float64Array.of(1, 0));
    streamPositions(stage);
    await stage.reach("unsure");
    await expectToStand(stage, 5);
    stage.tellFleet("relay", Float64Array.of(0, 0));
    await expectArrival(stage);
  });

  test("are read one at a time, so that a tracker at 120 Hz piles nothing up before a stop", async () => {
    const stage = await underWay();
    stage.tellFleet("relay", Float64Array.of(0, 0));
    for (let streams = 0; streams < 4; streams++) {
      streamPositions(stage);
      await stage.wait(1 / 120);
    }
    await stage.until(() => stage.body.x > 1 && stage.body.speed > 0.1);
    stage.order(1, 0, 0, 0, 0);
    await stage.wait(1);
    expect(stage.areMotorsOff).toBe(true);
  });

  test.each([
    ["have no time", ({ time, ...position }) => position],
    ["have a null", (position) => ({ ...position, x: null })],
    ["have text for a number", (position) => ({ ...position, y: "1" })],
    ["come from the future", (position) => ({ ...position, age: -1 })],
    ["are cut short", (position) => JSON.stringify(position).slice(0, -1)],
    ["are null", () => "null"],
  ])("count as none if they %s", async (_, change) => {
    const stage = await underWay();
    stage.tellFleet("relay", Float64Array.of(0, 0));
    streamPositions(stage, change);
    await stage.reach("unsure");
    await expectToStand(stage, 5);
    expect(stage.status.state).toBe("unsure");
  });

  test.each([3600, 3, 0.5])("are of use again after the tracker's clock has lost %d s", async (lost) => {
    const stage = await underWay();
    stage.tellFleet("relay", Float64Array.of(0, 0));
    streamPositions(stage, (position) => ({ ...position, time: position.time - lost }));
    await expectArrival(stage);
  });
});

test("a link that turns slow is not taken for a tracker's clock that has lost time", async () => {
  const stage = await underWay();
  stage.lag = 2.6;
  await stage.wait(10);
  await expectToStand(stage, 20);
});

test.each([-1000, -1, -0.15, -0.05, 0.05, 0.2, 0.35, 1, 1000])(
  "a robot whose clock jumps by %d s keeps to its gate",
  async (jump) => {
    const stage = await idleRobot();
    stage.send("dispatch", crossed(Order.Theirs, "lower"));
    await stage.until(() => stage.body.x > ENTER - 0.15);
    stage.sandbox.clockError += jump;
    await stage.wait(30);
    expect(stage.body.x).toBeLessThan(ENTER + 0.02);
    expect(Math.max(...stage.said.progress.map(([, passed]) => passed))).toBeLessThan(stage.body.x + 0.02);
    expect(stage.status.pose[0]).toBeCloseTo(stage.body.x, 2);
    expect(stage.status.state).toBe(jump < -TICK ? "idle" : "driving");
  },
);

test.each([
  [0.1, "stands"],
  [0.25, "drives"],
])("a robot whose clock jumps by %d s while it %s matches the tracker's anew", async (jump, what) => {
  const stage = await (what === "stands" ? idleRobot() : underWay());
  stage.sandbox.clockError += jump;
  if (what === "stands") stage.send("dispatch", alone());
  await stage.until(() => stage.body.x > 1.2);
  const { length } = stage.said.status;
  await stage.until(() => stage.said.status.length > length);
  // Its fixes come every 0.3 s, and take it 0.1 s to weigh. With its clock unmatched none would seem so young.
  const ages = [];
  for (let count = 1; count <= 3; count++) {
    await stage.until(() => stage.said.status.length > length + count);
    ages.push(stage.status.pose[3]);
  }
  expect(Math.min(...ages)).toBeLessThan(0.22);
  await expectArrival(stage);
});

describe("a command", () => {
  async function ask(stage, command) {
    const { length } = stage.said.reply;
    stage.send("command", { boot: stage.status.boot, ...command });
    await stage.wait(1);
    return stage.said.reply.slice(length);
  }

  test("is answered, and again when it is repeated, but not once a newer one has come", async () => {
    const stage = await idleRobot();
    const refusal = { id: 1.7e12, error: "a tracker gives its position" };
    const place = { id: 1.7e12, verb: "place", value: [0, 0, 0] };
    expect([await ask(stage, place), await ask(stage, place)]).toEqual([[refusal], [refusal]]);
    expect(await ask(stage, { id: 1.8e12, verb: "edges" })).toEqual([{ id: 1.8e12, value: null }]);
    expect(await ask(stage, place)).toEqual([]);
    expect(await ask(stage, { id: 1.9e12, verb: "dance" })).toMatchObject([
      { error: expect.stringContaining("no such command") },
    ]);
  });

  test("is ignored if it is for another boot or malformed, or the robot is on a mission", async () => {
    const stage = await idleRobot();
    for (const command of [{ id: 1, boot: 0 }, { id: "1" }, { id: Infinity }, { id: null }, { id: 0 }, {}]) {
      expect(await ask(stage, { verb: "restart", ...command })).toEqual([]);
    }
    stage.send("dispatch", alone());
    await stage.reach("driving");
    expect(await ask(stage, { id: 1, verb: "restart" })).toEqual([]);
    await expectArrival(stage);
  });
});
