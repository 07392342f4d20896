// The k-step penalty method, and prioritised planning as its baseline: Čáp, Novák and Kleiner, "Finding near-optimal
// solutions in multi-robot path planning", Algorithm 1.
import type { Board } from "./board.ts";
import type { Motion } from "./motion.ts";
import { searchWithPenalty } from "./penalty-search.ts";

/** Line 6: the weights rise from 0 towards infinity. `step` counts from 1 to `steps`. */
export const weightAt = (step: number, steps: number): number => Math.tan(((step / (steps + 1)) * Math.PI) / 2);

/**
 * Plans each of these robots `k` times, among the rest of the traffic. Gives those that are left without a motion.
 * `isOnEdges` keeps the last round to the graph, as the paper does.
 */
export function runPenaltyMethod(
  board: Board,
  robots: number[],
  k: number,
  isOnEdges: boolean,
  isLate = (): boolean => false,
): number[] {
  const { traffic } = board;
  const drafts: (Motion | undefined)[] = [...traffic.motions];
  for (const robot of robots) drafts[robot] = board.solo(robot, { isOnEdges: true });
  const steps = robots.length * (k - 2);
  for (let step = 1; step <= steps && !isLate(); step++) {
    const robot = robots[step % robots.length];
    if (drafts[robot]) drafts[robot] = searchWithPenalty(board, robot, drafts, weightAt(step, steps));
  }
  for (const robot of robots) {
    const draft = drafts[robot];
    if (draft) traffic.add(draft);
    else board.hold(robot);
  }

  // Line 9. With an infinite weight the best trajectory is the soonest that is clear. A robot that has none among the
  // drafts may yet have one that the robots after it can avoid.
  return robots.filter((robot, place) => {
    let motion = board.replan(robot, { isOnEdges });
    if (!motion) {
      const later = robots.slice(place + 1).flatMap((other) => traffic.motions[other] ?? []);
      for (const draft of later) board.hold(draft.robot);
      motion = board.replan(robot, { isOnEdges });
      for (const draft of later) traffic.add(draft);
    }
    if (motion) traffic.add(motion);
    return !motion;
  });
}

/** Each robot in turn avoids those before it, and knows nothing of the rest. Gives those that find no way. */
export function runPrioritisedPlanning(board: Board, robots: number[]): number[] {
  return robots.filter((robot) => {
    const motion = board.replan(robot, { isOnEdges: true });
    if (motion) board.traffic.add(motion);
    return !motion;
  });
}
