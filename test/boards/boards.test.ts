// The shipped board files in the sandbox, from pin writes to wheels to encoder edges.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { compile } from "../../groundstation/robots/espruino/sandbox.ts";
import { CHIP_NAMES, chips } from "../../groundstation/robots/fleet/chips.ts";
import { DRIVER_NAMES } from "../../groundstation/robots/fleet/drivers.ts";
import { Rig } from "../groundstation/robots/espruino/rig.ts";
import { hardwareOf, routeThrough, TOUR, Track } from "./track.ts";

const bundles = Object.fromEntries(
  await Promise.all(CHIP_NAMES.map(async (name) => [name, await buildForBoard(name)])),
);
const programs = Object.fromEntries(CHIP_NAMES.map((name) => [name, compile(bundles[name])]));
const boot = (keys, alter, seed) => new Track(hardwareOf(keys), alter, seed).boot(programs[keys.board ?? "esp32"]);

const SHORT = routeThrough([[0.3], [0.2, 4], [0.3, 0, -2]]);
const STRAIGHT = routeThrough([[2]]);
const POSITIONS = ["camera", "encoders", "both"];
const scaled = (left, right) => (build) => {
  build.left.topSpeed *= left;
  build.right.topSpeed *= right;
};

describe.each(CHIP_NAMES)("%s", (board) => {
  test.each(DRIVER_NAMES.flatMap((driver) => POSITIONS.map((position) => [driver, position])))(
    "arrives with a %s and position: %s",
    async (driver, position) => {
      const track = await boot({ board, driver, position, right: { reversed: true, deadBand: 0.3, topSpeed: 0.5 } });
      await track.wait(5);
      // A driver's two inputs are set one after the other.
      expect(Math.hypot(track.body.x, track.body.y)).toBeLessThan(1e-4);
      const { state, worst, miss } = await track.drive(SHORT);
      expect(state).toBe("arrived");
      expect(Math.max(worst, miss)).toBeLessThan(0.02);
      expect(track.body.isPowered).toBe(false);
      expect(track.crashes).toEqual([]);
    },
  );
});

test("any wiring that the checks pass stands still without a program, and runs on the sandbox's pins", async () => {
  const wirings = fc.constantFrom("esp32", "esp32-s3", "esp32-c3").chain((board) =>
    fc.record({
      board: fc.constant(board),
      driver: fc.constantFrom(...DRIVER_NAMES),
      pwmFrequency: fc.constantFrom(5000, 20000),
      pins: fc.shuffledSubarray(chips[board].pins, { minLength: 4, maxLength: 4 }),
    }),
  );
  await fc.assert(
    fc.asyncProperty(wirings, async ({ pins: [encoder, ...pins], ...rest }) => {
      const keys = {
        ...rest,
        position: "both",
        left: { encoder, pins: pins.slice(0, rest.driver === "drv8833" ? 2 : 3) },
      };
      try {
        hardwareOf(keys);
      } catch {
        fc.pre(false);
      }
      const idle = await new Track(hardwareOf(keys)).boot(compile(""));
      expect(idle.body.isPowered).toBe(false);
      const track = await boot(keys);
      await track.until(() => track.status?.control);
      await track.command("pulse", [-0.6, 0, 0.3]);
      await track.wait(0.5);
      expect(track.body.heading).toBeGreaterThan(0.3);
      expect(await track.command("edges")).toEqual([track.body.wheels.left.edges, 0]);
    }),
    { numRuns: 25, maxSkipsPerRun: 1000 },
  );
});

test("wiring that the checks refuse does run without a program", async () => {
  const track = await new Track(hardwareOf({}), (build) => (build.left.pins = [18, 4])).boot(compile(""));
  await track.wait(1);
  expect(Math.abs(track.body.heading)).toBeGreaterThan(1);
});

