import type { Knot, Leg, Plan, Segment } from "../plan/plan.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { type FaultList, figure, place, TOLERANCE } from "./faults.ts";
import { distanceBetween, type Pose, poseAfter, poseAlong } from "./geometry.ts";
import { startPose } from "./motion.ts";
import { distanceAfter } from "./time-slice.ts";

/** Seconds by which rounding may put a knot before the one that it follows. */
const TIME_ROUNDING = 1e-9;

/** Checks that the plan describes one unbroken motion for each robot. The other checks rely on it. */
export function checkShape({ robots }: Scenario, plan: Plan, faults: FaultList): void {
  const poses = robots.map(startPose);
  for (const [round, { legs }] of plan.rounds.entries()) {
    if (legs.length !== robots.length) {
      faults.add("shape", `round ${round + 1} has ${legs.length} legs for ${robots.length} robots`);
      return;
    }
    robots.forEach((robot, index) => {
      const leg = legs[index];
      const flaw = routeFlaw(leg.route, poses[index]) ?? trajectoryFlaw(leg);
      if (flaw) faults.add("shape", `${robot.id}, round ${round + 1}: ${flaw}`);
      poses[index] = poseAfter(poses[index], leg.route);
    });
  }
}

function routeFlaw(route: Segment[], start: Pose): string | undefined {
  let reached = start;
  for (let index = 0; index < route.length; index++) {
    const segment = route[index];
    const { x, y, heading, curvature, length, speed, pause } = segment;
    if (![x, y, heading, curvature, length, speed, pause].every(Number.isFinite)) {
      return `segment ${index} has a number that is not finite`;
    }
    if (length < 0 || speed < 0 || pause < 0) return `segment ${index} has a negative length, speed or pause`;
    if (!isZero(distanceBetween(reached, segment))) {
      return `segment ${index} starts at ${place(segment)}, but the robot is at ${place(reached)}`;
    }
    reached = poseAlong(segment, length);
  }
  return undefined;
}

function trajectoryFlaw({ route, trajectory }: Leg): string | undefined {
  if (trajectory.length === 0) return "the trajectory has no knots";
  let farthest = 0;
  for (let index = 0; index < trajectory.length; index++) {
    const knot = trajectory[index];
    if (![knot.t, knot.s, knot.v, knot.a].every(Number.isFinite)) {
      return `knot ${index} has a number that is not finite`;
    }
    const flaw = index === 0 ? startFlaw(knot) : stepFlaw(trajectory[index - 1], knot, farthest);
    if (flaw) return `${flaw} at knot ${index} (t = ${figure(knot.t)} s, s = ${figure(knot.s)} m)`;
    farthest = Math.max(farthest, knot.s);
  }
  const last = trajectory[trajectory.length - 1];
  const length = route.reduce((sum, segment) => sum + segment.length, 0);
  if (!isZero(last.v)) return `the trajectory ends at ${figure(last.v)} m/s, not at rest`;
  if (!isZero(last.s - length)) return `the trajectory ends ${figure(last.s)} m along a route of ${figure(length)} m`;
  return undefined;
}

function startFlaw({ t, s, v }: Knot): string | undefined {
  return isZero(t) && isZero(s) && isZero(v)
    ? undefined
    : "the trajectory does not start from rest with t = 0 and s = 0";
}

function stepFlaw(previous: Knot, knot: Knot, farthest: number): string | undefined {
  if (knot.t < previous.t - TIME_ROUNDING) return "time runs backwards";
  const elapsed = Math.max(0, knot.t - previous.t);
  const distanceJump = knot.s - distanceAfter(previous, elapsed);
  const speedJump = knot.v - (previous.v + previous.a * elapsed);
  if (!isZero(distanceJump)) return `the distance jumps by ${figure(distanceJump)} m`;
  if (!isZero(speedJump / Math.max(1, knot.v))) return `the speed jumps by ${figure(speedJump)} m/s`;
  if (knot.v < -TOLERANCE || knot.s < farthest - TOLERANCE) return "the robot drives backwards";
  return undefined;
}

/** False for NaN, which overflow can make of finite numbers. */
function isZero(value: number): boolean {
  return Math.abs(value) <= TOLERANCE;
}
