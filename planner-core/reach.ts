// How far a robot may drive beyond its last picture, so that it stays within its margin whatever it has missed.
// The robot keeps to this, and the station plans with it. docs/internals/safety.md derives it.
import { abs, type Floats, min, sqrt } from "./math.ts";
import { Segment } from "./route.ts";

/** A cheap robot under an ordinary webcam. */
export const enum Typical {
  /** Metres between the wheels. */
  Track = 0.1,
  /** The variance of the difference between the wheels' slips, as a share of their speed. */
  Slip = 0.00016,
  /** The same for the difference between the wheels themselves, once the robot has learnt it. */
  Wheels = 0.00004,
}

const enum Merged {
  /** Two changes count as one if the way between them, taken wrongly, would use up less than this share of the margin. */
  Share = 0.06,
}

const enum Sigmas {
  /** Squared standard deviations that the margin must cover: of the position at the picture, and of what is added after it. */
  Known = 30,
  Added = 9,
  /** The veer counts so many times, as it goes on turning the robot while that steers back. */
  Veer = 2,
  /** And of the position along the route, beside what a hold does in a bend. */
  Along = 9,
}

/**
 * The reach on a line, for a robot that has `room` to either side. The variances are those of its position across the
 * line, its heading and its curvature. NaN if it does not know its position well enough to move at all.
 */
export function lineReach(room: number, aside: number, heading: number, veer: number): number {
  const spare = (room * room - Sigmas.Known * aside) / Sigmas.Added;
  return sqrt((2 * spare) / (heading + sqrt(heading * heading + Sigmas.Veer * veer * spare)));
}

/** A place where a route's curvature changes. Changes to one side that lie very close together count as one. */
export const enum Bend {
  From,
  To,
  /** By how much the curvature changes, to the left. */
  Change,
  /** The longest hold that can do harm: the length of a short arc, or else infinity. */
  Span,
  Size,
}

/** What a hold may use up of `room`, given the variance of the position along the route. */
export const bendRoom = (room: number, along: number, margin: number): number =>
  sqrt(Math.max((room > 0 ? room * room : 0) - Sigmas.Along * along, (margin * margin) / 16));

/**
 * How far past the start of a bend a robot may drive, with `room` to either side. It may have been held, unseen, for up
 * to `held` metres of its reckoning, and then turns that much too early.
 */
export function bendReach(room: number, change: number, held: number): number {
  const worst = sqrt((2 * room) / change);
  return held > worst ? worst : room / (change * held) + held / 2;
}

/** A holonomic robot takes its direction from the distance that it reckons, so a hold does harm all through an arc. */
export const slideReach = (room: number, curvature: number): number => sqrt((4 * room) / curvature);

/** A route's bends in order. A stop is none, since a robot waits there to be seen. */
export function findBends(route: Floats, margin: number): Float32Array {
  const bends: number[] = [];
  /** The last bend since the last stop. */
  let bend = -1;
  let last = route[Segment.Curvature];
  for (let at = Segment.Size, s = route[Segment.Length]; at < route.length; at += Segment.Size) {
    const change = route[at + Segment.Curvature] - last;
    if (route[at + Segment.Pause]) bend = -1;
    else if (change) {
      const before = bend < 0 ? 0 : bends[bend + Bend.Change];
      const gap = bend < 0 ? 0 : s - bends[bend];
      if (before * change > 0 && (gap * gap * abs(before + change)) / 2 < Merged.Share * margin) {
        bends[bend + Bend.To] = s;
        bends[bend + Bend.Change] += change;
        bends[bend + Bend.Span] = Infinity;
      } else {
        // A hold can swallow no more of an arc than its length.
        const span = last && before === last && change === -last ? gap : Infinity;
        if (span < Infinity) bends[bend + Bend.Span] = span;
        bend = bends.push(s, s, change, span) - Bend.Size;
      }
    }
    last = route[at + Segment.Curvature];
    s += route[at + Segment.Length];
  }
  // On Espruino an empty typed array gives 0 at every index, so a walk through it would never end.
  return new Float32Array(bends.length ? bends : [Infinity]);
}

/**
 * The distance up to which a robot may drive, at most `limit`, if its last picture has it at `seen`. `at` is the first
 * bend that it had not passed then. Bends that one hold makes it miss to the same side share the room.
 */
export function bendLimit(bends: Floats, at: number, seen: number, limit: number, room: number): number {
  /** For each side, the share of the room that is used up at a distance `s` is `s * slope - offset`. */
  let leftSlope = 0;
  let leftOffset = 0;
  let rightSlope = 0;
  let rightOffset = 0;
  for (; bends[at] < limit; at += Bend.Size) {
    const change = bends[at + Bend.Change];
    const slope = 1 / bendReach(room, abs(change), min(bends[at + Bend.To] - seen, bends[at + Bend.Span]));
    const offset = slope * (bends[at] > seen ? bends[at] : seen);
    const end =
      change > 0
        ? (1 + (leftOffset += offset)) / (leftSlope += slope)
        : (1 + (rightOffset += offset)) / (rightSlope += slope);
    if (end < limit) limit = end;
  }
  return limit;
}
