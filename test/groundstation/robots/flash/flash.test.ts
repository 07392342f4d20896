import { once } from "node:events";
import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startBroker } from "../../../../groundstation/station/mqtt/broker.ts";
import { DesktopBoard, hasPython } from "../../../support/desktop-board.ts";
import { hasEspruino } from "../../../support/espruino.ts";
import { freePort } from "../../../support/mosquitto.ts";
import { workplace } from "../../../support/workplace.ts";

const WIFI = { name: `Käpt'n "π" \\\`\${x}☕`, password: `");quit();//\\ pässword` };

/** A board file that is quick to flash, and still takes two parts. */
const SHORT = `print("Giveway started"); setInterval(() => print("pin 1 1", "${"x".repeat(1500)}".substr(1500)), 100);`;

async function board(flags = []) {
  const board = await DesktopBoard.start(flags);
  onTestFinished(() => board.stop());
  return board;
}

/** Notes each client's id and login. */
async function broker(port = 0) {
  const clients = [];
  const authenticate = ({ id }, username, password, done) =>
    done(null, clients.push({ id, username, password: String(password) }) > 0);
  const { url, close } = await startBroker({ host: "127.0.0.1", port }, { authenticate });
  onTestFinished(close);
  return { url, joins: (id) => vi.waitUntil(() => clients.findLast((client) => client.id.includes(id)), 60_000) };
}

const flash = (place, port, url, ...more) =>
  place.run("flash", "--board", "linux", "--port", port, "--id", "r1", "--broker", url, ...more);
const secretsOf = (place, name = "fleet") =>
  JSON.parse(readFileSync(join(place.folder, ".giveway", name, "secrets.json"), "utf8"));

/** Dresses the interpreter up as an ESP32, by a file that runs at every boot and reset. */
async function disguise(board, { name = "ESP32", version = "2v29", modules = "net,Storage,crypto" } = {}) {
  // In a function, or the program's short global names would overwrite these.
  const code = `(function () {
    var S = require("Storage"), real = process, nothing = function () {};
    global.process = { env: ${JSON.stringify({ BOARD: name, VERSION: version, MODULES: modules })}, on: nothing, memory: real.memory };
    E.reboot = function () { print("reboots", S.read(".bootcde") ? "with" : "without", "a loader"); load() };
    // Master's getState crashes the chip.
    global.ESP32 = { getState: function () { throw "crashed" }, enableBLE: function () { S.write("no-ble", "1"); S.erase(".bootcde"); E.reboot() } };
    global.peek32 = function () { return 12 };
    global.pinMode = global.analogWrite = global.digitalWrite = nothing;
    var wifi = { on: nothing, stopAP: nothing, getIP: function () { return {} }, connect: function (name, options) { print("joins", btoa(name), btoa(options.password)) } };
    var load0 = require; global.require = function (name) { return name == "Wifi" ? wifi : load0(name) };
  })()`;
  await board.evaluate(`require("Storage").write(".boot0",atob("${Buffer.from(code).toString("base64")}"))`);
  await board.restart();
}

