/** The generalized problems of a Hermitian A and a positive definite B, and their reduction to a standard one. */

import { distance, largest, type Measure, relative } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { hermitianEigenvalues } from '../../../../checks/reference/spectrum.ts';
import { choleskyResidual, hasPositiveDiagonal } from '../../../../checks/solve/factors.ts';
import {
  choleskyFactor,
  definitePencilResidual,
  splitFactor,
  standardForm,
} from '../../../../checks/symmetric/definite-pencil.ts';
import { eased, orthogonalityByGaps } from '../../../../checks/symmetric/weaker-bounds.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import type { Matrix, Uplo } from '../../../../matgen/matrix/matrix.ts';
import { definitePencilTypes, PENCIL_CONDITION } from '../../../../matgen/types/symmetric/hermitian.ts';
import {
  type Expect,
  endsAndMiddle,
  expectEqual,
  type Need,
  named,
  needs,
  orders,
  type Problems,
  sweep,
  type Test,
  tunings,
  typesOf,
} from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import { judgeConverged, judgeCount, judgeReduces } from './judge.ts';
import * as routines from './pencils.signatures.ts';
import { fewTypesWhenLarge, fewTypesWhenQuick, underStress } from './problems.ts';
import { ranges, type Selection, selectionFor } from './selection.ts';
import { converged, infoOnClusters, tightTolerance } from './tolerances.ts';

const { sygst, sygs2, spgst, pbstf, sbgst, sygv2stage } = routines;
const { sygv, spgv, sbgv, sygvd, spgvd, sbgvd, sygvx, spgvx, sbgvx } = routines;

interface DefiniteProblem {
  readonly a: Matrix;
  readonly b: Matrix;
  readonly ka: number;
  readonly kb: number;
  /** A bound on the condition number of B. */
  readonly condition: number;
  /** The Cholesky factor of B. */
  readonly l: () => Matrix;
  /** The standard form for each ITYPE, and its eigenvalues. */
  readonly standard: (itype: number) => ReturnType<typeof standardForm> & { spectrum: number[] };
}

/** Powers of two for A and B, as fractions of the exponent range, that keep λ, Z and the residual representable. */
const scalings: Readonly<Record<string, readonly [number, number]>> = {
  '': [0, 0],
  'both-large': [0.3, 0.3],
  'both-small': [-0.3, -0.3],
  'a-large-b-small': [0.3, -0.3],
  'a-small-b-large': [-0.3, 0.3],
};

/** Random entries, and bandwidths 3 and 2. */
const DENSE_AND_BAND = [13, 20];

/** The reduction loses a factor of κ(B), and past this too few digits are left to judge. */
const wellConditioned: Need = ({ least }, { ulp }) =>
  least < Math.sqrt(ulp) && `has a condition number of ${(1 / least).toPrecision(2)}, which is above 1/√ulp`;

/** The thresholds have room for the κ(B) of the tables. What a user's B has beyond it goes into the bounds. */
const excessOf = (condition: number): number => condition - PENCIL_CONDITION;

const pencils = sweep({
  n: orders('n', {
    quick: [0, 1, 7],
    standard: [0, 1, 2, 3, 5, 10, 16, 33, 67],
    stress: [0, 1, 2, 3, 5, 10, 16, 33, 67, 131],
  }),
  type: typesOf(definitePencilTypes),
  tuning: tunings({ quick: [''], stress: ['', 'nb:3,nbmin:2,nx:1'] }),
})
  .limit(fewTypesWhenLarge(DENSE_AND_BAND, 16))
  .limit(fewTypesWhenQuick(DENSE_AND_BAND))
  .and({
    scaling: ({ n, type }, { level }) =>
      level === 'stress' && n <= 33 && DENSE_AND_BAND.includes(type) ? Object.keys(scalings) : [''],
  })
  .adopting([needs.hermitian], () => ({ type: DENSE_AND_BAND[0], scaling: '' }), [
    needs.hermitian,
    needs.definite,
    wellConditioned,
  ])
  .generate(({ n, type, scaling, random, precision, settings: { matrix }, adopted, adoptedB }): DefiniteProblem => {
    const made =
      adopted && adoptedB && matrix?.b
        ? { a: adopted, b: adoptedB, ka: Math.max(matrix.kl, matrix.b.kl), kb: matrix.b.kl }
        : definitePencilTypes[type - 1].make({ n }, random);
    const condition = Math.max(PENCIL_CONDITION, 1 / (matrix?.b?.least ?? 1));
    const [a, b] = [made.a, made.b].map((matrix, k) =>
      matrix.scaled(2 ** Math.round(scalings[scaling][k] * Math.log2(precision.overflow))).rounded(precision),
    );
    const l = lazy(() => choleskyFactor(b));
    const forms = [1, 2, 3].map((itype) =>
      lazy(() => {
        const form = standardForm(itype, a, l());
        const spectrum = hermitianEigenvalues(form.c);
        // The rounding errors of Cholesky's method move an eigenvalue by up to κ(B) |λ| ulp.
        return {
          ...form,
          spectrum,
          scale: form.scale + (excessOf(condition) && excessOf(condition) * largest(spectrum)),
        };
      }),
    );
    return { ...made, a, b, condition, l, standard: (itype) => forms[itype - 1]() };
  });

