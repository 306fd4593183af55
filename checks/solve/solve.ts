/** Residuals and error bounds of linear equations. As in netlib, these ratios count in eps = ulp / 2. */
import { heap, lazy, scoped } from '../../matgen/matrix/arena.ts';
import { abs1Entries } from '../../matgen/matrix/entries.ts';
import { indices } from '../../matgen/matrix/lists.ts';
import { Matrix, type Trans } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import { inRange, type Measure, relative, safeUnit, timesUnit } from '../common/measure.ts';
import { inverse } from '../reference/solve.ts';

/** The allowance that turns a ratio in ulp into one in eps. */
export const EPS = 0.5;

/** Netlib's ratios for a solution allow nothing for the order, which is sound up to its own, 50, and not far beyond. */
const growth = (n: number): number => EPS * Math.max(1, n / 50);

/** A square matrix, scaled by the power of two `unit` so that it can be multiplied and inverted. */
export interface Operator {
  readonly a: Matrix;
  readonly unit: number;
  /** |a|₁. */
  readonly norm: number;
  /** a⁻¹ by our own arithmetic, unless it is singular. */
  readonly inverse: () => Matrix | undefined;
  /** |a|₁ |a⁻¹|₁: infinite if it is singular, and 1 at order 0. */
  readonly condition: () => number;
}

function withInverse(a: Matrix, unit: number, invert: () => Matrix | undefined): Operator {
  const [norm, inverse] = [a.norm1(), lazy(invert)];
  const condition = lazy(() => (a.rows === 0 ? 1 : norm * (inverse()?.norm1() ?? Infinity) || Infinity));
  return { a, unit, norm, inverse, condition };
}

/** `singular` says so where elimination might miss it by a rounding error. */
export function operatorOf(matrix: Matrix, singular = false): Operator {
  const { a, unit } = inRange(matrix);
  return withInverse(a, unit, () => (singular ? undefined : inverse(a)));
}

export const transposed = ({ a, unit, inverse }: Operator, trans: Trans): Operator =>
  withInverse(a.op(trans), unit, () => inverse()?.op(trans));

/** The condition number of diag(r) A diag(c), where an absent scaling is the identity. */
export function scaledCondition(operator: Operator, r?: readonly number[], c?: readonly number[]): number {
  const inverted = operator.inverse();
  if (!inverted || inverted.size === 0 || !(r || c)) return operator.condition();
  // Only the ratios among the factors matter, and they are never extreme.
  const level = (s?: readonly number[]): number[] | undefined => s?.map((x) => x / s[0]);
  const undo = (s?: readonly number[]): number[] | undefined => s?.map((x) => s[0] / x);
  return scoped(() => scaledBy(operator.a, level(r), level(c)).norm1() * scaledBy(inverted, undo(c), undo(r)).norm1());
}

/** diag(r) A diag(c). */
export function scaledBy(a: Matrix, r?: readonly number[], c?: readonly number[]): Matrix {
  const rows = r ? a.scaleRows(r) : a;
  return c ? rows.scaleColumns(c) : rows;
}

/** |Re| + |Im| of entry k, which is how LAPACK's error bounds measure a complex number. */
const sizeAt = ({ real, imag }: Matrix, k: number): number =>
  Math.abs(heap[real + k]) + (imag && Math.abs(heap[imag + k]));

function foldColumns(a: Matrix, start: number, fold: (kept: number, size: number) => number): number[] {
  return indices(a.cols).map((j) => {
    let kept = start;
    for (let k = j * a.rows, end = k + a.rows; k < end; k++) kept = fold(kept, sizeAt(a, k));
    return kept;
  });
}

const sums = (a: Matrix): number[] => foldColumns(a, 0, (sum, size) => sum + size);
const maxima = (a: Matrix): number[] => foldColumns(a, 0, Math.max);
const minima = (a: Matrix): number[] => foldColumns(a, Infinity, Math.min);

