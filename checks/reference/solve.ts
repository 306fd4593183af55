import { sideBySide, swapRows } from '../../matgen/matrix/arrange.ts';
import { div } from '../../matgen/matrix/complex.ts';
import { kernels } from '../../matgen/matrix/kernels.ts';
import { ALL, Matrix } from '../../matgen/matrix/matrix.ts';
import { inRange } from '../common/measure.ts';

/** Subtracts (column k) × (row k) from `rows` rows starting at `top`, in the columns from `left` on. */
function eliminate(a: Matrix, k: number, top: number, rows: number, left: number): void {
  const [re, im, n] = [a.real, a.imag, a.rows];
  const [x, y, corner] = [top + k * n, k + left * n, top + left * n];
  kernels.subtractOuter(rows, a.cols - left, re + x, im + x, re + y, im + y, n, re + corner, im && im + corner, n);
}

/** Step k of elimination with partial pivoting. It tells whether the pivot is not zero. */
function pivotStep(a: Matrix, k: number): boolean {
  let best = k;
  for (let i = k + 1; i < a.rows; i++) if (a.abs(i, k) > a.abs(best, k)) best = i;
  if (a.abs(best, k) === 0) return false;
  if (best !== k) swapRows(a, best, k);
  const pivot = a.get(k, k);
  for (let i = k + 1; i < a.rows; i++) a.put(i, k, div(a.get(i, k), pivot));
  eliminate(a, k, k + 1, a.rows - k - 1, k + 1);
  return true;
}

/** max |uᵢⱼ| / max |aᵢⱼ| for A = P L U, of any shape. */
export function pivotGrowth(matrix: Matrix): number {
  const a = inRange(matrix).a.copy();
  const before = a.normMax();
  for (let k = 0; k < Math.min(a.rows, a.cols); k++) pivotStep(a, k);
  return before === 0 ? 1 : a.band(0, ALL).normMax() / before || Infinity;
}

/** A⁻¹ B by elimination with partial pivoting, or undefined if a pivot is zero. */
export function solve(matrix: Matrix, b: Matrix): Matrix | undefined {
  const { a, unit } = inRange(matrix);
  const n = a.rows;
  const both = sideBySide(a, b);
  for (let k = 0; k < n; k++) if (!pivotStep(both, k)) return undefined;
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
