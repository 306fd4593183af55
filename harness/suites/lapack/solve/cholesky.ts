/** The paths PO, PP, PB and PT: positive definite matrices. */

import { difference } from '../../../../checks/common/measure.ts';
import { choleskyResidual, hasPositiveDiagonal } from '../../../../checks/solve/factors.ts';
import { EPS } from '../../../../checks/solve/solve.ts';
import { Matrix, unitScale } from '../../../../matgen/matrix/matrix.ts';
import { definiteBandTypes, definiteTridiagonalTypes, definiteTypes } from '../../../../matgen/types/solve/systems.ts';
import { named, needs, type Suite, sweep, type Test } from '../../../kit/index.ts';
import * as po from './cholesky.signatures.ts';
import { equationSuite } from './equation-suite.ts';
import { bandwidths, isWorthwhileWidth, linearOrders, type Path, pathOf, withUplo } from './problems.ts';
import { blockSizes } from './system.ts';
import { inverseTest } from './tests.ts';
import type { Case, Systems, Variant } from './variant.ts';

const POSITIVE = 'the pivots are real and positive';

/** After a bad pivot nothing is promised of the factor, so the INFO that the call has checked is all. */
export const full: Variant = {
  factor: po.potrf,
  factors: { a: 'af' },
  judgeFactors(a, { a: factor, info, expect }, { uplo = 'L' }) {
    if (info > 0) expect.verdict(undefined);
    else if (expect.that(POSITIVE, hasPositiveDiagonal(factor))) {
      expect.ratio('|A − L Lᴴ| / (|A| n eps)', choleskyResidual(a, factor, uplo));
    }
  },
  scaling: 'symmetric',
};

const packed: Variant = { ...full, factor: po.pptrf };
const band: Variant = { ...full, factor: po.pbtrf };

/** PTTRF has no UPLO: from the superdiagonal it makes Uᴴ D U, and from the subdiagonal L D Lᴴ. */
const tridiagonal: Variant = {
  factor: po.pttrf,
  factors: { d: 'df', e: 'ef' },
  judgeFactors(a, result) {
    const { d, e, info, expect } = result;
    // A bad last pivot still completes the factorization, except in the expert driver.
    if (info > 0 && (info < a.rows || 'rcond' in result)) return void expect.verdict(undefined);
    const pivots = d as number[];
    const positive = pivots.every((pivot, k) => (k + 1 === info ? pivot <= 0 : pivot > 0));
    if (!expect.that(POSITIVE, positive)) return;
    const l = Matrix.fromDiagonals(a.rows, a.rows, { [-1]: e as Matrix }).triangle('L', 'U');
    expect.ratio('|A − L D Lᴴ| / (|A| n eps)', choleskyResidual(a, l, 'L', pivots));
  },
  store: (a, { uplo }) => ({ d: a.diagonal().toArray(), e: a.diagonal(uplo === 'U' ? 1 : -1) }),
};

export const definiteness = [needs.hermitian, needs.definite];
const squares = sweep({ n: linearOrders });
export const dense = withUplo(pathOf(definiteTypes, squares, definiteness));
const bands = squares
  .and({ kd: ({ n }) => bandwidths(n) })
  .limit(({ n, kd }, settings) => isWorthwhileWidth(kd, n, settings));
const pb = withUplo(pathOf(definiteBandTypes, bands, [...definiteness, needs.banded]));
const pt = pathOf(definiteTridiagonalTypes, squares, [...definiteness, needs.tridiagonal], 1);
const ptEitherWay = withUplo(pt, (_, { precision }) => (precision.complex ? ['U', 'L'] : ['L']));

const blocks = { tuning: blockSizes };
const whole = (a: Matrix, { uplo = 'L' }: Case): Matrix =>
  a.plus(a.band(uplo === 'U' ? -1 : a.rows, uplo === 'U' ? a.rows : -1).adjoint());

/** A factorization that stopped leaves nothing to estimate from. */
const definite = (path: Path): Path => ({
  ...path,
  estimable: path.estimable.where((problem) => !path.fails(problem)),
});

/** The second half of an inversion. Any triangle of A will do as the factor, once its diagonal is real. */
const factorProductTest = (routine: typeof po.lauum, problems: Systems): Test =>
  problems.test(routine, ({ a, uplo = 'L', call, precision }) => {
    const factor = a.triangle(uplo).scaled(unitScale(a.normMax())).rounded(precision);
    const result = call(routine, { uplo, a: factor });
    const root = uplo === 'U' ? factor : factor.adjoint();
    const expected = root.times(root, 'C').triangle(uplo);
    result.expect.ratio('|A − U Uᴴ| / (|U Uᴴ| n eps)', difference(expected, result.a, EPS * a.rows));
  });

const singularFactorTest = (routine: typeof po.potri): Test =>
  named(
    'singular factor',
    dense.square
      .where(dense.fails)
      .each({ factor: ['singular'] })
      .test(routine, ({ a, uplo = 'L', badPivot, call }) => {
        const factor = a.triangle(uplo, 'U');
        factor.set(badPivot - 1, badPivot - 1, 0);
        call(routine, { uplo, a: factor, info: badPivot }).expect.verdict(undefined);
      }),
  );

export const choleskySuites: readonly Suite[] = [
  equationSuite({
    name: 'po',
    title: 'Positive definite equations: Cholesky',
    variant: full,
    path: definite(dense),
    unblocked: [po.potf2, po.potrf2],
    solvers: [po.potrs, po.porfs, po.pocon],
    drivers: [po.posv, po.posvx],
    more: [
      inverseTest(full, po.potri, dense.regular.each(blocks), whole),
      singularFactorTest(po.potri),
      factorProductTest(po.lauum, dense.regular.each(blocks)),
      factorProductTest(po.lauu2, dense.regular),
    ],
  }),
  equationSuite({
    name: 'pp',
    title: 'Positive definite equations in packed storage',
    variant: packed,
    path: definite(dense),
    solvers: [po.pptrs, po.pprfs, po.ppcon],
    drivers: [po.ppsv, po.ppsvx],
    more: [inverseTest(packed, po.pptri, dense.regular, whole), singularFactorTest(po.pptri)],
  }),
  equationSuite({
    name: 'pb',
    title: 'Positive definite band equations',
    variant: band,
    path: definite(pb),
    unblocked: [po.pbtf2],
    solvers: [po.pbtrs, po.pbrfs, po.pbcon],
    drivers: [po.pbsv, po.pbsvx],
  }),
  equationSuite({
    name: 'pt',
    title: 'Positive definite tridiagonal equations',
    variant: tridiagonal,
    path: { ...pt, regular: ptEitherWay.regular },
    solvers: [po.pttrs, po.ptrfs, po.ptcon],
    drivers: [po.ptsv, po.ptsvx],
  }),
];
