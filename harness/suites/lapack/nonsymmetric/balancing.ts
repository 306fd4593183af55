/** GEBAL and GEBAK. */

import { type Balancing, unbalancedVectors } from '../../../../checks/common/balance.ts';
import { entrywiseError, type Measure } from '../../../../checks/common/measure.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { driverTypes, unbalanced } from '../../../../matgen/types/nonsymmetric/matrices.ts';
import { byLevel, type Context, named, orders, type Result, sweep, type Test } from '../../../kit/index.ts';
import type { BackExample, BalanceExample } from './examples.ts';
import { gebak, gebal } from './hessenberg.signatures.ts';
import { judgeBalancing } from './judge.ts';
import { examplesOf, matricesOf, reducible, sizes, toMatrix, wholeRange } from './problems.ts';

type Job = 'N' | 'P' | 'S' | 'B';
const jobs: readonly Job[] = ['N', 'P', 'S', 'B'];

/** Netlib's files give four digits. */
const FILE_ACCURACY = 1e-3;

/** A norm would hide the small entries, which are what scaling is about. */
const entrywise = (x: Matrix, y: Matrix, { safeMin, ulp }: Precision): Measure => entrywiseError(x, y, safeMin / ulp);

function judgeGebal(a: Matrix, job: Job, { call, precision }: Context): Result<typeof gebal> {
  const result = call(gebal, { job, a });
  const b = judgeBalancing(result, job, a, precision);
  if (b) result.expect.ratio('|B − D⁻¹ Pᵀ A P D| / (|B| ulp), entry by entry', entrywise(b, result.a, precision));
  return result;
}

function judgeGebak(
  v: Matrix,
  job: Job,
  side: 'L' | 'R',
  { ilo, ihi, scale }: Balancing,
  { call, precision }: Context,
): Result<typeof gebak> {
  const result = call(gebak, { job, side, ilo, ihi, scale, v });
  const expected = unbalancedVectors(side, v, { ilo, ihi, scale });
  result.expect.ratio('|X − P D^±1 V| / (|X| ulp), entry by entry', entrywise(expected, result.v, precision));
  return result;
}

/** Any balancing of this kind: the rows outside ILO:IHI come from anywhere among those not yet placed. */
function randomBalancing(n: number, job: Job, { random }: Context): Balancing {
  const ilo = 'PB'.includes(job) && n > 0 ? random.integer(1, (n + 1) >> 1) : 1;
  const ihi = 'PB'.includes(job) && n > 0 ? random.integer(ilo, n) : n;
  const scale = Array.from({ length: n }, (_, k) => {
    if (k >= ihi) return random.integer(1, k + 1);
    if (k < ilo - 1) return random.integer(k + 1, ihi);
    return 'SB'.includes(job) && ihi > ilo ? 2 ** random.integer(-8, 8) : 1;
  });
  return { ilo, ihi, scale };
}

const drawnBalancings: readonly Test[] = [
  matricesOf(driverTypes, wholeRange, (a) => ({ a }))
    .each({ job: jobs })
    .test(gebal, (context) => judgeGebal(context.a, context.job, context)),
  sweep({
    n: orders('n', { quick: [2, 5], standard: [2, 3, 5, 10, 33] }),
    spread: byLevel({ quick: [10], standard: [10, 30], stress: [10, 30, 48] }),
  })
    .generate(
      ({ n, spread, random, precision }) => ({
        a: unbalanced(random.matrix(n, n), precision.single ? spread : 10 * spread, random),
      }),
      'random entries, badly scaled by a diagonal similarity',
    )
    .each({ job: ['S', 'B'] })
    .test(gebal, (context) => judgeGebal(context.a, context.job, context)),
];

export const balancing: readonly Test[] = [
  ...drawnBalancings.map((test) => named('drawn', test)),
  examplesOf<BalanceExample>('balancings', []).test(gebal, (context) => {
    const { given, precision } = context;
    const { a, ilo, ihi, expect } = judgeGebal(toMatrix(given.a, precision), 'B', context);
    expect.usually("ILO and IHI are the example's", ilo === given.ilo && ihi === given.ihi);
    // Its factors are those of one algorithm, and in three of netlib's four files not even of the present one.
    const [own, listed] = [a, toMatrix(given.balanced, precision)].map((b) =>
      b.block(ilo - 1, ilo - 1, ihi - ilo + 1, ihi - ilo + 1).normFrobenius(),
    );
    expect.ratio("|B(ILO:IHI, ILO:IHI)| / the example's", own && own / listed);
  }),
];

const drawnBackTransformation: Test = sweep({ n: orders('n', sizes) })
  .and({ m: ({ n }) => [...new Set([0, 1, n, n + 3])] })
  .generate(({ n, m, random }) => ({ v: random.matrix(n, m) }), 'random entries')
  .each({ job: jobs, side: ['R', 'L'], draw: byLevel({ quick: [1], standard: [1, 2], stress: [1, 2, 3, 4, 5, 6] }) })
  .test(gebak, (context) =>
    judgeGebak(context.v, context.job, context.side, randomBalancing(context.n, context.job, context), context),
  );

export const backTransformation: readonly Test[] = [
  named('drawn', drawnBackTransformation),
  examplesOf<BackExample>('backTransformations', []).test(gebak, (context) => {
    const { given, precision } = context;
    const stored = { ...given, scale: given.scale.map(precision.round) };
    const { v, expect } = judgeGebak(toMatrix(given.v, precision), 'B', 'R', stored, context);
    expect.that(
      "the vectors are the example's, to its digits",
      entrywise(toMatrix(given.expected, precision), v, precision).error <= FILE_ACCURACY,
    );
  }),
];

/** For nep, whose error exits include theirs. */
export const balancingInBrief: readonly Test[] = [
  reducible.test(gebal, (context) => judgeGebal(context.a, 'B', context)),
  reducible.test(gebak, (context) =>
    judgeGebak(context.reduced.whole().q, 'B', 'R', randomBalancing(context.n, 'B', context), context),
  ),
];
