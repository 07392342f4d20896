import type { Knot, Leg, Segment } from "../plan/plan.ts";
import { type Box, boxAlong, type Pose, poseAlong } from "./geometry.ts";

/** A time span in which a robot keeps to one segment and one acceleration. */
export interface TimeSlice {
  /** Seconds from the plan's start. */
  start: number;
  end: number;
  segment: Segment;
  /** Distances along the segment. */
  from: number;
  to: number;
  /** At the start. */
  speed: number;
  accel: number;
  /** Holds the robot's centre throughout. */
  box: Box;
}

export function poseAt(slice: TimeSlice, time: number): Pose {
  const elapsed = time - slice.start;
  return poseAlong(slice.segment, slice.from + (slice.speed + (slice.accel * elapsed) / 2) * elapsed);
}

export function speedAt(slice: TimeSlice, time: number): number {
  return slice.speed + slice.accel * (time - slice.start);
}

/** When the robot is at `distance` along the slice's segment, or is nearest to it. */
export function timeAt(slice: TimeSlice, distance: number): number {
  return Math.min(slice.end, slice.start + timeToCover(distance - slice.from, slice.speed, slice.accel));
}

export function standing({ x, y, heading }: Pose, start: number, end: number): TimeSlice {
  const segment = { x, y, heading, curvature: 0, length: 0, speed: 0, pause: 0 };
  return { start, end, segment, from: 0, to: 0, speed: 0, accel: 0, box: boxAlong(segment, 0, 0) };
}

/** Cuts a leg at every knot and at every joint of its route. */
export function cutIntoSlices({ route, trajectory }: Leg, roundStart: number): TimeSlice[] {
  const slices: TimeSlice[] = [];
  if (route.length === 0) return slices;
  let segmentIndex = 0;
  let segmentStart = 0;
  for (let index = 1; index < trajectory.length; index++) {
    const knot = trajectory[index - 1];
    const next = trajectory[index];
    let time = knot.t;
    let distance = knot.s;
    for (;;) {
      const segment = route[segmentIndex];
      const joint = segmentStart + segment.length;
      const leaves = joint < next.s && segmentIndex < route.length - 1;
      const endTime = leaves ? Math.min(next.t, knot.t + timeToCover(joint - knot.s, knot.v, knot.a)) : next.t;
      const endDistance = leaves ? Math.max(joint, distance) : next.s;
      if (endTime > time || endDistance > distance) {
        const from = distance - segmentStart;
        const to = endDistance - segmentStart;
        slices.push({
          start: roundStart + time,
          end: roundStart + endTime,
          segment,
          from,
          to,
          speed: knot.v + knot.a * (time - knot.t),
          accel: knot.a,
          box: boxAlong(segment, from, to),
        });
      }
      if (!leaves) break;
      time = endTime;
      distance = endDistance;
      segmentStart = joint;
      segmentIndex++;
    }
  }
  return slices;
}

export function distanceAfter(knot: Knot, elapsed: number): number {
  return knot.s + (knot.v + (knot.a * elapsed) / 2) * elapsed;
}

/** Infinity if the robot stands. This form of the quadratic's root does not cancel. */
export function timeToCover(distance: number, speed: number, accel: number): number {
  if (distance <= 0) return 0;
  const speeds = speed + Math.sqrt(Math.max(0, speed * speed + 2 * accel * distance));
  return speeds > 0 ? (2 * distance) / speeds : Infinity;
}
