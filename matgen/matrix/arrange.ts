/** Matrices joined to one another, or with their rows and columns rearranged. */

import { heap } from './arena.ts';
import type { Complex } from './complex.ts';
import { indices } from './lists.ts';
import { Matrix } from './matrix.ts';

/** One matrix on top of another. */
export function stack(top: Matrix, bottom: Matrix): Matrix {
  const result = Matrix.blank(top.rows + bottom.rows, top.cols, top.complex || bottom.complex);
  result.setBlock(0, 0, top);
  result.setBlock(top.rows, 0, bottom);
  return result;
}

export function sideBySide(left: Matrix, right: Matrix): Matrix {
  const result = Matrix.blank(left.rows, left.cols + right.cols, left.complex || right.complex);
  result.setBlock(0, 0, left);
  result.setBlock(0, left.cols, right);
  return result;
}

/** J A J: the rows and the columns in reverse order. */
export const reversed = (a: Matrix): Matrix =>
  a.pickRows(indices(a.rows).reverse()).pickColumns(indices(a.cols).reverse());

/** Interchanges rows i and p, in the columns from `from` up to but not including `to`. */
export function swapRows(a: Matrix, i: number, p: number, from = 0, to = a.cols): void {
  if (i === p) return;
  for (const plane of a.complex ? [a.real, a.imag] : [a.real]) {
    for (let j = from; j < to; j++) {
      const [x, y] = [plane + i + j * a.rows, plane + p + j * a.rows];
      const kept = heap[x];
      heap[x] = heap[y];
      heap[y] = kept;
    }
  }
}

/** A with zeros below the diagonal, but for rows and columns ILO to IHI, counted from 1. */
export function confined(a: Matrix, ilo: number, ihi: number): Matrix {
  const result = a.triangle('U');
  result.setBlock(ilo - 1, ilo - 1, a.block(ilo - 1, ilo - 1, ihi - ilo + 1, ihi - ilo + 1));
  return result;
}

/** [a b; c d]. */
export const twoByTwo = (a: number | Complex, b: number | Complex, c: number | Complex, d: number | Complex): Matrix =>
  Matrix.fromRows([
    [a, b],
    [c, d],
  ]);
