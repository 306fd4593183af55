/** Matrices with given singular values or eigenvalues, and given bandwidths. */

import { lagge, lagsy } from './band-reflections.ts';
import { growBand, growSymmetricBand } from './band-rotations.ts';
import { scoped } from './matrix/arena.ts';
import { checkInteger, checkLetter, checkShape } from './matrix/arguments.ts';
import { ALL, Matrix, unitScale } from './matrix/matrix.ts';
import { type Banded, checkPack, type Pack, packedRows } from './matrix/packing.ts';
import type { Distribution, Random } from './matrix/random.ts';
import { realLatm1 } from './spectrum.ts';

export interface LatmsOptions {
  readonly m: number;
  readonly n: number;
  /** For mode ±6. Default 'S'. */
  readonly dist?: Distribution;
  /**
   * N (the default): U D V. H: U D Uᴴ, with random signs in D. P: the same without the signs.
   * S: H in the real precisions, and U D Uᵀ without the signs in the complex ones.
   */
  readonly sym?: 'N' | 'H' | 'P' | 'S';
  readonly d?: readonly number[];
  /** As in spectrum.ts. Default 0 if `d` is given, else 3. */
  readonly mode?: number;
  /** Default 10. */
  readonly cond?: number;
  /** Default 1. */
  readonly dmax?: number;
  /** Default: a full matrix. Unless `sym` is N, one bandwidth stands for both. */
  readonly kl?: number;
  readonly ku?: number;
  /** The result is dense whatever this says, but band storage with lda < m makes LAPACK draw another matrix. */
  readonly pack?: Pack;
  /** The leading dimension that LAPACK would be given. Default: the least that `pack` allows. */
  readonly lda?: number;
}

export interface LatmsResult {
  readonly a: Matrix;
  /** The singular values or eigenvalues, in the order drawn. */
  readonly d: number[];
}

interface Plan extends Banded {
  /** How the lower triangle mirrors the upper one, if it does. */
  readonly trans: 'N' | 'C' | 'T';
  /** Whether a dense matrix would not fit in LAPACK's array. */
  readonly cramped: boolean;
  readonly rank: number;
}

/** Narrow bands are grown with rotations; wide ones are cut down from a full matrix with reflectors. */
function spread({ m, n, kl, ku, trans, cramped, rank }: Plan, d: readonly number[], random: Random): Matrix {
  const [rows, cols] = [Math.min(m, n + kl), Math.min(n, m + ku)];
  const narrow =
    trans === 'N' ? kl + ku < random.precision.round(random.precision.round(0.3) * (rows + cols)) : 2 * kl < m;
  if (!narrow && !cramped) {
    return trans === 'N' ? lagge(rows, cols, kl, ku, d, random) : lagsy(kl, trans, d, random).mirrored('L', trans);
  }
  const a = Matrix.diagonal(d, m, n).copy(random.precision.complex);
  // Sweeps start at the small end of the spectrum, which keeps a graded matrix graded.
  const chase = Math.abs(d[0]) <= Math.abs(d[rank - 1]) ? -1 : 1;
  if (trans === 'N') growBand(a, kl, ku, chase, random);
  else growSymmetricBand(a, kl, trans, chase, random);
  return trans === 'N' ? a : a.mirrored(chase < 0 ? 'U' : 'L', trans);
}

function ofRank(rank: number, options: LatmsOptions, random: Random): LatmsResult {
  const { precision } = random;
  const { m, n, dist, sym = 'N', mode = options.d ? 0 : 3, cond = 10, dmax = 1, pack = 'N' } = options;
  checkLetter('sym', sym, 'NHPS');
  const both = sym === 'N' ? ALL : (options.kl ?? options.ku ?? ALL);
  const { kl = both, ku = both } = options;
  checkShape(m, n, kl, ku, sym);
  checkPack(pack, { m, n, kl, ku }, sym !== 'N');
  const a = Matrix.zeros(m, n, precision.complex);
  const count = Math.min(m, n);
  if (count === 0) return { a, d: [] };
  const least = packedRows(pack, { m, n, kl, ku });
  const { lda = least } = options;
  checkInteger('lda', lda, least);
  checkInteger('rank', rank, 1, count);
  if (rank < count) checkInteger('mode', mode, 1, 3);

  const trans = sym === 'N' ? 'N' : sym === 'S' && precision.complex ? 'T' : 'C';
  const rsign = trans === 'C' && sym !== 'P';
  const plan: Plan = { m, n, kl: Math.min(kl, m - 1), ku: Math.min(ku, n - 1), trans, cramped: lda < m, rank };
  return scoped(() => {
    const d = realLatm1({ n: count, mode, cond, rsign, dist, d: options.d, dmax, rank }, random);
    if (plan.kl + plan.ku === 0) {
      for (let i = 0; i < count; i++) a.set(i, i, d[i]);
      return { a, d };
    }
    // At unit scale nothing overflows or underflows on the way.
    const unit = unitScale(Matrix.column(d).normMax());
    const scaled = Matrix.column(d).scaled(unit).toArray();
    const made = spread(plan, scaled, random);
    a.setBlock(0, 0, made.scaled(1 / unit).rounded(precision));
    return { a, d };
  });
}

/** A = U D V for random unitary U and V, drawn as LAPACK's LATMS draws them. */
export const latms = (options: LatmsOptions, random: Random): LatmsResult =>
  ofRank(Math.min(options.m, options.n), options, random);

/** Like `latms`, with only `rank` values of D not zero. The mode must be 1, 2 or 3 unless the rank is full. */
export const latmt = (options: LatmsOptions & { readonly rank: number }, random: Random): LatmsResult =>
  ofRank(options.rank, options, random);
