/** Matrices times powers of two from below the underflow threshold to just under overflow. */
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Settings } from '../../../kit/index.ts';

/** The norm of the matrix is 2 to this power, or up to half less. '' leaves it as its type made it. */
export type Exponent = number | '';

export const UNSCALED: readonly Exponent[] = [''];

const topExponent = ({ safeMin }: Precision): number => -Math.log2(safeMin);

/** Parts of the exponent range. They crowd where a square, or a square times ulp, leaves the range. */
const PARTS = [0.12, 0.24, 0.27, 0.4, 0.46, 0.49, 0.52, 0.92];

/** Past the square roots of overflow and underflow, so that every driver must scale its matrix. */
export function forcingScaling(precision: Precision): Exponent[] {
  const exponent = Math.round(0.75 * topExponent(precision));
  return ['', exponent, -exponent];
}

/** A few exponents, or with `finely` every one in single precision and every third in double. */
export function exponents(precision: Precision, finely: boolean): Exponent[] {
  const top = topExponent(precision);
  const step = precision.single ? 1 : 3;
  const within = finely
    ? Array.from({ length: Math.floor((2 * top - 2) / step) }, (_, k) => top - 2 - (k + 1) * step)
    : PARTS.flatMap((part) => [Math.round(part * top), -Math.round(part * top)]);
  return [...new Set([...forcingScaling(precision), top - 2, ...within, -top, -top - 10])];
}

/** The exponent that a user's matrix with this largest entry has by itself. Near 1 it counts as not scaled. */
export function ownExponent(largest: number): Exponent {
  const exponent = Math.ceil(Math.log2(largest || 1));
  return Math.abs(exponent) < 12 ? '' : exponent;
}

export function scaledTo(a: Matrix, exponent: Exponent, precision: Precision): Matrix {
  if (exponent === '') return a;
  const unit = a.scaled(2 ** -Math.ceil(Math.log2(a.norm1() || 1)));
  return unit.scaled(2 ** exponent).rounded(precision);
}

/** For routines that do not scale their matrix: the problems within this part of the exponent range. */
export const scaledWithin =
  (part: number) =>
  ({ exponent }: { exponent: Exponent }, { precision }: Settings): boolean =>
    exponent === '' || Math.abs(exponent) <= part * topExponent(precision);
