import { Random } from "../../base/random.ts";
import { BucketedFreeSpace } from "../../model/maps/bucketed-free-space.ts";
import { allowedGoals } from "../../model/scenario/own-goals.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import { samplings } from "../roadmap/samplings.ts";
import { type LatticeStyle, sampleCoarseLattice } from "./coarse-lattice.ts";
import { IntervalSearch, type SearchQuery } from "./interval-search.ts";
import { Agent, type Motion, standing } from "./motion.ts";
import { ReservationTable } from "./reservation-table.ts";
import { SearchGraph } from "./search-graph.ts";

/** A plan in the making: who has which goal, and the motions so far. */
export class PartialPlan {
  readonly floor: BucketedFreeSpace;
  readonly agents: Agent[];
  readonly reservations: ReservationTable;
  /** Only the robots that never move. */
  readonly fixedReservations: ReservationTable;
  readonly random: Random;
  /** For each robot: the goals that it may take, and the one that it has, or -1. */
  readonly allowed: number[][];
  readonly goals: number[];
  graph!: SearchGraph;
  private among!: IntervalSearch;
  private alone!: IntervalSearch;
  private graphKey = "";

  constructor(
    readonly scenario: Scenario,
    seed: number,
  ) {
    const { robots, map } = scenario;
    this.floor = new BucketedFreeSpace(
      map,
      robots.reduce((most, robot) => Math.max(most, plannedRadius(robot)), 0),
    );
    this.agents = robots.map((robot, index) => new Agent(index, robot));
    this.reservations = new ReservationTable(this.floor);
    this.fixedReservations = new ReservationTable(this.floor);
    this.random = new Random(seed);
    this.allowed = allowedGoals(scenario);
    this.goals = robots.map(() => -1);
    for (const robot of robots.keys()) if (robots[robot].parked) this.fix(robot);
  }

  /** A count that grows with the time taken, and is the same in every run. */
  get work(): number {
    return this.reservations.work + this.fixedReservations.work;
  }

  /** Motions are not tied to a graph, so it can be changed at any time. A scenario's own roadmap only gets finer. */
  useGraph(style: LatticeStyle): void {
    const { floor, scenario } = this;
    const { robots, goals, roadmap } = scenario;
    const isLattice = roadmap === "auto" || roadmap === "grid";
    const key = JSON.stringify(isLattice ? style : style.halvings > 0);
    if (key === this.graphKey) return;
    this.graphKey = key;
    const narrowest = this.agents.reduce((least, { radius }) => Math.min(least, radius), Infinity);
    if (isLattice) {
      const lattice = sampleCoarseLattice(floor, narrowest, style);
      this.graph = new SearchGraph(floor, robots, goals, lattice, lattice.spacing);
    } else {
      const kinds = samplings(
        { space: floor, terminals: [...robots.map(({ start }) => start), ...goals], sizes: robots },
        roadmap,
      );
      const coarse = kinds.next().value;
      this.graph = new SearchGraph(
        floor,
        robots,
        goals,
        (style.halvings > 0 && kinds.next().value) || coarse,
        2 * narrowest,
      );
    }
    this.among = new IntervalSearch(this.graph, this.reservations);
    this.alone = new IntervalSearch(this.graph, this.fixedReservations);
  }

  get hop(): number {
    return this.among.hop;
  }

  /** The robot stays at its start for good, whoever is in its way. */
  fix(robot: number): void {
    this.goals[robot] = -1;
    this.reservations.add(standing(this.agents[robot]));
    this.fixedReservations.add(standing(this.agents[robot]));
  }

  isFixed(robot: number): boolean {
    return this.fixedReservations.motions[robot] !== undefined;
  }

  /** Takes a robot out of the reservation table, and finds it a new motion through that. */
  replan(robot: number, terms: Partial<SearchQuery> = {}): Motion | undefined {
    this.reservations.remove(robot);
    return this.among.find({ agent: this.agents[robot], goal: this.goals[robot], ...terms });
  }

  /** Its motion if no other robot moved or could be in its way. */
  solo(robot: number, terms: Partial<SearchQuery> = {}): Motion | undefined {
    return this.alone.find({ agent: this.agents[robot], goal: this.goals[robot], ...terms });
  }

  /** Keeps a robot's start free for long enough to leave it, times `factor`, while it has no motion. */
  hold(robot: number, factor = 1): void {
    const agent = this.agents[robot];
    const turn = agent.pause(0, -1, 0, false);
    this.reservations.add(standing(agent, factor * (agent.duration(6 * agent.radius) + turn)));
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
