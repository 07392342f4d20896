// This thread plays the station's main process. It is held, as by a large map, until a client on another thread has had its answers.
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { sleep } from "../../../../groundstation/base/clock.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { openFolder } from "../../../../groundstation/robots/fleet/secrets.ts";
import { decode, encode, fleetTopicOf, topicOf } from "../../../../groundstation/robots/wire.ts";
import { type Route, routesOf } from "../../../../groundstation/station/api/routes.ts";
import { Front } from "../../../../groundstation/station/front/front.ts";
import { FleetService } from "../../../../groundstation/station/missions/fleet-service.ts";
import { Control, Fix } from "../../../../planner-core/messages.ts";
import { workplace } from "../../../support/workplace.ts";

/** `send` waits for no answer, and `hear` for the next message on a topic. */
type Step = Partial<Record<"subscribe" | "publish" | "hear" | "send" | "call", string>> & {
  payload?: string | Uint8Array;
};

const TOKEN = "token";
const CONTROL = fleetTopicOf("lab", "control");
const [POSITION, FIX, STATUS] = (["position", "fix", "status"] as const).map((channel) => topicOf("lab", "a", channel));

async function openStation(...moreRoutes: [string, Route][]) {
  const fleet = { name: "lab", folder: workplace().folder, trackerDelay: 0, defaults: {}, robots: [] };
  openFolder(fleet);
  const front = await Front.open({ fleet, broker: { host: "127.0.0.1", port: 0 } }, () => {});
  const service = new FleetService({
    bus: front,
    clock: front.clock,
    relay: (roster) => front.relayFor(roster),
    fleet: () => fleet,
    plan: async (scenario) => planMission(scenario),
    warn: () => {},
  });
  const routes = new Map([...routesOf(service), ...moreRoutes]);
  const api = await front.serve(routes, () => service.view(), { host: "127.0.0.1", port: 0 }, TOKEN);
  onTestFinished(async () => {
    await api.close();
    service.close();
    await front.close();
  });
  /** This thread does nothing else from before the first step until after the last. `then` runs before it catches up. */
  const whileHeld = async (steps: Step[], then?: () => void) => {
    const done = new Int32Array(new SharedArrayBuffer(4));
    const workerData = { broker: front.brokerUrl, url: api.url, token: TOKEN, steps, done };
    const client = new Worker(new URL("client-thread.js", import.meta.url), { workerData });
    onTestFinished(() => void client.terminate());
    expect(Atomics.wait(done, 0, 0, 60_000)).not.toBe("timed-out");
    then?.();
    return (await once(client, "message"))[0];
  };
  return { front, service, api, whileHeld };
}

const ordersIn = (payload: Uint8Array) => {
  const numbers = decode(payload) as Float64Array;
  return {
    stopped: numbers[Control.Stop] > numbers[Control.Release],
    paused: numbers[Control.Pause] > numbers[Control.Resume],
  };
};

test.each([
  ["stop", true],
  ["pause", false],
])("a %s reaches the robots and is answered while the main process is held", async (order, stopped) => {
  const { front, service, whileHeld } = await openStation();
  const [, , answer, heard] = await whileHeld([
    { subscribe: CONTROL },
    { hear: CONTROL },
    { call: `POST /api/${order}` },
    { hear: CONTROL },
  ]);
  expect(answer).toMatchObject({ fleet: "lab", broker: "connected", stopped, paused: true });
  expect(ordersIn(heard)).toEqual({ stopped, paused: true });
  await sleep(front.clock, 0);
  expect(service.view()).toMatchObject({ stopped, paused: true });
});

test("so do fixes", async () => {
  const { whileHeld } = await openStation();
  const [, , fix] = await whileHeld([
    { subscribe: FIX },
    { publish: POSITION, payload: '{"x":1.5,"y":2,"heading":0}' },
    { hear: FIX },
  ]);
  expect((decode(fix) as Float64Array)[Fix.X]).toBe(1.5);
});

