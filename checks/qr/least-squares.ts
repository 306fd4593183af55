/**
 * The shortest X that minimises ‖B − A X‖, judged column by column against our own solution X̂ with residual R̂.
 * With κ = σ₁/σᵣ, a backward stable method meets Wedin's bounds, which are the denominators here.
 */

import { columnNorms } from '../../matgen/matrix/entries.ts';
import { householderQr } from '../../matgen/matrix/householder-qr.ts';
import type { Matrix } from '../../matgen/matrix/matrix.ts';
import { largest, type Measure, relative } from '../common/measure.ts';
import { solve } from '../reference/solve.ts';
import { reflectorProduct } from './reflectors.ts';

/** A is taken to be U (Uᴴ A V) Vᴴ, where U and V have as many orthonormal columns as its rank. */
export interface Ranges {
  readonly a: Matrix;
  readonly u: Matrix;
  readonly v: Matrix;
  /** σ₁ and σ₁/σᵣ. */
  readonly norm: number;
  readonly condition: number;
}

function basis(a: Matrix, rank: number): Matrix {
  const factors = householderQr(a, rank < a.cols);
  return reflectorProduct('QR', factors.a, factors.tau.block(0, 0, rank, 1), rank);
}

export function rangesOf(a: Matrix, singularValues: readonly number[], rank: number): Ranges {
  const u = basis(a, rank);
  const norm = singularValues[0] ?? 0;
  return { a, u, v: basis(a.adjoint().times(u), rank), norm, condition: rank ? norm / singularValues[rank - 1] : 1 };
}

export const adjointRanges = (of: Ranges): Ranges => ({ ...of, a: of.a.adjoint(), u: of.v, v: of.u });

/** The largest |errorⱼ| / (scaleⱼ · allowance · ulp). */
const worstColumn = (errors: readonly number[], scales: readonly number[], allowance: number): Measure =>
  relative(largest(errors.map((error, j) => (error === 0 ? 0 : error / scales[j]))), 1, allowance);

export class Solution {
  readonly x: Matrix;
  private readonly residuals: readonly number[];
  /** |A| |x̂| + κ |r̂| for each column. */
  private readonly scales: readonly number[];
  private readonly allowance: number;

  constructor(
    private readonly ranges: Ranges,
    b: Matrix,
  ) {
    const { a, u, v, norm, condition } = ranges;
    const left = u.adjoint();
    const coefficients = solve(left.times(a.times(v)), left.times(b));
    if (!coefficients) throw new RangeError(`${a} has a rank below ${u.cols}`);
    this.x = v.times(coefficients);
    this.residuals = columnNorms(b.minusProduct(a, this.x));
    this.scales = columnNorms(this.x).map((length, j) => norm * length + condition * this.residuals[j]);
    this.allowance = Math.max(a.rows, a.cols);
  }

  /**
   * `fit` is |A (x − x̂)| / ((|A| |x̂| + κ |r̂|) max(m, n) eps): whether x minimises the residual.
   * `error` is |x − x̂| / (κ (|x̂| + κ |r̂| / |A|) max(m, n) ulp): whether it is the shortest that does.
   */
  judge(x: Matrix): { fit: Measure; error: Measure } {
    const { a, norm, condition } = this.ranges;
    const gap = x.minus(this.x);
    return {
      fit: worstColumn(columnNorms(a.times(gap)), this.scales, this.allowance / 2),
      error: worstColumn(columnNorms(gap), this.scales, norm && (this.allowance * condition) / norm),
    };
  }

  /** | |t| − |r̂| | / ((|A| |x̂| + κ |r̂|) max(m, n) ulp), for the rows t of B below X. */
  tailError(tail: Matrix): Measure {
    const errors = columnNorms(tail).map((length, j) => length - this.residuals[j]);
    return worstColumn(errors, this.scales, this.allowance);
  }
}
