/** The drivers: all eigenpairs, or selected ones, of a matrix in any storage. */
import type { Uplo } from '../../../../matgen/matrix/matrix.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import { type Problems, type Test, underOneTuning } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import * as routines from './drivers.signatures.ts';
import {
  converged,
  judgeConverged,
  judgeDecomposition,
  judgeEigenvectors,
  judgeLoosely,
  judgeReduces,
  judgeSlice,
  judgeSpectrum,
  looseTolerance,
  MRRR_SLACK,
  tightTolerance,
  toleratedInfo,
} from './judge.ts';
import {
  banded,
  everyWidth,
  forDrivers,
  type HermitianProblem,
  inTwoStages,
  RANDOM_ENTRIES,
  underStress,
} from './problems.ts';
import type { Exponent } from './scaling.ts';
import { ranges, selectionFor } from './selection.ts';

const { syev, syevd, spev, spevd, sbev, sbevd, syevx, syevr, spevx, sbevx } = routines;
const { syev2stage, syevd2stage, sbev2stage, sbevd2stage, syevx2stage, syevr2stage, sbevx2stage } = routines;

/** The problems that a driver gets, in both triangles. */
type Sources = (driver: Signature) => Problems<{ n: number; exponent: Exponent; uplo: Uplo }, HermitianProblem>[];

const denseAndBand: readonly Problems<
  { n: number; type: number; tuning: string; exponent: Exponent },
  HermitianProblem
>[] = [forDrivers, banded];

/** The one-stage dense drivers are blocked, and get every tuning of an input file. */
const blocked: readonly Signature[] = [syev, syevd, syevx, syevr];

const ofSep: Sources = (driver) =>
  denseAndBand.map((problems) =>
    (blocked.includes(driver) ? problems : problems.where(underOneTuning)).each({ uplo: ['U', 'L'] }),
  );

const ofSe2: Sources = () =>
  denseAndBand.map((problems) =>
    problems
      .where(inTwoStages)
      .where(underOneTuning)
      .each({ uplo: ['U', 'L'] }),
  );

/** Netlib's SB path calls no driver but for its error exits, so one type is enough under a file. */
const ofSb: Sources = () => [
  everyWidth
    .where(
      ({ type }, { fromFile, types, level }) =>
        types !== undefined || type === RANDOM_ENTRIES || (!fromFile && (level === 'stress' || type % 2 === 0)),
    )
    .each({ uplo: ['U', 'L'] }),
];

const whole = (
  sources: Sources,
  drivers: readonly (typeof syev | typeof syevd | typeof spev | typeof spevd | typeof sbev | typeof sbevd)[],
): Test[] =>
  drivers.flatMap((driver) =>
    sources(driver).map((problems) =>
      problems.test(driver, ({ a, kd, uplo, spectrum, call }) => {
        const result = call(driver, { jobz: 'V', uplo, kd, a });
        const { w, expect } = result;
        judgeDecomposition(expect, a, 'z' in result ? result.z : result.a, w);
        // A decomposition that passes vouches for its eigenvalues, which spares a large problem our own reduction.
        const truth = a.rows > 500 ? w : spectrum();
        if (truth === w) expect.ascending('W', w);
        else judgeSpectrum(expect, truth, w);
        judgeSpectrum(expect, truth, call(driver, { jobz: 'N', uplo, kd, a }).w);
      }),
    ),
  );

