/** The sizes of the entries and columns of a matrix. */

import { abs, mul, sub } from './complex.ts';
import type { Matrix } from './matrix.ts';

export const mapColumns = <T>(a: Matrix, f: (column: Matrix, j: number) => T): T[] =>
  Array.from({ length: a.cols }, (_, j) => f(a.columns(j, j + 1), j));

export const columnNorms = (a: Matrix): number[] => mapColumns(a, (column) => column.normFrobenius());

export const columnMaxima = (a: Matrix): number[] => mapColumns(a, (column) => column.normMax());

/** The largest real or imaginary part, which unlike a modulus cannot overflow. */
export const largestPart = (a: Matrix): number =>
  Math.max(a.realPart().normMax(), a.complex ? a.imagPart().normMax() : 0);

/** |Re| + |Im| of each entry, which is how LAPACK mostly measures a complex number. */
export const abs1Entries = (a: Matrix): Matrix =>
  a.complex ? a.realPart().absolute().plus(a.imagPart().absolute()) : a.absolute();

/** |det A| for a 2×2 matrix. */
export const determinantSize = (a: Matrix): number =>
  abs(sub(mul(a.get(0, 0), a.get(1, 1)), mul(a.get(0, 1), a.get(1, 0))));
