// The doctor, on the real firmware in sandboxes of several speeds, under a station and a tracker.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../../groundstation/base/errors.ts";
import { sandboxRuntime } from "../../../../groundstation/simulation/simulator/runtimes.ts";
import { describeCheckup } from "../../../../groundstation/ui/cli/doctor-command.ts";
import { textOf } from "../../../release/fixtures.ts";
import { TestFleet } from "../missions/test-fleet.ts";

async function withRobot({ speed = 1, memory = undefined, limits = {}, firmware = undefined } = {}) {
  const floor = await TestFleet.open({ r1: [0.5, 0.5] }, { off: ["r1"] });
  floor.fleet.defaults = limits;
  if (firmware) floor.runtime = sandboxRuntime(firmware, floor.clock);
  await floor.switchOn("r1", memory, speed);
  await floor.until(() => floor.robot("r1")?.state === "idle");
  return floor;
}

const doctor = (floor, id = "r1") => floor.settle(floor.service.doctor(id));
const topics = ({ findings }) => findings.map(({ about }) => about);
const within = (share, value) => expect.toSatisfy((found) => Math.abs(found / value - 1) <= share, `near ${value}`);

describe("the processor", () => {
  test("the projected ESP32 under the usual tracker can drive, and is measured as it is", async () => {
    const floor = await withRobot();
    const checkup = await doctor(floor);
    // If `speed` or `load` fails, the firmware's cost has changed, and projection.ts needs the new times.
    expect(checkup, JSON.stringify(checkup.processor)).toMatchObject({
      verdict: "yes",
      findings: [],
      processor: { loopsPerSecond: within(0.1, 4000), speed: within(0.1, 1), load: within(0.1, 0.76) },
      fixes: {
        count: within(0.05, 36),
        age: within(0.25, 0.11),
        noise: within(0.25, 0.003),
        cycle: within(0.15, 0.54),
      },
    });
    expect(checkup.fixes.headingNoise).toEqual(within(0.3, 0.02));
    expect(describeCheckup(checkup)).toContain("Yes: r1 can drive at 0.20 m/s with a margin of 2 cm.");
    expect(floor.body("r1")).toMatchObject({ x: 0.5, y: 0.5 });
    await floor.send({ goals: [[2, 1]] });
    await expect(doctor(floor)).rejects.toThrow("a mission is under way");
    await floor.finish([[2, 1]]);
    expect((await doctor(floor)).verdict).toBe("yes");
  });

  test.each([
    [3, "yes", true],
    [0.83, "slower", true],
    [0.5, "no", true],
    [0.3, "no", false],
  ])(
    "at %f times its speed the verdict is %s, and the robot keeps its connection",
    async (speed, verdict, searches) => {
      const floor = await withRobot({ speed });
      const states = new Set();
      floor.service.station.roster.onStatus((_, { state, control }) => states.add(control ? state : "reconnected"));
      const checkup = await doctor(floor);
      await floor.wait(10);
      expect(checkup).toMatchObject({ verdict, processor: { speed: within(0.1, speed) } });
      expect([checkup.processor.search !== null, topics(checkup).includes("processor")]).toEqual([searches, speed < 1]);
      expect([...states]).toEqual(["idle"]);
    },
  );

  test("too little memory is named, and work that would not fit is left out", async () => {
    const checkup = await doctor(await withRobot({ memory: 600 }));
    expect(checkup).toMatchObject({ verdict: "no", processor: null, memory: { room: 600 } });
    expect(topics(checkup)).toEqual(["memory"]);
    const tight = await doctor(await withRobot({ memory: 1400 }));
    expect(tight).toMatchObject({ verdict: "yes", processor: { search: null, speed: within(0.1, 1) } });
  });
});

describe("the tracker", () => {
  const noisier = (floor, deviation) => (position) => ({
    ...position,
    x: position.x + floor.random.normal(deviation),
    y: position.y + floor.random.normal(deviation),
  });

  test("with a noisy one, the margin that the doctor names lets the robot drive", async () => {
    const floor = await withRobot();
    floor.garble = noisier(floor, 0.008);
    const checkup = await doctor(floor);
    expect(checkup).toMatchObject({ verdict: "no", fixes: { noise: within(0.2, 0.0085) } });
    expect(topics(checkup)).toEqual(["margin", "tracker"]);
    floor.fleet.defaults = { margin: Number(/margin: ([\d.]*\d)/.exec(checkup.findings[0].change)[1]) };
    expect((await doctor(floor)).verdict).toBe("yes");
    await floor.send({ goals: [[2, 1]] });
    await floor.until(() => floor.mission.state === "done");
    expect(floor.mission.replans).toBe(0);
  });

  test("with a late one, it names the delay and a speed that fits", async () => {
    const floor = await withRobot();
    floor.garble = (position) => ({ ...position, age: 0.7 });
    await floor.wait(30);
    const checkup = await doctor(floor);
    expect(checkup).toMatchObject({ verdict: "slower", fixes: { age: within(0.1, 0.7), cycle: within(0.1, 1.14) } });
    expect(checkup.findings[1].change).toContain("delay");
    floor.fleet.defaults = { maxSpeed: Number(/maxSpeed: ([\d.]*\d)/.exec(checkup.findings[0].change)[1]) };
    expect((await doctor(floor)).verdict).toBe("yes");
  });

  test("a misread picture does not count as noise", async () => {
    const floor = await withRobot();
    const until = floor.clock.now() + 8;
    floor.garble = (position) => (Math.abs(floor.clock.now() - until) < 0.3 ? { ...position, x: 2.5 } : position);
    const { verdict, fixes } = await doctor(floor);
    expect([verdict, fixes.misread > 0, fixes.noise]).toEqual(["yes", true, within(0.25, 0.003)]);
  });

  test("plans that are slower than maxSpeed are named, however good the fixes", async () => {
    const checkup = await doctor(await withRobot({ limits: { maxSpeed: 1 } }));
    expect([checkup.verdict, topics(checkup)[0]]).toEqual(["slower", "margin"]);
  });

  test("without one, or with one whose messages are refused, it says which", async () => {
    const floor = await withRobot();
    floor.hidden.add("r1");
    const unseen = await doctor(floor);
    expect(unseen).toMatchObject({ verdict: "no", fixes: null, processor: { speed: within(0.1, 1) } });
    expect(describeCheckup(unseen)).toContain("No tracker reports this robot");
    floor.hidden.clear();
    floor.garble = (position) => ({ ...position, heading: 90 });
    expect(describeCheckup(await doctor(floor))).toMatch(/No: .*\n.*must be in radians/);
  });

  test("one that stops half way is not taken for a good one", async () => {
    const floor = await withRobot();
    floor.clock.at(floor.clock.now() + 10, () => floor.hidden.add("r1"));
    expect(await doctor(floor)).toMatchObject({ verdict: "no", safeSpeed: null });
  });
});

