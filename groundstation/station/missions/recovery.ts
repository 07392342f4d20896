// Sees a mission through. When its plan fails, the plan is cancelled, and once every robot is sure to stand, the rest is
// planned anew around those that cannot take part. So two plans are never driven at once.
import { InputError, listSome, MissionError } from "../../base/errors.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { filledBy } from "../../model/plan/summary.ts";
import { hasPaths } from "../../model/scenario/fixed-paths.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import type { Planner } from "../../planning/plan-in-thread.ts";
import type { Mission } from "../mqtt/mission.ts";
import type { Reports } from "../mqtt/reports.ts";
import type { Station } from "../mqtt/station.ts";
import { blame } from "./blame.ts";
import { type Brief, standingAt } from "./brief.ts";
import { checkUnchanged } from "./muster.ts";
import { outsider, type Regrouping, regroup } from "./regroup.ts";
import { describeMissed, dropStops, upToShortStop } from "./stops.ts";
import { findHoldUps, findMisplaced, findShifted, hauntsOf, leftOf, waysOf } from "./trouble.ts";

/** Seconds. */
const enum Wait {
  Look = 0.5,
  /** Without headway by any robot, a plan has failed. Each further plan gets a quarter more, as the network may be slow. */
  Standstill = 15,
  /** For robots that are only slow to answer, before a plan is made without them. */
  Stragglers = 8,
  /** Between plannings that bring nothing: at least, and if the same robots are left out. */
  Between = 2,
  Retry = 20,
  /** Until the mission is given up. */
  GiveUp = 60,
  /** The same while a robot that has restarted is matching the tracker's clock, which takes a minute on the worst networks. */
  Locating = 150,
}

const MOST_REPLANS = 20;
/** A robot that has stalled so often gets just one more try, before the mission is given up. */
const MOST_STALLS = 2;

/** Lets robots take part again, unless they have stalled `most` times. */
function pardon(brief: Brief, most: number): void {
  brief.benched = brief.benched.filter((id) => brief.stalls.filter((other) => other === id).length >= most);
}

export interface RecoveryOptions {
  plan: Planner;
  /** For a robot that the brief does not know. */
  sizeOf(id: string): Partial<Robot>;
  /** Whether a person is at work on a robot. */
  isBusy(): boolean;
  onChange(): void;
}

export class Recovery {
  /** Since when the station has been free to watch, or to replan. */
  private since: number;
  private nextTry = 0;
  /** Who was left out of the last planning. */
  private tried: { cast: string; at: number } | undefined;
  private planning: AbortController | undefined;
  private watched: { reports: Reports; ways: Point[][]; since: number; misplaced: string[] } | undefined;
  private isClosed = false;

  constructor(
    private readonly station: Station,
    private readonly options: RecoveryOptions,
    public brief: Brief | undefined,
  ) {
    this.since = this.now;
    this.look();
  }

  get isUnderWay(): boolean {
    return this.brief?.phase === "driving" || this.brief?.phase === "replanning";
  }

  get isPlanning(): boolean {
    return this.planning !== undefined;
  }

  /** Takes charge of a mission, and runs its first plan. */
  begin(
    checked: CheckedPlan,
    setting: Pick<Brief, "without" | "sizes" | "haunts"> & Pick<Brief["scenario"], "map" | "moving">,
  ): void {
    const { map, moving, ...rest } = setting;
    this.station.run(checked, (number) => {
      const scenario = { ...checked.scenario, map, moving };
      this.brief = {
        ...rest,
        number,
        scenario,
        wanted: filledBy(checked),
        phase: "driving",
        replans: 0,
        stalls: [],
        benched: [],
        left: [],
      };
    });
    this.since = this.now;
    this.watch();
  }

  /** To be called when the station's mission has changed, so that its end is known at once. */
  noteChange(): void {
    if (this.brief?.phase === "driving" && this.station.mission?.record.ended === "done") this.watch();
  }

