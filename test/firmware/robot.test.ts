import { describe, expect, onTestFinished, test } from "vitest";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { compile } from "../../groundstation/robots/espruino/sandbox.ts";
import { encode } from "../../groundstation/robots/wire.ts";
import { Progress, TrajectoryHead } from "../../planner-core/messages.ts";
import { Knot } from "../../planner-core/trajectory.ts";
import { Order } from "../../planner-core/zones.ts";
import { alone, crossed, ENTER, EXIT, hold, ZONE_ID } from "./dispatches.ts";
import { MALFORMED } from "./malformed.ts";
import { Stage } from "./stage.ts";

const firmware = await buildForBoard("simulator");
const program = compile(firmware);

const MISSION = alone().mission;
/** Metres: the dispatch's margin, within which a body counts as where it should be. */
const MARGIN = 0.02;
/** Seconds: to brake from 0.2 m/s at 0.4 m/s², and twice the latency. */
const HEADWAY = 0.5 + 2 * 0.3;

const progress = (passed, mission = MISSION) => Float64Array.of(mission, passed, 0);

/** The neighbour's two metres at full speed, from the time `start`. */
function trajectory({ start = 0, led = [], mission = MISSION } = {}) {
  const waiting = start ? [0, 0, 0, 0] : [];
  const driving = [
    [start, 0, 0, 0.4],
    [start + 0.5, 0.05, 0.2, 0],
    [start + 10, 1.95, 0.2, -0.4],
    [start + 10.5, 2, 0, 0],
  ];
  return Float32Array.of(mission, HEADWAY, led.length, ...led, ...waiting, ...driving.flat());
}

async function idleRobot(start = undefined) {
  const stage = new Stage(start);
  onTestFinished(() => expect(stage.crashes).toEqual([]));
  await stage.boot(program);
  await stage.reach("idle");
  return stage;
}

async function dispatched(dispatch, start = undefined) {
  const stage = await idleRobot(start);
  stage.send("dispatch", dispatch);
  return stage;
}

async function underWay() {
  const stage = await dispatched(alone());
  await stage.until(() => stage.body.x > 0.5);
  return stage;
}

function expectAt({ body }, x) {
  expect(Math.hypot(body.x - x, body.y - 1), `at ${body.x}, ${body.y}`).toBeLessThan(MARGIN);
  expect(body.speed).toBeLessThan(0.005);
}

async function expectArrival(stage) {
  await stage.reach("arrived");
  await stage.wait(1);
  expectAt(stage, 2);
  expect(stage.status).toMatchObject({ state: "arrived", mission: MISSION });
  expect(stage.areMotorsOff).toBe(true);
}

/** Far longer than the whole route takes. */
async function expectWaitAtGate(stage) {
  await stage.wait(30);
  expectAt(stage, ENTER);
  expect(stage.said.progress.at(-1)[Progress.Passed]).toBeLessThanOrEqual(ENTER);
  expect(stage.status.state).toBe("driving");
}

describe("at boot", () => {
  test("stops the motors first, and takes no dispatch until it knows where it is", async () => {
    const stage = new Stage();
    stage.isTracking = false;
    await stage.boot(program);
    await stage.until(() => stage.lines.length > 0);
    expect([stage.lines, stage.calls]).toEqual([["drive 0 0 0"], []]);
    await stage.reach("locating");
    stage.send("dispatch", alone());
    await stage.wait(10);
    expect(stage.status).toMatchObject({ state: "locating", mission: 0 });
    stage.isTracking = true;
    await stage.wait(10);
    expect(stage.status).toMatchObject({ state: "idle", mission: 0 });
    expect(stage.moves).toEqual([]);
  });

  test.each(["", "{", '{"version":2}'])("stops the motors even with the settings '%s'", async (settings) => {
    const stage = new Stage();
    await stage.boot(program, { "giveway.json": settings });
    await stage.wait(5);
    expect(stage.lines).toEqual(["drive 0 0 0"]);
    expect(stage.crashes).toEqual(["Error: Storage has no giveway.json of version 1"]);
  });
});

