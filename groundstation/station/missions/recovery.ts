// Sees a mission through. When its plan fails, the plan is cancelled, and once every robot is sure to stand, the rest is
// planned anew around those that cannot take part. So two plans are never driven at once.
// trouble.ts finds what has gone wrong, and decide-replan.ts says when that calls for a new plan.

import { Pose } from "../../../planner-core/messages.ts";
import { InputError, listSome, MissionError } from "../../base/errors.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { filledBy } from "../../model/plan/summary.ts";
import { hasPaths } from "../../model/scenario/fixed-paths.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import type { Planner } from "../../planning/plan-in-thread.ts";
import type { Execution } from "../mqtt/execution.ts";
import type { ProgressReports } from "../mqtt/progress-reports.ts";
import type { Station } from "../mqtt/station.ts";
import {
  type Attempt,
  decideNextStep,
  decideReplan,
  isLastChance,
  isUnanswered,
  isWorthPlanning,
  Wait,
} from "./decide-replan.ts";
import { explainBlocked } from "./explain-blocked.ts";
import { describeMissed, dropStops, upToShortStop } from "./formation-stops.ts";
import { type MissionIntent, standingAt } from "./intent.ts";
import { type RemainingMission, remainingMission, unlistedRobot } from "./remaining-mission.ts";
import { checkUnchanged } from "./scenario-from-fleet.ts";
import { whyTooTight } from "./tight-gaps.ts";
import { findHoldUps, findMisplaced, findShifted, possiblePlacesOf, remainingPathsOf, waysOf } from "./trouble.ts";

/** Seconds between looks at the mission. */
const LOOK = 0.5;
/** A robot that has stalled so often gets just one more try, before the mission is given up. */
const MOST_STALLS = 2;
/** Seconds from its start in which a mission may still be held for a noisy tracker. */
const SETTING_OFF = 10;

/** Lets robots take part again, unless they have stalled `most` times. */
function reinstate(intent: MissionIntent, most: number): void {
  intent.suspended = intent.suspended.filter((id) => intent.stalls.filter((other) => other === id).length >= most);
}

export interface RecoveryOptions {
  plan: Planner;
  /** For a robot that the mission does not know. */
  sizeOf(id: string): Partial<Robot>;
  /** Whether a person is at work on a robot. */
  isBusy(): boolean;
  onChange(): void;
}

export class Recovery {
  /** Since when the station has been free to watch, or to replan. */
  private since: number;
  private nextTry = 0;
  private lastAttempt: Attempt | undefined;
  private planning: AbortController | undefined;
  private watched: { reports: ProgressReports; ways: Point[][]; since: number; misplaced: string[] } | undefined;
  private isClosed = false;

  constructor(
    private readonly station: Station,
    private readonly options: RecoveryOptions,
    public intent: MissionIntent | undefined,
  ) {
    this.since = this.now;
    this.look();
  }

  get isUnderWay(): boolean {
    return this.intent?.phase === "driving" || this.intent?.phase === "replanning";
  }

  get isPlanning(): boolean {
    return this.planning !== undefined;
  }

  /** Takes charge of a mission, and runs its first plan. */
  begin(
    checked: CheckedPlan,
    floor: Pick<MissionIntent, "without" | "sizes" | "possiblePlaces"> &
      Pick<MissionIntent["scenario"], "map" | "moving">,
  ): void {
    const { map, moving, ...rest } = floor;
    this.station.run(checked, (number) => {
      const scenario = { ...checked.scenario, map, moving };
      this.intent = {
        ...rest,
        number,
        scenario,
        wanted: filledBy(checked),
        phase: "driving",
        replans: 0,
        stalls: [],
        suspended: [],
        left: [],
      };
    });
    this.since = this.now;
    this.watch();
  }

  /** To be called when the station's mission has changed, so that its end is known at once. */
  noteChange(): void {
    if (this.intent?.phase === "driving" && this.station.execution?.record.ended === "done") this.watch();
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
    const areObstaclesMoving = this.station.obstaclesMoveFor > 0;
    if (orders.isPaused || !options.bus.isConnected || this.options.isBusy() || areObstaclesMoving)
      this.since = this.now;
    if (this.intent?.phase === "driving") this.watch();
    else if (this.intent?.phase === "replanning" && !this.planning && this.now > Math.max(this.since, this.nextTry)) {
      this.planning = new AbortController();
      void this.replan(this.intent, this.planning.signal).finally(() => {
        this.planning = undefined;
      });
    }
    options.clock.at(this.now + LOOK, () => this.look());
  }

