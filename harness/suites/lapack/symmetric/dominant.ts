/** What only a definite, diagonally dominant tridiagonal matrix shows. */
import { sturmCounter } from '../../../../checks/symmetric/sturm.ts';
import { hermitianTypes } from '../../../../matgen/types/symmetric/hermitian.ts';
import { type Context, type Expect, endsAndMiddle, expectEqual, named, type Test } from '../../../kit/index.ts';
import { judgeSpectrum } from './judge.ts';
import { hermitian, type TridiagonalProblem } from './problems.ts';
import { pteqr, stebz, stemr } from './tridiagonal.signatures.ts';

const matrices = hermitian.where(({ type }) => hermitianTypes[type - 1].name === 'tridiagonal-dominant');

/** A diagonally dominant matrix determines even its tiny eigenvalues to within ω of their own size. */
const dominant = matrices.each({ accuracy: ['relative'] });

function judgeRelatively(expect: Expect, t: TridiagonalProblem, w: number[], { precision, threshold }: Context): void {
  const dominance = 1 / 2;
  const omega = (2 * (2 * w.length - 1) * precision.ulp * (1 + 8 * dominance ** 2)) / (1 - dominance) ** 4;
  const count = sturmCounter(t);
  const close = w.every((x, k) => count(x * (1 - threshold * omega)) <= k && count(x * (1 + threshold * omega)) > k);
  expect.that('|wₖ − λₖ| / (|λₖ| ω) is below the threshold for every k', close);
}

const relativeBisection = dominant.test(stebz, (context) => {
  const t = context.tridiagonal();
  const abstol = 2 * context.precision.safeMin;
  const { w, expect } = context.call(stebz, { range: 'A', order: 'E', d: t.d, e: t.e, abstol });
  judgeRelatively(expect, t, w, context);
});

const relativeAccuracy = [
  dominant.test(pteqr, (context) => {
    const t = context.tridiagonal();
    const { d: w, expect } = context.call(pteqr, { compz: 'N', d: t.d, e: t.e });
    judgeRelatively(expect, t, w.slice().reverse(), context);
  }),
  dominant.test(stemr, (context) => {
    const t = context.tridiagonal();
    const { w, tryrac, expect } = context.call(stemr, { jobz: 'N', range: 'A', d: t.d, e: t.e, tryrac: true });
    judgeSpectrum(expect, t.spectrum(), w);
    if (tryrac) judgeRelatively(expect, t, w, context);
  }),
];

/** With one negative diagonal entry in a definite matrix, the factorization stops there. At order 1 none is needed. */
const indefinite = matrices
  .where(({ n }) => n > 1)
  .each({ negative: ({ n }) => endsAndMiddle(n) })
  .test(pteqr, ({ negative, tridiagonal, call }) => {
    const { d, e } = tridiagonal();
    const spoiled = d.map((entry, k) => (k + 1 === negative ? -entry : entry));
    const { info, expect } = call(pteqr, { compz: 'N', d: spoiled, e, info: 'any' });
    expectEqual(expect, 'INFO names the pivot that is not positive', 'INFO', info, negative);
  });

export const onDominantMatrices: readonly Test[] = [
  relativeBisection,
  ...relativeAccuracy.map((test) => named('relative-accuracy', test)),
  named('indefinite', indefinite),
];
