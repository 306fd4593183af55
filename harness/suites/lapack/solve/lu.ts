/** The paths GE, GB and GT: LU with partial pivoting. */

import { difference } from '../../../../checks/common/measure.ts';
import { arePivots, firstZeroPivot, largestMultiplier, luResidual } from '../../../../checks/solve/factors.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { bandTypes, generalTypes, tridiagonalTypes } from '../../../../matgen/types/solve/systems.ts';
import { needs, type Suite, sweep } from '../../../kit/index.ts';
import { equationSuite } from './equation-suite.ts';
import * as lu from './lu.signatures.ts';
import { bandwidths, isWorthwhileWidth, linearOrders, pathOf, rowCounts } from './problems.ts';
import { blockSizes } from './system.ts';
import { inverseTest } from './tests.ts';
import { tridiagonalProductTest } from './tridiagonal-product.ts';
import { type Args, type Case, factorWith, type Outputs, type Variant } from './variant.ts';

function judgeLu(a: Matrix, { a: factors, ipiv, info, expect }: Outputs, { kl, doubtful, precision }: Case): void {
  const valid = arePivots(ipiv, a.rows, kl);
  const bounded = largestMultiplier(factors) <= (precision.complex ? Math.SQRT2 : 1) * (1 + 8 * precision.ulp);
  expect.that('IPIV and L are those of partial pivoting', valid && bounded, () =>
    valid ? `a multiplier is ${largestMultiplier(factors)}` : 'a pivot row is above the diagonal or outside the band',
  );
  if (valid) expect.ratio('|A − P L U| / (|A| n eps)', luResidual(a, factors, ipiv, kl));
  if (info > 0 || doubtful) expect.that('U(INFO, INFO) is the first zero pivot', firstZeroPivot(factors) === info);
}

export const full: Variant = {
  factor: lu.getrf,
  factors: { a: 'af', ipiv: 'ipiv' },
  judgeFactors: judgeLu,
  general: true,
  scaling: 'general',
};

const band: Variant = { ...full, factor: lu.gbtrf };

const fromDiagonals = (n: number, { dl = [], d, du, du2 }: Args): Matrix =>
  Matrix.fromDiagonals(n, n, { [-1]: dl, 0: d, 1: du, 2: du2 } as Record<number, Matrix>);

const tridiagonal: Variant = {
  factor: lu.gttrf,
  factors: { dl: 'dlf', d: 'df', du: 'duf', du2: 'du2', ipiv: 'ipiv' },
  judgeFactors: (a, result, current) =>
    judgeLu(a, { ...result, a: fromDiagonals(a.rows, result) }, { ...current, kl: 1 }),
  judgeDriverFactors: judgeUpper,
  store: (a) => ({ dl: a.diagonal(-1), d: a.diagonal(), du: a.diagonal(1) }),
  general: true,
};

/** GTSV returns U without L or the pivots, so it can only be compared with that of GTTRF. */
function judgeUpper(_: Matrix, { dl, d, du, info, expect }: Outputs, current: Case): void {
  const { n } = current;
  if (info > 0)
    expect.that('U(INFO, INFO) is the first zero pivot', firstZeroPivot(Matrix.diagonal(d as Matrix)) === info);
  else if (current.has(lu.gttrf)) {
    const expected = fromDiagonals(n, { ...factorWith(tridiagonal, current), dl: [] });
    const allowance = n * current.operator().condition();
    expect.ratio(
      '|U − U of GTTRF| / (|U| κ n ulp)',
      difference(expected, fromDiagonals(n, { d, du, du2: dl }), allowance),
    );
  }
}

const rectangles = sweep({ n: linearOrders }).and({ m: rowCounts });
export const ge = pathOf(generalTypes, rectangles, [needs.tameGrowth]);
const gb = pathOf(
  bandTypes,
  rectangles
    .and({ kl: ({ m }) => bandwidths(m), ku: ({ n }) => bandwidths(n) })
    .limit(({ n, m, kl, ku }, settings) => isWorthwhileWidth(kl, m, settings) && isWorthwhileWidth(ku, n, settings))
    // Past the smallest orders, one side of the band is wide and the other narrow.
    .limit(({ n, m, kl, ku }, { level }) => n <= (level === 'quick' ? 1 : 5) || 2 * kl >= m !== 2 * ku >= n),
  [needs.banded, needs.tameGrowth],
);
const gt = pathOf(tridiagonalTypes, sweep({ n: linearOrders }), [needs.square, needs.tridiagonal], 1);

export const luSuites: readonly Suite[] = [
  equationSuite({
    name: 'ge',
    title: 'General equations: LU with partial pivoting',
    variant: full,
    path: ge,
    unblocked: [lu.getf2, lu.getrf2],
    solvers: [lu.getrs, lu.gerfs, lu.gecon],
    drivers: [lu.gesv, lu.gesvx],
    more: [inverseTest(full, lu.getri, ge.square.each({ tuning: blockSizes }))],
  }),
  equationSuite({
    name: 'gb',
    title: 'General band equations',
    variant: band,
    path: gb,
    unblocked: [lu.gbtf2],
    solvers: [lu.gbtrs, lu.gbrfs, lu.gbcon],
    drivers: [lu.gbsv, lu.gbsvx],
  }),
  equationSuite({
    name: 'gt',
    title: 'General tridiagonal equations',
    variant: tridiagonal,
    path: gt,
    solvers: [lu.gttrs, lu.gtrfs, lu.gtcon],
    drivers: [lu.gtsv, lu.gtsvx],
    more: [tridiagonalProductTest],
  }),
];
