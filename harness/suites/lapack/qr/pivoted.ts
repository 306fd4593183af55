/** A P = Q R with column pivoting, and the reduction of a trapezoid to a triangle, A = [R 0] Z. */
import { distance, type Measure } from '../../../../checks/common/measure.ts';
import { pivotExcess } from '../../../../checks/qr/qr.ts';
import { applyReflectors } from '../../../../checks/qr/reflectors.ts';
import { singularValues } from '../../../../checks/reference/spectrum.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { isPermutation } from '../../../../matgen/matrix/lists.ts';
import { ALL, Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { pivotedTypes, trapezoidTypes } from '../../../../matgen/types/qr/factorizations.ts';
import type { Expect, Settings, Test } from '../../../kit/index.ts';
import { judgeStored } from './classic.ts';
import { judgeFactors, judgeProduct, operands } from './judge.ts';
import { geqp3, geqpf, ormr3, ormrz, tzrzf } from './least-squares.signatures.ts';
import { blockings, inRoom, isLarge, type Known, matrices, rooms, usualShapes } from './problems.ts';

export const SINGULAR_VALUES = '|σ(R) − σ(A)| / (σ₁ max(m, n) ulp)';

export const spectrumKept = (expected: readonly number[], r: Matrix, { m, n }: Known): Measure =>
  distance(expected, singularValues(r), expected[0] ?? 0, Math.max(m, n));

export const fixings = ['', 'some', 'all'] as const;
type Fixing = (typeof fixings)[number];

export const isWorthFixing = (known: Known & { fix: Fixing }, { level }: Settings): boolean =>
  known.fix === '' ||
  ((known.exponent ?? '') === '' && (known.fix === 'some' || (level === 'stress' && !isLarge(known))));

/** Any number but 0 fixes a column. */
export const fixedColumns = (n: number, fix: Fixing, random: Random): number[] =>
  Array.from({ length: n }, () =>
    fix === 'all' || (fix && random.uniform() < 0.3) ? [1, -1, n + 2][random.integer(0, 2)] : 0,
  );

/** Judges JPVT, and tells whether it may be used. */
export function judgePivots(expect: Expect, given: readonly number[], jpvt: readonly number[]): boolean {
  if (!expect.that('JPVT is a permutation', isPermutation(jpvt), () => jpvt.join(' '))) return false;
  const count = given.filter(Boolean).length;
  const leading = jpvt.slice(0, count).every((j) => given[j - 1] !== 0);
  return count === 0 || expect.that('the fixed columns come first', leading);
}

const toPivot = matrices('QR', pivotedTypes, usualShapes, ({ a }) => ({ spectrum: lazy(() => singularValues(a)) }));
const blocked = toPivot.each({ tuning: blockings, room: rooms });

const pivoting = (routine: typeof geqp3, problems: typeof blocked): Test =>
  problems
    .each({ fix: fixings })
    .where(({ type, fix }) => !(fix && pivotedTypes[type - 1].fixed))
    .limit(isWorthFixing)
    .test(routine, (problem) => {
      const { a, n, type, fix, room, edge, spectrum, precision, random, call } = problem;
      const { fixed } = pivotedTypes[type - 1];
      const given = fixedColumns(n, fix, random).map((flag, j) => (fixed?.(j, n) ? 1 : flag));
      const result = call(routine, { a, jpvt: given }, inRoom(room));
      const { jpvt, expect } = result;
      if (!judgePivots(expect, given, jpvt)) return;
      const r = judgeStored('QR', problem, a.pickColumns(jpvt.map((j) => j - 1)), result);
      if (!r) return;
      expect.ratio(SINGULAR_VALUES + edge, spectrumKept(spectrum(), r, problem));
      expect.ratio(
        `(max ‖R(k:, j)‖ / |Rₖₖ| − 1) / √ulp${edge}`,
        pivotExcess(r, given.filter(Boolean).length, precision),
      );
    });

export const pivoted: Test = pivoting(geqp3, blocked);

/** It has neither blocks nor a choice of workspace, so the large shapes add nothing. */
export const pivotedUnblocked: Test = pivoting(
  geqpf,
  toPivot
    .limit((known, { sizes }) => sizes !== undefined || !isLarge(known))
    .oneIn(({ exponent }) => (exponent === '' ? 1 : 7))
    .each({ tuning: [''], room: [''] }) as typeof blocked,
);

/** Its shapes are those of the wide forms, but its types are made as they stand. */
const wide = (list: readonly (readonly [number, number])[]) => list.map(([m, n]) => [n, m] as const);
const { quick, standard, stress } = usualShapes;

export const trapezoidal: Test = matrices(
  'QR',
  trapezoidTypes,
  { quick: wide(quick), standard: wide(standard), stress: wide(stress) },
  () => ({}),
)
  .where(({ m, n }) => m <= n)
  .each({ tuning: blockings, room: rooms })
  .test([tzrzf, ormrz, ormr3], (problem) => {
    const { m, n, room, edge, random, call, has } = problem;
    const given = problem.a.band(0, ALL);
    const { a, tau, expect } = call(tzrzf, { a: given }, inRoom(room));
    // Z = H₁ ⋯ Hₘ, where vₖ is eₖ with row k of the last n − m columns below it, not conjugated.
    const v = Matrix.zeros(n, m, a.complex);
    v.setBlock(m, 0, a.columns(m).op('T'));
    const r = a.columns(0, m);
    const rows = applyReflectors('QR', v, tau, 'L', 'C', Matrix.identity(n, m));
    if (!judgeFactors(expect, problem, given.adjoint(), rows, r.adjoint())) return;
    expect.ratio(SINGULAR_VALUES + edge, spectrumKept(singularValues(given), r, problem));
    for (const { side, trans, c } of operands(n, m, random)) {
      const expected = applyReflectors('QR', v, tau, side, trans, c);
      for (const routine of ([ormrz, ormr3] as const).filter(has)) {
        const result = call(routine, { side, trans, l: n - m, a, tau, c }, inRoom(room));
        judgeProduct(result.expect, side, expected, result.c);
      }
    }
  });
