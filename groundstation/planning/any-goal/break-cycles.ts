// The priority order's constraints (Turpin et al., section 3.4), and what to do where they form a cycle.
//
// A robot whose start is in another's way goes before it, and one whose goal is goes after. The paper proves these
// free of cycles for identical robots, far apart, on a roadmap that runs through every terminal it comes near. Anywhere
// else a cycle is broken here, by a detour around the parked robot or by trading goals with it.

import { lengthIn, type Place } from "../../base/geometry/metric.ts";
import { TOUCH } from "../../model/scenario/size.ts";
import { findCycles, type Precedence } from "../coordination/precedence.ts";
import type { Search } from "../roadmap/search.ts";
import { Parking } from "./parking.ts";
import type { Task, Trip } from "./task.ts";

export interface Acyclic<P extends Place> {
  parking: Parking<P>;
  before: Precedence;
  /** Cycles that could not be broken. With none, a priority order exists. */
  stuck: number[][];
}

/** One way to remove a constraint, and the time of the longest trip that it changes. */
interface Repair {
  time: number;
  apply(): void;
}

const MOST_PASSES = 400;

export function breakCycles<P extends Place>(task: Task<P>, search: Search<P>, goals: number[]): Acyclic<P> {
  return new CycleBreaker(task, search, goals).run();
}

class CycleBreaker<P extends Place> {
  private readonly parking: Parking<P>;
  /** For each robot, the terminals that its path goes around. */
  private readonly avoided: number[][];
  /** For each robot, the terminals in its way; undefined when that has to be found again. */
  private readonly blockers: (number[] | undefined)[] = [];
  /** The goals that each robot has had. A trade must bring one of the two something new, so trading ends. */
  private readonly tried: Set<number>[];

  constructor(
    private readonly task: Task<P>,
    private readonly search: Search<P>,
    goals: number[],
  ) {
    this.avoided = goals.map(() => []);
    this.tried = goals.map((goal) => new Set([goal]));
    this.parking = new Parking(
      task,
      goals.map((goal, robot) => this.trip(robot, goal, Infinity) as Trip<P>),
    );
  }

  run(): Acyclic<P> {
    for (let pass = 0; ; pass++) {
      const before = this.precedence();
      const cycles = findCycles(before);
      const repaired = pass < MOST_PASSES ? cycles.filter((cycle) => this.repair(cycle)) : [];
      if (repaired.length === 0) return { parking: this.parking, before, stuck: cycles };
    }
  }

  private precedence(): Precedence {
    const { parking } = this;
    const before: Precedence = parking.trips.map(() => []);
    before.forEach((_, mover) => {
      for (const terminal of this.blockersOf(mover)) {
        if (parking.isStart(terminal)) before[mover].push(parking.owner(terminal));
        if (parking.isEnd(terminal)) before[parking.owner(terminal)].push(mover);
      }
    });
    return before;
  }

  private blockersOf(mover: number): number[] {
    const { path } = this.parking.trips[mover];
    this.blockers[mover] ??= [
      ...new Set(path.slice(1).flatMap((point, leg) => this.parking.inTheWay(mover, path[leg], point))),
    ];
    return this.blockers[mover];
  }

  /** Applies the cheapest repair to any one constraint of a cycle. */
  private repair(cycle: number[]): boolean {
    let best: Repair | undefined;
    const consider = (propose: (limit: number) => Repair | undefined): void => {
      const repair = propose(best?.time ?? Infinity);
      if (repair && repair.time < (best?.time ?? Infinity)) best = repair;
    };
    cycle.forEach((second, index) => {
      const first = cycle[(index + 1) % cycle.length];
      consider((limit) => this.trade(first, second, limit));
      const detour = (mover: number, parked: number, isKind: (terminal: number) => boolean): void => {
        const terminal = this.blockersOf(mover).find((at) => this.parking.owner(at) === parked && isKind(at));
        if (terminal !== undefined) consider((limit) => this.detour(mover, terminal, limit));
      };
      detour(second, first, (terminal) => this.parking.isStart(terminal));
      detour(first, second, (terminal) => this.parking.isEnd(terminal));
    });
    best?.apply();
    return best !== undefined;
  }

  private detour(mover: number, terminal: number, limit: number): Repair | undefined {
    const { parking } = this;
    const avoided = [...this.avoided[mover], terminal];
    const allowed = (a: P, b: P): boolean => !avoided.some((at) => parking.blocks(at, mover, a, b));
    const { goal, path } = parking.trips[mover];
    // Without this look, a blocked goal would have the search go over the whole map.
    const end = path[path.length - 1];
    const trip = allowed(end, end) ? this.trip(mover, goal, limit, allowed) : undefined;
    const apply = (): void => {
      this.avoided[mover] = avoided;
      this.blockers[mover] = undefined;
      parking.setTrip(mover, trip as Trip<P>);
    };
    return trip && { time: this.time(mover, trip), apply };
  }

  private trade(one: number, other: number, limit: number): Repair | undefined {
    const [oneGoal, otherGoal] = [this.parking.trips[other].goal, this.parking.trips[one].goal];
    if (this.tried[one].has(oneGoal) && this.tried[other].has(otherGoal)) return undefined;
    const oneTrip = this.trip(one, oneGoal, limit);
    const otherTrip = oneTrip && this.trip(other, otherGoal, limit);
    if (!oneTrip || !otherTrip) return undefined;
    const give = (robot: number, trip: Trip<P>): void => {
      this.tried[robot].add(trip.goal);
      this.avoided[robot] = [];
      this.parking.setTrip(robot, trip);
    };
    const apply = (): void => {
      give(one, oneTrip);
      give(other, otherTrip);
      // The room that these two need may have changed, for everyone who passes.
      this.blockers.length = 0;
    };
    return { time: Math.max(this.time(one, oneTrip), this.time(other, otherTrip)), apply };
  }

  private trip(robot: number, goal: number, limit: number, allowed?: (a: P, b: P) => boolean): Trip<P> | undefined {
    const { metric, robots, goals } = this.task;
    const body = robots[robot];
    if (goal < 0 || metric.distance(body.start, goals[goal]) <= TOUCH) return { goal, path: [body.start] };
    const path = this.search.path(robot, robots.length + goal, body, limit * body.maxSpeed, allowed);
    return path && { goal, path };
  }

  private time(robot: number, trip: Trip<P>): number {
    return lengthIn(this.task.metric, trip.path) / this.task.robots[robot].maxSpeed;
  }
}
