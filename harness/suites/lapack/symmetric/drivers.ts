/** The drivers: all eigenpairs, or selected ones, of a matrix in any storage. */
import type { Uplo } from '../../../../matgen/matrix/matrix.ts';
import { named, type Problems, type Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import * as routines from './drivers.signatures.ts';
import {
  judgeDecomposition,
  judgeLeftInA,
  judgeReduces,
  judgeSlice,
  judgeSpectrum,
  judgeSupportRows,
} from './judge.ts';
import { banded, everyWidth, type HermitianProblem, hermitian, RANDOM_ENTRIES, underStress } from './problems.ts';
import type { Exponent } from './scaling.ts';
import { judgeSelectingDriver, owesSupports } from './selecting.ts';
import { ranges, selectionFor } from './selection.ts';
import { judgeLoosely, looseTolerance, tightTolerance } from './tolerances.ts';

const { syev, syevd, spev, spevd, sbev, sbevd, syevx, syevr, spevx, sbevx } = routines;
const { syev2stage, syevd2stage, sbev2stage, sbevd2stage, syevx2stage, syevr2stage, sbevx2stage } = routines;

/** The problems that a driver gets, in both triangles. */
type Sources = (driver: Signature) => Matrices[];

type Matrices = Problems<{ n: number; exponent: Exponent; uplo: Uplo }, HermitianProblem>;

/** Makes of one test that of each driver on each of its sources. */
const forDrivers =
  <S extends Signature>(test: (problems: Matrices, driver: S) => Test) =>
  (sources: Sources, drivers: readonly S[]): Test[] =>
    drivers.flatMap((driver) => sources(driver).map((problems) => test(problems, driver)));

/** The one-stage dense drivers are blocked, and get every tuning of an input file. */
const blocked: readonly Signature[] = [syev, syevd, syevx, syevr];

const ofSep: Sources = (driver) =>
  [hermitian, banded].map((problems: Problems<{ n: number; tuning: string; exponent: Exponent }, HermitianProblem>) =>
    (blocked.includes(driver) ? problems : problems.oneValueOf('tuning')).each({ uplo: ['U', 'L'] }),
  );

const ofSb: Sources = () => [
  everyWidth
    .oneIn(({ type }, settings) => (settings.types || type === RANDOM_ENTRIES || underStress(settings) ? 1 : 2))
    .each({ uplo: ['U', 'L'] }),
];

/** Above this order a decomposition that passes vouches for its eigenvalues, which spares us a reduction of our own. */
const LARGE_ORDER = 500;

const whole = forDrivers<typeof syev | typeof syevd | typeof spev | typeof spevd | typeof sbev | typeof sbevd>(
  (problems, driver) =>
    problems.test(driver, ({ a, kd, uplo, spectrum, call }) => {
      const result = call(driver, { jobz: 'V', uplo, kd, a });
      const { w, expect } = result;
      judgeDecomposition(expect, a, 'z' in result ? result.z : result.a, w);
      const truth = a.rows > LARGE_ORDER ? w : spectrum();
      if (truth === w) expect.ascending('W', w);
      else judgeSpectrum(expect, truth, w);
      if ('z' in result) judgeLeftInA(expect, truth, uplo, result.a);
      judgeSpectrum(expect, truth, call(driver, { jobz: 'N', uplo, kd, a }).w);
    }),
);

const selecting = forDrivers<typeof syevx | typeof syevr | typeof spevx | typeof sbevx>((problems, driver) =>
  problems.each({ range: ranges() }).test(driver, (context) => {
    const { a, n, kd, uplo, range, spectrum, call } = context;
    const method = driver === syevr ? 'MRRR' : 'inverse iteration';
    const result = judgeSelectingDriver(method, context, context, (request) =>
      call(driver, { uplo, kd, a, ...request }),
    );
    // These are the supports of T's vectors, which the caller never sees.
    if ('isuppz' in result && owesSupports(range, result.z)) judgeSupportRows(result.expect, n, result.isuppz);
    if ('a' in result && range === 'A') judgeLeftInA(result.expect, spectrum(), uplo, result.a);
    if ('q' in result && result.q.rows > 0) judgeReduces(result.expect, a, result.q);
  }),
);

const wholeInTwoStages = forDrivers<typeof syev2stage | typeof syevd2stage | typeof sbev2stage | typeof sbevd2stage>(
  (problems, driver) =>
    problems.test(driver, ({ a, kd, uplo, spectrum, call }) => {
      const { w, expect } = call(driver, { jobz: 'N', uplo, kd, a });
      judgeSpectrum(expect, spectrum(), w);
    }),
);

const selectingInTwoStages = forDrivers<typeof syevx2stage | typeof syevr2stage | typeof sbevx2stage>(
  (problems, driver) =>
    problems.each({ range: ranges() }).test(driver, (context) => {
      const { a, kd, uplo, range, spectrum, exact, call, random, precision, settings } = context;
      const selection = selectionFor(range, spectrum(), random, { exact });
      const args = { jobz: 'N', uplo, kd, a, abstol: tightTolerance(spectrum(), random), ...selection.args } as const;
      const { w, expect } = call(driver, args);
      judgeSlice(expect, spectrum(), selection, w);
      if (!underStress(settings)) return;
      const abstol = looseTolerance(spectrum(), precision);
      judgeLoosely(call(driver, { ...args, abstol }), context, selection, abstol, precision);
    }),
);

const bandInTwoStages = (sources: Sources): Test[] => [
  ...wholeInTwoStages(sources, [sbev2stage, sbevd2stage]),
  ...selectingInTwoStages(sources, [sbevx2stage]),
];

/** From type 16 on, netlib's drivers get band matrices in place of dense ones. Its path has a rule for this name. */
const namingDense = (tests: readonly Test[]): Test[] =>
  tests.map((test) => (test.source.steps.some(({ key }) => key === 'kd') ? test : named('dense-driver', test)));

export const wholeDrivers: readonly Test[] = namingDense(whole(ofSep, [syev, syevd, spev, spevd, sbev, sbevd]));
export const selectingDrivers: readonly Test[] = namingDense(selecting(ofSep, [syevx, syevr, spevx, sbevx]));
export const twoStageDrivers: readonly Test[] = namingDense([
  ...wholeInTwoStages(ofSep, [syev2stage, syevd2stage]),
  ...selectingInTwoStages(ofSep, [syevx2stage, syevr2stage]),
]);
export const twoStageBandDrivers: readonly Test[] = namingDense(bandInTwoStages(ofSep));
export const bandDrivers: readonly Test[] = [
  ...whole(ofSb, [sbev, sbevd]),
  ...selecting(ofSb, [sbevx]),
  ...bandInTwoStages(ofSb),
];
