import type { Plan } from "./plan.ts";

/** When each robot comes to rest for good, in seconds from the plan's start. */
export function arrivalTimes({ rounds }: Plan): number[] {
  const arrivals = rounds[0].legs.map(() => 0);
  for (const { legs } of rounds) {
    const start = Math.max(...arrivals);
    legs.forEach(({ route, trajectory }, robot) => {
      if (route.length > 0) arrivals[robot] = start + trajectory[trajectory.length - 1].t;
    });
  }
  return arrivals;
}

/** The goal on which a robot ends, if it ends on one. */
export function lastGoal({ rounds }: Plan, robot: number): number | null {
  return (
    rounds.map(({ legs }) => legs[robot]).findLast((leg) => leg.goal !== null || leg.route.length > 0)?.goal ?? null
  );
}