describe("a dispatch", () => {
  test("is planned, driven from its time 0, and reported on", async () => {
    const stage = await dispatched(alone({ startIn: 3 }));
    await stage.wait(3);
    expect(stage.moves).toEqual([]);
    expect([...stage.said.trajectory[0]]).toEqual([...trajectory()].map((value) => expect.closeTo(value, 2)));
    await stage.wait(5.25);
    expect(stage.body.x).toBeGreaterThan(0.9);
    expect(stage.body.x).toBeLessThan(1 + MARGIN);
    await expectArrival(stage);
    const passed = stage.said.progress.map((report) => report[Progress.Passed]);
    expect(passed).toEqual(passed.toSorted((a, b) => a - b));
    expect(stage.said.progress.at(-1).slice(0, Progress.Offset)).toEqual(Float64Array.of(MISSION, Infinity));
  });

  test("is ignored if it is malformed, and uses up no mission number", async () => {
    const stage = await idleRobot();
    for (const message of [new Uint8Array(0), encode(alone()).slice(0, -1), ...Object.values(MALFORMED)]) {
      stage.send("dispatch", message);
      await stage.wait(1);
    }
    await stage.wait(5);
    expect(stage.status).toMatchObject({ state: "idle", mission: 0 });
    expect(stage.moves).toEqual([]);
    stage.send("dispatch", alone());
    await expectArrival(stage);
  });

  test("is ignored if it is old or repeated, but the next is driven", async () => {
    const stage = await dispatched(alone());
    await expectArrival(stage);
    const back = Float32Array.of(2, 1, Math.PI, 0, 1, 0.2, 1.5);
    for (const mission of [MISSION, MISSION - 1, 0, -1]) stage.send("dispatch", alone({ mission, route: back }));
    await stage.wait(10);
    await expectArrival(stage);
    stage.send("dispatch", alone({ mission: MISSION + 1, route: back }));
    await stage.wait(15);
    expect(stage.status).toMatchObject({ state: "arrived", mission: MISSION + 1 });
    expectAt(stage, 1);
  });

  test("is ignored while the robot drives, even a newer one", async () => {
    const stage = await underWay();
    stage.send("dispatch", alone());
    stage.send("dispatch", alone({ mission: MISSION + 1 }));
    await expectArrival(stage);
  });

  test.each([
    ["beside", [0, 1.1]],
    ["behind", [-0.1, 1]],
    ["ahead of", [0.1, 1]],
    ["at the far end from", [2, 1]],
  ])("does not move a robot that stands %s the route's start, until it is put there", async (_, start) => {
    const stage = await dispatched(alone(), start);
    await stage.wait(20);
    expect(stage.status).toMatchObject({ state: "strayed", mission: MISSION });
    expect(stage.moves).toEqual([]);
    expect(Math.max(...stage.said.progress.map((report) => report[Progress.Passed]))).toBe(0);
    Object.assign(stage.body, { x: 0, y: 1 });
    await expectArrival(stage);
  });
});

describe("on its way", () => {
  /** Metres: 0.8 s at full speed, and the braking from it. */
  const BLIND = 0.21;

  test("it stops when the fixes stop, and goes on when they return", async () => {
    const stage = await underWay();
    stage.isTracking = false;
    await stage.wait(20);
    expect(stage.status.state).toBe("unsure");
    expect(stage.areMotorsOff).toBe(true);
    expect(stage.body.x).toBeLessThan(0.5 + BLIND + MARGIN);
    stage.isTracking = true;
    await expectArrival(stage);
  });

  test("it takes stale and broken fixes for none", async () => {
    const stage = await underWay();
    const { body, clock } = stage;
    stage.isTracking = false;
    for (let second = 0; second < 10; second++) {
      stage.send("fix", Float64Array.of(1, 0, body.x, body.y, body.heading));
      stage.send("fix", Float64Array.of(clock.now(), 60, body.x, body.y, body.heading));
      stage.send("fix", Float64Array.of(clock.now(), 0, body.x, body.y));
      await stage.wait(0.5);
      stage.send("fix", Float64Array.of(clock.now(), 0, NaN, body.y, body.heading));
      await stage.wait(0.5);
    }
    expect(stage.status.state).toBe("unsure");
    expect(body.x).toBeLessThan(0.5 + BLIND + MARGIN);
    stage.isTracking = true;
    await expectArrival(stage);
  });

  test("it stops when the broker stops, dials only with its motors off, and goes on", async () => {
    const stage = await underWay();
    stage.setBroker(false);
    await stage.wait(20);
    expect(stage.status).toMatchObject({ state: "offline" });
    expect(stage.areMotorsOff).toBe(true);
    expect(stage.body.x).toBeLessThan(0.5 + BLIND + MARGIN);
    stage.setBroker(true);
    await expectArrival(stage);
    expect(stage.calls.length).toBeGreaterThan(15);
    expect(stage.calls.filter((call) => call.isDriving)).toEqual([]);
  });

  test("it stops when it is pushed off its route, and goes on when it is put back", async () => {
    const stage = await underWay();
    stage.body.y += 0.1;
    await stage.wait(10);
    expect(stage.status.state).toBe("strayed");
    expect(stage.areMotorsOff).toBe(true);
    stage.body.y = 1;
    await expectArrival(stage);
  });

  test("an exception cuts the motors for good", async () => {
    const stage = new Stage();
    await stage.boot(compile(`${firmware};setTimeout(() => { throw new Error("boom") }, 8000)`));
    await stage.reach("idle");
    stage.send("dispatch", alone());
    await stage.until(() => stage.crashes.length > 0);
    expect(stage.body.speed).toBeGreaterThan(0.15);
    const printed = stage.lines.length;
    stage.send("dispatch", alone({ mission: MISSION + 1 }));
    await stage.wait(20);
    expect(stage.lines.slice(printed - 2)).toEqual(["drive 0 0 0", "Giveway stopped: Error: boom"]);
    expect(stage.status).toMatchObject({ state: "fault", mission: MISSION });
  });
});

