/** The GL and GK paths: balancing a pencil, and carrying eigenvectors back. Any valid balancing that works will do. */

import { isBalancing, isIsolated, unbalancedVectors } from '../../../../checks/common/balance.ts';
import { entrywiseError } from '../../../../checks/common/measure.ts';
import {
  balancedPencil,
  canIsolateEigenvalue,
  hasLostLine,
  type PencilBalancing,
  sideOf,
  spread,
} from '../../../../checks/generalized/balance.ts';
import { Matrix, type Side } from '../../../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../../../matgen/matrix/pencil.ts';
import { type Context, type Expect, named, orders, type Result, sweep, type Test } from '../../../kit/index.ts';
import { backExamples, balanceExamples, storedRows } from './examples.ts';
import { byScale } from './judge.ts';
import { pencils } from './problems.ts';
import { ggbak, ggbal } from './qz.signatures.ts';

type Job = 'N' | 'P' | 'S' | 'B';

/** Scaling by powers of ten leaves each side up to √10 off, and a line's largest entry is not its typical one. */
const ROUGHNESS = 100;

export function judgeBothScales(expect: Expect, balancing: PencilBalancing, job: Job): boolean {
  const valid = (['L', 'R'] as const).every((side) => isBalancing(sideOf(balancing, side), job));
  return expect.that('LSCALE and RSCALE hold interchanges and positive factors, as the job allows', valid);
}

/** For a dense pencil that scaling can even out. Below order 5 a few small entries may prevent that. */
export function judgeEvenness(expect: Expect, balanced: Pencil, balancing: PencilBalancing, job: Job): void {
  if (balanced.a.rows < 5 || !'SB'.includes(job)) return;
  expect.that('no row or column underflows or overflows', !hasLostLine(balanced, balancing));
  expect.ratio('largest over smallest row or column, over 100', spread(balanced, balancing) / ROUGHNESS);
}

function balance({ call, precision }: Context, pencil: Pencil, job: Job): Result<typeof ggbal> | undefined {
  const result = call(ggbal, { job, a: pencil.a, b: pencil.b });
  const expect = 'SB'.includes(job) ? byScale(result.expect, pencil, precision) : result.expect;
  if (!judgeBothScales(expect, result, job)) return undefined;
  const wanted = balancedPencil(pencil, result);
  const floor = precision.safeMin / precision.ulp;
  expect.ratio("|A' − Dl Pl A Pr Dr| / (|A'| ulp), by entries", entrywiseError(wanted.a, result.a, floor));
  expect.ratio("|B' − Dl Pl B Pr Dr| / (|B'| ulp), by entries", entrywiseError(wanted.b, result.b, floor));
  const isolated = [result.a, result.b].every((m) => isIsolated(m, sideOf(result, 'L')));
  expect.that('the pencil is triangular outside ILO:IHI', isolated);
  if ('PB'.includes(job)) expect.that('no more eigenvalues can be isolated', !canIsolateEigenvalue(result, result));
  return result;
}

const ofPencils = pencils
  .limit(({ n, tuning }, { sizes }) => tuning === '' && (n <= 10 || n === 33 || sizes !== undefined))
  .each({ job: ['N', 'P', 'S', 'B'] })
  .test(ggbal, (context) => {
    const result = balance(context, context, context.job);
    if (result && context.scalable) judgeEvenness(result.expect, result, result, context.job);
  });

const ofExamples = balanceExamples.test(ggbal, (context) => {
  const { given, precision } = context;
  const result = balance(context, context, 'B');
  if (!result) return;
  const theirs = storedRows(given.balanced, precision);
  result.expect.ratio(
    "largest over smallest row or column, over 100 times the file's",
    spread(result, result) / spread(theirs, given) / ROUGHNESS,
  );
  // The file has four digits.
  const near = (x: readonly number[], y: readonly number[]): boolean =>
    x.every((entry, k) => Math.abs(entry - y[k]) <= 1e-3 * entry);
  const same =
    result.ilo === given.ilo &&
    result.ihi === given.ihi &&
    near(result.lscale, given.lscale) &&
    near(result.rscale, given.rscale);
  result.expect.usually("the balancing is the file's", same);
});

export const balancings: readonly Test[] = [named('pencils', ofPencils), ofExamples];

function carryBack({ call, precision }: Context, job: Job, side: Side, balancing: PencilBalancing, v: Matrix): void {
  const { ilo, ihi, lscale, rscale } = balancing;
  const result = call(ggbak, { job, side, ilo, ihi, lscale, rscale, v });
  // What the job leaves out counts as factors of 1, and as interchanges of a row with itself.
  const scale = sideOf(balancing, side).scale.map((x, k) =>
    k + 1 >= ilo && k < ihi ? ('SB'.includes(job) ? x : 1) : 'PB'.includes(job) ? x : k + 1,
  );
  const wanted = unbalancedVectors('R', v, { ilo, ihi, scale });
  result.expect.ratio("|V' − P D V| / (|V'| ulp), by entries", entrywiseError(wanted, result.v, precision.safeMin));
}

const backOrders = { quick: [0, 1, 2, 6], standard: [0, 1, 2, 3, 6, 10, 33, 67] };

const ofRandom = sweep({ n: orders('n', backOrders), ends: ['none', 'top', 'bottom', 'both'], columns: [0, 1, 4] })
  .generate(({ n, ends, columns, random, precision }) => {
    const edge = Math.floor(n / 3);
    const [ilo, ihi] = [
      ends === 'top' || ends === 'both' ? 1 + edge : 1,
      ends === 'bottom' || ends === 'both' ? n - edge : n,
    ];
    // GGBAL never scales a part of order 1.
    const factor = (): number => (ilo === ihi ? 1 : precision.round(10 ** random.integer(-5, 5)));
    const entry = (k: number): number => (k < ilo ? random.integer(k, ihi) : k > ihi ? random.integer(1, k) : factor());
    const [lscale, rscale] = [0, 1].map(() => Array.from({ length: n }, (_, k) => entry(k + 1)));
    return { balancing: { ilo, ihi, lscale, rscale }, v: random.matrix(n, columns) };
  }, 'random vectors, interchanges and factors')
  .each({ job: ['N', 'P', 'S', 'B'], side: ['L', 'R'] })
  .test(ggbak, (context) => carryBack(context, context.job, context.side, context.balancing, context.v));

const backOfExamples = backExamples.each({ side: ['L', 'R'] }).test(ggbak, (context) => {
  const { a, b, given, side, call, precision } = context;
  const balancing = call(ggbal, { job: 'B', a, b });
  if (!isBalancing(sideOf(balancing, side), 'B')) return;
  carryBack(context, 'B', side, balancing, Matrix.fromRows(side === 'L' ? given.vl : given.vr).rounded(precision));
});

export const backTransformations: readonly Test[] = [named('random', ofRandom), backOfExamples];
