/** The eigensolvers for a tridiagonal matrix T. */

import { largest, relative } from '../../../../checks/common/measure.ts';
import { tridiagonalEigenvalues } from '../../../../checks/reference/spectrum.ts';
import { spectrumError } from '../../../../checks/symmetric/decomposition.ts';
import { sturmAgrees, sturmCounter } from '../../../../checks/symmetric/sturm.ts';
import { doubles } from '../../../../matgen/matrix/matrix.ts';
import { hermitianTypes } from '../../../../matgen/types/symmetric/hermitian.ts';
import { type Context, type Expect, named, type Problems, type Test } from '../../../kit/index.ts';
import {
  converged,
  judgeConverged,
  judgeDecomposition,
  judgeEigenvectors,
  judgeLoosely,
  judgeSlice,
  judgeSpectrum,
  looseTolerance,
  MRRR_SLACK,
  MRRR_SUBSET_SLACK,
  SPECTRUM,
  toleratedInfo,
} from './judge.ts';
import { hardTridiagonals, hermitian, someUnitary, type TridiagonalProblem, underStress } from './problems.ts';
import { scaledWithin } from './scaling.ts';
import { judgeSelectingDriver } from './selecting.ts';
import { ranges, selectionFor } from './selection.ts';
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
function judgeSplitting(expect: Expect, t: TridiagonalProblem, w: number[], iblock: number[], isplit: number[]): void {
  if (
    !expect.that(
      'ISPLIT rises to N',
      isplit.every((end, k) => end > (k > 0 ? isplit[k - 1] : 0)) && (isplit.at(-1) ?? 0) === t.d.length,
    )
  )
    return;
  if (w.length < t.d.length) return;
  const [byBlocks, given] = [doubles(), doubles()];
  let start = 0;
  for (const end of isplit) {
    byBlocks.push(...tridiagonalEigenvalues({ d: t.d.slice(start, end), e: t.e.slice(start, end - 1) }));
    start = end;
  }
  for (const k of w.map((_, k) => k).sort((i, j) => iblock[i] - iblock[j] || w[i] - w[j])) given.push(w[k]);
  const { scale, allowance } = spectrumError(t.spectrum(), t.spectrum());
  expect.ratio(`${SPECTRUM}, block by block`, relative(spectrumError(byBlocks, given).error, scale, allowance));
}

const bisection = (problems: Tridiagonals): Test =>
  problems.each({ range: ranges() }).test([stebz, stein], (context) => {
    const { range, tridiagonal, exact, call, random, precision, settings } = context;
    const t = tridiagonal();
    const selection = selectionFor(range, t.spectrum(), random, { exact });
    const args = { d: t.d, e: t.e, abstol: 2 * precision.safeMin, ...selection.args };
    const sorted = call(stebz, { order: 'E', ...args });
    judgeSlice(sorted.expect, t.spectrum(), selection, sorted.w);
    if (underStress(settings)) {
      const abstol = looseTolerance(t.spectrum(), precision);
      judgeLoosely(call(stebz, { order: 'E', ...args, abstol }), t.spectrum(), selection, abstol, precision);
    }

    const { m, w, iblock, isplit, expect } = call(stebz, { order: 'B', ...args });
    judgeSlice(
      expect,
      t.spectrum(),
      selection,
      w.slice().sort((x, y) => x - y),
    );
    judgeSplitting(expect, t, w, iblock, isplit);
    const grouped = w.every(
      (value, k) => k === 0 || iblock[k] > iblock[k - 1] || (iblock[k] === iblock[k - 1] && value >= w[k - 1]),
    );
    if (!expect.that('with ORDER = B the eigenvalues rise block by block', grouped)) return;

    const vectors = call(stein, { d: t.d, e: t.e, m, w, iblock, isplit, info: toleratedInfo(t.spectrum(), precision) });
    if (!converged(vectors)) return;
    judgeEigenvectors(vectors.expect, t.a, vectors.z, w, precision);
    judgeConverged(vectors.expect, vectors.ifail);
  });

/** Bisection finds even the tiny eigenvalues of a diagonally dominant matrix to within ω of their own size. */
const relativeAccuracy = hermitian
  .where(({ type }) => hermitianTypes[type - 1].name === 'tridiagonal-dominant')
  .each({ accuracy: ['relative'] })
  .test(stebz, ({ n, tridiagonal, call, precision, threshold }) => {
    const { d, e } = tridiagonal();
    const { w, expect } = call(stebz, { range: 'A', order: 'E', d, e, abstol: 2 * precision.safeMin });
    const dominance = 1 / 2;
    const omega = (2 * (2 * n - 1) * precision.ulp * (1 + 8 * dominance ** 2)) / (1 - dominance) ** 4;
    const count = sturmCounter({ d, e });
    const close = w.every((x, k) => count(x * (1 - threshold * omega)) <= k && count(x * (1 + threshold * omega)) > k);
    expect.that('|wₖ − λₖ| / (|λₖ| ω) is below the threshold for every k', close);
  });

const representations = (problems: Tridiagonals, solver: typeof stemr | typeof stegr): Test =>
  problems
    .each({ range: ranges() })
    // No IL is legal at order 0.
    .where(({ n, range }) => n > 0 || range === 'A')
    .test(solver, (context) => {
      const { n, range, tridiagonal, exact, call, random } = context;
      const t = tridiagonal();
      const slack = range === 'A' ? MRRR_SLACK : MRRR_SUBSET_SLACK;
      const selection = selectionFor(range, t.spectrum(), random, { exact, slack });
      const args = { d: t.d, e: t.e, tryrac: random.uniform() < 0.5, ...selection.args };
      const result = call(solver, { jobz: 'V', ...args });
      const { w, z, isuppz, expect } = result;
      judgeEigenvectors(expect, t.a, z, w, random.precision, range === 'A' ? 1 : slack);
      judgeSlice(expect, t.spectrum(), selection, w);
      const outside = (k: number): number =>
        z.block(0, k, isuppz[2 * k] - 1, 1).norm1() + z.block(isuppz[2 * k + 1], k, n - isuppz[2 * k + 1], 1).norm1();
      expect.that(
        'each vector is zero outside its ISUPPZ',
        w.every((_, k) => outside(k) === 0),
      );
      if ('tryrac' in result) expect.that('TRYRAC is not switched on', args.tryrac || !result.tryrac);
      judgeSlice(expect, t.spectrum(), selection, call(solver, { jobz: 'N', ...args }).w);
    });

const matrices = hermitian.oneValueOf('tuning');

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
  relativeAccuracy,
  representations(matrices, stemr),
  representations(matrices, stegr),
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
      const { tridiagonal, exact, call } = context;
      const t = tridiagonal();
      const method = driver === stevr ? 'MRRR' : 'inverse iteration';
      judgeSelectingDriver(method, { ...t, exact }, context, (request) => call(driver, { d: t.d, e: t.e, ...request }));
    }),
  ),
].map((test) => named('dense-driver', test));
