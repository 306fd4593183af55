/** GEES and GEESX: the Schur form, sorted or not, with the condition of the chosen cluster. */
import { backwardError, type Condition, conditionFactor } from '../../../../checks/nonsymmetric/condition.ts';
import { mayRefuseSwap } from '../../../../checks/nonsymmetric/reordering.ts';
import { backwardErrors, nearest, selectedRows } from '../../../../checks/nonsymmetric/schur.ts';
import { add, type Complex, complex, scale } from '../../../../matgen/matrix/complex.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { clusterExamples } from '../../../../matgen/types/nonsymmetric/examples.ts';
import type { Context, Result, Test } from '../../../kit/index.ts';
import type { Selector } from '../../../signature/index.ts';
import { judgeCluster, judgeClusterExample, ofDrivers, selectionOf } from './conditions.ts';
import { gees, geesx } from './drivers.signatures.ts';
import { agree, agreeOnForm, agreeOnValues, judgeSchurForm, judgeSimilarity, REFUSED } from './judge.ts';
import { examplesOf, general, toMatrix } from './problems.ts';
import { isBestIfLarge, withLength, workspacesAtOnce } from './workspaces.ts';

type Form = Result<typeof gees>;
type Expert = Result<typeof geesx>;

const ONE = { re: 1, im: 0 };

/** Netlib's choice, and one that takes half of a conjugate pair. */
const selectors: Readonly<Record<string, Selector>> = { left: ({ re }) => re < 0, upper: ({ im }) => im > 0 };

/** The arguments that sort, or do not. INFO = N + 1 says that a swap was refused, and N + 2 that rounding changed the selection. */
function sorting(
  select: Selector | undefined,
  n: number,
): { sort: 'N' | 'S'; select?: Selector; info: (info: number) => boolean } {
  return {
    sort: select ? 'S' : 'N',
    select,
    info: (info) => info === 0 || (select !== undefined && (info === n + 1 || info === n + 2)),
  };
}

const chosenRows = (w: Matrix, select: Selector | undefined, { precision }: Context): number[] =>
  selectedRows(
    w.toArray().map((_, k) => select?.(w.get(k), ONE) ?? false),
    w,
    !precision.complex,
  );

/** The nearest point at which the selection of an eigenvalue changes. A real one must meet another to leave the axis. */
function edgeNear(w: Matrix, k: number, select: Selector | undefined, isReal: boolean): Complex {
  if (select !== selectors.upper) return complex(0, w.im(k));
  if (!isReal || w.im(k) !== 0 || w.rows === 1) return complex(w.re(k));
  const others = w.pickRows([...w.toArray().keys()].toSpliced(k, 1));
  return scale(add(w.get(k), others.get(nearest(others, w.get(k)))), 0.5);
}

/** For each eigenvalue, whether rounding or underflow can carry it across the edge of the selection. */
function doubts({ a: t, w }: Form, select: Selector | undefined, { precision, threshold }: Context): boolean[] {
  const edges = Matrix.build(w.rows, 1, true, (k) => edgeNear(w, k, select, !precision.complex));
  const bound = threshold * t.rows * precision.ulp * Math.max(1, precision.safeMin / t.normMax());
  return backwardErrors(t, edges).map((error) => error < bound);
}

function judgeOrder(result: Form, select: Selector | undefined, context: Context): void {
  const { a: t, w, sdim, info, expect } = result;
  const n = t.rows;
  const rows = chosenRows(w, select, context);
  const leads = rows.every((row, k) => row === k);
  const inDoubt = info > 0 ? doubts(result, select, context) : [];
  if (info === n + 1) {
    const isDue = ([upper]: readonly number[], [lower]: readonly number[]): boolean =>
      (!rows.includes(upper) || inDoubt[upper]) && (rows.includes(lower) || inDoubt[lower]);
    if (expect.that(REFUSED, mayRefuseSwap(t, isDue, context.precision.ulp)))
      expect.usually('no swap is refused', false);
    return;
  }
  const isExcused = (): boolean => {
    const firstLeftOut = inDoubt.findIndex((doubt, k) => !doubt && !rows.includes(k));
    return info === n + 2 && (firstLeftOut < 0 || rows.every((row) => row < firstLeftOut || inDoubt[row]));
  };
  expect.that(
    'the SDIM selected eigenvalues come first',
    sdim === rows.length && (leads ? info === 0 : isExcused()),
    () => `SDIM = ${sdim}, INFO = ${info}, and those at (${rows.slice(0, 12).map((k) => k + 1)}) are selected`,
  );
}

