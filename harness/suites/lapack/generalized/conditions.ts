/** The condition numbers of single eigenvalues and their vectors, against their definitions. */
import { relative } from '../../../../checks/common/measure.ts';
import { conditionsOf, factorApart, pencilNorm } from '../../../../checks/generalized/conditioning.ts';
import { diagonalQuotients, pickQuotients } from '../../../../checks/generalized/schur.ts';
import type { Quotients } from '../../../../checks/generalized/vectors.ts';
import { schurPencilTypes } from '../../../../matgen/types/generalized/schur-pencils.ts';
import type { Context, Expect } from '../../../kit/index.ts';
import { judgeRowCount, selectedBlockRows } from './judge.ts';
import { forms, type PencilProblem } from './problems.ts';
import { eigenvectors } from './qz.ts';
import { tgevc, tgsna } from './reordering.signatures.ts';

/** Each definition takes O(n³) time, so above this order only two eigenvalues are judged: one at an end, and any other. */
const EVERY_VALUE_UP_TO = 13;

interface Estimates {
  readonly s?: readonly number[];
  readonly dif?: readonly number[];
}

/** Entry j of S and DIF belongs to entry j of `values`. */
export function judgeConditions(
  { precision, random }: Context,
  expect: Expect,
  problem: PencilProblem,
  values: Quotients,
  { s, dif }: Estimates,
): void {
  const [n, count, norm] = [problem.a.rows, values.alpha.rows, pencilNorm(problem)];
  if (count === 0 || !(s || dif)) return;
  if (dif?.some(Number.isNaN)) return void expect.that('DIF is a number', false);
  const partners = problem.spectrum().match(values);
  const worst = { s: 0, single: 0, pair: 0, below: 0 };
  const paired = (j: number): boolean => !precision.complex && values.alpha.im(j) !== 0;
  const judged =
    n <= EVERY_VALUE_UP_TO ? [...partners.keys()] : [random.integer(0, 1) * (count - 1), random.integer(0, count - 1)];
  for (const j of judged) {
    const truth = conditionsOf(problem.spectrum().form, partners[j]);
    // An error of ulp |(A, B)| turns the vectors by that over Dif. −1 is what a singular pencil gets.
    if (s) worst.s = Math.max(worst.s, (Math.abs((s[j] === -1 ? 0 : s[j]) - truth.s) / norm) * (truth.dif / norm));
    if (!dif) continue;
    // Dif is no better known than the eigenvalue is.
    const noise = n * norm * Math.max(1, norm / truth.s);
    const kind = paired(j) ? 'pair' : 'single';
    worst[kind] = Math.max(worst[kind], factorApart(dif[j], truth.dif, Math.min(noise * precision.ulp, norm)) / 10);
    if (!paired(j)) worst.below = Math.max(worst.below, (truth.dif - dif[j]) / noise || 0);
  }
  if (s) expect.ratio('|S − definition| Dif / (|(A, B)|² n ulp)', relative(worst.s, 1, n));
  if (dif && !judged.every(paired)) {
    expect.ratio('DIF against Dif, as a factor over 10', worst.single);
    expect.ratio('(Dif − DIF) S / (|(A, B)|² n ulp)', relative(worst.below, 1));
  }
  if (dif && judged.some(paired)) expect.ratio("a complex pair's DIF against Dif, as a factor over 10", worst.pair);
  const twins = (list?: readonly number[]): boolean =>
    !list || list.every((x, j) => !(paired(j) && values.alpha.im(j) > 0) || x === list[j + 1]);
  if (!precision.complex)
    expect.that('the two of a complex pair have the same condition numbers', twins(s) && twins(dif));
}

export const conditions = forms.each({ job: ['E', 'V', 'B'], howmny: ['A', 'S'] }).test([tgsna, tgevc], (context) => {
  const { n, type, a, b, job, howmny, call, random, precision } = context;
  const select = howmny === 'S' ? Array.from({ length: n }, () => random.uniform() < 0.5) : undefined;
  const rows = selectedBlockRows(context, select);
  const values = diagonalQuotients(context);
  const vectors = job === 'V' ? {} : eigenvectors(context, context, values, { side: 'B', select });
  if (!vectors) return;
  const { s, dif, m, expect } = call(tgsna, { job, howmny, select, a, b, ...vectors, mm: rows.length });
  if (!judgeRowCount(expect, 'M', m, rows)) return;
  const estimates = { s: job === 'V' ? undefined : s, dif: job === 'E' ? undefined : dif };
  judgeConditions(context, expect, context, pickQuotients(values, rows), estimates);
  // A lone pair's DIF is no estimate, but the least singular value of a 2×2 matrix made of its α and β. Those are
  // unique only for a normal block, and at the scale of this type every way of computing them gives the same.
  if (
    estimates.dif &&
    n === 2 &&
    m === 2 &&
    a.abs(1, 0) !== 0 &&
    schurPencilTypes[type - 1].normal &&
    !precision.complex
  ) {
    const gap = Math.abs(dif[0] - conditionsOf(context.spectrum().form, 0).dif);
    expect.ratio('|DIF − Dif| / (|(A, B)| n ulp) for a lone complex pair', relative(gap, pencilNorm(context), n));
  }
});
