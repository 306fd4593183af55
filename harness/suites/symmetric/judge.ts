/** What eigenvalues and eigenvectors of a Hermitian matrix must satisfy, whichever routine gave them. */
import { decompositionResidual, spectrumError, subspaceResiduals } from '../../../checks/hermitian.ts';
import { inRange, largest, relative } from '../../../checks/measure.ts';
import { orthogonality, orthogonalityByGaps } from '../../../checks/orthogonality.ts';
import type { Matrix } from '../../../matgen/matrix.ts';
import type { Precision } from '../../../matgen/precision.ts';
import type { Expect } from '../../suite/index.ts';
import type { Selection } from './selection.ts';

export const SPECTRUM = '|w − λ| / (|λ| ⌈n/20⌉ ulp)';

export function judgeSpectrum(expect: Expect, spectrum: readonly number[], w: readonly number[]): void {
  expect.ratio(SPECTRUM, spectrumError(spectrum, w));
  expect.ascending('W', w);
}

/** A = Z Λ Zᴴ with Z unitary. */
export function judgeDecomposition(expect: Expect, a: Matrix, z: Matrix, w: readonly number[]): void {
  expect.ratio('|A − Z Λ Zᴴ| / (|A| n ulp)', decompositionResidual(a, z, { d: w }));
  expect.ratio('|I − Zᴴ Z| / (n ulp)', orthogonality(z));
}

/** The values are the selected slice of the whole spectrum. */
export function judgeSlice(
  expect: Expect,
  spectrum: readonly number[],
  { first, count }: Selection,
  w: readonly number[],
): void {
  if (!expect.that('M counts the selected eigenvalues', w.length === count, () => `M = ${w.length}, not ${count}`))
    return;
  expect.ratio(SPECTRUM, spectrumError(spectrum, w, first, count));
  expect.ascending('W', w);
}

/** Inverse iteration may fail to converge, and say so, on many eigenvalues that agree to working precision. */
export function toleratedInfo(spectrum: readonly number[], { ulp }: Precision): 0 | 'any' {
  const width = 100 * ulp * largest(spectrum);
  return spectrum.some((value, k) => spectrum[k + 20] - value < width && spectrum[k + 20] > value) ? 'any' : 0;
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
): void {
  const { projected, direct } = subspaceResiduals(a, z, { d: w });
  expect.ratio('|Zᴴ A Z − Λ| / (|A| n ulp)', projected);
  expect.ratio('|A Z − Z Λ| / (|A| n ulp)', direct);
  expect.ratio('|I − Zᴴ Z| / (n ulp)', orthogonality(z), () => orthogonalityByGaps(z, w, a.norm1(), ulp));
}

/** Entries that were left unwritten have had their warning already. */
export function judgeConverged(expect: Expect, ifail: readonly number[]): void {
  expect.that(
    'IFAIL names no vector when INFO = 0',
    ifail.every((index) => index === 0 || index > 2 ** 30),
  );
}

/** Q is unitary and Qᴴ A Q is tridiagonal. */
export function judgeReduces(expect: Expect, matrix: Matrix, q: Matrix): void {
  const { a, norm, unit } = inRange(matrix);
  const t = q.adjoint().times(a.times(q));
  expect.ratio(
    '|Qᴴ A Q − its three middle diagonals| / (|A| n ulp)',
    relative(t.minus(t.band(1, 1)).norm1(), norm, a.rows, unit),
  );
  expect.ratio('|I − Qᴴ Q| / (n ulp)', orthogonality(q));
}
