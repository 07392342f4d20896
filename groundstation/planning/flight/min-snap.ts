// The flight through given points at given times, from rest to rest, with the least integral of squared snap (Mellinger
// and Kumar, 2011). The unknowns are the velocity, acceleration and jerk at the inner points, so pieces join through jerk.
import type { Piece } from "../../model/plan/flight.ts";
import type { Point3 } from "../../model/scenario/flight-scenario.ts";

/** A piece of one second: its coefficients of t⁴ to t⁷, from the position, velocity, acceleration and jerk at its start and at its end. */
const HERMITE = [
  [-35, -20, -5, -2 / 3, 35, -15, 5 / 2, -1 / 6],
  [84, 45, 10, 1, -84, 39, -7, 1 / 2],
  [-70, -36, -15 / 2, -2 / 3, 70, -34, 13 / 2, -1 / 2],
  [20, 10, 2, 1 / 6, -20, 10, -2, 1 / 6],
];
/** The fourth derivatives of those powers, without their powers of t. */
const SNAP = [24, 120, 360, 840];
/** The cost of that piece, as a quadratic form of the same eight. */
const COST = Float64Array.from({ length: 64 }, (_, at) => {
  let sum = 0;
  for (let p = 0; p < 4; p++)
    for (let q = 0; q < 4; q++) sum += (SNAP[p] * HERMITE[p][at >> 3] * SNAP[q] * HERMITE[q][at & 7]) / (p + q + 1);
  return sum;
});
/** An unknown is tied to at most so many before it. */
const BAND = 5;

export function minimumSnap(points: readonly Point3[], durations: readonly number[]): Piece[] {
  const count = 3 * (points.length - 2);
  /** Row i has the columns from i - BAND to i. */
  const matrix = new Float64Array(count * (BAND + 1));
  const values = new Float64Array(3 * count);
  const powers = new Float64Array(8);
  /** The unknown that is one of a piece's eight, or else a negative number. */
  const unknownOf = (piece: number, at: number): number => {
    const unknown = 3 * (piece + (at >> 2) - 1) + (at & 3) - 1;
    return (at & 3) === 0 || unknown >= count ? -1 : unknown;
  };
  for (let piece = 0; piece < durations.length; piece++) {
    for (let power = 0; power < 7; power++) powers[power] = durations[piece] ** (power - 7);
    for (let row = 1; row < 8; row++) {
      const i = unknownOf(piece, row);
      if (i < 0) continue;
      for (let column = 1; column <= row; column++) {
        const j = unknownOf(piece, column);
        if (j >= 0) matrix[i * BAND + BAND + j] += COST[8 * row + column] * powers[(row & 3) + (column & 3)];
      }
      for (let axis = 0; axis < 3; axis++)
        values[3 * i + axis] -= COST[8 * row + 4] * powers[row & 3] * (points[piece + 1][axis] - points[piece][axis]);
    }
  }
  solveBanded(matrix, values, count);

  const state = new Float64Array(8);
  return durations.map((duration, piece) => {
    for (let power = 0; power < 8; power++) powers[power] = power > 0 ? powers[power - 1] * duration : 1;
    const axes = [0, 1, 2].map((axis) => {
      for (let at = 1; at < 8; at++) {
        const unknown = unknownOf(piece, at);
        state[at] = unknown < 0 ? 0 : values[3 * unknown + axis] * powers[at & 3];
      }
      state[4] = points[piece + 1][axis] - points[piece][axis];
      const coefficients = [
        points[piece][axis],
        state[1] / duration,
        state[2] / powers[2] / 2,
        state[3] / powers[3] / 6,
      ];
      for (let power = 4; power < 8; power++) {
        let sum = 0;
        for (let at = 1; at < 8; at++) sum += HERMITE[power - 4][at] * state[at];
        coefficients.push(sum / powers[power]);
      }
      return coefficients;
    });
    return { duration, axes };
  });
}

/** Cholesky's method, in place, for three right-hand sides. */
function solveBanded(matrix: Float64Array, values: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) {
    const row = i * BAND + BAND;
    const first = Math.max(0, i - BAND);
    for (let j = first; j <= i; j++) {
      const other = j * BAND + BAND;
      let sum = matrix[row + j];
      for (let k = first; k < j; k++) sum -= matrix[row + k] * matrix[other + k];
      matrix[row + j] = j < i ? sum / matrix[other + j] : Math.sqrt(sum);
    }
    for (let at = 3 * i; at < 3 * i + 3; at++) {
      for (let k = first; k < i; k++) values[at] -= matrix[row + k] * values[at - 3 * (i - k)];
      values[at] /= matrix[row + i];
    }
  }
  for (let at = 3 * count; at-- > 0; ) {
    const i = Math.floor(at / 3);
    for (let k = i + 1; k <= i + BAND && k < count; k++)
      values[at] -= matrix[k * BAND + BAND + i] * values[at + 3 * (k - i)];
    values[at] /= matrix[i * BAND + BAND + i];
  }
}
