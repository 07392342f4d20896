// Today's station in the folder of a released one that was killed in mid-mission.

import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readSecrets } from "../../groundstation/robots/fleet/secrets.ts";
import { sandboxRuntime } from "../../groundstation/simulation/simulator/runtimes.ts";
import { diskStore } from "../../groundstation/station/missions/file-store.ts";
import { Journal } from "../../groundstation/station/missions/journal.ts";
import { readStationAddress } from "../../groundstation/station/missions/station-address.ts";
import { TestFleet } from "../groundstation/station/missions/test-fleet.ts";
import { workplace } from "../support/workplace.ts";
import { dataOf, pathOf, takeOver, textOf, withCells } from "./fixtures.ts";

/** What the release's own status said of the mission when the station was killed. */
const MOMENTS = Object.entries({
  driving: { number: 2, name: "Three rounds", state: "running", round: 2, rounds: 3, replans: 0, cause: null },
  "replanning-paths": { number: 1, name: "Lanes", state: "replanning", replans: 0, cause: "held up by a (stalled)" },
  "replanning-formation": { number: 1, name: "Tour", state: "replanning", round: 2, rounds: 3, replans: 2 },
});

describe.each(MOMENTS)("the folder %s", (moment, mission) => {
  const stored = (name) => {
    const { version, format, ...content } = dataOf("stations", moment, name);
    return content;
  };

  test("is read to the last value", () => {
    const { folder } = workplace();
    cpSync(pathOf("stations", moment), folder, { recursive: true });
    const journal = new Journal(diskStore(folder));
    const { mission: record, brief, quietAt, ...state } = stored("state.json");
    const { scenario, ...plan } = stored(`mission-${record.number}.json`);
    const { goals, benched, haunts, ...progress } = brief;
    expect(journal.read()).toMatchObject({
      ...state,
      obstaclesRestAt: quietAt,
      execution: { record, checked: { scenario: withCells(scenario), plan } },
      intent: {
        ...progress,
        suspended: benched,
        possiblePlaces: haunts,
        scenario: { ...withCells(stored(`brief-${brief.number}.json`).scenario), goals },
      },
    });
    expect(journal.readDefaults()).toMatchObject(withCells(stored("setting.json")));
    expect(readStationAddress({ folder })).toMatchObject(stored("station.json"));
    const { robots, ...logins } = stored("secrets.json");
    expect(readSecrets({ folder })).toMatchObject({ ...logins, robots: new Map([["a", robots[0].password]]) });
  });

  test("is taken over by giveway station, which answers to the old token", async () => {
    const { place, station, call, leaveNote } = await takeOver(moment);
    const status = await (await call("GET /api/status")).json();
    expect(status).toMatchObject({
      fleet: "lab/1",
      stopped: false,
      paused: false,
      mission: { ...mission, arrived: 1 },
    });
    const places = Object.fromEntries(status.robots.map(({ id, position }) => [id, position]));
    expect(places).toMatchObject(
      Object.fromEntries(stored("state.json").robots.map(({ id, parked = null }) => [id, parked])),
    );
    // Today's commands find a station by a note that the release wrote.
    leaveNote();
    expect(JSON.parse((await place.run("status", "--json")).stdout).mission.name).toBe(mission.name);
    expect(await station.end()).toMatchObject({ code: 0, stderr: "" });
  });
});

/** Unix time, a little after the last of the stored times. */
const LATER = 1_700_000_200;

/** Robots with the released firmware, and no station. The tracker does not see those that are `off`. */
async function openFloor(starts, { off = [], map } = {}) {
  const ids = Object.keys(starts);
  const floor = await TestFleet.open(starts, { off: ids, map });
  floor.runtime = sandboxRuntime(textOf("robots", "simulator.js"), floor.clock);
  for (const id of ids) {
    if (off.includes(id)) floor.hidden.add(id);
    else await floor.switchOn(id);
  }
  await floor.until(() => ids.every((id) => off.includes(id) || floor.robot(id)?.state === "idle"));
  await floor.killStation();
  return floor;
}

/** Starts a station on a copy of the folder, with `changes` to the record of its mission. */
async function startFrom(floor, moment, changes = undefined) {
  rmSync(floor.folder, { recursive: true });
  cpSync(pathOf("stations", moment), floor.folder, { recursive: true });
  if (changes) {
    const state = dataOf("stations", moment, "state.json");
    writeFileSync(
      join(floor.folder, "state.json"),
      JSON.stringify({ ...state, mission: { ...state.mission, ...changes } }),
    );
  }
  const { clock } = floor;
  await floor.startStation({
    clock: { now: () => LATER + clock.now(), at: (time, run) => clock.at(time - LATER, run) },
  });
}

describe("the mission is driven to its end", () => {
  const LAST_ROUND = [
    [2.5, 0.5],
    [2.6, 1.3],
  ];

  test("with its stored plan, if the robots have driven on meanwhile", async () => {
    const floor = await openFloor({ a: [0.6, 0.5], "b/ü": [0.6, 1], c: [0.4, 1.6] });
    // A running robot cannot be stored. So these first drive the plan as far as those had, and lend the record their boots.
    await startFrom(floor, "driving", { round: -1, boots: [], arrived: [] });
    await floor.until(() => floor.mission.round === 2 && floor.mission.arrived === 1);
    await floor.killStation();
    const { boots } = JSON.parse(readFileSync(join(floor.folder, "state.json"), "utf8")).mission;

    await startFrom(floor, "driving", { boots });
    await floor.finish(LAST_ROUND);
    expect(floor.mission).toMatchObject({ number: 2, round: 3, replans: 0 });
    expect(await floor.send({ map: undefined, goals: [[2, 1]] })).toMatchObject({ number: 5 });
    await floor.finish([[2, 1]]);
  });

  test("with a new plan, if the robots have been restarted too", async () => {
    const floor = await openFloor({ a: [1.4, 0.5], "b/ü": [2, 1.1], c: [0.4, 1.6] });
    await startFrom(floor, "driving");
    await floor.finish([...LAST_ROUND, [0.4, 1.6]]);
    expect(floor.mission).toMatchObject({ number: 2, replans: 1 });
  });

  test("on the rest of its fixed paths", async () => {
    const floor = await openFloor({ a: [1.007, 0.497], "b/ü": [1.5, 1], c: [0.4, 1.6] });
    await startFrom(floor, "replanning-paths");
    await floor.finish([
      [2, 0.5],
      [1.5, 1],
      [0.4, 1.6],
    ]);
    expect(floor.mission).toMatchObject({ name: "Lanes", replans: 1 });
  });

  test("by what is left of a formation, which still knows of its dead robot and of the stop that it missed", async () => {
    const { map, goals } = dataOf("stations", "replanning-formation", "brief-1.json").scenario;
    const floor = await openFloor(
      { a: [3.12, 0.882], b: [1.724, 1.3], c: [2.879, 1.721], d: [3.6, 0.2] },
      { off: ["b"], map: { boundary: map.boundary, obstacles: map.obstacles } },
    );
    await startFrom(floor, "replanning-formation");
    await floor.until(() => floor.mission.state === "blocked");
    expect(floor.mission.cause).toMatch(/b \(offline\).*not all robots came to formation\.to\[1\]/);
    for (const { x, y } of ["a", "c"].map(floor.body))
      expect(Math.min(...goals.slice(-3).map((goal) => Math.hypot(x - goal[0], y - goal[1])))).toBeLessThan(0.02);
  });
});
