/** GECXX: A ≈ C X, where C is columns of A that a truncated QR factorization chooses, and X = C⁺ A. */
import { difference, inRange, relative, timesUnit } from '../../../../checks/common/measure.ts';
import { rangesOf, Solution } from '../../../../checks/qr/least-squares.ts';
import { gramResidual } from '../../../../checks/qr/qr.ts';
import { applyReflectors } from '../../../../checks/qr/reflectors.ts';
import { recoveredScalars } from '../../../../checks/qr/truncated.ts';
import { singularValues } from '../../../../checks/reference/spectrum.ts';
import { stack } from '../../../../matgen/matrix/arrange.ts';
import { mapColumns } from '../../../../matgen/matrix/entries.ts';
import { indices, isPermutation } from '../../../../matgen/matrix/lists.ts';
import { ALL, Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { type Expect, named, qualified, type Result, sweep, type Test } from '../../../kit/index.ts';
import { upperFactor, withNorm } from './judge.ts';
import { blockings } from './problems.ts';
import {
  drawTolerances,
  judgeLengths,
  judgeTruncation,
  judgeUnusedScalars,
  longestColumn,
  raised,
  ranks,
  stops,
  truncatedMatrices,
} from './stopping.ts';
import { gecxx } from './truncated.signatures.ts';

type Selection = Result<typeof gecxx>;

const [SELECTED, DESELECTED] = [1, -1];

/** What is flagged, with the USESD for it. 'free' has only flags that mean nothing, and of more than one value. */
const flaggings = { '': 'N', rows: 'R', selected: 'C', deselected: 'C', free: 'A', all: 'A' } as const;
type Flagging = keyof typeof flaggings;

interface Flags {
  readonly rows: readonly number[];
  readonly cols: readonly number[];
}

const count = (flags: readonly number[], value: number): number => flags.filter((flag) => flag === value).length;

function drawFlags(flags: Flagging, m: number, n: number, random: Random): Flags {
  const some = (kind: Flagging): boolean => (flags === kind || flags === 'all') && random.uniform() < 0.3;
  const free = (): number => (flags === 'free' ? 2 * random.integer(-1, 1) : 0);
  const rows = indices(m).map(() => (some('rows') ? DESELECTED : free()));
  let room = m - count(rows, DESELECTED);
  const cols = indices(n).map(() =>
    some('selected') && room-- > 0 ? SELECTED : some('deselected') ? DESELECTED : free(),
  );
  return { rows, cols };
}

/** Judges IPIV, JPIV and the flags on exit, and tells whether the permutations may be used. */
function judgeOrder(expect: Expect, result: Selection, given: Flags, usesd: string): boolean {
  const { ipiv, jpiv } = result;
  if (!expect.that('IPIV is a permutation', isPermutation(ipiv), () => ipiv.join(' '))) return false;
  if (!expect.that('JPIV is a permutation', isPermutation(jpiv), () => jpiv.join(' '))) return false;
  const [rows, cols] = [ipiv.map((i) => given.rows[i - 1]), jpiv.map((j) => given.cols[j - 1])];
  if ('RA'.includes(usesd)) expect.that('DESEL_ROWS is permuted by IPIV', `${result.desel_rows}` === `${rows}`);
  if ('CA'.includes(usesd)) expect.that('SEL_DESEL_COLS is permuted by JPIV', `${result.sel_desel_cols}` === `${cols}`);
  const isSorted = (flags: number[]): boolean =>
    flags.map((flag) => (Math.abs(flag) === 1 ? flag : 0)).every((flag, k, all) => k === 0 || all[k - 1] >= flag);
  return expect.that('the selected come first, and the deselected last', isSorted(rows) && isSorted(cols));
}

/** Whether two matrices have the same columns, in any order. */
function haveSameColumns(a: Matrix, b: Matrix): boolean {
  const left = mapColumns(b, (column) => column);
  return mapColumns(a, (column) => {
    const twin = left.findIndex((other) => other.equals(column));
    return twin >= 0 && left.splice(twin, 1).length > 0;
  }).every(Boolean);
}

/** The documentation does not say in which order the columns of the deselected rows stand. */
function judgeLeftOut(expect: Expect, permuted: Matrix, stored: Matrix, rows: number, cols: number): void {
  const [before, after] = [permuted, stored].map((a) => a.block(rows, 0, a.rows - rows, cols));
  const kept = permuted.columns(cols).equals(stored.columns(cols)) && haveSameColumns(before, after);
  expect.that('A keeps the deselected rows and columns', kept);
}

/** Up to this κ ulp the bounds on a least-squares solution, which are of first order, hold. */
const RESOLVED = 1e-3;

function judgeSolution(expect: Expect, a: Matrix, { c, qrc: left, x, k, info }: Selection, precision: Precision): void {
  // GELS leaves the R of a matrix that it had to scale so.
  const [size, small] = [c.normMax(), precision.safeMin / precision.ulp];
  const r = size < small || size > 1 / small ? withNorm(upperFactor(left), c.normFrobenius()) : upperFactor(left);
  const qrc = left.band(ALL, -1).plus(stack(r, Matrix.zeros(a.rows - k, k)));
  expect.ratio('|Cᴴ C − Rᴴ R| / (|C|² m eps)', gramResidual(c, r));
  const zero = r.diagonal().absolute().toArray().indexOf(0) + 1;
  // A zero C has the solution zero, which GELS gives.
  const isTold = info === zero || (info === 0 && c.normMax() === 0 && x.normMax() === 0);
  expect.that('INFO is the first zero on the diagonal of R', isTold, () => `INFO = ${info}, and should be ${zero}`);
  const { a: scaled, unit } = inRange(c);
  const ranges = rangesOf(scaled, singularValues(scaled), k);
  if (info > 0 || !(ranges.condition * precision.ulp < RESOLVED)) return;
  const product = applyReflectors('QR', qrc, recoveredScalars(c, qrc), 'L', 'N', qrc.triangle('U'));
  expect.ratio('|C − Q R| / (|C| κ m eps)', difference(c, product, (ranges.condition * a.rows) / 2));
  const solution = new Solution(ranges, timesUnit(a, unit));
  const { fit, error } = solution.judge(x.block(0, 0, k, a.cols));
  expect.ratio('|C (x − x̂)| / ((|C| |x̂| + κ |r̂|) m eps)', fit);
  expect.ratio('|x − x̂| / (κ (|x̂| + κ |r̂| / |C|) m ulp)', error);
  const tail = timesUnit(x.block(k, 0, a.rows - k, a.cols), unit);
  expect.ratio('| |X(K+1:, j)| − |r̂| | / ((|C| |x̂| + κ |r̂|) m ulp)', solution.tailError(tail));
}

function judgeFactors(expect: Expect, a: Matrix, fact: string, result: Selection, precision: Precision): void {
  const { c, x, k, jpiv } = result;
  if (fact === 'P') return;
  if (k === 0) {
    expect.that('C or X is a copy of A when K = 0', (fact === 'C' ? c : x).equals(a));
    return;
  }
  const permuted = a.pickColumns(jpiv.map((j) => j - 1));
  const isChosen = c.columns(0, k).equals(permuted.columns(0, k));
  if (!expect.that(`C is the columns JPIV(1:K) of A, FACT = '${fact}'`, isChosen)) return;
  if (fact === 'C')
    expect.that('the other columns of A follow in C', haveSameColumns(c.columns(k), permuted.columns(k)));
  else judgeSolution(expect, a, result, precision);
}

export const columnSelection: Test = truncatedMatrices
  .each({ tuning: blockings })
  .each({ flags: Object.keys(flaggings) as Flagging[] })
  .scatter({ fact: ['P', 'C', 'X'], stop: stops, kmax: ranks })
  .test(gecxx, ({ a, m, n, flags, fact, stop, kmax, precision, random, call }) => {
    const given = drawFlags(flags, m, n, random);
    const [rows, cols] = [m - count(given.rows, DESELECTED), n - count(given.cols, DESELECTED)];
    const [first, usesd, tolerances] = [count(given.cols, SELECTED), flaggings[flags], drawTolerances(stop, a, random)];
    const args = { fact, usesd, desel_rows: given.rows, sel_desel_cols: given.cols, kmaxfree: kmax, ...tolerances, a };
    const result = call(gecxx, { ...args, info: (info) => info === 0 || (fact === 'X' && info <= Math.min(m, n)) });
    const { k, ipiv, jpiv } = result;
    const expect = qualified(
      result.expect,
      first > 0 ? 'with selected columns' : cols < n && 'with deselected columns',
    );
    const most = Math.min(rows, cols, first + kmax);
    if (!expect.that('K is within its limits', k >= first && k <= most, () => `K = ${k}`)) return;
    if (!judgeOrder(expect, result, given, usesd)) return;
    judgeFactors(result.expect, a, fact, result, precision);

    const whole = a.pickRows(ipiv.map((i) => i - 1)).pickColumns(jpiv.map((j) => j - 1));
    // With K = 0, A is said both to be the original and to be permuted.
    const left = k === 0 && result.a.equals(a) ? whole : result.a;
    judgeLeftOut(expect, whole, left, rows, cols);
    const [permuted, stored] = [whole, left].map((array) => array.block(0, 0, rows, cols));
    const reference = longestColumn(permuted);
    const place = { ...raised(tolerances, precision), k, first, reference, early: k < most };
    const steps = judgeTruncation(expect, { ...place, permuted, stored, tau: result.tau }, precision);
    if (!steps) return;
    judgeUnusedScalars(expect, result.tau, k, Math.min(rows, cols));
    const ending = qualified(result.expect, k > 0 && k === Math.min(rows, cols) && 'with no residual');
    judgeLengths(ending, result, steps, reference, stop === 'one' ? [1] : []);
    const norm = stored.block(k, k, rows - k, cols - k).normFrobenius();
    result.expect.ratio(
      '|FNRMK − ‖the residual‖| / (‖the residual‖ m ulp)',
      relative(Math.abs(result.fnrmk - norm), norm, m),
    );
  });

/** The one rule that the signature cannot state, since it counts the entries of arrays. */
export const tooManySelected: Test = named(
  'too-many-selected',
  sweep({ rows: [0, 1] })
    .described(({ rows }) => `${2 + rows}×3, with all columns selected and ${rows} of the rows deselected`)
    .test(gecxx, ({ rows, direct }) => {
      const { caller, expect } = direct(gecxx);
      const flags = {
        desel_rows: [0, 0, DESELECTED].slice(0, 2 + rows),
        sel_desel_cols: [SELECTED, SELECTED, SELECTED],
      };
      const args = { fact: 'P', usesd: 'A', ...flags, kmaxfree: 1, a: Matrix.identity(2 + rows, 3) };
      const position = caller.routine.parameters.findIndex(({ key }) => key === 'sel_desel_cols') + 1;
      const { info } = caller.query(args, { illegal: position });
      expect.that('more selected columns than rows are refused', info === -position, () => `INFO = ${info}`);
    }),
);