  /** A person's stop, pause or cancel ends a planning, or its plan would set off after them. */
  interrupt(isCancel: boolean): void {
    this.planning?.abort();
    if (isCancel && this.isUnderWay) this.enter("cancelled");
  }

  close(): void {
    this.isClosed = true;
    this.planning?.abort();
  }

  private get now(): number {
    return this.station.options.clock.now();
  }

  private look(): void {
    if (this.isClosed) return;
    const { orders, options } = this.station;
    // A robot may wait long for a moving obstacle, and no new plan could allow for one.
    const isUnquiet = this.station.unquietFor > 0;
    if (orders.isPaused || !options.bus.isConnected || this.options.isBusy() || isUnquiet) this.since = this.now;
    if (this.brief?.phase === "driving") this.watch();
    else if (this.brief?.phase === "replanning" && !this.planning && this.now > Math.max(this.since, this.nextTry)) {
      this.planning = new AbortController();
      void this.replan(this.brief, this.planning.signal).finally(() => {
        this.planning = undefined;
      });
    }
    options.clock.at(this.now + Wait.Look, () => this.look());
  }

  private watch(): void {
    const { mission, reports, roster, orders } = this.station;
    const brief = this.brief as Brief;
    if (!mission || !reports || mission.record.ended === "cancelled") {
      this.enter("cancelled");
      return;
    }
    if (mission.record.round < 0) {
      if (this.now - this.since > Wait.GiveUp && brief.replans > 0) this.abandon(mission, "its robots did not answer");
      return;
    }
    if (this.watched?.reports !== reports)
      this.watched = { reports, ways: waysOf(mission), since: this.now, misplaced: [] };
    const { watched } = this;
    // Twice in a row, so that one bad picture does not stop the fleet.
    const before = watched.misplaced;
    const aside = brief.haunts.filter(({ id }) => !mission.takesPart(id));
    const marginOf = (id: string): number =>
      (brief.scenario.robots.find((robot) => robot.id === id) ?? outsider(id, brief, this.options.sizeOf)).margin;
    watched.misplaced = [
      ...findMisplaced(mission, watched.ways, roster, watched.since),
      ...findShifted(aside, roster, watched.since, marginOf),
    ];
    const misplaced = watched.misplaced.filter((id) => before.includes(id));
    const patience = Wait.Standstill * (1 + brief.replans / 4);
    if (mission.record.ended === "done") {
      if (filledBy(mission.checked) >= brief.wanted) this.enter("done");
      else this.abandon(mission, "some goals are still empty");
    } else if (misplaced.length > 0 && !orders.isPaused)
      this.abandon(mission, `off their routes: ${listSome(misplaced)}`);
    else if (this.now - Math.max(reports.headwayAt, this.since) > patience) {
      const { cause, stalled } = findHoldUps(mission, reports, roster);
      brief.stalls.push(...stalled);
      brief.benched = [...new Set([...brief.benched, ...stalled])];
      this.abandon(mission, cause);
    }
  }

  private abandon(mission: Mission, cause: string): void {
    const brief = this.brief as Brief;
    const haunts = hauntsOf(mission, this.station.reports as Reports, this.station.connectedAt);
    brief.haunts = [...haunts, ...brief.haunts.filter(({ id }) => !mission.takesPart(id))];
    if (hasPaths(brief.scenario)) {
      const left = leftOf(mission, this.station.reports as Reports);
      brief.left = [...left, ...brief.left.filter(({ id }) => !left.some((other) => other.id === id))];
    }
    if (brief.scenario.formation) dropStops(brief, mission.checked, Math.max(0, mission.record.round));
    else if (brief.scenario.rounds) {
      const { goals } = brief.scenario;
      const visited = new Set(mission.visitedGoals().map(String));
      brief.scenario = { ...brief.scenario, goals: goals.filter((goal) => !visited.has(String(goal))) };
      brief.wanted -= goals.length - brief.scenario.goals.length;
    }
    this.enter("replanning", cause);
    this.station.cancel();
  }

