/** What our own arithmetic finds out about a matrix that no table describes. */
import { scoped } from '../matgen/matrix/arena.ts';
import type { Matrix } from '../matgen/matrix/matrix.ts';
import type { Precision } from '../matgen/matrix/precision.ts';
import { pivotGrowth } from './reference/solve.ts';
import { hermitianEigenvalues, singularValues } from './reference/spectrum.ts';

/** Plain, finite data, which survives JSON. */
export interface Profile {
  readonly m: number;
  readonly n: number;
  /** How many diagonals below and above the main one are not zero. */
  readonly kl: number;
  readonly ku: number;
  /** Exactly so. */
  readonly symmetric: boolean;
  readonly hermitian: boolean;
  /** Hermitian, with eigenvalues so far above zero that rounding cannot stop a Cholesky factorization. */
  readonly definite: boolean;
  /** max |aᵢⱼ|. */
  readonly largest: number;
  /** The number of singular values that rounding errors could not have made. */
  readonly rank: number;
  /** The last of those and the one after it, over the first. Each is 0 if there is none. */
  readonly least: number;
  readonly noise: number;
  /** max |uᵢⱼ| / max |aᵢⱼ| under partial pivoting. */
  readonly growth: number;
  /** Of the second matrix of a pair. */
  readonly b?: Profile;
}

function bandwidths(a: Matrix): { kl: number; ku: number } {
  let [kl, ku] = [0, 0];
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < a.rows; i++) {
      if (i - j > kl && a.abs(i, j) !== 0) kl = i - j;
      if (j - i > ku && a.abs(i, j) !== 0) ku = j - i;
    }
  }
  return { kl, ku };
}

/** A is not empty, and is rounded to the precision. */
export function profileOf(a: Matrix, { ulp }: Precision): Profile {
  return scoped(() => {
    const { rows: m, cols: n } = a;
    const mirrors = (trans: 'T' | 'C'): boolean => m === n && a.minus(a.op(trans)).normMax() === 0;
    const hermitian = mirrors('C');
    const eigenvalues = hermitian ? hermitianEigenvalues(a) : undefined;
    const sigma = eigenvalues?.map(Math.abs).sort((x, y) => y - x) ?? singularValues(a);
    const parts = sigma.map((value) => value / sigma[0] || 0);
    const rank = parts.filter((part) => part > 4 * Math.max(m, n) * ulp).length;
    return {
      m,
      n,
      ...bandwidths(a),
      symmetric: mirrors('T'),
      hermitian,
      definite: eigenvalues !== undefined && rank === n && eigenvalues[0] > 0,
      largest: a.normMax(),
      rank,
      least: parts[rank - 1] ?? 0,
      noise: parts[rank] ?? 0,
      growth: Math.min(pivotGrowth(a), Number.MAX_VALUE),
    };
  });
}
