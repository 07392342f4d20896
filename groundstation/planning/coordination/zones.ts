// Zones, from geometry alone. With s and p the distances along two routes, the pairs (s, p) at which the robots could
// touch form blobs. Each blob is wrapped in a hexagon: its bounds on s, on p and on p - s.
import { MissionError } from "../../base/errors.ts";
import { BoxIndex } from "../../base/geometry/box-index.ts";
import type { Segment, ZoneSide } from "../../model/plan/plan.ts";
import { type Chord, chordsOf } from "../../model/scenario/segments.ts";
import { plannedRadius, type Size, TOUCH } from "../../model/scenario/size.ts";

import { Hexagon, type Line } from "./hexagon.ts";

/** For one pair. The work grows with the square of this, and no robot has memory for half as many. */
const MOST_ZONES = 500;

/** A zone before there are priorities. */
export type Overlap = [ZoneSide, ZoneSide];

/** A straight piece of a robot's route, from the distance `s` on. */
export interface Stretch extends Line {
  robot: number;
  s: number;
}

/** A chord of a route, and how far the planned body reaches from it. */
interface SweptChord extends Stretch, Pick<Chord, "a" | "b"> {
  reach: number;
}

const hexagon = new Hexagon();

/** With `isWanted`, only the zones whose first robot passes that. It is the one with the lower index. */
export function findZones(
  routes: Segment[][],
  sizes: readonly (Size & { id?: string })[],
  isWanted?: (robot: number) => boolean,
): Overlap[] {
  const pieces = routes.flatMap((route, robot) => piecesOf(route, robot, sizes[robot]));
  const index = new BoxIndex(pieces.length, (piece) => [pieces[piece].a, pieces[piece].b]);
  const widest = pieces.reduce((most, piece) => Math.max(most, piece.reach), 0);
  const pairs: Overlap[][] = [];
  /** For each other robot, its zones with the last robot that has met it. */
  const latest: Overlap[][] = routes.map(() => []);
  for (const one of pieces) {
    if (isWanted && !isWanted(one.robot)) continue;
    for (const near of index.near(one.a, one.b, one.reach + widest)) {
      const other = pieces[near];
      if (other.robot <= one.robot) continue;
      const newest = latest[other.robot].at(-1);
      const haveMet = newest?.[0].robot === one.robot;
      // Routes that share a bend have many pairs of short pieces, and most of them can add nothing.
      if (haveMet && covers(newest[0], one, other) && covers(newest[1], other, one)) continue;
      const overlap = overlapOf(one, other, one.reach + other.reach - TOUCH);
      if (!overlap) continue;
      if (!haveMet) {
        latest[other.robot] = [];
        pairs.push(latest[other.robot]);
      }
      absorb(latest[other.robot], overlap);
      if (latest[other.robot].length > MOST_ZONES)
        throw new MissionError(
          `the ways of ${sizes[one.robot].id} and ${sizes[other.robot].id} meet in over ${MOST_ZONES} places; split the mission`,
        );
    }
  }
  return pairs.flat();
}

/** Whether one side's bounds take in every pair of places on the two stretches. */
const covers = ({ enter, exit, gap }: ZoneSide, own: Stretch, other: Stretch): boolean =>
  enter <= own.s && exit >= own.s + own.length && gap >= other.length + other.s - own.s;

function piecesOf(route: Segment[], robot: number, size: Size): SweptChord[] {
  const pieces: SweptChord[] = [];
  let start = 0;
  for (const segment of route) {
    for (const { a, b, from, length, error } of chordsOf(segment, size.radius / 200)) {
      // Rounding may leave a piece too short to have a direction.
      const [ux, uy] = length < TOUCH ? [1, 0] : [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
      pieces.push({
        x: a[0],
        y: a[1],
        ux,
        uy,
        length,
        robot,
        s: start + from,
        a,
        b,
        reach: plannedRadius(size) + error,
      });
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
function absorb(zones: Overlap[], added: Overlap): void {
  let grown = added;
  for (let index = 0; index < zones.length; index++) {
    if (!meet(zones[index], grown)) continue;
    grown = joined(grown, zones.splice(index, 1)[0]);
    index = -1;
  }
  zones.push(grown);
}

/** The zone of two pieces of routes. */
export function overlapOf(one: Stretch, other: Stretch, reach: number): Overlap | undefined {
  if (!hexagon.fit(one, other, reach)) return undefined;
  const { enter, exit, gap, theirEnter, theirExit, theirGap } = hexagon;
  return [
    { robot: one.robot, enter: one.s + enter, exit: one.s + exit, gap: gap + other.s - one.s },
    { robot: other.robot, enter: other.s + theirEnter, exit: other.s + theirExit, gap: theirGap + one.s - other.s },
  ];
}

/** The least hexagon round two. */
export const joined = (one: Overlap, other: Overlap): Overlap =>
  one.map(({ robot, enter, exit, gap }, side) => ({
    robot,
    enter: Math.min(enter, other[side].enter),
    exit: Math.max(exit, other[side].exit),
    gap: Math.max(gap, other[side].gap),
  })) as Overlap;
