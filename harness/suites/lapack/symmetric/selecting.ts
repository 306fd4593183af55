/** The calls that every driver for selected eigenpairs gets, whatever its storage. */
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Context, Expect } from '../../../kit/index.ts';
import {
  converged,
  judgeConverged,
  judgeEigenvectors,
  judgeLoosely,
  judgeSlice,
  looseTolerance,
  MRRR_SLACK,
  tightTolerance,
  toleratedInfo,
} from './judge.ts';
import { type Eigenproblem, underStress } from './problems.ts';
import { type Range, type Selection, selectionFor } from './selection.ts';

export type Method = 'inverse iteration' | 'MRRR';

type Request = Selection['args'] & { jobz: 'N' | 'V'; abstol: number; info?: 0 | 'any' };

interface Selected {
  readonly w: number[];
  readonly z: Matrix;
  readonly ifail?: number[];
  readonly info: number;
  readonly expect: Expect;
}

/** Gives the result of the call with vectors. */
export function judgeSelectingDriver<R extends Selected>(
  method: Method,
  { a, spectrum, exact }: Eigenproblem,
  { range, random, precision, settings }: Context & { range: Range },
  solve: (request: Request) => R,
): R {
  const selection = selectionFor(range, spectrum(), random, { exact, slack: method === 'MRRR' ? MRRR_SLACK : 1 });
  const args = { abstol: random.integer(0, 1) * tightTolerance(spectrum(), precision), ...selection.args };
  const result = solve({ jobz: 'V', info: toleratedInfo(spectrum(), precision), ...args });
  const { w, z, ifail, expect } = result;
  judgeSlice(expect, spectrum(), selection, w);
  if (!converged(result)) return result;
  judgeEigenvectors(expect, a, z, w, precision);
  if (ifail) judgeConverged(expect, ifail);
  judgeSlice(expect, spectrum(), selection, solve({ jobz: 'N', ...args }).w);
  if (underStress(settings)) {
    const abstol = looseTolerance(spectrum(), precision);
    judgeLoosely(solve({ ...args, jobz: 'N', abstol }), spectrum(), selection, abstol, precision);
    judgeLoosely(solve({ ...args, jobz: 'V', abstol, info: 'any' }), spectrum(), selection, abstol, precision);
  }
  return result;
}
