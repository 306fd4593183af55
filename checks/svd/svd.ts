/**
 * Decompositions A = U B Vᴴ, with B real and diagonal or bidiagonal. These are netlib's bdt01, bdt03, bdt04 and bdt05.
 * U and Vᴴ may have more columns and rows than B has: the rest is ignored.
 */
import { Matrix, type Uplo } from '../../matgen/matrix/matrix.ts';
import { distance, inRange, largest, listTimesUnit, type Measure, relative, timesUnit } from '../common/measure.ts';
import { reflectorProduct } from '../qr/reflectors.ts';
import { singularValues } from '../reference/spectrum.ts';
import { sturmCounter } from '../symmetric/sturm.ts';

/** A real square matrix with diagonal d and, above it unless `uplo` is 'L', e. Without e it is diagonal. */
export interface Bidiagonal {
  readonly d: readonly number[];
  readonly e?: readonly number[];
  readonly uplo?: Uplo;
}

export const denseBidiagonal = ({ d, e = [], uplo }: Bidiagonal, rows = d.length, cols = rows): Matrix =>
  Matrix.fromDiagonals(rows, cols, { 0: d, [uplo === 'L' ? -1 : 1]: e });

const leadingRows = (a: Matrix, count: number): Matrix => (a.rows === count ? a : a.block(0, 0, count, a.cols));

/** U B · unit, in O(n²). */
function timesBidiagonal(u: Matrix, { d, e, uplo }: Bidiagonal, unit: number): Matrix {
  const last = d.length - 1;
  const product = u.columns(0, d.length).scaleColumns(listTimesUnit(d, unit));
  if (!e || last < 1) return product;
  const [from, to] = uplo === 'L' ? [1, 0] : [0, 1];
  const beside = u.columns(from, from + last).scaleColumns(listTimesUnit(e, unit));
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

/** max |sₖ − σ(first + k)| / (σ₁ order ulp), against all the descending singular values σ. */
export function singularValueError(
  sigma: readonly number[],
  s: readonly number[],
  order = sigma.length,
  first = 0,
  count = sigma.length,
): Measure {
  return distance(sigma.slice(first, first + count), s, largest(sigma), order || 1);
}

/**
 * max |sₖ − σₖ| / (σₖ 2n ulp) for a bidiagonal matrix, to within a factor of two, by Sturm counts on its Golub–Kahan
 * form. A value may also be off by `floor`.
 */
export function relativeValueError(
  { d, e = [] }: Bidiagonal,
  s: readonly number[],
  ulp: number,
  floor: number,
): number {
  const n = d.length;
  const interleaved = d.flatMap((value, i) => [value, e[i] ?? 0]);
  const atMost = sturmCounter({ d: interleaved.map(() => 0), e: interleaved });
  let ratio = 0.5;
  for (const [k, value] of s.entries()) {
    const encloses = (radius: number): boolean =>
      atMost(value - radius) < 2 * n - k && atMost(value + radius) >= 2 * n - k;
    while (ratio < 1 / ulp && !encloses(ratio * 2 * n * ulp * value + floor)) ratio *= 2;
  }
  return ratio;
}

/**
 * For A = C D, with unit columns in C and singular values `ofC`: |log(∏ sₖ / (det D ∏ σₖ(C)))| / (κ(C) m ulp).
 * The product is right only if the small values are as accurate, relative to themselves, as the large ones.
 */
export function volumeError(
  norms: readonly number[],
  ofC: readonly number[],
  s: readonly number[],
  m: number,
): Measure {
  const sorted = [...norms].sort((x, y) => y - x);
  const error = s.reduce((sum, value, k) => sum + Math.log(value / sorted[k] / ofC[k]), 0);
  return relative(Math.abs(error), ofC[0] / ofC[ofC.length - 1], m);
}

/**
 * |Uᴴ A V − B| / (size · max(m, n) ulp) for square U and V, where the size is |A| unless it is given. Without one of
 * them it compares the Gram matrices that do not depend on it, and without both the singular values.
 */
export function equivalenceResidual(matrix: Matrix, core: Matrix, u?: Matrix, v?: Matrix, size?: number): Measure {
  const { a, norm, unit } = inRange(matrix);
  const b = timesUnit(core, unit);
  const scale = size === undefined ? norm : size * unit;
  const measured = (error: number): Measure => relative(error, scale, Math.max(1, a.rows, a.cols), unit);
  if (u && v) return measured(b.minusProduct(u.adjoint(), a.times(v)).norm1());
  const side = u ?? v;
  if (!side) return measured(distance(singularValues(a), singularValues(b)).error);
  const shrink = 1 / (Math.max(scale, a.normInf()) || 1);
  const [x, y] = [side.adjoint().times(u ? a : a.adjoint()), u ? b : b.adjoint()].map((each) => each.scaled(shrink));
  return measured(x.times(x, 'C').minusProduct(y, y, 'C').norm1() / shrink);
}

/** The square Q and Pᴴ of a bidiagonal reduction, from the reflectors that it leaves in A. */
export function bidiagonalFactors(factored: Matrix, tauq: Matrix, taup: Matrix): { q: Matrix; pt: Matrix } {
  const product = (v: Matrix, tau: Matrix, shifted: boolean): Matrix => {
    if (!shifted || v.rows === 0) return reflectorProduct('QR', v, tau);
    const count = Math.min(tau.size, v.rows - 1);
    const result = Matrix.identity(v.rows, v.rows, v.complex);
    result.setBlock(1, 1, reflectorProduct('QR', v.block(1, 0, v.rows - 1, count), tau.block(0, 0, count, 1)));
    return result;
  };
  const wide = factored.rows < factored.cols;
  return { q: product(factored, tauq, wide), pt: product(factored.adjoint(), taup, !wide).adjoint() };
}
