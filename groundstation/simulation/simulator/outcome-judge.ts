import { LEAST_MARGIN, type Status } from "../../../planner-core/messages.ts";
import { listSome } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { arrivalTimes, filledBy, lastGoal } from "../../model/plan/summary.ts";
import { mayTake } from "../../model/scenario/own-goals.ts";
import type { Bus } from "../../robots/bus.ts";
import { everyRobot, robotOf } from "../../robots/wire.ts";
import { readStatus } from "../../station/mqtt/statuses.ts";
import type { Faults } from "./faults.ts";
import type { World } from "./world.ts";

/** What the true bodies did. Times count from when the first robot may move. */
export interface Outcome {
  /** Why the mission failed, if it did. */
  failure: string | undefined;
  /** Robots that have reached their last goal. */
  arrived: number;
  /** When each body came to rest. */
  arrivals: number[];
  minClearance: number;
  minWallClearance: number;
  /** Seconds from the dispatch until a wheel first turned. */
  firstMotion: number | undefined;
}

/** Seconds without any motion after which a mission has failed, on a healthy network. */
const PATIENCE = 30;
/** Seconds more, in which the station may still recover it or give it up. */
const RECOVERY = 200;
/** And it has failed after this many times its planned length, whatever moves. */
const LONGEST = 50;

/** Decides when a simulated mission is over, and how it went. Mission numbers start at 1. */
export class OutcomeJudge {
  isOver = false;
  dispatchedAt = Infinity;
  private failure: string | undefined;
  private firstMotion: number | undefined;
  private lastMotion = 0;
  private isRecovering = false;
  private isDone = false;
  /** The newest of each robot, which is read only when it is needed. */
  private readonly statuses = new Map<string | undefined, Uint8Array>();
  /** For each robot the number of the last mission in which it drives, or 0. */
  private readonly lastMission: number[];
  private readonly patience: number;
  private longest: number;

  constructor(
    private readonly checked: CheckedPlan,
    private readonly world: World,
    fleet: string,
    bus: Bus,
    faults: Faults,
  ) {
    const { scenario, plan } = checked;
    bus.subscribe([everyRobot(fleet, "status")], (topic, payload) => this.statuses.set(robotOf(topic), payload));
    const legs = scenario.robots.map((_, robot) => plan.rounds.map((round) => round.legs[robot]));
    this.lastMission = legs.map((own) => own.findLastIndex((leg) => leg.route.length > 0) + 1);
    this.patience = (PATIENCE + 10 * faults.delay) / Math.max(0.1, 1 - faults.loss);
    this.longest = LONGEST * Math.max(...arrivalTimes(plan)) + 10 * this.patience;
  }

  fail(reason: string): void {
    if (this.isOver) return;
    this.failure = reason;
    this.isOver = true;
  }

  /** To be called when the robots say that they have finished a round. */
  endRound(round: number): void {
    const { legs } = this.checked.plan.rounds[round];
    const astray = [...legs.keys()].filter((robot) => legs[robot].goal !== null && !this.isOn(legs[robot].goal, robot));
    if (astray.length > 0) this.fail(`robots stopped away from their goals: ${this.describe(astray)}`);
  }

  /** The station has heard every robot arrive. One may have died or restarted since, and no longer say so. */
  noteDone(): void {
    this.isDone = true;
  }

  /** For a time in which a person holds the fleet up. */
  excuse(seconds: number): void {
    this.lastMotion = this.world.time;
    this.longest += seconds;
  }

  /** To be called regularly. Once the station has given up the first plan, its word ends the mission. */
  review(recovery?: { isOver: boolean; cause?: string }): void {
    const { world } = this;
    this.isRecovering = recovery !== undefined;
    if (world.bodies.some((body) => body.speed > 1e-4 || Math.abs(body.turnRate) > 1e-3)) {
      this.lastMotion = world.time;
      this.firstMotion ??= world.time - this.dispatchedAt;
    }
    const isUnfinished = (_: unknown, robot: number): boolean => !this.hasFinished(robot);
    if (world.monitor.contact) this.fail(world.monitor.contact);
    else if (recovery?.isOver && world.isStill) {
      const { scenario, plan } = this.checked;
      const missing = scenario.rounds ? 0 : filledBy({ scenario, plan }) - this.countArrived();
      if (recovery.cause || missing > 0) this.fail(recovery.cause ?? `${missing} of its goals were left empty`);
      this.isOver = true;
    } else if (!recovery && world.isStill && world.time >= world.start && !world.bodies.some(isUnfinished)) {
      this.endRound(this.checked.plan.rounds.length - 1);
      this.isOver = true;
    } else if (
      world.time - Math.max(this.lastMotion, Math.min(this.dispatchedAt, this.patience)) > this.patience + RECOVERY ||
      world.time > this.longest
    ) {
      this.fail(`the mission came to a halt: ${this.describe([...world.bodies.keys()].filter(isUnfinished))}`);
    }
  }

  outcome(): Outcome {
    const { monitor, lastDrove, start } = this.world;
    return {
      failure: this.failure,
      arrived: this.countArrived(),
      arrivals: lastDrove.map((time) => Math.max(0, time - start)),
      minClearance: monitor.minClearance,
      minWallClearance: monitor.minWallClearance,
      firstMotion: this.firstMotion,
    };
  }

  private countArrived(): number {
    const { scenario, plan } = this.checked;
    const hasArrived = (robot: number): boolean =>
      this.isRecovering
        ? scenario.goals.some((place, goal) => this.isOn(goal, robot) && mayTake(scenario.robots[robot], place))
        : this.hasFinished(robot) && this.isOn(lastGoal(plan, robot), robot);
    return [...this.world.bodies.keys()].filter(hasArrived).length;
  }

  private hasFinished(robot: number): boolean {
    const status = this.statusOf(this.checked.scenario.robots[robot].id);
    const last = this.lastMission[robot];
    return last === 0 || this.isDone || (status?.state === "arrived" && status.mission === last);
  }

  private statusOf(id: string): Status | undefined {
    const payload = this.statuses.get(id);
    return payload && readStatus(payload);
  }

  /** Whether the body is within its margin of a goal. */
  private isOn(goal: number | null, robot: number): boolean {
    if (goal === null) return false;
    const body = this.world.bodies[robot];
    return distance([body.x, body.y], this.checked.scenario.goals[goal]) <= Math.max(body.robot.margin, LEAST_MARGIN);
  }

  private describe(robots: number[]): string {
    const ids = robots.map((robot) => this.checked.scenario.robots[robot].id);
    return listSome(ids.map((id) => `${id} (${this.statusOf(id)?.state ?? "offline"})`));
  }
}
