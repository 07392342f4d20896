import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../../../groundstation/base/package-root.ts";
import type { PolygonMap } from "../../../../groundstation/model/maps/map.ts";
import { bundleFirmware } from "../../../../groundstation/robots/build/bundle.ts";
import { FloorGrid } from "../../../../groundstation/simulation/campaign/blocked/floor-grid.ts";
import { drawMission } from "../../../../groundstation/simulation/campaign/draw.ts";
import {
  drawFleetType,
  type FleetType,
  SMALL_ROBOTS,
} from "../../../../groundstation/simulation/campaign/fleet-type.ts";
import { runTrial } from "../../../../groundstation/simulation/campaign/trial.ts";
import { ONE_OFF_FAULTS } from "../../../../groundstation/simulation/simulator/fault-kinds.ts";
import { startCommand } from "../../../support/command.ts";

test("its missions span 2 to 30 robots, half of all messages lost, 2 s of delay, and every fault but a freeze", () => {
  const missions = Array.from({ length: 1000 }, (_, seed) => drawMission(seed, "goals"));
  const sizes = missions.map(({ scenario }) => scenario.robots.length);
  const most = (kind) => Math.max(...missions.map(({ faults }) => faults[kind] ?? 0));
  expect([Math.min(...sizes), Math.max(...sizes), most("loss"), most("delay")]).toEqual([2, 30, 0.5, 2]);
  expect([...ONE_OFF_FAULTS.ofRobots, ...ONE_OFF_FAULTS.ofAll].filter((kind) => !most(kind))).toEqual(["freeze"]);
  const lasting = ["deadband", "sluggish", "noise", "misread", "burst"];
  expect(lasting.map(most)).toEqual([0.05, 0.2, 0.01, 0.01, 3]);
});

test("its robots span 0.05 to 1.5 m/s, and some fast ones have thin margins", () => {
  const robots = Array.from({ length: 1000 }, (_, seed) => drawMission(seed, "goals").scenario.robots).flat();
  const speeds = robots.map(({ maxSpeed }) => maxSpeed);
  expect([Math.min(...speeds), Math.max(...speeds)]).toEqual([0.05, expect.closeTo(1.5, 2)]);
  expect(Math.min(...robots.map(({ margin }) => margin))).toBe(0.02);
  expect(robots.some(({ maxSpeed, margin }) => maxSpeed > 1 && margin < 0.025)).toBe(true);
});

test.each([
  ["doors", (reach: number) => reach + 0.015],
  ["winding", (reach: number) => 1.6 * reach + 0.005],
] as const)("the widest robot gets through its %s, and a slightly wider one does not", (floor, wider) => {
  for (let seed = 1; seed <= 20; seed++) {
    const { map, robots } = drawMission(seed, "goals", { ...drawFleetType(seed), counts: [2, 6], floor }).scenario;
    const [width, height] = (map as PolygonMap).boundary[2];
    const reach = Math.max(...robots.map(({ radius, margin }) => radius + margin));
    const passes = (radius: number): boolean =>
      new FloorGrid(map as PolygonMap, [], radius).flood({ at: [radius, height / 2], radius })([
        width - radius,
        height / 2,
      ]);
    expect([seed, passes(reach), passes(wider(reach))]).toEqual([seed, true, false]);
  }
});

test("a mission without a plan says why", async () => {
  const tooWide: FleetType = { ...SMALL_ROBOTS, counts: [2, 2], radii: [0.11, 0.11] };
  const trial = await runTrial(4, "own", undefined, tooWide);
  expect(trial).toMatchObject({ verdict: "unplanned", detail: expect.stringContaining("r1, r2 are stuck") });
});

test("a mission that is held for its tracker's noise is listed among them", async () => {
  expect(await runTrial(768)).toMatchObject({ verdict: "unplanned", detail: expect.stringContaining("noise of") });
});

test("a slice of it has no contact and no deadlock", async () => {
  const { code, stdout, stderr } = await startCommand(["campaign", "--count", "20", "--jobs", "1", "--json"]).ended;
  expect([code, stderr]).toEqual([0, ""]);
  const report = JSON.parse(stdout);
  expect(report).toMatchObject({ missions: 20, contact: 0, stuck: 0, unplanned: 0, withoutPlan: [] });
  expect(report.replans).toBeGreaterThan(0);
});

test("a robot that restarts twice on a very poor network is waited for", async () => {
  const { verdict, mishaps } = await runTrial(7070, undefined, undefined, SMALL_ROBOTS);
  expect([verdict, mishaps.join()]).toEqual(["arrived", expect.stringMatching(/jump r3.*reboot r3/)]);
});

test.each([4220, 4801, 4889, 4969])(
  "a robot that is finding itself again is waited for, with seed %i",
  async (seed) => {
    expect(["arrived", "blocked"]).toContain((await runTrial(seed)).verdict);
  },
);

test("a robot that its first plan parked close to a path does not bar that path in a replan", async () => {
  expect(await runTrial(1365)).toMatchObject({ verdict: "arrived", replans: 1 });
});

test("a robot that has arrived a few millimetres short does not bar the path beside its goal", async () => {
  expect(await runTrial(5820)).toMatchObject({ verdict: "arrived", replans: 1 });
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

  let trial = await runTrial(1, "goals", gateless, SMALL_ROBOTS);
  while (trial.verdict !== "contact" && trial.seed < 20)
    trial = await runTrial(trial.seed + 1, "goals", gateless, SMALL_ROBOTS);
  expect(trial.detail).toMatch(/^robots r\d+ and r\d+ touched/);
  expect(await runTrial(trial.seed, "goals", gateless, SMALL_ROBOTS)).toEqual(trial);
});
