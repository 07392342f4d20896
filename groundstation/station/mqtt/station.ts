import { Control, MAX_MISSION } from "../../../planner-core/messages.ts";
import type { Clock } from "../../base/clock.ts";
import { MissionError } from "../../base/errors.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { timeToRest } from "../../planning/scheduling/obstacles.ts";
import type { Bus } from "../../robots/bus.ts";
import { decode, decodeFloats, encode, everyRobot, fleetTopicOf, robotOf } from "../../robots/wire.ts";
import { Execution, type ExecutionOptions, type ExecutionRecord } from "./execution.ts";
import { checkRoom, type Need } from "./memory-estimate.ts";
import { Orders } from "./orders.ts";
import { ProgressReports } from "./progress-reports.ts";
import { type Member, Roster } from "./roster.ts";

/** Seconds between repeats of the orders, while some robot's status does not show them. */
const REPEAT = 0.5;

/** Missions that a station may have forgotten. A number further ahead is a robot's error, and would use up all the rest. */
const MOST_FORGOTTEN = 100_000;

export interface StationOptions {
  bus: Bus;
  clock: Clock;
  fleet: string;
  /** Called when there is something new to remember over a restart, before any robot hears of it. */
  onChange?(): void;
  onDispatch?: ExecutionOptions["onDispatch"];
  /** By id: how many times as fast as projected a robot plans, where that has been measured. */
  speeds?: ReadonlyMap<string, number>;
  /** What an earlier station remembered. */
  saved?: SavedState;
}

export interface SavedState {
  orders: number[];
  lastNumber: number;
  obstaclesRestAt?: number;
  execution?: { checked: CheckedPlan; record: ExecutionRecord };
}

/** The heart of a station, real or simulated: who is there, the standing orders, and one mission at a time. */
export class Station {
  readonly roster: Roster;
  readonly orders = new Orders();
  /** The newest, which may have ended. */
  execution: Execution | undefined;
  /** The greatest mission number that this fleet is known to have used. */
  lastNumber = 0;
  /** When the moving obstacles of the last dispatched plan are sure to have come to rest, on the clock. */
  obstaclesRestAt: number | undefined;
  /** When it last connected. What robots reported before that may have been lost. */
  connectedAt: number;
  /** When it last connected or cancelled. Silence before that says nothing of a robot that was on a mission. */
  unsettledAt: number;
  private overheard: { execution: Execution; round: number; reports: ProgressReports } | undefined;
  private isClosed = false;

  constructor(readonly options: StationOptions) {
    const { bus, clock, fleet, saved } = options;
    this.roster = new Roster(bus, clock, fleet);
    this.roster.onStatus((_, { mission, control }) => {
      this.noteNumber(Math.max(mission, control?.[Control.Cancel] ?? 0));
      if (control) this.order(() => this.orders.adopt(control));
    });
    bus.subscribe([everyRobot(fleet, "progress"), everyRobot(fleet, "trajectory")], (topic, payload, isRetained) => {
      const id = robotOf(topic) ?? "";
      // A trajectory is repeated every second.
      if (!isRetained && topic.endsWith("/trajectory") && this.reports?.of.get(id)?.knots) return;
      const numbers = decode(payload);
      if (!(numbers instanceof Float32Array || numbers instanceof Float64Array)) return;
      // Progress that the broker has kept would open gates if its number were used again.
      if (isRetained) this.noteNumber(numbers[0]);
      if (numbers instanceof Float64Array) this.reports?.hearProgress(id, numbers, clock.now());
      else this.reports?.hearTrajectory(id, numbers, clock.now());
    });
    // `giveway stop` publishes here itself when it finds no station.
    bus.subscribe([fleetTopicOf(fleet, "control")], (_, payload) => {
      const numbers = decodeFloats(payload, Control.Size);
      if (numbers) this.order(() => this.orders.merge(numbers));
    });
    if (saved) {
      this.orders.merge(saved.orders);
      this.lastNumber = saved.lastNumber;
      this.obstaclesRestAt = saved.obstaclesRestAt;
      if (saved.execution) this.execution = this.createExecution(saved.execution.checked, saved.execution.record);
    }
    this.connectedAt = this.unsettledAt = clock.now();
    bus.onConnect(() => {
      this.connectedAt = this.unsettledAt = clock.now();
      this.announce();
    });
  }

  /** Of the newest mission's present round. */
  get reports(): ProgressReports | undefined {
    const { execution } = this;
    if (execution && (execution !== this.overheard?.execution || execution.record.round !== this.overheard.round))
      this.overheard = { execution, round: execution.record.round, reports: new ProgressReports(execution) };
    return this.overheard?.reports;
  }

  /** Starts to speak. Until then it only listens. */
  open(): void {
    this.announce();
    this.repeat();
    this.execution?.begin();
  }

