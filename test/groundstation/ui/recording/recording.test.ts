import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { FrameTransforms, PosesInFrame, SceneUpdate } from "@foxglove/schemas/jsonschema.js";
import { McapIndexedReader } from "@mcap/core";
import Ajv from "ajv";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { InputError } from "../../../../groundstation/base/errors.ts";
import { RecordingFeed } from "../../../../groundstation/ui/recording/recording-feed.ts";
import { PAGE_URL } from "../../../support/chromium.ts";
import { openWorkplace } from "../../../support/command.ts";
import { examplePath } from "../../../support/examples.ts";
import { write } from "../../model/maps/fixtures.ts";

const foxglove = { FrameTransforms, PosesInFrame, SceneUpdate };
const place = openWorkplace();
afterAll(place.close);
const pathOf = (name) => join(place.folder, name);
const SIM = ["sim", examplePath("four"), "--faults", "loss=0.1,stall=0.25", "--json"];
let [bytes, report] = [];

beforeAll(async () => {
  report = JSON.parse((await place.run(...SIM, "--record", "run.mcap", "--trace", "run.csv", "--dt", "0.05")).stdout);
  bytes = readFileSync(pathOf("run.mcap"));
}, 60_000);

async function readIndexed(file) {
  const read = async (offset, size) => new Uint8Array(file.subarray(Number(offset), Number(offset + size)));
  const reader = await McapIndexedReader.Initialize({ readable: { size: async () => BigInt(file.length), read } });
  const messages = [];
  for await (const { channelId, logTime, data } of reader.readMessages({ validateCrcs: true })) {
    const { topic, schemaId } = reader.channelsById.get(channelId);
    const schema = reader.schemasById.get(schemaId);
    messages.push({ topic, schema, time: Number(logTime) / 1e9, value: JSON.parse(Buffer.from(data).toString()) });
  }
  return { reader, messages };
}

test("@mcap/core reads it whole, and its standard topics fit Foxglove's own schemas", async () => {
  const { reader, messages } = await readIndexed(bytes);
  expect(BigInt(messages.length)).toBe(reader.statistics.messageCount);
  const ajv = new Ajv({ strict: false });
  for (const [topic, name] of Object.entries({
    "/scene": "SceneUpdate",
    "/tf": "FrameTransforms",
    "/poses": "PosesInFrame",
  })) {
    const own = messages.filter((message) => message.topic === topic);
    expect(own[0].schema).toMatchObject({ name: `foxglove.${name}`, encoding: "jsonschema" });
    expect(JSON.parse(Buffer.from(own[0].schema.data).toString())).toEqual(foxglove[name]);
    const fits = ajv.compile(foxglove[name]);
    for (const { value } of own) expect(fits(value) || fits.errors).toBe(true);
  }
  const frames = messages.findLast(({ topic }) => topic === "/tf").value.transforms.map((each) => each.child_frame_id);
  const { entities } = messages.findLast(({ topic }) => topic === "/scene").value;
  expect(entities.map((entity) => entity.frame_id)).toEqual(["map", "map", "map", ...frames]);
  expect(frames).toHaveLength(4);
});

