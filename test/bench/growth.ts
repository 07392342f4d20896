// How time and memory grow with the map and the fleet. Each run is a new process.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Point } from "../../groundstation/base/geometry/point.ts";
import { Random } from "../../groundstation/base/random.ts";
import { FreeSpace } from "../../groundstation/model/maps/free-space.ts";
import { readMapFile } from "../../groundstation/model/maps/read-map.ts";
import { loadScenario } from "../../groundstation/model/scenario/load.ts";
import { type Area, box, robotsAt, scatter } from "../support/scenarios.ts";
import { type PlanRun, runPlan, runPlanOn } from "./run-plan.ts";
import { row } from "./table.ts";

const [USUAL_SIDE, USUAL_ROBOTS, PIXEL] = [20, 100, 0.05];

/** One box of up to 1.4 m in each square of 2 m. */
function boxesIn(side: number, random: Random): Point[][] {
  const count = Math.floor(side / 2);
  return Array.from({ length: count * count }, (_, at) => {
    const [x, y] = [at % count, Math.floor(at / count)].map((place) => 2 * place + random.between(0.2, 0.5));
    return box(x, y, x + random.between(0.3, 1.3), y + random.between(0.3, 1.3));
  });
}

function asRosMap(side: number, boxes: Point[][]): Record<string, unknown> {
  const columns = Math.round(side / PIXEL);
  const pixels = new Array<number>(columns * columns).fill(1);
  for (const [low, , high] of boxes) {
    const [left, bottom, right, top] = [...low, ...high].map((value) => Math.round(value / PIXEL));
    for (let y = bottom; y < top; y++)
      pixels.fill(0, (columns - 1 - y) * columns + left, (columns - 1 - y) * columns + right);
  }
  return {
    "map.pgm": `P2 ${columns} ${columns} 1 ${pixels.join(" ")}`,
    "map.yaml": {
      image: "map.pgm",
      resolution: PIXEL,
      origin: [0, 0, 0],
      negate: 0,
      occupied_thresh: 0.65,
      free_thresh: 0.2,
    },
  };
}

function measure(kind: "polygons" | "a ROS map", area: number, fleet: number): PlanRun {
  const [side, random] = [Math.round(USUAL_SIDE * Math.sqrt(area)), new Random(1)];
  const obstacles = boxesIn(side, random);
  const space = new FreeSpace({ kind: "polygons", boundary: box(0, 0, side, side), obstacles });
  const [starts, goals] = [0, 1].map(() =>
    scatter(space, random, USUAL_ROBOTS * fleet, [0, 0, side, side], 0.13, 0.25),
  );
  const [map, robots] = [{ size: [side, side], obstacles }, robotsAt(starts)];
  if (kind === "polygons") return runPlanOn({ map, robots, goals });
  return runPlanOn({ map: { file: "map.yaml" }, robots, goals }, asRosMap(side, obstacles));
}

export function benchGrowth(): void {
  for (const kind of ["polygons", "a ROS map"] as const) {
    const usual = measure(kind, 1, 1);
    row(`${kind}: 400 m² and 100 robots, s`, usual.wallMs / 1000);
    row("  MB", usual.megabytes);
    for (const [area, fleet] of [
      [10, 1],
      [1, 10],
      [10, 10],
    ]) {
      const { wallMs, megabytes } = measure(kind, area, fleet);
      const id = `${kind}, area times ${area}, robots times ${fleet}`;
      row(
        `  ${area} times the area and ${fleet} times the robots, s`,
        wallMs / 1000,
        (10 * usual.wallMs) / 1000,
        `${id}, time`,
      );
      row("    MB", megabytes, 10 * usual.megabytes, `${id}, memory`);
    }
  }
}

export function benchLarge(data: string): void {
  const files = readdirSync(data, { recursive: true, encoding: "utf8" }).filter((name) =>
    /^(movingai|ros|ctu|cap|libmrp)\b.*(?<!LICENSE)\.(map|scen|yaml|txt|xml)$/.test(name),
  );
  for (const name of files) (/^libmrp|\.scen$|ubremen/.test(name) ? loadScenario : readMapFile)(join(data, name));
  row("maps and instances that load", files.length);

  const file = join(data, "ros/turtlebot-willow/willow-2010-02-18-0.10.yaml");
  const space = new FreeSpace(readMapFile(file));
  const missions: [string, PlanRun][] = [
    [
      "Berlin_1_256, 1,000 robots",
      runPlan(join(data, "movingai/Berlin_1_256-random-1.scen"), "--robots", 1000, "--any-goal"),
    ],
  ];
  const layouts: Record<string, Area[]> = {
    "strewn all over": [
      [0, 0, 60, 60],
      [0, 0, 60, 60],
    ],
    "from corner to corner": [
      [0, 0, 25, 25],
      [30, 35, 60, 60],
    ],
  };
  for (const [layout, areas] of Object.entries(layouts)) {
    const random = new Random(1);
    const [starts, goals] = areas.map((area) => scatter(space, random, 200, area, 0.4, 0.5));
    missions.push([
      `turtlebot-willow, 200 robots ${layout}`,
      runPlanOn({ map: { file }, robots: robotsAt(starts), goals }),
    ]);
  }
  for (const [name, { wallMs, megabytes }] of missions) {
    row(`${name}, s`, wallMs / 1000, 10, `${name}, time`);
    row("  MB", megabytes, 1000, `${name}, memory`);
  }
}
