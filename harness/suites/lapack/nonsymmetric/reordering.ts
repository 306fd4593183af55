/** Reordering a Schur form (LAEXC, TREXC, TRSEN), and the condition of its eigenvalues (TRSNA, TRSEN). */

import { invariantsResidual } from '../../../../checks/common/similarity.ts';
import { backwardError, conditionFactor } from '../../../../checks/nonsymmetric/condition.ts';
import {
  afterMove,
  diagonalBlocks,
  eigenvalueDrift,
  mayRefuseSwap,
  withBlockAt,
} from '../../../../checks/nonsymmetric/reordering.ts';
import { schurEigenvalues, selectedRows } from '../../../../checks/nonsymmetric/schur.ts';
import { scoped } from '../../../../matgen/matrix/arena.ts';
import { abs, sub } from '../../../../matgen/matrix/complex.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { clusterExamples, eigenvalueExamples } from '../../../../matgen/types/nonsymmetric/examples.ts';
import { type Context, type Expect, type Result, sweep, type Test } from '../../../kit/index.ts';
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
import { forGrid, magnitudes, parts } from './grid.ts';
import { agree, judgeSchurForm, judgeSimilarity, REFUSED } from './judge.ts';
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

/** The eigenvalues at `rows` of T should come to lead, in that order or in any. Q goes in as `start`. */
interface Task<R> {
  readonly t: Matrix;
  readonly start: Matrix;
  readonly rows: readonly number[];
  readonly inOrder: boolean;
  /** What is promised after INFO = 1, beyond a similar Schur form. */
  readonly judgeRefusal: (result: R) => void;
}

const PLACES = 'the distance of the eigenvalues from their places / (|T| n ulp)';

/** Judges calls that differ only in what else they compute. Tells whether all of them did the reordering. */
function judgeReorderings<R extends Reordered>(
  { t, start, rows, inOrder, judgeRefusal }: Task<R>,
  results: readonly R[],
  precision: Precision,
): boolean {
  const [first] = results;
  const isCopy = ({ t: form, q, w, info }: R): boolean =>
    info === 0 &&
    first.info === 0 &&
    form.equals(first.t) &&
    (q.size === 0 || q.equals(first.q)) &&
    (!w || w.equals(first.w ?? w));
  const isDone = (result: R): boolean => {
    const { expect } = result;
    if (result.q.size > 0) judgeSimilarity(expect, t, start.adjoint().times(result.q), result.t, ['T', 'Q', 'T′']);
    if (!judgeSchurForm(expect, result.t, result.w, precision)) return false;
    if (result.info === 0) return expect.ratio(PLACES, eigenvalueDrift(t, rows, result.t, inOrder, precision.ulp));
    judgeRefusal(result);
    return false;
  };
  const done = results.filter((result) => result === first || !isCopy(result)).map(isDone);
  agree(
    'T',
    results,
    (result) => result.t,
    precision,
    (other) => [invariantsResidual(t, other.t)],
  );
  return !done.includes(false);
}

/** After a refusal ILST is where the block stands, on its way and beside one that is too close to pass. */
function judgeStop(t: Matrix, from: number, to: number, result: Result<typeof trexc>, { ulp }: Precision): void {
  const { expect, ilst } = result;
  const block = diagonalBlocks(t).find(([first]) => first === from - 1) ?? [];
  const isOnItsWay = ilst !== to && (ilst - from) * (to - ilst) >= 0;
  if (!expect.that('after a refusal ILST lies between IFST and the goal', isOnItsWay, () => `ILST = ${ilst}`)) return;
  const here = block.map((_, k) => ilst - 1 + k);
  const isDue = (upper: readonly number[], lower: readonly number[]): boolean =>
    here.includes((to > from ? upper : lower)[0]);
  expect.that(REFUSED, mayRefuseSwap(result.t, isDue, ulp));
  // The halves of a pair that has become real travel one by one.
  const hasSplit = block.length === 2 && result.t.abs(ilst, ilst - 1) === 0;
  expect.ratio(PLACES, eigenvalueDrift(t, withBlockAt(t.rows, block, ilst - 1), result.t, !hasSplit, ulp));
}

function move(t: Matrix, ifst: number, ilst: number, { call, precision, random }: Context): void {
  const start = randomUnitary(t.rows, random);
  const results = (['V', 'N'] as const).map((compq) => call(trexc, { compq, t, q: start, ifst, ilst, info }));
  const { order, from, to } = t.rows > 0 ? afterMove(t, ifst, ilst) : { order: [], from: ifst, to: ilst };
  const judgeRefusal = (result: Result<typeof trexc>): void => judgeStop(t, from, to, result, precision);
  judgeReorderings({ t, start, rows: order, inOrder: true, judgeRefusal }, results, precision);
  const reports = (result: Result<typeof trexc>): boolean =>
    result.ifst === from && (result.ilst === to || result.info === 1);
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
  const rows = n1 * n2 > 0 ? afterMove(t, j1, j1 + n1).order : withBlockAt(t.rows, [0], 0);
  const judgeRefusal = ({ t: form, q: factor, expect }: Reordered): void => {
    expect.that('a refused swap changes nothing', form.equals(t) && (factor.size === 0 || factor.equals(q)));
    expect.that(REFUSED, n1 * n2 > 0 && mayRefuseSwap(t, ([first]) => first === j1 - 1, precision.ulp));
  };
  judgeReorderings({ t, start: q, rows, inOrder: true, judgeRefusal }, results, precision);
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
      // A block of order 0 is legal, and leaves nothing to swap.
      swap(context.t, 1, blocks[0].length, 0, [true], context);
      swap(context.t, 1, 0, blocks[0].length, [true], context);
    }),
];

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
  const passed = Array.from({ length: rows.at(-1) ?? 0 }, (_, k) => k).filter((k) => !rows.includes(k));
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
        info,
        context,
      );
    }),
  examplesOf('clusters', clusterExamples)
    .each(scales)
    .test(trsen, (context) => {
      const { t, ...matrix } = scaledExample(context.given.a, context.size, context);
      const found = t && reorder(t, selectionOf(context.given, schurEigenvalues(t)), 0, context);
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
