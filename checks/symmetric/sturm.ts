/** Eigenvalue counts of a symmetric tridiagonal matrix, from the inertia of T − x I. */
import { unitScale } from '../../matgen/matrix/matrix.ts';
import { largest } from '../common/measure.ts';
import type { Tridiagonal } from './decomposition.ts';

/** The function that counts the eigenvalues of T that are at most x. */
export function sturmCounter({ d, e = [] }: Tridiagonal): (x: number) => number {
  const unit = unitScale(Math.max(largest(d), largest(e)));
  const diagonal = d.map((value) => value * unit);
  const squares = d.map((_, i) => (i > 0 && i <= e.length ? (e[i - 1] * unit) ** 2 : 0));
  return (x) => {
    const shift = x * unit;
    let count = 0;
    let pivot = 1;
    for (let i = 0; i < diagonal.length; i++) {
      pivot = diagonal[i] - shift - squares[i] / pivot;
      if (Math.abs(pivot) < 1e-300) pivot = -1e-300;
      if (pivot < 0) count++;
    }
    return count;
  };
}

/** Whether, for each k, the eigenvalue of T with index first + k (from 0) lies within `tolerance` of w[k]. */
export function sturmAgrees(t: Tridiagonal, w: readonly number[], tolerance: number, first = 0): boolean {
  const count = sturmCounter(t);
  return w.every((value, k) => count(value - tolerance) <= first + k && count(value + tolerance) > first + k);
}
