// The k-step penalty method, and prioritised planning as its baseline: Čáp, Novák and Kleiner, "Finding near-optimal
// solutions in multi-robot path planning", Algorithm 1.
import type { Board } from "./board.ts";
import { type Motion, standing } from "./motion.ts";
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
 * Plans each of these robots `k` times, among the rest of the traffic, as the paper's ideal discs, and then times them as
 * they are. Gives those that are left without a motion.
 */
export function runPenaltyMethod(
  board: Board,
  robots: number[],
  { k, isOnEdges, staggered = [], isLate }: PenaltyOptions,
): number[] {
  const { traffic } = board;
  const paces = new Map(robots.map((robot) => [robot, board.paces[robot].ideal()]));
  const drafts: (Motion | undefined)[] = [...traffic.motions];
  const startOf = (robot: number): number =>
    staggered.includes(robot) ? (4 * board.paces[robot].radius) / board.paces[robot].speed : 0;
  for (const [robot, pace] of paces)
    drafts[robot] = board.solo(robot, { pace, isOnEdges: true, notBefore: startOf(robot) });
  const steps = robots.length * (k - 2);
  for (let step = 1; step <= steps && !isLate(); step++) {
    const robot = robots[step % robots.length];
    if (drafts[robot]) drafts[robot] = searchWithPenalty(board, robot, drafts, weightAt(step, steps), startOf(robot));
  }
  for (const robot of robots) traffic.add(drafts[robot] ?? standing(board.paces[robot], 0));

  // Line 9. With an infinite weight the best trajectory is the soonest that is clear. A robot that has none among the
  // drafts may yet have one that the robots after it can avoid.
  const failed = robots.filter((robot, place) => {
    const terms = { pace: paces.get(robot), isOnEdges };
    let motion = board.replan(robot, terms);
    if (!motion) {
      const later = robots.slice(place + 1).flatMap((other) => traffic.motions[other] ?? []);
      for (const draft of later) traffic.add(standing(draft.pieces[0].pace, 0));
      motion = board.replan(robot, terms);
      for (const draft of later) traffic.add(draft);
    }
    if (motion) traffic.add(motion);
    return !motion;
  });
  if (retime(board)) return failed;
  for (const robot of robots) traffic.remove(robot);
  return robots;
}

/** Each robot in turn avoids those before it, and knows nothing of the rest. Gives those that find no way. */
export function runPrioritisedPlanning(board: Board, robots: number[]): number[] {
  return robots.filter((robot) => {
    const motion = board.replan(robot, { isOnEdges: true });
    if (motion) board.traffic.add(motion);
    return !motion;
  });
}