test.each([
  ["ESP32", "analogWrite(25,0.5)", "DAC"],
  ["ESP32", "for(var p=13;p<19;p++)analogWrite(p,0.5)", "no free PWM channel"],
  ["ESP32C3_IDF4", "analogWrite(1,0,{freq:50});analogWrite(3,0,{freq:50})", "no free PWM channel"],
  ["ESP32S3_IDF4", "setWatch(()=>{},12,true)", "cannot be watched"],
  ["ESP32S3_IDF4", "digitalWrite(40,1)", "Unknown pin"],
  ["ESP32C3_IDF4", "digitalWrite(D22,1)", "Invalid pin"],
  ["ESP32C3_IDF4", 'require("TelnetServer")', "not found"],
  ["ESP32", 'require("Wifi").connect("lab",{password:12345678})', "must be a string"],
  ["LINUX", 'require("Wifi")', "not found"],
])("the sandbox's %s refuses %s", (board, code, message) => {
  expect(new Rig(code, { board }).runUntil(1).errors).toEqual([expect.stringContaining(message)]);
});

describe("motors", () => {
  test.each(DRIVER_NAMES)("on a %s stop when the program is ended", async (driver) => {
    const program = compile(`${bundles.esp32};setTimeout(load,12000)`);
    // The second boot finds no settings, so only the first program can have stopped the motors.
    const track = await new Track(hardwareOf({ driver })).boot(program);
    await track.dispatch(STRAIGHT.route);
    delete track.files["body.json"];
    await track.wait(11.9 - track.clock.now());
    expect(track.body.isPowered).toBe(true);
    await track.until(() => track.crashes.length > 0);
    expect(track.body.isPowered).toBe(false);
  });

  test("wake a driver with a standby pin", async () => {
    expect((await (await boot({ driver: "tb6612fng", standby: 16 })).drive(SHORT)).state).toBe("arrived");
  });

  test.each(["camera", "both"].flatMap((position) => [1.15, 0.8].map((factor) => [factor, position])))(
    "at %f of their speed keep to the route and its pace, with position: %s",
    async (factor, position) => {
      const track = await boot({ position }, scaled(factor, factor));
      const { state, worst, miss } = await track.drive(TOUR);
      expect(state).toBe("arrived");
      expect(Math.max(worst, miss)).toBeLessThan(0.015);
      Object.assign(track.body, { x: 0, y: 0, heading: 0 });
      await track.wait(3);
      await track.dispatch(STRAIGHT.route);
      await track.until(() => track.body.x > 0.5);
      await track.wait(3);
      // Motors that seem weak may be strong again, so it drives less far between two fixes.
      expect((track.body.x - 0.5) / 3).toBeCloseTo(0.2, factor < 1 ? 1.2 : 1.8);
    },
  );

  test("that are 15% fast do not overrun a first, short route", async () => {
    for (const length of [0.05, 0.1, 0.2, 0.4]) {
      const track = await boot({}, scaled(1.15, 1.15));
      await track.drive(routeThrough([[length]]));
      expect(track.body.x - length).toBeLessThan(0.015);
    }
  });

  test.each([0.2, 0.215, 0.23, 0.245])("are no faster after the robot has been held at %f m", async (where) => {
    const track = await boot({});
    const hold = (isHeld) => (track.body.wheels.left.isHeld = track.body.wheels.right.isHeld = isHeld);
    await track.dispatch(STRAIGHT.route);
    await track.until(() => track.body.x > where);
    hold(true);
    await track.wait(10);
    hold(false);
    let fastest = 0;
    track.onStep = () => (fastest = Math.max(fastest, track.body.wheels.left.speed + track.body.wheels.right.speed));
    await track.until(() => track.status.state === "arrived");
    expect(fastest / 2).toBeLessThan(0.215);
  });
});

