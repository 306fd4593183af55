/** The values of ABSTOL, and what is still owed when inverse iteration does not converge. */
import { largest, relative } from '../../../../checks/common/measure.ts';
import { eigenpairErrors, spectrumError } from '../../../../checks/symmetric/decomposition.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import type { Expect } from '../../../kit/index.ts';
import { judgeCount } from './judge.ts';
import type { Eigenproblem } from './problems.ts';
import type { Selection } from './selection.ts';

/**
 * The ABSTOL for the most accurate eigenvalues, or 0 or −1 for the default: they lead down different paths. For a
 * matrix near underflow the first would ask for less than the default does.
 */
export function tightTolerance(spectrum: readonly number[], random: Random): number {
  const { ulp, safeMin } = random.precision;
  return random.integer(0, 1) && largest(spectrum) * ulp > 2 * safeMin ? 2 * safeMin : random.integer(-1, 0);
}

/** An ABSTOL that asks for half the digits. */
export const looseTolerance = (spectrum: readonly number[], { ulp, round }: Precision): number =>
  round(Math.sqrt(ulp) * largest(spectrum));

export interface Selected {
  readonly w: number[];
  readonly z?: Matrix;
  readonly ifail?: number[];
  readonly info: number;
  readonly expect: Expect;
}

/** A cluster is tight if this many different eigenvalues lie within this many ulp of the norm. */
const TIGHT = { count: 5, ulps: 100 };

/** On a tight cluster an INFO > 0 is an error of its own name, after which the other results are still judged. */
export function infoOnClusters(spectrum: readonly number[], { ulp }: Precision): 0 | 'any' {
  const width = TIGHT.ulps * ulp * largest(spectrum);
  const spans = spectrum.slice(TIGHT.count - 1).map((last, k) => last - spectrum[k]);
  return spans.some((span) => span > 0 && span < width) ? 'any' : 0;
}

export const converged = ({ info, expect }: Pick<Selected, 'info' | 'expect'>): boolean =>
  info === 0 || expect.that('every vector of a tight cluster converges', false, () => `INFO = ${info}`);

/** All vectors but INFO of them are right, to a further `tolerance` ulp. */
export function judgeOtherVectors({ w, z, ifail, info, expect }: Selected, a: Matrix, tolerance = 0): void {
  if (!z?.size) return;
  const failed = new Set(ifail?.filter((index) => index >= 1 && index <= w.length));
  if (ifail) expect.that('IFAIL names INFO vectors', failed.size === info, () => `INFO = ${info}, IFAIL = ${ifail}`);
  const errors = [...Float64Array.from(eigenpairErrors(a, z, w)).sort()].slice(0, Math.max(0, w.length - info));
  expect.ratio(
    'max(|A z − λ z|, |A| |1 − |z|₂|) / (n (ABSTOL + |A| ulp)), but for INFO vectors',
    relative(largest(errors), 1, a.rows * (1 + tolerance)),
  );
}

/** Inverse iteration orthogonalizes the vectors of eigenvalues that lie within this share of the norm. */
const CLUSTER = 1e-3;

/** Its test of convergence is an absolute one, which a block of the tridiagonal with a smaller norm may not meet. */
const MODERATE = 0.25;

export const hasModerateNorm = (spectrum: readonly number[]): boolean =>
  largest(spectrum) >= MODERATE && largest(spectrum) <= 1 / CLUSTER;

function judgeLooseVectors(
  { z, info, expect }: Selected & { z: Matrix },
  spectrum: readonly number[],
  first: number,
  abstol: number,
): void {
  const norm = largest(spectrum);
  const isNear = (k: number, other: number): boolean => Math.abs(spectrum[other] - spectrum[k]) <= CLUSTER * norm;
  const mayFail = (k: number): boolean => isNear(k, k - 1) || isNear(k, k + 1) || Math.abs(spectrum[k]) < MODERATE;
  const excused = spectrum.filter((_, k) => k >= first && k < first + z.cols && mayFail(k)).length;
  expect.that(
    'with a loose ABSTOL the vectors of isolated eigenvalues converge',
    info <= excused,
    () => `INFO = ${info}, and ${excused} eigenvalues are small or lie in clusters`,
  );
  if (info > 0) return;
  const overlap = z.op('C').times(z).band(-1, z.cols).normMax();
  // Outside a cluster two vectors are orthogonal through their residuals.
  const bound = CLUSTER + (2 * abstol) / (CLUSTER * norm);
  expect.that(
    'with a loose ABSTOL the vectors are independent',
    overlap <= bound,
    () => `an inner product is ${overlap}`,
  );
}

/** From loose eigenvalues inverse iteration may not converge, which leaves them and the other vectors no less right. */
export function judgeLoosely(
  result: Selected,
  { a, spectrum }: Eigenproblem,
  { first, count }: Selection,
  abstol: number,
  { ulp }: Precision,
): void {
  const { w, info, expect } = result;
  if (!judgeCount(expect, count, w)) return;
  const share = abstol && abstol / largest(spectrum()) / ulp;
  const values = spectrumError(spectrum(), w, first, count);
  const right = expect.ratio(`|w − λ| / (ABSTOL + |λ| ⌈n/20⌉ ulp)${info > 0 ? ' when vectors do not converge' : ''}`, {
    ...values,
    allowance: values.allowance + share,
  });
  if (!right) return;
  judgeOtherVectors(result, a, share);
  if (abstol > 0 && result.z?.size) judgeLooseVectors({ ...result, z: result.z }, spectrum(), first, abstol);
}
