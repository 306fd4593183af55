/** Gathering a cluster of a Schur form's eigenvalues (TRSEN), and the condition of single ones (TRSNA). */
import { backwardError, conditionFactor } from '../../../../checks/nonsymmetric/condition.ts';
import { mayRefuseSwap } from '../../../../checks/nonsymmetric/reordering.ts';
import { schurEigenvalues, selectedRows } from '../../../../checks/nonsymmetric/schur.ts';
import { abs, sub } from '../../../../matgen/matrix/complex.ts';
import { indices } from '../../../../matgen/matrix/lists.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { clusterExamples, eigenvalueExamples } from '../../../../matgen/types/nonsymmetric/examples.ts';
import { randomUnitary } from '../../../../matgen/unitary.ts';
import type { Context, Result, Test } from '../../../kit/index.ts';
import type { ExpectedInfo } from '../../../signature/signature.ts';
import {
  judgeCluster,
  judgeClusterExample,
  judgeCosines,
  judgeEigenvalueExample,
  judgeVectorSeparations,
  ofSchurForm,
  selectionOf,
} from './conditions.ts';
import { librarySchurForm, randomSelection } from './eigenvectors.ts';
import type { MoveExample } from './examples.ts';
import { magnitudes } from './grid.ts';
import { agree, REFUSED } from './judge.ts';
import { examplesOf, reduction, schurForms, toMatrix } from './problems.ts';
import { doneOrRefused, judgeReorderings } from './reordering.ts';
import { trevc, trsen, trsna } from './schur.signatures.ts';

/** After a refusal a selected block stands just below one that it had to pass, and is too close to it. */
function judgeUnsorted(
  t: Matrix,
  rows: readonly number[],
  result: Result<typeof trsen>,
  { precision, threshold }: Context,
): void {
  const { expect, s, sep } = result;
  const [before, after] = [schurEigenvalues(t), schurEigenvalues(result.t)];
  const rising = rows.filter((row, k) => row !== k);
  const passed = indices(rows.at(-1) ?? 0).filter((k) => !rows.includes(k));
  // A pair moves by the root of the backward error.
  const drift = Math.sqrt(threshold * t.rows * precision.ulp) * t.normMax();
  const isOneOf = (old: readonly number[], [row]: readonly number[]): boolean =>
    old.some((k) => abs(sub(before.get(k), after.get(row))) <= drift);
  expect.that(
    REFUSED,
    mayRefuseSwap(result.t, (upper, lower) => isOneOf(passed, upper) && isOneOf(rising, lower), precision.ulp),
  );
  expect.that('after a refusal S and SEP are zero', s === 0 && sep === 0, () => `S = ${s}, SEP = ${sep}`);
}

function reorder(
  t: Matrix,
  select: readonly boolean[],
  expected: ExpectedInfo,
  context: Context,
): Result<typeof trsen> | undefined {
  const { call, precision } = context;
  const q = randomUnitary(t.rows, context.random);
  const rows = selectedRows(select, schurEigenvalues(t), !t.complex);
  const run = (job: 'N' | 'E' | 'V' | 'B', compq: 'N' | 'V'): Result<typeof trsen> => {
    const result = call(trsen, { job, compq, select, t, q, info: expected });
    return { ...result, s: 'EB'.includes(job) ? result.s : 0, sep: 'VB'.includes(job) ? result.sep : 0 };
  };
  const results = [run('B', 'V'), run('E', 'N'), run('V', 'V'), run('N', 'N')];
  const [full, values, vectors] = results;
  const { expect } = full;
  expect.that(
    'M counts the selected eigenvalues',
    results.every(({ m }) => m === rows.length),
  );
  const judgeRefusal = (result: Result<typeof trsen>): void => judgeUnsorted(t, rows, result, context);
  if (!judgeReorderings({ t, start: q, rows, inOrder: false, judgeRefusal }, results, precision)) return undefined;
  judgeCluster(expect, ofSchurForm, full.t, rows.length, full, context);
  for (const [of, other] of [
    ['s', values],
    ['sep', vectors],
  ] as const) {
    agree(
      ofSchurForm[of],
      [full, other],
      (result) => [result[of]],
      precision,
      () => [conditionFactor(of, full, { ...full, [of]: other[of] }, backwardError(t, precision)) / t.rows],
    );
  }
  return full;
}

