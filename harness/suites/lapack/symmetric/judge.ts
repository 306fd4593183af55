/** What eigenvalues and eigenvectors of a Hermitian matrix must satisfy, whichever routine gave them. */

import { inRange, largest, type Measure, relative } from '../../../../checks/common/measure.ts';
import { orthogonality, orthogonalityByGaps } from '../../../../checks/common/orthogonality.ts';
import {
  decompositionResidual,
  spectrumError,
  subspaceResiduals,
  type Tridiagonal,
} from '../../../../checks/symmetric/decomposition.ts';
import { Matrix, type Uplo } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Expect } from '../../../kit/index.ts';
import type { Selection } from './selection.ts';

export const SPECTRUM = '|w − λ| / (|λ| ⌈n/20⌉ ulp)';

export const eased = (measure: Measure, slack: number): Measure => ({
  ...measure,
  allowance: slack * measure.allowance,
});

export function judgeSpectrum(expect: Expect, spectrum: readonly number[], w: readonly number[]): void {
  expect.ratio(SPECTRUM, spectrumError(spectrum, w));
  expect.ascending('W', w);
}

/** A = Z Λ Zᴴ with Z unitary. */
export function judgeDecomposition(expect: Expect, a: Matrix, z: Matrix, w: readonly number[]): void {
  expect.ratio('|A − Z Λ Zᴴ| / (|A| n ulp)', decompositionResidual(a, z, { d: w }));
  expect.ratio('|I − Zᴴ Z| / (n ulp)', orthogonality(z));
}

export const judgeCount = (expect: Expect, count: number, w: readonly number[]): boolean =>
  expect.that('M counts the selected eigenvalues', w.length === count, () => `M = ${w.length}, not ${count}`);

/** The values are the selected slice of the whole spectrum. */
export function judgeSlice(
  expect: Expect,
  spectrum: readonly number[],
  { first, count, slack = 1 }: Selection,
  w: readonly number[],
): void {
  if (!judgeCount(expect, count, w)) return;
  const measure = spectrumError(spectrum, w, first, count);
  expect.ratio(SPECTRUM, measure, () => eased(measure, slack));
  expect.ascending('W', w);
}

/** MRRR shifts by up to the spectrum's diameter, 2 |λ|, and then perturbs the factors by several ulp on purpose. */
export const MRRR_SLACK = 8;

/** For part of the spectrum the shift may lie inside it, where the factors are allowed to grow 64-fold. */
export const MRRR_SUBSET_SLACK = 64;

/** The ABSTOL for the most accurate eigenvalues, unless the matrix is so small that it would ask for less than 0 does. */
export const tightTolerance = (spectrum: readonly number[], { ulp, safeMin }: Precision): number =>
  largest(spectrum) * ulp > 2 * safeMin ? 2 * safeMin : 0;

/** An ABSTOL that asks for half the digits. */
export const looseTolerance = (spectrum: readonly number[], { ulp, round }: Precision): number =>
  round(Math.sqrt(ulp) * largest(spectrum));

/** From such eigenvalues inverse iteration may not converge, which leaves them no less right. */
export function judgeLoosely(
  { w, info, expect }: { w: readonly number[]; info: number; expect: Expect },
  spectrum: readonly number[],
  { first, count }: Selection,
  abstol: number,
  { ulp }: Precision,
): void {
  if (!judgeCount(expect, count, w)) return;
  const measure = spectrumError(spectrum, w, first, count);
  const allowance = measure.allowance + (abstol && abstol / measure.scale / ulp);
  expect.ratio(`|w − λ| / (ABSTOL + |λ| ⌈n/20⌉ ulp)${info > 0 ? ' when vectors do not converge' : ''}`, {
    ...measure,
    allowance,
  });
}

/** Inverse iteration may fail to converge, and say so, on five or more eigenvalues that agree to working precision. */
export function toleratedInfo(spectrum: readonly number[], { ulp }: Precision): 0 | 'any' {
  const width = 100 * ulp * largest(spectrum);
  for (let k = 4; k < spectrum.length; k++)
    if (spectrum[k] - spectrum[k - 4] < width && spectrum[k] > spectrum[k - 4]) return 'any';
  return 0;
}

/** Whether the vectors of a call that `toleratedInfo` covers can be judged. */
export const converged = ({ info, expect }: { info: number; expect: Expect }): boolean =>
  info === 0 || expect.usually('every vector of a tight cluster converges', false, () => `INFO = ${info}`);

/** A Z = Z Λ with orthonormal columns, from inverse iteration or MRRR. */
export function judgeEigenvectors(
  expect: Expect,
  a: Matrix,
  z: Matrix,
  w: readonly number[],
  { ulp }: Precision,
  slack = 1,
): void {
  const { projected, direct } = subspaceResiduals(a, z, { d: w });
  // Zᴴ A Z − Λ = Zᴴ (A Z − Z Λ) − (I − Zᴴ Z) Λ, so it is guaranteed no more than the two checks after it.
  expect.ratio('|Zᴴ A Z − Λ| / (|A| n ulp)', projected, () => eased(direct, slack));
  expect.ratio('|A Z − Z Λ| / (|A| n ulp)', direct, () => eased(direct, slack));
  expect.ratio('|I − Zᴴ Z| / (n ulp)', orthogonality(z), () => orthogonalityByGaps(z, w, a.norm1(), ulp));
}

/** Entries that were left unwritten have had their warning already. */
export function judgeConverged(expect: Expect, ifail: readonly number[]): void {
  expect.that(
    'IFAIL names no vector when INFO = 0',
    ifail.every((index) => index === 0 || index > 2 ** 30),
  );
}

export function judgeOverwritten(expect: Expect, uplo: Uplo, a: Matrix, { d, e }: Required<Tridiagonal>): void {
  const beside = a.diagonal(uplo === 'U' ? 1 : -1);
  expect.that(
    'T overwrites the middle diagonals of A',
    a.diagonal().equals(Matrix.column(d)) && beside.equals(Matrix.column(e)),
  );
}

/** Q is unitary and Qᴴ A Q is tridiagonal. */
export function judgeReduces(expect: Expect, matrix: Matrix, q: Matrix, slack = 1): void {
  const { a, norm, unit } = inRange(matrix);
  const t = q.adjoint().times(a.times(q));
  expect.ratio(
    '|Qᴴ A Q − its three middle diagonals| / (|A| n ulp)',
    relative(t.minus(t.band(1, 1)).norm1(), norm, slack * a.rows, unit),
  );
  expect.ratio('|I − Qᴴ Q| / (n ulp)', orthogonality(q, slack * q.rows));
}
