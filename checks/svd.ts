/**
 * Decompositions A = U B Vᴴ, with B real and diagonal or bidiagonal. These are netlib's bdt01, bdt03, bdt04 and bdt05.
 * U and Vᴴ may have more columns and rows than B has: the rest is ignored.
 */
import { Matrix, type Uplo } from '../matgen/matrix.ts';
import { distance, inRange, largest, type Measure, relative } from './measure.ts';

/** A real square matrix with diagonal d and, above it unless `uplo` is 'L', e. Without e it is diagonal. */
export interface Bidiagonal {
  readonly d: readonly number[];
  readonly e?: readonly number[];
  readonly uplo?: Uplo;
}

export const denseBidiagonal = ({ d, e = [], uplo }: Bidiagonal): Matrix =>
  Matrix.fromDiagonals(d.length, d.length, { 0: d, [uplo === 'L' ? -1 : 1]: e });

const scaled = (values: readonly number[], unit: number): readonly number[] =>
  unit === 1 ? values : values.map((x) => x * unit);

const leadingRows = (a: Matrix, count: number): Matrix => (a.rows === count ? a : a.block(0, 0, count, a.cols));

/** U B · unit, in O(n²). */
function timesBidiagonal(u: Matrix, { d, e, uplo }: Bidiagonal, unit: number): Matrix {
  const last = d.length - 1;
  const product = u.columns(0, d.length).scaleColumns(scaled(d, unit));
  if (!e || last < 1) return product;
  const [from, to] = uplo === 'L' ? [1, 0] : [0, 1];
  const beside = u.columns(from, from + last).scaleColumns(scaled(e, unit));
  product.setBlock(0, to, product.columns(to, to + last).plus(beside));
  return product;
}

/** |A − U B Vᴴ| / (|A| max(m, n) ulp). For an SVD, B is `{ d: s }`. */
export function svdResidual(matrix: Matrix, u: Matrix, b: Bidiagonal, vt: Matrix): Measure {
  const { a, norm, unit } = inRange(matrix);
  const gap = a.minusProduct(timesBidiagonal(u, b, unit), leadingRows(vt, b.d.length));
  return relative(gap.norm1(), norm, Math.max(a.rows, a.cols), unit);
}

/** max(|A V − U Σ|, |Aᴴ U − V Σ|) / (|A| max(m, n) ulp): whether some triplets are singular triplets of A. */
export function tripletResidual(matrix: Matrix, u: Matrix, s: readonly number[], vt: Matrix): Measure {
  const { a, norm, unit } = inRange(matrix);
  const [left, right] = [u.columns(0, s.length), leadingRows(vt, s.length).adjoint()];
  const forward = timesBidiagonal(left, { d: s }, unit).addProduct(-1, a, right);
  const backward = timesBidiagonal(right, { d: s }, unit).addProduct(-1, a.adjoint(), left);
  return relative(Math.max(forward.norm1(), backward.norm1()), norm, Math.max(a.rows, a.cols), unit);
}

/**
 * |A Aᴴ U − U Σ²| / (|A|² max(m, n) ulp): whether U holds left singular vectors, where there is no V to show it.
 * For right ones pass Aᴴ and V.
 */
export function oneSidedResidual(matrix: Matrix, u: Matrix, s: readonly number[]): Measure {
  const { a, norm, unit } = inRange(matrix);
  const size = Math.max(norm, a.normInf()) || 1;
  const [b, left] = [a.scaled(1 / size), u.columns(0, s.length)];
  const gap = left.scaleColumns(s.map((x) => ((x * unit) / size) ** 2)).addProduct(-1, b, b.adjoint().times(left));
  return relative(gap.norm1() * size, size, Math.max(a.rows, a.cols), unit);
}

/**
 * max |sₖ − σ(first + k)| / (σ₁ ⌈order/20⌉ ulp), against all the descending singular values σ. The allowance grows with
 * the larger dimension of the matrix, as the error bound does.
 */
export function singularValueError(
  sigma: readonly number[],
  s: readonly number[],
  order = sigma.length,
  first = 0,
  count = sigma.length,
): Measure {
  return distance(sigma.slice(first, first + count), s, largest(sigma), Math.ceil(order / 20) || 1);
}
