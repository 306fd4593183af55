import { Matrix } from '../../matgen/matrix/matrix.ts';
import { hermitianGap } from './hermitian-product.ts';
import { type Measure, relative } from './measure.ts';

/** |I − Qᴴ Q| / (allowance ulp): whether the columns are orthonormal. The allowance defaults to their length. */
export function orthogonality(q: Matrix, allowance = q.rows): Measure {
  const adjoint = q.adjoint();
  return relative(hermitianGap(Matrix.identity(q.cols, q.cols, q.complex), adjoint, adjoint), 1, allowance);
}

/** |I − U Vᴴ| / (allowance ulp). With one argument: whether the rows are orthonormal. */
export function rowOrthogonality(u: Matrix, v = u, allowance = u.cols): Measure {
  const gap = Matrix.identity(u.rows, u.rows, u.complex || v.complex).addProduct(-1, u, v, 'C');
  return relative(gap.norm1(), 1, allowance);
}

/**
 * What inverse iteration and MRRR guarantee in place of `orthogonality`. They make two vectors orthogonal only through
 * their residuals, to n ulp |A| / gap, down to a relative gap of 10⁻³, below which they treat the pair as a cluster.
 * So entry (i, j) of I − Zᴴ Z is weighted by |wᵢ − wⱼ| / |A|, but by no less than 10⁻³, and the diagonal by 1. Nor is
 * a weight so small that inner products of 0.1 could pass a threshold of 50.
 */
export function orthogonalityByGaps(z: Matrix, w: readonly number[], norm: number, ulp: number): Measure {
  const gap = Matrix.identity(z.cols).minusProduct(z.adjoint(), z);
  const least = Math.max(1e-3, 500 * z.rows * ulp);
  const weight = (i: number, j: number): number =>
    i === j ? 1 : Math.min(1, Math.max(least, Math.abs(w[i] / norm - w[j] / norm) || 0));
  return relative(Matrix.build(z.cols, z.cols, false, (i, j) => gap.abs(i, j) * weight(i, j)).norm1(), 1, z.rows);
}
