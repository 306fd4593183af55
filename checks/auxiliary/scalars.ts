/** Quotients and norms whose operands may lie anywhere in the range. Mantissas and exponents are taken apart. */
import { type Complex, div, hypot, sub } from '../../matgen/matrix/complex.ts';
import { largestPart } from '../../matgen/matrix/entries.ts';
import { type Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import { exponentOf, ldexp, shifted } from '../../matgen/types/auxiliary/exponents.ts';
import { type Measure, relative } from '../common/measure.ts';

/** Whether a result of this size is owed: it stays finite under the rounding errors of `allowance` operations. */
export const representable = (size: number, { overflow, ulp }: Precision, allowance = 1): boolean =>
  Math.abs(size) <= overflow * (1 - 8 * allowance * ulp);

/** |x − x̂| / (|x| allowance ulp). */
export const scalarError = (exact: number, computed: number, allowance = 1): Measure =>
  relative(Math.abs(exact - computed), Math.abs(exact), allowance);

export const largerPart = ({ re, im }: Complex): number => Math.max(Math.abs(re), Math.abs(im));

/** |z − ẑ| / (|z| ulp), measured by the larger part, which cannot overflow. */
export const complexError = (exact: Complex, computed: Complex): Measure =>
  relative(largerPart(sub(exact, computed)), largerPart(exact));

export function quotient(x: Complex, y: Complex): Complex {
  const [ex, ey] = [exponentOf(largerPart(x)), exponentOf(largerPart(y))];
  return shifted(div(shifted(x, -ex), shifted(y, -ey)), ex - ey);
}

/** maxᵢ |yᵢ − xᵢ / a| / (|xᵢ / a| ulp), measured by the larger part, over the quotients that are representable. */
export function quotientsError(x: Matrix, a: Complex, y: Matrix, precision: Precision): Measure {
  let worst = 0;
  for (let i = 0; i < x.size; i++) {
    const exact = quotient(x.get(i), a);
    const { error, scale } = complexError(exact, y.get(i));
    if (representable(scale, precision)) worst = Math.max(worst, error / Math.max(scale, precision.safeMin));
  }
  return relative(worst, 1);
}

/** x · to / from. */
export function rescaled(x: number, from: number, to: number): number {
  const [ex, ef, et] = [exponentOf(x), exponentOf(from), exponentOf(to)];
  return ldexp((ldexp(x, -ex) * ldexp(to, -et)) / ldexp(from, -ef), ex + et - ef);
}

/** max |bᵢⱼ − f(aᵢⱼ)| / (|f(aᵢⱼ)| ulp), over the real and imaginary parts whose f is representable. */
export function partwiseError(
  a: Matrix,
  b: Matrix,
  f: (part: number, i: number, j: number) => number,
  precision: Precision,
): Measure {
  let worst = 0;
  const compare = (exact: number, computed: number): void => {
    if (representable(exact, precision))
      worst = Math.max(worst, Math.abs(exact - computed) / Math.max(Math.abs(exact), precision.safeMin));
  };
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) {
      compare(f(a.re(i, j), i, j), b.re(i, j));
      if (a.complex) compare(f(a.im(i, j), i, j), b.im(i, j));
    }
  }
  return relative(worst, 1);
}

/** The number scale · √sumsq, which may be past the range. */
export interface ScaledSum {
  readonly scale: number;
  readonly sumsq: number;
}

/** |ŝ − s| / (s n ulp), where s² = before² + |x|² and ŝ is `after`. */
export function sumOfSquaresError(before: ScaledSum, x: Matrix, after: ScaledSum): Measure {
  const unit = unitScale(Math.max(before.sumsq && before.scale, largestPart(x)));
  const root = ({ scale, sumsq }: ScaledSum): number => (sumsq === 0 ? 0 : scale * unit * Math.sqrt(sumsq));
  const exact = hypot(root(before), x.scaled(unit).normFrobenius());
  return relative(Math.abs(root(after) - exact), exact, Math.max(1, x.size), unit);
}
