/** What inverse iteration and MRRR guarantee, where that is less than netlib's ratios ask. */
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { type Measure, relative } from '../common/measure.ts';

export type Method = 'inverse iteration' | 'MRRR';

/** No weaker bound excuses a relative error or an inner product this large, whatever the order and the threshold. */
const WORST_EXCUSED = 1e-3;

/** Both methods treat eigenvalues as a cluster when they are closer than this, relative to the norm. */
const CLUSTER_GAP = 1e-3;

/** One pass of Gram-Schmidt loses some orthogonality where eigenvalues agree to working precision. */
const GRAM_SCHMIDT_SLACK = 30;

const INEXCUSABLE = relative(Infinity, 1);

/** The same error, with `slack` times the allowance. */
export const eased = (measure: Measure, slack: number): Measure =>
  measure.error > WORST_EXCUSED * measure.scale ? INEXCUSABLE : { ...measure, allowance: slack * measure.allowance };

/**
 * |I − Zᴴ Z| / (n ulp), with each inner product weighted by the gap |wᵢ − wⱼ| / |A|₂. Outside a cluster both methods
 * make two vectors orthogonal only through their residuals, to n ulp |A| / gap. Inside one, inverse iteration
 * orthogonalizes them, so they weigh more. MRRR shifts there and goes on as outside, so they weigh least.
 */
export function orthogonalityByGaps(method: Method, z: Matrix, w: readonly number[], norm: number): Measure {
  const products = Matrix.identity(z.cols).minusProduct(z.adjoint(), z);
  if (products.normMax() > WORST_EXCUSED) return INEXCUSABLE;
  const weight = (i: number, j: number): number => {
    if (i === j) return 1;
    const gap = Math.abs(w[i] / norm - w[j] / norm) || 0;
    // Half, so that rounding cannot have put the pair in two clusters.
    if (method === 'inverse iteration' && gap < CLUSTER_GAP / 2) return 1 / GRAM_SCHMIDT_SLACK;
    return Math.min(1, Math.max(CLUSTER_GAP, gap));
  };
  return relative(Matrix.build(z.cols, z.cols, false, (i, j) => products.abs(i, j) * weight(i, j)).norm1(), 1, z.rows);
}
