/** Inverses, solutions, error bounds and condition numbers of triangular matrices. */
import { inverseResidual } from '../../../../checks/solve/solve.ts';
import { named, type Test } from '../../../kit/index.ts';
import { withRightSides } from '../solve/system.ts';
import { judgeBounds, judgeCondition, judgeLinearSolution } from '../solve/tests.ts';
import type { Path, Triangles } from './problems.ts';
import type * as t from './triangular.signatures.ts';

export const triangleInverseTest = (routine: typeof t.trtri, problems: Triangles): Test =>
  problems.test(routine, ({ a, uplo, diag, badPivot, operator, precision, call }) => {
    operator().condition();
    const { a: inverse, expect } = call(routine, { uplo, diag, a, info: badPivot });
    if (badPivot) expect.verdict(undefined);
    else expect.ratio('|I − A⁻¹ A| / (κ n eps)', inverseResidual(operator(), inverse.triangle(uplo, diag), precision));
  });

export interface Solvers {
  readonly trs: typeof t.trtrs | typeof t.tbtrs;
  readonly rfs: typeof t.trrfs | typeof t.tbrfs;
  readonly con: typeof t.trcon | typeof t.tbcon;
}

export function solverTests({ trs, rfs, con }: Solvers, { regular, orSingular }: Path): Test[] {
  const trans = ['N', 'T', 'C'] as const;
  return [
    withRightSides(orSingular.each({ trans })).test([trs, rfs], (current) => {
      const { a, uplo, diag, kd, trans, nrhs, badPivot, call } = current;
      const equation = current.equation(nrhs, trans);
      const system = { uplo, trans, diag, kd, a, b: equation.b };
      const solved = call(trs, { ...system, info: badPivot });
      if (badPivot) return void solved.expect.verdict(undefined);
      const x = solved.b;
      judgeLinearSolution(solved, equation, x);
      if (!current.has(rfs)) return;
      const { ferr, berr, expect } = call(rfs, { ...system, x });
      judgeBounds({ expect, x, ferr, berr }, equation);
    }),

    // The errors of a good solution are so small that any small number would pass for their bound.
    named(
      'poor solution',
      regular
        .each({ trans, x: ['poor'] })
        .test(rfs, ({ a, uplo, diag, kd, trans, equation: equationOf, precision, threshold, call }) => {
          const equation = equationOf(2, trans);
          const x = equation.x.scaleColumns([1.01, 0.9]).rounded(precision);
          const { ferr, berr, expect } = call(rfs, { uplo, trans, diag, kd, a, b: equation.b, x });
          const generous = ferr.map((bound) => bound * threshold);
          expect.ratio('|X − X*| / (|X| FERR), for a poor X', threshold * equation.ferrCoverage(x, generous));
          expect.ratio('|B − A X| / ((|A| |X| + |B|) BERR), for a poor X', equation.berrCoverage(x, berr));
        }),
    ),

    orSingular.each({ norm: ['1', 'O', 'I'] }).test(con, (current) => {
      const { a, uplo, diag, kd, norm, operator, call } = current;
      const condition = operator(norm === 'I' ? 'T' : 'N').condition();
      judgeCondition(call(con, { norm, uplo, diag, kd, a }), condition, current);
    }),
  ];
}
