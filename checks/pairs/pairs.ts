/** The forms that decompositions of a pair of matrices reach, and the optimality of constrained least squares. */

import { sideBySide, stack } from '../../matgen/matrix/arrange.ts';
import { inverted, reflect, reflectorFor } from '../../matgen/matrix/householder.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { type Measure, relative } from '../common/measure.ts';
import { solve } from '../reference/solve.ts';

/** What GGSVD3 and TGSJA return. */
export interface Gsvd {
  readonly a: Matrix;
  readonly b: Matrix;
  readonly k: number;
  readonly l: number;
  readonly alpha: readonly number[];
  readonly beta: readonly number[];
}

/** D₁ (0 R) and D₂ (0 R), and R itself, whose last rows are in B where A has too few. */
export function gsvdForms({ a, b, k, l, alpha, beta }: Gsvd): { ofA: Matrix; ofB: Matrix; r: Matrix } {
  const [m, n, rank] = [a.rows, a.cols, k + l];
  const inA = Math.min(m, rank);
  const r = stack(a.block(0, n - rank, inA, rank), b.block(inA - k, n - rank, rank - inA, rank)).triangle('U');
  const [ofA, ofB] = [a, b].map(({ rows }) => Matrix.zeros(rows, n, a.complex));
  ofA.setBlock(0, n - rank, r.scaleRows(alpha).block(0, 0, inA, rank));
  ofB.setBlock(0, n - rank, r.scaleRows(beta).block(k, 0, l, rank));
  return { ofA, ofB, r };
}

/** max |αᵢ² + βᵢ² − 1| over the first k + l pairs, and how far the pairs that are fixed lie from (1, 0), (0, 1) and (0, 0). */
export function pairError({ a, k, l, alpha, beta }: Gsvd): Measure {
  const errors = alpha.map((cosine, i) => {
    const sine = beta[i];
    if (i < k) return Math.hypot(cosine - 1, sine);
    if (i >= k + l) return Math.hypot(cosine, sine);
    if (i >= a.rows) return Math.hypot(cosine, sine - 1);
    return cosine < 0 || sine < 0 ? Infinity : Math.abs(cosine ** 2 + sine ** 2 - 1);
  });
  return relative(Math.max(0, ...errors), 1);
}

/**
 * min over λ of ‖g − Wᴴ λ‖ / ((size + ‖W‖ ‖λ‖) allowance ulp), for W of full row rank. At a constrained minimum the
 * gradient g is such a combination of the constraints. `size` is what rounding errors in g are proportional to.
 */
export function stationarity(w: Matrix, g: Matrix, size: number, allowance: number): Measure {
  const [count, n] = [w.rows, w.cols];
  const both = sideBySide(w.adjoint(), g);
  for (let k = 0; k < count; k++) reflect(both, 'L', inverted(reflectorFor(both.block(k, k, n - k, 1))), k, k);
  const multipliers = solve(both.block(0, 0, count, count).triangle('U'), both.block(0, count, count, 1));
  const scale = size + w.normFrobenius() * (multipliers?.normFrobenius() ?? Number.NaN);
  return relative(both.block(count, count, n - count, 1).normFrobenius(), scale, allowance);
}

/**
 * The bidiagonal-block form of order m that the angles θ and φ stand for, with a leading block of p rows and as many
 * columns as there are θ. The minus signs are in the upper right block.
 */
export function bidiagonalBlocks(m: number, p: number, theta: readonly number[], phi: readonly number[]): Matrix {
  const q = theta.length;
  const result = Matrix.zeros(m, m);
  for (const [i, angle] of theta.entries()) {
    const [before, after] = [phi[i - 1] ?? 0, phi[i] ?? 0];
    // Rows i and p + i are a rotation by θᵢ of two orthonormal rows: one for each of the neighbouring φ.
    for (const [row, c, s] of [
      [i, Math.cos(angle), -Math.sin(angle)],
      [p + i, Math.sin(angle), Math.cos(angle)],
    ]) {
      result.set(row, i, c * Math.cos(before));
      if (i > 0) result.set(row, q + i - 1, -c * Math.sin(before));
      if (i + 1 < q) result.set(row, i + 1, s * Math.sin(after));
      result.set(row, q + i, s * Math.cos(after));
    }
  }
  for (let i = q; i < p; i++) result.set(i, q + i, -1);
  for (let i = p + q; i < m; i++) result.set(i, i, 1);
  return result;
}