test("a stop by MQTT is repeated to a robot that has missed it, and the status shows who has confirmed", async () => {
  const { whileHeld } = await openStation();
  const stop = Float64Array.of(5, 0, 5, 0, 0);
  const status = (control: Float64Array): Step[] => [
    { publish: STATUS, payload: encode({ state: "idle", mission: 0, control }) },
    { hear: STATUS },
  ];
  const results = await whileHeld([
    { subscribe: STATUS },
    { publish: CONTROL, payload: encode(stop) },
    ...status(new Float64Array(Control.Size)),
    { subscribe: CONTROL },
    // The retained one, and then a repeat.
    { hear: CONTROL },
    { hear: CONTROL },
    { call: "GET /api/status" },
    ...status(stop),
    { call: "GET /api/status" },
  ]);
  expect(ordersIn(results[6]).stopped).toBe(true);
  expect(results[7]).toMatchObject({ stopped: true, robots: [{ id: "a", state: "idle", obeys: false }] });
  expect(results[10]).toMatchObject({ robots: [{ id: "a", obeys: true }] });
});

test("orders that the main process gives before it has heard of a stop do not take that off the broker", async () => {
  const { front, whileHeld } = await openStation();
  await whileHeld([{ call: "POST /api/stop" }], () => {
    front.publish(CONTROL, encode(Float64Array.of(0, 0, 0, 0, 7)), true);
    front.publish(FIX, encode(0), true);
    // Else this thread would mend the orders before they are read.
    front.publish = () => {};
  });
  const [, , , retained] = await whileHeld([
    { subscribe: FIX },
    { hear: FIX },
    { subscribe: CONTROL },
    { hear: CONTROL },
  ]);
  expect([ordersIn(retained).stopped, (decode(retained) as Float64Array)[Control.Cancel]]).toEqual([true, 7]);
});

test("more than a pipe holds is published while the main process is held", async () => {
  const { front, whileHeld } = await openStation();
  for (let count = 0; count < 500; count++) front.publish(topicOf("lab", "a", "dispatch"), new Uint8Array(10_000));
  front.publish(FIX, encode(7), true);
  const [, last] = await whileHeld([{ subscribe: FIX }, { hear: FIX }]);
  expect(decode(last)).toBe(7);
});

test("a large request and a large answer pass unchanged", async () => {
  const { api } = await openStation(["POST /api/echo", (body) => body as object]);
  const body = JSON.stringify(Array.from({ length: 500_000 }, (_, at) => `é${at}`));
  const headers = { Authorization: `Bearer ${TOKEN}` };
  const answer = await fetch(`${api.url}/api/echo`, { method: "POST", headers, body });
  expect((await answer.text()) === `${body}\n`).toBe(true);
});

test("a release that waits for the main process does not undo a later stop", async () => {
  const { front, service, whileHeld } = await openStation();
  await whileHeld([
    { call: "POST /api/stop" },
    { send: "POST /api/release" },
    { call: "GET /api/status" },
    { call: "POST /api/stop" },
  ]);
  await sleep(front.clock, 0);
  expect(service.view().stopped).toBe(true);
});

test("a timer that fell due meanwhile sees what came meanwhile", async () => {
  const { front, service, whileHeld } = await openStation();
  const seen = new Promise((resolve) => front.clock.at(0, () => resolve(service.view().stopped)));
  await whileHeld([{ call: "POST /api/stop" }]);
  expect(await seen).toBe(true);
});

test("the status names a tracker's bad messages", async () => {
  const { service, whileHeld } = await openStation();
  await whileHeld([{ subscribe: POSITION }, { publish: POSITION, payload: "{" }, { hear: POSITION }]);
  await expect
    .poll(() => service.view().robots, { timeout: 30_000 })
    .toMatchObject([{ id: "a", problem: "the tracker's position is not JSON" }]);
});
