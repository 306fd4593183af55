/** The checks that several of these routines share. */

import {
  type Balancing,
  balanced,
  canIsolateMore,
  imbalance,
  isBalancing,
  isIsolated,
} from '../../../../checks/common/balance.ts';
import { type Measure, ratioOf } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { invariantsResidual, similarityResidual } from '../../../../checks/common/similarity.ts';
import { diagonalBlocks } from '../../../../checks/nonsymmetric/reordering.ts';
import { diagonalMismatch, isSchurForm, spectrumResidual } from '../../../../checks/nonsymmetric/schur.ts';
import { isScaleJustified, type SylvesterEquation, sylvesterResidual } from '../../../../checks/nonsymmetric/solves.ts';
import { asColumn, type Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Expect } from '../../../kit/index.ts';

/** B is A after the unitary similarity Q. The names are those that the checks go by. */
export function judgeSimilarity(
  expect: Expect,
  a: Matrix,
  q: Matrix,
  b: Matrix,
  [A, Q, B] = 'AZT' as Iterable<string>,
): void {
  expect.ratio(`|${A} − ${Q} ${B} ${Q}ᴴ| / (|${A}| n ulp)`, similarityResidual(a, q, b));
  expect.ratio(`|I − ${Q}ᴴ ${Q}| / (n ulp)`, orthogonality(q));
}

/** Tells whether T is a Schur form, on which more may be built. */
export function judgeSchurForm(expect: Expect, t: Matrix, w: Matrix | undefined, { safeMin }: Precision): boolean {
  if (!expect.that('T is in Schur canonical form', isSchurForm(t))) return false;
  if (w) expect.ratio('|W − the eigenvalues of T| / (|W| ulp)', diagonalMismatch(t, w, safeMin));
  return true;
}

/** Gives the balanced matrix, unless ILO, IHI and SCALE describe none. Any balancing that does its job will do. */
export function judgeBalancing(
  result: Balancing & { expect: Expect },
  job: string,
  a: Matrix,
  precision: Precision,
): Matrix | undefined {
  const { expect, ilo, ihi, scale } = result;
  const seen = (): string => `ILO = ${ilo}, IHI = ${ihi}, SCALE = (${scale.slice(0, 12).join(', ')})`;
  if (!expect.that('ILO, IHI and SCALE describe a balancing of the kind asked for', isBalancing(result, job), seen))
    return undefined;
  const b = balanced(a, result);
  if ('PB'.includes(job)) {
    const holds = isIsolated(b, result) && !canIsolateMore(b, result);
    expect.that('the eigenvalues that can be isolated are those outside ILO:IHI', holds, seen);
  }
  if ('SB'.includes(job))
    expect.ratio('the largest quotient of the norms of a row and its column / √n', imbalance(b, result, precision));
  return b;
}

/**
 * One result of several calls that differ only in what else they compute. Netlib wants it equal bit for bit. Where it
 * is not, `wrong` judges that call on its own.
 */
export function agree<R extends { expect: Expect }>(
  name: string,
  [full, ...partial]: readonly R[],
  pick: (result: R) => Matrix | readonly number[],
  precision: Precision,
  wrong?: (result: R) => readonly (Measure | number)[],
): void {
  const first = asColumn(pick(full));
  const differing = partial.filter((result) => !first.equals(asColumn(pick(result))));
  for (const result of differing.length > 0 ? differing : partial.slice(0, 1)) {
    const apart = wrong && ((): number => Math.max(...wrong(result).map((measure) => ratioOf(measure, precision))));
    result.expect.same(`${name} does not depend on what else is computed`, first, pick(result), apart);
  }
}

type Spectral = { readonly w: Matrix; readonly expect: Expect };

/** The calls give one W, or else each gives eigenvalues of A. */
export function agreeOnValues(a: Matrix, results: readonly Spectral[], precision: Precision): void {
  agree(
    'W',
    results,
    ({ w }) => w,
    precision,
    ({ w }) => [spectrumResidual(a, w)],
  );
}

/** The calls give one T, or else each gives a Schur form with the eigenvalues of the first and the invariants of A. */
export function agreeOnForm<R extends Spectral>(
  a: Matrix,
  results: readonly R[],
  formOf: (result: R) => Matrix,
  precision: Precision,
): void {
  agree('T', results, formOf, precision, (other) => {
    const t = formOf(other);
    return [isSchurForm(t) ? spectrumResidual(t, results[0].w) : Infinity, invariantsResidual(a, t)];
  });
}

export const REFUSED = 'only blocks that are close refuse a swap';
export const PERTURBED = 'INFO > 0 only if a diagonal block of the equation is nearly singular';

/** The parts of `x` that lie where the Schur form `t` has its diagonal blocks. */
export const blocksLike = (t: Matrix, x: Matrix): Matrix[] =>
  diagonalBlocks(t).map((rows) => x.block(rows[0], rows[0], rows.length, rows.length));

export function judgeScaledSolution(
  formula: string,
  equation: SylvesterEquation,
  x: Matrix,
  { scale, info, expect }: { scale: number; info: number; expect: Expect },
  precision: Precision,
): void {
  if (!expect.that('X is finite', Number.isFinite(x.normMax()))) return;
  expect.ratio(formula, sylvesterResidual(equation, x, scale, precision));
  expect.that(
    'SCALE is 1 unless overflow or singularity is near',
    isScaleJustified(equation, x, scale, precision, info > 0),
    () => `SCALE = ${scale}`,
  );
}
