/** The SVD of a bidiagonal matrix: by QR, by divide and conquer, and by bisection with inverse iteration. */
import { difference } from '../../../../checks/common/measure.ts';
import { relativeValueError } from '../../../../checks/svd/svd.ts';
import { sideBySide } from '../../../../matgen/matrix/arrange.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { precisions } from '../../../../matgen/matrix/precision.ts';
import { type Context, type Expect, listed, named, type Test } from '../../../kit/index.ts';
import { bdsdc, bdsqr, bdsvdx } from './bidiagonal.signatures.ts';
import { judgeSelected, judgeSvd } from './judge.ts';
import { type BidiagonalProblem, routineSources } from './problems.ts';
import { select, selections } from './selection.ts';

/**
 * BDSQR promises every singular value to high relative accuracy, short of underflow. Without vectors it may work on
 * squares, as our Sturm counts do in double precision.
 */
function judgeRelative(
  expect: Expect,
  b: BidiagonalProblem,
  s: readonly number[],
  context: Context,
  vectors: boolean,
): void {
  const { ulp, safeMin } = context.precision;
  const range = vectors ? Math.max(safeMin / ulp, Math.sqrt(precisions.d.safeMin)) : Math.sqrt(safeMin);
  const floor = Math.max(range * (b.sigma()[0] ?? 0), 10 * s.length ** 2 * safeMin, 1e-300);
  expect.ratio('|s − σ| / (σ 2n ulp)', relativeValueError(b, s, ulp, floor));
  if (context.settings.level === 'stress') expect.usually('no singular value is −0', !s.some((x) => Object.is(x, -0)));
}

const byQr = routineSources.flatMap((problems) => [
  problems.test(bdsqr, (context) => {
    const { call, random, settings } = context;
    const b = context.bidiagonal();
    const { uplo, d, e } = b;
    const n = d.length;
    const values = call(bdsqr, { uplo, d, e });
    const { expect } = values;
    judgeSvd(expect, b, { s: values.d });
    judgeRelative(expect, b, values.d, context, false);
    // Below the identity go rows that must come out as their product with U, and so for the columns of Vᴴ and C.
    const counts = listed('nrhs', { quick: [0, 1, 3] })(undefined, settings);
    const more = (): number => counts[random.integer(0, counts.length - 1)];
    const [left, right, c] = [more(), more(), more()].map((count) => random.matrix(n, count));
    const identity = Matrix.identity(n);
    const [u, vt] = [sideBySide(identity, left).adjoint(), sideBySide(identity, right)];
    const result = call(bdsqr, { uplo, d, e, u, vt, c });
    const [q, pt] = [result.u.block(0, 0, n, n), result.vt.columns(0, n)];
    judgeSvd(expect, b, { s: result.d, u: q, vt: pt });
    judgeRelative(expect, b, result.d, context, true);
    if (left.size > 0) expect.ratio('|U Q − U on exit| / (|U| n ulp)', difference(u.times(q), result.u, n));
    if (right.size > 0) expect.ratio('|Pᴴ VT − VT on exit| / (|VT| n ulp)', difference(pt.times(vt), result.vt, n));
    if (c.size > 0) expect.ratio('|Qᴴ C − C on exit| / (|C| n ulp)', difference(q.adjoint().times(c), result.c, n));
  }),
  named(
    'one set of vectors',
    problems.each({ only: ['u', 'vt', 'c'] }).test(bdsqr, ({ bidiagonal, only, call }) => {
      const b = bidiagonal();
      const result = call(bdsqr, { uplo: b.uplo, d: b.d, e: b.e, [only]: Matrix.identity(b.d.length) });
      const vectors = only === 'vt' ? { vt: result.vt } : { u: only === 'u' ? result.u : result.c.adjoint() };
      judgeSvd(result.expect, b, { s: result.d, ...vectors });
    }),
  ),
]);

const byDivision = routineSources.map((problems) =>
  problems.each({ compq: ['I', 'N', 'P'] }).test(bdsdc, ({ bidiagonal, compq, call }) => {
    const b = bidiagonal();
    const { d: s, u, vt, expect } = call(bdsdc, { uplo: b.uplo, compq, d: b.d, e: b.e });
    judgeSvd(expect, b, compq === 'I' ? { s, u, vt } : { s });
  }),
);

const byBisection = routineSources.flatMap((problems) =>
  selections.map(({ name, range }) =>
    named(
      `${name} bdsvdx`,
      problems
        .each({ range, jobz: ['V', 'N'] })
        .test(bdsvdx, ({ bidiagonal, range, jobz, call, random, precision }) => {
          const b = bidiagonal();
          const n = b.d.length;
          const selection = select(range, b.sigma(), n, random);
          judgeSelected(b, selection, { precision, isDriver: false }, (info) => {
            const { ns, z, ...result } = call(bdsvdx, { uplo: b.uplo, jobz, d: b.d, e: b.e, ...selection.args, info });
            if (jobz === 'N' || result.info !== 0) return result;
            const spare = z.columns(Math.min(selection.count + 1, z.cols));
            if (range[0] === 'I')
              result.expect.that('Z needs no more than NS + 1 columns', spare.toArray().every(Number.isNaN));
            return { ...result, u: z.block(0, 0, n, ns), vt: z.block(n, 0, n, ns).adjoint() };
          });
        }),
    ),
  ),
);

export const bidiagonalSolvers: readonly Test[] = [...byQr, ...byDivision, ...byBisection];