describe.skipIf(!hasEspruino)("giveway flash", () => {
  async function expectToJoin(place, target, port) {
    // The broker is not yet running.
    const mqttPort = await freePort();
    const { code, stdout, stderr } = await flash(place, port, `mqtt://127.0.0.1:${mqttPort}`);
    expect([code, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/writing 50%.*writing 100%.*r1: runs \S+ \w{8}\nFlashed 1 of 1/s);
    await target.switchOff();
    const { joins } = await broker(mqttPort);
    target.switchOn();
    const { password } = secretsOf(place).robots[0];
    expect(await joins("r1")).toEqual({ id: "giveway-fleet-r1", username: "robot@fleet@r1", password });
    expect(stdout).not.toContain(password);
    expect(statSync(join(place.folder, ".giveway/fleet/secrets.json")).mode & 0o077).toBe(0);
  }

  test("over TCP, through the interpreter's own telnet console", async (context) => {
    // Its port is fixed, and whatever else might listen there must be left alone.
    const probe = createServer();
    const isFree = await once(probe.listen(2323, "127.0.0.1"), "listening").then(
      () => once(probe.close(), "close"),
      () => false,
    );
    if (!isFree) context.skip("another program has port 2323");
    const target = await board(["--telnet"]);
    await target.evaluate("1");
    await expectToJoin(workplace(), target, "tcp://127.0.0.1:2323");
  });

  test.skipIf(!hasPython)("over a pseudo-terminal as the serial port", async () => {
    const target = await board();
    await expectToJoin(workplace(), target, await target.plugIn());
  });

  test("a cut-off or damaged upload leaves a robot that stands still, and can be flashed again", async () => {
    const [place, target, { url, joins }] = [workplace({ "short.ts": SHORT }), await board(), await broker()];
    const flashShort = () => flash(place, target.port, url, "--board", "short.ts");
    expect(await flashShort()).toMatchObject({ code: 0 });
    const cuts = [
      [/"giveway.json",atob/, () => undefined, "connection was lost"],
      // Half a line gets through.
      [/atob.*,1024,/s, (text) => void target.type(text.slice(0, 100)), "connection was lost"],
      [/"giveway.a",atob\("/, (text) => text.replace(/(atob\(")..../, "$1AAAA"), "giveway.a was damaged on its way"],
      [/".bootcde",atob/, () => undefined, "connection was lost"],
    ];
    for (const [sign, spoil, cause] of cuts) {
      let heard = "";
      target.filter = (text) => {
        heard = heard.slice(-2000) + text;
        return sign.test(heard) ? spoil(text) : text;
      };
      expect(await flashShort()).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
      // The cut line stays in the console once, as it would on a board that keeps its power.
      if (sign.source.includes("1024")) continue;
      await target.restart();
      expect(await target.evaluate('Object.keys(global["\\xff"].timers).length')).toBe(0);
      expect(target.lines.filter((line) => /^pin|Giveway started/.test(line))).toEqual([]);
    }
    // Damage that happens once costs a second try: a line that loses its end, and then one that loses some data.
    let lines = 0;
    target.filter = (text) =>
      text.replace(/("giveway.a",atob\(")....(.*)/s, (all, head, rest) => [head, head + rest][lines++] ?? all);
    expect(await flash(place, target.port, url)).toMatchObject({ stderr: "", code: 0 });
    await joins("r1");
  });

  test("a whole fleet is flashed from its file, and the robots that failed are named", async () => {
    const [first, last, { url, joins }] = [await board(), await board(), await broker()];
    const robots = [
      { id: 'a "b"/ü', port: first.port },
      { id: "gone", port: `tcp://127.0.0.1:${await freePort()}` },
      { id: "unplugged", port: "no-such-port" },
      { id: "broken", port: last.port, board: "broken.ts" },
    ];
    const place = workplace({
      "fleet.yaml": { name: "lab", broker: url, defaults: { board: "linux" }, robots },
      "broken.ts": 'import { readBody } from "giveway/firmware"; if (readBody().slots) throw new Error("no wheels");',
    });
    const { code, stdout, stderr } = await place.run("flash");
    expect([code, stdout]).toEqual([
      1,
      expect.stringContaining("Flashed 1 of 4 robots; failed: gone, unplugged, broken"),
    ]);
    expect(stderr).toMatch(
      /gone: .*nothing listens there\n.*unplugged: .*no such port.*\n.*broken: .*did not start: Error: no wheels/,
    );
    expect((await joins("giveway-lab-")).id).toBe("giveway-lab-a%20%22b%22%2F%C3%BC");
  });

  test("a Wi-Fi name and password reach Wifi.connect byte for byte, are kept, and are never shown", async () => {
    const target = await board();
    await disguise(target);
    const port = hasPython ? await target.plugIn() : target.port;
    const fleet = { broker: "mqtt://robots.invalid", telnet: !hasPython, robots: [{ id: "r1", port }] };
    const place = workplace({ "fleet.yaml": { ...fleet, wifi: WIFI } });
    const sent = [WIFI.name, WIFI.password].map((text) => Buffer.from(text).toString("base64"));
    for (const file of [{ ...fleet, wifi: WIFI }, fleet]) {
      place.write("fleet.yaml", file);
      target.lines = [];
      const { code, stdout, stderr } = await place.run("flash");
      expect(code, stderr).toBe(0);
      const echoed = target.lines.filter((line) => !line.includes("joins") && !line.includes("<")).join("\n");
      for (const secret of [WIFI.password, sent[1], secretsOf(place).robots[0].password]) {
        expect(stdout + stderr + echoed).not.toContain(secret);
      }
      await target.restart();
      expect(await target.says(/^joins/)).toBe(`joins ${sent.join(" ")}`);
    }
  });

  async function flashChip(name, board, port) {
    const target = await DesktopBoard.start();
    onTestFinished(() => target.stop());
    await disguise(target, { name });
    const robots = [{ id: "r1", board, port: await port(target) }];
    const place = workplace({ "fleet.yaml": { broker: "mqtt://robots.invalid", telnet: true, wifi: WIFI, robots } });
    const { code, stderr } = await place.run("flash");
    expect(code, stderr).toBe(0);
    await target.says(/reboots with a loader/);
    await vi.waitUntil(() => /^joins/.test(target.lines.findLast((line) => /^joins|reboots/.test(line))), 30_000);
    const [noBle, settings, restart] = await target.evaluate(
      '["no-ble","giveway.json","giveway.restart"].map(function(f){return require("Storage").read(f)})',
    );
    const story = target.lines.flatMap((line) => /reboots.*|Giveway started/.exec(line) ?? []);
    return { stderr, story, noBle, restart, bluetooth: JSON.parse(settings).bluetooth };
  }

  test.skipIf(!hasPython)("over USB an S3 reboots with Bluetooth off, and prints only while it is heard", async () => {
    expect(await flashChip("ESP32S3_IDF4", "esp32-s3", (target) => target.plugIn())).toEqual({
      stderr: "",
      story: ["reboots without a loader", "Giveway started", "reboots with a loader"],
      noBle: "1",
      restart: "asked",
      bluetooth: undefined,
    });
  });

  test("over the network an ESP32 reboots only at the end, and is told that Bluetooth may be on", async () => {
    expect(await flashChip("ESP32", "esp32", (target) => target.port)).toEqual({
      stderr: expect.stringContaining("Bluetooth may be on"),
      story: ["Giveway started", "reboots with a loader", "Giveway started"],
      noBle: null,
      restart: "asked",
      bluetooth: true,
    });
  });

  test.each([
    [{ name: "ESP32C3_IDF4" }, 'says that it is "ESP32C3_IDF4", which is not esp32'],
    [{ version: "2v8" }, 'Espruino "2v8", and Giveway needs 2v29'],
    [{ modules: "net,Storage" }, "lacks crypto"],
    [{}, "it has no Wi-Fi yet"],
  ])("a board with %j is refused and left as it was", async (facts, cause) => {
    const target = await board();
    await target.evaluate('require("Storage").write(".bootcde","1")');
    await disguise(target, facts);
    const result = await workplace().run(
      "flash",
      "--port",
      target.port,
      "--id",
      "r1",
      "--broker",
      "mqtt://robots.invalid",
    );
    expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
    expect(await target.evaluate('require("Storage").read(".bootcde")')).toBe("1");
  });
});

test.each([
  [[], "--id: missing"],
  [["--id", "r1"], "--broker: missing"],
  [["--id", "r1", "--broker", "mqtt://localhost"], "that address is the robot itself"],
  [["--id", "r1", "--broker", "mqtt://me:hunter22@host"], "must hold no login"],
  [["--id", "r1", "--broker", "mqtt://host", "--wifi", "Lab"], "GIVEWAY_WIFI_PASSWORD"],
  [["--id", "r1", "--broker", "mqtt://host", "--board", "esp23"], 'did you mean "esp32"'],
  [["--id", "r1", "--broker", "mqtt://host", "--port", "http://host"], "--port: must be a serial port"],
])("giveway flash %j is bad input", async (flags, cause) => {
  const { code, stderr } = await workplace().run("flash", ...flags);
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect(stderr).not.toContain("hunter22");
});

test("giveway build keeps a robot's settings out of its program", async () => {
  const place = workplace();
  expect(
    await place.run("build", "--board", "esp32-c3", "--id", "r1", "--broker", "mqtt://robots.invalid"),
  ).toMatchObject({ code: 0 });
  const stored = (name) => readFileSync(join(place.folder, ".giveway/fleet/storage-r1", name), "utf8");
  expect(JSON.parse(stored("giveway.json"))).toMatchObject({ id: "r1", host: "robots.invalid", port: 1883 });
  expect(readFileSync(join(place.folder, "firmware.js"), "utf8")).toBe(stored("giveway.a"));
  expect(stored("giveway.a")).not.toContain("robots.invalid");
});
