// Improves a valid plan by large neighbourhood search (Li, Chen, Harabor, Stuckey and Koenig, 2021): a few robots are
// planned again in another order, and the result is kept if it is better. As in the penalty method, the first of them
// may give way just a little, so that two robots share a detour.

import type { Motion } from "./motion.ts";
import type { PartialPlan } from "./partial-plan.ts";

const MOST_IN_GROUP = 8;
/** The chances that a step shares a detour, trades goals, and plans its chosen robot first. */
const [SHARING, TRADING, LEADING] = [0.2, 0.3, 0.7];
/** The estimates along a 16-connected graph are up to 2.7% too long. */
const [THOROUGH, HASTY] = [0.97, 1.02];
/** Seconds. A smaller difference is none. */
const ROUNDING = 1e-6;

export class Improver {
  steps = 0;
  /** Each robot's motion with nobody else about. */
  private readonly solos: (Motion | undefined)[] = [];
  /** Those that may move. A spare that stands is left alone. */
  private readonly movers: number[];

  constructor(private readonly partial: PartialPlan) {
    this.movers = [...partial.agents.keys()].filter((robot) => partial.goals[robot] >= 0 || this.arrivalOf(robot) > 0);
  }

  /** Tells whether there may be more to gain. The first steps take the robots one by one, the last to arrive first. */
  step(): boolean {
    const { movers, partial } = this;
    const { random } = partial;
    if (this.steps === 0) movers.sort((a, b) => this.arrivalOf(b) - this.arrivalOf(a));
    if (this.steps < movers.length) {
      this.attempt([movers[this.steps++]], THOROUGH);
      return true;
    }
    const robot = this.pick();
    if (robot === undefined) return false;
    this.steps++;
    const group = this.gather(robot, 1 + Math.floor(MOST_IN_GROUP * random.next() ** 1.5) + +(random.next() < 0.9));
    const partner =
      random.next() < TRADING
        ? this.any([...partial.agents.keys()].filter((other) => partial.mayTrade(robot, other)))
        : undefined;
    const order = [...new Set([...group, partner ?? robot])]
      .map((member) => ({ member, key: member === robot && random.next() < LEADING ? -1 : random.next() }))
      .sort((a, b) => a.key - b.key)
      .map(({ member }) => member);
    const greed = random.between(THOROUGH, HASTY);
    const share = random.next() < SHARING ? random.between(0.2, 0.9) : 0;
    if (partner === undefined) this.attempt(order, greed, share);
    else {
      this.trade(robot, partner);
      if (!this.attempt(order, greed, share)) this.trade(robot, partner);
      else if (!movers.includes(partner)) movers.push(partner);
    }
    return true;
  }

  private trade(one: number, other: number): void {
    this.partial.trade(one, other);
    this.solos[one] = this.solos[other] = undefined;
  }

  private any(robots: number[]): number | undefined {
    return robots[Math.floor(this.partial.random.next() * robots.length)];
  }

  private arrivalOf(robot: number): number {
    return (this.partial.reservations.motions[robot] as Motion).arrival;
  }

  private soloOf(robot: number): Motion | undefined {
    this.solos[robot] ??= this.partial.solo(robot, { greed: THOROUGH });
    return this.solos[robot];
  }

  /** The more a robot is held up, the likelier. For the makespan, half of the time it is the last to arrive. */
  private pick(): number | undefined {
    const { movers, partial } = this;
    const delays = movers.map((robot) =>
      Math.max(0, this.arrivalOf(robot) - (this.soloOf(robot)?.arrival ?? Infinity) - ROUNDING),
    );
    const last = movers.reduce(
      (found, robot, at) => (this.arrivalOf(robot) > this.arrivalOf(movers[found]) ? at : found),
      0,
    );
    if (partial.scenario.objective === "makespan" && delays[last] > 0 && partial.random.next() < 0.5)
      return movers[last];
    const weights = delays.map(Math.sqrt);
    let left = partial.random.next() * weights.reduce((sum, weight) => sum + weight, 0);
    return movers.find((_, at) => {
      left -= weights[at];
      return left < 0;
    });
  }

  /** A robot, some that are in its way, some that are in theirs, and so on. */
  private gather(robot: number, size: number): Set<number> {
    const { partial } = this;
    const group = new Set([robot]);
    for (const member of group) {
      const solo = group.size < size && this.soloOf(member);
      const blockers = solo ? partial.reservations.blockersOf(solo).filter((other) => this.movers.includes(other)) : [];
      for (let draws = 2 * blockers.length; draws > 0 && group.size < size; draws--)
        group.add(this.any(blockers) as number);
    }
    return group;
  }

  /** Plans these robots again in this order. The first keeps `share` of the separation from the way that the rest would take alone. */
  private attempt(order: number[], greed: number, share = 0): boolean {
    const { partial } = this;
    const { reservations, agents } = partial;
    const before = order.map((robot) => reservations.motions[robot] as Motion);
    const least = order.map((robot, at) =>
      order.length > 1 ? Math.min(before[at].arrival, this.soloOf(robot)?.arrival ?? 0) : 0,
    );
    const makespan =
      partial.scenario.objective === "makespan"
        ? this.movers.reduce((last, robot) => Math.max(last, this.arrivalOf(robot)), 0)
        : Infinity;
    // Where the group has the last robot, a sooner end is worth any total.
    const isCritical = before.some(({ arrival }) => arrival >= makespan - ROUNDING) && order.length > 1;
    let spare = before.reduce((sum, { arrival }, at) => sum + arrival - least[at], ROUNDING);
    for (const robot of order) partial.hold(robot, partial.random.next());
    const hints = share > 0 ? order.slice(1).flatMap((robot) => this.soloOf(robot) ?? []) : [];
    for (const hint of hints)
      reservations.add(
        slimmed(hint, share * (agents[hint.robot].radius + agents[order[0]].radius) - agents[order[0]].radius),
      );

    let latest = 0;
    const isFound = order.every((robot, at) => {
      const motion = partial.replan(robot, {
        greed,
        limit: isCritical ? makespan : Math.min(makespan, least[at] + spare),
      });
      if (!motion) return false;
      reservations.add(motion);
      if (at === 0) for (const hint of hints) partial.hold(hint.robot, 0.5);
      spare -= motion.arrival - least[at];
      latest = Math.max(latest, motion.arrival);
      return latest <= makespan;
    });
    if (isFound && (spare >= 0 || (isCritical && latest < makespan - ROUNDING))) return true;
    for (const motion of before) reservations.add(motion);
    return false;
  }
}

const slimmed = (motion: Motion, radius: number): Motion => ({
  ...motion,
  actions: motion.actions.map((action) => Object.assign(action.copy(), { radius, ends: 0 })),
});
