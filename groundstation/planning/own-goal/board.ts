import { Random } from "../../base/random.ts";
import { Floor } from "../../model/maps/bucketed-free-space.ts";
import { allowedGoals } from "../../model/scenario/own-goals.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import { samplings } from "../roadmap/samplings.ts";
import { Graph } from "./graph.ts";
import { type Errand, IntervalSearch } from "./interval-search.ts";
import { type Weave, weave } from "./mesh.ts";
import { type Motion, Pace, standing } from "./motion.ts";
import { Traffic } from "./traffic.ts";

/** A plan in the making: who has which goal, and the motions so far. */
export class Board {
  readonly floor: Floor;
  readonly paces: Pace[];
  readonly traffic: Traffic;
  /** Only the robots that never move. */
  readonly fixtures: Traffic;
  readonly random: Random;
  /** For each robot: the goals that it may take, and the one that it has, or -1. */
  readonly allowed: number[][];
  readonly goals: number[];
  graph!: Graph;
  private among!: IntervalSearch;
  private alone!: IntervalSearch;
  private woven = "";

  constructor(
    readonly scenario: Scenario,
    seed: number,
  ) {
    const { robots, map } = scenario;
    this.floor = new Floor(
      map,
      robots.reduce((most, robot) => Math.max(most, plannedRadius(robot)), 0),
    );
    this.paces = robots.map((robot, index) => new Pace(index, robot));
    this.traffic = new Traffic(this.floor);
    this.fixtures = new Traffic(this.floor);
    this.random = new Random(seed);
    this.allowed = allowedGoals(scenario);
    this.goals = robots.map(() => -1);
    for (const robot of robots.keys()) if (robots[robot].parked) this.fix(robot);
  }

  /** A count that grows with the time taken, and is the same in every run. */
  get work(): number {
    return this.traffic.work + this.fixtures.work;
  }

  /** Motions are not tied to a graph, so it can be changed at any time. A scenario's own roadmap only gets finer. */
  useGraph(style: Weave): void {
    const { floor, scenario } = this;
    const { robots, goals, roadmap } = scenario;
    const isLattice = roadmap === "auto" || roadmap === "grid";
    const key = JSON.stringify(isLattice ? style : style.halvings > 0);
    if (key === this.woven) return;
    this.woven = key;
    const narrowest = this.paces.reduce((least, { radius }) => Math.min(least, radius), Infinity);
    if (isLattice) {
      const lattice = weave(floor, narrowest, style);
      this.graph = new Graph(floor, robots, goals, lattice, lattice.spacing);
    } else {
      const kinds = samplings(
        { space: floor, terminals: [...robots.map(({ start }) => start), ...goals], sizes: robots },
        roadmap,
      );
      const coarse = kinds.next().value;
      this.graph = new Graph(floor, robots, goals, (style.halvings > 0 && kinds.next().value) || coarse, 2 * narrowest);
    }
    this.among = new IntervalSearch(this.graph, this.traffic);
    this.alone = new IntervalSearch(this.graph, this.fixtures);
  }

  get hop(): number {
    return this.among.hop;
  }

  /** The robot stays at its start for good, whoever is in its way. */
  fix(robot: number): void {
    this.goals[robot] = -1;
    this.traffic.add(standing(this.paces[robot]));
    this.fixtures.add(standing(this.paces[robot]));
  }

  isFixed(robot: number): boolean {
    return this.fixtures.motions[robot] !== undefined;
  }

  /** Takes a robot out of the traffic, and finds it a new motion through that. */
  replan(robot: number, terms: Partial<Errand> = {}): Motion | undefined {
    this.traffic.remove(robot);
    return this.among.find({ pace: this.paces[robot], goal: this.goals[robot], ...terms });
  }

  /** Its motion if no other robot moved or could be in its way. */
  solo(robot: number, terms: Partial<Errand> = {}): Motion | undefined {
    return this.alone.find({ pace: this.paces[robot], goal: this.goals[robot], ...terms });
  }

  /** Keeps a robot's start free for long enough to leave it, times `factor`, while it has no motion. */
  hold(robot: number, factor = 1): void {
    const pace = this.paces[robot];
    const turn = pace.pause(0, -1, 0, false);
    this.traffic.add(standing(pace, factor * (pace.duration(6 * pace.radius) + turn)));
  }

  /** Whether each of two robots may take the other's goal. */
  mayTrade(one: number, other: number): boolean {
    const { allowed, goals } = this;
    const takes = (robot: number, goal: number): boolean => goal < 0 || allowed[robot].includes(goal);
    return (
      goals[one] !== goals[other] &&
      takes(one, goals[other]) &&
      takes(other, goals[one]) &&
      !this.isFixed(one) &&
      !this.isFixed(other)
    );
  }

  trade(one: number, other: number): void {
    [this.goals[one], this.goals[other]] = [this.goals[other], this.goals[one]];
  }
}
