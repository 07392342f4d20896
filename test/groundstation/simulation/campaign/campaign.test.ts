import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../../../groundstation/base/package-root.ts";
import { bundleFirmware } from "../../../../groundstation/robots/build/bundle.ts";
import { drawMission } from "../../../../groundstation/simulation/campaign/draw.ts";
import { runTrial } from "../../../../groundstation/simulation/campaign/trial.ts";
import { ONE_OFF_FAULTS } from "../../../../groundstation/simulation/simulator/fault-kinds.ts";
import { startCommand } from "../../../support/command.ts";

test("its missions span 4 to 30 robots, half of all messages lost, 2 s of delay, and every one-off fault", () => {
  const missions = Array.from({ length: 300 }, (_, seed) => drawMission(seed, "goals"));
  const sizes = missions.map(({ scenario }) => scenario.robots.length);
  const most = (kind) => Math.max(...missions.map(({ faults }) => faults[kind]));
  expect([Math.min(...sizes), Math.max(...sizes), most("loss"), most("delay")]).toEqual([4, 30, 0.5, 2]);
  expect([...ONE_OFF_FAULTS.ofRobots, ...ONE_OFF_FAULTS.ofAll].filter((kind) => !most(kind))).toEqual([]);
});

test("a slice of it has no contact and no deadlock", async () => {
  const { code, stdout, stderr } = await startCommand(["campaign", "--count", "20", "--jobs", "1", "--json"]).ended;
  expect([code, stderr]).toEqual([0, ""]);
  const report = JSON.parse(stdout);
  expect(report).toMatchObject({ missions: 20, contact: 0, stuck: 0, unplanned: 0 });
  expect(report.replans).toBeGreaterThan(0);
});

test("a robot that restarts twice on a very poor network is waited for", async () => {
  const { verdict, mishaps } = await runTrial(7070);
  expect([verdict, mishaps.join()]).toEqual(["arrived", expect.stringMatching(/jump r3.*reboot r3/)]);
});

test("with the gates switched off it finds a collision, and the seed replays it exactly", async () => {
  const copy = mkdtempSync(join(tmpdir(), "giveway-gateless-"));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  for (const folder of ["boards", "firmware", "planner-core"])
    cpSync(join(packageRoot, folder), join(copy, folder), { recursive: true });
  const follower = join(copy, "firmware/follower.ts");
  writeFileSync(
    follower,
    readFileSync(follower, "utf8").replace("setGate: (limit) => {", "setGate: (limit) => { limit = Infinity;"),
  );
  const gateless = await bundleFirmware(join(copy, "boards/simulator.ts"));

  let trial = await runTrial(1, "goals", gateless);
  while (trial.verdict !== "contact" && trial.seed < 20) trial = await runTrial(trial.seed + 1, "goals", gateless);
  expect(trial.detail).toMatch(/^robots r\d+ and r\d+ touched/);
  expect(await runTrial(trial.seed, "goals", gateless)).toEqual(trial);
});
