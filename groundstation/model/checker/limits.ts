import type { Fault } from "../plan/checked.ts";
import type { Robot } from "../scenario/scenario.ts";
import { type FaultList, figure, TOLERANCE, timeAndPlace } from "./faults.ts";
import type { Track } from "./motion.ts";
import { poseAt, speedAt, type TimeSlice, timeAt } from "./time-slice.ts";

/** Metres by which rounding may misplace a knot against a joint. Hard braking turns that into much speed. */
const JOINT_ROUNDING = 1e-8;
/** A slice that changes the speed by less than this, in m/s, may have any acceleration: it is a ratio of noise. */
const SPEED_ROUNDING = 1e-9;

const GRAVITY = 9.81;

interface Excess {
  kind: Fault["kind"];
  time: number;
  what: string;
}

/** Checks speed, acceleration and turn rate while driving, and reports each robot's first excess of each kind. */
export function checkLimits({ robot, slices }: Track, faults: FaultList): void {
  const reported: Fault["kind"][] = [];
  for (const slice of slices) {
    const report = ({ kind, time, what }: Excess): void => {
      if (reported.includes(kind)) return;
      reported.push(kind);
      faults.add(kind, `${robot.id} ${what}, ${timeAndPlace(time, poseAt(slice, time))}`);
    };
    checkRobotLimits(robot, slice, report);
    checkSegmentLimits(robot, slice, report);
  }
}

function checkRobotLimits(robot: Robot, slice: TimeSlice, report: (excess: Excess) => void): void {
  const time = slice.accel > 0 ? slice.end : slice.start;
  const speed = speedAt(slice, time);
  if (exceeds(speed, robot.maxSpeed)) {
    report({ kind: "speed", time, what: `drives at ${over(speed, "m/s", "its maxSpeed", robot.maxSpeed)}` });
  }
  const accel = Math.abs(slice.accel);
  if (exceeds(accel, robot.maxAccel) && accel * (slice.end - slice.start) > SPEED_ROUNDING) {
    const what = `changes speed at ${over(accel, "m/s²", "its maxAccel", robot.maxAccel)}`;
    report({ kind: "acceleration", time: slice.start, what });
  }
}

function checkSegmentLimits(robot: Robot, slice: TimeSlice, report: (excess: Excess) => void): void {
  const { segment } = slice;
  const slack = Math.min(JOINT_ROUNDING, segment.length / 4);
  const from = Math.max(slice.from, slack);
  const to = Math.min(slice.to, segment.length - slack);
  if (from >= to) return;
  const time = timeAt(slice, slice.accel > 0 ? to : from);
  const speed = speedAt(slice, time);
  const turnRate = speed * Math.abs(segment.curvature);
  const across = speed * turnRate;
  if (exceeds(speed, segment.speed)) {
    report({ kind: "speed", time, what: `drives at ${over(speed, "m/s", "the segment's limit", segment.speed)}` });
  }
  if (exceeds(across, robot.maxAccel)) {
    const what = `accelerates across its route at ${over(across, "m/s²", "its maxAccel", robot.maxAccel)}`;
    report({ kind: "acceleration", time, what });
  }
  const grip = Math.sqrt(across ** 2 + slice.accel ** 2) / GRAVITY;
  if (robot.friction !== undefined && exceeds(grip, robot.friction)) {
    report({ kind: "acceleration", time, what: `needs a grip of ${over(grip, "g", "its friction", robot.friction)}` });
  }
  if (robot.turningRadius !== undefined && exceeds(Math.abs(segment.curvature) * robot.turningRadius, 1)) {
    const what = `bends with a radius of ${figure(1 / Math.abs(segment.curvature))} m, below its turningRadius`;
    report({ kind: "turn", time, what });
  }
  if (robot.drive === "differential" && exceeds(turnRate, robot.maxTurnRate)) {
    report({ kind: "turn", time, what: `turns at ${over(turnRate, "rad/s", "its maxTurnRate", robot.maxTurnRate)}` });
  }
}

function exceeds(value: number, limit: number): boolean {
  return value > limit + TOLERANCE * Math.max(1, limit);
}

function over(value: number, unit: string, name: string, limit: number): string {
  return `${figure(value)} ${unit}, over ${name} of ${figure(limit)}`;
}