test("a robot with the released firmware is told to update, and the station measures the rest", async () => {
  const checkup = await doctor(await withRobot({ firmware: textOf("robots", "simulator.js") }));
  expect(checkup).toMatchObject({ verdict: "unknown", processor: null, fixes: { noise: within(0.25, 0.003) } });
  expect(checkup.roundTrip.command).toBeGreaterThan(0);
  expect(describeCheckup(checkup)).toContain("Run giveway update");
});

test("a robot that is unknown, busy, switched off or offline gives a clear error", async () => {
  const floor = await withRobot();
  await expect(doctor(floor, "r9")).rejects.toThrow(InputError);
  const first = floor.service.doctor("r1").catch(String);
  await floor.wait(5);
  await expect(doctor(floor)).rejects.toThrow("busy with another request");
  await expect(floor.send({ goals: [[2, 1]] })).rejects.toThrow("measured: r1");
  await floor.switchOff("r1");
  expect(await floor.settle(first)).toContain("went offline while it was being measured");
  await expect(doctor(floor)).rejects.toThrow("robot r1 is offline");
});

test("on a network that loses a third of the commands, it names the Wi-Fi", async () => {
  const floor = await withRobot();
  const { bus } = floor.service.station.options;
  const { publish } = bus;
  bus.publish = (topic, ...rest) =>
    (topic.endsWith("/command") && floor.random.next() < 0.33) || publish(topic, ...rest);
  const checkup = await doctor(floor);
  expect([topics(checkup), checkup.processor.speed]).toEqual([["network"], within(0.1, 1)]);
});

describe("the measured speed", () => {
  const leadTime = async (floor, goal) => {
    await floor.send({ goals: [goal] });
    const [{ leadTime }] = floor.service.station.execution.rounds;
    await floor.finish([goal]);
    return leadTime;
  };
  const restart = async (floor) => {
    await floor.killStation();
    await floor.startStation();
  };

  test("sets the lead time, also after a restart of the station", async () => {
    const floor = await withRobot({ speed: 2 });
    const projected = await leadTime(floor, [1, 0.5]);
    await doctor(floor);
    await restart(floor);
    expect(await leadTime(floor, [1.5, 0.5])).toEqual(within(0.2, projected / 2));
  });

  test("stays as it was for a mission under way, even if its file is damaged", async () => {
    const floor = await withRobot({ speed: 2 });
    await doctor(floor);
    const file = join(floor.folder, "speeds.json");
    expect(JSON.parse(readFileSync(file, "utf8"))).toEqual({
      version: 1,
      robots: [{ id: "r1", speed: within(0.1, 2) }],
    });
    await floor.send({ goals: [[2, 1]] });
    const [before] = floor.service.station.execution.rounds;
    writeFileSync(file, "{");
    await restart(floor);
    expect(floor.warnings).toEqual([expect.stringContaining("speeds.json")]);
    expect(floor.service.station.execution.rounds[0].leadTime).toBeCloseTo(before.leadTime, 6);
    await floor.finish([[2, 1]]);
  });
});

describe("what the tracker says of itself", () => {
  test.each([
    [{ noise: 0.001, headingNoise: 0.01, error: 0.002 }, "yes", []],
    [{ noise: 0.001, headingNoise: 0.01, error: 0.012 }, "no", ["tracker"]],
    [{ noise: 0.0055, headingNoise: 0.01, error: 0.002 }, "slower", ["margin", "tracker"]],
  ])("%j gives the verdict %s", async (tracker, verdict, about) => {
    const floor = await withRobot();
    floor.garble = (position) => ({ ...position, ...tracker });
    const checkup = await doctor(floor);
    expect([checkup.tracker, checkup.verdict, topics(checkup)]).toEqual([tracker, verdict, about]);
    expect(describeCheckup(checkup)).toContain("by its own account");
  });

  test("a problem is shown until the next position, and is no fix", async () => {
    const floor = await withRobot();
    floor.garble = () => ({ problem: "its marker\u001b is not in view" });
    await floor.until(() => floor.robot("r1").position.age > 3);
    expect(floor.robot("r1").problem).toBe("the tracker sends no position: its marker  is not in view");
    expect((await doctor(floor)).findings[0].text).toBe(
      "The tracker does not send its position: its marker  is not in view.",
    );
    floor.garble = (position) => position;
    await floor.until(() => floor.robot("r1").position.age < 1);
    expect(floor.robot("r1").problem ?? "").not.toContain("tracker sends");
  });
});
