/** The least-squares drivers. */
import { distance, relative, timesUnit } from '../../../../checks/common/measure.ts';
import { rowOrthogonality } from '../../../../checks/common/orthogonality.ts';
import { gramResidual } from '../../../../checks/qr/qr.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { anyRankTypes, fullRankTypes } from '../../../../matgen/types/qr/least-squares.ts';
import { type Expect, endsAndMiddle, named, needs, type Test } from '../../../kit/index.ts';
import { upperFactor, withNorm } from './judge.ts';
import { gels, gelsd, gelss, gelst, gelsy, getsls } from './least-squares.signatures.ts';
import { type Answer, clearRank, judgeMinimizer, leastSquaresProblems, type Posed } from './least-squares-problems.ts';
import { areLengths, blockingsApart, LEAST_QUERY, queries, twoBlockings } from './opaque.ts';
import { fixedColumns, fixings, isWorthFixing, judgePivots, SINGULAR_VALUES, spectrumKept } from './pivoted.ts';
import { blockings, inRoom, type Known, rooms } from './problems.ts';

const dominant = leastSquaresProblems(fullRankTypes, needs.fullRank, 2);
const fullRank = dominant.each({ trans: ['N', 'C'] });
const classic = fullRank.each({ tuning: blockings, room: rooms }).each({ query: [''] });
const opaque = fullRank
  .each({ tuning: (known, settings) => twoBlockings(known.m < known.n, known, settings) })
  .oneIn(blockingsApart)
  .each({ room: [''], query: queries });

const fullRankTests = ([gels, gelst, getsls] as const).map((routine) =>
  (routine === getsls ? opaque : (classic as typeof opaque)).test(routine, (problem) => {
    const { a, m, n, nrhs, rank, trans, room, query, edge, plain, unit, call } = problem;
    const posed = problem.posed[trans];
    const args = { trans, a, b: posed.b };
    const least = query && call(getsls, args, LEAST_QUERY);
    if (least && !areLengths(least.expect, least.work)) return;
    const options = least ? { override: { lwork: least.work[0] } } : inRoom(room);
    const result = call(routine, args, options);
    const [rows, cols] = trans === 'N' ? [m, n] : [n, m];
    judgeMinimizer(problem, posed, result, cols, routine !== getsls && rows > cols && rank > 0);
    if (nrhs === 0) return;
    const r = upperFactor(m < n ? result.a.adjoint() : result.a);
    // The factors of a matrix that had to be scaled are left so.
    const factor = edge ? withNorm(r, plain.normFrobenius()) : timesUnit(r, unit);
    result.expect.ratio(`|Aᴴ A − Rᴴ R| / (|A|² m eps)${edge}`, gramResidual(m < n ? plain.adjoint() : plain, factor));
  }),
);

/** An exactly zero column, or row of a wide matrix, gives the triangle an exactly zero pivot. */
const singularTests = ([gels, gelst, getsls] as const).map((routine) =>
  fullRank
    .where(({ m, n, nrhs, type }) => type === 1 && nrhs === 2 && Math.min(m, n) > 1)
    .each({ zero: ({ m, n }) => endsAndMiddle(Math.min(m, n)) })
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
      const result = call(
        routine,
        { trans: 'N', a, b, rcond, jpvt: new Array(n).fill(0) },
        { override: { nrhs: 0 }, input: 'empty' },
      );
      result.expect.that('with NRHS = 0 nothing is written at B', result.b.equals(b));
    }),
);

const anyRank = leastSquaresProblems(anyRankTypes, clearRank, 4).each({ tuning: blockings, room: rooms });

/** Judges RANK and X, and tells whether the call had anything to do. */
function judgeRanked(
  problem: Known & { nrhs: number; rank: number; edge: string; unit: number; posed: { N: Posed } },
  result: Answer & { rank: number },
  tail: boolean,
): boolean {
  const { m, n, nrhs, rank, edge } = problem;
  // Without right-hand sides a driver may return at once.
  if (nrhs === 0 && result.rank === 0) return false;
  const seen = (): string => `RANK = ${result.rank}, and should be ${rank}`;
  if (!result.expect.that(`RANK is the rank at RCOND${edge}`, result.rank === rank, seen)) return false;
  if (m === 0) result.expect.that('without equations X is 0', result.b.normMax() === 0);
  else judgeMinimizer(problem, problem.posed.N, result, n, tail && m > n && rank === n);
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
    if (problem.nrhs === 0 && problem.since('3.12.0')) result.expect.that('NRHS = 0 gives RANK = 0', result.rank === 0);
    if (!judgeRanked(problem, result, false)) return;
    judgePivots(result.expect, given, result.jpvt);
    const t = timesUnit(result.a.block(0, 0, rank, rank).triangle('U'), unit);
    result.expect.ratio(SINGULAR_VALUES + edge, { ...spectrumKept(spectrum().slice(0, rank), t, problem), unit });
  });

function judgeOtherLengths(
  expect: Expect,
  when: string,
  { iwork = [], rwork = [] }: { iwork?: unknown; rwork?: unknown },
): void {
  const told = [iwork, rwork].flat();
  expect.that(
    `IWORK(1) and RWORK(1) are lengths ${when}`,
    told.every((length) => Number.isInteger(length) && Number(length) > 0),
    () => told.join(', '),
  );
}

const svdTests = ([gelss, gelsd] as const).map((routine) =>
  anyRank
    // A negative RCOND stands for the machine precision.
    .each({ negative: ({ type }) => (type === 1 ? ['', 'rcond'] : ['']) })
    .test(routine, (problem) => {
      const { a, m, n, rcond, negative, room, edge, unit, plain, posed, spectrum, call } = problem;
      const result = call(routine, { a, b: posed.N.b, rcond: negative ? -1 : rcond }, inRoom(room));
      const { expect } = result;
      if ('iwork' in result) judgeOtherLengths(expect, 'on exit', result);
      const solved = judgeRanked(problem, result, true);
      const [ours, s] = [spectrum(), result.s.map((value) => value * unit)];
      if (m * n === 0) return;
      expect.ratio(`|S − σ(A)| / (σ₁ max(m, n) ulp)${edge}`, { ...distance(ours, s, ours[0], Math.max(m, n)), unit });
      expect.descending('S', result.s);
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

/** Callers size GELSD's other workspaces by what a query leaves in them. */
const otherWorkspaces = dominant
  .limit(({ type, nrhs }) => type === 1 && nrhs === 2)
  .each({ lengths: ['query'] })
  .test(gelsd, ({ a, rcond, posed, direct }) => {
    const { caller, options, expect } = direct(gelsd);
    const { outputs } = caller.run({ a, b: posed.N.b, rcond }, { ...options, override: { lwork: -1 } });
    judgeOtherLengths(expect, 'after a query', outputs);
  });

export const leastSquares: readonly Test[] = [
  ...fullRankTests,
  ...singularTests.map((test) => named('zero-pivot', test)),
  ...noRightSideTests.map((test) => named('no-right-side', test)),
  orthogonalTest,
  ...svdTests,
  named('other-workspaces', otherWorkspaces),
];
