import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { buildForBoard } from "../../../../groundstation/robots/build/boards.ts";
import { calibrate } from "../../../../groundstation/robots/calibration/calibrate.ts";
import { compile } from "../../../../groundstation/robots/espruino/sandbox.ts";
import { FleetService } from "../../../../groundstation/station/missions/fleet-service.ts";
import { hardwareOf, Track } from "../../../boards/track.ts";

const program = compile(await buildForBoard("esp32"));

/** An ESP32's program on true motors, under a station. */
async function bench(keys, alter = undefined) {
  const track = await new Track(hardwareOf(keys), alter).boot(program);
  const fleet = { name: "lab", trackerDelay: 0.1, defaults: {}, robots: [] };
  const service = new FleetService({ bus: await track.network.connectBus(), clock: track.clock, fleet: () => fleet });
  const settle = async (promise) => {
    let isOver = false;
    const outcome = Promise.allSettled([promise]).then(() => (isOver = true));
    for (; !isOver; await setImmediate()) await track.wait(0.05);
    return outcome.then(() => promise);
  };
  await track.until(() => service.view().robots[0]?.obeys);
  await track.wait(3);
  return { track, service, maintenance: service.maintenance, settle };
}

test.each([0, 0.12, 0.3])(
  "calibration finds a marker that is off the axle, and %f s of untold delay",
  async (delay) => {
    const { track, maintenance, settle } = await bench({});
    track.untoldDelay = delay;
    track.seenAs = ({ x, y, heading }) => ({
      x: x + 0.03 * Math.cos(heading) + 0.08 * Math.sin(heading),
      y: y + 0.03 * Math.sin(heading) - 0.08 * Math.cos(heading),
      heading: heading + 0.2,
    });
    const rig = { pulse: (...pulse) => maintenance.pulse("r1", ...pulse) };
    const { keys, tracker } = await settle(calibrate(track.hardware, rig, { say: () => {} }));
    expect(keys).toMatchObject({
      left: { reversed: false },
      right: { reversed: false },
      track: expect.closeTo(track.body.build.track, 2),
    });
    expect(Math.hypot(tracker.offset[0] - 0.03, tracker.offset[1] + 0.08)).toBeLessThan(0.003);
    expect(Math.abs(tracker.turn - 0.2)).toBeLessThan(0.025);
    expect(Math.abs(tracker.lateness - delay)).toBeLessThan(0.025);
  },
);

test("a miswired robot is calibrated through the station, and restarts with its new settings", async () => {
  const { track, service, maintenance, settle } = await bench({ position: "both" }, (build) => {
    [build.left.pins, build.right.pins] = [build.right.pins, build.left.pins];
    Object.assign(build, { track: 0.14 });
    Object.assign(build.right, { reversed: true, deadBand: 0.3 });
  });
  const rig = { pulse: (...pulse) => maintenance.pulse("r1", ...pulse) };
  const { keys } = await settle(calibrate(track.hardware, rig, { say: () => {} }));
  expect(keys).toMatchObject({
    left: { pins: track.body.build.left.pins, reversed: false },
    right: { reversed: true, deadBand: expect.closeTo(0.3, 1) },
    track: expect.closeTo(0.14, 2),
    wheelDiameter: expect.closeTo(0.065, 2),
  });

  const { boot } = track.status;
  const { body } = hardwareOf({ position: "both", ...keys });
  await settle(maintenance.setBody("r1", body));
  expect(service.station.roster.members.get("r1").status.boot).not.toBe(boot);
  expect(track.files["body.json"]).toBe(JSON.stringify(body));
});

test("an emergency stop ends a pulse, and no other begins until the release", async () => {
  const { track, service, maintenance, settle } = await bench({});
  track.onStep = () => track.body.isPowered && !service.station.orders.isStopped && service.halt("stop");
  await expect(settle(maintenance.pulse("r1", 1, 1, 3))).rejects.toThrow("stopped in mid-pulse");
  expect(track.body.x).toBeLessThan(0.6 * 0.2);
  await expect(settle(maintenance.pulse("r1", 1, 1, 3))).rejects.toThrow("it is stopped");
  track.onStep = () => {};
  service.release();
  await track.wait(1);
  const { before, after } = await settle(maintenance.pulse("r1", 1, 1, 0.5));
  expect(after.x - before.x).toBeCloseTo(0.27, 1);
});

test("a robot with encoders alone must be placed again after a pulse", async () => {
  const { service, maintenance, settle, track } = await bench({ position: "encoders" });
  await settle(maintenance.place("r1", { x: 1, y: 2, heading: 3 }));
  await track.wait(1);
  expect(service.view().robots[0]).toMatchObject({ state: "idle", problem: null });
  expect((await settle(maintenance.pulse("r1", 1, 0, 0.5))).edges).toEqual([expect.closeTo(28, -1), 0]);
  expect(service.view().robots[0]).toMatchObject({ state: "locating", problem: expect.stringContaining("not placed") });
});

test("a pulse that was lost is not repeated after a stop and a release", async () => {
  const { track, service, maintenance, settle } = await bench({});
  const { bus } = service.station.options;
  const { publish } = bus;
  bus.publish = (topic, payload, retain) => {
    if (!Buffer.from(payload).includes("pulse")) return publish(topic, payload, retain);
    bus.publish = publish;
    service.halt("stop");
    return service.release();
  };
  await expect(settle(maintenance.pulse("r1", 1, 1, 1))).rejects.toThrow("stopped in mid-pulse");
  await track.wait(15);
  expect(track.body.x).toBe(0);
});

test("the doctor asks no tracker of a robot with encoders alone, leaves it placed, and tells of its crash", async () => {
  const { service, maintenance, settle, track } = await bench({ position: "encoders" });
  Object.assign(track.files, {
    "giveway.a.seal": '{"serial":1,"release":"0.1.0","program":"ab"}',
    "giveway.restart": "crash",
  });
  await settle(maintenance.place("r1", { x: 1, y: 2, heading: 3 }));
  expect(await settle(service.doctor("r1"))).toMatchObject({
    verdict: "yes",
    isBlind: true,
    fixes: null,
    restart: "crash",
    findings: [{ about: "restart" }],
  });
  expect(service.view().robots[0]).toMatchObject({ state: "idle", position: { x: 1, y: 2, heading: 3 } });
});
