// A first valid plan. Robots are planned one after another. One that finds no way takes priority over those that are in
// it, unless that leaves more robots without a way than before. A cluster that keeps failing goes to the penalty method.

import { forceWay } from "./force-way.ts";
import type { Motion } from "./motion.ts";
import type { PartialPlan } from "./partial-plan.ts";
import { runPenaltyMethod } from "./penalty.ts";

/** A robot's failures: after how many its cluster gets the penalty method, and at which the graph gets finer. */
const [PENALTY_EVERY, FINER_AT] = [12, 100];
const [MOST_IN_CLUSTER, CLUSTER_STEPS] = [6, 8];
/** The share of the work that the penalty method may take. */
const PENALTY_SHARE = 0.15;
/** The most by which a robot's time to leave its start is stretched. */
const MOST_GRACE = 8;
/** The chance that a change is kept though it leaves one more robot without a way. */
const DARING = 0.5;
/** A first plan should come quickly. */
const GREED = 1.25;

export interface GiveUpRules {
  /** Whether to give up on a robot that fails. `failures` is the count of all so far. */
  isOver(failures: number): boolean;
  /** Whether it is certain that a robot cannot arrive beside these. */
  isHopeless(robot: number, blockers: number[]): boolean;
}

export class FirstPlan {
  /** The robots that have no motion yet, the next one first. */
  private queue: number[];
  private readonly failures: number[];
  /** For each robot, those that it has clashed with, the last one first. */
  private readonly blockers: number[][];
  private readonly stuck = new Map<number, number[]>();
  private penaltyWork = 0;
  /** A robot that has just been seen to have no way, so that it need not look again. */
  private wayless: number | undefined;

  constructor(private readonly partial: PartialPlan) {
    const { goals, agents, graph, scenario } = partial;
    const times = agents.map(({ speed }, robot) =>
      goals[robot] < 0 ? -1 : graph.distancesTo(goals[robot], robot)[robot] / speed,
    );
    const sign = scenario.objective === "total" ? 1 : -1;
    // Spares come first, so that they move only if they are in the way.
    this.queue = [...agents.keys()]
      .filter((robot) => !partial.isFixed(robot))
      .sort((a, b) => +(times[b] < 0) - +(times[a] < 0) || sign * (times[a] - times[b]));
    this.failures = agents.map(() => 0);
    this.blockers = agents.map(() => []);
  }

  /** Leaves a valid motion for every robot in the reservation table. Gives the robots that lost their goals, with those in their way. */
  find(patience: GiveUpRules): Map<number, number[]> {
    const { partial } = this;
    let allFailures = 0;
    for (const robot of this.queue) this.hold(robot);
    for (let robot = this.queue.shift(); robot !== undefined; robot = this.queue.shift()) {
      const isKnown = robot === this.wayless;
      this.wayless = undefined;
      if (!isKnown && this.place(robot)) continue;
      const count = ++this.failures[robot];
      const isDue = count % PENALTY_EVERY === 0;
      if (count === FINER_AT) partial.useGraph({ isSixteen: true, hugsCorners: true, halvings: 1 });
      if (
        patience.isOver(++allFailures) ||
        (isDue && partial.goals[robot] >= 0 && patience.isHopeless(robot, this.blockers[robot]))
      )
        this.giveUp(robot);
      else if (isDue && this.penaltyWork <= PENALTY_SHARE * partial.work)
        this.solveCluster(robot, () => patience.isOver(allFailures));
      else this.promote(robot);
    }
    return this.stuck;
  }

  private hold(robot: number): void {
    const { partial, failures } = this;
    partial.hold(robot, Math.min(MOST_GRACE, 1 + failures[robot]) ** partial.random.between(0.3, 1));
  }

  private place(robot: number): boolean {
    const motion = this.partial.replan(robot, { greed: GREED });
    if (motion) this.partial.reservations.add(motion);
    else this.hold(robot);
    return motion !== undefined;
  }

