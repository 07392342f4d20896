// Turpin et al., sections 3.6 and 5: a roadmap's path stops at every vertex, and its refinement flies through wherever it can.
import { lengthIn } from "../../base/geometry/metric.ts";
import type { Piece } from "../../model/plan/flight.ts";
import type { Airspace } from "../../model/scenario/airspace.ts";
import type { Point3 } from "../../model/scenario/flight-scenario.ts";
import { plannedRadius, TOUCH } from "../../model/scenario/size.ts";
import { type IsClear, straighten } from "../routes/shorten.ts";
import { MOST_PIECES } from "./crazyswarm.ts";
import { type FlightLimits, mostAccelOf, quickestThrough } from "./pace.ts";
import { durationOf, placeOn } from "./piece.ts";
import { PADDING } from "./roadmaps.ts";

/** A path is cut into about so many pieces of one length, which is at least this share of the way to brake. */
const [USUAL_PIECES, RAMPS] = [8, 0.5];
/** A piece that leaves rest covers this share of the way that one at full speed does. */
const RAMP_SHARE = 0.3;
/** The share of the roadmap's padding that a straightened path keeps. */
const KEPT = 0.8;
/** How often a flight that strays too far is tied to its path at more points, and up to how many. */
const [MOST_TIES, MOST_POINTS] = [3, 24];
/** In planned radii: how far a piece may be from the chords that stand for it. */
const CHORD_ERROR = 0.02;
const MOST_CHORDS = 200;

export const stopAndGo = (airspace: Airspace, path: Point3[], limits: FlightLimits): Piece[] =>
  path
    .slice(1)
    .flatMap((to, leg) => (airspace.distance(path[leg], to) > TOUCH ? quickestThrough([path[leg], to], limits) : []));

/** Whether `holds` is true of any of the chords along a piece, which keeps within `error` of them. */
export function someChord(
  airspace: Airspace,
  piece: Piece,
  holds: (a: Point3, b: Point3, error: number) => boolean,
): boolean {
  const accel = mostAccelOf(piece) * Math.max(1, airspace.squash);
  const wanted = piece.duration * Math.sqrt(accel / (8 * CHORD_ERROR * plannedRadius(airspace.size)));
  const chords = Math.min(MOST_CHORDS, Math.floor(wanted) + 1);
  const step = piece.duration / chords;
  for (let chord = 0, from = placeOn(piece, 0); chord < chords; chord++) {
    const to = placeOn(piece, (chord + 1) * step);
    if (holds(from, to, (accel * step * step) / 8)) return true;
    from = to;
  }
  return false;
}

/** `keepsOrder` tells whether a line clears the other vehicles where they hover. */
export function refine(airspace: Airspace, path: Point3[], limits: FlightLimits, keepsOrder: IsClear<Point3>): Piece[] {
  const radius = plannedRadius(airspace.size);
  const isClear: IsClear<Point3> = (a, b, slack) =>
    airspace.clearanceAlong(a, b, radius + slack, radius + slack - 2 * TOUCH) >= radius + slack - TOUCH &&
    keepsOrder(a, b, slack);
  const corners = straighten(airspace, path, (a, b) => isClear(a, b, KEPT * PADDING * radius));
  const unit = Math.max(
    lengthIn(airspace, corners) / USUAL_PIECES,
    (RAMPS * limits.maxSpeed ** 2) / (2 * limits.maxAccel),
  );

  const strays = (piece: Piece): boolean => someChord(airspace, piece, (a, b, error) => !isClear(a, b, error));

  /** From rest to rest. Where it cannot keep clear, it stops at the nearest corner. A lean flight has one piece for each leg. */
  const fly = (run: Point3[], isLean: boolean): Piece[] => {
    let points = isLean ? run : subdivide(airspace, run, unit);
    if (run.length === 2) return flyStraight(airspace, points, limits);
    let stray = 0;
    for (let ties = 0; ; ties++) {
      const pieces = quickestThrough(points, limits);
      const straying = pieces.map(strays);
      if (!straying.includes(true)) return pieces;
      stray = straying.indexOf(true);
      if (isLean || ties === MOST_TIES || points.length >= MOST_POINTS) break;
      points = points.flatMap((point, at) => (straying[at] ? [point, mix(point, points[at + 1], 0.5)] : [point]));
    }
    const away = run.slice(1, -1).map((corner) => airspace.apart(corner, points[stray], points[stray + 1]));
    const stop = 1 + away.indexOf(Math.min(...away));
    return [...fly(run.slice(0, stop + 1), isLean), ...fly(run.slice(stop), isLean)];
  };
  if (corners.length < 2) return [];
  // A vehicle must also hold the hovering before and after.
  const fits = (pieces: Piece[]): boolean => pieces.length + 2 <= MOST_PIECES;
  const full = fly(corners, false);
  const smooth = fits(full) ? full : fly(corners, true);
  const halting = stopAndGo(airspace, straighten(airspace, corners, isClear), limits);
  return durationOf(smooth) < durationOf(halting) && (fits(smooth) || !fits(halting)) ? smooth : halting;
}

const mix = (a: Point3, b: Point3, share: number): Point3 => [
  a[0] + share * (b[0] - a[0]),
  a[1] + share * (b[1] - a[1]),
  a[2] + share * (b[2] - a[2]),
];

function subdivide(airspace: Airspace, corners: Point3[], unit: number): Point3[] {
  const points = [corners[0]];
  for (let leg = 1; leg < corners.length; leg++) {
    const [head, tail] = [leg === 1, leg === corners.length - 1].map((isEnd) => (isEnd ? 1 - RAMP_SHARE : 0));
    const steps = Math.round(airspace.distance(corners[leg - 1], corners[leg]) / unit + head + tail);
    for (let step = 1; step < steps; step++)
      points.push(mix(corners[leg - 1], corners[leg], (step - head) / (steps - head - tail)));
    points.push(corners[leg]);
  }
  return points;
}

/** A flight through points on a line stays on it, so it needs no room. It must only not pass the line's ends. */
function flyStraight(airspace: Airspace, points: Point3[], limits: FlightLimits): Piece[] {
  const ends = [points[0], points[points.length - 1]];
  const pieces = quickestThrough(points, limits);
  const shares = Array.from({ length: 32 }, (_, step) => step / 32);
  const isWithin = pieces.every((piece) =>
    shares.every((share) => airspace.apart(placeOn(piece, share * piece.duration), ends[0], ends[1]) < 1e-7),
  );
  return isWithin ? pieces : quickestThrough(ends, limits);
}
