/** Reordering a generalized Schur form. */

import { largest } from '../../../../checks/common/measure.ts';
import { mayRefuseSwap } from '../../../../checks/generalized/conditioning.ts';
import {
  type Block,
  blocksOf,
  crossings,
  diagonalQuotients,
  pickQuotients,
  rowsOf,
} from '../../../../checks/generalized/schur.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../../../matgen/matrix/pencil.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import type { Context, Expect, Test } from '../../../kit/index.ts';
import { judgePencilCluster } from './cluster-conditions.ts';
import {
  asking,
  closeness,
  type Factors,
  judgeEquivalence,
  judgeQuotients,
  judgeRowCount,
  judgeSchurPencil,
  judgeShape,
  selectedBlockRows,
  type Wanted,
} from './judge.ts';
import { bothOrFewer, forms, mostlyBoth, type PencilProblem, someRows, triesEveryOption } from './problems.ts';
import { tgex2, tgexc, tgsen } from './reordering.signatures.ts';

/** Netlib hands over far more workspace than a query asks for. Where the query falls short, only that shows results. */
export const withWorkspace = (workspace: string | undefined, n: number): CallOptions | undefined =>
  workspace === 'ample' ? { override: { lwork: n * n + 72 * n + 32 } } : undefined;

const zeroOrOne = (info: number): boolean => info === 0 || info === 1;

type Moved = Pencil & { info: number; expect: Expect };

/** Whatever INFO is, the result is an equivalent Schur form. INFO = 1 needs one of the pairs to swap to be close. */
function judgeMove(
  { precision }: Context,
  problem: PencilProblem,
  result: Moved,
  factors: Factors,
  swapped: readonly Block[][],
): boolean {
  const { expect, info } = result;
  if (info !== 0)
    expect.that(
      'reordering fails only if eigenvalues are close',
      mayRefuseSwap(problem, swapped, closeness(precision)),
    );
  const equivalent = judgeEquivalence(expect, problem, result, factors, precision);
  return judgeShape(expect, result, precision) && equivalent;
}

/** The result has the eigenvalues of the problem's blocks in this order. */
function judgeNewOrder(
  { precision }: Context,
  problem: PencilProblem,
  result: Moved,
  order: readonly Block[],
): boolean {
  const wanted = pickQuotients(diagonalQuotients(problem), order.flatMap(rowsOf));
  const drift = problem.spectrum().drift(wanted, diagonalQuotients(result), precision.ulp);
  return result.expect.ratio('backward error of the eigenvalues in their new order / (n ulp)', drift);
}

/** TGEXC from one row to another. The examples of netlib's ec files come here too. */
export function moveBlock(
  context: Context & PencilProblem & { start: number; to: number; want: Wanted; unitary: () => Matrix },
): void {
  const { a, b, start, to, unitary, call, precision } = context;
  const { args, factors } = asking(context.want, unitary);
  const result = call(tgexc, { ...args, a, b, ifst: start, ilst: to, info: zeroOrOne });
  const blocks = blocksOf(a);
  const [source, target] = [start, to].map((row) => blocks.findLastIndex(({ at }) => at < row));
  const moved = blocks[source];
  const orderAt = (k: number): Block[] => blocks.toSpliced(source, 1).toSpliced(k, 0, moved);
  const rowAt = (k: number): number => orderAt(k).flatMap(rowsOf).indexOf(moved.at) + 1;
  const { ifst, ilst, info, expect } = result;
  const step = Math.sign(target - source);
  const way = Array.from({ length: Math.abs(target - source) }, (_, k) => source + k * step);
  // After a refusal ILST tells how far the block came, and so which swap it was.
  const reached = info === 0 ? target : way.find((k) => rowAt(k) === ilst);
  if (reached === undefined) return void expect.that('ILST is where the block stopped', false, () => String(ilst));
  if (!judgeMove(context, context, result, factors(result), [[moved, blocks[reached + step]]])) return;
  if (!judgeNewOrder(context, context, result, orderAt(reached))) return;
  expect.that('IFST is the first row of the block', ifst === moved.at + 1);
  // The complex routines promise nothing of ILST on success, and after a move down leave it one short.
  const place = rowAt(reached);
  const short = precision.complex && to > start && ilst === place - 1;
  expect.that('ILST is where the block went', ilst === place || short, () => `${ilst}, not ${place}`);
}

