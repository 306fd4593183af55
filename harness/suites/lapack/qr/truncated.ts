/** GEQP3RK, which stops a QR factorization with column pivoting at a rank or a tolerance, and its two steps. */
import { difference, largest } from '../../../../checks/common/measure.ts';
import { applyReflectors } from '../../../../checks/qr/reflectors.ts';
import type { Steps } from '../../../../checks/qr/truncated.ts';
import { sideBySide } from '../../../../matgen/matrix/arrange.ts';
import { columnNorms } from '../../../../matgen/matrix/entries.ts';
import { isPermutation, span } from '../../../../matgen/matrix/lists.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { truncatedTypes } from '../../../../matgen/types/qr/factorizations.ts';
import {
  type Context,
  type Expect,
  endsAndMiddle,
  named,
  orders,
  qualified,
  type Settings,
  sweep,
  type Test,
} from '../../../kit/index.ts';
import { blockings, inRoom, rooms } from './problems.ts';
import {
  drawTolerances,
  judgeLengths,
  judgeTruncation,
  judgeUnusedScalars,
  longestColumn,
  raised,
  ranks,
  type Stop,
  stops,
  type Truncation,
  truncatedMatrices,
} from './stopping.ts';
import { geqp3rk, laqp2rk, laqp3rk } from './truncated.signatures.ts';

/** NRHS. It has another name here, since a call without right-hand sides is no empty problem. */
const sides = (_: unknown, { lists }: Settings): readonly number[] => lists?.nrhs ?? [0, 1, 7];

/** The rows of a matrix from this one on. */
const below = (a: Matrix, first: number): Matrix => a.block(first, 0, a.rows - first, a.cols);

/** Judges the array [A B] before and after a call, below its first `offset` rows, which are only pivoted. */
function judgeArray(
  expect: Expect,
  given: { a: Matrix; b: Matrix; offset: number },
  result: { a: Matrix; jpiv: number[]; tau: Matrix },
  stop: Omit<Truncation, 'permuted' | 'stored' | 'tau'>,
  precision: Precision,
): Steps | undefined {
  const [{ a, b, offset }, { jpiv, tau }] = [given, result];
  if (!expect.that('JPIV is a permutation', isPermutation(jpiv), () => jpiv.join(' '))) return undefined;
  const permuted = a.pickColumns(jpiv.map((j) => j - 1));
  const whole = sideBySide(permuted, b);
  if (stop.k === 0)
    expect.that('nothing is moved or changed when K = 0', jpiv.every((j, k) => j === k + 1) && result.a.equals(whole));
  if (offset > 0) {
    const [before, after] = [whole, result.a].map((array) => array.block(0, 0, offset, array.cols));
    expect.that('the first IOFFSET rows are only pivoted', before.equals(after));
  }
  const lower = below(result.a, offset);
  const stored = lower.columns(0, a.cols);
  const steps = judgeTruncation(expect, { ...stop, permuted: below(permuted, offset), stored, tau }, precision);
  if (!steps || b.cols === 0) return steps;
  const expected = applyReflectors('QR', stored, tau.block(0, 0, stop.k, 1), 'L', 'C', below(b, offset));
  expect.ratio('|Qᴴ B − result| / (|B| m eps)', difference(expected, lower.columns(a.cols), stored.rows / 2));
  return steps;
}

export const truncated: Test = truncatedMatrices
  .each({ tuning: blockings, stop: stops })
  .scatter({ kmax: ranks, sides, room: rooms })
  .test(geqp3rk, ({ a, m, n, stop, kmax, sides, room, precision, random, call }) => {
    const [b, tolerances, reference] = [random.matrix(m, sides), drawTolerances(stop, a, random), longestColumn(a)];
    const result = call(geqp3rk, { m, n, nrhs: sides, kmax, ...tolerances, a: sideBySide(a, b) }, inRoom(room));
    const { k, expect } = result;
    const place = { ...raised(tolerances, precision), k, reference, early: k < Math.min(m, n, kmax) };
    const steps = judgeArray(expect, { a, b, offset: 0 }, result, place, precision);
    if (!steps) return;
    judgeUnusedScalars(expect, result.tau, k, Math.min(m, n));
    judgeLengths(qualified(expect, k > 0 && k === Math.min(m, n) && 'with no residual'), result, steps, reference);
  });