function condition(t: Matrix, context: Context): Result<typeof trsna> {
  const { call, precision } = context;
  const n = t.rows;
  const w = schurEigenvalues(t);
  const { vl, vr } = call(trevc, { side: 'B', howmny: 'A', t, mm: n });
  const full = call(trsna, { job: 'B', howmny: 'A', t, vl, vr, mm: n });
  const { expect, s, sep } = full;
  if (!expect.that('M counts the selected eigenvalues', full.m === n)) return full;
  judgeCosines(expect, ofSchurForm, s, vl, vr, w);
  judgeVectorSeparations(expect, ofSchurForm, t, sep, context);
  const v = backwardError(t, precision);
  for (const [job, howmny] of [
    ['E', 'A'],
    ['V', 'A'],
    ['B', 'S'],
    ['E', 'S'],
    ['V', 'S'],
  ] as const) {
    const select = howmny === 'S' ? randomSelection(n, context) : s.map(() => true);
    const rows = selectedRows(select, w, !t.complex);
    const part = call(trsna, {
      job,
      howmny,
      select,
      t,
      vl: vl.pickColumns(rows),
      vr: vr.pickColumns(rows),
      mm: rows.length,
    });
    if (!expect.that('M counts the selected eigenvalues', part.m === rows.length)) continue;
    const ofRows = (values: readonly number[]): number[] => rows.map((row) => values[row]);
    const apart = (): number =>
      Math.max(
        ...rows.map(
          (row, k) => conditionFactor('sep', { s: s[row], sep: sep[row] }, { s: s[row], sep: part.sep[k] }, v) / n,
        ),
      );
    if (job !== 'V') expect.same('S does not depend on what else is computed', ofRows(s), part.s);
    if (job !== 'E') expect.same('SEP does not depend on what else is computed', ofRows(sep), part.sep, apart);
  }
  return full;
}

const scales = { size: ['tiny', 'one', 'huge'] } as const;

/** An example's matrix at one of netlib's three sizes, and its Schur form. */
function scaledExample(
  rows: MoveExample['a'],
  name: (typeof scales.size)[number],
  context: Context,
): { a: Matrix; size: number; t?: Matrix } {
  const { precision } = context;
  const size = 2 ** Math.round(Math.log2(magnitudes(precision)[scales.size.indexOf(name)]) / (name === 'huge' ? 2 : 1));
  const a = toMatrix(rows, precision).scaled(size).rounded(precision);
  return { a, size, t: librarySchurForm(reduction(a, precision).h, context) };
}

export const clusters: readonly Test[] = [
  schurForms
    .each({ select: ['none', 'some', 'last', 'all'] })
    .limit(({ n, select }) => n <= 20 || select === 'some')
    .test(trsen, (context) => {
      const { t, n, select } = context;
      const flags = randomSelection(n, context).map(
        (chosen, k) => ({ none: false, some: chosen, last: k === n - 1, all: true })[select],
      );
      reorder(t, flags, doneOrRefused, context);
    }),
  examplesOf('clusters', clusterExamples)
    .each(scales)
    .test(trsen, (context) => {
      const { t, ...matrix } = scaledExample(context.given.a, context.size, context);
      const found = t && reorder(t, selectionOf(context.given, schurEigenvalues(t)), 0, context);
      if (!found) return;
      const { s, sep, expect } = found;
      judgeClusterExample(expect, ofSchurForm, context.given, { ...matrix, s, sep }, context);
    }),
  schurForms
    .limit(({ n }, { sizes }) => n <= 67 || sizes !== undefined)
    .test(trsna, (context) => condition(context.t, context)),
  examplesOf('eigenvalues', eigenvalueExamples)
    .each(scales)
    .test(trsna, (context) => {
      const { t, ...matrix } = scaledExample(context.given.a, context.size, context);
      if (!t) return;
      const { s, sep, expect } = condition(t, context);
      const w = schurEigenvalues(t);
      judgeEigenvalueExample(expect, ofSchurForm, context.given, { ...matrix, w, s, sep }, context);
    }),
];
