// Scenarios, plans, a recording and a fleet file of the first release, opened by today's code.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, parse, sep } from "node:path";
import { McapStreamReader } from "@mcap/core";
import { check, plan, simulate } from "giveway";
import { describe, expect, test } from "vitest";
import { readJson } from "../../groundstation/base/input/read-json.ts";
import { openPlan } from "../../groundstation/model/plan-files/saved.ts";
import { loadFleet } from "../../groundstation/robots/fleet/load.ts";
import { RecordingFeed } from "../../groundstation/ui/recording/recording-feed.ts";
import { workplace } from "../support/workplace.ts";
import { dataOf, pathOf, robotsWorkplace, storageOf, withCells } from "./fixtures.ts";

test("the release's files are all there, and have not been touched", () => {
  const names = readdirSync(pathOf(), { recursive: true }).filter((name) => statSync(pathOf(name)).isFile());
  const hash = createHash("sha256");
  for (const name of names.map((name) => name.replaceAll(sep, "/")).sort())
    hash.update(name).update(readFileSync(pathOf(name)));
  expect([names.length, hash.digest("hex")]).toEqual([
    57,
    "3600f63e4c153af346a82b962294030ac3feff3003aed0e61224349fb7cd6067",
  ]);
});

/** Each scenario, and what the release's checker found in its plan: the least gaps between robots and to a wall. */
const MISSIONS = [
  ["first.yaml", 0.112798, 0.033219],
  ["rounds.yaml", 0.315554, 0.08],
  ["own-goals.yaml", 0.144576, 0.034198],
  ["stuck.yaml", 0.18, 0.04],
  ["ros.json", 0.18, 0.036741],
  ["paths.yaml", 0.09, 0.14],
  ["formation.yaml", 0.096748, 0.047224],
  ["flight.yaml", 0.252695, 0.08932],
];

/** The last digits of a computed place may differ between processors and versions of Node. */
const nearly = (data) => JSON.parse(JSON.stringify(data), (_, v) => (typeof v === "number" ? expect.closeTo(v, 9) : v));

describe.each(MISSIONS)("%s", (file, between, toWall) => {
  const name = `${parse(file).name}.json`;
  const { format, version, scenario, ...stored } = dataOf("plans", name);
  const isWhole = file !== "stuck.yaml";

  test("means what it meant to the release", async () => {
    const today = await plan(pathOf("scenarios", file));
    expect(today.plan.scenario).toMatchObject(nearly(scenario));
    expect(today.report.ok).toBe(isWhole);
  });

  test("has a saved plan, of which every value is read", () => {
    const { checked } = openPlan(readJson(pathOf("plans", name)));
    expect(checked.scenario).toMatchObject(withCells(scenario));
    expect(checked.plan).toMatchObject(stored);
  });

  test("has a saved plan that is judged as it was", () => {
    expect(check(pathOf("plans", name))).toMatchObject({
      ok: isWhole,
      faults: isWhole ? [] : [{ kind: "goal" }],
      minClearance: expect.closeTo(between, 3),
      minWallClearance: expect.closeTo(toWall, 3),
    });
  });
});

test.each([
  ["own-goals.json", { arrived: 3, rounds: 1, plannedMakespan: 9.174034 }],
  ["paths.json", { arrived: 2, rounds: 1, plannedMakespan: 11.420606 }],
  ["formation.json", { arrived: 3, rounds: 2, plannedMakespan: 28.833637 }],
])("today's firmware drives the plan %s", async (name, figures) => {
  expect(await simulate(pathOf("plans", name))).toMatchObject({ ok: true, ...figures });
});

test.each([
  ["crossing.mcap", /^Replaying 7\.0 s/],
  ["plans/rounds.json", /^Replaying [1-9][\d.]+ s/],
  ["plans/flight.json", /^Replaying [1-9][\d.]+ s/],
])("giveway replay shows %s without a warning", async (name, line) => {
  const replay = workplace().start("replay", pathOf(name));
  await replay.says(/Dashboard/);
  expect(await replay.end()).toMatchObject({ stdout: expect.stringMatching(line), stderr: "" });
});

/** A topic's messages as any MCAP reader finds them. */
function messagesOn(topic) {
  const reader = new McapStreamReader();
  reader.append(readFileSync(pathOf("crossing.mcap")));
  const [topics, messages] = [new Map(), []];
  for (let record = reader.nextRecord(); record; record = reader.nextRecord()) {
    if (record.type === "Channel") topics.set(record.id, record.topic);
    if (record.type === "Message" && topics.get(record.channelId) === topic)
      messages.push(JSON.parse(new TextDecoder().decode(record.data)));
  }
  return messages;
}

test("every frame, scene and trajectory of the recording is read", async () => {
  const feed = await RecordingFeed.read(pathOf("crossing.mcap"));
  const [frames, scenes, trajectories] = ["frame", "scene", "trajectory"].map((name) => messagesOn(`/giveway/${name}`));
  expect([frames.length, feed.about.span]).toEqual([23, [0, 7]]);
  for (const frame of frames) {
    expect(feed.frame(frame.time)).toMatchObject(frame);
    expect(feed.scene(frame.time)).toMatchObject(scenes.find(({ key }) => key === frame.scene));
  }
  expect(feed.frame(7).mission).toMatchObject({ name: "crossing", state: "done", arrived: 2 });
  expect([...new Set(trajectories.map(({ id }) => id))].sort()).toEqual(["a", "b"]);
  for (const { id, knots } of new Map(trajectories.map((message) => [message.id, message])).values()) {
    expect(feed.chart(id, 7)).toMatchObject({
      isOnboard: true,
      planned: expect.arrayContaining(nearly(knots.map(({ t, s }) => [t, s]))),
    });
  }
});

test("the fleet file is read whole", () => {
  const limits = { radius: 0.08, margin: 0.05, maxSpeed: 0.2, maxAccel: 0.35, maxTurnRate: 1.8, latency: 0.4 };
  expect(loadFleet(pathOf("robots", "fleet.yaml"))).toMatchObject({
    name: "lab",
    broker: { host: "robots.invalid", port: 1884 },
    wifi: { name: 'Café "lab"', password: "pässword'\\" },
    telnet: true,
    trackerDelay: 0.15,
    map: { boundary: expect.arrayContaining([[2.2, 1]]), obstacles: [] },
    defaults: limits,
    robots: [
      { id: "r1", port: "tcp://r1.invalid:23", limits, hardware: { board: "esp32" } },
      { id: "r2", start: [0.3, 0.5], heading: 0.1, limits: { ...limits, radius: 0.07 }, hardware: { board: "linux" } },
    ],
  });
});

test.each([
  ["r1", []],
  ["r2", ["--broker", "mqtt://127.0.0.1:1884"]],
])("the fleet file and its secrets give %s the settings and the password that it has", async (id, flags) => {
  const place = robotsWorkplace();
  expect(await place.run("build", "--id", id, ...flags)).toMatchObject({ code: 0, stderr: "" });
  for (const name of ["giveway.json", "body.json"]) {
    const today = readFileSync(join(place.folder, ".giveway/lab", `storage-${id}`, name), "utf8");
    expect(JSON.parse(today)).toMatchObject(JSON.parse(storageOf(id)[name]));
  }
});
