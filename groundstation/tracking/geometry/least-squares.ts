import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";

const MOST_STEPS = 60;
const NUDGE = 1e-6;

export interface Fit {
  values: number[];
  /** The sum of the residuals' squares. */
  cost: number;
  /** Changes to the values, each of one standard deviation, whose effects add as squares. */
  doubts: number[][];
}

const costOf = (residuals: number[]): number => residuals.reduce((sum, value) => sum + value * value, 0);

/** Levenberg and Marquardt's method. Residuals are in standard deviations. Undefined if they do not settle the values. */
export function leastSquares(residualsOf: (values: number[]) => number[], start: readonly number[]): Fit | undefined {
  let values = [...start];
  let residuals = residualsOf(values);
  let damping = 1e-3;
  for (let step = 0; Number.isFinite(costOf(residuals)); step++) {
    const slopes = new Matrix(
      values.map((value, at) =>
        residualsOf(values.with(at, value + NUDGE)).map((moved, row) => (moved - residuals[row]) / NUDGE),
      ),
    );
    if (!Number.isFinite(slopes.norm())) return undefined;
    const curvature = slopes.mmul(slopes.transpose());
    const gradient = slopes.mmul(Matrix.columnVector(residuals));
    const before = costOf(residuals);
    for (; damping < 1e8; damping *= 5) {
      const damped = curvature.clone().add(Matrix.diag(curvature.diag()).mul(damping));
      const factors = new CholeskyDecomposition(symmetric(damped));
      if (!factors.isPositiveDefinite()) return undefined;
      const change = factors.solve(gradient).getColumn(0);
      const tried = values.map((value, at) => value - change[at]);
      const after = residualsOf(tried);
      if (!(costOf(after) < before)) continue;
      [values, residuals] = [tried, after];
      break;
    }
    damping /= 10;
    if (step < MOST_STEPS && before - costOf(residuals) > 1e-4 * (1 + before)) continue;
    const covariance = new CholeskyDecomposition(symmetric(inverse(curvature, true)));
    if (!covariance.isPositiveDefinite()) return undefined;
    return { values, cost: costOf(residuals), doubts: covariance.lowerTriangularMatrix.transpose().to2DArray() };
  }
  return undefined;
}

/** Rounding leaves a matrix a little short of that, and the decomposition insists on it. */
const symmetric = (matrix: Matrix): Matrix => Matrix.add(matrix, matrix.transpose()).div(2);
