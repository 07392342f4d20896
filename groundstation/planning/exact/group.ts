// The exact schedule of one group of robots: the best one so far, and the best bound, until they meet.
import type { Highs } from "highs";
import type { Round } from "../../model/plan/plan.ts";
import { goesFirst, packTrajectory } from "../coordination/packing.ts";
import { arrival } from "../coordination/rehearsal.ts";
import { findMissedDeadlines } from "../scheduling/deadlines.ts";
import { instantaneousModel } from "../scheduling/instantaneous.ts";
import { leastHarm } from "../scheduling/least-harm.ts";
import type { Option } from "../scheduling/model.ts";
import { Offsets, takeForced } from "../scheduling/offsets.ts";
import { PassingOrders } from "../scheduling/passing-orders.ts";
import { costOf, type Problem } from "../scheduling/problem.ts";
import { arrivalsOf, roundOf } from "../scheduling/schedule.ts";
import { type Setpoints, setpointModel } from "../scheduling/setpoints.ts";
import { findBottlenecks } from "./bottlenecks.ts";
import { type ChosenOptions, solveMilp } from "./milp.ts";
import { bestSequence, type Sequence } from "./sequence.ts";

/** The relative gap that counts as closed. */
const TOLERANCE = 1e-3;
/** With more choices than this, a program starts with just those that its solutions violate. */
const ALL_AT_ONCE = 200;

/** One of the two programs, and how far it has come. */
interface Stage {
  least: Offsets;
  active: Set<number>;
  isComplete: boolean;
}

export class Group {
  value: number;
  bound: number;
  /** Called whenever one of the two has improved. */
  onBetter = (): void => {};
  private readonly rank: number[];
  private readonly setpoints: Setpoints;
  private readonly search: PassingOrders;
  private readonly drivable: Stage;
  private readonly relaxed: Stage;
  private orders: ChosenOptions;

  constructor(
    private readonly problem: Problem,
    public round: Round,
  ) {
    const trajectories = round.legs.map((leg) => packTrajectory(leg.trajectory));
    this.rank = round.legs.map((leg) => leg.priority);
    this.value = costOf(problem, trajectories.map(arrival));
    this.orders = new Map(
      problem.overlaps.map(([one, other], choice) => [choice, goesFirst(one, other, trajectories) ? 0 : 1]),
    );
    this.setpoints = setpointModel(problem);
    this.search = new PassingOrders(this.setpoints);
    [this.drivable, this.relaxed] = [this.setpoints, instantaneousModel(problem)].map((model) => {
      const least = new Offsets(model);
      const isComplete = takeForced(least) !== undefined;
      const open = [...model.choices.keys()].filter((choice) => least.taken[choice] < 0);
      return { least, active: new Set(open.length <= ALL_AT_ONCE ? open : []), isComplete };
    });
    this.bound = Math.min(this.value, costOf(problem, arrivalsOf(problem, this.relaxed.least)));
  }

  /** Until the gap is closed, the value is at most `enough`, or the deadline has come. */
  improve(highs: Highs, deadline: number, enough: number): void {
    const isDone = (): boolean =>
      this.value * (1 - TOLERANCE) <= Math.max(this.bound, enough) || performance.now() > deadline;
    const share = (part: number): number => performance.now() + part * (deadline - performance.now());
    if (!isDone()) this.sequenceBottlenecks(share(0.4));
    // The relaxed program's solutions are nearly always drivable too, so it goes first, and gets most of the time.
    for (const [stage, part] of [
      [this.relaxed, 0.7],
      [this.drivable, 1],
      [this.relaxed, 1],
    ] as const) {
      for (const end = share(part); !stage.isComplete && !isDone() && performance.now() < end; )
        this.solve(highs, stage, end, enough);
    }
  }

  private sequenceBottlenecks(deadline: number): void {
    const { problem } = this;
    const isTotal = problem.objective === "total";
    const alone = costOf(problem, problem.free.map(arrival));
    // For the total, the waits at bottlenecks that share no robot add up.
    const counted = new Set<number>();
    let waits = 0;
    for (const bottleneck of findBottlenecks(problem)) {
      const sequenced = (isUnbroken: boolean): Sequence =>
        bestSequence(problem, bottleneck, isTotal ? this.value - alone : this.value, deadline, isUnbroken);
      const { orders } = sequenced(true);
      if (orders) this.tryOrders(orders);
      const sequence = sequenced(false);
      if (sequence.robots.every((robot) => !counted.has(robot))) {
        for (const robot of sequence.robots) counted.add(robot);
        waits += sequence.cost;
      }
      this.raiseBound(isTotal ? alone + Math.max(waits, sequence.cost) : sequence.cost);
      if (sequence.orders) this.tryOrders(sequence.orders);
      if (this.value * (1 - TOLERANCE) <= this.bound || performance.now() > deadline) return;
    }
  }

  /** One run of the solver. The choices that its solution violates join the next. */
  private solve(highs: Highs, stage: Stage, deadline: number, enough: number): void {
    const { least, active } = stage;
    const floor = Math.max(this.bound, Math.min(enough, this.value));
    const result =
      active.size === 0
        ? { bound: 0, isComplete: true, orders: new Map() }
        : solveMilp(highs, {
            problem: this.problem,
            least,
            active: [...active],
            floor,
            cutoff: this.value,
            start: (choice) => this.orders.get(choice) ?? 1,
            tolerance: TOLERANCE / 2,
            seconds: Math.max(0.01, (deadline - performance.now()) / 1000),
            onSolution: (orders) => this.tryOrders(orders),
          });
    // A bound that only repeats the floor says nothing of this group.
    if (stage === this.relaxed && result.bound > floor + 1e-6) this.raiseBound(result.bound);
    if (!result.isComplete) return;
    if (result.orders) this.tryOrders(result.orders);
    const { depth, model } = least;
    for (const [choice, option] of result.orders ?? []) least.take(choice, option);
    const isViolated = (choice: number): boolean =>
      least.taken[choice] < 0 && !active.has(choice) && !least.holds(choice, 0) && !least.holds(choice, 1);
    const violated = result.orders ? [...model.choices.keys()].filter(isViolated) : [];
    least.undo(depth);
    for (const choice of violated) active.add(choice);
    stage.isComplete = violated.length === 0;
  }

  private raiseBound(bound: number): void {
    if (bound <= this.bound) return;
    this.bound = Math.min(bound, this.value);
    this.onBetter();
  }

  /** Makes a drivable schedule that keeps to these orders as far as it can. */
  private tryOrders(wanted: ChosenOptions): void {
    const { problem, search } = this;
    const { offsets } = search;
    const isFound = search.search({ ...leastHarm(problem), fixed: wanted });
    const value = isFound ? costOf(problem, arrivalsOf(problem, offsets)) : Infinity;
    if (value >= this.value - 1e-6) return;
    const round = roundOf(problem, this.setpoints, offsets, this.rank);
    if (findMissedDeadlines(problem, round).length > 0) return;
    this.value = value;
    this.bound = Math.min(this.bound, value);
    this.round = round;
    this.orders = new Map(
      this.setpoints.choices.map((_, choice): [number, Option] => [choice, offsets.holds(choice, 0) ? 0 : 1]),
    );
    this.onBetter();
  }
}