  /** Gives those that clash with a motion and have one of their own. */
  private meet(motion: Motion): number[] {
    const { blockers, partial } = this;
    const others = partial.reservations.blockersOf(motion).filter((other) => !partial.isFixed(other));
    for (const other of others.toReversed()) {
      blockers[other] = [...new Set([motion.robot, ...blockers[other]])];
      blockers[motion.robot] = [...new Set([other, ...blockers[motion.robot]])];
    }
    return others.filter((other) => !this.queue.includes(other));
  }

  private promote(robot: number): void {
    const { partial } = this;
    const { reservations, random } = partial;
    const partner = this.blockers[robot].find((other) => random.next() < 0.3 && this.mayTrade(robot, other));
    const before = [...reservations.motions];
    if (partner !== undefined) {
      partial.trade(robot, partner);
      this.hold(partner);
    }
    const motion = forceWay(partial, robot, this.failures[robot] > 1);
    if (!motion) {
      this.giveUp(robot);
      return;
    }
    const evicted = [...new Set([...this.meet(motion), ...(partner === undefined ? [] : [partner])])];
    reservations.add(motion);
    for (const other of evicted) this.hold(other);
    const allowed = random.next() < DARING ? 2 : 1;
    const failed: number[] = [];
    for (const { other } of evicted.map((other) => ({ other, key: random.next() })).sort((a, b) => a.key - b.key)) {
      if (failed.length <= allowed && !this.place(other)) failed.push(other);
    }
    if (failed.length <= allowed) {
      this.queue.unshift(...failed);
      this.wayless = failed[0];
      return;
    }
    if (partner !== undefined) partial.trade(robot, partner);
    for (const other of [robot, ...evicted]) reservations.add(before[other] as Motion);
    this.wayless = robot;
    // Those after it must not wait for ever, and may be planned so that it finds a way.
    this.queue.splice(Math.floor(random.next() ** 4 * (this.queue.length + 1)), 0, robot);
  }

  private mayTrade(robot: number, other: number): boolean {
    const { partial } = this;
    const reaches = (one: number, owner: number): boolean =>
      partial.solo(one, { goal: partial.goals[owner] }) !== undefined;
    return (
      partial.mayTrade(robot, other) &&
      !this.stuck.has(other) &&
      !this.stuck.has(robot) &&
      !this.queue.includes(other) &&
      reaches(robot, other) &&
      reaches(other, robot)
    );
  }

  private solveCluster(robot: number, isLate: () => boolean): void {
    const { partial } = this;
    const cluster = new Set([robot]);
    for (const member of cluster) {
      for (const other of this.blockers[member])
        if (cluster.size < MOST_IN_CLUSTER && !partial.isFixed(other)) cluster.add(other);
    }
    const [work, before] = [partial.work, [...partial.reservations.motions]];
    const failed = runPenaltyMethod(partial, [...cluster], { k: CLUSTER_STEPS, isLate });
    this.penaltyWork += partial.work - work;
    if (failed.length > 1 + this.queue.filter((other) => cluster.has(other)).length) {
      for (const motion of before) partial.reservations.add(motion as Motion);
      this.queue.push(robot);
      return;
    }
    this.queue = [...this.queue.filter((other) => !cluster.has(other)), ...failed];
    for (const other of failed) this.hold(other);
  }

  /** It loses its goal and may still step aside; if it cannot do that either, it stays. */
  private giveUp(robot: number): void {
    const { partial } = this;
    if (partial.goals[robot] >= 0) {
      this.stuck.set(robot, this.blockers[robot]);
      partial.goals[robot] = -1;
      this.failures[robot] = 0;
      this.hold(robot);
      this.queue.unshift(robot);
      return;
    }
    partial.fix(robot);
    const evicted = this.meet(partial.reservations.motions[robot] as Motion);
    for (const other of evicted) this.hold(other);
    this.queue.unshift(...evicted);
  }
}
