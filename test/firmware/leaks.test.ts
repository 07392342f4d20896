import { expect, onTestFinished, test, vi } from "vitest";
import { Random } from "../../groundstation/base/random.ts";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { decode, encode, fleetTopicOf, topicOf } from "../../groundstation/robots/wire.ts";
import { Body } from "../../groundstation/simulation/simulator/body.ts";
import { harnessFor } from "../../groundstation/simulation/simulator/harness.ts";
import { liveNetwork } from "../../groundstation/simulation/simulator/network.ts";
import { interpreterRuntime } from "../../groundstation/simulation/simulator/runtimes.ts";
import { Order } from "../../planner-core/zones.ts";
import { hasEspruino } from "../support/espruino.ts";
import { alone } from "./dispatches.ts";

/** The robot's clock and its body run this many times as fast as real ones. Its socket and its broker are real. */
const HASTE = 16;
const PRELUDE = `(function (time, once, every) {
  global.getTime = () => time() * ${HASTE};
  global.setTimeout = function () {
    var values = arguments;
    values[1] /= ${HASTE};
    return once.apply(undefined, values);
  };
  global.setInterval = (run, ms) => every(run, ms / ${HASTE});
  every(() => print("variables", process.memory().usage), 50);
})(getTime, setTimeout, setInterval);`;
const ROBOT = { id: "r1", radius: 0.06, maxSpeed: 0.2, maxAccel: 0.4, maxTurnRate: 3, drive: "differential" };
const LENGTH = 0.06;

async function startRobot() {
  const clock = { now: () => (performance.now() / 1000) * HASTE };
  const body = new Body({ ...ROBOT, start: [0, 1], heading: 0 }, new Random(1));
  const network = await liveNetwork(undefined);
  const bus = await network.connectBus();
  const robot = { body, status: undefined, connections: 0, variables: [], crashes: [] };
  robot.tell = (id, channel, message) => bus.publish(topicOf("lab", id, channel), encode(message), id !== "r1");
  robot.cancel = (last) => bus.publish(fleetTopicOf("lab", "control"), encode(Float64Array.of(0, 0, 0, 0, last)), true);
  robot.cancel(0);
  bus.subscribe([topicOf("lab", "r1", "status")], (_, payload) => Object.assign(robot, { status: decode(payload) }));

  const connect = (events) => {
    robot.connections++;
    robot.wire = network.connectSocket(events);
    return robot.wire;
  };
  const harness = harnessFor(body, {
    fleet: "lab",
    clock,
    maxSpeed: 0.2,
    connect,
    crash: (why) => robot.crashes.push(why),
  });
  const print = (line) => (line.startsWith("variables") ? robot.variables.push(+line.slice(10)) : harness.print(line));
  const interpreter = await interpreterRuntime(PRELUDE + (await buildForBoard("simulator")))({ ...harness, print });
  let time = clock.now();
  const camera = setInterval(() => {
    for (; time < clock.now(); time += 0.01) body.step(time, 0.01);
    robot.tell("r1", "fix", Float64Array.of(time, 0, body.x, body.y, body.heading));
  }, 200 / HASTE);
  onTestFinished(async () => {
    clearInterval(camera);
    await interpreter.stop();
    await bus.close();
    await network.close();
  });
  return robot;
}

const until = (isSo, timeout = 60_000) => vi.waitUntil(isSo, { timeout, interval: 5 });

/** Any message may be lost, so a station repeats itself. Here that is once in each of the robot's seconds. */
async function repeatUntil(send, isHeard) {
  const repeats = setInterval(send, 1000 / HASTE);
  send();
  await until(isHeard).finally(() => clearInterval(repeats));
}

/** A few centimetres, after a neighbour that is new each time. Tells whether it arrived, which a busy machine can spoil. */
async function drive(robot, mission) {
  const { x, y, heading } = robot.body;
  const other = `n${String(mission).padStart(4, "0")}`;
  robot.tell(other, "trajectory", Float32Array.of(mission, 0.1, 0, 0, 0, 1, 0, 0.05, 0.05, 0, 0));
  robot.tell(other, "progress", Float64Array.of(mission, Infinity, 0));
  const dispatch = alone({
    mission,
    startIn: -2,
    route: Float32Array.of(x, y, heading, 0, LENGTH, 0.2, 0),
    zones: Float32Array.of(0, 0, Order.Open, 0.03, 0.05, 0.02, 0.02, 0.04, 0.02),
    neighbours: [other],
    priorities: Float32Array.of(0),
  });
  await repeatUntil(
    () => robot.tell("r1", "dispatch", dispatch),
    () => robot.status.mission === mission,
  );
  await until(() => ["arrived", "strayed"].includes(robot.status.state), 3000).catch(() => {});
  if (robot.status.state === "arrived") return true;
  await repeatUntil(
    () => robot.cancel(mission),
    () => ["idle", "arrived"].includes(robot.status.state),
  );
  return false;
}

test.skipIf(!hasEspruino)("200 missions and 200 reconnections leak no variables", { timeout: 300_000 }, async () => {
  const robot = await startRobot();
  await until(() => robot.status?.state === "idle");
  // All of one length in a packet.
  let mission = 1000;
  const run = async (count) => {
    for (let arrivals = 0; arrivals < count; ) {
      const { connections } = robot;
      robot.wire.close();
      await until(() => robot.connections > connections && robot.status.control);
      if (await drive(robot, ++mission)) arrivals++;
    }
  };
  // Packets in flight come and go, and on a busy machine they can pile up for all of one rest.
  const leastVariables = async () => {
    const atRest = [];
    for (let rests = 0; rests < 8; rests++) {
      await run(1);
      robot.variables.length = 0;
      await until(() => robot.variables.length > 10);
      atRest.push(...robot.variables);
    }
    return Math.min(...atRest);
  };
  await run(2);
  const before = await leastVariables();
  await run(200);
  expect(await leastVariables()).toBeLessThanOrEqual(before + 5);
  expect([robot.crashes, robot.connections > 200]).toEqual([[], true]);
});
