/** The eigensolvers for a tridiagonal matrix T. */

import { largest, relative } from '../../../../checks/common/measure.ts';
import { tridiagonalEigenvalues } from '../../../../checks/reference/spectrum.ts';
import { spectrumError } from '../../../../checks/symmetric/decomposition.ts';
import { sturmAgrees } from '../../../../checks/symmetric/sturm.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { hermitianTypes } from '../../../../matgen/types/symmetric/hermitian.ts';
import {
  type Context,
  type Expect,
  named,
  type Problems,
  qualified,
  type Result,
  type Test,
} from '../../../kit/index.ts';
import {
  judgeDecomposition,
  judgeEigenvectors,
  judgeSlice,
  judgeSpectrum,
  judgeSupports,
  MRRR_SLACK,
  MRRR_SUBSET_SLACK,
  SPECTRUM,
} from './judge.ts';
import {
  hardTridiagonals,
  hermitian,
  RANDOM_ENTRIES,
  someUnitary,
  type TridiagonalProblem,
  underStress,
} from './problems.ts';
import { scaledWithin } from './scaling.ts';
import { judgeIteratedVectors, judgeSelectingDriver, owesSupports } from './selecting.ts';
import { ranges, selectionFor } from './selection.ts';
import { infoOnClusters, judgeLoosely, looseTolerance, tightTolerance } from './tolerances.ts';
import {
  pteqr,
  stebz,
  stedc,
  stegr,
  stein,
  stemr,
  steqr,
  sterf,
  stev,
  stevd,
  stevr,
  stevx,
} from './tridiagonal.signatures.ts';

/** Problems that offer a tridiagonal matrix. */
type Tridiagonals = Problems<
  { n: number },
  { readonly tridiagonal: () => TridiagonalProblem; readonly exact?: boolean }
>;

/** A second opinion on the eigenvalues that owes nothing to our own QR iteration. */
function judgeBySturm(
  expect: Expect,
  t: TridiagonalProblem,
  w: readonly number[],
  { threshold, precision }: Context,
): void {
  const tolerance =
    threshold * Math.ceil(w.length / 20) * precision.ulp * Math.max(largest(t.spectrum()) || 1e-200, precision.safeMin);
  expect.that('Sturm counts put each eigenvalue within the threshold of its place', sturmAgrees(t, w, tolerance));
}

/** With COMPZ = 'V' and Z = Q on entry, the result decomposes Q T Qᴴ. PTEQR alone sorts downwards. */
const accumulating = (problems: Tridiagonals, solver: typeof steqr | typeof stedc | typeof pteqr): Test =>
  problems.each({ compz: ['I', 'V', 'N'] }).test(solver, (context) => {
    const { n, compz, tridiagonal, call, random } = context;
    const t = tridiagonal();
    const q = compz === 'V' ? someUnitary(n, random) : undefined;
    const { d: w, z, expect } = call(solver, { compz, d: t.d, e: t.e, z: q });
    if (compz !== 'N') judgeDecomposition(expect, q ? q.times(t.a).times(q, 'C') : t.a, z, w);
    const ascending = solver === pteqr ? w.slice().reverse() : w;
    judgeSpectrum(expect, t.spectrum(), ascending);
    if (compz === 'N') judgeBySturm(expect, t, ascending, context);
  });

/** Each block of the splitting must own the eigenvalues that IBLOCK gives it. */
function judgeSplitting(t: TridiagonalProblem, { w, iblock, isplit, expect }: Result<typeof stebz>): void {
  const rises = isplit.every((end, k) => end > (isplit[k - 1] ?? 0)) && (isplit.at(-1) ?? 0) === t.d.length;
  if (!expect.that('ISPLIT rises to N', rises)) return;
  const errors = isplit.flatMap((end, block) => {
    const start = isplit[block - 1] ?? 0;
    const own = tridiagonalEigenvalues({ d: t.d.slice(start, end), e: t.e.slice(start, end - 1) });
    const given = w.filter((_, k) => iblock[k] === block + 1).sort((x, y) => x - y);
    // They are consecutive eigenvalues of the block, from any place on.
    const places = Array.from({ length: own.length - given.length + 1 }, (_, first) => first);
    return Math.min(...places.map((first) => spectrumError(own, given, first, given.length).error));
  });
  const { scale, allowance } = spectrumError(t.spectrum(), t.spectrum());
  expect.ratio(`${SPECTRUM}, block by block`, relative(largest(errors), scale, allowance));
}

const bisection = (problems: Tridiagonals): Test =>
  problems.each({ range: ranges() }).test([stebz, stein], (context) => {
    const { range, tridiagonal, exact, call, random, precision, settings } = context;
    const t = tridiagonal();
    const selection = selectionFor(range, t.spectrum(), random, { exact });
    const args = { d: t.d, e: t.e, abstol: 2 * precision.safeMin, ...selection.args };
    const sorted = call(stebz, { order: 'E', ...args, abstol: tightTolerance(t.spectrum(), random) });
    judgeSlice(sorted.expect, t.spectrum(), selection, sorted.w);
    judgeSplitting(t, sorted);
    if (underStress(settings)) {
      const abstol = looseTolerance(t.spectrum(), precision);
      judgeLoosely(call(stebz, { order: 'E', ...args, abstol }), t, selection, abstol, precision);
    }

    const byBlocks = call(stebz, { order: 'B', ...args });
    const { m, w, iblock, isplit, expect } = byBlocks;
    const ascending = w.toSorted((x, y) => x - y);
    judgeSlice(expect, t.spectrum(), selection, ascending);
    judgeSplitting(t, byBlocks);
    const grouped = w.every(
      (value, k) => k === 0 || iblock[k] > iblock[k - 1] || (iblock[k] === iblock[k - 1] && value >= w[k - 1]),
    );
    if (!expect.that('with ORDER = B the eigenvalues rise block by block', grouped)) return;

    const info = infoOnClusters(t.spectrum(), precision);
    judgeIteratedVectors('inverse iteration', t, { ...call(stein, { d: t.d, e: t.e, m, w, iblock, isplit, info }), w });
  });

