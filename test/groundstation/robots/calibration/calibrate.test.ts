import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, MissionError } from "../../../../groundstation/base/errors.ts";
import { Random } from "../../../../groundstation/base/random.ts";
import { buildForBoard } from "../../../../groundstation/robots/build/boards.ts";
import { calibrate } from "../../../../groundstation/robots/calibration/calibrate.ts";
import { askChoice, askNumber } from "../../../../groundstation/robots/calibration/questions.ts";
import { compile } from "../../../../groundstation/robots/espruino/sandbox.ts";
import { hardwareOf, TOUR, Track } from "../../../boards/track.ts";
import { buildOf } from "../../../support/drivetrain.ts";
import { calibrationRig, miswire, personWatching, seenBy } from "./calibration-rig.ts";

const POSITIONS = ["camera", "both", "encoders"];

function setUp(position, alter, seed = 1, isTracked = position !== "encoders") {
  const hardware = hardwareOf({ position });
  const build = structuredClone(buildOf(hardware));
  alter(build);
  const { rig, guide } = calibrationRig(hardware, build, isTracked, seed);
  return { build, rig, guide, findings: calibrate(hardware, rig, guide) };
}

const offBy = (found, truth) => Math.abs(found / truth - 1);

test.each(POSITIONS)("finds any miswiring and the robot's sizes, with position: %s", async (position) => {
  await fc.assert(
    fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
      const { build, rig, guide, findings } = setUp(position, (build) => miswire(build, seed), seed);
      const found = buildOf(hardwareOf({ position, ...(await findings).keys }));
      for (const side of ["left", "right"]) {
        const { pins, encoder, reversed, deadBand, topSpeed, diameter } = build[side];
        expect(found[side]).toMatchObject({ pins, encoder, reversed });
        expect(Math.abs(found[side].deadBand - deadBand)).toBeLessThan(0.025);
        expect(offBy(found[side].topSpeed, topSpeed)).toBeLessThan(0.06);
        if (position !== "camera") expect(offBy(found[side].diameter, diameter)).toBeLessThan(0.025);
      }
      expect(offBy(found.track, build.track)).toBeLessThan(0.04);
      expect(rig.reach).toBeLessThan(position === "camera" ? 0.5 : 1.25);
      expect(guide.asked.length > 0).toBe(position === "encoders");
    }),
    { numRuns: 60 },
  );
});

const noEncoder = (build) => delete build.left.encoder;

test.each([
  ["camera", "does not turn", (build) => (build.right.deadBand = 0.99)],
  ["encoders", "the motor wired as right does not turn", (build) => (build.right.pins = [40, 41])],
  ["encoders", "no encoder counts when the motor wired as left turns", noEncoder],
  ["encoders", "counts for both motors", (build) => (build.left.encoder = build.right.encoder)],
  // That input is tied to the other motor's, which stays high.
  ["camera", "the motor wired as left turns one way only", (build) => (build.left.pins[0] = build.right.pins[0])],
])("with position: %s, says: %s", async (position, message, alter) => {
  const error = await setUp(position, alter).findings.catch((error) => error);
  expect(error).toBeInstanceOf(MissionError);
  expect(error.message).toContain(message);
});

test("with a tracker, names a dead encoder and finds the rest", async () => {
  const { keys, lines } = await setUp("both", noEncoder).findings;
  expect(lines.join("\n")).toContain("The left wheel's encoder is dead");
  expect(keys.wheelDiameter).toBeUndefined();
  expect(keys.track).toBeCloseTo(0.1, 2);
});

test("gives up at once when nothing can measure the robot", async () => {
  await expect(setUp("camera", () => {}, 1, false).findings).rejects.toThrow("start its tracker");
});

test("asks again after nonsense, but not for ever", async () => {
  const answering = (...answers) => ({ say: () => {}, ask: async () => answers.shift() ?? "" });
  const distance = (guide) => askNumber(guide, "How far?", ["centimetres", "cm"], 20, 280);
  expect(await distance(answering("far", "0.7", "70 m", "-70", "70,5cm"))).toBe(70.5);
  expect(await askChoice(answering("", "both", " R "), "Which?", ["left", "right"])).toBe("right");
  await expect(distance(answering())).rejects.toThrow(InputError);
});

test.each(POSITIONS)("a miswired robot drives its mission once calibrated, with position: %s", async (position) => {
  const program = compile(await buildForBoard("esp32"));
  const keys = { driver: "tb6612fng", position };
  const hardware = hardwareOf(keys);
  const truth = structuredClone(buildOf(hardware));
  miswire(truth, 2);
  [truth.left.pins, truth.right.pins] = [hardware.wiring.right.pins, hardware.wiring.left.pins];
  truth.left.reversed = true;
  const boot = (hardware) => new Track(hardware, (build) => Object.assign(build, truth)).boot(program);

  const untuned = await boot(hardware);
  const random = new Random(1);
  const guide = personWatching(untuned.body, random);
  await untuned.until(() => untuned.status?.control);
  const pulse = async (left, right, seconds) => {
    guide.note();
    const [before, counts] = [seenBy(random, untuned.body), await untuned.command("edges")];
    await untuned.command("pulse", [left, right, seconds]);
    await untuned.wait(seconds + 0.5);
    const edges = (await untuned.command("edges"))?.map((count, at) => count - counts[at]);
    return { edges, ...(position !== "encoders" && { before, after: seenBy(random, untuned.body) }) };
  };
  const findings = await calibrate(hardware, { pulse }, guide);
  expect(findings.lines[0]).toContain("motors are swapped");

  const margin = position === "encoders" ? 0.12 : 0.02;
  const drive = await (await boot(hardwareOf({ ...keys, ...findings.keys }))).drive(TOUR);
  expect(drive.state).toBe("arrived");
  expect(drive.worst).toBeLessThan(margin);
});
