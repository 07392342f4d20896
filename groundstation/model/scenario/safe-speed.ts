// The speeds at which a robot need not wait for its camera. A robot never drives further beyond its last picture than
// its margin covers, so a quicker plan would only make it stop and start. docs/internals/safety.md has the reasoning.
import { LEAST_MARGIN } from "../../../planner-core/messages.ts";
import { bendReach, bendRoom, lineReach, slideReach, Typical } from "../../../planner-core/reach.ts";
import type { Robot, Scenario } from "./scenario.ts";

type Limits = Pick<Robot, "radius" | "margin" | "maxSpeed" | "maxAccel" | "drive">;

export interface Tracking {
  /** Standard deviations of the tracker's positions and headings. */
  noise: number;
  headingNoise: number;
  /** Seconds from a picture until the robot acts on the next one. */
  cycle: number;
}

/** What plans assume: an ordinary webcam, and healthy Wi-Fi. */
export const USUAL_TRACKING: Tracking = { noise: 0.003, headingNoise: 0.02, cycle: 0.56 };

/** The share of a fix's variance that is left in the estimate of a robot that drives. */
const FILTERED = 0.4;
/** The distance between the wheels, in radii. */
const TRACK = 1.6;
/** A robot keeps a top speed that is less than this share too high, and slows down by itself. */
const TOLERATED = 0.05;

/** The speed at which a robot can drive for a cycle, and then brake, within this distance. */
const speedWithin = (reach: number, accel: number, { cycle }: Tracking): number =>
  (2 * reach) / (cycle + Math.sqrt(cycle * cycle + (2 * reach) / accel));

/** The fastest that it can drive on a line, whatever its `maxSpeed`. 0 if the tracker is too noisy for its margin. */
export function lineSpeed({ radius, margin, maxAccel }: Limits, tracking = USUAL_TRACKING): number {
  const veer = (Typical.Slip + Typical.Wheels) / (TRACK * radius) ** 2;
  const [aside, heading] = [tracking.noise, tracking.headingNoise].map((noise) => FILTERED * noise * noise);
  return speedWithin(lineReach(Math.max(margin, LEAST_MARGIN), aside, heading, veer), maxAccel, tracking) || 0;
}

/** A margin of 0 stands for an ideal robot, which nothing slows down. */
export function topSpeed(robot: Limits): number {
  const safe = robot.margin > 0 ? lineSpeed(robot) : Infinity;
  return safe * (1 + TOLERATED) < robot.maxSpeed ? Number(safe.toPrecision(2)) : robot.maxSpeed;
}

/** The fastest that it can drive into an arc and out of it. */
export function bendSpeed({ margin, maxAccel, drive }: Limits, curvature: number, length: number): number {
  if (margin === 0 || curvature === 0) return Infinity;
  const kept = Math.max(margin, LEAST_MARGIN);
  const room = bendRoom(kept, FILTERED * USUAL_TRACKING.noise ** 2, kept);
  // The picture is worst placed when it was taken this far before the bend.
  const held = Math.min(length, Math.sqrt((2 * room) / (3 * curvature)));
  const reach = Math.min(
    held + bendReach(room, curvature, held),
    drive === "holonomic" ? slideReach(room, curvature) : Infinity,
  );
  return speedWithin(reach, maxAccel, USUAL_TRACKING);
}

/** The least margin at which a robot can drive at its `maxSpeed` on a line, to the next millimetre. */
export function marginFor(robot: Limits, tracking = USUAL_TRACKING): number {
  let [low, high] = [0, 1e7];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (lineSpeed({ ...robot, margin: middle / 1000 }, tracking) < robot.maxSpeed) low = middle;
    else high = middle;
  }
  return Math.max(LEAST_MARGIN, high / 1000);
}

/** The scenario as it is planned: no robot is faster than its margin allows. */
export function atSafeSpeeds(scenario: Scenario): Scenario {
  if (scenario.robots.every((robot) => topSpeed(robot) === robot.maxSpeed)) return scenario;
  return { ...scenario, robots: scenario.robots.map((robot) => ({ ...robot, maxSpeed: topSpeed(robot) })) };
}
