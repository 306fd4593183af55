/** TSQR and its adjoint, and the way from its Q back to Householder's reflectors. */
import { difference } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { signedLuResidual } from '../../../../checks/qr/qr.ts';
import { reflectorProduct, reflectorVectors, tallProduct } from '../../../../checks/qr/reflectors.ts';
import { householderQr } from '../../../../matgen/matrix/householder-qr.ts';
import { ALL, type Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Context, Expect, Settings, Test } from '../../../kit/index.ts';
import { gemqrt } from './blocks.signatures.ts';
import { judgeWithProducts } from './blocks.ts';
import { blockProduct, judgeFactors, ORTHOGONAL, upperFactor } from './judge.ts';
import { blockings, blockMatrices, heights, type Known, widths } from './problems.ts';
import { getrfnp, getrfnp2, getsqrhrt, laswlq, latsqr, orgtsqr, orgtsqrRow, orhrCol } from './tall.signatures.ts';

const tall = blockMatrices.QR.where(({ m, n }) => m >= n);
const unscaled = tall.where(({ exponent }) => exponent === '');

const anyWidth = (known: Known, settings: Settings): number[] => widths(known.n, known, settings, true);

const anyHeight = (known: Known, settings: Settings): number[] => heights(known.m, known.n, known, settings);

export const heightsAboveWidth = (known: Known, settings: Settings): number[] =>
  anyHeight(known, settings).filter((mb) => mb > known.n);

/** Has the library form the Q that A and T hold in LATSQR's format. */
export function judgeTallQ(
  { mb, nb, call, has }: Context & { mb: number; nb: number },
  a: Matrix,
  t: Matrix,
  q: Matrix,
): void {
  for (const routine of [orgtsqr, orgtsqrRow].filter(has)) {
    const formed = call(routine, { mb, nb, a, t });
    formed.expect.ratio('|Q − Q₁ Q₂ ⋯| / (|Q| m eps)', difference(q, formed.a, q.rows / 2));
    formed.expect.ratio(ORTHOGONAL, orthogonality(formed.a, q.rows / 2));
  }
}

export const tsqr: Test = tall.each({ mb: anyHeight, nb: anyWidth }).test([latsqr, orgtsqr, orgtsqrRow], (problem) => {
  const { n, mb, nb, call, since } = problem;
  if (mb <= n && !since('3.10.1')) return;
  const { a, t, expect } = call(latsqr, { mb, nb: Math.min(nb, n || nb), a: problem.a });
  const q = tallProduct(a, t, mb);
  if (judgeFactors(expect, problem, problem.a, q, upperFactor(a)) && mb > n) judgeTallQ(problem, a, t, q);
});

export const swlq: Test = blockMatrices.LQ.where(({ m, n }) => m <= n)
  .each({
    mb: (known, settings) => widths(known.m, known, settings),
    nb: (known, settings) => heights(known.n, known.m, known, settings),
  })
  .test(laswlq, (problem) => {
    const { m, mb, nb, call, since } = problem;
    if (nb <= m && !since('3.10.1')) return;
    const { a, t, expect } = call(laswlq, { mb, nb, a: problem.a });
    const factored = a.adjoint();
    judgeFactors(expect, problem, problem.a.adjoint(), tallProduct(factored, t, nb), upperFactor(factored));
  });

/** Orthonormal columns that span A, or orthonormal rows if it is wide. */
function orthonormal(a: Matrix, precision: Precision): Matrix {
  if (a.rows < a.cols) return orthonormal(a.adjoint(), precision).adjoint();
  const { a: factored, tau } = householderQr(a);
  return reflectorProduct('QR', factored, tau, a.cols).rounded(precision);
}

function judgeSignedLu(q: Matrix, { a, d, expect }: { a: Matrix; d: Matrix; expect: Expect }): void {
  const signs = d.toArray();
  expect.that('D is ±1', signs.every((sign) => Math.abs(sign) === 1) && d.imagPart().normMax() === 0);
  expect.that(
    'D makes each pivot at least 1 in size',
    signs.every((sign, k) => -sign * a.re(k, k) >= 1),
  );
  expect.ratio('|Q − S − L U| / (|L| |U| max(m, n) eps)', signedLuResidual(q, a, d));
}

const anyShape = blockMatrices.QR.where(({ exponent }) => exponent === '');

export const reconstructions: readonly Test[] = [
  unscaled.each({ nb: anyWidth }).test(orhrCol, ({ a, m, n, nb, precision, call }) => {
    const q = orthonormal(a, precision);
    const result = call(orhrCol, { nb, a: q });
    const { t, d, expect } = result;
    judgeSignedLu(q, result);
    const edge = nb > n ? ', NB > N' : '';
    const rebuilt = blockProduct(reflectorVectors('QR', result.a, n), t);
    expect.ratio(`|Q − Q_out S| / (|Q| m eps)${edge}`, difference(q, rebuilt.scaleColumns(d.toArray()), m / 2));
    expect.ratio(ORTHOGONAL + edge, orthogonality(rebuilt, m / 2));
    let below = 0;
    for (let first = 0; first < n; first += nb) {
      const width = Math.min(nb, n - first);
      below += t.block(0, first, width, width).band(ALL, -1).norm1();
    }
    expect.that('each block of T is zero below its diagonal', below === 0);
  }),
  tall
    .each({ mb1: heightsAboveWidth, nb1: anyWidth })
    // The two widths belong to different steps, so each NB1 need meet only half of the values of NB2.
    .sample({ nb2: anyWidth }, (known, settings) => Math.ceil(anyWidth(known, settings).length / 2))
    .test([getsqrhrt, gemqrt], (problem) => {
      const { a, mb1, nb1, nb2, call } = problem;
      judgeWithProducts('QR', problem, call(getsqrhrt, { mb1, nb1, nb2, a }));
    }),
  ...[anyShape.each({ tuning: blockings }), anyShape].map((problems, k) => {
    const routine = [getrfnp, getrfnp2][k];
    return problems.test(routine, ({ a, precision, call }) => {
      const q = orthonormal(a, precision);
      judgeSignedLu(q, call(routine, { a: q }));
    });
  }),
];
