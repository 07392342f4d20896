import { once } from "node:events";
import { createServer } from "node:net";
import { connectAsync } from "mqtt";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startInterpreter } from "../../groundstation/robots/espruino/interpreter.ts";
import { compile, Sandbox } from "../../groundstation/robots/espruino/sandbox.ts";
import { RealClock } from "../../groundstation/simulation/simulator/clocks.ts";
import { liveNetwork } from "../../groundstation/simulation/simulator/network.ts";
import { startBroker } from "../../groundstation/station/mqtt/broker.ts";
import { hasEspruino } from "../support/espruino.ts";
import { hasMosquitto, startMosquitto } from "../support/mosquitto.ts";
import { bytesOf, pattern, textOf } from "./bytes.ts";
import { Relay } from "./relay.ts";
import { buildProgram } from "./run-batch.ts";

const program = await buildProgram("link");
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });

async function inSandbox(port, settings, print) {
  const clock = new RealClock();
  const network = await liveNetwork(`mqtt://127.0.0.1:${port}`);
  const sandbox = new Sandbox(compile(program), {
    clock,
    storage: { settings },
    connect: (_host, _port, events) => network.connectSocket(events),
    print,
    crash: (error) => print(`Uncaught ${error}`),
  });
  let isOver = false;
  const running = clock.run(() => isOver);
  return {
    stop: () => {
      sandbox.stop();
      isOver = true;
      return running;
    },
  };
}

const onInterpreter = async (_port, settings, print) =>
  startInterpreter({
    files: { program, settings },
    run: "program",
    onLine: print,
    onExit: (reason) => print(`Uncaught ${reason}`),
  });

/** The link's program, which fails the test if it ever throws. */
async function startRobot(runtime, relay, period = 0.05) {
  const lines = [];
  const running = await runtime(relay.port, JSON.stringify({ port: relay.port, period }), (line) => lines.push(line));
  onTestFinished(async () => {
    await running.stop();
    expect(lines.filter((line) => line.includes("Uncaught"))).toEqual([]);
  });
  const starting = (...words) => lines.filter((line) => words.includes(line.split(" ")[0]));
  return { stop: running.stop, starting };
}

async function openRelay() {
  const relay = new Relay();
  await relay.open();
  onTestFinished(() => relay.close());
  return relay;
}

/** A fresh broker behind the relay, with `news` retained on it, and a client that hears the robot. */
async function startWorld(start, relay, news) {
  const broker = await start();
  const client = await connectAsync(broker.url, { reconnectPeriod: 0 });
  const heard = { answer: [], will: [] };
  client.on("error", () => {});
  client.on("message", (topic, payload) => heard[topic].push(textOf(payload)));
  await client.subscribeAsync(Object.keys(heard));
  // At QoS 1 the broker has the message by the time that this returns.
  const publish = (topic, text, retain = false) => client.publishAsync(topic, bytesOf(text), { qos: 1, retain });
  await publish("news", news, true);
  relay.target = broker.url;
  let closing: Promise<void> | undefined;
  const close = () => {
    closing ??= client.endAsync(true).then(broker.close);
    return closing;
  };
  onTestFinished(close);
  return { client, heard, publish, close };
}

for (const [where, runtime, canRun] of [
  ["in the sandbox", inSandbox, true],
  ["on the real interpreter", onInterpreter, hasEspruino],
]) {
  for (const [brokerName, start, isInstalled] of [
    ["Aedes", startBroker, true],
    ["Mosquitto", startMosquitto, hasMosquitto],
  ]) {
    describe.skipIf(!canRun || !isInstalled)(`${where}, with ${brokerName}`, () => {
      test("gets what is retained, carries any bytes both ways, and leaves a retained will", async () => {
        const relay = await openRelay();
        const { client, heard, publish } = await startWorld(start, relay, "old");
        const robot = await startRobot(runtime, relay);
        await eventually(() => expect(robot.starting("got")).toEqual(["got news old"]));

        const questions = [pattern(1), pattern(256), pattern(8000)];
        for (const question of [pattern(9000), ...questions]) await publish("ask", question);
        await eventually(() => expect(heard.answer).toEqual(questions));
        expect(heard.will).toEqual([]);

        await robot.stop();
        await eventually(() => expect(heard.will).toEqual(["gone"]));
        await client.unsubscribeAsync("will");
        await client.subscribeAsync("will");
        await eventually(() => expect(heard.will).toEqual(["gone", "gone"]));
      });

      test("outlasts a refusal and a restart, and subscribes again to what it had", async () => {
        const relay = await openRelay();
        await relay.close();
        const robot = await startRobot(runtime, relay);
        await eventually(() => expect(robot.starting("turn").length).toBeGreaterThan(3));

        const first = await startWorld(start, relay, "first");
        await first.publish("extra", "first", true);
        await relay.open();
        await eventually(() => expect(robot.starting("got")).toEqual(["got news first"]));
        await first.publish("orders", "unsubscribe news");
        await first.publish("orders", "subscribe extra");
        await eventually(() => expect(robot.starting("got")).toEqual(["got news first", "got extra first"]));
        await eventually(() => expect(robot.starting("up", "down")).toEqual(["up"]));

        relay.target = undefined;
        await first.close();
        await eventually(() => expect(robot.starting("up", "down")).toEqual(["up", "down"]));
        const second = await startWorld(start, relay, "second");
        await second.publish("extra", "second", true);
        await eventually(() => expect(robot.starting("got").slice(2)).toEqual(["got extra second"]));
        await eventually(() => expect(robot.starting("up", "down")).toEqual(["up", "down", "up"]));
      });
    });
  }
}

describe.skipIf(!hasEspruino)("on the real interpreter", () => {
  test("neither throws nor leaks through refusals, hang-ups and resets", async () => {
    const relay = await openRelay();
    const world = await startWorld(startBroker, relay, "hello");
    const robot = await startRobot(onInterpreter, relay, 0.005);
    const { target } = relay;
    const after = async (count, more, act) => {
      const goal = count() + more;
      await act();
      await eventually(() => expect(count()).toBeGreaterThanOrEqual(goal));
    };
    const counter = (word) => () => robot.starting(word).length;
    const memoryAfterTrouble = async (times) => {
      await after(counter("turn"), times, () => relay.close());
      relay.target = undefined;
      await after(
        () => relay.calls,
        times,
        () => relay.open(),
      );
      await after(counter("got"), 1, () => Object.assign(relay, { target }));
      for (let time = 0; time < times; time++) await after(counter("got"), 1, () => relay.cut());
      await after(counter("memory"), 1, () => world.publish("orders", "memory"));
      return Number(robot.starting("memory").at(-1).split(" ")[1]);
    };
    const before = await memoryAfterTrouble(2);
    // A leak would take at least one variable each time.
    expect((await memoryAfterTrouble(30)) - before).toBeLessThan(30);
  });

  test("closes a connection that it gives up, also with words unsent and a flood coming in", async () => {
    const calls = { open: 0, closed: 0 };
    const server = createServer((socket) => {
      calls.open++;
      socket.on("error", () => {}).on("close", () => calls.closed++);
      // A CONNACK, which is answered with subscriptions, and then more than it can read.
      socket.once("data", () => socket.write(Buffer.concat([Buffer.of(0x20, 2, 0, 0), Buffer.alloc(100_000, 255)])));
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    await startRobot(onInterpreter, server.address(), 0.001);
    await eventually(() => expect(calls.open).toBeGreaterThan(100));
    expect(calls.open - calls.closed).toBeLessThan(5);
  });
});
