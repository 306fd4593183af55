/** The condition numbers of a cluster of eigenvalues, against their definitions. */
import { relative } from '../../../../checks/common/measure.ts';
import {
  factorApart,
  hasClosePair,
  pencilNorm,
  pencilSeparation,
  projectorBounds,
  sampledSeparation,
} from '../../../../checks/generalized/conditioning.ts';
import { blocksOf, crossings } from '../../../../checks/generalized/schur.ts';
import { type Pencil, subPencil } from '../../../../matgen/matrix/pencil.ts';
import type { Context, Expect } from '../../../kit/index.ts';

/** The largest m n for which we form the Sylvester map of an m×m and an n×n pencil. */
const MOST_UNKNOWNS = 42;

interface Estimator {
  /** Estimates in the Frobenius norm are never below Dif. */
  readonly bounding: boolean;
  /** A coupling of 1/√ulp can hide a small Dif from any cheap estimator, by as much as that factor. */
  readonly treacherous?: boolean;
}

interface Separation {
  readonly value: number;
  /** 1 for Dif itself. A sample is seldom more than this many times too large. */
  readonly spread: number;
}

export function separationOf({ random }: Context, first: Pencil, second: Pencil): Separation {
  const [m, n] = [first.a.rows, second.a.rows];
  if (m * n <= MOST_UNKNOWNS) return { value: pencilSeparation(first, second), spread: 1 };
  const given = { a: random.matrix(m, n), b: random.matrix(m, n) };
  return { value: sampledSeparation(first, second, given), spread: Math.sqrt(2 * m * n) };
}

export function judgeDif(
  { precision }: Context,
  expect: Expect,
  estimate: number,
  { value: truth, spread }: Separation,
  pencil: Pencil,
  { bounding, treacherous }: Estimator,
): void {
  const [n, norm] = [pencil.a.rows, pencilNorm(pencil)];
  // The library's estimate, which may be in the 1-norm, has the spread of a sample too.
  const factor = factorApart(estimate, truth, n * precision.ulp * norm) / (10 * spread ** 2);
  const eased = treacherous && estimate > truth ? () => factor * Math.sqrt(precision.ulp) : undefined;
  if (spread > 1) return void expect.ratio('DIF against a sampled Dif, as a factor over 20 m n', factor, eased);
  expect.ratio('DIF against Dif, as a factor over 10', factor, eased);
  if (bounding) expect.ratio('(Dif − DIF) / (|(A, B)| n ulp)', relative(Math.max(0, truth - estimate), norm, n));
}

/** Whether a block in the first m rows of a Schur form is within this share of its norm of a block in the others. */
export const partsAreClose = (form: Pencil, m: number, share: number): boolean =>
  hasClosePair(
    form,
    crossings(blocksOf(form.a), ({ at }) => at >= m),
    share,
  );

/** Where the two parts share an eigenvalue an estimator may overflow, which has a check of its own. */
export function judgeDifRange(
  { precision }: Context,
  expect: Expect,
  form: Pencil,
  m: number,
  difs: readonly number[],
): boolean {
  if (difs.some(Number.isNaN) && partsAreClose(form, m, form.a.rows * precision.ulp))
    return expect.that('DIF is a number where the two parts share an eigenvalue', false);
  return expect.that(
    'DIF is finite and not negative',
    difs.every((dif) => dif >= 0 && dif < Infinity),
  );
}

interface ClusterEstimates extends Estimator {
  /** PL and PR. */
  readonly projectors?: readonly number[];
  /** Of Difu and Difl. */
  readonly difs?: readonly number[];
}

/** The condition numbers of the leading m eigenvalues of a Schur form, against their definitions. */
export function judgePencilCluster(
  context: Context,
  expect: Expect,
  form: Pencil,
  m: number,
  { projectors, difs, ...estimator }: ClusterEstimates,
): void {
  const [n, norm] = [form.a.rows, pencilNorm(form)];
  if (m === 0 || m === n) {
    if (projectors)
      expect.that(
        'PL = PR = 1 when all or nothing is selected',
        projectors.every((p) => p === 1),
      );
    for (const dif of difs ?? [])
      expect.ratio('|DIF − |(A, B)|_F| / (|(A, B)|_F n ulp)', relative(Math.abs(dif - norm), norm, n));
    return;
  }
  if (difs && !judgeDifRange(context, expect, form, m, difs)) return;
  if (projectors)
    expect.that(
      '0 ≤ PL, PR ≤ 1',
      projectors.every((p) => p >= 0 && p <= 1 + 4 * context.precision.ulp),
    );
  if (!(projectors || difs)) return;
  const [first, second] = [subPencil(form, 0, m), subPencil(form, m)];
  const difu = separationOf(context, first, second);
  if (difs) {
    judgeDif(context, expect, difs[0], difu, form, estimator);
    judgeDif(context, expect, difs[1], separationOf(context, second, first), form, estimator);
  }
  if (!projectors) return;
  // Reference LAPACK takes PL from R and PR from L, and its documentation says the opposite. Either will do.
  const [pl, pr] = projectors;
  const [fromR, fromL] = projectorBounds(form, m);
  const gap = Math.min(Math.abs(pl - fromR) + Math.abs(pr - fromL), Math.abs(pl - fromL) + Math.abs(pr - fromR));
  const size = Math.max(fromR, fromL, pl, pr);
  const weight = difu.value / difu.spread / norm;
  expect.ratio('|(PL, PR) − definition| Difu / (|(PL, PR)| |(A, B)| n ulp)', relative(gap * weight, size, n));
}
