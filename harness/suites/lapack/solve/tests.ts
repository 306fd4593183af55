/** The tests that every way of solving equations gets. Each takes a variant, a routine of it, and its problems. */
import { conditionExcess, conditionRatio, type Equation, inverseResidual } from '../../../../checks/solve/solve.ts';
import type { Matrix, Trans } from '../../../../matgen/matrix/matrix.ts';
import type { Problems, Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import { type System, withDriverSides, withRightSides } from './system.ts';
import {
  type Case,
  callWith,
  expectedInfo,
  factorsIn,
  factorWith,
  type Outputs,
  type Shape,
  type Systems,
  stored,
  type Variant,
} from './variant.ts';

const FORWARD = '|X − X*| / (|X*| κ eps)';

export function judgeLinearSolution({ expect }: Pick<Outputs, 'expect'>, equation: Equation, x: Matrix): void {
  expect.ratio('|B − A X| / (|A| |X| eps)', equation.residual(x));
  expect.ratio(FORWARD, equation.forwardError(x));
}

/** Scaling the unknowns may loosen FERR by `slack`, and scaling the equations by `shrink` brings underflow nearer. */
export function judgeBounds(
  { expect, x, ferr, berr }: Pick<Outputs, 'expect' | 'x' | 'ferr' | 'berr'>,
  equation: Equation,
  slack = 1,
  shrink = 1,
): void {
  expect.ratio('|X − X*| / (|X| FERR), at most 1', equation.ferrCoverage(x, ferr));
  expect.ratio('FERR |X| / (|A⁻¹| (|A| |X| + |B|) nz eps)', equation.ferrExcess(ferr, shrink) / slack);
  expect.ratio('BERR / (nz eps)', equation.berrSize(berr, shrink));
  expect.ratio('|B − A X| / ((|A| |X| + |B|) (BERR + nz eps))', equation.berrCoverage(x, berr));
}

export function judgeCondition(
  { expect, rcond }: Pick<Outputs, 'expect' | 'rcond'>,
  condition: number,
  { n, precision }: Pick<Case, 'n' | 'precision'>,
): void {
  expect.ratio('max(RCOND κ, 1 / (RCOND κ)) − 1', conditionRatio(rcond, condition, precision));
  if (condition < Infinity) expect.ratio('(1 / (RCOND κ) − 1) / (κ n eps)', conditionExcess(rcond, condition, n));
}

/** The variant's problems with each TRANS, if it has that option. */
const transposing = ({ general }: Variant, problems: Systems): Problems<Shape & { trans?: Trans }, System> =>
  general ? problems.each({ trans: ['N', 'T', 'C'] }) : problems;

export const factorTest = (variant: Variant, routine: Signature, problems: Systems): Test =>
  problems.test(routine, (current) => variant.judgeFactors(current.a, factorWith(variant, current, routine), current));

/** Like the refinement, it needs problems without a bad pivot. */
export const solveTest = (variant: Variant, routine: Signature, problems: Systems): Test =>
  withRightSides(transposing(variant, problems)).test(routine, (current) => {
    const { nrhs, trans } = current;
    const equation = current.equation(nrhs, trans);
    const result = callWith(current, routine, factorsIn(variant, factorWith(variant, current)), {
      trans,
      b: equation.b,
    });
    judgeLinearSolution(result, equation, result.b);
  });

/** It starts from a solution with only three right digits, so a routine that does not refine fails. */
export const refineTest = (variant: Variant, routine: Signature, problems: Systems): Test =>
  withRightSides(transposing(variant, problems)).test(routine, (current) => {
    const { nrhs, trans, precision } = current;
    const equation = current.equation(nrhs, trans);
    const factors = factorsIn(variant, factorWith(variant, current), true);
    const x = equation.x.scaled(1.001).rounded(precision);
    const result = callWith(current, routine, stored(variant, current), factors, { trans, b: equation.b, x });
    result.expect.ratio(FORWARD, equation.forwardError(result.x));
    judgeBounds(result, equation);
  });

/** `whole` makes all of the inverse from the triangle that the routine returns. */
export const inverseTest = (
  variant: Variant,
  routine: Signature,
  problems: Systems,
  whole = (a: Matrix, _: Case): Matrix => a,
): Test =>
  problems.test(routine, (current) => {
    const operator = current.operator();
    operator.condition();
    const factors = factorWith(variant, current);
    const { a, info, expect } = callWith(current, routine, factorsIn(variant, factors), {
      info: expectedInfo(variant, current),
    });
    if (info > 0)
      expect.that('INFO names a zero pivot', factors.a.abs(info - 1, info - 1) === 0, () => `it is ${info}`);
    else expect.ratio('|I − A⁻¹ A| / (κ n eps)', inverseResidual(operator, whole(a, current), current.precision));
  });

/** Problems with a bad pivot are fit for it if the factorization runs to its end on them. */
export function conditionTest(variant: Variant, routine: Signature, problems: Systems): Test {
  const norms: Problems<Shape & { norm?: string }, System> = variant.general
    ? problems.each({ norm: ['1', 'O', 'I'] })
    : problems;
  return norms.test(routine, (current) => {
    const { norm, precision } = current;
    const operator = current.operator(norm === 'I' ? 'T' : 'N');
    const condition = operator.condition();
    const anorm = precision.round(operator.norm / operator.unit);
    if (anorm === Infinity) return;
    const factors = factorsIn(variant, factorWith(variant, current));
    judgeCondition(callWith(current, routine, factors, { norm, anorm }), condition, current);
  });
}

export const driverTest = (variant: Variant, routine: Signature, problems: Systems): Test =>
  withDriverSides(problems).test(routine, (current) => {
    const equation = current.equation(current.nrhs);
    const result = callWith(current, routine, stored(variant, current), {
      b: equation.b,
      info: expectedInfo(variant, current),
    });
    (variant.judgeDriverFactors ?? variant.judgeFactors)(current.a, result, current);
    if (result.info === 0) judgeLinearSolution(result, equation, result.b);
  });
