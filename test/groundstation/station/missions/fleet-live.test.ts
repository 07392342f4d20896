// The whole way, with the real commands: real interpreters are flashed, and run under a station.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { connectAsync } from "mqtt";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { Random } from "../../../../groundstation/base/random.ts";
import { loadFleet } from "../../../../groundstation/robots/fleet/load.ts";
import { topicOf } from "../../../../groundstation/robots/wire.ts";
import { connectClient } from "../../../../groundstation/station/api/client.ts";
import { openWorkplace } from "../../../support/command.ts";
import { DesktopBoard } from "../../../support/desktop-board.ts";
import { buildOf, Drivetrain, readPinLine } from "../../../support/drivetrain.ts";
import { hasEspruino } from "../../../support/espruino.ts";
import { freePort, hasMosquitto, startMosquitto } from "../../../support/mosquitto.ts";

const [RADIUS, MARGIN] = [0.06, 0.05];
/** One is seen by the tracker, and the other has only its encoders. */
const ROBOTS = [
  { id: "seen", start: [0.3, 0.5], position: "camera", driver: "tb6612fng" },
  { id: "blind", start: [0.6, 0.5], position: "encoders" },
];
/** In each, the robot behind must follow the other. */
const MISSIONS = [
  [0.6, 0.9],
  [0.9, 1.2],
  [1.5, 1.8],
].map((xs) => xs.map((x) => [x, 0.5]));
/** Seconds. The bodies run a little behind, so that each pin changes at its own time however late its line is read. */
const [STEP, BEHIND] = [0.001, 0.12];
const LONG = { timeout: 45_000, interval: 100 };

const place = openWorkplace();
const boards = [];
let [port, secrets] = [];

/** Bodies that move by the pins that the interpreters print, and a tracker that sees the first. */
async function openFloor() {
  const bodies = loadFleet(join(place.folder, "fleet.yaml")).robots.map(({ hardware, start }, at) => {
    const body = Object.assign(new Drivetrain(buildOf(hardware), new Random(at)), {
      x: start[0],
      y: start[1],
      changes: [],
    });
    boards[at].onLine = (line) => readPinLine(line) && body.changes.push(readPinLine(line));
    return body;
  });
  const login = { username: "tracker@lab", password: secrets.tracker, queueQoSZero: false };
  const tracker = (await connectAsync(`mqtt://127.0.0.1:${port}`, login)).on("error", () => {});
  const floor = { bodies, leastGap: Infinity };
  let time = Date.now() / 1000;
  const timer = setInterval(() => {
    for (; time < Date.now() / 1000 - BEHIND; time += STEP) {
      for (const body of bodies) {
        for (; body.changes[0]?.time <= time; body.changes.shift())
          body.write(body.changes[0].pin, body.changes[0].level);
        body.step(time, STEP);
      }
    }
    const [{ x, y, heading }, other] = bodies;
    floor.leastGap = Math.min(floor.leastGap, Math.hypot(x - other.x, y - other.y) - 2 * RADIUS);
    const position = JSON.stringify({
      x,
      y,
      heading: Math.atan2(Math.sin(heading), Math.cos(heading)),
      time,
      age: BEHIND,
    });
    tracker.publish(topicOf("lab", "seen", "position"), position, () => {});
  }, 33);
  onTestFinished(async () => {
    clearInterval(timer);
    await tracker.endAsync(true);
    await Promise.all(boards.map((board) => board.switchOff()));
    expect(floor.leastGap).toBeGreaterThan(0);
  });
  for (const board of boards) board.switchOn();
  return floor;
}

async function succeed(...args) {
  const { code, stdout, stderr } = await place.run(...args);
  expect([code, stderr], stdout).toEqual([0, ""]);
  return stdout;
}

const status = async () => JSON.parse(await succeed("status", "--json"));

/** Straight through the API, since a command for each look would take the processor from the robots. */
function statusComes(expected) {
  const { url } = JSON.parse(readFileSync(join(place.folder, ".giveway/lab/station.json"), "utf8"));
  return expect
    .poll(async () => JSON.stringify(await connectClient(url, secrets.token).call("status")), LONG)
    .toSatisfy((text) => expected(JSON.parse(text)));
}

const reach = (...states) => statusComes(({ robots }) => robots.every(({ state }, at) => state === states[at]));
const finish = () => statusComes(({ mission }) => mission.state === "done");

async function startStation(...flags) {
  const station = place.start("station", "--http-port", 0, ...flags);
  onTestFinished(() => station.end());
  await station.says(/is running/);
  return station;
}

async function scenarioFromFleet() {
  await reach("idle", "locating");
  await succeed("place");
}

