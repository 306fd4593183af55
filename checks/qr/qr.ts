/** A = Q R, with as many columns in Q as R has rows. Allowances are halved, since netlib's ratios here are in eps. */

import { mapColumns } from '../../matgen/matrix/entries.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import { inRange, largest, type Measure, ratioOf, relative, timesUnit } from '../common/measure.ts';

/** |A − Q R| / (|A| m eps). */
export function qrResidual(matrix: Matrix, q: Matrix, r: Matrix): Measure {
  const { a, norm, unit } = inRange(matrix);
  return relative(a.minusProduct(q, timesUnit(r, unit)).norm1(), norm, a.rows / 2, unit);
}

/** maxⱼ |aⱼ − Q rⱼ| / (|aⱼ| m eps): reflectors and rotations act on each column alone, whatever its size. */
export const columnResidual = (a: Matrix, q: Matrix, r: Matrix, precision: Precision): number =>
  largest(mapColumns(a, (column, j) => ratioOf(qrResidual(column, q, r.columns(j, j + 1)), precision)));

/** |Aᴴ A − Rᴴ R| / (|A|₁ |A|∞ m eps): whether R is a triangular factor of A, where Q is not to be had. */
export function gramResidual(matrix: Matrix, factor: Matrix): Measure {
  const { a, norm, unit } = inRange(matrix);
  const [adjoint, r] = [a.adjoint(), timesUnit(factor, unit)];
  const gap = adjoint.times(a).minusProduct(r.adjoint(), r);
  return relative(gap.norm1(), norm * adjoint.norm1(), a.rows / 2, unit);
}

/**
 * max (‖R(k:, j)‖ / |Rₖₖ| − 1) / √ulp over first ≤ k < j: whether each pivot was the longest column left.
 * The norms are downdated, which keeps half of their digits.
 */
export function pivotExcess(factor: Matrix, first: number, { ulp, safeMin }: Precision): number {
  const r = factor.absolute();
  let worst = 0;
  for (let j = first + 1; j < r.cols; j++) {
    let length = 0;
    for (let k = Math.min(j, r.rows - 1); k >= first; k--) {
      length = Math.hypot(length, r.re(k, j));
      worst = Math.max(worst, (length - r.re(k, k)) / Math.max(r.re(k, k), safeMin / Math.sqrt(ulp)));
    }
  }
  return worst / Math.sqrt(ulp);
}

/** |A − S − L U| / (| |L| |U| | max(m, n) eps), with S = diag(d), and L and U stored as GETRF stores them. */
export function signedLuResidual(a: Matrix, factored: Matrix, d: Matrix): Measure {
  const l = factored.columns(0, d.size).triangle('L', 'U');
  const u = factored.block(0, 0, d.size, a.cols).triangle('U');
  const gap = a.minus(Matrix.diagonal(d, a.rows, a.cols)).minusProduct(l, u);
  return relative(gap.norm1(), l.absolute().times(u.absolute()).norm1(), Math.max(a.rows, a.cols) / 2);
}