/** The first result has the Schur vectors. Tells whether its T is a Schur form. */
function judgeForms(a: Matrix, results: readonly Form[], select: Selector | undefined, context: Context): boolean {
  const { precision } = context;
  const [full] = results;
  if (!judgeSchurForm(full.expect, full.a, full.w, precision)) return false;
  judgeSimilarity(full.expect, a, full.vs, full.a, ['A', 'VS', 'T']);
  judgeOrder(full, select, context);
  const isCopy = ({ w, sdim, info }: Form): boolean => w.equals(full.w) && sdim === full.sdim && info === full.info;
  for (const other of results.filter((result) => !isCopy(result))) judgeOrder(other, select, context);
  agreeOnValues(a, results, precision);
  agreeOnForm(a, results, (result) => result.a, precision);
  for (const other of results.slice(1)) {
    if (other.vs.size > 0 && !(other.vs.equals(full.vs) && other.a.equals(full.a)))
      judgeSimilarity(other.expect, a, other.vs, other.a, ['A', 'VS', 'T']);
  }
  return true;
}

const sorted = general
  .each({ select: ['none', 'left', 'upper'] })
  .sample({ workspace: ['least', 'best'] }, workspacesAtOnce)
  .limit(isBestIfLarge);

export const simpleSchurDriver: readonly Test[] = [
  sorted.test(gees, (context) => {
    const { a, n, workspace, call, precision } = context;
    const select = selectors[context.select];
    const options = withLength(workspace === 'least' ? (precision.complex ? 2 : 3) * n : undefined);
    const results = (['V', 'N'] as const).map((jobvs) => call(gees, { jobvs, ...sorting(select, n), a }, options));
    judgeForms(a, results, select, context);
  }),
];

const conditionOf = ({ rconde, rcondv }: Expert): Condition => ({ s: rconde, sep: rcondv });

function judgeGeesx(a: Matrix, select: Selector | undefined, least: boolean, context: Context): Expert {
  const { call, precision } = context;
  const n = a.rows;
  const options = withLength(
    least ? (precision.complex ? 0 : n) + Math.max(2 * n, select ? (n * n) >> 1 : 0) : undefined,
  );
  const bySense = (sense: 'N' | 'E' | 'V' | 'B'): Expert[] =>
    (['V', 'N'] as const).map((jobvs) => call(geesx, { jobvs, ...sorting(select, n), sense, a }, options));
  if (!select) {
    const results = bySense('N');
    judgeForms(a, results, select, context);
    return results[0];
  }
  const [both, values, vectors] = [bySense('B'), bySense('E'), bySense('V')];
  const [full] = both;
  if (!judgeForms(a, [...both, ...values, ...vectors, ...bySense('N')], select, context) || n === 0) return full;
  // A refused swap leaves no cluster to have condition numbers.
  if ([...both, ...values, ...vectors].some(({ info }) => info === n + 1)) return full;
  const v = backwardError(a, precision);
  for (const [of, others] of [
    ['s', values],
    ['sep', vectors],
  ] as const) {
    agree(
      ofDrivers[of],
      [...both, ...others],
      (result) => [conditionOf(result)[of]],
      precision,
      (other) => [
        conditionFactor(of, conditionOf(full), { ...conditionOf(full), [of]: conditionOf(other)[of] }, v) / n,
      ],
    );
  }
  // The condition numbers are of the cluster as it was chosen, before rounding could take an eigenvalue out of it.
  const chosen = precision.complex
    ? full.sdim
    : chosenRows(call(geesx, { jobvs: 'N', sort: 'N', sense: 'N', a }, options).w, select, context).length;
  if (full.info === 0 && chosen === full.sdim)
    judgeCluster(full.expect, ofDrivers, full.a, full.sdim, conditionOf(full), context);
  return full;
}

export const expertSchurDriver: readonly Test[] = [
  sorted
    .limit(
      ({ n, select }, { level, types }) => select === 'left' || n <= 33 || level === 'stress' || types !== undefined,
    )
    .test(geesx, (context) => judgeGeesx(context.a, selectors[context.select], context.workspace === 'least', context)),
  examplesOf('clusters', clusterExamples).test(geesx, (context) => {
    const { given, call, precision } = context;
    const a = toMatrix(given.a, precision);
    judgeGeesx(a, selectors.left, false, context);
    const { w } = judgeGeesx(a, undefined, false, context);
    const chosen = selectionOf(given, w);
    const found = call(geesx, {
      jobvs: 'N',
      ...sorting((z) => chosen[nearest(w, z)], a.rows),
      sense: 'B',
      a,
      info: (info) => info === 0 || info === a.rows + 2,
    });
    judgeClusterExample(found.expect, ofDrivers, given, { a, ...conditionOf(found) }, context);
  }),
];
