import { Progress, TrajectoryHead } from "../../planner-core/messages.ts";
import { Knot as KnotField } from "../../planner-core/trajectory.ts";
import { unpackTrajectory } from "../coordination/packing.ts";
import type { WorldMap } from "../maps/map.ts";
import type { Desk } from "../operation/desk.ts";
import type { Knot } from "../plan/plan.ts";
import { routeLength } from "../routes/segments.ts";
import { decode, decodeFloats, everyRobot, robotOf } from "../station/wire.ts";
import { chartOf } from "./chart.ts";
import { History } from "./history.ts";
import type { About, Chart, Frame, Part, RobotFrame, Scene, Show, Timeline } from "./picture.ts";
import { emptyScene, sceneOf } from "./scene.ts";
import { type Leader, leastGap, nearestGates } from "./waits.ts";

/** Seconds between frames. */
export const FRAME_PERIOD = 0.25;
/** A robot counts as waiting once it has gained less than so many metres for so many seconds. */
const CREEP = 0.01;
const STANDING = 1.5;

/** Gets everything that is shown, as it comes. */
export interface Listener {
  scene(scene: Scene, time: number): void;
  trajectory(id: string, knots: Knot[], time: number): void;
  frame(frame: Frame): void;
}

/** What a robot has told its neighbours in this round. */
interface Report {
  passed: number;
  offset: number;
  /** Where and when it last made headway. */
  mark: number;
  markedAt: number;
  /** The open zones in which it goes before a higher robot. */
  led?: Set<number>;
}

/** The seconds that a robot is to spend turning on the spot near a distance. */
function turnTime({ route }: Part, s: number): number {
  let start = 0;
  for (const { length, pause } of route) {
    if (pause > 0 && Math.abs(start - s) < 2 * CREEP) return pause;
    start += length;
  }
  return 0;
}

/** Watches a fleet. Its work and memory do not depend on who watches it: pages fetch the newest frame when they like. */
export class LiveShow implements Show {
  private current: Scene = emptyScene("");
  private map: WorldMap | undefined;
  private newest!: Frame;
  private history = new History();
  /** The mission whose history that is, and the number of the round that is shown. */
  private historyOf: number | undefined;
  private round = 0;
  private readonly reports = new Map<string, Report>();
  private readonly published = new Map<string, Knot[]>();
  private isClosed = false;

  constructor(
    readonly about: About,
    private readonly desk: Desk,
    private readonly listener?: Listener,
    /** What a simulation adds to a robot's frame. */
    private readonly extras?: (id: string) => Partial<RobotFrame>,
  ) {
    const { bus, fleet } = desk.station.options;
    this.tick();
    bus.subscribe([everyRobot(fleet, "progress")], (topic, payload) => this.hearProgress(robotOf(topic), payload));
    bus.subscribe([everyRobot(fleet, "trajectory")], (topic, payload) => this.hearTrajectory(robotOf(topic), payload));
  }

  /** Takes a last frame. */
  close(): void {
    this.tick();
    this.isClosed = true;
  }

  frame = (): Frame => this.newest;
  scene = (): Scene => this.current;
  timeline = (): Timeline => this.history.timeline();
  chart = (id: string): Chart | null =>
    chartOf(this.current, id, this.published, this.history.driven(id, this.current, Infinity));

  private get now(): number {
    return this.desk.station.options.clock.now();
  }

  private tick(): void {
    if (this.isClosed) return;
    this.followScene();
    const wasUnderWay = this.newest?.mission?.time != null;
    this.newest = this.takeFrame();
    if (wasUnderWay || this.newest.mission?.time != null) this.history.add(this.newest);
    this.listener?.frame(this.newest);
    this.desk.station.options.clock.at(this.now + FRAME_PERIOD, () => this.tick());
  }

  private followScene(): void {
    const { mission } = this.desk.station;
    const { map } = this.desk;
    const round = Math.max(0, mission?.record.round ?? 0);
    const start = mission && mission.record.round >= 0 ? mission.record.start : null;
    const key = mission ? `${mission.record.number + round}@${start}` : `map@${this.now}`;
    if (mission ? key === this.current.key : this.current.key !== "" && map === this.map) return;
    this.map = map;
    this.current = mission
      ? sceneOf(key, mission.checked, round, start, mission.rounds[round].zones)
      : emptyScene(key, map);
    this.round = mission ? mission.record.number + round : 0;
    if (mission?.record.number !== this.historyOf) this.history = new History();
    this.historyOf = mission?.record.number;
    this.published.clear();
    this.reports.clear();
    for (const { id, route } of this.current.parts) {
      if (route.length > 0) this.reports.set(id, { passed: 0, offset: 0, mark: 0, markedAt: start ?? Infinity });
    }
    this.listener?.scene(this.current, this.now);
  }

  private takeFrame(): Frame {
    const { now, current: scene, reports } = this;
    const view = this.desk.view();
    const leaderOf: Leader = ({ order, lower }, id) => {
      const led = reports.get(scene.parts[lower.robot].id)?.led;
      return order === "open" ? led && (led.has(id) ? "lower" : "higher") : order;
    };
    const gates = nearestGates(
      scene,
      scene.parts.map(({ id }) => reports.get(id)?.passed ?? 0),
      leaderOf,
    );
    const indexOf = new Map(scene.parts.map(({ id }, index) => [id, index]));
    const robots = view.robots.map((robot): RobotFrame => {
      const index = indexOf.get(robot.id) ?? -1;
      const report = reports.get(robot.id);
      const isListening = ["driving", "planning"].includes(robot.state) && (robot.silence ?? 0) < STANDING;
      const isWaiting =
        report && isListening && now - report.markedAt > STANDING + turnTime(scene.parts[index], report.passed);
      return {
        ...robot,
        radius: scene.parts[index]?.radius ?? this.desk.radiusOf(robot.id),
        passed: report
          ? Math.round(Math.min(report.passed, routeLength(scene.parts[index].route)) * 1000) / 1000
          : null,
        offset: report ? Math.round(report.offset * 10) / 10 : null,
        wait: isWaiting ? gates[index] : null,
        ...this.extras?.(robot.id),
      };
    });
    return { ...view, time: now, scene: scene.key, robots, gap: leastGap(robots) };
  }

  private hearProgress(id = "", payload: Uint8Array): void {
    const [report, progress] = [this.reports.get(id), decodeFloats(payload, Progress.Size)];
    if (!report || progress?.[Progress.Mission] !== this.round || !(progress[Progress.Passed] >= report.passed)) return;
    report.passed = progress[Progress.Passed];
    if (Number.isFinite(progress[Progress.Offset])) report.offset = progress[Progress.Offset];
    if (report.passed > report.mark + CREEP) Object.assign(report, { mark: report.passed, markedAt: this.now });
  }

  private hearTrajectory(id = "", payload: Uint8Array): void {
    const report = this.reports.get(id);
    const message = report && !report.led && decode(payload);
    if (!report || !(message instanceof Float32Array) || message[TrajectoryHead.Mission] !== this.round) return;
    const first = TrajectoryHead.Size + message[TrajectoryHead.Led];
    const knots = message.subarray(first);
    if (!(first >= TrajectoryHead.Size) || !message.every(Number.isFinite)) return;
    if (knots.length === 0 || knots.length % KnotField.Size !== 0) return;
    report.led = new Set(message.subarray(TrajectoryHead.Size, first));
    this.published.set(id, unpackTrajectory(knots));
    this.listener?.trajectory(id, unpackTrajectory(knots), this.now);
  }
}
