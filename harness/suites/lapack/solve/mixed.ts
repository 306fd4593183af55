/** The drivers that factor in single precision and refine in double. */
import { ratioOf } from '../../../../checks/common/measure.ts';
import { arePivots } from '../../../../checks/solve/factors.ts';
import { precisions } from '../../../../matgen/matrix/precision.ts';
import { qualified, type Suite } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import { dsposv } from './cholesky.signatures.ts';
import * as cholesky from './cholesky.ts';
import { dsgesv } from './lu.signatures.ts';
import * as lu from './lu.ts';
import { withRightSides } from './system.ts';
import { judgeLinearSolution } from './tests.ts';
import { callWith, type Systems, type Variant } from './variant.ts';

/** The driver stops when its residual ratio is below 1. Ours is computed with other rounding errors, of about that size. */
const STOPPING_BOUND = 4;

/** The documented reasons for falling back to double precision. */
const FALLBACKS = [-1, -2, -3, -31];

function mixed(name: string, title: string, routine: Signature, variant: Variant, problems: Systems): Suite {
  const test = withRightSides(problems).test(routine, (current) => {
    const { a, n, uplo, nrhs, badPivot, precision } = current;
    const equation = current.equation(nrhs);
    const result = callWith(current, routine, { a, b: equation.b, info: badPivot });
    const { x, expect } = result;
    const iter = result.iter as number;
    expect.that(
      'ITER is a count or a documented reason',
      FALLBACKS.includes(iter) || (iter >= 0 && !badPivot),
      () => `it is ${iter}`,
    );
    if (badPivot || iter < 0) {
      variant.judgeFactors(a, result, current);
      if (!badPivot) judgeLinearSolution(result, equation, x);
      const easy =
        n > 3 &&
        !badPivot &&
        equation.operator.condition() < 1e3 &&
        [a, equation.x].every((each) => Math.abs(Math.log2(each.normMax())) < 20);
      if (easy) expect.usually('single precision serves for a well-conditioned matrix', false, () => `ITER = ${iter}`);
      return;
    }
    // With κ beyond single precision each step may enlarge the error, until a correction overflows.
    const diverged =
      !current.anyScale && !Number.isFinite(x.normMax()) && equation.operator.condition() > 1 / precisions.s.ulp;
    const residual = equation.stoppingResidual(x);
    if (qualified(expect, diverged && 'where refinement diverges').ratio('|B − A X|∞ / (|A|∞ |X|∞ √n eps)', residual)) {
      const ratio = ratioOf(residual, precision);
      expect.that('the stopping test holds but for rounding', ratio < STOPPING_BOUND, () => `its ratio is ${ratio}`);
    }
    expect.that('A is unchanged when ITER ≥ 0', (uplo ? result.a.mirrored(uplo) : result.a).equals(a));
    if (!uplo) expect.that('IPIV is that of partial pivoting', arePivots(result.ipiv, n));
  });
  return { name, title, threshold: 30, tests: [], drivers: [test] };
}

export const mixedSuites: readonly Suite[] = [
  mixed('mixed-ge', 'General equations in mixed precision', dsgesv, lu.full, lu.ge.square),
  mixed('mixed-po', 'Positive definite equations in mixed precision', dsposv, cholesky.full, cholesky.dense.square),
];
