// The times at which a minimum-snap flight passes its points, so that it is quick and keeps to the vehicle's limits.

import type { Piece } from "../../model/plan/flight.ts";
import type { Point3, Vehicle } from "../../model/scenario/flight-scenario.ts";
import { leastTime } from "../scheduling/traversal.ts";
import { minimumSnap } from "./min-snap.ts";
import { accelerationAt, durationOf, velocityAt } from "./piece.ts";

export type FlightLimits = Pick<Vehicle, "maxSpeed" | "maxAccel">;

/** A first guess changes speed with this share of the limit, and takes so much longer to leave rest, where jerk is 0 too. */
const [MEAN_ACCEL, FROM_REST] = [0.6, 1.3];
/** From rest, a piece's top speed is about so many times its mean. */
const PEAK = 2.6;
/** How often the times are adjusted, and how boldly. */
const [ADJUSTMENTS, GAIN] = [8, 0.5];
/** Samples in a piece: while adjusting, and in the end. Between the last, a peak is higher by less than `UNSEEN`. */
const [ROUGH, FINE, UNSEEN] = [6, 48, 1.005];

/** The search goes on for so many gains, while the most strained piece slows the others by this factor. It tries these factors on a time. */
const [TRIALS, WASTEFUL, STEPS] = [20, 1.08, [1.3, 0.85, 1.08, 0.95]] as const;

interface Pacing {
  durations: number[];
  pieces: Piece[];
  strains: number[];
  /** Once it is slowed to keep to the limits. */
  time: number;
}

export function quickestThrough(points: readonly Point3[], limits: FlightLimits): Piece[] {
  const fly = (durations: number[]): Pacing => {
    const pieces = minimumSnap(points, durations);
    const strains = pieces.map((piece) => strainOf(piece, limits, ROUGH));
    return { durations, pieces, strains, time: durationOf(pieces) * Math.max(...strains) };
  };
  let best = fly(firstGuess(points, limits));
  const isBetter = (durations: number[]): boolean => {
    const next = fly(durations);
    const gains = next.time < best.time;
    if (gains) best = next;
    return gains;
  };
  // Each piece gets the time that its own strain asks for.
  for (
    let left = ADJUSTMENTS;
    left > 0 && isBetter(best.durations.map((time, at) => time * best.strains[at] ** GAIN));
  )
    left--;
  // A swing that a corner sets off only grows with that. So the pieces round the most strained one are tried one by one.
  for (
    let left = TRIALS;
    left > 0 && best.time > WASTEFUL * best.durations.reduce((sum, time, at) => sum + time * best.strains[at], 0);
    left--
  ) {
    const worst = best.strains.indexOf(Math.max(...best.strains));
    const near = [0, 1, -1, 2, -2, 3, -3].map((step) => worst + step).filter((at) => at >= 0 && at < points.length - 1);
    if (!STEPS.some((factor) => near.some((at) => isBetter(best.durations.with(at, best.durations[at] * factor)))))
      break;
  }
  const stretch = UNSEEN * Math.max(...best.pieces.map((piece) => strainOf(piece, limits, FINE)));
  return best.pieces.map(({ duration, axes }) => ({
    duration: duration * stretch,
    axes: axes.map((axis) => axis.map((coefficient, power) => coefficient / stretch ** power)),
  }));
}

/** By what factor a piece must be slowed to keep to the limits. */
const strainOf = (piece: Piece, { maxSpeed, maxAccel }: FlightLimits, samples: number): number =>
  Math.max(peakOf(piece, velocityAt, samples) / maxSpeed, Math.sqrt(peakOf(piece, accelerationAt, samples) / maxAccel));

/** The greatest length of a derivative, among evenly spaced samples. */
function peakOf({ duration, axes }: Piece, derivativeAt: typeof velocityAt, samples: number): number {
  let most = 0;
  for (let sample = 0; sample <= samples; sample++) {
    const t = (duration * sample) / samples;
    most = Math.max(
      most,
      derivativeAt(axes[0], t) ** 2 + derivativeAt(axes[1], t) ** 2 + derivativeAt(axes[2], t) ** 2,
    );
  }
  return Math.sqrt(most);
}

export const mostAccelOf = (piece: Piece): number => UNSEEN ** 2 * peakOf(piece, accelerationAt, FINE);

/** As if it flew the straight lines, and slowed for each corner. */
function firstGuess(points: readonly Point3[], { maxSpeed, maxAccel }: FlightLimits): number[] {
  const accel = MEAN_ACCEL * maxAccel;
  const legs = points.slice(1).map((to, leg) => to.map((value, axis) => value - points[leg][axis]));
  const lengths = legs.map((leg) => Math.hypot(...leg));
  const speeds = points.map((_, at) => {
    if (at === 0 || at === legs.length) return 0;
    const turn = Math.hypot(
      ...legs[at].map((value, axis) => value / lengths[at] - legs[at - 1][axis] / lengths[at - 1]),
    );
    return Math.min(maxSpeed, Math.sqrt((accel * (lengths[at - 1] + lengths[at])) / (2 * turn)));
  });
  const reach = (from: number, to: number, leg: number): void => {
    speeds[to] = Math.min(speeds[to], Math.sqrt(speeds[from] ** 2 + 2 * accel * lengths[leg]));
  };
  for (let leg = 0; leg < legs.length; leg++) reach(leg, leg + 1, leg);
  for (let leg = legs.length; leg-- > 0; ) reach(leg + 1, leg, leg);
  return lengths.map((length, leg) => {
    const time = leastTime(length, speeds[leg], speeds[leg + 1], maxSpeed, accel);
    return leg > 0 && leg < legs.length - 1 ? time : Math.max(FROM_REST * time, (PEAK * length) / maxSpeed);
  });
}

export const mostSpeedOf = (piece: Piece): number => UNSEEN * peakOf(piece, velocityAt, FINE);
