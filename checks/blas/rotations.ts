/** What ROTG and ROTMG promise. All is judged at a size near 1, so that no square leaves the range. */
import { abs, add, type Complex, conj, mul, scale, sub } from '../../matgen/matrix/complex.ts';
import { exponentOf, ldexp, shifted } from '../../matgen/types/auxiliary/exponents.ts';
import { type Measure, relative } from '../common/measure.ts';

export interface Rotation {
  readonly c: number;
  readonly s: Complex;
  readonly r: Complex;
}

/** [c s; −s̄ c] is unitary, and takes (a, b) to (r, 0). A subnormal r is only as exact as its spacing. */
export function rotationErrors(
  a: Complex,
  b: Complex,
  { c, s, r }: Rotation,
  safeMin: number,
): { unitary: Measure; image: Measure } {
  const shift = -exponentOf(Math.max(...[a.re, a.im, b.re, b.im].map(Math.abs)));
  const [x, y, length] = [a, b, r].map((z) => shifted(z, shift));
  const first = sub(add(scale(x, c), mul(s, y)), length);
  const second = sub(scale(y, c), mul(conj(s), x));
  return {
    unitary: relative(Math.abs(c * c + abs(s) ** 2 - 1), 1),
    image: relative(abs(first) + abs(second), Math.max(abs(x) + abs(y), ldexp(safeMin, shift))),
  };
}

/** The matrix H, by rows, that the five numbers of ROTM stand for. */
export function modifiedRotation([flag, h11, h21, h12, h22]: readonly number[]): [number, number, number, number] {
  return flag === -2
    ? [1, 0, 0, 1]
    : flag === 0
      ? [1, h12, h21, 1]
      : flag === 1
        ? [h11, 1, -1, h22]
        : [h11, h12, h21, h22];
}

export interface Scaled {
  readonly d1: number;
  readonly d2: number;
  readonly x1: number;
}

/** H (x1, y1) = (x1', 0), and Hᵀ D' H = D. Each sum is held to the size of its own terms. */
export function modifiedErrors(
  given: Scaled,
  y1: number,
  { d1, d2, x1 }: Scaled,
  param: readonly number[],
): { image: Measure; scaling: Measure } {
  const [a, b, c, d] = modifiedRotation(param);
  const worstSum = (...sums: number[][]): Measure => {
    const quotients = sums.map((terms) => {
      const error = Math.abs(terms.reduce((sum, term) => sum + term));
      return error === 0 ? 0 : error / terms.reduce((sum, term) => sum + Math.abs(term), 0);
    });
    return relative(Math.max(...quotients), 1);
  };
  // With a weight of zero the second component is gone, whatever it is.
  const second = d2 === 0 ? [0] : [c * given.x1, d * y1];
  return {
    image: worstSum([a * given.x1, b * y1, -x1], second),
    scaling: worstSum(
      [a * d1 * a, c * d2 * c, -given.d1],
      [a * d1 * b, c * d2 * d],
      [b * d1 * b, d * d2 * d, -given.d2],
    ),
  };
}