  /** The robots finish the round that they are in. */
  close(): void {
    this.isClosed = true;
    this.execution?.detach();
  }

  /** The seconds for which a moving obstacle may still be under way. */
  get obstaclesMoveFor(): number {
    return Math.max(0, (this.obstaclesRestAt ?? -Infinity) - this.options.clock.now());
  }

  get isUnderWay(): boolean {
    return this.execution !== undefined && this.execution.record.ended === undefined;
  }

  /** Dispatches a plan as soon as its robots are ready. The caller has made sure that they stand at its starts. `onNumber` is called before anything is remembered. */
  run(checked: CheckedPlan, onNumber?: (number: number) => void): Execution {
    this.checkIdle();
    const number = Math.max(this.lastNumber, this.orders.cancelled) + 1;
    const last = number + checked.plan.rounds.length - 1;
    if (last > MAX_MISSION) throw new MissionError("the fleet has used up its mission numbers; give it a new name");
    const record: ExecutionRecord = { number, round: -1, start: 0, boots: [], arrived: [] };
    const { speeds } = this.options;
    if (speeds?.size) record.speeds = checked.scenario.robots.map(({ id }) => speeds.get(id) ?? 1);
    const execution = this.createExecution(checked, record);
    for (const { dispatches, needs } of execution.rounds) {
      for (const [id, dispatch] of dispatches)
        checkRoom(id, dispatch, needs.get(id) as Need, this.roster.members.get(id)?.status);
    }
    this.execution = execution;
    this.lastNumber = last;
    onNumber?.(number);
    this.options.onChange?.();
    this.order(() => {
      // A robot that was cut off in an earlier mission must not take it up again.
      this.orders.cancel(number - 1);
      this.orders.resume();
    });
    execution.begin();
    return execution;
  }

  /** Throws unless a mission could begin. */
  checkIdle(): void {
    this.checkReleased();
    if (this.isUnderWay) throw new MissionError("a mission is under way; wait for it, or cancel it");
  }

  stop(): void {
    this.order(() => this.orders.stop(this.options.clock.now()));
  }

  /** Unless the fleet is known to have nothing left to do, it stays paused until it is resumed. */
  release(isIdle: boolean): void {
    this.order(() => {
      this.orders.release();
      if (isIdle) this.orders.resume();
    });
  }

  pause(): void {
    this.order(() => this.orders.pause(this.options.clock.now()));
  }

  resume(): void {
    this.checkReleased();
    this.order(() => this.orders.resume());
  }

  /** Also ends a mission that only the robots know of. */
  cancel(): void {
    if (this.orders.cancelled < this.lastNumber) this.unsettledAt = this.options.clock.now();
    this.order(() => {
      this.orders.cancel(this.lastNumber);
      if (!this.orders.isStopped) this.orders.resume();
    });
  }

  private checkReleased(): void {
    if (this.orders.isStopped) throw new MissionError("the emergency stop is on; release it first");
  }

  /** Makes a change to the orders, and if it is one, tells the fleet. */
  private order(change: () => void): void {
    const before = this.orders.numbers.join();
    change();
    if (this.orders.numbers.join() === before) return;
    const { execution } = this;
    // A halt must not wait for the disk. Anything else is remembered first, or a restart could undo it.
    if (this.orders.isStopped) this.announce();
    if (execution && this.isUnderWay && this.orders.cancelled >= execution.record.number) execution.end("cancelled");
    else this.options.onChange?.();
    if (!this.orders.isStopped) this.announce();
  }

  private announce(): void {
    const { bus, fleet } = this.options;
    if (!this.isClosed) bus.publish(fleetTopicOf(fleet, "control"), encode(this.orders.numbers), true);
  }

  private repeat(): void {
    if (this.isClosed) return;
    const members = [...this.roster.members.values()];
    // A robot that is not heard may still hear.
    const isBehind = ({ isConnected, status }: Member): boolean =>
      isConnected && !this.orders.isObeyedBy(status?.control);
    if (members.some(isBehind)) this.announce();
    const { clock } = this.options;
    clock.at(clock.now() + REPEAT, () => this.repeat());
  }

  private noteNumber(number: number): void {
    if (Number.isInteger(number) && number > this.lastNumber && number <= this.lastNumber + MOST_FORGOTTEN)
      this.lastNumber = number;
  }

  private createExecution(checked: CheckedPlan, record: ExecutionRecord): Execution {
    const toRest = timeToRest(checked.scenario.moving ?? []);
    const onChange = (): void => {
      if (record.round >= 0) this.obstaclesRestAt = toRest > 0 ? record.start + toRest : undefined;
      this.options.onChange?.();
    };
    return new Execution(checked, record, { ...this.options, roster: this.roster, onChange });
  }
}
