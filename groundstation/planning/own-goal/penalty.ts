// The k-step penalty method, and prioritised planning as its baseline: Čáp, Novák and Kleiner, "Finding near-optimal
// solutions in multi-robot path planning", Algorithm 1.

import { type Motion, standing } from "./motion.ts";
import type { PartialPlan } from "./partial-plan.ts";
import { searchWithPenalty } from "./penalty-search.ts";
import { retime } from "./retime.ts";

/** Line 6: the weights rise from 0 towards infinity. `step` counts from 1 to `steps`. */
export const weightAt = (step: number, steps: number): number => Math.tan(((step / (steps + 1)) * Math.PI) / 2);

export interface PenaltyOptions {
  k: number;
  /** Whether the last round keeps to the graph's edges, as in the paper. */
  isOnEdges?: boolean;
  /** Robots whose drafts set off late, by the time that they take for two diameters. */
  staggered?: number[];
  /** Ends the rising weights early. */
  isLate(): boolean;
}

/**
 * Plans each of these robots `k` times, among the rest of the reservation table, as the paper's ideal discs, and then times them as
 * they are. Gives those that are left without a motion.
 */
export function runPenaltyMethod(
  partial: PartialPlan,
  robots: number[],
  { k, isOnEdges, staggered = [], isLate }: PenaltyOptions,
): number[] {
  const { reservations } = partial;
  const agents = new Map(robots.map((robot) => [robot, partial.agents[robot].ideal()]));
  const drafts: (Motion | undefined)[] = [...reservations.motions];
  const startOf = (robot: number): number =>
    staggered.includes(robot) ? (4 * partial.agents[robot].radius) / partial.agents[robot].speed : 0;
  for (const [robot, agent] of agents)
    drafts[robot] = partial.solo(robot, { agent, isOnEdges: true, notBefore: startOf(robot) });
  const steps = robots.length * (k - 2);
  for (let step = 1; step <= steps && !isLate(); step++) {
    const robot = robots[step % robots.length];
    if (drafts[robot]) drafts[robot] = searchWithPenalty(partial, robot, drafts, weightAt(step, steps), startOf(robot));
  }
  for (const robot of robots) reservations.add(drafts[robot] ?? standing(partial.agents[robot], 0));

  // Line 9. With an infinite weight the best trajectory is the soonest that is clear. A robot that has none among the
  // drafts may yet have one that the robots after it can avoid.
  const failed = robots.filter((robot, place) => {
    const terms = { agent: agents.get(robot), isOnEdges };
    let motion = partial.replan(robot, terms);
    if (!motion) {
      const later = robots.slice(place + 1).flatMap((other) => reservations.motions[other] ?? []);
      for (const draft of later) reservations.add(standing(draft.actions[0].agent, 0));
      motion = partial.replan(robot, terms);
      for (const draft of later) reservations.add(draft);
    }
    if (motion) reservations.add(motion);
    return !motion;
  });
  if (retime(partial)) return failed;
  for (const robot of robots) reservations.remove(robot);
  return robots;
}

/** Each robot in turn avoids those before it, and knows nothing of the rest. Gives those that find no way. */
export function runPrioritisedPlanning(partial: PartialPlan, robots: number[]): number[] {
  return robots.filter((robot) => {
    const motion = partial.replan(robot, { isOnEdges: true });
    if (motion) partial.reservations.add(motion);
    return !motion;
  });
}