/** The largest error / scale over the columns, where 0 / 0 is no error. */
const worstColumn = (errors: readonly number[], scales: readonly number[]): number =>
  errors.reduce((worst, error, j) => (error === 0 ? worst : Math.max(worst, error / scales[j])), 0);

/** A X = B, made from its solution: B is rounded to the precision, and the bounds allow for that. */
export class Equation {
  readonly b: Matrix;
  /** The power of two that brings X into range, as `operator.unit` does A. */
  private readonly unit: number;
  private readonly xInRange: Matrix;
  private readonly bInRange: Matrix;
  /** The safe minimum, at the scale of `bInRange`. */
  private readonly tiny: number;
  private columns: { least: number; gain: number }[] | undefined;

  /** `nz` is the largest number of entries in a row of A, plus one. */
  constructor(
    readonly operator: Operator,
    readonly x: Matrix,
    private readonly precision: Precision,
    private readonly nz = x.rows + 1,
  ) {
    this.unit = safeUnit(x.normMax());
    this.xInRange = timesUnit(x, this.unit);
    const both = operator.unit * this.unit;
    this.b = timesUnit(operator.a.times(this.xInRange), 1 / both).rounded(precision);
    this.bInRange = timesUnit(this.b, both);
    this.tiny = precision.safeMin * both;
  }

  /** How much coarser than eps the entries of A are spaced, which is above 1 if they are subnormal. */
  private get coarseness(): number {
    const { norm, unit } = this.operator;
    return norm > 0 ? Math.max(1, (this.precision.safeMin * unit) / norm) : 1;
  }

  private residualOf(x: Matrix): Matrix {
    return this.bInRange.minusProduct(this.operator.a, x);
  }

  /** |A| |X| + |B|, entry by entry. */
  private weights(x: Matrix): Matrix {
    return abs1Entries(this.bInRange).addProduct(1, abs1Entries(this.operator.a), abs1Entries(x));
  }

  /** |b − A x|₁ / (|A|₁ |x|₁ eps), for the worst column. */
  residual(solution: Matrix): Measure {
    const x = timesUnit(solution, this.unit);
    const scales = sums(x).map((sum) => Math.max(this.operator.norm * this.coarseness * sum, this.tiny));
    return relative(worstColumn(sums(this.residualOf(x)), scales), 1, growth(x.rows));
  }

  /** |b − A x|∞ / (|A|∞ |x|∞ √n eps), for the worst column: the mixed-precision drivers stop when it is below 1. */
  stoppingResidual(solution: Matrix): Measure {
    const x = timesUnit(solution, this.unit);
    const [r, norm] = [this.residualOf(x), this.operator.a.normInf()];
    const scales = maxima(x).map((size) => norm * size);
    return relative(worstColumn(maxima(r), scales), 1, EPS * Math.sqrt(x.rows));
  }

  /** |x − x*|∞ / (|x*|∞ κ eps), for the worst column. */
  forwardError(solution: Matrix): Measure {
    const { x } = this;
    const error = solution.minus(x);
    // A solution this small has a subnormal right-hand side, whose rounding errors are no longer relative.
    const underflow = (this.precision.safeMin * this.operator.unit) / this.operator.norm;
    const scales = maxima(x).map((size) => Math.max(size * this.coarseness, underflow));
    return relative(worstColumn(maxima(error), scales), 1, this.operator.condition() * growth(x.rows));
  }

  /** |x − x*|∞ / (|x|∞ FERR), for the worst column. Since FERR is a bound, any ratio above 1 counts as infinite. */
  ferrCoverage(solution: Matrix, ferr: readonly number[]): number {
    const scales = maxima(solution).map((size, j) => size * ferr[j]);
    const worst = worstColumn(maxima(solution.minus(this.x)), scales);
    return worst <= 1 && ferr.every((bound) => bound >= 0) ? worst : Infinity;
  }

