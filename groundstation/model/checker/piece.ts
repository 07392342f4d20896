import type { Knot, Leg, Segment } from "../plan/plan.ts";
import { type Box, boxAlong, type Pose, poseAlong } from "./geometry.ts";

/** A time span in which a robot keeps to one segment and one acceleration. */
export interface Piece {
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

export function poseAt(piece: Piece, time: number): Pose {
  const elapsed = time - piece.start;
  return poseAlong(piece.segment, piece.from + (piece.speed + (piece.accel * elapsed) / 2) * elapsed);
}

export function speedAt(piece: Piece, time: number): number {
  return piece.speed + piece.accel * (time - piece.start);
}

/** When the robot is at `distance` along the piece's segment, or is nearest to it. */
export function timeAt(piece: Piece, distance: number): number {
  return Math.min(piece.end, piece.start + timeToCover(distance - piece.from, piece.speed, piece.accel));
}

export function standing({ x, y, heading }: Pose, start: number, end: number): Piece {
  const segment = { x, y, heading, curvature: 0, length: 0, speed: 0, pause: 0 };
  return { start, end, segment, from: 0, to: 0, speed: 0, accel: 0, box: boxAlong(segment, 0, 0) };
}

/** Cuts a leg at every knot and at every joint of its route. */
export function cutIntoPieces({ route, trajectory }: Leg, roundStart: number): Piece[] {
  const pieces: Piece[] = [];
  if (route.length === 0) return pieces;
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
        pieces.push({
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
  return pieces;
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
