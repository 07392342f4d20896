import { MissionError } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { filledBy } from "../../model/plan/summary.ts";
import { hasPaths } from "../../model/scenario/fixed-paths.ts";
import { mayTake } from "../../model/scenario/own-goals.ts";
import type { Robot, Scenario } from "../../model/scenario/scenario.ts";
import { routeLength } from "../../model/scenario/segments.ts";
import { planExactly } from "../../planning/exact/plan.ts";
import { passChecker, planMission } from "../../planning/plan-mission.ts";
import { withBystanders } from "../../station/missions/bystanders.ts";
import type { MissionIntent } from "../../station/missions/intent.ts";
import { resumePaths } from "../../station/missions/resume-paths.ts";
import type { Body } from "../simulator/body.ts";
import type { Faults } from "../simulator/faults.ts";
import { Simulation } from "../simulator/simulate.ts";
import { drawMission, type Kind } from "./draw.ts";

/** Metres. A way counts as open only with this much to spare, since the station sees through a noisy camera. */
const SPARE = 0.01;
/** Half of the missions with fixed paths and up to so many robots get the exact schedule, which then needs no time limit. */
const MOST_EXACT = 8;

export interface Trial {
  seed: number;
  robots: number;
  /** "blocked" is sound: robots that are dead, or were carried off their paths, left no way to the goals that are empty. The last two are failures. */
  verdict: "arrived" | "blocked" | "unplanned" | "contact" | "stuck";
  detail?: string;
  replans: number;
  minClearance: number;
  faults: Faults;
  mishaps: string[];
}

export const isFailure = ({ verdict }: Trial): boolean => verdict === "contact" || verdict === "stuck";

const isOurFault = (message = ""): boolean => message.includes("a fault in Giveway");

function tryPlanning(scenario: Scenario): CheckedPlan | undefined {
  try {
    return planMission(scenario);
  } catch (error) {
    if (error instanceof MissionError && !isOurFault(error.message)) return undefined;
    throw error;
  }
}

/** The same seed always gives the same trial. */
export async function runTrial(seed: number, kind?: Kind, firmware?: string): Promise<Trial> {
  const { scenario, faults } = drawMission(seed, kind);
  const facts = { seed, robots: scenario.robots.length, faults };
  const isExact = hasPaths(scenario) && scenario.robots.length <= MOST_EXACT && seed % 2 === 0;
  const checked = isExact ? passChecker(scenario, await planExactly(scenario, Infinity), 0) : tryPlanning(scenario);
  if (!checked || checked.plan.stuck)
    return { ...facts, verdict: "unplanned", replans: 0, minClearance: Infinity, mishaps: [] };
  const simulation = new Simulation(checked, { seed, faults, firmware });
  try {
    await simulation.start();
    const { failure, minClearance, minWallClearance } = await simulation.drive();
    const { world, injector, service } = simulation;
    const { intent } = service.recovery;
    const { replans = 0 } = intent ?? {};
    const isSound =
      intent?.phase === "blocked" &&
      !isOurFault(intent.cause) &&
      !(hasPaths(scenario) ? hasPathLeft : hasWayLeft)(intent, world.bodies, injector.dead);
    const verdict = world.monitor.contact ? "contact" : !failure ? "arrived" : isSound ? "blocked" : "stuck";
    return {
      ...facts,
      verdict,
      detail: failure,
      replans,
      minClearance: Math.min(minClearance, minWallClearance),
      mishaps: injector.log,
    };
  } finally {
    await simulation.close();
  }
}

const asItStands = ({ robot, x, y, heading }: Body): Robot => ({ ...robot, start: [x, y], heading });

/** Whether, by the true bodies, a living robot is on its path and could get to its end. */
function hasPathLeft(intent: MissionIntent, bodies: Body[], dead: Set<Body>): boolean {
  const robots = bodies.filter((body) => !dead.has(body)).map(asItStands);
  const wrecks = [...dead].map(asItStands).map((robot) => ({ ...robot, radius: robot.radius + SPARE }));
  const { scenario } = resumePaths(intent, { robots, bystanders: wrecks, absent: new Map(), seen: new Set() }, true);
  const isAway = ({ path = [], margin }: Robot): boolean => routeLength(path) > margin;
  const roomy = scenario.robots.map((robot) => ({ ...robot, margin: robot.margin + SPARE / 2 }));
  return scenario.robots.some(isAway) && tryPlanning({ ...scenario, robots: roomy }) !== undefined;
}

/** Whether, by the true bodies, the living robots could fill more goals than they do. */
function hasWayLeft({ scenario }: MissionIntent, bodies: Body[], dead: Set<Body>): boolean {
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
  const formation = scenario.formation && { ...scenario.formation, isScattered: true };
  const possible =
    free.length > 0 && goals.length > 0 && tryPlanning({ ...scenario, map, robots: free, goals, formation });
  const filled = scenario.goals.filter((goal) =>
    robots.some((robot) => distance(robot.start, goal) <= robot.margin && mayTake(robot, goal)),
  );
  return possible ? filledBy(possible) > filled.length : false;
}
