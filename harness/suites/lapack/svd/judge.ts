/** What singular values and vectors must satisfy, whichever routine gave them. */
import { orthogonality, rowOrthogonality } from '../../../../checks/common/orthogonality.ts';
import { oneSidedResidual, singularValueError, svdResidual, tripletResidual } from '../../../../checks/svd/svd.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { type Expect, qualified } from '../../../kit/index.ts';
import type { SvdProblem } from './problems.ts';
import type { Selection } from './selection.ts';

/** A matrix that was not asked for is left out. There may be fewer vectors than values, or more. */
export interface Svd {
  readonly s: readonly number[];
  readonly u?: Matrix;
  readonly vt?: Matrix;
}

/** The whole SVD of A, or the selected part of it. */
export function judgeSvd(expect: Expect, { a, sigma }: SvdProblem, { s, u, vt }: Svd, selection?: Selection): void {
  const all = Math.min(a.rows, a.cols);
  const { first = 0, count = all } = selection ?? {};
  const seen = (): string => `NS = ${s.length}, not ${count}`;
  if (selection && !expect.that('NS counts the selected singular values', s.length === count, seen)) return;
  expect.ratio('|s − σ| / (σ₁ max(m, n) ulp)', singularValueError(sigma(), s, Math.max(a.rows, a.cols), first, count));
  expect.that(
    'S descends and is not negative',
    s.every((value, k) => value >= (s[k + 1] ?? 0)),
  );
  // The drivers return at once from an empty matrix, and leave even a full U or Vᴴ unset.
  if (all === 0) return;
  if (u) expect.ratio('|I − Uᴴ U| / (m ulp)', orthogonality(u));
  if (vt) expect.ratio('|I − Vᴴ V| / (n ulp)', rowOrthogonality(vt));
  const d = s.slice(0, Math.min(u?.cols ?? count, vt?.rows ?? count));
  if (u && vt && count === all) expect.ratio('|A − U Σ Vᴴ| / (|A| max(m, n) ulp)', svdResidual(a, u, { d }, vt));
  else if (u && vt) expect.ratio('|A V − U Σ|, |Aᴴ U − V Σ| / (|A| max(m, n) ulp)', tripletResidual(a, u, d, vt));
  else if (u) expect.ratio('|A Aᴴ U − U Σ²| / (|A|² max(m, n) ulp)', oneSidedResidual(a, u, d));
  else if (vt) expect.ratio('|Aᴴ A V − V Σ²| / (|A|² max(m, n) ulp)', oneSidedResidual(a.adjoint(), vt.adjoint(), d));
}

/**
 * A result of bisection and inverse iteration, which are at their weakest where σ and −σ nearly meet.
 * A routine that `rescales` an extreme matrix must do the same to an interval.
 */
export function judgeSelected(
  expect: Expect,
  problem: SvdProblem,
  svd: Svd,
  selection: Selection,
  { ulp, safeMin }: Precision,
  rescales = false,
): void {
  const sigma = problem.sigma();
  const [top = 1, bottom = 1] = [sigma[0], sigma.at(-1)];
  const extreme = rescales && top > 0 && Math.min(top, 1 / top) < Math.sqrt(safeMin) / ulp;
  const { first, count, args } = selection;
  const cuts = (k: number): boolean => sigma[k - 1] - sigma[k] < 100 * sigma.length * ulp * top;
  const situation =
    (extreme && args.range === 'V' && 'for an interval at an extreme scale') ||
    (bottom <= top * ulp ** 0.25 && 'nearly singular') ||
    (args.range === 'I' && (cuts(first) || cuts(first + count)) && 'cutting a cluster');
  judgeSvd(qualified(expect, situation), problem, svd, selection);
}
