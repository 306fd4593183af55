/** Arguments that the routines for the nonsymmetric eigenproblem share. */
import { type Argument, type Element, integer, matrix } from '../../../signature/index.ts';

/** Outside rows and columns ILO to IHI the matrix is triangular already. */
export const ilo = integer(1, 'max(1, n)');
export const ihi = integer('min(ilo, n)', 'n');

/** A workspace with a leading dimension. */
export const scratch = (rows: string | number, cols: string, element?: Element): Argument<unknown, 'none', false> =>
  matrix(rows, cols, element).out().destroyed();