test("it shows what the true bodies did", async () => {
  const feed = await RecordingFeed.read(pathOf("run.mcap"));
  const [, last] = feed.about.span;
  const { start } = feed.scene(last);
  const truth = readFileSync(pathOf("run.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
  for (let time = start + 1; time < last; time += 1) {
    const frame = feed.frame(time);
    for (const { id, position } of frame.robots) {
      const [, , x, y] = truth.findLast(
        ([t, robot]) => robot === id && Number(t) <= Math.max(0, frame.time - position.age - start),
      );
      expect(Math.hypot(position.x - x, position.y - y)).toBeLessThan(0.03);
    }
  }
  expect([feed.isCutShort, feed.frame(last).mission.state]).toEqual([false, "done"]);
  expect(Math.min(...feed.timeline(last).gaps)).toBeCloseTo(report.minClearance, 1);
  const chart = feed.chart("a", last);
  expect([chart.isOnboard, chart.driven.at(-1)[1]]).toEqual([true, expect.closeTo(chart.length, 2)]);
});

test("the same seed gives the same file, and to record changes nothing in the run", async () => {
  await place.run(...SIM, "--record", "again.mcap");
  expect(readFileSync(pathOf("again.mcap")).equals(bytes)).toBe(true);
  expect(JSON.parse((await place.run(...SIM)).stdout)).toEqual({ ...report, planMs: expect.any(Number) });
});

test("cut off at any byte, it opens up to there or is refused clearly", async () => {
  const { reader } = await readIndexed(bytes);
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 8, max: bytes.length - 1 }), fc.boolean(), async (size, endsInRubbish) => {
      const file = write(
        "cut.mcap",
        Buffer.concat([bytes.subarray(0, size), Buffer.alloc(endsInRubbish ? 4096 : 0, 7)]),
      );
      const whole = reader.chunkIndexes.filter((chunk) => chunk.chunkStartOffset + chunk.chunkLength <= size);
      const reached = Number(whole.at(-1)?.messageEndTime ?? 0) / 1e9;
      const show = await RecordingFeed.read(file).catch((error) => error);
      if (show instanceof InputError) expect(reached).toBeLessThan(1.5);
      else expect(show.about.span[1]).toBeGreaterThan(reached - 1.1);
    }),
    { numRuns: 40 },
  );
});

test("a killed station's recording opens up to its last second, and the next station keeps it", async () => {
  const flags = ["station", "--record", "live.mcap", "--http-port", "0", "--mqtt-port", "0"];
  const station = place.start(...flags);
  const { origin } = new URL(await station.says(PAGE_URL));
  const { token } = JSON.parse(readFileSync(pathOf(".giveway/fleet/secrets.json"), "utf8"));
  const ask = async (path, method) =>
    (await fetch(origin + path, { method, headers: { Authorization: `Bearer ${token}` } })).json();
  await ask("/api/stop", "POST");
  const stopped = await vi.waitUntil(
    async () => (await ask("/page/frame")).frame.stopped && (await ask("/page/frame")).frame.time,
    30_000,
  );
  await vi.waitUntil(async () => (await ask("/page/frame")).frame.time > stopped + 1.1, 30_000);
  await station.end("SIGKILL");
  const feed = await RecordingFeed.read(pathOf("live.mcap"));
  expect([feed.isCutShort, feed.frame(Infinity).stopped]).toEqual([true, true]);

  const next = place.start(...flags);
  await next.says(/is running/);
  expect(await next.end()).toMatchObject({ code: 0 });
  expect(readdirSync(place.folder).filter((name) => name.startsWith("live"))).toEqual(["live-2.mcap", "live.mcap"]);
  expect((await readIndexed(readFileSync(pathOf("live-2.mcap")))).messages.at(-1).value.stopped).toBe(true);
});

test.each([
  ["missing.mcap", undefined, "no such file"],
  ["empty.mcap", "", "neither a recording"],
  ["scenario.yaml", "map: { size: [1, 1] }", "neither a recording"],
  ["other.json", '{"format":"other"}', "neither a recording"],
  ["newer.json", '{"format":"giveway-plan","version":2}', "version 2 needs a newer Giveway"],
])("replay refuses %s", async (name, content, cause) => {
  if (content !== undefined) place.write(name, content);
  expect(await place.run("replay", name)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});

test("replay refuses a plan that has been edited into a collision", async () => {
  await place.run("plan", examplePath("four"), "--out", "plan.json");
  const plan = JSON.parse(readFileSync(pathOf("plan.json"), "utf8"));
  plan.scenario.robots[0].radius = 0.4;
  place.write("plan.json", plan);
  expect(await place.run("replay", "plan.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("fails its check"),
  });
});
