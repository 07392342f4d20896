// A vehicle against every place where another has been within its time gap.
import { TOLERANCE } from "./faults.ts";
import { lengthOf, minus, nearestOnChord, type TimedPiece, type Vector, vectorAt } from "./flight-track.ts";
import type { ClosestApproach } from "./gap-search.ts";
import { chordError } from "./geometry.ts";

/** For one pair of timed pieces. */
const MOST_SPLITS = 1_000_000;

/** How far along the leader's chord, and how far along the follower's, each from 0 to 1. */
type Shares = [number, number];
type Span = [number, number];

const SQUARE: Shares[] = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Halves the two timed pieces until their chords prove that they keep `reach` apart, or that they do not. */
export function searchWake(
  leader: TimedPiece & { accel: number },
  follower: TimedPiece & { accel: number },
  timeGap: number,
  reach: number,
  encounter: ClosestApproach,
): void {
  const pending: [Span, Span][] = [
    [
      [leader.start, leader.end],
      [follower.start, follower.end],
    ],
  ];
  for (let splits = 0; pending.length > 0 && !encounter.overlaps; ) {
    const [ahead, behind] = pending.pop() as [Span, Span];
    const [a, b] = ahead.map((t) => vectorAt(leader, t - leader.start));
    const [c, d] = behind.map((t) => vectorAt(follower, t - follower.start));
    const late = ([u, v]: Shares): number => along(behind, v) - along(ahead, u);
    const { distance, at } = nearest(minus(a, c), minus(b, a), minus(d, c), [late, (shares) => timeGap - late(shares)]);
    const [first, second] = [
      chordError(leader.accel, ahead[1] - ahead[0]),
      chordError(follower.accel, behind[1] - behind[0]),
    ];
    const gap = distance - reach;
    if (gap - first - second >= -TOLERANCE) continue;
    if (gap + first + second < -TOLERANCE) Object.assign(encounter, { gap, at: along(behind, at) });
    else if (++splits > MOST_SPLITS) {
      encounter.settled = false;
      return;
    } else if (first > second) for (const half of halves(ahead)) pending.push([half, behind]);
    else for (const half of halves(behind)) pending.push([ahead, half]);
  }
}

const along = ([from, to]: Span, share: number): number => from + share * (to - from);

const halves = ([from, to]: Span): Span[] => [
  [from, (from + to) / 2],
  [(from + to) / 2, to],
];

/** The least length of `start + u * first - v * second`, where no limit is negative. It lies on their polygon's edge, or where the lines are nearest. */
function nearest(
  start: Vector,
  first: Vector,
  second: Vector,
  limits: ((shares: Shares) => number)[],
): { distance: number; at: number } {
  const between = ([u, v]: Shares): Vector =>
    start.map((value, axis) => value + u * first[axis] - v * second[axis]) as Vector;
  const corners = limits.reduce(clip, SQUARE);
  const candidates = corners.map((from, at) => {
    const to = corners[(at + 1) % corners.length];
    return mix(from, to, nearestOnChord(between(from), between(to)).share);
  });
  const normal = cross(first, second);
  const inner = [second, first].map((side) => dot(cross(side, start), normal) / dot(normal, normal)) as Shares;
  if (inner.every((share) => share >= 0 && share <= 1) && limits.every((limit) => limit(inner) >= 0))
    candidates.push(inner);
  return candidates
    .map((shares) => ({ distance: lengthOf(between(shares)), at: shares[1] }))
    .reduce((best, one) => (best.distance <= one.distance ? best : one), { distance: Infinity, at: 0 });
}

function clip(corners: Shares[], limit: (shares: Shares) => number): Shares[] {
  return corners.flatMap((from, at) => {
    const to = corners[(at + 1) % corners.length];
    const [here, there] = [limit(from), limit(to)];
    return [...(here >= 0 ? [from] : []), ...(here * there < 0 ? [mix(from, to, here / (here - there))] : [])];
  });
}

const mix = (from: Shares, to: Shares, share: number): Shares => [
  along([from[0], to[0]], share),
  along([from[1], to[1]], share),
];

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