/** INFO tells the column of a NaN, and N more than that of an Inf. */
export const exceptions: Test = named(
  'exceptions',
  sweep({ n: orders('n', { quick: [1, 5], standard: [1, 2, 5, 10] }) })
    .where(({ n }) => n > 0)
    .generate(({ n, random }) => ({ a: random.matrix(n + 2, n) }), 'random, but for one entry')
    .each({ tuning: ['', 'nb:2,nx:0'], entry: ['nan', 'inf'], column: ({ n }) => endsAndMiddle(n) })
    .test(geqp3rk, ({ a: finite, n, entry, column, random, direct }) => {
      const a = finite.copy();
      a.set(random.integer(0, a.rows - 1), column - 1, entry === 'nan' ? Number.NaN : Infinity);
      // A step on an infinite column makes a NaN, so none is asked for. The outputs past K are then undefined.
      const { caller, options, expect } = direct(geqp3rk);
      const { info, outputs } = caller.run({ n, nrhs: 0, kmax: entry === 'nan' ? n : 0, a }, options);
      const seen = (): string => `INFO = ${info}, with ${entry} in column ${column} of ${n}`;
      if (entry === 'inf') {
        expect.that('INFO − N is the column that holds an Inf', info === n + column, seen);
        return;
      }
      // The column may have been moved by then.
      const place = ((outputs.jpiv ?? []) as number[]).indexOf(column) + 1;
      expect.that('INFO is the column that holds a NaN', info > 0 && (info === column || info === place), seen);
      const lengths = [outputs.maxc2nrmk, outputs.relmaxc2nrmk];
      expect.that('MAXC2NRMK and RELMAXC2NRMK are NaN after a NaN', lengths.every(Number.isNaN));
    }),
);

/** The caller of a step has dealt with an empty or zero matrix, and with tolerances that are met from the start. */
const blocks = truncatedMatrices
  .where(({ m, n, type }) => {
    const { name, from } = truncatedTypes[type - 1];
    return !from && name !== 'zero' && Math.min(m, n) > (name.startsWith('zero') ? 1 : 0);
  })
  .each({ offset: ({ m }) => [...new Set([0, m >> 1, m - 1])] })
  .sample({ stop: stops.slice(0, 5) }, 2)
  .scatter({ kmax: ranks, sides });

type Block = Context & { a: Matrix; offset: number; stop: Stop; sides: number };

function startOfStep({ a, offset, stop, sides, precision, random }: Block) {
  const norms = columnNorms(below(a, offset)).map(precision.round);
  const maxc2nrm = precision.round(longestColumn(a));
  const b = random.matrix(a.rows, sides);
  const args = {
    ...{ m: a.rows, n: a.cols, nrhs: sides, ioffset: offset, a: sideBySide(a, b) },
    ...drawTolerances(stop, below(a, offset), random, maxc2nrm),
    ...{ kp1: norms.indexOf(largest(norms)) + 1, maxc2nrm, jpiv: span(1, a.cols), vn1: norms, vn2: norms },
  };
  return { args, given: { a, b, offset } };
}

/** The lengths that the next step starts from. */
function judgeNorms(
  expect: Expect,
  { a, jpiv, vn1, vn2 }: { a: Matrix; jpiv: number[]; vn1: number[]; vn2: number[] },
  { ioffset, vn2: before }: { ioffset: number; vn2: number[] },
  k: number,
  steps: Steps,
): void {
  const [n, top] = [jpiv.length, ioffset + k];
  if (top === a.rows || k === n) return;
  const exact = columnNorms(below(a, top).columns(k, n));
  const outside = (length: number, j: number): number =>
    Math.max(
      0,
      (length - vn2[k + j]) / steps.slack(length),
      (vn2[k + j] - before[jpiv[k + j] - 1]) / steps.slack(vn2[k + j]),
    );
  expect.ratio(
    '|VN1 − the lengths of the columns left| / δ',
    largest(exact.map((x, j) => steps.lengthError(vn1[k + j], x))),
  );
  expect.ratio('(how far VN2 is from any length that its column has had) / δ', largest(exact.map(outside)));
}

const unblockedStep = blocks.test(laqp2rk, (problem) => {
  const { m, n, offset, kmax, precision, call } = problem;
  const { args, given } = startOfStep(problem);
  const result = call(laqp2rk, { ...args, kmax });
  const { k, expect } = result;
  const place = { ...args, k, reference: args.maxc2nrm, early: k < Math.min(m - offset, n, kmax) };
  const steps = judgeArray(expect, given, result, place, precision);
  if (!steps) return;
  judgeLengths(qualified(expect, kmax === 0 && 'KMAX = 0'), result, steps, args.maxc2nrm);
  judgeNorms(expect, result, args, k, steps);
});

const blockedStep = blocks.test(laqp3rk, (problem) => {
  const { m, n, offset, kmax: nb, precision, call } = problem;
  const { args, given } = startOfStep(problem);
  const result = call(laqp3rk, { ...args, nb });
  const { kb: k, done, expect } = result;
  const most = Math.min(m - offset, n, nb);
  // Without DONE a block may still end early, where a length must be computed afresh.
  expect.that('DONE only before the end of the block, and else some progress', done ? k < most : k > 0 || most === 0);
  const steps = judgeArray(expect, given, result, { ...args, k, reference: args.maxc2nrm, early: done }, precision);
  if (!steps) return;
  if (done) judgeLengths(expect, result, steps, args.maxc2nrm);
  else judgeNorms(expect, result, args, k, steps);
});

export const truncatedSteps: readonly Test[] = [unblockedStep, blockedStep];
