// A robot that goes before a moving obstacle has no gate for it. So its own timing must bring it past in time.
import { lag, timeAt } from "../../../planner-core/trajectory.ts";
import type { Round } from "../../model/plan/plan.ts";
import { packTrajectory } from "../coordination/packing.ts";
import { Rehearsal } from "../coordination/rehearsal.ts";
import type { Problem } from "./problem.ts";

/** Seconds. */
const ROUNDING = 0.01;

/** The choices of the encounters in which a robot is to go first, and by its onboard timing would not have its lead. */
export function findMissedDeadlines(problem: Problem, { legs, zones, holds }: Round): number[] {
  const { robots, routes, free, overlaps, encounters } = problem;
  if (encounters.length === 0) return [];
  const order = [...legs.keys()].sort((a, b) => legs[a].priority - legs[b].priority);
  const onboard = new Rehearsal(robots, routes).run(order, zones, holds);
  // A hold stands for a lower robot's planned timing. If that one is later, so may be any robot behind it.
  let unforeseen = 0;
  for (const { order, lower } of zones) {
    if (order !== "lower") continue;
    const planned = packTrajectory(legs[lower.robot].trajectory);
    unforeseen += Math.max(0, lag(planned, onboard[lower.robot], lower.enter, lower.exit, 0, 1e9));
  }
  return encounters.flatMap(({ side: { robot, enter, exit }, before, after }, index) => {
    const offsetAt = (s: number): number => timeAt(onboard[robot], s) - timeAt(free[robot], s);
    const isHeld = offsetAt(enter) >= after - ROUNDING;
    return isHeld || offsetAt(exit) + unforeseen <= before + ROUNDING ? [] : [overlaps.length + index];
  });
}
