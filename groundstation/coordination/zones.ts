// Zones, from geometry alone. With s and p the distances along two routes, the pairs (s, p) at which the robots could
// touch form blobs. Each blob is wrapped in a hexagon: its bounds on s, on p and on p - s.
import { MissionError } from "../errors.ts";
import { BoxIndex } from "../geometry/box-index.ts";
import { norm } from "../geometry/distance.ts";
import type { Segment, ZoneSide } from "../plan/plan.ts";
import { plannedRadius, type Size, TOUCH } from "../roadmap/room.ts";
import { type Chord, chordsOf } from "../routes/segments.ts";

/** For one pair. The work grows with the square of this, and no robot has memory for half as many. */
const MOST_ZONES = 500;

/** A zone before there are priorities. */
export type Overlap = [ZoneSide, ZoneSide];

/** A chord of a route, `from` counted from the route's start, and how far the planned body reaches from it. */
interface Piece extends Chord {
  robot: number;
  reach: number;
}

/** With `isWanted`, only the zones whose first robot passes that. It is the one with the lower index. */
export function findZones(
  routes: Segment[][],
  sizes: readonly (Size & { id?: string })[],
  isWanted?: (robot: number) => boolean,
): Overlap[] {
  const pieces = routes.flatMap((route, robot) => piecesOf(route, robot, sizes[robot]));
  const index = new BoxIndex(pieces.length, (piece) => [pieces[piece].a, pieces[piece].b]);
  const widest = pieces.reduce((most, piece) => Math.max(most, piece.reach), 0);
  const byPair = new Map<number, Overlap[]>();
  for (const one of pieces) {
    if (isWanted && !isWanted(one.robot)) continue;
    for (const near of index.near(one.a, one.b, one.reach + widest)) {
      const other = pieces[near];
      const overlap = other.robot > one.robot ? overlapOf(one, other) : undefined;
      if (!overlap) continue;
      const pair = one.robot * routes.length + other.robot;
      const zones = absorb(byPair.get(pair) ?? [], overlap);
      if (zones.length > MOST_ZONES)
        throw new MissionError(
          `the ways of ${sizes[one.robot].id} and ${sizes[other.robot].id} meet in over ${MOST_ZONES} places; split the mission`,
        );
      byPair.set(pair, zones);
    }
  }
  return [...byPair.values()].flat();
}

function piecesOf(route: Segment[], robot: number, size: Size): Piece[] {
  const pieces: Piece[] = [];
  let start = 0;
  for (const segment of route) {
    for (const { a, b, from, length, error } of chordsOf(segment, size.radius / 200)) {
      pieces.push({ a, b, from: start + from, length, error, robot, reach: plannedRadius(size) + error });
    }
    start += segment.length;
  }
  return pieces;
}

const share = (a: ZoneSide, b: ZoneSide): boolean => a.enter <= b.exit + TOUCH && b.enter <= a.exit + TOUCH;

/** Whether two hexagons of one pair touch. Two robots on one loop have two whose stretches overlap, and which lie far apart in p - s. */
export const meet = (one: Overlap, other: Overlap): boolean =>
  share(one[0], other[0]) &&
  share(one[1], other[1]) &&
  one[0].gap + other[1].gap >= -TOUCH &&
  other[0].gap + one[1].gap >= -TOUCH;

/** Adds an overlap to a pair's zones, merged with all that it touches. */
function absorb(zones: Overlap[], added: Overlap): Overlap[] {
  for (let index = 0; index < zones.length; index++) {
    const zone = zones[index];
    if (!meet(zone, added)) continue;
    for (const side of [0, 1]) {
      added[side].enter = Math.min(added[side].enter, zone[side].enter);
      added[side].exit = Math.max(added[side].exit, zone[side].exit);
      added[side].gap = Math.max(added[side].gap, zone[side].gap);
    }
    zones.splice(index, 1);
    index = -1;
  }
  zones.push(added);
  return zones;
}

/**
 * For two straight pieces the blob is an ellipse cut by a box. Its bounds are reached where it leaves the box, or where
 * the ellipse itself is extreme in s, p or p - s.
 */
function overlapOf(one: Piece, other: Piece): Overlap | undefined {
  const reach = one.reach + other.reach - TOUCH;
  const ux = (one.b[0] - one.a[0]) / one.length;
  const uy = (one.b[1] - one.a[1]) / one.length;
  const vx = (other.b[0] - other.a[0]) / other.length;
  const vy = (other.b[1] - other.a[1]) / other.length;
  const dx = one.a[0] - other.a[0];
  const dy = one.a[1] - other.a[1];
  const mine: ZoneSide = { robot: one.robot, enter: Infinity, exit: -Infinity, gap: -Infinity };
  const theirs: ZoneSide = { robot: other.robot, enter: Infinity, exit: -Infinity, gap: -Infinity };

  const include = (s: number, p: number): void => {
    widen(mine, one.from + s, other.from + p);
    widen(theirs, other.from + p, one.from + s);
  };
  for (const s of [0, one.length]) {
    for (const p of within(dx + ux * s, dy + uy * s, vx, vy, other.length, reach)) include(s, p);
  }
  for (const p of [0, other.length]) {
    for (const s of within(vx * p - dx, vy * p - dy, ux, uy, one.length, reach)) include(s, p);
  }

  const cross = ux * vy - uy * vx;
  /** Tries the two places where the line between the robots is square to (x, y). */
  const includeSquareTo = (x: number, y: number): void => {
    for (const scale of [reach / norm(x, y), -reach / norm(x, y)]) {
      const ex = -y * scale - dx;
      const ey = x * scale - dy;
      const s = (ex * vy - ey * vx) / cross;
      const p = (ex * uy - ey * ux) / cross;
      if (s >= 0 && s <= one.length && p >= 0 && p <= other.length) include(s, p);
    }
  };
  if (Math.abs(cross) > 1e-12) {
    includeSquareTo(ux, uy);
    includeSquareTo(vx, vy);
    includeSquareTo(ux - vx, uy - vy);
  }
  return mine.enter < Infinity ? [mine, theirs] : undefined;
}

function widen(side: ZoneSide, own: number, others: number): void {
  side.enter = Math.min(side.enter, own);
  side.exit = Math.max(side.exit, own);
  side.gap = Math.max(side.gap, others - own);
}

const NOWHERE: number[] = [];

/** The ends of the span of t, from 0 to `length`, in which t * (vx, vy) is within `reach` of (x, y). */
function within(x: number, y: number, vx: number, vy: number, length: number, reach: number): number[] {
  const squared = vx * vx + vy * vy;
  const nearest = (x * vx + y * vy) / squared;
  const spread = Math.sqrt((reach * reach - (x * vy - y * vx) ** 2 / squared) / squared);
  const from = Math.max(0, nearest - spread);
  const to = Math.min(length, nearest + spread);
  return from <= to ? [from, to] : NOWHERE;
}
