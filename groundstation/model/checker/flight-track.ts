// A vehicle's whole motion as polynomials, and bounds on them.
import type { FlightPlan, Piece } from "../plan/flight.ts";
import type { FlightScenario, Vehicle } from "../scenario/flight-scenario.ts";

export type Vector = [number, number, number];

/** A piece, from a time of the plan on. */
export interface TimedPiece extends Piece {
  start: number;
  end: number;
}

export interface FlightTrack {
  vehicle: Vehicle;
  timedPieces: TimedPiece[];
  /** Where it is when each round ends. */
  ends: Vector[];
}

export const lengthOf = (v: readonly number[]): number => Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);

export const minus = (a: readonly number[], b: readonly number[]): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const derivative = <Some extends Piece>(piece: Some): Some => ({
  ...piece,
  axes: piece.axes.map((axis) =>
    axis.length > 1 ? axis.slice(1).map((coefficient, power) => coefficient * (power + 1)) : [0],
  ),
});

/** How near a straight line between two points comes to the origin, and at what share of its length. */
export function nearestOnChord([x, y, z]: Vector, to: Vector): { distance: number; share: number } {
  const [dx, dy, dz] = minus(to, [x, y, z]);
  const share = Math.max(0, Math.min(1, -(x * dx + y * dy + z * dz) / (dx * dx + dy * dy + dz * dz) || 0));
  return { distance: lengthOf([x + share * dx, y + share * dy, z + share * dz]), share };
}

function horner(axis: number[], t: number): number {
  let value = 0;
  for (let power = axis.length; power-- > 0; ) value = value * t + axis[power];
  return value;
}

export const vectorAt = ({ axes }: Piece, t: number): Vector => [
  horner(axes[0], t),
  horner(axes[1], t),
  horner(axes[2], t),
];

/** For each axis, the least and the greatest of its coefficients in Bernstein's basis. The polynomial stays between them. */
export function rangeOf({ axes, duration }: Piece): [Vector, Vector] {
  const low: Vector = [0, 0, 0];
  const high: Vector = [0, 0, 0];
  axes.forEach((axis, at) => {
    const degree = axis.length - 1;
    const values = axis.slice();
    for (let power = 1, scale = 1; power <= degree; power++) {
      scale *= (duration * power) / (degree - power + 1);
      values[power] *= scale;
    }
    for (let from = 1; from <= degree; from++)
      for (let power = degree; power >= from; power--) values[power] += values[power - 1];
    low[at] = Math.min(...values);
    high[at] = Math.max(...values);
  });
  return [low, high];
}

/** At least the greatest length of its vector. */
export function mostOf(piece: Piece): number {
  const [low, high] = rangeOf(piece);
  return lengthOf(low.map((least, axis) => Math.max(-least, high[axis])));
}

/** Each hovers from before the plan's start until after its end. */
export function layFlights({ robots }: FlightScenario, { rounds }: FlightPlan): FlightTrack[] {
  const spare = 1 + Math.max(...robots.map(({ timeGap }) => timeGap));
  return robots.map((vehicle, robot) => {
    const track: FlightTrack = { vehicle, timedPieces: [], ends: [] };
    let [time, roundStart, place] = [-spare, 0, [...vehicle.start] as Vector];
    const add = (piece: Piece): void => {
      track.timedPieces.push({ ...piece, start: time, end: time + piece.duration });
      time += piece.duration;
      place = vectorAt(piece, piece.duration);
    };
    const hoverUntil = (until: number): void => add({ duration: until - time, axes: place.map((value) => [value]) });
    for (const { legs, duration } of rounds) {
      hoverUntil(roundStart + legs[robot].offset);
      legs[robot].pieces.forEach(add);
      track.ends.push(place);
      roundStart += duration;
    }
    hoverUntil(roundStart + spare);
    return track;
  });
}
