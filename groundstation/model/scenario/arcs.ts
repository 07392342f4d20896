// The arcs that a robot can drive.

import type { Point } from "../../base/geometry/point.ts";
import { GRAVITY } from "./robots.ts";
import { bendSpeed } from "./safe-speed.ts";
import type { Curve, Robot } from "./scenario.ts";

/** Radians. A smaller turn is none. */
export const STRAIGHT = 1e-7;

/** The share of a differential drive's turn rate that an arc may use; the rest is for steering. */
const ARC_TURN_RATE = 0.8;

export const step = (from: Point, heading: number, length: number): Point => [
  from[0] + length * Math.cos(heading),
  from[1] + length * Math.sin(heading),
];

const arcTurnRate = (robot: Robot): number =>
  robot.drive === "differential" ? ARC_TURN_RATE * robot.maxTurnRate : Infinity;

export const fullSpeedRadius = (robot: Robot): number =>
  Math.max(robot.maxSpeed ** 2 / robot.maxAccel, robot.maxSpeed / arcTurnRate(robot));

/** A tighter arc is little quicker than a stop, and harder to follow. */
export const tightestArc = (robot: Robot): number => robot.turningRadius ?? fullSpeedRadius(robot) / 5;

/** A car keeps enough grip to brake in the bend: Peng and Akella, section 7.3. */
export function arcSpeed(robot: Robot, { curvature, length }: Curve): number {
  const { maxSpeed, maxAccel, friction = Infinity } = robot;
  const radius = 1 / Math.abs(curvature);
  const across = Math.min(maxAccel, Math.sqrt((friction * GRAVITY) ** 2 - maxAccel ** 2));
  return Math.min(
    maxSpeed,
    Math.sqrt(across * radius),
    arcTurnRate(robot) * radius,
    bendSpeed(robot, Math.abs(curvature), length),
  );
}

/** The arc that rounds a corner, which is reached with this heading. */
export function arcBetween(corner: Point, heading: number, turn: number, radius: number): Curve {
  const [x, y] = step(corner, heading, -radius * Math.tan(Math.abs(turn) / 2));
  return { x, y, heading, curvature: Math.sign(turn) / radius, length: radius * Math.abs(turn) };
}
