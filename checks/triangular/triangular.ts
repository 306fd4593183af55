/** Residuals of triangular solves that scale their right-hand side. */
import { type Complex, hypot } from '../../matgen/matrix/complex.ts';
import { largestPart, mapColumns } from '../../matgen/matrix/entries.ts';
import { type Matrix, type Side, type Uplo, unitScale } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import { type Measure, relative } from '../common/measure.ts';
import { EPS } from '../solve/solve.ts';

/** A matrix with each row multiplied by 2^exponent, so that its largest entry is near 1 and products are safe. */
export interface Equilibrated {
  readonly a: Matrix;
  readonly exponents: readonly number[];
  /** The sums of moduli in the scaled rows. */
  readonly sums: readonly number[];
}

const unitExponent = (size: number): number => Math.round(Math.log2(unitScale(size)));

/** x 2^e, also where 2^e is out of range. */
function timesPower(x: number, e: number): number {
  if (Math.abs(e) < 1000) return x * 2 ** e;
  const step = Math.sign(e) * 999;
  return timesPower(x * 2 ** step, e - step);
}

export function equilibrated(matrix: Matrix): Equilibrated {
  const rows = matrix.op('T');
  const exponents = mapColumns(rows, (row) => unitExponent(largestPart(row)));
  const units = exponents.map((e) => 2 ** e);
  const scaled = rows.scaleColumns(units);
  return { a: scaled.op('T'), exponents, sums: mapColumns(scaled, (row) => row.norm1()) };
}

/**
 * maxᵢ |A x − s b|ᵢ / ((|Aᵢ|₁ |x|∞ + s |bᵢ|) n eps), over the rows Aᵢ, so that a tiny row counts as much as any.
 * Underflow may add the safe minimum to |x|∞, to s and to the whole.
 */
export function scaledResidual(
  { a, exponents, sums }: Equilibrated,
  x: Matrix,
  s: number,
  b: Matrix,
  { safeMin }: Precision,
): Measure {
  const size = largestPart(x);
  const ex = unitExponent(Math.max(size, safeMin));
  const es = unitExponent(s + safeMin);
  const product = a.times(x.scaled(2 ** ex));
  const [xNorm, factor, slack] = [(size + safeMin) * 2 ** ex, s * 2 ** es, (s + safeMin) * 2 ** es];
  let worst = size < Infinity && s < Infinity ? 0 : Number.NaN;
  for (let i = 0; i < a.rows; i++) {
    const e = exponents[i] + ex;
    const [re, im] = [timesPower(b.re(i), e - es), timesPower(b.im(i), e - es)];
    // With s = 0 the right-hand side has no part in the equation, however large it is.
    const error = s === 0 ? product.abs(i) : hypot(product.re(i) - factor * re, product.im(i) - factor * im);
    if (error !== 0)
      worst = Math.max(worst, error / (sums[i] * xNorm + slack * hypot(re, im) + timesPower(safeMin, e)));
  }
  return relative(worst, 1, EPS * a.rows);
}

/** The sums of |Re| + |Im| off the diagonal in each column: what LATRS calls CNORM. */
export const offDiagonalSums = (a: Matrix): number[] =>
  mapColumns(a.minus(a.band(0, 0)), (column) => column.realPart().norm1() + column.imagPart().norm1());

/** |α B − A X| / (|A| |X| n eps), or the same of α B − X A. */
export function sidedResidual(side: Side, a: Matrix, x: Matrix, alpha: Complex, b: Matrix): Measure {
  const scaled = b.scaled(alpha);
  const residual = side === 'L' ? scaled.minusProduct(a, x) : scaled.minusProduct(x, a);
  return relative(residual.norm1(), a.norm1() * x.norm1(), EPS * a.rows);
}

/**
 * log₂ of a bound on every number that substitution meets in A x = b, from the moduli of the entries. A solver needs
 * no smaller scale than the reciprocal of that bound. It is infinite if A is singular.
 */
export function substitutionBound(a: Matrix, uplo: Uplo, b: Matrix): number {
  const n = a.rows;
  const logSum = (x: number, y: number): number =>
    x === y ? x + 1 : Math.max(x, y) + Math.log2(1 + 2 ** -Math.abs(x - y));
  const sums = Array.from({ length: n }, (_, i) => Math.log2(b.abs(i)));
  let bound = -Infinity;
  for (let k = 0; k < n; k++) {
    const j = uplo === 'U' ? n - 1 - k : k;
    if (a.abs(j, j) === 0) return Infinity;
    const unknown = sums[j] - Math.log2(a.abs(j, j));
    bound = Math.max(bound, sums[j], unknown);
    for (let i = uplo === 'U' ? 0 : j + 1; i < (uplo === 'U' ? j : n); i++)
      if (a.abs(i, j) > 0) sums[i] = logSum(sums[i], unknown + Math.log2(a.abs(i, j)));
  }
  return bound;
}
