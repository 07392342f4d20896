import type { Segment } from "../plan/plan.ts";
import type { Curve } from "../scenario/scenario.ts";

export interface Position {
  x: number;
  y: number;
}

export interface Pose extends Position {
  heading: number;
}

export interface Box {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** A straight stretch. */
export interface LineSegment {
  from: Position;
  to: Position;
}

export function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

export function distanceBetween(first: Position, second: Position): number {
  return norm(first.x - second.x, first.y - second.y);
}

/** Goes by the arc's chord and not its centre, which stays accurate as the curvature vanishes. */
export function poseAlong(segment: Curve, distance: number): Pose {
  const halfTurn = (segment.curvature * distance) / 2;
  const chord = halfTurn === 0 ? distance : (distance * Math.sin(halfTurn)) / halfTurn;
  const direction = segment.heading + halfTurn;
  return {
    x: segment.x + chord * Math.cos(direction),
    y: segment.y + chord * Math.sin(direction),
    heading: direction + halfTurn,
  };
}

export function poseAfter(start: Pose, route: Segment[]): Pose {
  const last = route.at(-1);
  return last ? poseAlong(last, last.length) : start;
}

/** The farthest that a curve strays over `span` from even motion along its chord, given its second derivative's bound. */
export function chordError(secondDerivative: number, span: number): number {
  return (Math.abs(secondDerivative) * span * span) / 8;
}

/** A box that holds the segment between two distances along it. */
export function boxAlong(segment: Segment, from: number, to: number): Box {
  const first = poseAlong(segment, from);
  const last = poseAlong(segment, to);
  const bulge = Math.min(chordError(segment.curvature, to - from), Math.abs(to - from) / 2);
  return {
    minX: Math.min(first.x, last.x) - bulge,
    minY: Math.min(first.y, last.y) - bulge,
    maxX: Math.max(first.x, last.x) + bulge,
    maxY: Math.max(first.y, last.y) + bulge,
  };
}

/** True only if no point of one box is nearer than `reach` to a point of the other. */
export function boxesApart(first: Box, second: Box, reach: number): boolean {
  return (
    first.minX - second.maxX >= reach ||
    second.minX - first.maxX >= reach ||
    first.minY - second.maxY >= reach ||
    second.minY - first.maxY >= reach
  );
}

/** Where a chord comes nearest to something. `share` runs from 0 at the chord's start to 1 at its end. */
export interface Nearest {
  distance: number;
  share: number;
}

export function nearestToPoint({ from, to }: LineSegment, point: Position): Nearest {
  const alongX = to.x - from.x;
  const alongY = to.y - from.y;
  const towardsX = point.x - from.x;
  const towardsY = point.y - from.y;
  const squared = alongX * alongX + alongY * alongY;
  const share = squared === 0 ? 0 : Math.max(0, Math.min(1, (towardsX * alongX + towardsY * alongY) / squared));
  return { distance: norm(towardsX - share * alongX, towardsY - share * alongY), share };
}

export function nearestToChord(chord: LineSegment, other: LineSegment): Nearest {
  let nearest = nearer(nearestToPoint(chord, other.from), nearestToPoint(chord, other.to));
  nearest = nearer(nearest, { distance: nearestToPoint(other, chord.from).distance, share: 0 });
  nearest = nearer(nearest, { distance: nearestToPoint(other, chord.to).distance, share: 1 });

  const before = sideOf(other, chord.from);
  const after = sideOf(other, chord.to);
  if (before * after >= 0) return nearest;
  // Measured, not taken as 0: for chords on one line, the sides' signs are rounding noise.
  const share = before / (before - after);
  const crossing = {
    x: chord.from.x + share * (chord.to.x - chord.from.x),
    y: chord.from.y + share * (chord.to.y - chord.from.y),
  };
  return nearer(nearest, { distance: nearestToPoint(other, crossing).distance, share });
}

function nearer(first: Nearest, second: Nearest): Nearest {
  return second.distance < first.distance ? second : first;
}

function sideOf({ from, to }: LineSegment, point: Position): number {
  return (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x);
}