const selecting = (
  sources: Sources,
  drivers: readonly (typeof syevx | typeof syevr | typeof spevx | typeof sbevx)[],
): Test[] =>
  drivers.flatMap((driver) =>
    sources(driver).map((problems) =>
      problems.each({ range: ranges() }).test(driver, (context) => {
        const { a, kd, uplo, range, spectrum, exact, call, random, precision, settings } = context;
        const selection = selectionFor(range, spectrum(), random, { exact, slack: driver === syevr ? MRRR_SLACK : 1 });
        // The default tolerance, and the one for the most accurate eigenvalues, lead down different paths.
        const tight = random.integer(0, 1) * tightTolerance(spectrum(), precision);
        const { vl, vu, il, iu } = selection.args;
        const solve = (jobz: 'N' | 'V', abstol: number, info: 0 | 'any') =>
          call(driver, { jobz, range: selection.args.range, uplo, kd, a, vl, vu, il, iu, abstol, info });
        const result = solve('V', tight, toleratedInfo(spectrum(), precision));
        const { w, z, expect } = result;
        judgeSlice(expect, spectrum(), selection, w);
        if (!converged(result)) return;
        judgeEigenvectors(expect, a, z, w, precision);
        if ('ifail' in result) judgeConverged(expect, result.ifail);
        if ('q' in result && result.q.rows > 0 && !settings.fromFile) judgeReduces(expect, a, result.q);
        judgeSlice(expect, spectrum(), selection, solve('N', tight, 0).w);
        if (!underStress(settings)) return;
        const abstol = looseTolerance(spectrum(), precision);
        judgeLoosely(solve('V', abstol, 'any'), spectrum(), selection, abstol, precision);
      }),
    ),
  );

const wholeInTwoStages = (
  sources: Sources,
  drivers: readonly (typeof syev2stage | typeof syevd2stage | typeof sbev2stage | typeof sbevd2stage)[],
): Test[] =>
  drivers.flatMap((driver) =>
    sources(driver).map((problems) =>
      problems.test(driver, ({ a, kd, uplo, spectrum, call }) => {
        const { w, expect } = call(driver, { jobz: 'N', uplo, kd, a });
        judgeSpectrum(expect, spectrum(), w);
      }),
    ),
  );

/** Netlib never queries SBEVX_2STAGE, whose answer is too small in every release so far: the named suites show that. */
const ampleWork = (n: number, kd: number): CallOptions => ({
  override: { lwork: (2 * kd + 20) * n + 1024 * (kd + 1) },
});

const selectingInTwoStages = (
  sources: Sources,
  drivers: readonly (typeof syevx2stage | typeof syevr2stage | typeof sbevx2stage)[],
): Test[] =>
  drivers.flatMap((driver) =>
    sources(driver).map((problems) =>
      problems.each({ range: ranges() }).test(driver, (context) => {
        const { a, n, kd, uplo, range, spectrum, exact, call, random, precision, settings } = context;
        const selection = selectionFor(range, spectrum(), random, { exact });
        const args = { jobz: 'N', uplo, kd, a, ...selection.args } as const;
        const options = settings.fromFile && driver === sbevx2stage ? ampleWork(n, kd) : undefined;
        const { w, expect } = call(driver, args, options);
        judgeSlice(expect, spectrum(), selection, w);
        if (!underStress(settings)) return;
        const abstol = looseTolerance(spectrum(), precision);
        judgeLoosely(call(driver, { ...args, abstol }), spectrum(), selection, abstol, precision);
      }),
    ),
  );

const bandInTwoStages = (sources: Sources): Test[] => [
  ...wholeInTwoStages(sources, [sbev2stage, sbevd2stage]),
  ...selectingInTwoStages(sources, [sbevx2stage]),
];

export const wholeDrivers: readonly Test[] = whole(ofSep, [syev, syevd, spev, spevd, sbev, sbevd]);
export const selectingDrivers: readonly Test[] = selecting(ofSep, [syevx, syevr, spevx, sbevx]);
export const twoStageDrivers: readonly Test[] = [
  ...wholeInTwoStages(ofSe2, [syev2stage, syevd2stage]),
  ...selectingInTwoStages(ofSe2, [syevx2stage, syevr2stage]),
];
export const twoStageBandDrivers: readonly Test[] = bandInTwoStages(ofSe2);
export const bandDrivers: readonly Test[] = [
  ...whole(ofSb, [sbev, sbevd]),
  ...selecting(ofSb, [sbevx]),
  ...bandInTwoStages(ofSb),
];
