/** The test of an expert driver: equilibration, factors, condition number, solution and error bounds in one call. */

import { difference, distance } from '../../../../checks/common/measure.ts';
import { evenness } from '../../../../checks/solve/equilibration.ts';
import { reciprocalPivotGrowth } from '../../../../checks/solve/factors.ts';
import { EPS, scaledBy, scaledCondition } from '../../../../checks/solve/solve.ts';
import { columnMaxima } from '../../../../matgen/matrix/entries.ts';
import type { Matrix, Trans } from '../../../../matgen/matrix/matrix.ts';
import type { Problems, Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import { type System, withDriverSides } from './system.ts';
import { judgeBounds, judgeCondition, judgeLinearSolution } from './tests.ts';
import {
  type Args,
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

/** The factors on the rows and on the columns of A, where EQUED says that they are applied. */
interface Scaling {
  readonly r?: readonly number[];
  readonly c?: readonly number[];
}

function scalingIn({ equed, r, c, s }: Args): Scaling {
  if (equed === 'Y') return { r: s, c: s } as Scaling;
  return {
    r: equed === 'R' || equed === 'B' ? r : undefined,
    c: equed === 'C' || equed === 'B' ? c : undefined,
  } as Scaling;
}

/** What a caller passes with FACT = 'F'. Powers of two scale without rounding, so the solution stays exact. */
function prefactored(variant: Variant, current: Case, equed: string): Args {
  const draw = (): number[] => Array.from({ length: current.n }, () => 2 ** current.random.integer(-1, 1));
  const [r, c] = equed === 'N' ? [] : [draw(), draw()];
  const chosen = { equed, r, c, s: r };
  const scaling = scalingIn(chosen);
  const a = scaledBy(current.a, scaling.r, scaling.c).rounded(current.precision);
  const factors = factorsIn(variant, factorWith(variant, current, variant.factor, a), true);
  return Object.assign(chosen, stored(variant, current, a), factors);
}

/** Rows or columns whose largest entries differ by this factor must be scaled. Reference LAPACK scales from 10 or 100 on. */
const BADLY_SCALED = 1e4;

function judgeEquilibration(
  result: Outputs,
  { a, uplo, badPivot }: Case,
  b: Matrix,
  trans: Trans,
  { r, c }: Scaling,
  chosen: boolean,
): void {
  const { expect } = result;
  const onB = trans === 'N' ? r : c;
  expect.ratio('|B − scaled B| / (|B| ulp)', difference(scaledBy(b, onB), result.b));
  if (!chosen) return;
  const expected = scaledBy(a, r, c);
  // What is left alone may keep imaginary parts on its diagonal.
  const returned = uplo && !r ? result.a.mirrored(uplo).triangle(uplo) : result.a;
  expect.ratio('|A − diag(R) A diag(C)| / (|A| ulp)', difference(uplo ? expected.triangle(uplo) : expected, returned));
  if (!badPivot && [a, a.op('T')].some((each) => evenness(columnMaxima(each)) < 1 / BADLY_SCALED))
    expect.that("FACT = 'E' equilibrates a badly scaled matrix", result.equed !== 'N');
}

function judgeGrowth(result: Outputs, a: Matrix, { n, precision }: Case): void {
  const count = result.info > 0 && result.info <= n ? result.info : n;
  const given = (precision.complex ? result.rwork : result.work) as number[];
  const expected = reciprocalPivotGrowth(a, result.af as Matrix, count);
  result.expect.ratio('|pivot growth − max |A| / max |U|| / eps', distance([expected], given, expected, EPS));
}

function run(
  variant: Variant,
  routine: Signature,
  current: Case & { fact: string; nrhs: number; trans?: Trans },
): void {
  const { n, badPivot, nrhs, trans = 'N', precision } = current;
  const [fact, equed = 'N'] = current.fact;
  const equation = current.equation(nrhs, trans);

  const given = fact === 'F' ? prefactored(variant, current, equed) : stored(variant, current);
  const info = badPivot ? expectedInfo(variant, current) : (value: number): boolean => value === 0 || value === n + 1;
  const result = callWith(current, routine, given, { fact, trans, b: equation.b, info });
  const { expect } = result;

  const scaling = scalingIn(fact === 'F' ? given : result);
  const { r, c } = scaling;
  if (variant.scaling && fact === 'N') expect.that("FACT = 'N' gives EQUED = 'N'", result.equed === 'N');
  else if (variant.scaling) judgeEquilibration(result, current, equation.b, trans, scaling, fact === 'E');
  const a = scaledBy(current.a, r, c);
  if (fact !== 'F') {
    const factors = Object.fromEntries(Object.entries(variant.factors).map(([key, beside]) => [key, result[beside]]));
    variant.judgeFactors(a, { ...result, ...factors, info: badPivot && result.info }, current);
  }
  if (variant.scaling === 'general') judgeGrowth(result, a, current);
  const [left, right] = trans === 'N' ? [r, c] : [c, r];
  judgeCondition(result, scaledCondition(equation.operator, left, right), current);
  if (badPivot) return void expect.that('RCOND = 0 at a bad pivot', result.rcond === 0, () => `it is ${result.rcond}`);
  expect.that('INFO = N + 1 just when RCOND < eps', result.info > 0 === result.rcond < precision.eps);
  judgeLinearSolution(result, equation, result.x);
  judgeBounds(result, equation, evenness(right ?? []) ** -2, Math.min(1, ...(left ?? [])));
}

/** FACT, and after an F the EQUED that is passed with it. */
const facts = {
  general: ['N', 'E', 'F', 'FR', 'FC', 'FB'],
  symmetric: ['N', 'E', 'F', 'FY'],
  none: ['N', 'F'],
};

/** `fails` tells the problems with a bad pivot, which have no factors to pass. The quick level gives a problem one TRANS. */
export function expertTest(
  variant: Variant,
  routine: Signature,
  problems: Systems,
  fails: (problem: Shape) => boolean,
): Test {
  const fact = (problem: Shape): string[] =>
    facts[variant.scaling ?? 'none'].filter((fact) => fact[0] !== 'F' || !fails(problem));
  const options: Problems<Shape & { fact: string; trans?: Trans }, System> = variant.general
    ? problems.sample({ trans: ['N', 'T', 'C'], fact }, (problem, { level }) =>
        level === 'quick' ? fact(problem).length : Infinity,
      )
    : problems.each({ fact });
  return withDriverSides(options).test(routine, (current) => run(variant, routine, current));
}
