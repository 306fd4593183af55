/** The least-squares drivers. Each solution is held against our own, with A and B brought to size 1 first. */

import { distance, relative, timesUnit } from '../../../../checks/common/measure.ts';
import { rowOrthogonality } from '../../../../checks/common/orthogonality.ts';
import type { Profile } from '../../../../checks/profile.ts';
import { adjointRanges, type Ranges, rangesOf, Solution } from '../../../../checks/qr/least-squares.ts';
import { gramResidual } from '../../../../checks/qr/qr.ts';
import { singularValues } from '../../../../checks/reference/spectrum.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { Matrix, unitScale } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { anyRankTypes, fullRankTypes, type LeastSquaresType } from '../../../../matgen/types/qr/least-squares.ts';
import {
  byLevel,
  type Expect,
  type Need,
  named,
  needs,
  type Settings,
  sweep,
  type Test,
  typesOf,
} from '../../../kit/index.ts';
import { upperFactor } from './judge.ts';
import { gels, gelsd, gelss, gelst, gelsy, getsls } from './least-squares.signatures.ts';
import { areLengths, blockingsApart, LEAST_QUERY, queries, twoBlockings } from './opaque.ts';
import { fixedColumns, fixings, isWorthFixing, judgePivots, SINGULAR_VALUES, spectrumKept } from './pivoted.ts';
import {
  blockings,
  inRoom,
  isLarge,
  isScaledShape,
  isWorthwhile,
  type Known,
  rooms,
  shapeAxes,
  usualShapes,
} from './problems.ts';

/** The drivers take another path once one side is 1.6 times the other, and GETSLS yet another past 8192 rows. */
const far = [
  [131, 67],
  [67, 131],
  [30, 300],
] as const;
const shapes = {
  quick: [...usualShapes.quick, [3, 2]],
  standard: [...usualShapes.standard, ...far],
  stress: [...usualShapes.stress, ...far, [9000, 15], [15, 9000]],
} as const;

const usualCounts = byLevel({ quick: [2], standard: [1, 2], stress: [0, 1, 2, 15] });
/** At the middling orders there are more right-hand sides than two blocks, so that they decide the workspace. */
const rightSides = (known: Known, settings: Settings): readonly number[] =>
  settings.lists?.nrhs ?? (isLarge(known) ? [Math.max(known.m, known.n) > 70 ? 3 : 70] : usualCounts(known, settings));

/** Exponents for A and for B, 'a:b', about the ends of the range and the drivers' own limits, that leave X in range. */
function exponentPairs({ safeMin, ulp }: Precision): string[] {
  const [end, digits] = [-Math.round(Math.log2(safeMin)), -Math.round(Math.log2(ulp))];
  const sizes = [end - 4, end - digits + 2, end - digits - 2, end - 2 * digits, (end >> 1) + 8, (end >> 1) - 8];
  const all = [0, ...sizes, ...sizes.map((size) => -size), -end - (digits >> 1)];
  return all.flatMap((a) => all.filter((b) => Math.abs(a - b) <= end - digits).map((b) => `${a}:${b}`));
}

interface Posed {
  readonly b: Matrix;
  /** The factor that brings B to size 1. */
  readonly unit: number;
  readonly solution: () => Solution;
}

/** The singular values of a user's matrix that count, and those that do not, over the first. */
const gapOf = ({ least, noise }: Profile, { ulp }: Precision): [number, number] => [least || 1, Math.max(noise, ulp)];

/** GELSY only estimates the singular values, so RCOND must lie far from all of them. */
const clearRank: Need = (matrix, precision) => {
  const [above, below] = gapOf(matrix, precision);
  return above < 1000 * below && 'has no clear rank at this precision';
};

function rankOf(matrix: Profile, precision: Precision): { rank: number; rcond: number } {
  const [above, below] = gapOf(matrix, precision);
  return { rank: matrix.rank, rcond: precision.round(Math.sqrt(above * below)) };
}