  private async replan(brief: Brief, signal: AbortSignal): Promise<void> {
    const isLocating = brief.scenario.robots.some(({ id }) => {
      const member = this.station.roster.members.get(id);
      return (
        member?.status?.state === "locating" &&
        this.now - Math.min(member.heardAt, member.tracked?.at ?? -Infinity) < Wait.Stragglers
      );
    });
    const isLate = this.now - this.since > (isLocating ? Wait.Locating : Wait.GiveUp);
    if (isLate) pardon(brief, MOST_STALLS + 1);
    try {
      let group = regroup(brief, this.station, this.options.sizeOf, isLate);
      const isHasty = this.now - this.since < Wait.Stragglers && group.absent.size > brief.benched.length;
      if (isHasty) return;
      const cast = [...group.absent.keys()].join("\n");
      if (!isLate && cast === this.tried?.cast && this.now < this.tried.at + Wait.Retry) return;
      this.tried = { cast, at: this.now };
      this.nextTry = this.now + Wait.Between;
      let checked = await this.planFor(group, signal);
      const nearer = !isLate && checked && upToShortStop(brief, checked);
      if (nearer) {
        group = regroup(nearer, this.station, this.options.sizeOf, isLate);
        checked = await this.planFor(group, signal);
      }
      const missing = brief.wanted - group.held - (checked ? filledBy(checked) : 0);
      const gains = checked !== undefined && filledBy(checked) > group.manned;
      if (signal.aborted) return;
      if (checked && gains && brief.replans < MOST_REPLANS) this.drive(brief, checked, group);
      else if (missing <= 0 && !gains) this.enter("done");
      else if (isLate) {
        const cause = blame(group, Math.max(1, missing), await this.planUnhindered(brief, group, signal));
        if (!signal.aborted) this.enter("blocked", checked?.plan.stuck ? `${cause}; ${checked.plan.stuck}` : cause);
      } else pardon(brief, MOST_STALLS);
    } catch (error) {
      if (signal.aborted) return;
      const isExpected = error instanceof MissionError || error instanceof InputError;
      if (isLate || !isExpected)
        this.enter("blocked", isExpected ? error.message : `a fault in Giveway itself: ${error}`);
    }
  }

  private async planFor({ scenario }: Regrouping, signal: AbortSignal): Promise<CheckedPlan | undefined> {
    return scenario.robots.length > 0 && scenario.goals.length > 0 ? this.options.plan(scenario, signal) : undefined;
  }

  private drive(brief: Brief, checked: CheckedPlan, group: Regrouping): void {
    checkUnchanged(group, regroup(brief, this.station, this.options.sizeOf, true));
    if (this.station.orders.isPaused) return;
    const haunts = [
      ...group.bystanders.filter(({ id }) => group.seen.has(id)).map(standingAt),
      ...brief.haunts.filter(({ id }) => !group.seen.has(id)),
    ];
    this.station.run(checked, () =>
      Object.assign(brief, { phase: "driving", replans: brief.replans + 1, cause: undefined, haunts }),
    );
    this.since = this.now;
  }

  private async planUnhindered(
    brief: Brief,
    { scenario }: Regrouping,
    signal: AbortSignal,
  ): Promise<CheckedPlan | undefined> {
    if (hasPaths(brief.scenario) || scenario.robots.length === 0 || scenario.goals.length === 0) return undefined;
    return this.options.plan({ ...scenario, map: brief.scenario.map }, signal).catch(() => undefined);
  }

  private enter(phase: Brief["phase"], cause?: string): void {
    const brief = this.brief as Brief;
    const missed = (phase === "done" || phase === "blocked") && describeMissed(brief);
    Object.assign(
      brief,
      missed ? { phase: "blocked", cause: cause ? `${cause}; ${missed}` : missed } : { phase, cause },
    );
    this.since = this.now;
    this.nextTry = 0;
    this.tried = undefined;
    this.options.onChange();
  }
}
