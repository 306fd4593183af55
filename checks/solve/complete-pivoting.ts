/** LU with complete pivoting, whose small pivots are replaced by SMIN, and its scaled solve. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { abs, abs1, type Complex } from '../../matgen/matrix/complex.ts';
import { abs1Entries, largestPart } from '../../matgen/matrix/entries.ts';
import { indices, swap } from '../../matgen/matrix/lists.ts';
import { Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import { type Measure, relative } from '../common/measure.ts';
import type { CompleteLu } from '../reference/complete-pivoting.ts';
import { EPS } from './solve.ts';

/** Replacing a pivot moves it by less than 2 SMIN in modulus, and by less than 1 + √2 times SMIN in |Re| + |Im|. */
const LARGEST_MOVE = 1 + Math.SQRT2;

/** Where each row or column comes from, after these interchanges. */
function origins(pivots: readonly number[]): number[] {
  const order = indices(pivots.length);
  for (const [k, other] of pivots.entries()) swap(order, k, other - 1);
  return order;
}

/** L, and U times the power of two that brings it near 1. */
function triangles(factors: Matrix): { l: Matrix; u: Matrix; unit: number } {
  const u = factors.triangle('U');
  const unit = unitScale(u.normMax());
  return { l: factors.triangle('L', 'U'), u: u.scaled(unit), unit };
}

export const smallestPivot = (factors: Matrix): number => Math.min(...factors.diagonal().absolute().toArray());

/**
 * |A − P L U Q| / (|A| n eps). A pivot that equals `smin` may stand for any number that is no larger, and |A| counts as
 * at least `smin`, which is 0 if nothing was replaced.
 */
export function completeLuResidual(matrix: Matrix, { a: factors, ipiv, jpiv }: CompleteLu, smin: number): Measure {
  const { l, u, unit } = triangles(factors);
  const a = matrix.pickRows(origins(ipiv)).pickColumns(origins(jpiv)).scaled(unit);
  const error = a.minusProduct(l, u);
  const floor = smin * unit;
  for (let k = 0; k < a.rows; k++) {
    if (factors.re(k, k) !== smin || factors.im(k, k) !== 0) continue;
    const replaced = Math.hypot(error.re(k, k) + floor, error.im(k, k));
    error.set(k, k, Math.max(0, replaced - floor));
  }
  return relative(error.norm1(), Math.max(a.norm1(), floor), EPS * a.rows, unit);
}

/**
 * The most by which an entry that was left at some step exceeds that step's pivot, over |pivot| n eps. What was left
 * is the product of the trailing blocks of L and U. Entries are measured by modulus or by |Re| + |Im|, whichever fits.
 */
export function pivotExcess(factors: Matrix, smin: number): Measure {
  const { l, u, unit } = triangles(factors);
  const n = factors.rows;
  const left = Matrix.zeros(n, n, factors.complex);
  const excess = (entry: number, pivot: Complex, size: typeof abs): number =>
    (entry - LARGEST_MOVE * smin * unit) / size(pivot) - 1;
  let [byModulus, byParts] = [0, 0];
  for (let k = n - 1; k >= 0; k--) {
    left.addProduct(1, l.columns(k, k + 1), u.block(k, 0, 1, n));
    scoped(() => {
      byModulus = Math.max(byModulus, excess(left.normMax(), u.get(k, k), abs));
      byParts = Math.max(byParts, excess(abs1Entries(left).normMax(), u.get(k, k), abs1));
    });
  }
  return relative(Math.min(byModulus, byParts), 1, EPS * n);
}

/** |s b − P L U Q x| / (|L U| |x| n eps). */
export function scaledSolveResidual({ a, ipiv, jpiv }: CompleteLu, b: Matrix, x: Matrix, scale: number): Measure {
  const { l, u, unit } = triangles(a);
  const product = l.times(u);
  const xUnit = unitScale(largestPart(x));
  const y = x.pickRows(origins(jpiv)).scaled(xUnit);
  // The smaller factor first, so that nothing overflows on the way.
  const right = b.pickRows(origins(ipiv)).scaled(scale).scaled(Math.min(unit, xUnit)).scaled(Math.max(unit, xUnit));
  return relative(right.minusProduct(product, y).norm1(), product.norm1() * y.norm1(), EPS * a.rows);
}