/** A user's matrix passes for `standIn`, a type with no tests of its own. */
function problems(table: readonly LeastSquaresType[], assumed: Need, standIn: number) {
  return sweep(shapeAxes(shapes))
    .and({ nrhs: rightSides, type: typesOf(table) })
    .limit((known, settings) => isWorthwhile(known, table[known.type - 1], settings))
    .and({
      exponent: (known, settings) =>
        table[known.type - 1].scalable && isScaledShape(known) && known.nrhs === 2
          ? exponentPairs(settings.precision)
          : [''],
    })
    .adopting([assumed], () => ({ type: standIn, exponent: '' }))
    .generate(({ m, n, nrhs, type, exponent, random, precision, settings, adopted }) => {
      const made =
        adopted && settings.matrix
          ? { a: adopted, ...rankOf(settings.matrix, precision) }
          : table[type - 1].make({ m, n, nrhs }, random);
      const { rank = Math.min(m, n), rcond = precision.round((Math.sqrt(precision.eps) + precision.eps) / 2) } = made;
      const [forA, forB] = exponent ? exponent.split(':').map((power) => 2 ** Number(power)) : [1, 0];
      const a = made.a.scaled(forA).rounded(precision);
      const edge = exponent ? ', scaled' : adopted ? '' : (table[type - 1].edge ?? '');
      const unit = unitScale(a.normMax());
      const plain = timesUnit(a, unit);
      const spectrum = lazy(() => singularValues(plain));
      const ranges = lazy(() => rangesOf(plain, spectrum(), rank));

      /** Netlib's B lies in the range of A. The first column does here too. */
      function pose(op: Matrix, of: () => Ranges): Posed {
        const b = op.times(random.matrix(op.cols, nrhs)).scaled(1 / Math.max(1, op.cols));
        if (nrhs > 1) b.setBlock(0, 1, random.matrix(op.rows, nrhs - 1));
        const given = b.scaled(forB || 1 / unit).rounded(precision);
        const own = unitScale(given.normMax());
        return { b: given, unit: own, solution: lazy(() => new Solution(of(), timesUnit(given, own))) };
      }

      const posed = { N: pose(plain, ranges), C: pose(plain.adjoint(), () => adjointRanges(ranges())) };
      return { a, rank, rcond, edge, unit, plain, spectrum, posed };
    });
}

interface Answer {
  readonly b: Matrix;
  readonly expect: Expect;
}

/** Judges the first `cols` rows of B as X and, with `tail`, the others as the residual. */
function judgeMinimizer(
  problem: { edge: string; unit: number },
  posed: Posed,
  { b, expect }: Answer,
  cols: number,
  tail: boolean,
): void {
  const { edge, unit } = problem;
  const solution = posed.solution();
  const { fit, error } = solution.judge(timesUnit(b.block(0, 0, cols, b.cols), posed.unit / unit));
  expect.ratio(`|A (x − x̂)| / ((|A| |x̂| + κ |r̂|) max(m, n) ulp)${edge}`, fit);
  expect.ratio(`|x − x̂| / (κ (|x̂| + κ |r̂| / |A|) max(m, n) ulp)${edge}`, error);
  if (!tail || b.rows === cols) return;
  const rest = timesUnit(b.block(cols, 0, b.rows - cols, b.cols), posed.unit);
  expect.ratio(`| |B below X| − |r̂| | / ((|A| |x̂| + κ |r̂|) max(m, n) ulp)${edge}`, solution.tailError(rest));
}

const dominant = problems(fullRankTypes, needs.fullRank, 2);
const fullRank = dominant.each({ trans: ['N', 'C'] });
const classic = fullRank.each({ tuning: blockings, room: rooms }).each({ query: [''] });
const opaque = fullRank
  .each({ tuning: (known, settings) => twoBlockings(known.m < known.n, known, settings) })
  .oneIn(blockingsApart)
  .each({ room: [''], query: queries });

const fullRankTests = ([gels, gelst, getsls] as const).map((routine) =>
  (routine === getsls ? opaque : (classic as typeof opaque)).test(routine, (problem) => {
    const { a, m, n, nrhs, rank, trans, room, query, edge, call } = problem;
    const posed = problem.posed[trans];
    const args = { trans, a, b: posed.b };
    const least = query && call(getsls, args, LEAST_QUERY);
    if (least && !areLengths(least.expect, least.work)) return;
    const options = least ? { override: { lwork: least.work[0] } } : inRoom(room);
    const result = call(routine, args, options);
    const [rows, cols] = trans === 'N' ? [m, n] : [n, m];
    judgeMinimizer(problem, posed, result, cols, routine !== getsls && rows > cols && rank > 0);
    // The factors of a matrix that had to be scaled are left so.
    if (edge || nrhs === 0) return;
    const [given, factored] = m < n ? [a.adjoint(), result.a.adjoint()] : [a, result.a];
    result.expect.ratio('|Aᴴ A − Rᴴ R| / (|A|² m eps)', gramResidual(given, upperFactor(factored)));
  }),
);

/** An exactly zero column, or row of a wide matrix, gives the triangle an exactly zero pivot. */
const singularTests = ([gels, gelst, getsls] as const).map((routine) =>
  fullRank
    .where(({ m, n, nrhs, type }) => type === 1 && nrhs === 2 && Math.min(m, n) > 1)
    .each({ zero: ({ m, n }) => [...new Set([1, (Math.min(m, n) + 1) >> 1, Math.min(m, n)])] })
    .test(routine, ({ a, m, n, zero, trans, posed, call }) => {
      const keep = Array.from({ length: Math.min(m, n) }, (_, k) => Number(k + 1 !== zero));
      const { info, expect } = call(routine, {
        trans,
        a: m < n ? a.scaleRows(keep) : a.scaleColumns(keep),
        b: posed[trans].b,
        info: 'any',
      });
      expect.that('INFO is the place of the zero pivot', info === zero, () => `INFO = ${info}, and should be ${zero}`);
    }),
);