  private watch(): void {
    const { execution, reports, roster, orders } = this.station;
    const intent = this.intent as MissionIntent;
    if (!execution || !reports || execution.record.ended === "cancelled") {
      this.enter("cancelled");
      return;
    }
    // A new plan starts where the robots have stopped, and nobody could move them apart in time.
    const isSettingOff = intent.replans === 0 && execution.record.round <= 0 && this.now - this.since < SETTING_OFF;
    const tooTight = isSettingOff && whyTooTight(execution.checked, roster.noise);
    if (tooTight) {
      this.enter("blocked", tooTight);
      this.station.cancel();
      return;
    }
    if (execution.record.round < 0) {
      if (isUnanswered(this.now - this.since, intent.replans))
        this.startReplanning(execution, "its robots did not answer");
      return;
    }
    if (this.watched?.reports !== reports)
      this.watched = { reports, ways: waysOf(execution), since: this.now, misplaced: [] };
    const { watched } = this;
    // Twice in a row, as a robot that has strayed may find its way again.
    const before = watched.misplaced;
    const aside = intent.possiblePlaces.filter(({ id }) => !execution.takesPart(id));
    const marginOf = (id: string): number =>
      (intent.scenario.robots.find((robot) => robot.id === id) ?? unlistedRobot(id, intent, this.options.sizeOf))
        .margin;
    watched.misplaced = [
      ...findMisplaced(execution, watched.ways, roster, watched.since),
      ...findShifted(aside, roster, watched.since, marginOf),
    ];
    const misplaced = watched.misplaced.filter((id) => before.includes(id));
    const hasEnded = execution.record.ended === "done";
    const decision = decideReplan({
      hasEnded,
      fillsGoals: hasEnded && filledBy(execution.checked) >= intent.wanted,
      isAnyMisplaced: misplaced.length > 0,
      isPaused: orders.isPaused,
      standstill: this.now - Math.max(reports.progressAt, this.since),
      replans: intent.replans,
    });
    if (decision === "done") this.enter("done");
    else if (decision === "empty goals") this.startReplanning(execution, "some goals are still empty");
    else if (decision === "misplaced") this.startReplanning(execution, `off their routes: ${listSome(misplaced)}`);
    else if (decision === "standstill") {
      const { cause, stalled } = findHoldUps(execution, reports, roster);
      intent.stalls.push(...stalled);
      intent.suspended = [...new Set([...intent.suspended, ...stalled])];
      this.startReplanning(execution, cause);
    }
  }

  private startReplanning(execution: Execution, cause: string): void {
    const intent = this.intent as MissionIntent;
    const possiblePlaces = possiblePlacesOf(
      execution,
      this.station.reports as ProgressReports,
      this.station.connectedAt,
    );
    intent.possiblePlaces = [...possiblePlaces, ...intent.possiblePlaces.filter(({ id }) => !execution.takesPart(id))];
    if (hasPaths(intent.scenario)) {
      const left = remainingPathsOf(execution, this.station.reports as ProgressReports);
      intent.left = [...left, ...intent.left.filter(({ id }) => !left.some((other) => other.id === id))];
    }
    if (intent.scenario.formation) dropStops(intent, execution.checked, Math.max(0, execution.record.round));
    else if (intent.scenario.rounds) {
      const { goals } = intent.scenario;
      const visited = new Set(execution.visitedGoals().map(String));
      intent.scenario = { ...intent.scenario, goals: goals.filter((goal) => !visited.has(String(goal))) };
      intent.wanted -= goals.length - intent.scenario.goals.length;
    }
    this.enter("replanning", cause);
    this.station.cancel();
  }

