/** Our own linear solves, in double precision, for condition numbers and other reference values. */
import { heap } from '../../matgen/arena.ts';
import { div } from '../../matgen/complex.ts';
import { kernels } from '../../matgen/kernels.ts';
import { ALL, Matrix } from '../../matgen/matrix.ts';
import { inRange } from '../measure.ts';

function swapRows(a: Matrix, i: number, k: number): void {
  for (const plane of a.complex ? [a.real, a.imag] : [a.real]) {
    for (let at = plane, end = plane + a.size; at < end; at += a.rows) {
      const kept = heap[at + i];
      heap[at + i] = heap[at + k];
      heap[at + k] = kept;
    }
  }
}

/** Subtracts (column k) × (row k) from `rows` rows starting at `top`, in the columns from `left` on. */
function eliminate(a: Matrix, k: number, top: number, rows: number, left: number): void {
  const [re, im, n] = [a.real, a.imag, a.rows];
  const [x, y, corner] = [top + k * n, k + left * n, top + left * n];
  kernels.subtractOuter(rows, a.cols - left, re + x, im + x, re + y, im + y, n, re + corner, im && im + corner, n);
}

/** A⁻¹ B by elimination with partial pivoting, or undefined if a pivot is zero. */
export function solve(matrix: Matrix, b: Matrix): Matrix | undefined {
  const { a, unit } = inRange(matrix);
  const n = a.rows;
  const both = Matrix.blank(n, n + b.cols, a.complex || b.complex);
  both.setBlock(0, 0, a);
  both.setBlock(0, n, b);
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) if (both.abs(i, k) > both.abs(best, k)) best = i;
    if (both.abs(best, k) === 0) return undefined;
    if (best !== k) swapRows(both, best, k);
    const pivot = both.get(k, k);
    for (let i = k + 1; i < n; i++) both.put(i, k, div(both.get(i, k), pivot));
    eliminate(both, k, k + 1, n - k - 1, k + 1);
  }
  for (let k = n - 1; k >= 0; k--) {
    const pivot = both.get(k, k);
    for (let j = n; j < both.cols; j++) both.put(k, j, div(both.get(k, j), pivot));
    eliminate(both, k, 0, k, n);
  }
  return unit === 1 ? both.columns(n) : both.columns(n).scaled(unit);
}

export function inverse(a: Matrix): Matrix | undefined {
  // Interchanges would spoil a lower triangle, which substitution alone inverts far more accurately.
  const lower = a.rows > 1 && a.abs(0, 1) === 0 && a.band(-1, ALL).normMax() === 0;
  return solve(lower ? a.op('T') : a, Matrix.identity(a.rows))?.op(lower ? 'T' : 'N');
}
