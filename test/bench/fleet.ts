// Twenty differential robots in the simulator, which is as slow as an ESP32.

import { join } from "node:path";
import { distance } from "../../groundstation/base/geometry/distance.ts";
import type { Point } from "../../groundstation/base/geometry/point.ts";
import { Random } from "../../groundstation/base/random.ts";
import { FreeSpace } from "../../groundstation/model/maps/free-space.ts";
import type { WorldMap } from "../../groundstation/model/maps/map.ts";
import { readMapFile } from "../../groundstation/model/maps/read-map.ts";
import type { CheckedPlan } from "../../groundstation/model/plan/checked.ts";
import { arrivalTimes } from "../../groundstation/model/plan/summary.ts";
import { parseScenario } from "../../groundstation/model/scenario/load.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";
import { buildRoadmap } from "../../groundstation/planning/roadmap/floor-roadmap.ts";
import { samplings } from "../../groundstation/planning/roadmap/samplings.ts";
import { Search } from "../../groundstation/planning/roadmap/search.ts";
import type { Outcome } from "../../groundstation/simulation/simulator/outcome-judge.ts";
import { simulate } from "../../groundstation/simulation/simulator/simulate.ts";
import { planExample } from "../support/examples.ts";
import { randomScenario } from "../support/scenarios.ts";
import { mean, row } from "./table.ts";

const SEEDS = [1, 2, 3, 4, 5];
const SIZE = { radius: 0.06, margin: 0.02 };
/** Metres: the radius within which a crowd stands. */
const CROWD = 1.2;
const MAPS: { name: string; file: string; cell?: number; inside: Point }[] = [
  { name: "turtlebot3-world", file: "ros/turtlebot3-world/map.yaml", inside: [0.55, 0.55] },
  { name: "nav2-depot", file: "ros/nav2-depot/depot.yaml", inside: [7, 7] },
  { name: "room-32-32-4", file: "movingai/room-32-32-4.map", cell: 0.25, inside: [0.625, 0.625] },
];

interface Run extends Outcome {
  firstMotion: number;
  makespan: number;
  /** Of the driven makespan to the planned one. */
  ratio: number;
  planMs: number;
}

async function drive(checked: CheckedPlan, seed: number): Promise<Run> {
  const outcome = await simulate(checked, { seed });
  if (outcome.failure) throw new Error(outcome.failure);
  const makespan = Math.max(...outcome.arrivals);
  const ratio = makespan / Math.max(...arrivalTimes(checked.plan));
  return { ...outcome, firstMotion: outcome.firstMotion ?? NaN, makespan, ratio, planMs: checked.planMs };
}

export async function benchFleet(): Promise<void> {
  const convoy = await drive(planExample("convoy"), 1);
  row("convoy, driven makespan, s", convoy.makespan, 90, "convoy, makespan");
  row("convoy, dispatch to first motion, s", convoy.firstMotion, 5, "convoy, first motion");
  const runs: Run[] = [];
  for (const seed of SEEDS) runs.push(await drive(planMission(randomScenario(seed, { robots: 20 })), seed));
  row(
    "random 4 m rooms, dispatch to first motion, s, worst of 5",
    Math.max(...runs.map((run) => run.firstMotion)),
    5,
    "random rooms, first motion",
  );
}

/** On each map, starts and goals are strewn all over, or over opposite thirds, or crowded at opposite ends. */
export async function benchMaps(data: string): Promise<void> {
  for (const { name, file, cell, inside } of MAPS) {
    const map = { file: join(data, file), ...(cell && { cell }) };
    const places = reachable(readMapFile(map.file, cell), inside).sort((a, b) => a[0] - b[0]);
    const third = Math.floor(places.length / 3);
    const crowd = (centre: Point) => places.filter((place) => distance(place, centre) < CROWD);
    const runs: Run[] = [];
    for (const seed of SEEDS) {
      for (const [from, to] of [
        [places, places],
        [places.slice(0, third), places.slice(-third)],
        [crowd(places[Math.floor(third / 4)]), crowd(places[places.length - Math.floor(third / 4)])],
      ]) {
        const random = new Random(seed);
        const robots = pick(from, random).map((start, robot) => ({
          id: `r${robot}`,
          start,
          heading: random.between(-3, 3),
        }));
        const checked = planMission(parseScenario({ map, robots, goals: pick(to, random) }));
        const run = await drive(checked, seed);
        if (run.arrived < 20) throw new Error(`${name}, seed ${seed}: not all robots had a goal`);
        runs.push(run);
      }
    }
    const all = (field: Exclude<keyof Run, "failure" | "arrivals">) => runs.map((run) => run[field]);
    row(
      `${name}, driven / planned makespan, worst of ${runs.length}`,
      Math.max(...all("ratio")),
      1.15,
      `${name}, driven over planned`,
    );
    row("  least gap between robots, cm", 100 * Math.min(...all("minClearance")));
    row("  least gap to a wall, cm", 100 * Math.min(...all("minWallClearance")));
    row("  dispatch to first motion, s, mean", mean(all("firstMotion")));
    row("  dispatch to first motion, s, worst", Math.max(...all("firstMotion")), 5, `${name}, first motion`);
    row("  planning, ms, mean", mean(all("planMs")));
  }
}

/** The roadmap's points that a robot can reach from `inside`. Real maps have shut-in pockets. */
function reachable(map: WorldMap, inside: Point): Point[] {
  const request = { space: new FreeSpace(map), terminals: [inside], sizes: [SIZE] };
  const [sampling] = samplings(request, "grid");
  const search = new Search(buildRoadmap(request, sampling, false));
  const points: Point[] = [];
  search.spread(0, SIZE, (vertex) => !points.push(search.roadmap.points[vertex]));
  return points;
}

function pick(places: Point[], random: Random): Point[] {
  const picked: Point[] = [];
  for (let tries = 0; picked.length < 20; tries++) {
    if (tries > 10_000) throw new Error("no room for 20 robots");
    const [x, y] = places[Math.floor(random.between(0, places.length))];
    if (picked.every((other) => Math.hypot(other[0] - x, other[1] - y) > 0.2)) picked.push([x, y]);
  }
  return picked;
}
