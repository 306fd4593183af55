/** Reordering a generalized Schur form, the conditioning of a cluster, and the Sylvester equation behind both. */
import { relative } from '../../../../checks/common/measure.ts';
import {
  factorApart,
  hasCloseBlocks,
  pencilNorm,
  projectorBounds,
  separation,
  sylvesterPairResidual,
} from '../../../../checks/generalized/conditioning.ts';
import { blocksOf, diagonalQuotients, pickQuotients, rowsOf } from '../../../../checks/generalized/schur.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { type Pencil, subPencil } from '../../../../matgen/matrix/pencil.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import { type Context, type Expect, type Settings, type Test, tuning } from '../../../kit/index.ts';
import {
  asking,
  type Factors,
  judgeEquivalence,
  judgeSchurForm,
  judgeShape,
  selectedRows,
  type Wanted,
} from './judge.ts';
import { bothOrFewer, forms, mostlyBoth, type PencilProblem, triesEveryOption } from './problems.ts';
import { tgex2, tgexc, tgsen, tgsyl } from './reordering.signatures.ts';

/** The largest m n for which we form the Sylvester map of an m×m and an n×n pencil. */
const MOST_UNKNOWNS = 42;

/** Netlib hands over far more workspace than a query asks for. Where the query falls short, only that shows results. */
export const withWorkspace = (workspace: 'ample' | 'queried', n: number): CallOptions | undefined =>
  workspace === 'ample' ? { override: { lwork: n * n + 72 * n + 32 } } : undefined;

const zeroOrOne = (info: number): boolean => info === 0 || info === 1;

interface Estimator {
  /** Estimates in the Frobenius norm are never below Dif. */
  readonly bounding: boolean;
  /** A coupling of 1/√ulp can hide a small Dif from any cheap estimator. */
  readonly treacherous?: boolean;
}

function judgeDif(
  { precision, threshold }: Context,
  expect: Expect,
  estimate: number,
  truth: number,
  pencil: Pencil,
  { bounding, treacherous }: Estimator,
): void {
  const [n, norm] = [pencil.a.rows, pencilNorm(pencil)];
  const factor = factorApart(estimate, truth, n * precision.ulp * norm) / 10;
  if (treacherous) expect.usually('DIF is near Dif under a very large coupling', factor < threshold);
  else expect.ratio('DIF against Dif, as a factor over 10', factor);
  if (bounding) expect.ratio('(Dif − DIF) / (|(A, B)| n ulp)', relative(Math.max(0, truth - estimate), norm, n));
}

/** Where the two pencils share an eigenvalue many times, the estimator's growth overflows, and 0 comes out as NaN. */
function overflowed({ precision }: Context, expect: Expect, form: Pencil, difs: readonly number[]): boolean {
  const lost = difs.some(Number.isNaN) && hasCloseBlocks(form, form.a.rows * precision.ulp);
  if (lost) expect.usually('DIF is a number where the two parts share an eigenvalue', false);
  return lost;
}

interface ClusterEstimates extends Estimator {
  /** PL and PR. */
  readonly projectors?: readonly number[];
  /** Of Difu and Difl. */
  readonly difs?: readonly number[];
}

/** The condition numbers of the leading m eigenvalues of a Schur form, against their definitions. */
export function judgeCluster(
  context: Context,
  expect: Expect,
  form: Pencil,
  m: number,
  { projectors, difs, ...estimator }: ClusterEstimates,
): void {
  const [n, norm] = [form.a.rows, pencilNorm(form)];
  if (m === 0 || m === n) {
    if (projectors)
      expect.that(
        'PL = PR = 1 when all or nothing is selected',
        projectors.every((p) => p === 1),
      );
    for (const dif of difs ?? [])
      expect.ratio('|DIF − |(A, B)|_F| / (|(A, B)|_F n ulp)', relative(Math.abs(dif - norm), norm, n));
    return;
  }
  if (difs && overflowed(context, expect, form, difs)) return;
  if (projectors)
    expect.that(
      '0 ≤ PL, PR ≤ 1',
      projectors.every((p) => p >= 0 && p <= 1 + 4 * context.precision.ulp),
    );
  if (difs)
    expect.that(
      'DIF is finite and not negative',
      difs.every((dif) => dif >= 0 && dif < Infinity),
    );
  if (m * (n - m) > MOST_UNKNOWNS || !(projectors || difs)) return;
  const [first, second] = [subPencil(form, 0, m), subPencil(form, m)];
  const difu = separation(first, second);
  if (difs) {
    judgeDif(context, expect, difs[0], difu, form, estimator);
    judgeDif(context, expect, difs[1], separation(second, first), form, estimator);
  }
  if (!projectors) return;
  // Reference LAPACK takes PL from R and PR from L, and its documentation says the opposite. Either will do.
  const [pl, pr] = projectors;
  const [fromR, fromL] = projectorBounds(form, m);
  const gap = Math.min(Math.abs(pl - fromR) + Math.abs(pr - fromL), Math.abs(pl - fromL) + Math.abs(pr - fromR));
  const size = Math.max(fromR, fromL, pl, pr);
  expect.ratio('|(PL, PR) − definition| Difu / (|(PL, PR)| |(A, B)| n ulp)', relative(gap * (difu / norm), size, n));
}

