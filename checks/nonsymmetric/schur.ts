/** Schur forms, and the eigenvalues of a general matrix. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { abs, type Complex, hypot, sub } from '../../matgen/matrix/complex.ts';
import { ALL, type Matrix } from '../../matgen/matrix/matrix.ts';
import { inRange, type Measure, relative, timesUnit } from '../common/measure.ts';
import { sumGap } from '../common/similarity.ts';
import { separation, triangularForm } from '../reference/schur.ts';

/** Whether all is zero below the `kl`-th subdiagonal. */
export const isZeroBelow = (t: Matrix, kl: number): boolean => scoped(() => t.band(ALL, -kl - 1).norm1() === 0);

/** Triangular, or for a real matrix triangular but for separate blocks [a b; c a] with b c < 0. */
export function isSchurForm(t: Matrix): boolean {
  if (!isZeroBelow(t, t.complex ? 0 : 1)) return false;
  for (let k = 1; k < t.rows; k++) {
    if (t.re(k, k - 1) === 0) continue;
    if (t.re(k, k) !== t.re(k - 1, k - 1) || Math.sign(t.re(k, k - 1)) * Math.sign(t.re(k - 1, k)) !== -1) return false;
    if (k > 1 && t.re(k - 1, k - 2) !== 0) return false;
  }
  return true;
}

/** The eigenvalues of a Schur form, in its order, each pair with the positive imaginary part first. */
export function schurEigenvalues(t: Matrix): Matrix {
  const w = t.diagonal().copy(true);
  for (let k = 1; k < t.rows && !t.complex; k++) {
    if (t.re(k, k - 1) === 0) continue;
    const imaginary = Math.sqrt(t.abs(k, k - 1)) * Math.sqrt(t.abs(k - 1, k));
    w.set(k - 1, 0, w.re(k - 1), imaginary);
    w.set(k, 0, w.re(k), -imaginary);
  }
  return w;
}

/** maxⱼ |wⱼ − λⱼ(T)| / (|λⱼ(T)| ulp). An entry of T below `safeMin` has lost digits, so its block is let off. */
export function diagonalMismatch(t: Matrix, w: Matrix, safeMin: number): Measure {
  const own = schurEigenvalues(t);
  let worst = 0;
  for (let k = 0; k < t.rows; k++) {
    const other = k + Math.sign(t.complex ? 0 : own.im(k));
    const lost = other === k ? 1 : Math.max(1, safeMin / Math.min(t.abs(k, other), t.abs(other, k)));
    worst = Math.max(worst, abs(sub(w.get(k), own.get(k))) / Math.max(own.abs(k), safeMin) / lost);
  }
  return relative(worst, 1);
}

/** Whether each value off the real axis has its conjugate beside it, the upper one first. */
export function isPaired(w: Matrix): boolean {
  for (let k = 0; k < w.rows; k++) {
    if (w.im(k) === 0) continue;
    if (!(w.im(k) > 0 && k + 1 < w.rows && w.re(k + 1) === w.re(k) && w.im(k + 1) === -w.im(k))) return false;
    k++;
  }
  return true;
}

/** The index of the entry of a column that is nearest to z. */
export function nearest(w: Matrix, z: Complex): number {
  let [best, least] = [0, Infinity];
  for (let k = 0; k < w.rows; k++) {
    const gap = hypot(w.re(k) - z.re, w.im(k) - z.im);
    if (gap < least) [best, least] = [k, gap];
  }
  return best;
}

/** For each point z, about the least |E| / |A| that makes it an eigenvalue of A + E: σ_min(A − z I) / |A|. */
export function backwardErrors(matrix: Matrix, points: Matrix): number[] {
  return scoped(() => {
    const { a, norm, unit } = inRange(matrix);
    const t = triangularForm(a);
    const [z, own] = [timesUnit(points, unit), t.diagonal()];
    return Array.from({ length: z.rows }, (_, k) => {
      const gap = abs(sub(own.get(nearest(own, z.get(k))), z.get(k)));
      if (!(gap > norm * 2 ** -52)) return gap && gap / norm;
      return Math.min(gap, separation(t, z.block(k, 0, 1, 1), 2)) / norm;
    });
  });
}

/**
 * max(maxⱼ σ_min(A − wⱼ I), |Σ wⱼ − trace A|) / (|A| n ulp): every w is an eigenvalue of a nearby matrix, and none
 * stands in for another. This holds however ill-conditioned they are, and in any order.
 */
export function spectrumResidual(matrix: Matrix, w: Matrix): Measure {
  return scoped(() => {
    const { a, norm, unit } = inRange(matrix);
    const worst = norm === 0 ? w.norm1() : norm * Math.max(0, ...backwardErrors(matrix, w));
    return relative(Math.max(worst, sumGap(a.diagonal(), timesUnit(w, unit))), norm, a.rows, unit);
  });
}

/** The rows, from 0, that a selection takes. In a real Schur form, either half of a conjugate pair takes both. */
export function selectedRows(select: readonly boolean[], w: Matrix, real: boolean): number[] {
  return select.flatMap((chosen, k) => (chosen || (real && select[k + Math.sign(w.im(k))]) ? [k] : []));
}