const moves = forms
  .each({ start: someRows, to: someRows })
  .where(({ n, start, to }) => Math.min(start, to) >= 1 && Math.max(start, to) <= n)
  .each({ want: bothOrFewer })
  .limit(mostlyBoth)
  .test(tgexc, moveBlock);

export const swaps = forms
  .each({ row: someRows, want: bothOrFewer })
  .limit(mostlyBoth)
  .where(({ n }) => n >= 2)
  .test(tgex2, (context) => {
    const { a, b, row, unitary, call } = context;
    const blocks = blocksOf(a);
    const k = blocks.findLastIndex(({ at }, index) => at < row && index + 1 < blocks.length);
    if (k < 0) return;
    const [first, second] = blocks.slice(k);
    const { args, factors } = asking(context.want, unitary);
    const result = call(tgex2, { ...args, a, b, j1: first.at + 1, n1: first.size, n2: second.size, info: zeroOrOne });
    if (!judgeMove(context, context, result, factors(result), [[first, second]])) return;
    if (result.info === 0) judgeNewOrder(context, context, result, blocks.toSpliced(k, 2, second, first));
    else result.expect.that('a refused swap changes nothing', result.a.equals(a) && result.b.equals(b));
  });

const selections = {
  some: (_j: number, _n: number, chance: number): boolean => chance < 0.4,
  last: (j: number, n: number): boolean => j === n - 1,
  'all-but-first': (j: number): boolean => j > 1,
  none: (): boolean => false,
  all: (): boolean => true,
};

const clusters = forms
  .each({ ijob: [0, 1, 2, 3, 4, 5], pick: Object.keys(selections) as (keyof typeof selections)[] })
  .limit((known, settings) => known.pick === 'some' || triesEveryOption(known, settings))
  .each({ want: bothOrFewer, workspace: ['ample', 'queried'] })
  .limit((known, settings) => (known.ijob === 0 ? mostlyBoth(known, settings) : known.want === 'VV'))
  .limit(({ ijob, pick, workspace }) => (workspace === 'ample' ? ijob > 0 : ijob === 0 || pick === 'some'))
  .test(tgsen, (context) => {
    const { n, a, b, ijob, pick, workspace, unitary, call, random, precision } = context;
    const select = Array.from({ length: n }, (_, j) => selections[pick](j, n, random.uniform()));
    const rows = selectedBlockRows(context, select);
    const { args, factors } = asking(context.want, unitary);
    const result = call(
      tgsen,
      { ...args, ijob, select, a, b, m: rows.length, info: zeroOrOne },
      withWorkspace(workspace, n),
    );
    const { m, pl, pr, dif, expect } = result;
    judgeRowCount(expect, 'M', m, rows);
    const blocks = blocksOf(a);
    const leads = ({ at }: Block): boolean => rows.includes(at);
    const projectors = ijob === 1 || ijob >= 4 ? [pl, pr] : undefined;
    const difs = ijob >= 2 ? dif : undefined;
    if (!judgeMove(context, context, result, factors(result), crossings(blocks, leads))) return;
    if (result.info !== 0) {
      expect.that(
        'PL, PR and DIF are 0 when reordering fails',
        largest([...(projectors ?? []), ...(difs ?? [])]) === 0,
      );
      judgeQuotients(expect, context, result, precision);
      return;
    }
    const order = [...blocks.filter(leads), ...blocks.filter((block) => !leads(block))];
    if (!judgeNewOrder(context, context, result, order)) return;
    judgeSchurPencil(expect, result, precision, true);
    judgePencilCluster(context, expect, result, rows.length, { projectors, difs, bounding: ijob % 2 === 0 });
  });

export const reorderings: readonly Test[] = [moves, clusters];
