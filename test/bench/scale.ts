// Fleets of equal density, on the virtual clock.

import { Random } from "../../groundstation/base/random.ts";
import { FreeSpace } from "../../groundstation/model/maps/free-space.ts";
import { parseScenario } from "../../groundstation/model/scenario/load.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";
import { Simulation, type SimulationOptions } from "../../groundstation/simulation/simulator/simulate.ts";
import { box, robotsAt, scatter } from "../support/scenarios.ts";
import { mean, row } from "./table.ts";

/** Robots a square metre, and how many robots each size of fleet is measured on. */
const DENSITY = 3;
const SAMPLE = 2000;

/** A robot's bytes and loops, in the seconds from the dispatch until it comes to rest. */
interface Load {
  sent: number;
  received: number;
  loops: number;
  from?: number;
  seconds: number;
}

/** One for each robot that drives. */
async function measure(count: number, seed: number): Promise<Load[]> {
  const side = Math.sqrt(count / DENSITY);
  const space = new FreeSpace({ kind: "polygons", boundary: box(0, 0, side, side), obstacles: [] });
  const random = new Random(seed);
  const strew = () => scatter(space, random, count, [0, 0, side, side], 0.1, 0.2);
  const checked = planMission(
    parseScenario({ map: { size: [side, side] }, robots: robotsAt(strew()), goals: strew() }),
  );
  const loads = new Map<string, Load>(
    checked.scenario.robots.map(({ id }) => [id, { sent: 0, received: 0, loops: 0, seconds: 0 }]),
  );
  const onTraffic: SimulationOptions["onTraffic"] = (id, direction, bytes, time) => {
    const load = loads.get(id);
    if (!load) throw new Error(`there is no robot ${id}`);
    const loops = () => simulation.controllers.loopsOf(simulation.world.bodies[Number(id.slice(1))]) ?? NaN;
    if (load.from === undefined && direction === "received" && Buffer.from(bytes).includes("/dispatch")) {
      Object.assign(load, { from: time, loops: -loops() });
    }
    if (load.from === undefined || load.seconds) return;
    load[direction] += bytes.length;
    if (direction === "sent" && Buffer.from(bytes).includes("arrived")) {
      Object.assign(load, { seconds: time - load.from, loops: load.loops + loops() });
    }
  };
  const simulation = new Simulation(checked, { seed, onTraffic });
  await simulation.start();
  const { failure } = await simulation.drive();
  await simulation.close();
  if (failure) throw new Error(`${count} robots, seed ${seed}: ${failure}`);
  return [...loads.values()].filter((load) => load.seconds);
}

export async function benchScale(): Promise<void> {
  let smallest: number[] | undefined;
  for (const count of [10, 100, 1000]) {
    const loads: Load[] = [];
    for (let seed = 1; seed <= SAMPLE / count; seed++) loads.push(...(await measure(count, seed)));
    const rates = (["received", "sent", "loops"] as const).map((key) => loads.map((load) => load[key] / load.seconds));
    smallest ??= rates.map(mean);
    console.log(`  ${count} robots`);
    for (const [at, name] of ["bytes received", "bytes sent", "loops"].entries()) {
      row(`  ${name} a second, mean`, mean(rates[at]), 1.1 * smallest[at], `${count} robots, ${name}`);
      row("    the busiest robot", Math.max(...rates[at]));
    }
  }
}