  /** For each column, the least entry of |A| |x| + |b|, and |A⁻¹|∞ times the largest over |x|∞. */
  private sensitivity(): readonly { least: number; gain: number }[] {
    if (this.columns) return this.columns;
    const weights = this.weights(this.xInRange);
    const [most, sizes] = [maxima(weights), maxima(this.xInRange)];
    const inverseNorm = this.operator.inverse()?.normInf() ?? Infinity;
    this.columns = minima(weights).map((least, j) => ({ least, gain: (inverseNorm * most[j]) / sizes[j] }));
    return this.columns;
  }

  /** The backward error that a stable solution earns, where the solver has scaled the rows by `shrink` or more. */
  private earned(j: number, shrink: number): number {
    const { nz, precision } = this;
    // The smallest weight as the solver saw it, in units of the safe minimum.
    const least = (this.sensitivity()[j].least * (shrink / (this.operator.unit * this.unit))) / precision.safeMin;
    return nz * (precision.eps + 1 / Math.max(least, nz));
  }

  /** FERR / (nz eps |A⁻¹|∞ | |A| |x| + |b| |∞ / |x|∞): a bound far above this one tells the user nothing. */
  ferrExcess(ferr: readonly number[], shrink = 1): number {
    const scales = ferr.map((_, j) => this.earned(j, shrink) * this.sensitivity()[j].gain);
    return worstColumn(ferr.map(Math.abs), scales);
  }

  /** BERR / (nz eps + nz safeMin / minᵢ (|A| |x| + |b|)ᵢ), for the worst column. */
  berrSize(berr: readonly number[], shrink = 1): number {
    if (!berr.every((bound) => bound >= 0)) return Infinity;
    const scales = berr.map((_, j) => this.earned(j, shrink));
    return worstColumn(berr, scales);
  }

  /** maxᵢ |b − A x|ᵢ / ((BERR + nz eps) (|A| |x| + |b|)ᵢ): the backward error is what BERR says, but for rounding. */
  berrCoverage(solution: Matrix, berr: readonly number[]): number {
    const x = timesUnit(solution, this.unit);
    const [r, weights] = [this.residualOf(x), this.weights(x)];
    let worst = 0;
    for (let j = 0, k = 0; j < x.cols; j++) {
      const bound = berr[j] + this.nz * this.precision.eps;
      for (let i = 0; i < x.rows; i++, k++) {
        if (sizeAt(r, k) !== 0) worst = Math.max(worst, sizeAt(r, k) / (heap[weights.real + k] + this.tiny) / bound);
      }
    }
    return worst;
  }
}

/** |I − X A| / (|A| |A⁻¹| n eps), or the same of I − A X if that is smaller: a stable inversion bounds only one. */
export function inverseResidual({ a, unit, condition }: Operator, computed: Matrix, { eps }: Precision): Measure {
  const scale = condition();
  const [x, identity] = [timesUnit(computed, 1 / unit), Matrix.identity(a.rows)];
  const left = identity.minusProduct(x, a).norm1();
  const error = left <= scale * a.rows * eps ? left : Math.min(left, identity.minusProduct(a, x).norm1());
  return relative(error, scale, EPS * a.rows);
}

/** max(RCOND κ, 1 / (RCOND κ)) − 1. If RCOND or 1/κ is zero, the other one over eps. */
export function conditionRatio(rcond: number, condition: number, { eps }: Precision): number {
  if (!(rcond >= 0)) return Infinity;
  if (rcond === 0 || condition === Infinity) return (rcond + 1 / condition) / eps;
  return Math.max(rcond * condition, 1 / (rcond * condition)) - 1;
}

/** (1 / (RCOND κ) − 1) / (n κ eps), if positive: an estimate of |A⁻¹| is some |A⁻¹ v| / |v|, and so never too large. */
export function conditionExcess(rcond: number, condition: number, n: number): Measure {
  const excess = condition === Infinity || rcond === 0 ? 0 : Math.max(0, 1 / (rcond * condition) - 1);
  return relative(excess, 1, EPS * Math.max(1, n) * condition);
}