describe("encoders", () => {
  test.each([
    ["fast", scaled(1.15, 1.15)],
    ["slow", scaled(0.8, 0.8)],
    ["unequal", scaled(1.07, 0.93)],
    ["sluggish", (build) => (build.motorLag = 0.13)],
  ])("alone keep count through turns on the spot, with %s motors", async (_, alter) => {
    for (const seed of [1, 2, 3]) {
      const { state, miss } = await (await boot({ position: "encoders" }, alter, seed)).drive(TOUR);
      expect(state).toBe("arrived");
      // One edge miscounted at the first turn would be 15 cm.
      expect(miss).toBeLessThan(0.05);
    }
  });

  test.each([
    ["an encoder is dead from the start", 0, ({ build }) => delete build.left.encoder],
    ["an encoder dies", 0.5, ({ build }) => delete build.right.encoder],
    ["an encoder dies at another moment", 0.57, ({ build }) => delete build.right.encoder],
    ["an encoder dies at a third", 0.61, ({ build }) => delete build.left.encoder],
    ["both die", 0.5, ({ build }) => delete build.left.encoder && delete build.right.encoder],
    ["a wheel jams", 0.5, ({ wheels }) => (wheels.left.isHeld = true)],
  ])("alone stop the robot when %s", async (_, where, harm) => {
    const track = await boot({ position: "encoders" });
    await track.dispatch(STRAIGHT.route);
    await track.until(() => track.body.x >= where);
    harm(track.body);
    await track.wait(10);
    expect(track.body.isPowered).toBe(false);
    expect(Math.hypot(track.body.x - where, track.body.y)).toBeLessThan(0.15);
    expect([track.status.state, track.isLost]).toEqual(["unsure", true]);
  });

  test("alone lose the robot's place when it is pushed, until it is placed again", async () => {
    const track = await boot({ position: "encoders" });
    await track.drive(SHORT);
    track.onStep = () => (track.body.wheels.left.speed = 0.3);
    await track.wait(1);
    track.onStep = () => {};
    await track.wait(2);
    expect(track.isLost).toBe(true);
    Object.assign(track.body, { x: 0, y: 0, heading: 0 });
    const { state, miss } = await track.drive(SHORT);
    expect(state).toBe("arrived");
    expect(miss).toBeLessThan(0.02);
  });

  test("beside a camera rest after the first metre, and count again when they are asked", async () => {
    const track = await boot({ position: "both" });
    await track.drive(routeThrough([[3]]));
    const slot = (Math.PI * track.hardware.body.wheelDiameter) / track.hardware.body.slots;
    const [rested] = await track.command("edges");
    expect(rested * slot).toBeGreaterThan(0.95);
    expect(rested * slot).toBeLessThan(1.2);
    await track.command("pulse", [0.6, 0.6, 1]);
    await track.wait(2);
    const [woken] = await track.command("edges");
    expect((woken - rested) * slot).toBeCloseTo(track.body.x - 3, 1.3);
  });

  test("beside a camera may die on the way", async () => {
    const track = await boot({ position: "both" });
    track.clock.at(10, () => delete track.body.build.left.encoder);
    const { state, worst } = await track.drive(TOUR);
    expect(state).toBe("arrived");
    expect(worst).toBeLessThan(0.02);
  });
});

describe("Wi-Fi", () => {
  test("is joined with power saving and the telnet console off", async () => {
    const track = await boot({});
    await track.until(() => track.status);
    expect(track.radio).toMatchObject({ attempts: 1, powersave: "none", telnet: false });
  });

  test("keeps the telnet console if the settings say so", async () => {
    const track = await new Track(hardwareOf({})).boot(programs.esp32, { telnet: true });
    await track.until(() => track.status);
    expect(track.radio.telnet).toBe(true);
  });

  test("is joined again after a drop, and its events' details are emptied", async () => {
    const track = await boot({});
    await track.dispatch(STRAIGHT.route);
    await track.until(() => track.body.x > 0.5);
    track.radio.isUp = false;
    await track.wait(40);
    expect(track.body.isPowered).toBe(false);
    expect(track.radio.attempts).toBeLessThan(6);
    track.radio.isUp = true;
    await track.until(() => track.status.state === "arrived");
    expect(track.radio.leaked.length).toBeGreaterThan(4);
    expect(track.radio.leaked.flatMap(Object.keys)).toEqual([]);
  });

  test("that stays away makes the chip restart, and no secret is printed", async () => {
    const track = await boot({ position: "encoders" });
    track.radio.isUp = false;
    await track.wait(660);
    expect(track.lines.filter((line) => line === "Giveway started")).toHaveLength(2);
    expect(track.lines.join()).toContain("no Wi-Fi yet");
    expect(track.lines.join()).not.toContain("ssword'");
  });
});
