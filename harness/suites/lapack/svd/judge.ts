/** What singular values and vectors must satisfy, whichever routine gave them. */
import { orthogonality, rowOrthogonality } from '../../../../checks/common/orthogonality.ts';
import { oneSidedResidual, singularValueError, svdResidual, tripletResidual } from '../../../../checks/svd/svd.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { type Expect, expectEqual, qualified } from '../../../kit/index.ts';
import type { Selection } from '../symmetric/selection.ts';
import type { SvdProblem } from './problems.ts';

/** A matrix that was not asked for is left out. There may be fewer vectors than values, or more. */
export interface Svd {
  readonly s: readonly number[];
  readonly u?: Matrix;
  readonly vt?: Matrix;
}

function judgeSingularValues(
  expect: Expect,
  { a, sigma }: SvdProblem,
  s: readonly number[],
  selection?: Selection,
): void {
  const { first = 0, count = Math.min(a.rows, a.cols) } = selection ?? {};
  expect.ratio('|s − σ| / (σ₁ max(m, n) ulp)', singularValueError(sigma(), s, Math.max(a.rows, a.cols), first, count));
  expect.that(
    'S descends and is not negative',
    s.every((value, k) => value >= (s[k + 1] ?? 0)),
  );
}

function judgeSingularVectors(expect: Expect, a: Matrix, { s, u, vt }: Svd): void {
  const all = Math.min(a.rows, a.cols);
  // The drivers return at once from an empty matrix, and leave even a full U or Vᴴ unset.
  if (all === 0) return;
  if (u) expect.ratio('|I − Uᴴ U| / (m ulp)', orthogonality(u));
  if (vt) expect.ratio('|I − Vᴴ V| / (n ulp)', rowOrthogonality(vt));
  const d = s.slice(0, Math.min(u?.cols ?? all, vt?.rows ?? all));
  const whole = s.length === all && s.slice(d.length).every((value) => value === 0);
  if (u && vt && whole) expect.ratio('|A − U Σ Vᴴ| / (|A| max(m, n) ulp)', svdResidual(a, u, { d }, vt));
  else if (u && vt) expect.ratio('|A V − U Σ|, |Aᴴ U − V Σ| / (|A| max(m, n) ulp)', tripletResidual(a, u, d, vt));
  else if (u) expect.ratio('|A Aᴴ U − U Σ²| / (|A|² max(m, n) ulp)', oneSidedResidual(a, u, d));
  else if (vt) expect.ratio('|Aᴴ A V − V Σ²| / (|A|² max(m, n) ulp)', oneSidedResidual(a.adjoint(), vt.adjoint(), d));
}

export function judgeSvd(expect: Expect, problem: SvdProblem, svd: Svd): void {
  judgeSingularValues(expect, problem, svd.s);
  judgeSingularVectors(expect, problem.a, svd);
}

/** Singular values closer than this many n ulp σ₁ are a cluster to bisection. */
const CLUSTER = 100;

/**
 * The circumstances in which bisection and inverse iteration are at their weakest. They go into the names of the checks
 * and ease none. The driver scales an extreme matrix, and so must scale an interval; it asks for all values by index.
 */
function hardships(
  sigma: readonly number[],
  { first, count, args }: Selection,
  { ulp, safeMin }: Precision,
  isDriver: boolean,
) {
  const [top = 1, bottom = 1] = [sigma[0], sigma.at(-1)];
  const extreme = isDriver && top > 0 && Math.min(top, 1 / top) < Math.sqrt(safeMin) / ulp;
  const cuts = (k: number): boolean => sigma[k - 1] - sigma[k] < CLUSTER * sigma.length * ulp * top;
  const scaled = extreme && args.range === 'V' && 'for an interval at an extreme scale';
  const singular = bottom <= top * ulp ** 0.25 && 'nearly singular';
  const byIndex = args.range === 'I' && (singular || ((cuts(first) || cuts(first + count)) && 'cutting a cluster'));
  return {
    ofCount: scaled || byIndex || (isDriver && args.range === 'A' && singular),
    ofValues: scaled || byIndex,
    ofVectors: scaled || singular || byIndex,
  };
}

type Selected = Svd & { readonly info: number; readonly iwork: readonly number[]; readonly expect: Expect };

/** Judges BDSVDX or GESVDX. `solve` calls it, and lets any INFO through if that is passed. */
export function judgeSelected(
  problem: SvdProblem,
  selection: Selection,
  { precision, isDriver }: { precision: Precision; isDriver: boolean },
  solve: (info?: 'any') => Selected,
): void {
  const { ofCount, ofValues, ofVectors } = hardships(problem.sigma(), selection, precision, isDriver);
  // A failure on an easy problem has its own check, so that accepting one on a hard problem does not excuse it.
  const { info, iwork, expect, ...svd } = solve(ofVectors ? undefined : 'any');
  if (!ofVectors && !expect.that('INFO = 0, far from singular', info === 0, () => `INFO = ${info}`)) return;
  const counted = qualified(expect, ofCount);
  if (!expectEqual(counted, 'NS counts the selected singular values', 'NS', svd.s.length, selection.count)) return;
  judgeSingularValues(qualified(expect, ofValues), problem, svd.s, selection);
  judgeSingularVectors(qualified(expect, ofVectors), problem.a, svd);
  expect.that('the first NS entries of IWORK are zero', !iwork.some((index) => index !== 0));
}
