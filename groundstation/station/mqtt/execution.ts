import type { Clock } from "../../base/clock.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import type { Bus } from "../../robots/bus.ts";
import { encode, topicOf } from "../../robots/wire.ts";
import { dispatchRound, type RoundDispatch } from "./dispatch.ts";
import type { Member, Roster } from "./roster.ts";
import { isFree } from "./statuses.ts";

/** Seconds between repeats of a dispatch that a robot's status does not show yet. The first is sooner than any status. */
const [FIRST_REPEAT, REPEAT] = [0.2, 1];

/** How far a mission has come. With its plan, this is all that a station needs to pick it up. */
export interface ExecutionRecord {
  /** The first round's mission number. Each further round takes the next. */
  number: number;
  /** The round that has been dispatched, or -1, and its time 0 on the clock. */
  round: number;
  start: number;
  /** Each robot's `boot` at the first dispatch, in the scenario's order. */
  boots: number[];
  /** Who has arrived in this round. */
  arrived: string[];
  /** The processors' speeds, in the scenario's order. They fix passing orders, which a restart must not change. */
  speeds?: number[];
  ended?: "done" | "cancelled";
}

export interface ExecutionOptions {
  bus: Bus;
  clock: Clock;
  fleet: string;
  roster: Roster;
  /** Called whenever the record has changed, before any robot hears of it. */
  onChange(): void;
  /** `start` is the round's time 0 on the clock. */
  onDispatch?(round: number, start: number): void;
}

/** The station's part in a mission: it sends each round once the fleet is ready for it. The robots do the rest. */
export class Execution {
  readonly rounds: RoundDispatch[];
  private readonly boots = new Map<string, number>();
  private readonly arrived: Set<string>;
  private ids: Set<string> | undefined;
  private leave: (() => void) | undefined;

  constructor(
    readonly checked: CheckedPlan,
    readonly record: ExecutionRecord,
    private readonly options: ExecutionOptions,
  ) {
    const { scenario, plan } = checked;
    this.rounds = plan.rounds.map((round, at) =>
      dispatchRound(options.fleet, scenario.robots, round, record.number + at, record.speeds),
    );
    this.arrived = new Set(record.arrived);
    for (const [robot, boot] of record.boots.entries()) this.boots.set(scenario.robots[robot].id, boot);
  }

  /** The robots that drive in the present round. */
  get drivers(): string[] {
    return [...this.rounds[Math.max(0, this.record.round)].dispatches.keys()];
  }

  begin(): void {
    if (this.record.ended) return;
    this.leave = this.options.roster.onStatus((member) => this.hear(member));
    if (this.record.round >= 0) this.send(this.record.round);
    this.advance();
  }

  /** The station lets go of it. The robots finish the round. */
  detach(): void {
    this.leave?.();
    this.leave = undefined;
  }

  end(how: "done" | "cancelled"): void {
    this.detach();
    this.record.ended = how;
    this.options.onChange();
  }

  takesPart(id: string): boolean {
    this.ids ??= new Set(this.checked.scenario.robots.map((robot) => robot.id));
    return this.ids.has(id);
  }

  /** The goals of the rounds that are over, and those that robots have reached in this one. */
  visitedGoals(): Point[] {
    const { scenario, plan } = this.checked;
    return plan.rounds.slice(0, this.record.round + 1).flatMap(({ legs }, round) =>
      legs.flatMap(({ goal, route }, robot) => {
        const isThere = round < this.record.round || route.length === 0 || this.hasArrived(scenario.robots[robot].id);
        return goal !== null && isThere ? [scenario.goals[goal]] : [];
      }),
    );
  }

  hasArrived(id: string): boolean {
    return this.arrived.has(id);
  }

  /** A robot that has restarted has forgotten what it promised its neighbours, so it can take no further part. */
  hasRestarted({ id, status }: Member): boolean {
    return this.boots.has(id) && status?.boot !== undefined && status.boot !== this.boots.get(id);
  }

  private hear({ id, status }: Member): void {
    const { record } = this;
    const mission = this.rounds[record.round]?.dispatches.get(id)?.mission;
    if (status?.state === "arrived" && status.mission === mission && !this.arrived.has(id)) {
      this.arrived.add(id);
      record.arrived.push(id);
    }
    this.advance();
  }

  private advance(): void {
    const { record, options } = this;
    while (
      this.leave &&
      (record.round < 0 ? this.noteIfReady() : this.arrived.size === this.rounds[record.round].dispatches.size)
    ) {
      if (record.round + 1 === this.rounds.length) {
        this.end("done");
        return;
      }
      record.round++;
      record.start = options.clock.now() + this.rounds[record.round].leadTime;
      record.arrived = [];
      this.arrived.clear();
      options.onChange();
      this.send(record.round, FIRST_REPEAT);
      options.onDispatch?.(record.round, record.start);
    }
  }

  /** Whether every robot knows where it is and has heard the fleet's orders. If so, notes their boots. */
  private noteIfReady(): boolean {
    const { robots } = this.checked.scenario;
    const statusOf = (id: string): Member["status"] => this.options.roster.members.get(id)?.status;
    const isReady = ({ id }: { id: string }): boolean =>
      isFree(statusOf(id)?.state ?? "offline") && statusOf(id)?.control !== undefined;
    if (!robots.every(isReady)) return false;
    for (const { id } of robots) this.boots.set(id, statusOf(id)?.boot ?? 0);
    this.record.boots = [...this.boots.values()];
    return true;
  }

  private send(round: number, wait = REPEAT): void {
    if (!this.leave || round !== this.record.round) return;
    const { bus, clock, fleet, roster } = this.options;
    let isUnheard = false;
    for (const [id, dispatch] of this.rounds[round].dispatches) {
      const member = roster.members.get(id);
      if (member?.status?.mission === dispatch.mission || (member && this.hasRestarted(member))) continue;
      isUnheard = true;
      const message = { ...dispatch, boot: this.boots.get(id) ?? 0, startIn: this.record.start - clock.now() };
      bus.publish(topicOf(fleet, id, "dispatch"), encode(message));
    }
    if (isUnheard) clock.at(clock.now() + wait, () => this.send(round));
  }
}
