import type { Verdict } from "../plan/checked.ts";
import type { Plan } from "../plan/plan.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { checkContact } from "./contact.ts";
import { FaultList } from "./faults.ts";
import { checkGoals } from "./goals.ts";
import { checkHolds } from "./holds.ts";
import { checkLimits } from "./limits.ts";
import { layTracks } from "./motion.ts";
import { checkPath } from "./paths.ts";
import { checkShape } from "./shape.ts";
import { checkTurns } from "./turns.ts";
import { checkWalls } from "./wall-contact.ts";

/** Judges a plan in continuous time. This folder imports only types from the rest, so it shares no planner's bug. */
export function checkPlan(scenario: Scenario, plan: Plan): Verdict {
  const list = new FaultList();
  const { faults } = list;
  checkShape(scenario, plan, list);
  if (faults.length > 0) return { faults, minClearance: Number.NaN, minWallClearance: Number.NaN };

  const tracks = layTracks(scenario, plan);
  const minClearance = checkContact(tracks, scenario.moving ?? [], list);
  const minWallClearance = checkWalls(scenario.map, tracks, list);
  for (const track of tracks) {
    checkLimits(track, list);
    checkTurns(track, list);
    checkPath(track, list);
  }
  checkHolds(plan, tracks, list);
  checkGoals(scenario.goals, tracks, list);
  return { faults, minClearance, minWallClearance };
}
