import { planPoses } from "../../model/checker/motion.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { arrivalTimes, shortfall, warningOf } from "../../model/plan/summary.ts";
import { type Leader, nearestGates } from "../../planning/coordination/nearest-gates.ts";
import { chartOf } from "./chart.ts";
import { History } from "./history.ts";
import { leastGap } from "./least-gap.ts";
import type { About, Chart, Feed, Frame, RobotFrame, Scene, Timeline } from "./picture.ts";
import { sceneOf, waitAt } from "./scene.ts";
import { distanceAt, timeAtDistance } from "./timing.ts";

/** The timeline is made from at most so many frames. */
const SAMPLES = 500;
/** Seconds for which a robot must be about to stand, to count as waiting. */
const MOMENT = 0.05;

/** A plan, as the station rehearsed it. */
export class PlanFeed implements Feed {
  readonly about: About;
  private readonly scenes: Scene[] = [];
  private readonly poseAt: ReturnType<typeof planPoses>;
  private history: History | undefined;

  constructor(private readonly checked: CheckedPlan) {
    let start = 0;
    for (const [round, { legs }] of checked.plan.rounds.entries()) {
      this.scenes.push(sceneOf(String(round), checked, round, start));
      start += legs.reduce((latest, { trajectory }) => Math.max(latest, trajectory[trajectory.length - 1].t), 0);
    }
    this.about = { kind: "plan", span: [0, start] };
    this.poseAt = planPoses(checked.scenario, checked.plan);
  }

  scene = (time: number): Scene => this.scenes.findLast(({ start }) => (start as number) <= time) ?? this.scenes[0];
  chart = (id: string, time: number): Chart | null => chartOf(this.scene(time), id, new Map(), []);

  timeline(): Timeline {
    if (!this.history) {
      this.history = new History();
      const end = this.about.span?.[1] ?? 0;
      const step = 0.25 * 2 ** Math.max(0, Math.ceil(Math.log2(end / 0.25 / SAMPLES)));
      for (let time = 0; time < end + step; time += step) this.history.add(this.frame(time));
    }
    return this.history.timeline();
  }

  frame(time: number): Frame {
    const { scenario, plan } = this.checked;
    const scene = this.scene(time);
    const { parts } = scene;
    const t = time - (scene.start as number);
    const hasArrived = parts.map(({ trajectory }) => t >= trajectory[trajectory.length - 1].t - 1e-9);
    const passed = parts.map(({ trajectory }) => distanceAt(trajectory, t));
    const leaderOf: Leader = ({ higher, lower, order }) => {
      if (order !== "open") return order;
      // Had the lower one gone second, it would not pass its gate before the other is a gap beyond it.
      const gateOpens = timeAtDistance(parts[higher.robot].trajectory, Math.min(higher.exit, lower.enter + lower.gap));
      return timeAtDistance(parts[lower.robot].trajectory, lower.enter) < gateOpens - 1e-6 ? "lower" : "higher";
    };
    const gates = nearestGates(
      scene.zones,
      passed.map((s, robot) => (hasArrived[robot] ? Infinity : s)),
      leaderOf,
    );
    const robots = parts.map(({ id, radius, route, trajectory }, robot): RobotFrame => {
      const drives = route.length > 0;
      const stands = !hasArrived[robot] && distanceAt(trajectory, t + MOMENT) === passed[robot];
      return {
        id,
        state: !drives ? "idle" : hasArrived[robot] ? "arrived" : "driving",
        position: { ...this.poseAt(robot, time), age: 0 },
        ...{ silence: null, version: null, program: null, memory: null, obeys: true, problem: null, offset: null },
        radius,
        passed: drives ? passed[robot] : null,
        wait: stands ? waitAt(scene, gates[robot]) : null,
      };
    });
    const driving = robots.filter(({ state }) => state !== "idle").length;
    const arrived = robots.filter(({ state }) => state === "arrived").length;
    const mission: Frame["mission"] = {
      number: 1,
      name: scene.name,
      state: arrived === driving && scene === this.scenes.at(-1) ? "done" : "running",
      round: this.scenes.indexOf(scene) + 1,
      rounds: this.scenes.length,
      robots: parts.map(({ id }) => id),
      ...{ driving, arrived, time: t, plannedMakespan: Math.max(...arrivalTimes(plan)) },
      replans: 0,
      cause: null,
      shortfall: shortfall(scenario, plan) ?? null,
      warning: warningOf(this.checked) ?? null,
    };
    const view = { fleet: "", broker: "connected", stopped: false, paused: false, mission } as const;
    return { ...view, time, scene: scene.key, robots, gap: leastGap(robots) };
  }
}
