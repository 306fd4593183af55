/** The calls that every driver for selected eigenpairs gets, whatever its storage. */
import type { Method } from '../../../../checks/symmetric/weaker-bounds.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Context } from '../../../kit/index.ts';
import { judgeConverged, judgeEigenvectors, judgeSlice, MRRR_SLACK } from './judge.ts';
import { type Eigenproblem, underStress } from './problems.ts';
import { type Range, type Selection, selectionFor } from './selection.ts';
import {
  converged,
  hasModerateNorm,
  infoOnClusters,
  judgeLoosely,
  judgeOtherVectors,
  looseTolerance,
  type Selected,
  tightTolerance,
} from './tolerances.ts';

type Request = Selection['args'] & { jobz: 'N' | 'V'; abstol: number; info?: 0 | 'any' };

/** Whether the MRRR drivers owe ISUPPZ: all eigenvalues were asked for, and not by an interval. */
export const owesSupports = (range: Range, z: Matrix): boolean => range[0] !== 'V' && z.cols === z.rows;

export function judgeIteratedVectors(method: Method, problem: Eigenproblem, result: Selected & { z: Matrix }): void {
  if (converged(result)) {
    judgeEigenvectors(method, problem, result);
    if (result.ifail) judgeConverged(result.expect, problem.a.rows, result.ifail);
  } else judgeOtherVectors(result, problem.a);
}

/** Below the stress level, so few of the cases on unscaled matrices also try a loose ABSTOL. */
const LOOSE_ONE_IN = 8;

/** Gives the result of the call with vectors. */
export function judgeSelectingDriver<R extends Selected & { z: Matrix }>(
  method: Method,
  problem: Eigenproblem,
  { range, random, precision, settings }: Context & { range: Range },
  solve: (request: Request) => R,
): R {
  const { spectrum, exact } = problem;
  const selection = selectionFor(range, spectrum(), random, { exact, slack: method === 'MRRR' ? MRRR_SLACK : 1 });
  const args = { abstol: tightTolerance(spectrum(), random), ...selection.args };
  const result = solve({ jobz: 'V', info: infoOnClusters(spectrum(), precision), ...args });
  const { w, expect } = result;
  judgeSlice(expect, spectrum(), selection, w);
  judgeIteratedVectors(method, problem, result);
  judgeSlice(expect, spectrum(), selection, solve({ jobz: 'N', ...args }).w);
  if (underStress(settings) || (hasModerateNorm(spectrum()) && random.integer(1, LOOSE_ONE_IN) === 1)) {
    const abstol = looseTolerance(spectrum(), precision);
    judgeLoosely(solve({ ...args, jobz: 'N', abstol }), problem, selection, abstol, precision);
    judgeLoosely(solve({ ...args, jobz: 'V', abstol, info: 'any' }), problem, selection, abstol, precision);
  }
  return result;
}
