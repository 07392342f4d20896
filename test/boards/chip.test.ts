// What the ESP32s do that a desktop does not: the shipped board files, behind their loader, in the sandbox.
import { describe, expect, test } from "vitest";
import { buildForBoard, buildLoader } from "../../groundstation/robots/build/boards.ts";
import { compile } from "../../groundstation/robots/espruino/sandbox.ts";
import { programOf } from "../../groundstation/robots/flash/program.ts";
import { DRIVER_NAMES } from "../../groundstation/robots/fleet/drivers.ts";
import { storageOf } from "../release/fixtures.ts";
import { fromStorage } from "../support/from-storage.ts";
import { hardwareOf, routeThrough, Track } from "./track.ts";

const BOARDS = ["esp32", "esp32-s3", "esp32-c3"];
const bundles = Object.fromEntries(await Promise.all(BOARDS.map(async (name) => [name, await buildForBoard(name)])));
const loaders = { today: await buildLoader(), released: storageOf("r1")[".bootcde"] };
const STRAIGHT = routeThrough([[2]]);

/** `prepare` sees the track before it boots. `extra` is run after the program. */
async function flashed(keys = {}, { loader = "today", extra = "", settings = {}, prepare = (_track) => {} } = {}) {
  const track = new Track(hardwareOf(keys));
  const { text, seal } = programOf(`${bundles[keys.board ?? "esp32"]};${extra}`);
  prepare(track);
  const files = { ".bootcde": loaders[loader], "giveway.a": text, "giveway.a.seal": JSON.stringify(seal) };
  return track.boot(fromStorage(files, track), settings);
}

async function underWay(...how) {
  const track = await flashed(...how);
  await track.dispatch(STRAIGHT.route);
  await track.until(() => track.body.x > 0.5);
  return track;
}

async function secondsUntil(track, isDone) {
  const began = track.clock.now();
  await track.until(isDone);
  return track.clock.now() - began;
}

describe("a frozen interpreter", () => {
  const cases = BOARDS.flatMap((board) => DRIVER_NAMES.map((driver) => [board, driver]));

  test.each(cases.flatMap((keys) => ["today", "released"].map((loader) => [...keys, loader])))(
    "on an %s with a %s, behind the loader of %s, has its motors braked within 2 s",
    async (board, driver, loader) => {
      const track = await underWay({ board, driver }, { loader });
      const { boot } = track.status;
      track.sandbox.freeze();
      const seconds = await secondsUntil(track, () => !track.body.isPowered);
      expect(seconds).toBeGreaterThan(1.5);
      expect(seconds).toBeLessThan(2);
      await track.until(() => track.status.state === "idle");
      expect(track.status.boot).not.toBe(boot);
      expect(track.status.firmware.restart).toBe(loader === "today" ? "crash" : null);
      expect([track.body.isPowered, track.crashes]).toEqual([false, []]);
    },
  );

  test.each(DRIVER_NAMES)("has its %s stopped by the loader, even with no program left to start", async (driver) => {
    const standby = driver === "l298n" ? undefined : 8;
    const track = await underWay({ board: "esp32-s3", driver, standby });
    delete track.files["giveway.a"];
    track.sandbox.freeze();
    expect(await secondsUntil(track, () => !track.body.isPowered)).toBeLessThan(2);
    expect(track.body.read(standby ?? 16)).toBe(false);
  });

  test("does not prolong a calibration pulse beyond 2 s", async () => {
    const track = await flashed({ board: "esp32-c3" });
    await track.until(() => track.status?.control);
    await track.command("pulse", [0.6, 0.6, 3]);
    track.sandbox.freeze();
    expect(await secondsUntil(track, () => !track.body.isPowered)).toBeLessThan(2);
  });

  test("is restarted after a minute if the robot is parked", async () => {
    const track = await flashed();
    await track.until(() => track.status?.state === "idle");
    track.sandbox.freeze();
    expect(await secondsUntil(track, () => track.status.state === "offline")).toBeCloseTo(60, 0);
  });
});

test("a robot whose control tick has died is stopped, though its event loop turns", async () => {
  const track = await underWay(
    { board: "esp32-s3" },
    { extra: 'setTimeout(()=>{clearInterval();require("Storage").write("dead","1")},12000)' },
  );
  await track.until(() => track.files.dead);
  expect(track.body.isPowered).toBe(true);
  expect(await secondsUntil(track, () => !track.body.isPowered)).toBeLessThan(2);
});

test("the loader leaves the pins of a board file of one's own alone", async () => {
  const track = await new Track(hardwareOf({ board: "own.ts", chip: "esp32-s3" })).boot(compile(loaders.today));
  await track.wait(1);
  expect([4, 5, 6, 7].map((pin) => track.body.read(pin))).toEqual([false, false, false, false]);
  expect(track.crashes).toEqual([]);
});

