/** Reordering a Schur form (LAEXC, TREXC, TRSEN), and the condition of its eigenvalues (TRSNA, TRSEN). */

import { invariantsResidual } from '../../../../checks/common/similarity.ts';
import { backwardError, conditionFactor } from '../../../../checks/nonsymmetric/condition.ts';
import {
  afterMove,
  diagonalBlocks,
  eigenvalueDrift,
  hasCloseBlocks,
} from '../../../../checks/nonsymmetric/reordering.ts';
import { isSchurForm, schurEigenvalues, selectedRows } from '../../../../checks/nonsymmetric/schur.ts';
import { scoped } from '../../../../matgen/matrix/arena.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { clusterExamples, eigenvalueExamples } from '../../../../matgen/types/nonsymmetric/examples.ts';
import { type Context, type Expect, type Result, sweep, type Test } from '../../../kit/index.ts';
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
import { forGrid, magnitudes, parts } from './grid.ts';
import { agree, judgeSchurForm, judgeSimilarity } from './judge.ts';
import { pencilMoves } from './pencil-moves.ts';
import { examplesOf, randomUnitary, reduction, schurForms, toMatrix } from './problems.ts';
import { laexc, trevc, trexc, trsen, trsna } from './schur.signatures.ts';

interface Reordered {
  readonly t: Matrix;
  readonly q: Matrix;
  readonly w?: Matrix;
  readonly info: number;
  readonly expect: Expect;
}

/** INFO = 1 says that a swap was refused. */
const info = (value: number): boolean => value <= 1;

/** Q went in as `start`. The eigenvalues at `rows` of T should now lead. Tells whether the reordering was done. */
function judgeReordering(
  t: Matrix,
  start: Matrix,
  result: Reordered,
  rows: readonly number[],
  inOrder: boolean,
  precision: Precision,
): boolean {
  const { expect } = result;
  judgeSimilarity(expect, t, start.adjoint().times(result.q), result.t, ['T', 'Q', 'T′']);
  if (!judgeSchurForm(expect, result.t, result.w, precision)) return false;
  if (result.info === 0)
    return expect.ratio(
      'the distance of the eigenvalues from their places / (|T| n ulp)',
      eigenvalueDrift(t, rows, result.t, inOrder),
    );
  expect.that('only blocks that are close refuse a swap', hasCloseBlocks(t, precision.ulp));
  return false;
}

const agreeOnT = (t: Matrix, results: readonly Reordered[], rows: readonly number[], precision: Precision): void =>
  agree(
    'T',
    results,
    (result) => result.t,
    precision,
    (other) => [
      isSchurForm(other.t) ? eigenvalueDrift(t, rows, other.t, false) : Infinity,
      invariantsResidual(t, other.t),
    ],
  );

function move(t: Matrix, ifst: number, ilst: number, context: Context): void {
  const { call, precision } = context;
  const q = randomUnitary(t.rows, context.random);
  const results = (['V', 'N'] as const).map((compq) => call(trexc, { compq, t, q, ifst, ilst, info }));
  const { order, from, to } = t.rows > 0 ? afterMove(t, ifst, ilst) : { order: [], from: ifst, to: ilst };
  if (!judgeReordering(t, q, results[0], order, true, precision)) return;
  agreeOnT(t, results, order, precision);
  const reports = (result: Result<typeof trexc>): boolean => result.ifst === from && result.ilst === to;
  results[0].expect.that('IFST and ILST are the first rows of the moved block', results.every(reports));
}

const moves: readonly Test[] = [
  schurForms.test(trexc, (context) => {
    const { t, n, random, settings } = context;
    const rows = Array.from({ length: Math.max(1, n) }, (_, k) => k + 1);
    const some = (): number[] => [1, n, random.integer(1, n)];
    const every = n <= (settings.level === 'stress' ? 7 : 3);
    for (const ifst of every ? rows : some())
      for (const ilst of every ? rows : some()) scoped(() => move(t, ifst, ilst, context));
  }),
  examplesOf<MoveExample>('moves', []).test(trexc, (context) => {
    const { a, ifst, ilst } = context.given;
    move(toMatrix(a, context.precision), ifst, ilst, context);
  }),
  pencilMoves,
];

