import { MissionError } from "../errors.ts";
import { distance } from "../geometry/distance.ts";
import { FreeSpace } from "../maps/free-space.ts";
import type { Point } from "../maps/map.ts";
import { withBystanders } from "../operation/bystanders.ts";
import { type CheckedPlan, planMission } from "../plan/plan-mission.ts";
import { filledBy } from "../plan/summary.ts";
import type { Robot, Scenario } from "../scenario/scenario.ts";
import type { Body } from "../simulator/body.ts";
import type { Faults } from "../simulator/faults.ts";
import { Simulation } from "../simulator/simulate.ts";
import { drawMission } from "./draw.ts";

/** Metres. A way counts as open only with this much to spare, since the station sees through a noisy camera. */
const SPARE = 0.01;

export interface Trial {
  seed: number;
  robots: number;
  /** "blocked" is sound: dead robots left no way to the goals that are empty. The last two are failures. */
  verdict: "arrived" | "blocked" | "unplanned" | "contact" | "stuck";
  detail?: string;
  replans: number;
  minClearance: number;
  faults: Faults;
  mishaps: string[];
}

export const isFailure = ({ verdict }: Trial): boolean => verdict === "contact" || verdict === "stuck";

function tryPlanning(scenario: Scenario): CheckedPlan | undefined {
  try {
    return planMission(scenario);
  } catch (error) {
    if (error instanceof MissionError) return undefined;
    throw error;
  }
}

/** The same seed always gives the same trial. */
export async function runTrial(seed: number, firmware?: string): Promise<Trial> {
  const { scenario, faults } = drawMission(seed);
  const facts = { seed, robots: scenario.robots.length, faults };
  const checked = tryPlanning(scenario);
  if (!checked) return { ...facts, verdict: "unplanned", replans: 0, minClearance: Infinity, mishaps: [] };
  const simulation = new Simulation(checked, { seed, faults, firmware });
  try {
    await simulation.start();
    const { failure, minClearance, minWallClearance } = await simulation.drive();
    const { world, mishaps, desk } = simulation;
    const { phase, replans = 0 } = desk.recovery.brief ?? {};
    const isSound = phase === "blocked" && !hasWayLeft(scenario, world.bodies, mishaps.dead);
    const verdict = world.referee.contact ? "contact" : !failure ? "arrived" : isSound ? "blocked" : "stuck";
    return {
      ...facts,
      verdict,
      detail: failure,
      replans,
      minClearance: Math.min(minClearance, minWallClearance),
      mishaps: mishaps.log,
    };
  } finally {
    await simulation.close();
  }
}

/** Whether, by the true bodies, the living robots could fill more goals than they do. */
function hasWayLeft(scenario: Scenario, bodies: Body[], dead: Set<Body>): boolean {
  const asItStands = ({ robot, x, y, heading }: Body): Robot => ({ ...robot, start: [x, y], heading });
  const robots = bodies.filter((body) => !dead.has(body)).map(asItStands);
  const wrecks = [...dead]
    .map(asItStands)
    .map((robot) => ({ ...robot, radius: robot.radius + robot.margin + SPARE, margin: 0 }));
  const map = withBystanders({ map: scenario.map, robots: [] }, wrecks);
  const space = new FreeSpace(map);
  const fits = (point: Point, radius: number): boolean =>
    space.contains(...point) && space.clearance(...point, radius) >= radius;
  const free = robots.filter(({ start, radius }) => fits(start, radius));
  const goals = scenario.goals.filter((goal) =>
    fits(goal, Math.max(...robots.map(({ radius, margin }) => radius + margin))),
  );
  const possible = free.length > 0 && goals.length > 0 && tryPlanning({ ...scenario, map, robots: free, goals });
  const filled = scenario.goals.filter((goal) => robots.some(({ start, margin }) => distance(start, goal) <= margin));
  return possible ? filledBy(possible) > filled.length : false;
}
