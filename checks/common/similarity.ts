/** Unitary similarity transformations. */
import type { Matrix } from '../../matgen/matrix/matrix.ts';
import { inRange, type Measure, relative, timesUnit } from './measure.ts';

/** |A − Q B Qᴴ| / (|A| n ulp). */
export const similarityResidual = (a: Matrix, q: Matrix, b: Matrix): Measure => twoSidedEquivalence(a, q, b, q);

/**
 * What a similarity keeps when Q is not at hand: the larger of the changes in the Frobenius norm and in the trace,
 * over |A|_F n ulp.
 */
export function invariantsResidual(matrix: Matrix, b: Matrix): Measure {
  const { a, unit } = inRange(matrix);
  const other = timesUnit(b, unit);
  const norm = a.normFrobenius();
  const error = Math.max(Math.abs(norm - other.normFrobenius()), sumGap(a.diagonal(), other.diagonal()));
  return relative(error, norm, a.rows, unit);
}

/** |Σ xᵢ − Σ yᵢ| for two columns. */
export function sumGap(x: Matrix, y: Matrix): number {
  const gap = x.minus(y);
  let [re, im] = [0, 0];
  for (let i = 0; i < gap.rows; i++) {
    re += gap.re(i);
    im += gap.im(i);
  }
  return Math.hypot(re, im);
}

/** |A − Q S Zᴴ| / (|A| n ulp). */
export function twoSidedEquivalence(matrix: Matrix, q: Matrix, s: Matrix, z: Matrix): Measure {
  const { a, norm, unit } = inRange(matrix);
  return relative(a.minusProduct(q.times(timesUnit(s, unit)), z, 'C').norm1(), norm, a.rows, unit);
}
