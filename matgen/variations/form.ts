/** The structure that a matrix must keep while it is varied. */
import { ALL, type Matrix } from '../matrix/matrix.ts';

export interface Form {
  readonly square?: boolean;
  /** Hermitian or symmetric. */
  readonly mirror?: 'C' | 'T';
  readonly definite?: boolean;
  readonly triangular?: boolean;
  readonly band?: 'narrow' | 'tridiagonal';
}

/** A with the zeros and the symmetry of the form. It must be square if the form is. */
export function inForm(given: Matrix, { mirror, triangular, band }: Form): Matrix {
  const width = band === 'narrow' ? Math.max(1, (Math.max(given.rows, given.cols) - 1) >> 1) : band ? 1 : ALL;
  const a = given.band(width, width);
  if (mirror) return a.mirrored('L', mirror);
  if (!triangular) return a;
  return a.triangle(a.band(ALL, -1).normMax() > a.band(-1, ALL).normMax() ? 'L' : 'U');
}
