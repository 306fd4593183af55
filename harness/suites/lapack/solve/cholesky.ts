/** The paths PO, PP, PB and PT: positive definite matrices. */

import { difference } from '../../../../checks/common/measure.ts';
import { choleskyResidual, hasPositiveDiagonal } from '../../../../checks/solve/factors.ts';
import { EPS } from '../../../../checks/solve/solve.ts';
import { Matrix, unitScale } from '../../../../matgen/matrix/matrix.ts';
import { definiteBandTypes, definiteTridiagonalTypes, definiteTypes } from '../../../../matgen/types/solve/systems.ts';
import { needs, type Suite, sweep, type Test } from '../../../kit/index.ts';
import * as po from './cholesky.signatures.ts';
import { expertTest } from './expert.ts';
import { bandwidths, linearOrders, type Path, pathOf, withUplo } from './problems.ts';
import { blockSizes } from './system.ts';
import { conditionTest, driverTest, factorTest, inverseTest, refineTest, solveTest } from './tests.ts';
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
  judgeFactors(a, { d, e, info, expect }) {
    const pivots = d as number[];
    if (info > 0) expect.verdict(undefined);
    else if (
      expect.that(
        POSITIVE,
        pivots.every((pivot) => pivot > 0),
      )
    ) {
      const l = Matrix.fromDiagonals(a.rows, a.rows, { [-1]: e as Matrix }).triangle('L', 'U');
      expect.ratio('|A − L D Lᴴ| / (|A| n eps)', choleskyResidual(a, l, 'L', pivots));
    }
  },
  store: (a, { uplo }) => ({ d: a.diagonal().toArray(), e: a.diagonal(uplo === 'U' ? 1 : -1) }),
};

export const definiteness = [needs.hermitian, needs.definite];
const squares = sweep({ n: linearOrders });
export const dense = withUplo(pathOf(definiteTypes, squares, definiteness));
const pb = withUplo(
  pathOf(definiteBandTypes, squares.and({ kd: ({ n }, settings) => bandwidths(n, settings) }), [
    ...definiteness,
    needs.banded,
  ]),
);
const pt = pathOf(definiteTridiagonalTypes, squares, [...definiteness, needs.tridiagonal], 1);
const ptEitherWay = withUplo(pt, (_, { precision }) => (precision.complex ? ['U', 'L'] : ['L']));

const threshold = 30;
const blocks = { tuning: blockSizes };
const whole = (a: Matrix, { uplo = 'L' }: Case): Matrix =>
  a.plus(a.band(uplo === 'U' ? -1 : a.rows, uplo === 'U' ? a.rows : -1).adjoint());

/** A factorization that stopped leaves nothing to estimate from. */
const definite = ({ estimable, fails }: Path): Systems => estimable.where((problem) => !fails(problem));
const extras = dense.regular.where((_, { fromFile }) => !fromFile);

/** The second half of an inversion. Any triangle of A will do as the factor, once its diagonal is real. */
const productTest = (routine: typeof po.lauum, problems: Systems): Test =>
  problems.test(routine, ({ a, uplo = 'L', call, precision }) => {
    const factor = a.triangle(uplo).scaled(unitScale(a.normMax())).rounded(precision);
    const result = call(routine, { uplo, a: factor });
    const root = uplo === 'U' ? factor : factor.adjoint();
    const expected = root.times(root, 'C').triangle(uplo);
    result.expect.ratio('|A − U Uᴴ| / (|U Uᴴ| n eps)', difference(expected, result.a, EPS * a.rows));
  });

const singularFactorTest = (routine: typeof po.potri): Test =>
  dense.square
    .where((problem, { fromFile }) => !fromFile && dense.fails(problem))
    .each({ factor: ['singular'] })
    .test(routine, ({ a, uplo = 'L', badPivot, call }) => {
      const factor = a.triangle(uplo, 'U');
      factor.set(badPivot - 1, badPivot - 1, 0);
      call(routine, { uplo, a: factor, info: badPivot }).expect.verdict(undefined);
    });

export const choleskySuites: readonly Suite[] = [
  {
    name: 'po',
    title: 'Positive definite equations: Cholesky',
    threshold,
    tests: [
      factorTest(full, po.potrf, dense.all.each(blocks)),
      factorTest(full, po.potf2, dense.all),
      factorTest(
        full,
        po.potrf2,
        dense.all.where((_, { fromFile }) => !fromFile),
      ),
      inverseTest(full, po.potri, dense.regular.each(blocks), whole),
      singularFactorTest(po.potri),
      productTest(po.lauum, extras.each(blocks)),
      productTest(po.lauu2, extras),
      solveTest(full, po.potrs, dense.regular),
      refineTest(full, po.porfs, dense.regular),
      conditionTest(full, po.pocon, definite(dense)),
    ],
    drivers: [driverTest(full, po.posv, dense.solvable), expertTest(full, po.posvx, dense.square, dense.fails)],
  },
  {
    name: 'pp',
    title: 'Positive definite equations in packed storage',
    threshold,
    tests: [
      factorTest(packed, po.pptrf, dense.all),
      inverseTest(packed, po.pptri, dense.regular, whole),
      singularFactorTest(po.pptri),
      solveTest(packed, po.pptrs, dense.regular),
      refineTest(packed, po.pprfs, dense.regular),
      conditionTest(packed, po.ppcon, definite(dense)),
    ],
    drivers: [driverTest(packed, po.ppsv, dense.solvable), expertTest(packed, po.ppsvx, dense.square, dense.fails)],
  },
  {
    name: 'pb',
    title: 'Positive definite band equations',
    threshold,
    tests: [
      factorTest(band, po.pbtrf, pb.all.each(blocks)),
      factorTest(band, po.pbtf2, pb.all),
      solveTest(band, po.pbtrs, pb.regular),
      refineTest(band, po.pbrfs, pb.regular),
      conditionTest(band, po.pbcon, definite(pb)),
    ],
    drivers: [driverTest(band, po.pbsv, pb.solvable), expertTest(band, po.pbsvx, pb.square, pb.fails)],
  },
  {
    name: 'pt',
    title: 'Positive definite tridiagonal equations',
    threshold,
    tests: [
      factorTest(tridiagonal, po.pttrf, pt.all),
      solveTest(tridiagonal, po.pttrs, ptEitherWay.regular),
      refineTest(tridiagonal, po.ptrfs, ptEitherWay.regular),
      conditionTest(tridiagonal, po.ptcon, pt.estimable),
    ],
    drivers: [driverTest(tridiagonal, po.ptsv, pt.solvable), expertTest(tridiagonal, po.ptsvx, pt.square, pt.fails)],
  },
];
