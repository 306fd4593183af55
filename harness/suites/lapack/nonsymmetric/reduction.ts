/** The reduction to Hessenberg form, and its unitary factor. */
import { difference, largest, relative } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { applyBlocks, reflectorProduct, reflectorVectors } from '../../../../checks/qr/reflectors.ts';
import { ALL, Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Test } from '../../../kit/index.ts';
import { formedTimes, randomOperand } from '../qr/judge.ts';
import { gehd2, gehrd, lahr2, orghr, ormhr } from './hessenberg.signatures.ts';
import { judgeSimilarity } from './judge.ts';
import { byActiveRows, hessenbergQ, reducible } from './problems.ts';

const reductionBy = (routine: typeof gehrd): Test =>
  byActiveRows.test(routine, ({ reduced, active, call }) => {
    const { a, ilo, ihi } = reduced[active]();
    const { a: factors, tau, expect } = call(routine, { ilo, ihi, a });
    judgeSimilarity(expect, a, hessenbergQ(factors, tau, ilo, ihi), factors.band(1, ALL), 'AQH');
    if (routine !== gehrd || active === 'whole') return;
    const sizes = tau.absolute().toArray();
    expect.that('TAU is zero outside ILO:IHI−1', largest(sizes.toSpliced(ilo - 1, ihi - ilo)) === 0);
  });

export const unblockedReduction: Test = reductionBy(gehd2);

export const reductions: readonly Test[] = [
  reductionBy(gehrd),
  byActiveRows.test(orghr, ({ n, reduced, active, call }) => {
    const { factors, ilo, ihi, q } = reduced[active]();
    const { a, expect } = call(orghr, { ilo, ihi, ...factors });
    expect.ratio('|Q − the product of the reflectors| / (n ulp)', relative(q.minus(a).norm1(), 1, n));
    expect.ratio('|I − Qᴴ Q| / (n ulp)', orthogonality(a));
  }),
  byActiveRows
    .each({ side: ['L', 'R'], trans: ['N', 'C'] })
    .test(ormhr, ({ n, reduced, active, side, trans, call, random }) => {
      const { factors, ilo, ihi, q } = reduced[active]();
      const c = randomOperand(side, n, random.integer(1, n + 2), random);
      const { c: product, expect } = call(ormhr, { side, trans, ilo, ihi, ...factors, c });
      const expected = formedTimes(q, side, trans, c);
      expect.ratio('|C − its product with the reflectors| / (|C| n ulp)', difference(expected, product, n));
    }),
];

const distinct = (values: readonly number[], most: number): number[] =>
  [...new Set(values)].filter((x) => x >= 1 && x <= most);

/** LAHR2 gets the columns from K on, and its Q acts on the rows after K. */
export const panelReduction: Test = reducible
  .each({ k: ({ n }) => distinct([1, n >> 1, n - 1], n - 1) })
  .each({ nb: ({ n, k }) => distinct([1, 3, Math.min(n - k, 32)], n - k) })
  .test(lahr2, ({ a: whole, n, k, nb, call }) => {
    const a = whole.columns(k - 1);
    const { a: left, tau, t, y, expect } = call(lahr2, { n, k, nb, a });
    const m = n - k;
    const panel = left.block(k, 0, m, nb);
    const [v, q] = [reflectorVectors('QR', panel, nb), reflectorProduct('QR', panel, tau)];
    expect.ratio('|I − Qᴴ Q| / (n ulp)', orthogonality(q));
    expect.ratio('|Q − (I − V T Vᴴ)| / (n ulp)', difference(q, applyBlocks(v, t, 'L', 'N', Matrix.identity(m)), n));
    expect.ratio('|Y − A V T| / (|A| n ulp)', relative(y.minusProduct(a.columns(1), v.times(t)).norm1(), a.norm1(), n));
    const turned = a.copy();
    turned.setBlock(0, 1, a.columns(1).times(q));
    const gap = panel.triangle('U').minusProduct(q.adjoint(), turned.block(k, 0, m, nb));
    expect.ratio('|the panel − that of Qᴴ A Q| / (|A| n ulp)', relative(gap.norm1(), a.norm1(), n));
    expect.that('the columns after NB are unchanged', left.columns(nb).equals(a.columns(nb)));
  });
