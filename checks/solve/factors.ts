/** Residuals and properties of the LU and Cholesky factorizations, in eps. */
import { heap } from '../../matgen/matrix/arena.ts';
import { indices, swap } from '../../matgen/matrix/lists.ts';
import { ALL, Matrix, type Uplo } from '../../matgen/matrix/matrix.ts';
import { inRange, type Measure, relative, timesUnit } from '../common/measure.ts';
import { EPS } from './solve.ts';

/** Whether step k takes its pivot from one of the rows k to k + kl of m, counted from 1. */
export const arePivots = (ipiv: readonly number[], m: number, kl = m): boolean =>
  ipiv.every((row, k) => row > k && row <= Math.min(m, k + 1 + kl));

/**
 * P L, from the multipliers below the diagonal of `factors`. In full storage later interchanges have been applied to
 * them. In band storage, with `kl` of them in a column, they stand where their own step left them.
 */
function permutedLower(factors: Matrix, ipiv: readonly number[], kl?: number): Matrix {
  const { rows: m, real, imag } = factors;
  const lower = Matrix.zeros(m, ipiv.length, factors.complex);
  const origin = indices(m);

  if (kl === undefined) for (let k = 0; k < ipiv.length; k++) swap(origin, k, ipiv[k] - 1);
  for (let k = 0, column = 0; k < ipiv.length; k++, column += m) {
    if (kl !== undefined) swap(origin, k, ipiv[k] - 1);
    heap[lower.real + column + origin[k]] = 1;
    for (let i = k + 1, end = Math.min(m, i + (kl ?? m)); i < end; i++) {
      heap[lower.real + column + origin[i]] = heap[real + column + i];
      if (imag !== 0) heap[lower.imag + column + origin[i]] = heap[imag + column + i];
    }
  }
  return lower;
}

/** |A − P L U| / (|A| n eps). `kl` is given for factors in the form of band storage. */
export function luResidual(matrix: Matrix, factors: Matrix, ipiv: readonly number[], kl?: number): Measure {
  const { a, norm, unit } = inRange(matrix);
  const top = ipiv.length === a.rows ? factors : factors.block(0, 0, ipiv.length, a.cols);
  const error = a.minusProduct(permutedLower(factors, ipiv, kl), timesUnit(top.band(0, ALL), unit)).norm1();
  return relative(error, norm, EPS * a.cols, unit);
}

/** Partial pivoting keeps it to 1, or to √2 where the pivot is the largest in |Re| + |Im|. */
export const largestMultiplier = (factors: Matrix): number => factors.band(ALL, -1).normMax();

/** The place from 1 of the first zero on the diagonal, or 0. */
export function firstZeroPivot(factors: Matrix): number {
  for (let k = 0; k < Math.min(factors.rows, factors.cols); k++) {
    if (factors.re(k, k) === 0 && factors.im(k, k) === 0) return k + 1;
  }
  return 0;
}

/** max |aᵢⱼ| / max |uᵢⱼ| over the first `count` columns, or 1 if those of U are zero. */
export function reciprocalPivotGrowth(a: Matrix, factors: Matrix, count: number): number {
  const largest = factors.columns(0, count).band(0, ALL).normMax();
  return largest === 0 ? 1 : a.columns(0, count).normMax() / largest;
}

/** |A − L D Lᴴ| / (|A| n eps), where L is `factor` or for 'U' its adjoint, and D is the identity unless given. */
export function choleskyResidual(matrix: Matrix, factor: Matrix, uplo: Uplo, d?: readonly number[]): Measure {
  const { a, norm, unit } = inRange(matrix);
  const l = uplo === 'L' ? factor : factor.adjoint();
  const ld = d ? l.scaleColumns(d.map((x) => x * unit)) : timesUnit(l, unit);
  return relative(a.minusProduct(ld, l, 'C').norm1(), norm, EPS * a.rows, unit);
}

/** Whether the first `count` entries of the diagonal are real and positive. */
export function hasPositiveDiagonal(factor: Matrix, count = factor.rows): boolean {
  for (let k = 0; k < count; k++) if (!(factor.re(k, k) > 0 && factor.im(k, k) === 0)) return false;
  return true;
}

/**
 * How far a Cholesky factorization with complete pivoting, stopped after `rank` steps, is from its promises, each over
 * |A| n eps: the `residual` of Pᵀ A P − L Lᴴ in its first `rank` columns, the `order` of the pivots, which never grow,
 * and the `stop`: those taken are above `tol`, and those left are not.
 */
export function pivotedCholesky(
  matrix: Matrix,
  factor: Matrix,
  uplo: Uplo,
  piv: readonly number[],
  rank: number,
  tol: number,
): Record<'residual' | 'order' | 'stop', Measure> {
  const { a, norm, unit } = inRange(matrix);
  const order = piv.map((i) => i - 1);
  const l = (uplo === 'L' ? factor : factor.adjoint()).columns(0, rank);
  const rest = a.pickRows(order).pickColumns(order).minusProduct(timesUnit(l, unit), l, 'C');
  const taken = l
    .diagonal()
    .toArray()
    .map((root) => root * unit * Math.abs(root));
  const left = Math.max(...rest.diagonal().toArray().slice(rank));
  const rises = [...taken, left].slice(1).map((pivot, k) => pivot - taken[k]);
  const measure = (error: number): Measure => relative(error, norm, EPS * a.rows, unit);
  return {
    residual: measure(rest.columns(0, rank).norm1()),
    order: measure(Math.max(0, ...rises)),
    stop: measure(Math.max(0, left - tol * unit, tol * unit - Math.min(...taken))),
  };
}