function swap(
  t: Matrix,
  j1: number,
  n1: number,
  n2: number,
  wantq: readonly boolean[],
  { call, precision }: Context,
): void {
  const q = Matrix.identity(t.rows);
  const results = wantq.map((wantq) => call(laexc, { wantq, t, q, j1, n1, n2, info }));
  const [result] = results;
  const { order } = afterMove(t, j1, j1 + n1);
  if (result.info === 1) result.expect.that('a refused swap changes nothing', result.t.equals(t) && result.q.equals(q));
  if (judgeReordering(t, q, result, order, true, precision)) agreeOnT(t, results, order, precision);
}

const swaps: readonly Test[] = [
  // Two blocks whose entries are tiny, near 1 or huge, and whose eigenvalues may all but coincide.
  sweep({ n1: [1, 2], n2: [1, 2], coupling: [0, 1, 2, 3] })
    .generate(
      () => ({}),
      () => 'a grid of tiny, moderate and huge entries',
    )
    .sample(parts)
    .test(laexc, (context) => {
      const { n1, n2, precision } = context;
      const sizes = magnitudes(precision);
      const coupling = [0, ...sizes][context.coupling];
      const block = (order: number): number[][] => [
        [0, -2, ...sizes],
        order === 2 ? [-2, ...sizes] : [0],
        order === 2 ? sizes : [0],
      ];
      forGrid([...block(n1), ...block(n2)], context, ([a, b, c, d, e, f]) => {
        const nudge = 1 + 2 * precision.ulp * context.random.integer(0, 1);
        const t = Matrix.build(n1 + n2, n1 + n2, false, (i, j) =>
          i < n1 && j >= n1 ? coupling * (1 + 2 * i - 3 * (j - n1)) : 0,
        );
        const standard = (order: number, x: number, y: number, z: number): Matrix =>
          Matrix.fromRows([
            [x, y],
            [-Math.sign(y) * z, x],
          ]).block(0, 0, order, order);
        t.setBlock(0, 0, standard(n1, a, b, c));
        t.setBlock(n1, n1, standard(n2, d * nudge, e, f));
        swap(t.rounded(precision), 1, n1, n2, [true], context);
      });
    }),
  schurForms
    .where(({ n }) => n > 1)
    .limit(({ n }, { sizes }) => n <= 20 || sizes !== undefined)
    .test(laexc, (context) => {
      const blocks = diagonalBlocks(context.t);
      for (const [k, second] of blocks.slice(1).entries())
        scoped(() => swap(context.t, blocks[k][0] + 1, blocks[k].length, second.length, [true, false], context));
    }),
];

function reorder(t: Matrix, select: readonly boolean[], context: Context): Result<typeof trsen> | undefined {
  const { call, precision } = context;
  const q = randomUnitary(t.rows, context.random);
  const rows = selectedRows(select, schurEigenvalues(t), !t.complex);
  const run = (job: 'N' | 'E' | 'V' | 'B', compq: 'N' | 'V'): Result<typeof trsen> =>
    call(trsen, { job, compq, select, t, q, info });
  const results = [run('B', 'V'), run('E', 'N'), run('V', 'V'), run('N', 'N')];
  const [full, values, vectors] = results;
  const { expect } = full;
  expect.that(
    'M counts the selected eigenvalues',
    results.every(({ m }) => m === rows.length),
  );
  if (!judgeReordering(t, q, full, rows, false, precision)) return undefined;
  agreeOnT(t, results, rows, precision);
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

const conditions: readonly Test[] = [
  schurForms
    .each({ select: ['none', 'some', 'last', 'all'] })
    .limit(({ n, select }) => n <= 20 || select === 'some')
    .test(trsen, (context) => {
      const { t, n, select } = context;
      reorder(
        t,
        randomSelection(n, context).map(
          (chosen, k) => ({ none: false, some: chosen, last: k === n - 1, all: true })[select],
        ),
        context,
      );
    }),
  examplesOf('clusters', clusterExamples)
    .each(scales)
    .test(trsen, (context) => {
      const { t, ...matrix } = scaledExample(context.given.a, context.size, context);
      const found = t && reorder(t, selectionOf(context.given, schurEigenvalues(t)), context);
      if (found)
        judgeClusterExample(
          found.expect,
          ofSchurForm,
          context.given,
          { ...matrix, s: found.s, sep: found.sep },
          context,
        );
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
      judgeEigenvalueExample(
        expect,
        ofSchurForm,
        context.given,
        { ...matrix, w: schurEigenvalues(t), s, sep },
        context,
      );
    }),
];

export const reorderings: readonly Test[] = [...swaps, ...moves, ...conditions];