describe("at a zone", () => {
  test("it waits at a closed gate however long ago the neighbour was due through", async () => {
    const stage = await dispatched(crossed(Order.Theirs, "higher"));
    stage.neighbourSays("trajectory", trajectory());
    await expectWaitAtGate(stage);
    stage.neighbourSays("progress", progress(EXIT - 0.01));
    await expectWaitAtGate(stage);
    stage.neighbourSays("progress", progress(EXIT));
    await expectArrival(stage);
  });

  test("it ignores progress of another mission, or of another shape", async () => {
    const stage = await dispatched(crossed(Order.Theirs, "lower"));
    const others = [MISSION - 1, MISSION + 1].map((mission) => progress(Infinity, mission));
    for (const report of [...others, progress(NaN), Float32Array.from(progress(2)), { passed: 2 }]) {
      stage.neighbourSays("progress", report);
      await expectWaitAtGate(stage);
    }
    stage.neighbourSays("progress", progress(Infinity));
    await expectArrival(stage);
  });

  test("it drives through where it goes first, with no word from the neighbour", async () => {
    await expectArrival(await dispatched(crossed(Order.Mine, "higher")));
  });

  test("it does not plan until it has the higher robot's trajectory for this mission", async () => {
    const stage = await dispatched(crossed(Order.Open, "higher"));
    for (const message of [
      trajectory({ mission: MISSION - 1 }),
      trajectory().slice(0, -1),
      trajectory().with(5, NaN),
    ]) {
      stage.neighbourSays("trajectory", message);
      await stage.wait(10);
    }
    expect(stage.status).toMatchObject({ state: "planning", mission: MISSION });
    expect([stage.moves, stage.said.trajectory]).toEqual([[], []]);

    stage.neighbourSays("trajectory", trajectory({ start: 20 }));
    await expectArrival(stage);
    expect([...stage.said.trajectory[0].slice(TrajectoryHead.Led, TrajectoryHead.Size + 1)]).toEqual([1, ZONE_ID]);
  });

  test("it decides to go second where the higher robot comes at the same time", async () => {
    const stage = await dispatched(crossed(Order.Open, "higher"));
    stage.neighbourSays("trajectory", trajectory());
    await expectWaitAtGate(stage);
    const [message] = stage.said.trajectory;
    expect(message[TrajectoryHead.Led]).toBe(0);
    // Its free run, the time that the other takes to cross, and its headway.
    expect(message.at(-Knot.Size)).toBeCloseTo(10.5 + 1.25 + HEADWAY, 1);
    stage.neighbourSays("progress", progress(EXIT));
    await expectArrival(stage);
  });

  test("it holds before an open zone until the lower robot has decided to go second", async () => {
    const stage = await dispatched(crossed(Order.Open, "lower"));
    stage.neighbourSays("trajectory", trajectory({ mission: MISSION - 1 }));
    stage.neighbourSays("progress", progress(EXIT));
    await expectWaitAtGate(stage);
    stage.neighbourSays("trajectory", trajectory({ start: 5 }));
    await expectArrival(stage);
  });

  test("it waits for a lower robot that has decided to go first", async () => {
    const stage = await dispatched(crossed(Order.Open, "lower"));
    await expectWaitAtGate(stage);
    stage.neighbourSays("trajectory", trajectory({ led: [ZONE_ID] }));
    await expectWaitAtGate(stage);
    stage.neighbourSays("progress", progress(EXIT));
    await expectArrival(stage);
  });

  test("it does not pass a hold before its time", async () => {
    const stage = await dispatched(alone({ startIn: 1, zones: Float32Array.from(hold(1, 20)) }));
    await stage.wait(21);
    expect(stage.body.x).toBeLessThan(1 + MARGIN);
    await stage.wait(1);
    expect(stage.body.x).toBeGreaterThan(1 + MARGIN);
    await expectArrival(stage);
  });
});

test.each([0.12, 0.2, 0.28, 0.6])(
  "held for a while as it should turn by %d rad, it keeps within its margin",
  async (turn) => {
    for (let seconds = 1.5; seconds < 6; seconds += 0.15) {
      const stage = await idleRobot();
      const { body } = stage;
      body.frozen = true;
      stage.send("dispatch", alone({ route: Float32Array.of(0, 1, turn, 0, 0.5, 0.2, 1) }));
      await stage.wait(seconds);
      body.frozen = false;
      let farthest = 0;
      await stage.until(() => {
        farthest = Math.max(farthest, Math.abs((body.y - 1) * Math.cos(turn) - body.x * Math.sin(turn)));
        return stage.status.state === "arrived";
      });
      expect(farthest, `released after ${seconds} s`).toBeLessThan(0.02);
    }
  },
);
