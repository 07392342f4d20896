import { wrap } from "../../../planner-core/math.ts";
import type { Segment } from "../../model/plan/plan.ts";
import { arcSpeed, STRAIGHT } from "../../model/scenario/arcs.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { cutAt } from "../../model/scenario/segments.ts";
import { firstPause, pauseFor } from "../routes/corners.ts";

/** Seconds of a stop that needs no turn. */
const MOMENT = 0.01;

/** A robot's path with its speed limits, and a stop at each corner. */
export function routeOf(robot: Robot): Segment[] {
  let heading = robot.heading;
  return (robot.path ?? []).map((curve, index) => {
    const turn = Math.abs(wrap(curve.heading - heading));
    heading = curve.heading + curve.curvature * curve.length;
    const pause = index === 0 ? firstPause(robot, turn) : turn <= STRAIGHT ? 0 : pauseFor(robot, turn);
    return { ...curve, speed: arcSpeed(robot, curve), pause };
  });
}

/** The same route, with a stop at each of these distances. */
export function withStops(route: Segment[], distances: number[]): Segment[] {
  return distances.reduce((stopping, s) => {
    const [before, [next, ...after]] = cutAt(stopping, s);
    if (before.length === 0 || !next) return stopping;
    const pause = before.length + after.length < stopping.length ? next.pause : 0;
    return [...before, { ...next, pause: Math.max(pause, MOMENT) }, ...after];
  }, route);
}
