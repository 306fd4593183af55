import { scoped } from '../../matgen/matrix/arena.ts';
import type { Matrix } from '../../matgen/matrix/matrix.ts';
import { largest } from './measure.ts';

/** Below this order the copies cost more than the half of the product that they save. */
const WORTH_HALVING = 192;

/** |C − A Bᴴ|₁, where C and the product are both Hermitian, so that the blocks on and below the diagonal tell it. */
export function hermitianGap(c: Matrix, a: Matrix, b: Matrix): number {
  const n = c.rows;
  if (n < WORTH_HALVING) return c.minusProduct(a, b, 'C').norm1();
  const width = 4 * Math.ceil(n / 40);
  const sums = new Array(n).fill(0);
  for (let left = 0; left < n; left += width) {
    scoped(() => {
      const [rows, cols] = [n - left, Math.min(width, n - left)];
      const panel = b.block(left, 0, cols, b.cols).adjoint();
      const gap = c
        .block(left, left, rows, cols)
        .minusProduct(a.block(left, 0, rows, a.cols), panel)
        .absolute();
      for (let j = 0; j < cols; j++) {
        for (let i = 0; i < rows; i++) {
          sums[left + j] += gap.re(i, j);
          if (i >= cols) sums[left + i] += gap.re(i, j);
        }
      }
    });
  }
  return largest(sums);
}
