/** The verdicts that both routines get, once the factors of GEDMDQ are lifted to the space of the snapshots. */
import { difference, distance } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { allowedRanks, leftVectorResidual, Projection } from '../../../../checks/dmd/dmd.ts';
import { isPaired } from '../../../../checks/nonsymmetric/schur.ts';
import { singularValues } from '../../../../checks/reference/spectrum.ts';
import { columnNorms } from '../../../../matgen/matrix/entries.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Snapshots } from '../../../../matgen/types/dmd/snapshots.ts';
import type { Expect } from '../../../kit/index.ts';

export interface Scaled extends Snapshots {
  readonly sigma: readonly number[];
  /** Whether a zero state has an image that is not zero. */
  readonly inconsistent: boolean;
}

/** The snapshots after the scaling that JOBS asks for, which leaves a zero column alone. */
export function scaledBy(jobs: string, { a, x, y }: Snapshots): Scaled {
  const [states, images] = [columnNorms(x), columnNorms(y)];
  const factors = (jobs === 'Y' ? images : states).map((length) => (jobs === 'N' || length === 0 ? 1 : 1 / length));
  const scaled = x.scaleColumns(factors);
  return {
    a,
    x: scaled,
    y: y.scaleColumns(factors.map((factor, j) => (jobs === 'C' && states[j] === 0 ? 0 : factor))),
    sigma: singularValues(scaled),
    inconsistent: states.some((length, j) => length === 0 && images[j] > 0),
  };
}

export interface Decomposition {
  readonly k: number;
  readonly sigma: readonly number[];
  /** The leading left singular vectors: at least K of them. */
  readonly u: Matrix;
  readonly reig: Matrix;
  readonly imeig: Matrix;
  readonly eigs: Matrix;
  readonly res: readonly number[];
  readonly w: Matrix;
  readonly z: Matrix | undefined;
  readonly b: Matrix;
}

export interface Request {
  readonly jobr: string;
  readonly jobf: string;
  readonly nrnk: number;
  readonly tol: number;
}

/** Gives Λ and the projection, if more may be built on them. */
export function judgeDecomposition(
  expect: Expect,
  { a, x, sigma: exact, inconsistent }: Scaled,
  { jobr, jobf, nrnk, tol }: Request,
  { k, sigma, u, reig, imeig, eigs, res, w, z, b }: Decomposition,
  precision: Precision,
): { lambda: Matrix; projection: Projection } | undefined {
  expect.descending('σ', sigma);
  if (!expect.ratio('|σ − σ(X)| / (σ₁ m ulp)', distance(exact, sigma, exact[0], x.rows))) return undefined;
  const [least, most] = allowedRanks(sigma, nrnk, tol, precision);
  const seen = (): string => `K = ${k}, and should be ${least}`;
  if (!expect.that('K follows from σ, NRNK and TOL', k >= least && k <= most, seen)) return undefined;
  const isOrthonormal = expect.ratio('|I − Uᴴ U| / (m ulp)', orthogonality(u));
  if (!expect.ratio('|X Xᴴ U − U Σ²| / (σ₁² m ulp)', leftVectorResidual(x, u, sigma)) || !isOrthonormal)
    return undefined;

  const lambda = precision.complex ? eigs : Matrix.fromParts(reig, imeig);
  if (!precision.complex && !expect.that('complex eigenvalues come in conjugate pairs', isPaired(lambda)))
    return undefined;
  // No operator gives the image of a zero state, and rounding errors have made that state part of the basis.
  if (inconsistent && k === x.cols) return undefined;
  const basis = u.columns(0, k);
  const projection = new Projection(a, basis, sigma, lambda);
  expect.ratio('σ_min(Uᴴ A U − λ I) / (|A| κ m ulp)', projection.valueError());
  if (jobf === 'R') expect.ratio('|B − A U| / (|A| κ m ulp)', projection.imageError(b));
  if (w.cols === 0) return { lambda, projection };
  expect.ratio('|Uᴴ A U W − W Λ| / (|A| κ m ulp)', projection.vectorError(w));
  if (z) expect.ratio('|Z − U W| / (|Z| m ulp)', difference(basis.times(w), z, x.rows));
  if (jobf === 'E') expect.ratio('|B − A U W| / (|A| κ m ulp)', projection.exactModeError(b, w));
  if (jobr === 'R') expect.ratio('|RES − |A z − λ z| | / (|A| κ m ulp)', projection.residualNormError(res, w));
  return { lambda, projection };
}
