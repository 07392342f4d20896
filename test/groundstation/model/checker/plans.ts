import type { Point } from "../../../../groundstation/base/geometry/point.ts";
import { checkPlan } from "../../../../groundstation/model/checker/check.ts";
import type { PolygonMap, WorldMap } from "../../../../groundstation/model/maps/map.ts";
import type { Verdict } from "../../../../groundstation/model/plan/checked.ts";
import type { Knot, Leg, Plan, Segment } from "../../../../groundstation/model/plan/plan.ts";
import type { Robot, Scenario } from "../../../../groundstation/model/scenario/scenario.ts";

export function rectangle(left: number, bottom: number, right: number, top: number): Point[] {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

export function room(...obstacles: Point[][]): PolygonMap {
  return { kind: "polygons", boundary: rectangle(-50, -50, 50, 50), obstacles };
}

export function robot(id: string, start: Point, overrides: Partial<Robot> = {}): Robot {
  const limits = { maxSpeed: 1, maxAccel: 1, maxTurnRate: 1 };
  return { id, start, heading: 0, radius: 0.5, margin: 0.1, latency: 0.3, drive: "holonomic", ...limits, ...overrides };
}

export function scenarioOf(robots: Robot[], map: WorldMap = room(), goals: Point[] = []): Scenario {
  return { map, robots, goals, objective: "makespan", roadmap: "auto", rounds: true };
}

export function arc([x, y]: Point, heading: number, curvature: number, length: number): Segment {
  return { x, y, heading, curvature, length, speed: 100, pause: 0 };
}

export function line(from: Point, to: Point): Segment {
  const [x, y] = [to[0] - from[0], to[1] - from[1]];
  return arc(from, Math.atan2(y, x), 0, Math.hypot(x, y));
}

export interface Pace {
  speed?: number;
  accel?: number;
  wait?: number;
}

/** Waits, then drives the route from rest to rest. */
export function drive(route: Segment[], { speed = 1, accel = 1, wait = 0 }: Pace = {}): Leg {
  const length = route.reduce((sum, segment) => sum + segment.length, 0);
  const top = Math.min(speed, Math.sqrt(length * accel));
  const ramp = top / accel;
  const braking = wait + length / top;
  const trajectory: Knot[] = [
    { t: 0, s: 0, v: 0, a: 0 },
    { t: wait, s: 0, v: 0, a: accel },
    { t: wait + ramp, s: (top * ramp) / 2, v: top, a: 0 },
    { t: braking, s: length - (top * ramp) / 2, v: top, a: -accel },
    { t: braking + ramp, s: length, v: 0, a: 0 },
  ];
  return { goal: null, priority: 0, route, trajectory };
}

export function stay(): Leg {
  return { goal: null, priority: 0, route: [], trajectory: [{ t: 0, s: 0, v: 0, a: 0 }] };
}

export function chain(first: Leg, second: Leg): Leg {
  const end = first.trajectory[first.trajectory.length - 1];
  const later = second.trajectory.map((knot) => ({ ...knot, t: knot.t + end.t, s: knot.s + end.s }));
  return { ...second, route: [...first.route, ...second.route], trajectory: [...first.trajectory, ...later] };
}

export function planOf(...rounds: Leg[][]): Plan {
  return { rounds: rounds.map((legs) => ({ legs, zones: [], holds: [] })) };
}

/** Judges one round, with each robot placed at its route's start. */
export function judge(legs: Leg[], overrides: Partial<Robot> = {}, map: WorldMap = room()): Verdict {
  const robots = legs.map(({ route }, index) => robot(`r${index + 1}`, [route[0].x, route[0].y], overrides));
  return checkPlan(scenarioOf(robots, map), planOf(legs));
}

export function kinds({ faults }: Verdict): string[] {
  return faults.map((fault) => fault.kind);
}