describe.each(["today", "released"])("behind the loader of %s, the watchdog spares a robot", (loader) => {
  const boots = (track) => track.lines.filter((line) => line === "Giveway started").length;

  test("that works for 5 s on end after it has arrived, and gives the longest pulse", async () => {
    const extra = "setTimeout(()=>{for(var i=0;i<20000;i++);},30000)";
    const track = await underWay({}, { loader, extra });
    await track.until(() => track.status.state === "arrived");
    expect(track.clock.now()).toBeLessThan(30);
    await track.wait(40);
    await track.command("pulse", [0.6, -0.6, 3]);
    await track.wait(5);
    expect(boots(track)).toBe(1);
  });

  test("that loses its broker in mid-route, and blocks in connect() for ten minutes", async () => {
    const track = await underWay({}, { loader });
    track.isBrokerAway = true;
    await track.wait(600);
    track.isBrokerAway = false;
    await track.until(() => track.status.state === "arrived");
    expect(boots(track)).toBe(1);
  });
});

test("the watchdog is left off on the build on which it would reset a busy chip", async () => {
  const track = new Track({ ...hardwareOf({}), builds: ["ESP32_IDF4"] });
  await track.boot(compile(bundles.esp32));
  expect([(await track.drive(STRAIGHT)).state, track.crashes]).toEqual(["arrived", []]);
});

test.each(["camera", "both"].flatMap((position) => [600, 607, 613].map((away) => [position, away])))(
  "with position: %s, a robot has its usual load within 2 s of reaching a broker that was away for %d s",
  async (position, away) => {
    const track = await flashed({ position });
    const load = async (seconds) => {
      const { loops } = track.sandbox;
      await track.wait(seconds);
      return (track.sandbox.loops - loops) / seconds;
    };
    await track.until(() => track.status?.state === "idle");
    await track.wait(5);
    const usual = await load(10);
    track.isBrokerAway = true;
    await track.wait(away - 60);
    // It spends its time in connect().
    expect(await load(60)).toBeLessThan(usual / 4);
    track.isBrokerAway = false;
    track.status = undefined;
    // The chip repeats its call every 3 s.
    expect(await secondsUntil(track, () => track.status?.boot)).toBeLessThan(4.5);
    await track.wait(1);
    expect(await load(2)).toBeLessThan(1.25 * usual);
  },
);

test("the status tells a power-on from a restart that was asked for", async () => {
  const track = await flashed({ board: "esp32-c3" });
  await track.until(() => track.status?.control);
  const { boot, firmware } = track.status;
  expect(firmware.restart).toBe("power");
  await track.command("restart");
  await track.until(() => track.status.boot && track.status.boot !== boot);
  expect([track.status.firmware.restart, track.files["giveway.asked"]]).toEqual(["asked", undefined]);
});

describe("the radio", () => {
  test.each(BOARDS)("of an %s is no access point, even while its network is away", async (board) => {
    const track = await flashed({ board }, { prepare: ({ radio }) => (radio.isUp = false) });
    await track.wait(0.8);
    expect(track.radio.mode).toBe("off");
    await track.wait(30);
    expect(track.radio.mode).toBe("sta");
  });

  test("joins on Espruino's master after a first attempt in vain", async () => {
    const track = await flashed({}, { prepare: ({ radio }) => Object.assign(radio, { isUp: false, isMaster: true }) });
    await track.wait(20);
    track.radio.isUp = true;
    expect(await secondsUntil(track, () => track.status)).toBeLessThan(20);
  });

  test("keeps saving power while Bluetooth may be on", async () => {
    const prepare = ({ radio }) => (radio.hasBluetooth = true);
    const track = await flashed({}, { settings: { bluetooth: true }, prepare });
    await track.until(() => track.status);
    expect([track.status.state, track.radio.powersave]).toEqual(["locating", "min"]);
  });
});

test.each(["esp32-s3", "esp32-c3"])("an %s prints nothing to a USB console that nobody reads", async (board) => {
  const track = await flashed({ board }, { prepare: ({ radio }) => (radio.isUp = false) });
  await track.wait(30);
  track.radio.isUp = true;
  expect([(await track.drive(STRAIGHT)).state, track.lines]).toEqual(["arrived", []]);
});

test.each([{ left: { pins: [40, 41] } }, { standby: 47 }])("an S3 with %j is refused", (keys) => {
  expect(() => hardwareOf({ board: "esp32-s3", ...keys })).toThrow("cannot be switched by Espruino");
});

test("a driving robot's status, trajectory and ping leave in one write", async () => {
  const writes = [];
  const track = await underWay({}, { prepare: (track) => (track.onWrite = (bytes) => writes.push(bytes)) });
  writes.length = 0;
  await track.wait(4);
  const repeats = writes.map((bytes) => Buffer.from(bytes)).filter((bytes) => bytes.includes("/trajectory"));
  expect(repeats.map((bytes) => bytes.includes("/status"))).toEqual([true, true, true, true]);
  expect(repeats.filter((bytes) => bytes[0] === 0xc0)).toHaveLength(2);
});
