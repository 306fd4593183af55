/** A P = Q R after k steps with column pivoting, where R(k:, k:) is the full residual and not yet a triangle. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { complex, hypot, scale, sub } from '../../matgen/matrix/complex.ts';
import { inverted, reflect } from '../../matgen/matrix/householder.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import { reflectorVectors } from './reflectors.ts';

/** R with its residual: the stored matrix without the k vectors. */
export function truncatedFactor(stored: Matrix, k: number): Matrix {
  const r = stored.copy();
  r.setBlock(0, 0, stored.columns(0, k).triangle('U'));
  return r;
}

/** The choices that the k steps made, judged by the lengths of the columns that they left in R. */
export class Steps {
  /** The length of the longest column of R(i:, i:), for i from 0 to k. */
  readonly longest: readonly number[];

  /** The steps before `first` had no choice. */
  constructor(
    private readonly r: Matrix,
    private readonly k: number,
    private readonly precision: Precision,
    private readonly first = 0,
  ) {
    const longest = new Array<number>(k + 1).fill(0);
    for (let j = 0; j < r.cols; j++) {
      let length = 0;
      for (let i = r.rows - 1; i >= 0; i--) {
        length = hypot(length, r.abs(i, j));
        if (i <= j && i <= k) longest[i] = Math.max(longest[i], length);
      }
    }
    this.longest = longest;
  }

  /**
   * The δ by which a downdated length may be off. Its square has an error of about m ulp times the square of the
   * first length, and it is computed afresh before half of its digits are gone.
   */
  slack(length: number): number {
    const { ulp, safeMin } = this.precision;
    const drop = length > 0 ? this.longest[0] / length : 1;
    return Math.max(length * Math.min(Math.sqrt(ulp), this.r.rows * ulp * drop * drop), safeMin);
  }

  private worstStep(excess: (length: number, i: number) => number): number {
    let worst = 0;
    for (let i = this.first; i < this.k; i++)
      worst = Math.max(worst, excess(this.longest[i], i) / this.slack(this.longest[i]));
    return worst;
  }

  /** maxᵢ (longestᵢ − |Rᵢᵢ|) / δ: whether each pivot was the longest column left. */
  pivotExcess(): number {
    return this.worstStep((length, i) => length - this.r.abs(i, i));
  }

  /** maxᵢ (tolerance − longestᵢ) / δ: whether no step was made on a residual that was small enough, or zero. */
  lateness(tolerance: number): number {
    return this.worstStep((length) => (length === 0 ? Infinity : tolerance - length));
  }

  /** (longestₖ − tolerance) / δ: whether the residual is small enough. */
  earliness(tolerance: number): number {
    const left = this.longest[this.k];
    return Math.max(0, left - tolerance) / this.slack(left);
  }

  /** |length − exact| / δ, for the length of a column of the residual: by default the longest. */
  lengthError(length: number, exact = this.longest[this.k]): number {
    return Math.abs(length - exact) / this.slack(exact);
  }
}

/** The τ that go with the vectors and the R of a QR factorization of A: each step takes its α to β, so τ = 1 − α/β. */
export function recoveredScalars(a: Matrix, stored: Matrix): Matrix {
  const tau = Matrix.zeros(a.cols, 1, a.complex);
  const [rest, vectors] = [a.copy(), reflectorVectors('QR', stored, a.cols)];
  for (let j = 0; j < a.cols; j++) {
    if (stored.re(j, j) !== 0) tau.put(j, 0, sub(complex(1), scale(rest.get(j, j), 1 / stored.re(j, j))));
    scoped(() => reflect(rest, 'L', inverted({ v: vectors.block(j, j, a.rows - j, 1), tau: tau.get(j) }), j, j));
  }
  return tau;
}
