// How the two processes of a real station end.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { connectAsync } from "mqtt";
import { expect, onTestFinished, test } from "vitest";
import { TRACKER_DELAY } from "../../../../groundstation/robots/fleet/schema.ts";
import { startBroker } from "../../../../groundstation/station/mqtt/broker.ts";
import { relayWill } from "../../../../groundstation/station/mqtt/relay.ts";
import { workplace } from "../../../support/workplace.ts";

async function startStation(...flags: string[]) {
  const station = workplace().start("station", "--http-port", 0, ...(flags.length > 0 ? flags : ["--mqtt-port", 0]));
  await station.says(/is running/);
  const ports = [...station.stdout.matchAll(/127\.0\.0\.1:(\d+)/g)].map(([, port]) => Number(port));
  const children = execFileSync("ps", ["-A", "-ww", "-o", "ppid=,pid=,args="], { encoding: "utf8" })
    .split("\n")
    .map((line) => line.trim().split(/ +/))
    .filter(([parent]) => Number(parent) === station.child.pid);
  expect(children).toHaveLength(1);
  const [[, pid, ...args]] = children;
  return { station, ports, front: { pid: Number(pid), commandLine: args.join(" ") } };
}

test("the ports are freed when the main process is killed", async () => {
  const { station, ports } = await startStation();
  // The front shares the standard error, so this waits for both.
  await station.end("SIGKILL");
  expect(new Set(ports).size).toBe(2);
  for (const port of ports)
    await expect
      .poll(() => once(connect(port, "127.0.0.1").unref(), "connect").catch(({ code }) => code), { timeout: 30_000 })
      .toBe("ECONNREFUSED");
});

test("an outside broker then sends the will, and its password is not on the front's command line", async () => {
  const broker = await startBroker({ host: "127.0.0.1", port: 0 });
  onTestFinished(() => broker.close());
  const { station, front } = await startStation("--broker", broker.url.replace("//", "//name:sesame@"));
  expect(front.commandLine).toMatch(/front-process\.js$/);
  const will = relayWill("fleet", TRACKER_DELAY);
  const client = await connectAsync(broker.url);
  onTestFinished(() => client.endAsync(true));
  let last: Uint8Array | undefined;
  await client.on("message", (_, payload) => (last = new Uint8Array(payload))).subscribeAsync(will.topic);
  await expect.poll(() => last, { timeout: 30_000 }).toBeDefined();
  expect(last).not.toEqual(new Uint8Array(will.payload));
  await station.end("SIGKILL");
  await expect.poll(() => last, { timeout: 30_000 }).toEqual(new Uint8Array(will.payload));
});

test("the station ends with an error when the front dies", async () => {
  const { station, front } = await startStation();
  process.kill(front.pid, "SIGKILL");
  expect(await station.ended).toMatchObject({
    code: 1,
    stderr: "error: the station cannot go on: the process that holds its connections has ended with SIGKILL\n",
  });
});

test.each(["SIGINT", "SIGTERM"] as const)("%s to both processes ends the station in order", async (signal) => {
  const { station, front } = await startStation();
  process.kill(front.pid, signal);
  expect(await station.end(signal)).toMatchObject({ code: 0, stderr: "" });
});
