/** The dynamic mode decomposition of snapshots X and Y = A X: Ritz pairs of A from the leading singular vectors U of X. */
import { columnNorms } from '../../matgen/matrix/entries.ts';
import { type Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import { distance, largest, type Measure, relative } from '../common/measure.ts';
import { complexVectors, timesDiagonal } from '../generalized/vectors.ts';
import { spectrumResidual } from '../nonsymmetric/schur.ts';

/**
 * The least and the most K that NRNK and TOL allow for these singular values. They differ where rounding decides, or
 * whether a value below the safe minimum counts as zero.
 */
export function allowedRanks(sigma: readonly number[], nrnk: number, tol: number, precision: Precision): number[] {
  const rank = (share: number, zero: number): number => {
    const isCut = (value: number, i: number): boolean =>
      i > 0 && (value <= zero || (nrnk > 0 ? i >= nrnk : value <= share * sigma[nrnk === -1 ? 0 : i - 1]));
    return [...sigma, 0].findIndex(isCut);
  };
  const margin = 2 * precision.ulp;
  return [rank(tol * (1 + margin), precision.safeMin), rank(tol * (1 - margin), 0)];
}

/** max(maxⱼ |X Xᴴ uⱼ − σⱼ² uⱼ| / σ₁², maxⱼ | |Xᴴ uⱼ| − σⱼ | / σ₁) / (m ulp). The second is the sharper for a small σⱼ. */
export function leftVectorResidual(snapshots: Matrix, u: Matrix, values: readonly number[]): Measure {
  const unit = unitScale(values[0]);
  const [x, sigma] = [snapshots.scaled(unit), values.slice(0, u.cols).map((value) => value * unit)];
  const right = x.adjoint().times(u);
  const gap = x.times(right).minus(u.scaleColumns(sigma.map((value) => value * value)));
  const lengths = distance(sigma, columnNorms(right)).error;
  return relative(Math.max(largest(columnNorms(gap)) / sigma[0], lengths), sigma[0], x.rows);
}

/**
 * What follows from A and U. The routines have A U only as Y V Σ⁻¹, whose column j is off by about |A| σ₁/σⱼ ulp. So
 * each ratio here is over |A| κ m ulp, with κ = σ₁/σₖ. Real vectors are stored as GEEV stores them.
 */
export class Projection {
  private readonly image: Matrix;
  private readonly quotient: Matrix;
  private readonly norm: number;
  private readonly conditions: readonly number[];

  constructor(
    private readonly a: Matrix,
    private readonly u: Matrix,
    sigma: readonly number[],
    private readonly lambda: Matrix,
  ) {
    this.image = a.times(u);
    this.quotient = u.adjoint().times(this.image);
    this.norm = Math.sqrt(a.norm1() * a.normInf());
    this.conditions = sigma.slice(0, u.cols).map((value) => sigma[0] / value);
  }

  private over(error: number, condition = largest(this.conditions)): Measure {
    return relative(error / condition, this.norm, this.a.rows);
  }

  /** maxⱼ |gapⱼ| / |vⱼ|, of whole complex vectors. A zero vector is infinitely wrong. */
  private perVector(gaps: readonly number[], v: Matrix): Measure {
    const lengths = columnNorms(complexVectors(v, this.lambda));
    return this.over(largest(gaps.map((gap, j) => (lengths[j] === 0 ? Infinity : gap / lengths[j]))));
  }

  /** M V − V Λ, with a column for each whole complex vector. */
  private residuals(m: Matrix, v: Matrix): Matrix {
    const { lambda } = this;
    return complexVectors(m.times(v), lambda).minus(timesDiagonal(complexVectors(v, lambda), lambda));
  }

  /** Whether Λ is the spectrum of a matrix near Uᴴ A U. */
  valueError(): Measure {
    const { error, unit } = spectrumResidual(this.quotient, this.lambda);
    return this.over(error / unit);
  }

  /** Uᴴ A U W − W Λ. */
  vectorError(w: Matrix): Measure {
    return this.perVector(columnNorms(this.residuals(this.quotient, w)), w);
  }

  /** B − A U, with the κ of each column. */
  imageError(b: Matrix): Measure {
    return this.over(largest(columnNorms(b.minus(this.image)).map((gap, j) => gap / this.conditions[j])), 1);
  }

  /** B − A U W. */
  exactModeError(b: Matrix, w: Matrix): Measure {
    return this.perVector(columnNorms(complexVectors(b.minusProduct(this.image, w), this.lambda)), w);
  }

  /** RES − |A z − λ z|, for z = U w. */
  residualNormError(res: readonly number[], w: Matrix): Measure {
    const exact = columnNorms(this.residuals(this.a, this.u.times(w)));
    return this.perVector(
      exact.map((length, j) => length - res[j]),
      w,
    );
  }

  /** Y − (A Z − Z Λ), for Z = U W. */
  residualVectorError(y: Matrix, w: Matrix): Measure {
    const gap = complexVectors(y, this.lambda).minus(this.residuals(this.a, this.u.times(w)));
    return this.perVector(columnNorms(gap), w);
  }
}

/** maxⱼ |xⱼ − yⱼ| / (|xⱼ| m ulp): each column to its own size. */
export function columnwiseError(x: Matrix, y: Matrix): Measure {
  const lengths = columnNorms(x);
  return relative(largest(columnNorms(x.minus(y)).map((gap, j) => gap && gap / lengths[j])), 1, x.rows);
}
