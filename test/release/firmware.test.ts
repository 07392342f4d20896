// The released firmware under today's station, in the sandbox and on the virtual clock.
import { setImmediate } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { loadScenario } from "../../groundstation/model/scenario/load.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { compile } from "../../groundstation/robots/espruino/sandbox.ts";
import { loadFleet } from "../../groundstation/robots/fleet/load.ts";
import { NO_FAULTS } from "../../groundstation/simulation/simulator/faults.ts";
import { simulate } from "../../groundstation/simulation/simulator/simulate.ts";
import { FleetService } from "../../groundstation/station/missions/fleet-service.ts";
import { requestFromJson } from "../../groundstation/station/missions/request.ts";
import { TOUR, Track } from "../boards/track.ts";
import { fromStorage } from "../support/from-storage.ts";
import { dataOf, pathOf, storageOf, textOf } from "./fixtures.ts";

const released = textOf("robots", "simulator.js");
const today = await buildForBoard("simulator");

/** One bundle for a whole fleet, which runs the released program on these robots and today's on the others. */
const mixed = (ids) =>
  `if(${JSON.stringify(ids)}.includes(require("Storage").readJSON("giveway.json").id))(function(){${released}})();
  else (function(){${today}})();`;

describe.each([
  ["released robots", released],
  ["released robots among today's", mixed(["r2", "007", "choice", "car", "b"])],
])("%s", (_, firmware) => {
  test.each([
    ["rounds.yaml", {}, 2],
    ["paths.yaml", {}, 2],
    ["formation.yaml", {}, 3],
    ["own-goals.yaml", { loss: 0.3, delay: 0.5, repeat: 0.1, stall: 0.5 }, 3],
    ["first.yaml", { reboot: 0.5, cut: 0.5, station: 1, broker: 1 }, 3],
  ])("drive %s with the faults %j", async (file, faults, arrived) => {
    const checked = planMission(loadScenario(pathOf("scenarios", file)));
    const outcome = await simulate(checked, { firmware, faults: { ...NO_FAULTS, ...faults } });
    expect([outcome.failure, outcome.arrived]).toEqual([undefined, arrived]);
    expect(outcome.minClearance).toBeGreaterThan(0);
  });
});

const fleet = loadFleet(pathOf("robots", "fleet.yaml"));
const [{ hardware }] = fleet.robots;

test("an ESP32 as the release flashed it drives, obeys, is updated, and drives again", async () => {
  const files = storageOf("r1");
  const track = new Track(hardware);
  Object.assign(track.body, { x: 0.3, y: 0.5 });
  await track.boot(fromStorage(files, track));
  const bus = await track.network.connectBus();
  const service = new FleetService({
    bus,
    clock: track.clock,
    fleet: () => fleet,
    plan: async (given) => planMission(given),
  });
  const robot = () => service.view().robots[0];
  const settle = async (promise) => {
    let isOver = false;
    const outcome = Promise.allSettled([promise]).then(() => (isOver = true));
    for (; !isOver; await setImmediate()) await track.wait(0.05);
    return outcome.then(() => promise);
  };
  const send = (goal) => settle(service.send(requestFromJson({ goals: [goal] })));
  const finish = async ([x, y]) => {
    await track.until(() => service.view().mission.state === "done");
    expect(Math.hypot(track.body.x - x, track.body.y - y)).toBeLessThan(0.03);
  };

  await track.until(() => robot().state === "idle");
  const { release, program } = dataOf("robots", "storage-r1", "giveway.a.seal");
  expect(robot()).toMatchObject({ version: release, program });
  await send([1.8, 0.5]);
  await track.until(() => track.body.x > 0.6);
  service.halt("stop");
  await track.wait(2);
  expect([robot().obeys, track.body.isPowered, track.body.x < 0.8]).toEqual([true, false, true]);
  service.release();
  service.station.resume();
  await finish([1.8, 0.5]);

  // Without the last statement it might be the very program that the robot has.
  const update = `${await buildForBoard("esp32")};print("updated");`;
  expect(await settle(service.maintenance.update("r1", update))).toBe(true);
  expect(track.files).toMatchObject({ ...files, "giveway.b": update });
  // The released loader would go back to the old program now, had the new one not been confirmed in a way that it knows.
  await settle(service.maintenance.setBody("r1", hardware.body));
  expect(track.lines.filter((line) => line === "updated")).toHaveLength(2);
  await send([1, 0.7]);
  await finish([1, 0.7]);
  expect(track.crashes).toEqual([]);
});

test("today's firmware goes by the released giveway.json and body.json", async () => {
  const files = storageOf("r1");
  const program = compile(await buildForBoard("esp32"));
  const track = new Track(hardware);
  const boot = (globals) => {
    for (const name of ["giveway.json", "body.json"]) track.files[name] = files[name];
    program.boot(globals);
  };
  const { connectSocket } = track.network;
  let sent = "";
  track.network.connectSocket = (events) => {
    const wire = connectSocket.call(track.network, events);
    const write = (bytes) => {
      sent += Buffer.from(bytes).toString("latin1");
      wire.write(bytes);
    };
    return { ...wire, write };
  };
  await track.boot({ ...program, boot });
  // It gets nowhere without its Wi-Fi password, its names, its pins and its reversed motor.
  const { state, miss } = await track.drive(TOUR);
  expect([state, track.crashes]).toEqual(["arrived", []]);
  expect(miss).toBeLessThan(0.03);
  const { username, password } = JSON.parse(files["giveway.json"]);
  expect(sent).toMatch(new RegExp(`${username}..${password}`, "s"));
  expect(track.radio.telnet).toBe(true);
});