const send = (mission, ...flags) => {
  place.write("mission.yaml", { goals: MISSIONS[mission] });
  return succeed("send", "mission.yaml", ...flags);
};

const offGoal = ({ bodies }, mission) =>
  Math.max(...bodies.map(({ x, y }, at) => Math.hypot(x - MISSIONS[mission][at][0], y - MISSIONS[mission][at][1])));

describe.skipIf(!hasEspruino)("a flashed fleet", { timeout: 240_000 }, () => {
  beforeAll(async () => {
    port = await freePort();
    for (const _ of ROBOTS) boards.push(await DesktopBoard.start());
    place.write("fleet.yaml", {
      name: "lab",
      broker: `mqtt://127.0.0.1:${port}`,
      map: { size: [2.2, 1] },
      defaults: { board: "linux", radius: RADIUS, margin: MARGIN },
      robots: ROBOTS.map((robot, at) => ({ ...robot, port: boards[at].port })),
    });
    await Promise.all(ROBOTS.map(({ id }) => succeed("flash", "--id", id)));
    await Promise.all(boards.map((board) => board.switchOff()));
    secrets = JSON.parse(readFileSync(join(place.folder, ".giveway/lab/secrets.json"), "utf8"));
  }, 120_000);

  afterAll(async () => {
    await Promise.all([place.close(), ...boards.map((board) => board.stop())]);
    const printed = place.commands.map(({ stdout, stderr }) => stdout + stderr).join();
    const all = [secrets.token, secrets.station, secrets.tracker, ...secrets.robots.map(({ password }) => password)];
    expect(all.filter((secret) => printed.includes(secret))).toEqual([]);
  });

  test("runs three missions on the embedded broker, around a bad update and a good one", async () => {
    const station = await startStation();
    const floor = await openFloor();
    await scenarioFromFleet();
    expect((await status()).robots).toMatchObject(
      ROBOTS.map(({ id }) => ({ id, version: expect.any(String), memory: expect.any(Number) })),
    );
    expect(await place.run("station")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("has a station already"),
    });
    for (const mission of [0, 1]) {
      await send(mission, "--wait");
      expect(offGoal(floor, mission)).toBeLessThan(MARGIN);
    }

    const [{ program }] = (await status()).robots;
    place.write("bad.ts", 'throw new Error("oops");');
    place.write(
      "good.ts",
      'import * as g from "giveway/firmware"; const b = g.readBody(); print("new"); g.start(g.twoWheels(b, g.pretendPins(b)));',
    );
    const [bad] = await Promise.all([
      place.run("update", "seen", "--board", "bad.ts"),
      succeed("update", "blind", "--board", "good.ts"),
    ]);
    expect(bad).toMatchObject({ code: 1, stderr: expect.stringContaining("runs the old one again") });
    await reach("idle", "idle");
    expect((await status()).robots.map((robot) => robot.program === program)).toEqual([true, false]);

    await send(2, "--wait");
    expect(offGoal(floor, 2)).toBeLessThan(MARGIN);
    expect(await station.end()).toMatchObject({ code: 0, stderr: "" });
  });

  test.skipIf(!hasMosquitto)(
    "runs three missions on Mosquitto, through a killed station and an emergency stop",
    async () => {
      const mosquitto = await startMosquitto(async (_, folder) => {
        await succeed("access", "--mosquitto", folder);
        return readFileSync(join(folder, "mosquitto.conf"), "utf8");
      });
      onTestFinished(mosquitto.close);
      const broker = ["--broker", `mqtt://127.0.0.1:${port}`];
      const station = await startStation(...broker);
      const floor = await openFloor();
      const [seen] = floor.bodies;
      await scenarioFromFleet();
      await send(0, "--wait");

      await send(1);
      await vi.waitUntil(() => seen.x > 0.62, LONG);
      await station.end("SIGKILL");
      expect(offGoal(floor, 1)).toBeGreaterThan(MARGIN);
      await vi.waitUntil(() => offGoal(floor, 1) < MARGIN && floor.bodies.every((body) => body.isStill), LONG);

      const second = await startStation(...broker);
      await finish();
      await send(2);
      await succeed("pause");
      await second.end("SIGKILL");
      expect(await succeed("stop")).toMatch(/confirmed by \w+, \w+\nNo station answered/);
      await startStation(...broker);
      await reach("held", "held");
      expect(await place.run("resume")).toMatchObject({ code: 1, stderr: expect.stringContaining("release it first") });
      expect(floor.bodies.filter((body) => body.isPowered)).toEqual([]);
      expect(await succeed("release")).toContain("The mission is paused");
      await succeed("resume");
      await finish();
      expect(offGoal(floor, 2)).toBeLessThan(MARGIN);
    },
  );
});
