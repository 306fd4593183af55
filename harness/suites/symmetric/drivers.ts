/** The drivers: all eigenpairs, or selected ones, of a matrix in any storage. */

import type { Uplo } from '../../../matgen/matrix.ts';
import * as routines from '../../routines/symmetric-drivers.ts';
import type { Signature } from '../../signature/index.ts';
import { type Problems, type Test, underOneTuning } from '../../suite/index.ts';
import {
  converged,
  judgeConverged,
  judgeDecomposition,
  judgeEigenvectors,
  judgeReduces,
  judgeSlice,
  judgeSpectrum,
  toleratedInfo,
} from './judge.ts';
import { banded, forDrivers, type HermitianProblem } from './problems.ts';
import { type Range, randomSelection } from './selection.ts';

const { syev, syevd, spev, spevd, sbev, sbevd, syevx, syevr, spevx, sbevx } = routines;
const { syev2stage, syevd2stage, sbev2stage, sbevd2stage, syevx2stage, syevr2stage, sbevx2stage } = routines;

const sources: readonly Problems<{ n: number; type: number; tuning: string }, HermitianProblem>[] = [
  forDrivers,
  banded,
];

/** The one-stage dense drivers are blocked, and get every tuning of an input file. */
const blocked: readonly Signature[] = [syev, syevd, syevx, syevr];

const triangles = (driver: Signature): Problems<{ uplo: Uplo }, HermitianProblem>[] =>
  sources.map((problems) =>
    (blocked.includes(driver) ? problems : problems.where(underOneTuning)).each({ uplo: ['U', 'L'] }),
  );
const ranges = (driver: Signature): Problems<{ uplo: Uplo; range: Range }, HermitianProblem>[] =>
  triangles(driver).map((problems) => problems.each({ range: ['A', 'I', 'V'] }));

export const wholeDrivers: readonly Test[] = ([syev, syevd, spev, spevd, sbev, sbevd] as const).flatMap((driver) =>
  triangles(driver).map((problems) =>
    problems.test(driver, ({ a, kd, uplo, spectrum, call }) => {
      const result = call(driver, { jobz: 'V', uplo, kd, a });
      const { w, expect } = result;
      judgeDecomposition(expect, a, 'z' in result ? result.z : result.a, w);
      judgeSpectrum(expect, spectrum(), w);
      judgeSpectrum(expect, spectrum(), call(driver, { jobz: 'N', uplo, kd, a }).w);
    }),
  ),
);

export const selectingDrivers: readonly Test[] = ([syevx, syevr, spevx, sbevx] as const).flatMap((driver) =>
  ranges(driver).map((problems) =>
    problems.test(driver, ({ a, kd, uplo, range, spectrum, call, random, precision }) => {
      const selection = randomSelection(range, spectrum(), random);
      // The default tolerance, and the one for the most accurate eigenvalues, lead down different paths.
      const args = { uplo, kd, a, abstol: random.integer(0, 1) * 2 * precision.safeMin, ...selection.args };
      const result = call(driver, { jobz: 'V', ...args, info: toleratedInfo(spectrum(), precision) });
      if (!converged(result)) return;
      const { w, z, expect } = result;
      judgeEigenvectors(expect, a, z, w, precision);
      judgeSlice(expect, spectrum(), selection, w);
      if ('ifail' in result) judgeConverged(expect, result.ifail);
      if ('q' in result && result.q.rows > 0) judgeReduces(expect, a, result.q);
      judgeSlice(expect, spectrum(), selection, call(driver, { jobz: 'N', ...args }).w);
    }),
  ),
);

function twoStage(
  whole: readonly (typeof syev2stage | typeof syevd2stage | typeof sbev2stage | typeof sbevd2stage)[],
  selecting: readonly (typeof syevx2stage | typeof syevr2stage | typeof sbevx2stage)[],
): Test[] {
  return [
    ...whole.flatMap((driver) =>
      triangles(driver).map((problems) =>
        problems.test(driver, ({ a, kd, uplo, spectrum, call }) => {
          const { w, expect } = call(driver, { jobz: 'N', uplo, kd, a });
          judgeSpectrum(expect, spectrum(), w);
        }),
      ),
    ),
    ...selecting.flatMap((driver) =>
      ranges(driver).map((problems) =>
        problems.test(driver, ({ a, kd, uplo, range, spectrum, call, random }) => {
          const selection = randomSelection(range, spectrum(), random);
          const { w, expect } = call(driver, { jobz: 'N', uplo, kd, a, ...selection.args });
          judgeSlice(expect, spectrum(), selection, w);
        }),
      ),
    ),
  ];
}

export const twoStageDrivers: readonly Test[] = twoStage([syev2stage, syevd2stage], [syevx2stage, syevr2stage]);
export const twoStageBandDrivers: readonly Test[] = twoStage([sbev2stage, sbevd2stage], [sbevx2stage]);