const inBand = (routine: Signature): boolean => 'ka' in routine.args || routine === pbstf;

/** Only SYGST asks ILAENV here, so it and the simplest driver that calls it get every tuning of an input file. */
function casesOf(routine: Signature): Problems<{ n: number; itype: number; uplo: Uplo }, DefiniteProblem> {
  const problems = routine === sygst || routine === sygv ? pencils : pencils.oneValueOf('tuning');
  return problems.sample(
    { itype: inBand(routine) ? [1] : [1, 2, 3], uplo: ['U', 'L'] },
    ({ type }, { level, types }) => (level === 'standard' && !types && !DENSE_AND_BAND.includes(type) ? 1 : Infinity),
  );
}

const WITHIN_SCALE = '/ (|A| |B^∓1| n ulp)';

function judgePencilValues(
  expect: Expect,
  { spectrum, scale }: ReturnType<DefiniteProblem['standard']>,
  w: readonly number[],
  { first, count }: Omit<Selection, 'args'> = { first: 0, count: spectrum.length },
): void {
  if (!judgeCount(expect, count, w)) return;
  expect.ratio(`|w − λ| ${WITHIN_SCALE}`, distance(spectrum.slice(first, first + count), w, scale, spectrum.length));
  expect.ascending('W', w);
}

/** Inverse iteration is held to the orthogonality that it guarantees. */
function judgePencilVectors(
  expect: Expect,
  pencil: DefiniteProblem,
  itype: number,
  z: Matrix,
  w: number[],
  method?: 'inverse iteration',
): void {
  const { plain, backward } = definitePencilResidual(itype, pencil.a, pencil.b, z, w);
  // Netlib's ratio leaves out the condition of B, which the reduction brings into the error.
  const guaranteed = (): Measure => eased(backward, Math.sqrt(PENCIL_CONDITION) + excessOf(pencil.condition));
  expect.ratio('|residual of Z and Λ| / (|A| |Z| n eps)', plain, guaranteed);
  const { spectrum, toStandard } = pencil.standard(itype);
  const y = toStandard.times(z);
  const byGaps = method && ((): Measure => orthogonalityByGaps(method, y, w, largest(spectrum)));
  expect.ratio('|I − Zᴴ B^±1 Z| / (κ(B) n ulp)', orthogonality(y, pencil.condition * y.rows), byGaps);
}

function judgeFactorOfB(
  expect: Expect,
  routine: Signature,
  { b, kb }: Pick<DefiniteProblem, 'b' | 'kb'>,
  uplo: Uplo,
  stored: Matrix,
): void {
  const residual = inBand(routine)
    ? choleskyResidual(b, splitFactor(uplo, stored, kb), 'U')
    : choleskyResidual(b, stored, uplo);
  expect.ratio('|B − Sᴴ S| / (|B| n eps)', residual);
  expect.that('the factor of B has a positive diagonal', hasPositiveDiagonal(stored));
}

const apart = (c: Matrix, result: Matrix, scale: number): Measure => relative(c.minus(result).norm1(), scale, c.rows);

export const pencilReductions: readonly Test[] = [
  ...[sygst, sygs2, spgst].map((reduce) =>
    casesOf(reduce).test(reduce, ({ a, l, itype, uplo, standard, call, precision }) => {
      const b = (uplo === 'L' ? l() : l().adjoint()).rounded(precision);
      const { a: result, expect } = call(reduce, { itype, uplo, a, b });
      const { c, scale } = standard(itype);
      expect.ratio(`|C − result| ${WITHIN_SCALE}`, apart(c.triangle(uplo), result, scale));
    }),
  ),
  casesOf(sbgst).test([sbgst, pbstf], (context) => {
    const { a, b, n, ka, kb, uplo, standard, call } = context;
    const { a: s, expect: factored } = call(pbstf, { uplo, kd: kb, a: b });
    judgeFactorOfB(factored, pbstf, context, uplo, s);
    const { a: c, x, expect } = call(sbgst, { vect: 'V', uplo, ka, kb, a, b: s });
    const form = standard(1);
    expect.ratio(`|Xᴴ A X − C| ${WITHIN_SCALE}`, apart(x.adjoint().times(a.times(x)), c.mirrored(uplo), form.scale));
    expect.ratio('|I − Xᴴ B X| / (κ(B) n ulp)', orthogonality(form.toStandard.times(x), context.condition * n));
    const alone = call(sbgst, { vect: 'N', uplo, ka, kb, a, b: s });
    judgePencilValues(expect, form, hermitianEigenvalues(alone.a.mirrored(uplo)));
  }),
];

