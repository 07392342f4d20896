import type { State, Status } from "../../planner-core/messages.ts";
import type { Clock } from "../espruino/host.ts";
import type { CheckedPlan } from "../plan/plan-mission.ts";
import type { Bus } from "./bus.ts";
import { dispatchRound, type RoundDispatch } from "./dispatch.ts";
import { watchStatuses } from "./statuses.ts";
import { encode, topicOf } from "./wire.ts";

/** Seconds between repeats of a dispatch that a robot's status does not show yet. */
const REPEAT = 1;

const IS_FREE = new Set<State | undefined>(["idle", "arrived"]);

export interface MissionOptions {
  bus: Bus;
  clock: Clock;
  fleet: string;
  /** The first round's mission number. Each further round takes the next. */
  firstMission: number;
  /** `start` is the round's time 0 on the clock. */
  onDispatch(round: number, start: number): void;
}

/** The station's part in a mission: it sends each round once the fleet is ready for it. The robots do the rest. */
export class Mission {
  private readonly statuses: ReadonlyMap<string, Status>;
  private readonly rounds: RoundDispatch[];
  private round = -1;
  private start = 0;
  private stopped = false;

  constructor(
    private readonly checked: CheckedPlan,
    private readonly options: MissionOptions,
  ) {
    const { robots } = checked.scenario;
    const { fleet, firstMission } = options;
    this.rounds = checked.plan.rounds.map((round, index) => dispatchRound(fleet, robots, round, firstMission + index));
    this.statuses = watchStatuses(
      options.bus,
      fleet,
      robots.map(({ id }) => id),
      () => this.advance(),
    );
  }

  stop(): void {
    this.stopped = true;
  }

  private advance(): void {
    while (!this.stopped && this.round + 1 < this.rounds.length && this.isReady()) {
      this.round++;
      this.start = this.options.clock.now() + this.rounds[this.round].leadTime;
      this.send(this.round);
      this.options.onDispatch(this.round, this.start);
    }
  }

  /** Whether every robot is online and knows where it is, at first; later, whether all of the current round have arrived. */
  private isReady(): boolean {
    if (this.round < 0) {
      return this.checked.scenario.robots.every(({ id }) => IS_FREE.has(this.statuses.get(id)?.state));
    }
    return [...this.rounds[this.round].dispatches].every(([id, { mission }]) => {
      const status = this.statuses.get(id);
      return status?.state === "arrived" && status.mission === mission;
    });
  }

  private send(round: number): void {
    if (this.stopped || round !== this.round) return;
    const { bus, clock, fleet } = this.options;
    const unheard = [...this.rounds[round].dispatches].filter(
      ([id, { mission }]) => this.statuses.get(id)?.mission !== mission,
    );
    for (const [id, dispatch] of unheard) {
      bus.publish(topicOf(fleet, id, "dispatch"), encode({ ...dispatch, startIn: this.start - clock.now() }));
    }
    if (unheard.length > 0) clock.at(clock.now() + REPEAT, () => this.send(round));
  }
}