/** B is given numbers here, since a write that is computed from poison would look like poison. */
const noRightSideTests = ([gels, gelst, getsls, gelsy, gelss, gelsd] as const).map((routine) =>
  dominant
    .where(({ m, n, nrhs, type }) => type === 1 && nrhs === 2 && m * n > 0)
    .each({ sides: [0] })
    .test(routine, ({ a, m, n, rcond, random, call }) => {
      const b = random.matrix(Math.max(m, n), 1);
      const result = call(routine, { trans: 'N', a, b, rcond, jpvt: new Array(n).fill(0) }, { override: { nrhs: 0 } });
      result.expect.that('with NRHS = 0 nothing is written at B', result.b.equals(b));
    }),
);

const anyRank = problems(anyRankTypes, clearRank, 4).each({ tuning: blockings, room: rooms });

/** Judges RANK and X, and tells whether the call had anything to do. */
function judgeRanked(
  problem: Known & { nrhs: number; rank: number; edge: string; unit: number; posed: { N: Posed } },
  result: Answer & { rank: number },
  tail: boolean,
): boolean {
  const { m, n, nrhs, rank, edge } = problem;
  // Without right-hand sides a driver may return at once.
  if (nrhs === 0 && result.rank === 0) return false;
  if (
    !result.expect.that(
      `RANK is the rank at RCOND${edge}`,
      result.rank === rank,
      () => `RANK = ${result.rank}, and should be ${rank}`,
    )
  )
    return false;
  if (m * n > 0) judgeMinimizer(problem, problem.posed.N, result, n, tail && m > n && rank === n);
  return rank > 0;
}

/** Fixed columns could hide the rank, so only matrices with independent columns get any. */
const orthogonalTest = anyRank
  .each({ fix: fixings })
  .where(({ m, n, type, fix }) => !fix || (m >= n && type <= 3))
  .limit(isWorthFixing)
  .test(gelsy, (problem) => {
    const { a, n, rank, rcond, fix, room, edge, unit, posed, spectrum, random, call } = problem;
    const given = fixedColumns(n, fix, random);
    const result = call(gelsy, { a, b: posed.N.b, jpvt: given, rcond }, inRoom(room));
    if (!judgeRanked(problem, result, false)) return;
    judgePivots(result.expect, given, result.jpvt);
    // Entries of T that are subnormal have lost digits.
    if (a.normMax() < problem.precision.safeMin / problem.precision.ulp) return;
    const t = timesUnit(result.a.block(0, 0, rank, rank).triangle('U'), unit);
    result.expect.ratio(SINGULAR_VALUES + edge, spectrumKept(spectrum().slice(0, rank), t, problem));
  });

const svdTests = ([gelss, gelsd] as const).map((routine) =>
  anyRank
    // A negative RCOND stands for the machine precision.
    .each({ negative: ({ type }) => (type === 1 ? ['', 'rcond'] : ['']) })
    .test(routine, (problem) => {
      const { a, m, n, rcond, negative, room, edge, unit, plain, posed, spectrum, call } = problem;
      const result = call(routine, { a, b: posed.N.b, rcond: negative ? -1 : rcond }, inRoom(room));
      const { expect } = result;
      const solved = judgeRanked(problem, result, true);
      const [ours, s] = [spectrum(), result.s.map((value) => value * unit)];
      if (m * n === 0) return;
      expect.ratio(`|S − σ(A)| / (σ₁ max(m, n) ulp)${edge}`, { ...distance(ours, s, ours[0], Math.max(m, n)), unit });
      const wide = m < n;
      if (!solved || !('a' in result)) return;
      // Rows are right singular vectors if they are orthonormal, and A V has orthogonal columns of the lengths in S.
      const vt = (result.a as Matrix).block(0, 0, s.length, n);
      const image = plain.times(vt, 'C');
      const gap = Matrix.diagonal(ours.map((value) => value * value))
        .minusProduct(image.adjoint(), image)
        .norm1();
      const worst = Math.max(gap / ours[0] ** 2, rowOrthogonality(vt).error);
      expect.ratio(
        `|Vᴴ Aᴴ A V − Σ²| / (σ₁² max(m, n) ulp) for the Vᴴ left in A${wide ? ', m < n' : ''}`,
        relative(worst, 1, Math.max(m, n)),
      );
    }),
);

export const leastSquares: readonly Test[] = [
  ...fullRankTests,
  ...singularTests.map((test) => named('zero-pivot', test)),
  ...noRightSideTests.map((test) => named('no-right-side', test)),
  orthogonalTest,
  ...svdTests,
];
