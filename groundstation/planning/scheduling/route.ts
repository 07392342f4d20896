import { wrap } from "../../../planner-core/math.ts";
import type { Segment } from "../../model/plan/plan.ts";
import { arcSpeed, STRAIGHT } from "../../model/scenario/arcs.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { cutAt } from "../../model/scenario/segments.ts";
import { pauseFor } from "../routes/corners.ts";

/** Radians. A robot sets off this far from its first direction without a real turn. */
const AIMED = 0.05;
/** Seconds of a stop that needs no turn. */
const MOMENT = 0.01;

/** A robot's path with its speed limits, and a stop at each corner. */
export function routeOf(robot: Robot): Segment[] {
  let heading = robot.heading;
  return (robot.path ?? []).map((curve, index) => {
    const turn = Math.abs(wrap(curve.heading - heading));
    heading = curve.heading + curve.curvature * curve.length;
    const isFree = turn <= STRAIGHT || (index === 0 && robot.drive !== "differential");
    const pause = isFree ? 0 : index === 0 && turn < AIMED ? turn / robot.maxTurnRate : pauseFor(robot, turn);
    return { ...curve, speed: arcSpeed(robot, 1 / Math.abs(curve.curvature)), pause };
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
