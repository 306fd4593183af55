/** What scale factors must do to a matrix, by their definitions. */

import { abs1Entries, columnMaxima } from '../../matgen/matrix/entries.ts';
import type { Matrix } from '../../matgen/matrix/matrix.ts';

/** A complex entry may be measured by its modulus or by |Re| + |Im|: the documentation says one, LAPACK does the other. */
export const entrySizes = (a: Matrix): Matrix[] => (a.complex ? [abs1Entries(a), a.absolute()] : [a.absolute()]);

/** The largest entry of each row of diag(r) A, and of each column of diag(r) A diag(c). All should be 1. */
export function equilibratedMaxima(a: Matrix, r: readonly number[], c: readonly number[]): number[] {
  const rows = a.scaleRows(r);
  return [...columnMaxima(rows.op('T')), ...columnMaxima(rows.scaleColumns(c))];
}

/** The INFO of GEEQU: the first zero row, else M plus the first zero column, else 0. */
export function firstZeroLine(a: Matrix): number {
  return a.size === 0 ? 0 : [...columnMaxima(a.op('T')), ...columnMaxima(a)].indexOf(0) + 1;
}

/** The smallest factor over the largest: 1 if there are none. */
export const evenness = (factors: readonly number[]): number =>
  factors.length === 0 ? 1 : Math.min(...factors) / Math.max(...factors);

/** The largest |log₂ (x / y)|: 0 for equal lists, 1 for a factor of two, and NaN where the signs differ. */
export const octavesApart = (x: readonly number[], y: readonly number[]): number =>
  x.reduce((worst, value, k) => (value === y[k] ? worst : Math.max(worst, Math.abs(Math.log2(value / y[k])))), 0);

export const isPowerOfTwo = (x: number): boolean => x > 0 && x === 2 ** Math.round(Math.log2(x));
