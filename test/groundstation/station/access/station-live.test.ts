// The real command's listeners and logins.

import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { isLoopback } from "../../../../groundstation/base/listen.ts";
import { hasMosquitto, startMosquitto } from "../../../support/mosquitto.ts";
import { workplace } from "../../../support/workplace.ts";

test("only loopback counts as safe without logins", () => {
  const hosts = ["127.0.0.1", "127.8.0.1", "::1", "localhost", "0.0.0.0", "::", "192.168.1.10", "127.example.org", ""];
  expect(hosts.filter(isLoopback)).toEqual(hosts.slice(0, 4));
});

test.skipIf(process.platform !== "linux")("a station listens on loopback unless it is told otherwise", async () => {
  const station = workplace().start("station", "--http-port", 0, "--mqtt-port", 0);
  await station.says(/is running/);
  const ports = [/mqtt:\S+:(\d+)/, /http:\S+:(\d+)/].map((url) => Number(url.exec(station.stdout)[1]));
  const table = readFileSync(`/proc/${station.child.pid}/net/tcp`, "utf8");
  for (const port of ports)
    expect(table).toContain(`0100007F:${port.toString(16).toUpperCase().padStart(4, "0")} 00000000:0000 0A`);
});

test("a stop that finds no station is taken up by the next, and by that one alone", async () => {
  const place = workplace();
  const isStoppedAtStart = async (then = "status") => {
    const station = place.start("station", "--http-port", 0, "--mqtt-port", 0);
    await station.says(/is running/);
    const { stopped } = JSON.parse((await place.run("status", "--json")).stdout);
    await place.run(then);
    await station.end();
    return stopped;
  };
  expect(await isStoppedAtStart()).toBe(false);
  expect(await place.run("stop")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("the next station starts with it on"),
  });
  expect([await isStoppedAtStart("release"), await isStoppedAtStart()]).toEqual([true, false]);
});

test.each([
  [["status"], 1, "has no station here"],
  [["stop"], 1, "has no station here"],
  [["station", "--broker", "http://me:hunter22@host"], 2, "--broker: must look like"],
  [["station", "--broker", "mqtt://127.0.0.1", "--listen", "127.0.0.1"], 2, "cannot go with --broker"],
  [["station", "--mqtt-port", "70000"], 2, "from 0 to 65535"],
  [["send", "none.yaml"], 2, "none.yaml: no such file"],
  [["place", "r1", "1"], 2, "give all three"],
  [["calibrate", "r1"], 2, "not in a fleet file"],
])("giveway %j exits with %d", async (args, code, cause) => {
  const result = await workplace().run(...args);
  expect(result).toMatchObject({ code, stderr: expect.stringContaining(cause) });
  expect(result.stderr).not.toContain("hunter22");
});

const hasOpenssl = spawnSync("openssl", ["version"]).status === 0;
if (!hasOpenssl) process.stderr.write(`\n${"!".repeat(100)}\nSKIPPING the test of TLS: it needs openssl.\n`);

describe.skipIf(!hasMosquitto || !hasOpenssl)("over TLS", () => {
  test("the station trusts only the certificate that it is given, and says when its login is refused", async () => {
    const place = workplace();
    let certificate = "";
    const mosquitto = await startMosquitto(async (port, folder) => {
      const key = join(folder, "key.pem");
      certificate = join(folder, "certificate.pem");
      const subject = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"];
      spawnSync("openssl", [
        "req",
        "-x509",
        "-newkey",
        "rsa:2048",
        "-nodes",
        "-keyout",
        key,
        "-out",
        certificate,
        ...subject,
      ]);
      for (const file of [key, certificate]) chmodSync(file, 0o644);
      await place.run("access", "--mosquitto", folder, "--mqtt-port", port);
      return `${readFileSync(join(folder, "mosquitto.conf"), "utf8")}certfile ${certificate}\nkeyfile ${key}\n`;
    });
    onTestFinished(mosquitto.close);
    const flags = ["station", "--http-port", 0, "--broker", mosquitto.url.replace("mqtt:", "mqtts:")];
    expect(await place.run(...flags)).toMatchObject({ code: 1, stderr: expect.stringContaining("SELF_SIGNED") });
    const stranger = await workplace().run(...flags, "--ca", certificate);
    expect(stranger).toMatchObject({ code: 1, stderr: expect.stringContaining("it refused the login") });
    await place.start(...flags, "--ca", certificate).says(/is running/);
    expect(JSON.parse((await place.run("status", "--json")).stdout)).toMatchObject({ ok: true, broker: "connected" });
  });
});
