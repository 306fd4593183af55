/** A = Q T Qᴴ with T tridiagonal, and the routines that form or apply Q. */

import { difference } from '../../../../checks/common/measure.ts';
import { orthogonality, rowOrthogonality } from '../../../../checks/common/orthogonality.ts';
import { hermitianEigenvalues, tridiagonalEigenvalues } from '../../../../checks/reference/spectrum.ts';
import {
  decompositionResidual,
  panelReduction,
  reductionFactor,
  spectrumError,
} from '../../../../checks/symmetric/decomposition.ts';
import type { Matrix, Side, Uplo } from '../../../../matgen/matrix/matrix.ts';
import type { Expect, Result, Test } from '../../../kit/index.ts';
import { orm2l, orm2r } from '../qr/classic.signatures.ts';
import { formedTimes, randomOperand } from '../qr/judge.ts';
import { judgeOverwritten, SPECTRUM } from './judge.ts';
import { hermitian } from './problems.ts';
import {
  latrd,
  opgtr,
  opmtr,
  orgtr,
  ormtr,
  sb2st,
  sptrd,
  sy2sb,
  sytd2,
  sytrd,
  sytrd2stage,
} from './reductions.signatures.ts';

const triangles = hermitian.each({ uplo: ['U', 'L'] });

// biome-ignore format: a table
const ways = [['L', 'N'], ['L', 'C'], ['R', 'N'], ['R', 'C']] as const;

function judgeApplied(expect: Expect, q: Matrix, side: Side, trans: 'N' | 'C', c: Matrix, result: Matrix): void {
  const expected = formedTimes(q, side, trans, c);
  expect.ratio('|op(Q) C − result| / (|C| n ulp)', difference(expected, result, q.rows));
}

/** Gives the product of the reflectors. */
function judgeReduction({ a: v, d, e, tau, expect }: Result<typeof sytd2>, uplo: Uplo, a: Matrix): Matrix {
  const q = reductionFactor(uplo, v, tau);
  expect.ratio('|A − V T Vᴴ| / (|A| n ulp)', decompositionResidual(a, q, { d, e }));
  expect.ratio('|I − Vᴴ V| / (n ulp)', orthogonality(q));
  judgeOverwritten(expect, uplo, v, { d, e });
  return q;
}

const storages = [
  { reduce: sytrd, form: orgtr, apply: ormtr },
  { reduce: sptrd, form: opgtr, apply: opmtr },
];

export const reductions: readonly Test[] = storages.map(({ reduce, form, apply }) =>
  triangles.test([reduce, form, apply], ({ a, n, uplo, call, has, random }) => {
    const reduction = call(reduce, { uplo, a });
    const { a: v, d, e, tau } = reduction;
    const q = judgeReduction(reduction, uplo, a);

    const formed = call(form, { uplo, a: v, q: v, tau });
    formed.expect.ratio('|I − Q Vᴴ| / (n ulp)', rowOrthogonality(formed.q, q));
    formed.expect.ratio('|A − Q T Qᴴ| / (|A| n ulp)', decompositionResidual(a, formed.q, { d, e }));

    for (const [side, trans] of has(apply) ? ways : []) {
      const c = randomOperand(side, n, random.integer(1, 9), random);
      const applied = call(apply, { side, uplo, trans, a: v, tau, c });
      judgeApplied(applied.expect, q, side, trans, c, applied.c);
    }
  }),
);

/** The unblocked reduction, and the panel of the blocked one. Netlib reaches them through SYTRD only. */
export const reductionKernels: readonly Test[] = [
  triangles.test(sytd2, ({ a, uplo, call }) => judgeReduction(call(sytd2, { uplo, a }), uplo, a)),
  triangles
    .each({ nb: ({ n }) => [...new Set([Math.min(n, 1), Math.ceil(n / 3), n])] })
    .test(latrd, ({ a, n, nb, uplo, call }) => {
      const panel = call(latrd, { uplo, nb, a });
      const { q, reduced } = panelReduction(uplo, panel);
      panel.expect.ratio(
        '|Qᴴ A Q − (A − V Wᴴ − W Vᴴ)| / (|A| n ulp)',
        difference(a, q.times(reduced).times(q, 'C'), n),
      );
      panel.expect.ratio('|I − Vᴴ V| / (n ulp)', orthogonality(q));
    }),
];

/** Without its unit row and column, Q is the factor of a QL or a QR factorization. */
export const unblockedProducts: readonly Test[] = (
  [
    ['U', orm2l],
    ['L', orm2r],
  ] as const
).map(([uplo, apply]) =>
  hermitian
    .where(({ n }) => n > 1)
    .oneValueOf('tuning')
    .test(apply, ({ a, n, call, random }) => {
      const { a: v, tau } = call(sytrd, { uplo, a });
      const [k, skip] = [n - 1, uplo === 'U' ? 0 : 1];
      const q = reductionFactor(uplo, v, tau).block(skip, skip, k, k);
      const [side, trans] = ways[random.integer(0, 3)];
      const c = randomOperand(side, k, 3, random);
      const applied = call(apply, { side, trans, k, a: v.block(skip, 1 - skip, k, k), tau, c });
      judgeApplied(applied.expect, q, side, trans, c, applied.c);
    }),
);

/** These return no usable Q, so their results are judged by the spectrum that they keep. */
export const twoStageReductions: readonly Test[] = [
  triangles.test(sytrd2stage, ({ a, uplo, spectrum, call }) => {
    const { d, e, expect } = call(sytrd2stage, { uplo, a });
    expect.ratio(SPECTRUM, spectrumError(spectrum(), tridiagonalEigenvalues({ d, e })));
  }),
  triangles.test([sy2sb, sb2st], ({ a, n, uplo, spectrum, call, random }) => {
    const kd = random.integer(1, 1 + (n >> 1));
    const { band, expect } = call(sy2sb, { uplo, kd, a });
    const kept = hermitianEigenvalues(band.mirrored(uplo));
    expect.ratio(SPECTRUM, spectrumError(spectrum(), kept));
    const second = call(sb2st, { stage1: 'Y', uplo, kd, a: band });
    second.expect.ratio(SPECTRUM, spectrumError(kept, tridiagonalEigenvalues(second)));
  }),
];
