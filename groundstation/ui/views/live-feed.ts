import type { WorldMap } from "../../model/maps/map.ts";
import type { Knot } from "../../model/plan/plan.ts";
import { routeLength } from "../../model/scenario/segments.ts";
import type { FleetService } from "../../station/missions/fleet-service.ts";
import { CREEP } from "../../station/mqtt/progress-reports.ts";
import { chartOf } from "./chart.ts";
import { History } from "./history.ts";
import { leastGap } from "./least-gap.ts";
import type { About, Chart, Feed, Frame, RobotFrame, Scene, SceneRobot, Timeline } from "./picture.ts";
import { emptyScene, sceneOf, waitAt } from "./scene.ts";

/** Seconds between frames. */
const FRAME_PERIOD = 0.25;
/** A robot counts as waiting once it has made no progress for so many seconds. */
const STANDING = 1.5;

/** Gets everything that is shown, as it comes. */
export interface FeedListener {
  scene(scene: Scene, time: number): void;
  trajectory(id: string, knots: Knot[], time: number): void;
  frame(frame: Frame): void;
}

/** The seconds that a robot is to spend turning on the spot near a distance. */
function turnTime({ route }: SceneRobot, s: number): number {
  let start = 0;
  for (const { length, pause } of route) {
    if (pause > 0 && Math.abs(start - s) < 2 * CREEP) return pause;
    start += length;
  }
  return 0;
}

/** Watches a fleet. Its work and memory do not depend on who watches it: pages fetch the newest frame when they like. */
export class LiveFeed implements Feed {
  private current: Scene = emptyScene("");
  private map: WorldMap | undefined;
  private newest!: Frame;
  private history = new History();
  /** The mission whose history that is. */
  private historyOf: number | undefined;
  private readonly published = new Map<string, Knot[]>();
  private isClosed = false;

  constructor(
    readonly about: About,
    private readonly service: FleetService,
    private readonly listener?: FeedListener,
    /** What a simulation adds to a robot's frame. */
    private readonly extras?: (id: string) => Partial<RobotFrame>,
  ) {
    this.tick();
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
    return this.service.station.options.clock.now();
  }

  private tick(): void {
    if (this.isClosed) return;
    this.followScene();
    for (const [id, { knots }] of this.service.station.reports?.of ?? []) {
      if (!knots || this.published.has(id)) continue;
      this.published.set(id, knots);
      this.listener?.trajectory(id, knots, this.now);
    }
    const wasUnderWay = this.newest?.mission?.time != null;
    this.newest = this.takeFrame();
    if (wasUnderWay || this.newest.mission?.time != null) this.history.add(this.newest);
    this.listener?.frame(this.newest);
    this.service.station.options.clock.at(this.now + FRAME_PERIOD, () => this.tick());
  }

  private followScene(): void {
    const { execution } = this.service.station;
    const { map } = this.service;
    const round = Math.max(0, execution?.record.round ?? 0);
    const start = execution && execution.record.round >= 0 ? execution.record.start : null;
    const key = execution ? `${execution.record.number + round}@${start}` : `map@${this.now}`;
    if (execution ? key === this.current.key : this.current.key !== "" && map === this.map) return;
    this.map = map;
    this.current = execution
      ? sceneOf(key, execution.checked, round, start, execution.rounds[round].zones)
      : emptyScene(key, map);
    const number = this.service.recovery.intent?.number;
    if (number !== this.historyOf) this.history = new History();
    this.historyOf = number;
    this.published.clear();
    this.listener?.scene(this.current, this.now);
  }

  private takeFrame(): Frame {
    const { now, current: scene } = this;
    const { reports } = this.service.station;
    const view = this.service.view();
    const gates = reports?.gates() ?? [];
    const indexOf = new Map(scene.parts.map(({ id }, index) => [id, index]));
    const robots = view.robots.map((robot): RobotFrame => {
      const index = indexOf.get(robot.id) ?? -1;
      const report = reports?.of.get(robot.id);
      const isListening = ["driving", "planning"].includes(robot.state) && (robot.silence ?? 0) < STANDING;
      const isWaiting =
        report && isListening && now - report.markedAt > STANDING + turnTime(scene.parts[index], report.passed);
      return {
        ...robot,
        radius: scene.parts[index]?.radius ?? this.service.radiusOf(robot.id),
        passed: report
          ? Math.round(Math.min(report.passed, routeLength(scene.parts[index].route)) * 1000) / 1000
          : null,
        offset: report ? Math.round(report.offset * 10) / 10 : null,
        wait: isWaiting ? waitAt(scene, gates[index]) : null,
        ...this.extras?.(robot.id),
      };
    });
    return { ...view, time: now, scene: scene.key, robots, gap: leastGap(robots) };
  }
}
