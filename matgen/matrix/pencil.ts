/** The pair of matrices of a generalized eigenproblem, A − λB. */
import type { Matrix } from './matrix.ts';
import type { Precision } from './precision.ts';

export interface Pencil {
  readonly a: Matrix;
  readonly b: Matrix;
}

export const mapPencil = ({ a, b }: Pencil, change: (m: Matrix) => Matrix): Pencil => ({ a: change(a), b: change(b) });

/** The diagonal block of rows and columns `from` up to but not including `to`. */
export const subPencil = (pencil: Pencil, from: number, to = pencil.a.rows): Pencil =>
  mapPencil(pencil, (m) => m.block(from, from, to - from, to - from));

/** As the precision stores it: rounded, and complex if the precision is. */
export const storedPencil = (pencil: Pencil, precision: Precision): Pencil =>
  mapPencil(pencil, (m) => (precision.complex && !m.complex ? m.copy(true) : m).rounded(precision));
