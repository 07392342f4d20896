import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { connectAsync } from "mqtt";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { fleetTopicOf, topicOf } from "../../../../groundstation/robots/wire.ts";
import { accountsOf } from "../../../../groundstation/station/access/accounts.ts";
import { guardBroker } from "../../../../groundstation/station/access/guard.ts";
import { accessList, configuration, passwordFile } from "../../../../groundstation/station/access/mosquitto.ts";
import { startBroker } from "../../../../groundstation/station/mqtt/broker.ts";
import { hasMosquitto, startMosquitto } from "../../../support/mosquitto.ts";

const FLEET = "lab #1";
// The second id would be a wildcard, and a line of its own in an access list, if it were not encoded.
const IDS = ["r1", "+ \u2028user ü:"];
const ACCOUNTS = accountsOf(FLEET, {
  station: "station-secret",
  tracker: "tracker-secret",
  robots: new Map(IDS.map((id, at) => [id, `secret-${at}`])),
});
const [STATION, TRACKER, ROBOT, OTHER] = ACCOUNTS;
const LOOPBACK = { host: "127.0.0.1", port: 0 };

const BROKERS = {
  "the embedded broker": () =>
    startBroker(LOOPBACK, guardBroker({ accounts: () => ACCOUNTS, isOpen: false, onRefusal: () => {} })),
  Mosquitto: () =>
    startMosquitto((port, folder) => {
      writeFileSync(join(folder, "acl"), accessList(ACCOUNTS), { mode: 0o644 });
      writeFileSync(join(folder, "passwords"), passwordFile(ACCOUNTS), { mode: 0o644 });
      return configuration("127.0.0.1", port, join(folder, "acl"), join(folder, "passwords"));
    }),
};

async function logIn(url, { username, password, clientId }, more = {}) {
  const client = await connectAsync(url, { username, password, clientId, reconnectPeriod: 0, ...more }, false);
  onTestFinished(() => client.endAsync(true));
  const heard = [];
  client.on("error", () => {}).on("message", (topic) => heard.push(topic));
  return Object.assign(client, { heard });
}

describe.each(Object.keys(BROKERS))("%s", (name) => {
  const check = test.skipIf(name === "Mosquitto" && !hasMosquitto);
  let broker = null;
  beforeAll(async () => {
    if (name !== "Mosquitto" || hasMosquitto) broker = await BROKERS[name]();
  });
  afterAll(() => broker?.close());

  /** Publishes, and waits until the broker has either taken the message or hung up. */
  async function publish(account, topic) {
    const client = await logIn(broker.url, account);
    await Promise.race([client.publishAsync(topic, "x", { qos: 1 }), once(client, "close")]);
    await client.endAsync(true);
  }

  check.each([
    ["a wrong password", { ...ROBOT, password: "secret-1" }],
    ["no password", { ...ROBOT, password: undefined }],
    ["an unknown name", { username: "robot@lab@r9", password: "secret-0" }],
    ["no login", {}],
  ])("refuses %s", async (_, account) => {
    await expect(logIn(broker.url, account)).rejects.toMatchObject({ code: 5 });
  });

  check("lets a robot publish only as itself, and a tracker only positions", async () => {
    const station = await logIn(broker.url, STATION);
    await station.subscribeAsync(STATION.reads);
    const forbidden = [
      ...["status", "progress", "trajectory", "reply"].map((channel) => [OTHER, topicOf(FLEET, "r1", channel)]),
      ...["dispatch", "command", "fix", "position"].map((channel) => [ROBOT, topicOf(FLEET, "r1", channel)]),
      [ROBOT, fleetTopicOf(FLEET, "control")],
      [TRACKER, fleetTopicOf(FLEET, "control")],
      [TRACKER, topicOf(FLEET, "r1", "progress")],
    ];
    const allowed = [
      [ROBOT, topicOf(FLEET, "r1", "progress")],
      [OTHER, topicOf(FLEET, IDS[1], "status")],
      [TRACKER, topicOf(FLEET, "r1", "position")],
    ];
    for (const [account, topic] of [...forbidden, ...allowed]) await publish(account, topic);
    await vi.waitUntil(() => station.heard.includes(allowed.at(-1)[1]), 10_000);
    expect(station.heard).toEqual(allowed.map(([, topic]) => topic));
  });

  check("does not let a robot speak as another through its last will", async () => {
    const station = await logIn(broker.url, STATION);
    await station.subscribeAsync(STATION.reads);
    const [foreign, own] = [IDS[1], "r1"].map((id) => topicOf(FLEET, id, "status"));
    for (const topic of [foreign, own]) {
      const client = await logIn(broker.url, ROBOT, { will: { topic, payload: "x" } }).catch(() => undefined);
      client?.stream.destroy();
    }
    await vi.waitUntil(() => station.heard.includes(own), 10_000);
    expect(station.heard).toEqual([own]);
  });

  check("gives a robot its neighbours' progress, but not their commands", async () => {
    const [station, robot] = [await logIn(broker.url, STATION), await logIn(broker.url, ROBOT)];
    const [command, progress] = ["command", "progress"].map((channel) => topicOf(FLEET, IDS[1], channel));
    for (const filter of [command, "#", progress]) await robot.subscribeAsync(filter).catch(() => {});
    for (const topic of [command, progress]) await station.publishAsync(topic, "x", { qos: 1 });
    await vi.waitUntil(() => robot.heard.includes(progress), 10_000);
    expect(robot.heard).not.toContain(command);
  });

  check("does not let one robot throw another off by taking its client id", async () => {
    const robot = await logIn(broker.url, ROBOT);
    for (const account of [OTHER, TRACKER])
      await logIn(broker.url, { ...account, clientId: ROBOT.clientId }).catch(() => {});
    await robot.subscribeAsync(topicOf(FLEET, "r1", "fix"));
    expect(robot.connected).toBe(true);
  });
});

test("on loopback the embedded broker takes strangers, but still no wrong password", async () => {
  const refusals = [];
  const guard = guardBroker({ accounts: () => ACCOUNTS, isOpen: true, onRefusal: (reason) => refusals.push(reason) });
  const broker = await startBroker(LOOPBACK, guard);
  onTestFinished(broker.close);
  await (await logIn(broker.url, {})).publishAsync(topicOf(FLEET, "r1", "position"), "{}", { qos: 1 });
  await expect(logIn(broker.url, { ...ROBOT, password: "guess" })).rejects.toMatchObject({ code: 5 });
  expect(refusals).toEqual([`wrong password for ${ROBOT.username}`]);
});
