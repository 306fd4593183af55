/** What eigenvalues and eigenvectors of a Hermitian matrix must satisfy, whichever routine gave them. */

import { inRange, largest, relative } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { tridiagonalEigenvalues } from '../../../../checks/reference/spectrum.ts';
import {
  decompositionResidual,
  spectrumError,
  subspaceResiduals,
  type Tridiagonal,
} from '../../../../checks/symmetric/decomposition.ts';
import { eased, type Method, orthogonalityByGaps } from '../../../../checks/symmetric/weaker-bounds.ts';
import { Matrix, type Uplo } from '../../../../matgen/matrix/matrix.ts';
import { type Expect, expectEqual } from '../../../kit/index.ts';
import type { Eigenproblem } from './problems.ts';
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

export const judgeCount = (expect: Expect, count: number, w: readonly number[]): boolean =>
  expectEqual(expect, 'M counts the selected eigenvalues', 'M', w.length, count);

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

/** A Z = Z Λ with orthonormal columns, from inverse iteration or MRRR. */
export function judgeEigenvectors(
  method: Method,
  { a, spectrum }: Eigenproblem,
  { z, w, expect }: { z: Matrix; w: readonly number[]; expect: Expect },
  slack = 1,
): void {
  const { projected, direct } = subspaceResiduals(a, z, { d: w });
  // Zᴴ A Z − Λ = Zᴴ (A Z − Z Λ) − (I − Zᴴ Z) Λ, so it is guaranteed no more than the two checks after it.
  expect.ratio('|Zᴴ A Z − Λ| / (|A| n ulp)', projected, () => eased(direct, slack));
  expect.ratio('|A Z − Z Λ| / (|A| n ulp)', direct, () => eased(direct, slack));
  expect.ratio('|I − Zᴴ Z| / (n ulp)', orthogonality(z), () => orthogonalityByGaps(method, z, w, largest(spectrum())));
}

/** An integer that was never written comes back above this. */
const UNWRITTEN = 2 ** 30;

/** At order 1 nothing iterates, and an IFAIL that is left unwritten has had its warning. */
export function judgeConverged(expect: Expect, n: number, ifail: readonly number[]): void {
  expect.that(
    'IFAIL names no vector when INFO = 0',
    ifail.every((index) => index === 0 || (n === 1 && index > UNWRITTEN)),
  );
}

const supportsAreRows = (n: number, isuppz: readonly number[]): boolean =>
  isuppz.every((row, k) => row <= n && row >= (k % 2 === 0 ? 1 : isuppz[k - 1]));

export const judgeSupportRows = (expect: Expect, n: number, isuppz: readonly number[]): boolean =>
  expect.that('ISUPPZ holds a first and a last row for each vector', supportsAreRows(n, isuppz));

export function judgeSupports(expect: Expect, z: Matrix, isuppz: readonly number[]): void {
  if (!judgeSupportRows(expect, z.rows, isuppz)) return;
  let outside = 0;
  for (let k = 0; k < z.cols; k++)
    for (let i = 0; i < z.rows; i++) if (i + 1 < isuppz[2 * k] || i + 1 > isuppz[2 * k + 1]) outside += z.abs(i, k);
  expect.that('each vector is zero outside its ISUPPZ', outside === 0);
}

/** The packed and band drivers leave T in A. It is the T of the scaled matrix, so a positive factor is free. */
export function judgeLeftInA(expect: Expect, spectrum: readonly number[], uplo: Uplo, a: Matrix): void {
  const [d, e] = [0, uplo === 'U' ? 1 : -1].map((k) => a.diagonal(k).realPart().toArray());
  const values = tridiagonalEigenvalues({ d, e });
  const size = largest(values) || 1;
  const wanted = largest(spectrum) || 1;
  const rescaled = values.map((value) => (value / size) * wanted);
  expect.ratio(`${SPECTRUM} for the T that is left in A`, spectrumError(spectrum, rescaled));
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