/** The result is an equivalent Schur form, with the eigenvalues of these rows in this order unless INFO is 1. */
function judgeMove(
  { precision }: Context,
  problem: PencilProblem,
  result: Pencil & { info: number; expect: Expect },
  factors: Factors,
  order: readonly number[],
): boolean {
  const { expect, info } = result;
  const equivalent = judgeEquivalence(expect, problem, result, factors, precision);
  if (!judgeShape(expect, result, precision) || !equivalent) return false;
  if (info !== 0) {
    expect.that('reordering fails only if eigenvalues are close', hasCloseBlocks(problem, Math.sqrt(precision.ulp)));
    return false;
  }
  const wanted = pickQuotients(diagonalQuotients(problem), order);
  const drift = problem.spectrum().drift(wanted, diagonalQuotients(result), precision.ulp);
  return expect.ratio('backward error of the eigenvalues in their new order / (n ulp)', drift);
}

/** Every row at small orders, and otherwise the ends and the middle. */
function someRows({ n }: { n: number }, { level }: Settings): number[] {
  const every = n <= { quick: 2, standard: 5, stress: 8 }[level];
  return every
    ? Array.from({ length: n }, (_, j) => j + 1)
    : [...new Set([1, (n + 1) >> 1, n])].filter((j) => j >= 1 && j <= n);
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
  const order = blocks.toSpliced(source, 1).toSpliced(target, 0, moved).flatMap(rowsOf);
  if (!judgeMove(context, context, result, factors(result), order)) return;
  const { ifst, ilst, expect } = result;
  const place = order.indexOf(moved.at) + 1;
  expect.that('IFST is the first row of the block', ifst === moved.at + 1);
  // The complex routines promise nothing of ILST on success, and after a move down leave it one short.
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
    judgeMove(context, context, result, factors(result), blocks.toSpliced(k, 2, second, first).flatMap(rowsOf));
    if (result.info !== 0)
      result.expect.that('a refused swap changes nothing', result.a.equals(a) && result.b.equals(b));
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
    const rows = selectedRows(context, select);
    const { args, factors } = asking(context.want, unitary);
    const result = call(
      tgsen,
      { ...args, ijob, select, a, b, m: rows.length, info: zeroOrOne },
      withWorkspace(workspace, n),
    );
    const { m, pl, pr, dif, expect } = result;
    expect.that('M counts the selected eigenvalues', m === rows.length, () => `${m}, not ${rows.length}`);
    const order = [...rows, ...[...select.keys()].filter((j) => !rows.includes(j))];
    const projectors = ijob === 1 || ijob >= 4 ? [pl, pr] : undefined;
    const difs = ijob >= 2 ? dif : undefined;
    if (result.info !== 0)
      expect.that(
        'PL, PR and DIF are 0 when reordering fails',
        [...(projectors ?? []), ...(difs ?? [])].every((x) => x === 0),
      );
    if (!judgeMove(context, context, result, factors(result), order)) return;
    judgeSchurForm(expect, result, precision);
    judgeCluster(context, expect, result, rows.length, { projectors, difs, bounding: ijob % 2 === 0 });
  });

const sylvester = forms
  .each({ row: someRows, trans: ['N', 'C'] })
  .each({
    ijob: ({ trans }) => (trans === 'N' ? [0, 1, 2, 3, 4] : [0]),
    // TGSYL takes its two block sizes from ILAENV's second and fifth parameters.
    tuning: ({ n }) => (n > 3 && n <= 20 ? ['', tuning({ nbmin: 2, nbcol: 3 })] : ['']),
  })
  .where(({ n, row }) => row < n)
  .test(tgsyl, (context) => {
    const { n, a, row, trans, ijob, call, random, precision } = context;
    const m = blocksOf(a).find(({ at }) => at >= row)?.at;
    if (m === undefined) return;
    const [first, second] = [subPencil(context, 0, m), subPencil(context, m)];
    const given = { a: random.matrix(m, n - m), b: random.matrix(m, n - m) };
    const args = { trans, ijob, a: first.a, b: second.a, c: given.a, d: first.b, e: second.b, f: given.b };

    const { c, f, scale, dif, info, expect } = call(tgsyl, { ...args, info: (value) => value >= 0 });
    if (info > 0) {
      expect.that('INFO > 0 only if eigenvalues are close', hasCloseBlocks(context, Math.sqrt(precision.ulp)));
      return;
    }
    if (ijob <= 2) {
      expect.that('0 < SCALE ≤ 1', scale > 0 && scale <= 1, () => String(scale));
      const residual = sylvesterPairResidual(trans, [first, second], given, { a: c, b: f }, scale);
      expect.ratio('|Z (R, L) − scale (C, F)| / ((|Z| |(R, L)| + scale |(C, F)|) ulp)', residual);
    }
    if (ijob > 0) expect.that('DIF is finite and not negative', dif >= 0 && dif < Infinity);
    if (ijob > 0 && m * (n - m) <= MOST_UNKNOWNS)
      judgeDif(context, expect, dif, separation(first, second), context, { bounding: ijob % 2 === 1 });
  });

export const reorderings: readonly Test[] = [moves, clusters, sylvester];