  private async replan(intent: MissionIntent, signal: AbortSignal): Promise<void> {
    const waited = this.now - this.since;
    const isLast = isLastChance(waited, this.isAnyLocating(intent));
    if (isLast) reinstate(intent, MOST_STALLS + 1);
    try {
      let remaining = remainingMission(intent, this.station, this.options.sizeOf, isLast);
      const attempt = { at: this.now, absent: [...remaining.absent.keys()] };
      const waiting = { waited, isLast, suspended: intent.suspended.length, previous: this.lastAttempt };
      if (!isWorthPlanning(attempt, waiting)) return;
      this.lastAttempt = attempt;
      this.nextTry = this.now + Wait.Between;

      let checked = await this.planFor(remaining, signal);
      const nearer = !isLast && checked && upToShortStop(intent, checked);
      if (nearer) {
        remaining = remainingMission(nearer, this.station, this.options.sizeOf, isLast);
        checked = await this.planFor(remaining, signal);
      }
      if (signal.aborted) return;

      const filled = checked ? filledBy(checked) : 0;
      const missing = intent.wanted - remaining.held - filled;
      const step = decideNextStep({ filled, occupied: remaining.occupied, missing, replans: intent.replans, isLast });
      if (step === "drive") this.drive(intent, checked as CheckedPlan, remaining);
      else if (step === "done") this.enter("done");
      else if (step === "try later") reinstate(intent, MOST_STALLS);
      else {
        const unhindered = await this.planUnhindered(intent, remaining, signal);
        const cause = explainBlocked(remaining, Math.max(1, missing), unhindered);
        if (!signal.aborted) this.enter("blocked", checked?.plan.stuck ? `${cause}; ${checked.plan.stuck}` : cause);
      }
    } catch (error) {
      if (signal.aborted) return;
      const isExpected = error instanceof MissionError || error instanceof InputError;
      if (isLast || !isExpected)
        this.enter("blocked", isExpected ? error.message : `a fault in Giveway itself: ${error}`);
    }
  }

  /** Whether one of the mission's robots, lately heard and seen, has yet to find itself. */
  private isAnyLocating({ scenario }: MissionIntent): boolean {
    return scenario.robots.some(({ id }) => {
      const member = this.station.roster.members.get(id);
      return (
        (member?.status?.state === "locating" || member?.status?.pose?.[Pose.Age] === Infinity) &&
        this.now - Math.min(member.heardAt, member.tracked?.at ?? -Infinity) < Wait.Stragglers
      );
    });
  }

  private async planFor({ scenario }: RemainingMission, signal: AbortSignal): Promise<CheckedPlan | undefined> {
    return scenario.robots.length > 0 && scenario.goals.length > 0 ? this.options.plan(scenario, signal) : undefined;
  }

  private drive(intent: MissionIntent, checked: CheckedPlan, remaining: RemainingMission): void {
    checkUnchanged(remaining, remainingMission(intent, this.station, this.options.sizeOf, true));
    if (this.station.orders.isPaused) return;
    const possiblePlaces = [
      ...remaining.bystanders.filter(({ id }) => remaining.seen.has(id)).map(standingAt),
      ...intent.possiblePlaces.filter(({ id }) => !remaining.seen.has(id)),
    ];
    this.station.run(checked, () =>
      Object.assign(intent, { phase: "driving", replans: intent.replans + 1, cause: undefined, possiblePlaces }),
    );
    this.since = this.now;
  }

  private async planUnhindered(
    intent: MissionIntent,
    { scenario }: RemainingMission,
    signal: AbortSignal,
  ): Promise<CheckedPlan | undefined> {
    if (hasPaths(intent.scenario) || scenario.robots.length === 0 || scenario.goals.length === 0) return undefined;
    return this.options.plan({ ...scenario, map: intent.scenario.map }, signal).catch(() => undefined);
  }

  private enter(phase: MissionIntent["phase"], cause?: string): void {
    const intent = this.intent as MissionIntent;
    const missed = (phase === "done" || phase === "blocked") && describeMissed(intent);
    Object.assign(
      intent,
      missed ? { phase: "blocked", cause: cause ? `${cause}; ${missed}` : missed } : { phase, cause },
    );
    this.since = this.now;
    this.nextTry = 0;
    this.lastAttempt = undefined;
    this.options.onChange();
  }
}