/** Nothing bounds KD by the order. */
export const widerThanTheMatrix: Test = pencils
  .limit(({ n, type, scaling }, settings) => underStress(settings) && n <= 5 && type === DENSE_AND_BAND[0] && !scaling)
  .each({ kd: ({ n }) => [n, n + 1, n + 2], uplo: ['U', 'L'] })
  .test(pbstf, ({ b, kd, uplo, call }) => {
    const { a: s, expect } = call(pbstf, { uplo, kd, a: b });
    judgeFactorOfB(expect, pbstf, { b, kb: kd }, uplo, s);
  });

const wholeDrivers = ([sygv, spgv, sbgv, sygvd, spgvd, sbgvd] as const).map((driver) =>
  casesOf(driver).test(driver, (context) => {
    const { a, b, ka, kb, itype, uplo, standard, call } = context;
    const args = { itype, uplo, ka, kb, a, b };
    const result = call(driver, { jobz: 'V', ...args });
    const { w, expect } = result;
    judgePencilVectors(expect, context, itype, 'z' in result ? result.z : result.a, w);
    judgePencilValues(expect, standard(itype), w);
    judgeFactorOfB(expect, driver, context, uplo, result.b);
    judgePencilValues(expect, standard(itype), call(driver, { jobz: 'N', ...args }).w);
  }),
);

const twoStage = casesOf(sygv2stage).test(sygv2stage, (context) => {
  const { a, b, itype, uplo, standard, call } = context;
  const { w, b: factor, expect } = call(sygv2stage, { itype, jobz: 'N', uplo, a, b });
  judgePencilValues(expect, standard(itype), w);
  judgeFactorOfB(expect, sygv2stage, context, uplo, factor);
});

const selectingDrivers = ([sygvx, spgvx, sbgvx] as const).map((driver) =>
  casesOf(driver)
    .each({ range: ranges(3) })
    .test(driver, (context) => {
      const { a, b, ka, kb, itype, uplo, range, standard, call, random } = context;
      const form = standard(itype);
      const selection = selectionFor(range, form.spectrum, random, { slack: context.condition });
      const args = { itype, uplo, ka, kb, a, b, abstol: tightTolerance(form.spectrum, random), ...selection.args };
      const result = call(driver, { jobz: 'V', ...args, info: infoOnClusters(form.spectrum, random.precision) });
      const { w, z, expect } = result;
      judgePencilValues(expect, form, w, selection);
      if (!converged(result)) return;
      judgePencilVectors(expect, context, itype, z, w, 'inverse iteration');
      judgeConverged(expect, a.rows, result.ifail);
      // B and Q are finished before the range is looked at.
      if (range === 'A') judgeFactorOfB(expect, driver, context, uplo, result.b);
      if (range === 'A' && 'q' in result)
        judgeReduces(expect, form.c, form.toStandard.times(result.q), context.condition);
      judgePencilValues(expect, form, call(driver, { jobz: 'N', ...args }).w, selection);
    }),
);

/** With one negative diagonal entry in a B that is otherwise definite, every order of elimination stops there. */
const indefinite = ([pbstf, sygv, spgv, sbgv, sygvd, spgvd, sbgvd, sygvx, spgvx, sbgvx, sygv2stage] as const).map(
  (routine) =>
    pencils
      .where(({ n }) => n > 0)
      .limit(({ type, scaling }) => DENSE_AND_BAND.includes(type) && !scaling)
      .each({ negative: ({ n }) => endsAndMiddle(n), uplo: ['U', 'L'] })
      .test(routine, ({ a, b, n, ka, kb, negative, uplo, call }) => {
        const spoiled = b.copy();
        spoiled.set(negative - 1, negative - 1, -1);
        const { info, expect } =
          routine === pbstf
            ? call(pbstf, { uplo, kd: kb, a: spoiled, info: 'any' })
            : call(routine, { itype: 1, jobz: 'N', range: 'A', uplo, ka, kb, a, b: spoiled, info: 'any' });
        const wanted = negative + (routine === pbstf ? 0 : n);
        expectEqual(expect, 'INFO names the pivot of B that is not positive', 'INFO', info, wanted);
      }),
);

export const pencilDrivers: readonly Test[] = [
  ...wholeDrivers,
  twoStage,
  ...selectingDrivers,
  ...indefinite.map((test) => named('indefinite', test)),
];
