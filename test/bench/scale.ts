// Fleets of equal density, on the virtual clock.
import { FreeSpace } from "../../groundstation/maps/free-space.ts";
import { planMission } from "../../groundstation/plan/plan-mission.ts";
import { Random } from "../../groundstation/random.ts";
import { parseScenario } from "../../groundstation/scenario/load.ts";
import { Simulation } from "../../groundstation/simulator/simulate.ts";
import { box, robotsAt, scatter } from "../support/scenarios.ts";
import { mean, row } from "./table.ts";

/** Robots a square metre, and how many robots each size of fleet is measured on. */
const DENSITY = 3;
const SAMPLE = 2000;

/** For each robot that drives: its traffic and work for each second from the dispatch until it comes to rest. */
async function measure(count, seed) {
  const side = Math.sqrt(count / DENSITY);
  const space = new FreeSpace({ kind: "polygons", boundary: box(0, 0, side, side), obstacles: [] });
  const random = new Random(seed);
  const strew = () => scatter(space, random, count, [0, 0, side, side], 0.1, 0.2);
  const checked = planMission(
    parseScenario({ map: { size: [side, side] }, robots: robotsAt(strew()), goals: strew() }),
  );
  const loads = new Map(checked.scenario.robots.map(({ id }) => [id, { sent: 0, received: 0 }]));
  const onTraffic = (id, direction, bytes, time) => {
    const load = loads.get(id);
    const loops = () => simulation.crew.loopsOf(simulation.world.bodies[id.slice(1)]);
    if (load.from === undefined && bytes.includes("/dispatch") && direction === "received") {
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

export async function benchScale() {
  let smallest = null;
  for (const count of [10, 100, 1000]) {
    const loads = [];
    for (let seed = 1; seed <= SAMPLE / count; seed++) loads.push(...(await measure(count, seed)));
    const rates = ["received", "sent", "loops"].map((key) => loads.map((load) => load[key] / load.seconds));
    smallest ??= rates.map(mean);
    console.log(`  ${count} robots`);
    ["bytes received", "bytes sent", "loops"].forEach((name, at) => {
      row(`  ${name} a second, mean`, mean(rates[at]), 1.1 * smallest[at]);
      row("    the busiest robot", Math.max(...rates[at]));
    });
  }
}
