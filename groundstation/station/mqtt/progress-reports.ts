import { Progress, TrajectoryHead } from "../../../planner-core/messages.ts";
import { Knot as KnotField } from "../../../planner-core/trajectory.ts";
import type { Knot } from "../../model/plan/plan.ts";
import { type Gate, type Leader, nearestGates } from "../../planning/coordination/nearest-gates.ts";
import { unpackTrajectory } from "../../planning/coordination/packing.ts";
import type { Execution } from "./execution.ts";

/** Metres. Less is no progress. */
export const CREEP = 0.01;

/** What a robot has told its neighbours in this round. */
export interface ProgressReport {
  passed: number;
  offset: number;
  /** When that was last heard, or else the round's start. */
  heardAt: number;
  /** Where and when it last made progress. */
  mark: number;
  markedAt: number;
  /** Its own trajectory, and the open zones in which it goes before a higher robot. */
  knots?: Knot[];
  led?: Set<number>;
}

/** The talk between the robots of one round, as the station overhears it. */
export class ProgressReports {
  /** By id, for those that drive. */
  readonly of = new Map<string, ProgressReport>();
  /** When any robot last planned or made progress. */
  progressAt: number;
  readonly number: number;
  private readonly round: number;

  constructor(private readonly execution: Execution) {
    const { number, round, start } = execution.record;
    this.round = Math.max(0, round);
    this.number = number + this.round;
    this.progressAt = start;
    for (const id of execution.drivers)
      this.of.set(id, { passed: 0, offset: 0, heardAt: start, mark: 0, markedAt: round < 0 ? Infinity : start });
  }

  /** Each robot's nearest closed gate, in the scenario's order. */
  gates(): (Gate | null)[] {
    const reports = this.execution.checked.scenario.robots.map(({ id }) => this.of.get(id));
    const leaderOf: Leader = ({ order, lower }, id) => {
      const led = reports[lower.robot]?.led;
      return order === "open" ? led && (led.has(id) ? "lower" : "higher") : order;
    };
    return nearestGates(
      this.execution.rounds[this.round].zones,
      reports.map((report) => report?.passed ?? 0),
      leaderOf,
    );
  }

  hearProgress(id: string, progress: Float64Array, now: number): void {
    const report = this.of.get(id);
    if (!report || progress.length !== Progress.Size || progress[Progress.Mission] !== this.number) return;
    if (!(progress[Progress.Passed] >= report.passed)) return;
    report.passed = progress[Progress.Passed];
    report.heardAt = now;
    if (Number.isFinite(progress[Progress.Offset])) report.offset = progress[Progress.Offset];
    if (!(report.passed > report.mark + CREEP)) return;
    Object.assign(report, { mark: report.passed, markedAt: now });
    this.progressAt = Math.max(this.progressAt, now);
  }

  hearTrajectory(id: string, message: Float32Array, now: number): void {
    const report = this.of.get(id);
    if (!report || report.led || message[TrajectoryHead.Mission] !== this.number || !message.every(Number.isFinite))
      return;
    const first = TrajectoryHead.Size + message[TrajectoryHead.Led];
    const knots = message.subarray(first);
    if (!(first >= TrajectoryHead.Size) || knots.length === 0 || knots.length % KnotField.Size !== 0) return;
    report.led = new Set(message.subarray(TrajectoryHead.Size, first));
    report.knots = unpackTrajectory(knots);
    this.progressAt = Math.max(this.progressAt, now);
  }
}
