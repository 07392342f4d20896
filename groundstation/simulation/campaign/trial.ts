import { MissionError } from "../../base/errors.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { shortfall } from "../../model/plan/summary.ts";
import { hasPaths } from "../../model/scenario/fixed-paths.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { planExactly } from "../../planning/exact/plan.ts";
import { passChecker, planMission } from "../../planning/plan-mission.ts";
import { isHeldForNoise } from "../../station/missions/tight-gaps.ts";
import type { Faults } from "../simulator/faults.ts";
import { Simulation } from "../simulator/simulate.ts";
import type { Standing } from "./blocked/standing.ts";
import { findWayLeft } from "./blocked/way-left.ts";
import { drawMission, type Kind } from "./draw.ts";
import type { FleetType } from "./fleet-type.ts";

/** Half of the missions with fixed paths and up to so many robots get the exact schedule, which then needs no time limit. */
const MOST_EXACT = 8;

export interface Trial {
  seed: number;
  robots: number;
  /** Of the fastest robot. */
  maxSpeed: number;
  margin: number;
  /** "blocked" is sound: robots that are dead, or were carried off their paths, left no way to the goals that are empty. The last two are failures. */
  verdict: "arrived" | "blocked" | "unplanned" | "contact" | "stuck";
  /** What went wrong, or why there is no plan. */
  detail?: string;
  replans: number;
  minClearance: number;
  faults: Faults;
  mishaps: string[];
}

export const isFailure = ({ verdict }: Trial): boolean => verdict === "contact" || verdict === "stuck";

const isOurFault = (message = ""): boolean => message.includes("a fault in Giveway");

/** A plan that fills all the goals that the robots could, or why there is none. */
async function tryPlanning(scenario: Scenario, seed: number): Promise<CheckedPlan | string> {
  const isExact = hasPaths(scenario) && scenario.robots.length <= MOST_EXACT && seed % 2 === 0;
  try {
    const checked = isExact ? passChecker(scenario, await planExactly(scenario, Infinity), 0) : planMission(scenario);
    return checked.plan.stuck ?? shortfall(scenario, checked.plan) ?? checked;
  } catch (error) {
    if (error instanceof MissionError && !isOurFault(error.message)) return error.message;
    throw error;
  }
}

/** The same seed always gives the same trial. Without a `type` the seed draws one. */
export async function runTrial(seed: number, kind?: Kind, firmware?: string, type?: FleetType): Promise<Trial> {
  const { scenario, faults } = drawMission(seed, kind, type);
  const { maxSpeed, margin } = scenario.robots.reduce((a, b) => (b.maxSpeed > a.maxSpeed ? b : a));
  const facts = { seed, robots: scenario.robots.length, maxSpeed, margin, faults };
  const checked = await tryPlanning(scenario, seed);
  if (typeof checked === "string")
    return { ...facts, verdict: "unplanned", detail: checked, replans: 0, minClearance: Infinity, mishaps: [] };
  const simulation = new Simulation(checked, { seed, faults, firmware });
  try {
    await simulation.start();
    const { failure, minClearance, minWallClearance } = await simulation.drive();
    const { world, injector, service } = simulation;
    const { intent } = service.recovery;
    const { replans = 0 } = intent ?? {};
    if (isHeldForNoise(failure) && !world.monitor.contact)
      return { ...facts, verdict: "unplanned", detail: failure, replans, minClearance: Infinity, mishaps: [] };
    const isGivenUp = intent?.phase === "blocked" && !isOurFault(intent.cause);
    const fleet = world.bodies.map(
      (body): Standing => ({ robot: body.robot, at: [body.x, body.y], isDead: injector.dead.has(body) }),
    );
    const wayLeft = isGivenUp ? findWayLeft(scenario, fleet, Boolean(faults.carry)) : undefined;
    const isSound = isGivenUp && !wayLeft;
    const verdict = world.monitor.contact ? "contact" : !failure ? "arrived" : isSound ? "blocked" : "stuck";
    return {
      ...facts,
      verdict,
      detail: wayLeft ? `${failure}; but ${wayLeft}` : failure,
      replans,
      minClearance: Math.min(minClearance, minWallClearance),
      mishaps: injector.log,
    };
  } finally {
    await simulation.close();
  }
}
