// A first valid plan. Robots are planned one after another. One that finds no way takes priority over those that are in
// it, and they are planned again. A cluster that keeps failing goes to the penalty method.
import type { Board } from "./board.ts";
import type { Motion } from "./motion.ts";
import { runPenaltyMethod } from "./penalty.ts";

/** A robot's failures: from which on it may wait before it sets off, after how many its cluster gets the penalty method, and at which the graph gets finer. */
const [WAIT_FROM, PENALTY_EVERY, FINER_AT] = [2, 8, 20];
const MOST_IN_CLUSTER = 6;
const CLUSTER_STEPS = 8;
/** The most by which a robot's time to leave its start is stretched. */
const MOST_GRACE = 16;

export interface Patience {
  /** Whether to give up on a robot that fails. `failures` is the count of all so far. */
  isOver(failures: number): boolean;
  /** Whether it is certain that a robot cannot arrive beside these. */
  isHopeless(robot: number, rivals: number[]): boolean;
}

/** Leaves a valid motion for every robot in the traffic. Gives the robots that lost their goals, with those in their way. */
export function findFirstPlan(board: Board, patience: Patience): Map<number, number[]> {
  const { traffic, goals, paces, random } = board;
  const robots = [...paces.keys()].filter((robot) => !board.isFixed(robot));
  const timeOf = (robot: number): number =>
    goals[robot] < 0 ? -1 : board.graph.distancesTo(goals[robot], robot)[robot] / paces[robot].speed;
  const times = paces.map((_, robot) => timeOf(robot));
  // Spares come first, so that they move only if they are in the way. The queue is taken from its end.
  const sign = board.scenario.objective === "total" ? -1 : 1;
  let queue = robots.sort((a, b) => +(times[a] < 0) - +(times[b] < 0) || sign * (times[a] - times[b]));
  const failures = paces.map(() => 0);
  const rivals = paces.map((): number[] => []);
  const stuck = new Map<number, number[]>();
  let allFailures = 0;

  const hold = (robot: number): void => board.hold(robot, Math.min(MOST_GRACE, 1.5 ** failures[robot]));
  const evict = (robot: number, by: number): void => {
    if (board.isFixed(robot)) return;
    for (const [one, other] of [
      [robot, by],
      [by, robot],
    ])
      rivals[one] = [other, ...rivals[one].filter((known) => known !== other)];
    hold(robot);
    if (!queue.includes(robot)) queue.push(robot);
  };

  /** Evicts robots, twice as many each time, until this one has a way. */
  const prevail = (robot: number): Motion | undefined => {
    const alone = board.solo(robot);
    if (!alone) return undefined;
    // One that always drives straight through leaves the others no time to get out of its way.
    const notBefore = failures[robot] >= WAIT_FROM && random.next() < 0.5 ? random.next() * alone.arrival : 0;
    traffic.overlooksArrived = true;
    const past = notBefore > 0 || random.next() < 0.2 ? undefined : board.replan(robot);
    traffic.overlooksArrived = false;
    const guide =
      past && !traffic.rivalsOf(past).some((other) => board.isFixed(other))
        ? past
        : notBefore > 0
          ? board.solo(robot, { notBefore })
          : alone;
    const inWay = traffic.rivalsOf(guide ?? alone).filter((other) => !queue.includes(other));
    for (let count = 1; inWay.length > 0; count *= 2) {
      for (const other of inWay.splice(0, count)) evict(other, robot);
      const motion = board.replan(robot, { notBefore });
      if (motion) return motion;
    }
    // Only robots that have yet to leave their starts are left.
    for (const other of traffic.rivalsOf(guide ?? alone)) {
      evict(other, robot);
      if (!board.isFixed(other)) board.hold(other, 0);
    }
    return board.replan(robot, { notBefore });
  };

  const solveCluster = (robot: number): boolean => {
    const cluster = new Set([robot]);
    for (const member of cluster) {
      for (const other of rivals[member])
        if (cluster.size < MOST_IN_CLUSTER && !board.isFixed(other)) cluster.add(other);
    }
    const failed = runPenaltyMethod(board, [...cluster], CLUSTER_STEPS, false);
    queue = [...queue.filter((other) => !cluster.has(other)), ...failed];
    failed.forEach(hold);
    return !failed.includes(robot);
  };

  /** It loses its goal and may still step aside; if it cannot do that either, it stays. */
  const giveUp = (robot: number): void => {
    if (goals[robot] >= 0) {
      stuck.set(robot, rivals[robot]);
      goals[robot] = -1;
      failures[robot] = 0;
      hold(robot);
      queue.push(robot);
      return;
    }
    board.fix(robot);
    for (const other of traffic.rivalsOf(traffic.motions[robot] as Motion)) evict(other, robot);
  };

  for (const robot of queue) hold(robot);
  for (let robot = queue.pop(); robot !== undefined; robot = queue.pop()) {
    let motion = board.replan(robot);
    if (!motion) {
      const count = ++failures[robot];
      const isDue = count % PENALTY_EVERY === 0;
      const isLost =
        patience.isOver(++allFailures) || (isDue && goals[robot] >= 0 && patience.isHopeless(robot, rivals[robot]));
      if (!isLost && count === FINER_AT) board.useGraph({ isSixteen: true, hugsCorners: true, halvings: 1 });
      if (!isLost && isDue) {
        solveCluster(robot);
        continue;
      }
      const partner = rivals[robot].find((other) => board.mayTrade(robot, other) && !stuck.has(other));
      if (
        !isLost &&
        partner !== undefined &&
        random.next() < 0.5 &&
        board.solo(partner, { goal: goals[robot] }) &&
        board.solo(robot, { goal: goals[partner] })
      ) {
        board.trade(robot, partner);
        evict(partner, robot);
      }
      motion = isLost ? undefined : prevail(robot);
    }
    if (motion) traffic.add(motion);
    else giveUp(robot);
  }
  return stuck;
}
