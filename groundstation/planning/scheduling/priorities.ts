// Who should come first: Chwa, Shyshkalov, Lee and Shin, "Scalable path and time coordination for robot formation", section V.

import { arrival } from "../coordination/rehearsal.ts";
import type { Problem } from "./problem.ts";

/** Equations 4 to 6: the robot that would take longest, if it waited in every zone, comes first. */
export function firstOrder({ robots, free, overlaps, objective }: Problem): number[] {
  const estimates = free.map(arrival);
  for (const sides of overlaps) {
    sides.forEach(({ robot }, side) => {
      const other = sides[1 - side];
      estimates[robot] += (other.exit - other.enter) / robots[other.robot].maxSpeed;
    });
  }
  // For the total it is better to get the quick ones out of the way.
  return [...robots.keys()].sort((a, b) => (estimates[b] - estimates[a]) * (objective === "total" ? -1 : 1));
}

/** The robot that sets the makespan, or that waits longest. */
export function worstOf({ objective, free }: Problem, arrivals: readonly number[]): number {
  const losses = arrivals.map((time, robot) => (objective === "total" ? time - arrival(free[robot]) : time));
  return losses.reduce((found, loss, robot) => (loss > losses[found] ? robot : found), 0);
}
