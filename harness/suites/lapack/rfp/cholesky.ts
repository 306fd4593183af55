/** Positive definite equations in RFP storage. */
import { ratioOf } from '../../../../checks/common/measure.ts';
import { completed } from '../../../../checks/indefinite/indefinite.ts';
import { choleskyResidual } from '../../../../checks/solve/factors.ts';
import { inverseResidual } from '../../../../checks/solve/solve.ts';
import { fromRfp, toRfp } from '../../../../matgen/matrix/rfp.ts';
import { definiteTypes } from '../../../../matgen/types/solve/systems.ts';
import { named, sweep, type Test } from '../../../kit/index.ts';
import { definiteness, full } from '../solve/cholesky.ts';
import { pathOf } from '../solve/problems.ts';
import { blockSizes, withRightSides } from '../solve/system.ts';
import { judgeLinearSolution } from '../solve/tests.ts';
import type { Outputs } from '../solve/variant.ts';
import { forms, hermitianRfp, rfpOrders } from './problems.ts';
import { pftrf, pftri, pftrs } from './rfp.signatures.ts';

const path = pathOf(definiteTypes, sweep({ n: rfpOrders }), definiteness);
const [all, regular] = [path.all.each(forms), path.regular.each(forms)];

export const choleskyTests: readonly Test[] = [
  all.each({ tuning: blockSizes }).test(pftrf, (current) => {
    const { a, n, transr, uplo, badPivot, call } = current;
    const result = call(pftrf, { transr, uplo, n, a: toRfp(a, current), info: badPivot });
    full.judgeFactors(a, { ...result, a: fromRfp(result.a, n, current) } as unknown as Outputs, current);
  }),
  // The documentation does not say that these imaginary parts are ignored.
  named(
    'complex diagonal',
    regular
      .each({ diagonal: ['complex'] })
      .where(({ n }, { precision }) => precision.complex && n > 0)
      .limit(({ n }) => n <= 11)
      .test(pftrf, (current) => {
        const { a, n, transr, uplo, precision, threshold, call } = current;
        const { a: factor, info, expect } = call(pftrf, { transr, uplo, n, a: hermitianRfp(a, current), info: 'any' });
        const residual = ratioOf(choleskyResidual(a, fromRfp(factor, n, current), uplo), precision);
        expect.usually('the imaginary parts of the diagonal are ignored', info === 0 && residual < threshold);
      }),
  ),
  named(
    'singular factor',
    path.square
      .where(path.fails)
      .each({ ...forms, factor: ['singular'] })
      .test(pftri, (current) => {
        const { n, transr, uplo, badPivot, call } = current;
        const factor = current.a.triangle(uplo, 'U');
        factor.set(badPivot - 1, badPivot - 1, 0);
        call(pftri, { transr, uplo, n, a: toRfp(factor, current), info: badPivot }).expect.verdict(undefined);
      }),
  ),
  regular.test(pftri, (current) => {
    const { n, transr, uplo, operator, precision, call } = current;
    operator().condition();
    const factor = call(pftrf, { transr, uplo, n, a: toRfp(current.a, current) }).a;
    const { a, expect } = call(pftri, { transr, uplo, n, a: factor });
    expect.ratio(
      '|I − A⁻¹ A| / (κ n eps)',
      inverseResidual(operator(), completed(fromRfp(a, n, current), 'C'), precision),
    );
  }),
  withRightSides(regular).test(pftrs, (current) => {
    const { n, transr, uplo, nrhs, call } = current;
    const equation = current.equation(nrhs);
    const { a } = call(pftrf, { transr, uplo, n, a: toRfp(current.a, current) });
    const result = call(pftrs, { transr, uplo, n, a, b: equation.b });
    judgeLinearSolution(result, equation, result.b);
  }),
];