const representations = (problems: Tridiagonals, solver: typeof stemr | typeof stegr): Test =>
  problems
    .each({ range: ranges() })
    // No IL is legal at order 0.
    .where(({ n, range }) => n > 0 || range === 'A')
    .test(solver, (context) => {
      const { range, tridiagonal, exact, call, random } = context;
      const t = tridiagonal();
      const slack = range === 'A' ? MRRR_SLACK : MRRR_SUBSET_SLACK;
      const selection = selectionFor(range, t.spectrum(), random, { exact, slack });
      const args = { d: t.d, e: t.e, tryrac: random.uniform() < 0.5, ...selection.args };
      const result = call(solver, { jobz: 'V', ...args });
      const { w, z, isuppz, expect } = result;
      judgeEigenvectors('MRRR', t, result, range === 'A' ? 1 : slack);
      judgeSlice(expect, t.spectrum(), selection, w);
      judgeSupports(expect, z, isuppz);
      if ('tryrac' in result) expect.that('TRYRAC is not switched on', args.tryrac || !result.tryrac);
      judgeSlice(expect, t.spectrum(), selection, call(solver, { jobz: 'N', ...args }).w);
    });

const matrices = hermitian.oneValueOf('tuning');

/** With NZC = −1, STEMR only tells in Z(1, 1) how many columns Z needs. */
const columnQuery = matrices
  .where(({ n, type }) => n > 0 && type === RANDOM_ENTRIES)
  .where(scaledWithin(1 / 4))
  .each({ range: ranges(0), nzc: ['query'] })
  .test(stemr, ({ n, range, tridiagonal, direct, random }) => {
    const { d, e, spectrum } = tridiagonal();
    const { args, count } = selectionFor(range, spectrum(), random);
    const { caller, options, expect } = direct(stemr);
    const { info, outputs } = caller.run({ jobz: 'V', d, e, tryrac: false, nzc: -1, ...args }, options);
    const answer = outputs.z instanceof Matrix ? outputs.z.re(0, 0) : Number.NaN;
    expect.that(
      'the query NZC = −1 gives enough columns, and at most N',
      info === 0 && Number.isInteger(answer) && answer >= count && answer <= n,
      () => `INFO = ${info} and Z(1, 1) = ${answer}, for ${count} eigenvalues`,
    );
  });

export const wholeSolvers: readonly Test[] = [
  accumulating(matrices, steqr),
  accumulating(matrices, stedc),
  accumulating(
    matrices.where(({ type }) => hermitianTypes[type - 1].definite === true).where(scaledWithin(3 / 4)),
    pteqr,
  ),
  matrices.test(sterf, (context) => {
    const t = context.tridiagonal();
    const { d: w, expect } = context.call(sterf, { d: t.d, e: t.e });
    judgeSpectrum(expect, t.spectrum(), w);
    judgeBySturm(expect, t, w, context);
  }),
];

export const selectingSolvers: readonly Test[] = [
  // Its documentation leaves the scaling to the caller.
  bisection(matrices.where(scaledWithin(1 / 4))),
  representations(matrices, stemr),
  representations(matrices, stegr),
  named('query', columnQuery),
];

export const onHardMatrices: readonly Test[] = [
  accumulating(hardTridiagonals, stedc),
  representations(hardTridiagonals, stemr),
];

export const tridiagonalDrivers: readonly Test[] = [
  ...[stev, stevd].map((driver) =>
    matrices.test(driver, ({ tridiagonal, call }) => {
      const { a, d, e, spectrum } = tridiagonal();
      const { d: w, z, expect } = call(driver, { jobz: 'V', d, e });
      judgeDecomposition(expect, a, z, w);
      judgeSpectrum(expect, spectrum(), w);
      judgeSpectrum(expect, spectrum(), call(driver, { jobz: 'N', d, e }).d);
    }),
  ),
  ...[stevx, stevr].map((driver) =>
    matrices.each({ range: ranges() }).test(driver, (context) => {
      const { n, range, tridiagonal, exact, call } = context;
      const t = tridiagonal();
      const method = driver === stevr ? 'MRRR' : 'inverse iteration';
      const result = judgeSelectingDriver(method, { ...t, exact }, context, (request) =>
        call(driver, { d: t.d, e: t.e, ...request }),
      );
      if ('isuppz' in result && owesSupports(range, result.z))
        judgeSupports(qualified(result.expect, n <= 2 && `at order ${n}`), result.z, result.isuppz);
    }),
  ),
].map((test) => named('dense-driver', test));
