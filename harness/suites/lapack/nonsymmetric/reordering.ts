/** Reordering a Schur form by swapping blocks (LAEXC) and by moving one (TREXC). */

import { invariantsResidual } from '../../../../checks/common/similarity.ts';
import {
  afterMove,
  diagonalBlocks,
  eigenvalueDrift,
  mayRefuseSwap,
  withBlockAt,
} from '../../../../checks/nonsymmetric/reordering.ts';
import { scoped } from '../../../../matgen/matrix/arena.ts';
import { twoByTwo } from '../../../../matgen/matrix/arrange.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { randomUnitary } from '../../../../matgen/unitary.ts';
import { type Context, type Expect, type Result, sweep, type Test } from '../../../kit/index.ts';
import type { MoveExample } from './examples.ts';
import { forGrid, magnitudes, ON_GRID, parts } from './grid.ts';
import { agree, judgeSchurForm, judgeSimilarity, REFUSED } from './judge.ts';
import { pencilMoves } from './pencil-moves.ts';
import { examplesOf, schurForms, toMatrix } from './problems.ts';
import { laexc, trexc } from './schur.signatures.ts';

interface Reordered {
  readonly t: Matrix;
  readonly q: Matrix;
  readonly w?: Matrix;
  readonly info: number;
  readonly expect: Expect;
}

/** INFO = 1 says that a swap was refused. */
export const doneOrRefused = (value: number): boolean => value <= 1;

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
export function judgeReorderings<R extends Reordered>(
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

function move(t: Matrix, ifst: number, ilst: number, { call, since, precision, random }: Context): void {
  if (t.rows === 0 && !since('3.7.0')) return;
  const start = randomUnitary(t.rows, random);
  const results = (['V', 'N'] as const).map((compq) =>
    call(trexc, { compq, t, q: start, ifst, ilst, info: doneOrRefused }),
  );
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
    const rows = span(1, Math.max(1, n));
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
  const results = wantq.map((wantq) => call(laexc, { wantq, t, q, j1, n1, n2, info: doneOrRefused }));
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
    .described(ON_GRID)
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
          twoByTwo(x, y, -Math.sign(y) * z, x).block(0, 0, order, order);
        t.setBlock(0, 0, standard(n1, a, b, c));
        t.setBlock(n1, n1, standard(n2, d * nudge, e, f));
        swap(t.rounded(precision), 1, n1, n2, [true], context);
      });
    }),
  // Two blocks of moderate entries, whose eigenvalues come closer by a factor of 4 at each step.
  sweep({ n1: [1, 2], n2: [1, 2], closing: ['yes'] })
    .described('two blocks whose eigenvalues approach each other')
    .test(laexc, (context) => {
      const { n1, n2, precision, random } = context;
      for (let gap = 1; gap > precision.ulp; gap /= 4) {
        const t = random.matrix(n1 + n2, n1 + n2).triangle('U');
        const block = (order: number, centre: number): Matrix => {
          const skew = 1 + random.uniform();
          const spread = n1 === n2 ? 1 : gap;
          return twoByTwo(centre, spread * skew, -spread / skew, centre).block(0, 0, order, order);
        };
        t.setBlock(0, 0, block(n1, 1));
        t.setBlock(n1, n1, block(n2, 1 + gap));
        swap(t.rounded(precision), 1, n1, n2, [true], context);
      }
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

export const reorderings: readonly Test[] = [...swaps, ...moves];
