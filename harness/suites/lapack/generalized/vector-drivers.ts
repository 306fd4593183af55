/** The GV and XV paths: the drivers that give eigenvalues and eigenvectors, and the expert one with its condition numbers. */

import { balancedVectors } from '../../../../checks/common/balance.ts';
import { relative } from '../../../../checks/common/measure.ts';
import { balancedPencil, sideOf } from '../../../../checks/generalized/balance.ts';
import { factorApart, pencilNorm } from '../../../../checks/generalized/conditioning.ts';
import { stacked } from '../../../../checks/generalized/schur.ts';
import { pencilNormalization, type Quotients } from '../../../../checks/generalized/vectors.ts';
import type { Pencil } from '../../../../matgen/matrix/pencil.ts';
import { precisions } from '../../../../matgen/matrix/precision.ts';
import { netlibWeights, tiltedTypes } from '../../../../matgen/types/generalized/coupled-pencils.ts';
import { pencilTypes } from '../../../../matgen/types/generalized/pencils.ts';
import {
  type Context,
  type Expect,
  listed,
  named,
  type Result,
  sweep,
  type Test,
  tunings,
  typesOf,
} from '../../../kit/index.ts';
import { judgeBothScales, judgeEvenness } from './balancing.ts';
import { judgeConditions } from './conditions.ts';
import { ggev, ggev3, ggevx } from './drivers.signatures.ts';
import { conditionExamples } from './examples.ts';
import {
  byScale,
  judgeDriverVectors,
  judgeEquivalence,
  judgePairs,
  judgeQuotients,
  judgeSchurPencil,
  judgeSizes,
  NORMALIZED,
  presetOutputs,
  quotientError,
  vectorError,
} from './judge.ts';
import { bothOrFewer, driverPencils, forms, type Jobs, type PencilProblem, pencilProblem } from './problems.ts';
import { ignoringOutputs } from './qz.ts';

const asked = (jobs: Jobs) => ({ jobvl: jobs[0] as 'N' | 'V', jobvr: jobs[1] as 'N' | 'V' });
const sidesOf = (jobs: Jobs): ('L' | 'R')[] => (['L', 'R'] as const).filter((_, k) => jobs[k] === 'V');
const field = { L: 'vl', R: 'vr' } as const;

/** Past this order our own QZ takes longer than a user would wait, and the residuals must do. */
const MOST_REFERENCE_ORDER = 400;

/** The largest β of a random pencil is near |B|_F / √n, and this many times less only if B is nearly singular. */
const COMPARABLE = 1000;

/** The documentation's own word is "usually". */
function judgeComparable(expect: Expect, { a, b }: Pencil, { beta }: Quotients): void {
  expect.usually('β is comparable with |B|', beta.normMax() * Math.sqrt(a.rows) * COMPARABLE >= b.normFrobenius());
}

export const vectorDrivers: readonly Test[] = [ggev, ggev3].map((driver) =>
  driverPencils.test(driver, (context) => {
    const { n, a, b, call, precision } = context;
    const options = driver === ggev3 ? presetOutputs(n) : undefined;
    const both = call(driver, { ...asked('VV'), a, b }, options);
    const { expect } = both;
    if (!judgePairs(expect, both, precision)) return;
    for (const side of sidesOf('VV')) {
      judgeDriverVectors(expect, side, vectorError(side, context, both, both[field[side]], precision), n);
      expect.ratio(NORMALIZED, pencilNormalization(both[field[side]], both.alpha));
    }
    if (n <= MOST_REFERENCE_ORDER) judgeQuotients(expect, context, both, precision);
    judgeSizes(expect, context, both, precision);
    if (pencilTypes[context.type - 1].name === 'random') judgeComparable(expect, context, both);
    for (const jobs of ['NN', 'VN', 'NV'] as const) {
      const fewer = call(driver, { ...asked(jobs), a, b }, options);
      const [side] = sidesOf(jobs);
      const same = stacked(fewer).equals(stacked(both));
      if (!same && !(judgePairs(expect, fewer, precision) && judgeSizes(expect, context, fewer, precision))) continue;
      // Ill-conditioned eigenvalues may differ widely and both be right, so a different result is judged by itself.
      const apart = () =>
        side && n > MOST_REFERENCE_ORDER
          ? vectorError(side, context, fewer, fewer[field[side]], precision)
          : quotientError(context, fewer, precision);
      expect.same('(α, β) do not depend on which vectors are asked for', stacked(both), stacked(fewer), apart);
      if (!side) continue;
      const x = fewer[field[side]];
      const error = () => vectorError(side, context, fewer, x, precision);
      expect.same("one side's vectors do not depend on the other's", both[field[side]], x, error);
      if (!x.equals(both[field[side]])) expect.ratio(NORMALIZED, pencilNormalization(x, fewer.alpha));
    }
  }),
);

export const vectorOutputs = ignoringOutputs(ggev3, (call, { a, b }, options) =>
  call(ggev3, { ...asked('NN'), a, b, info: 'any' }, options),
);

interface Options {
  readonly balanc: 'N' | 'P' | 'S' | 'B';
  readonly jobs: Jobs;
  readonly sense: 'N' | 'E' | 'V' | 'B';
}

/** GGEVX solves the balanced pencil, so that is the one for which its results are backward stable. */
function checkGgevx(
  context: Context,
  given: PencilProblem,
  { balanc, jobs, sense }: Options,
): Result<typeof ggevx> | undefined {
  const { call, precision } = context;
  const n = given.a.rows;
  const result = call(ggevx, { balanc, ...asked(jobs), sense, a: given.a, b: given.b });
  const { expect, alpha } = result;
  if (n === 0) return undefined;
  if (!judgeBothScales(expect, result, balanc) || !judgePairs(expect, result, precision)) return undefined;
  const secondary = byScale(expect, given, precision);
  const primary = 'SB'.includes(balanc) ? secondary : expect;
  const exact = precisions[precision.complex ? 'z' : 'd'];
  const problem = balanc === 'N' ? given : pencilProblem(balancedPencil(given, result), exact);
  for (const side of sidesOf(jobs)) {
    const x = result[field[side]];
    const inside = balanc === 'N' ? x : balancedVectors('R', x, sideOf(result, side));
    judgeDriverVectors(primary, side, vectorError(side, problem, result, inside, precision), n);
    expect.ratio(NORMALIZED, pencilNormalization(x, alpha));
  }
  const needsSpectrum = n <= MOST_REFERENCE_ORDER || jobs === 'NN' || sense !== 'N';
  if (needsSpectrum && !judgeQuotients(primary, problem, result, precision)) return undefined;
  judgeSizes(expect, problem, result, precision);
  const [s, dif] = ['EB'.includes(sense) ? result.rconde : undefined, 'VB'.includes(sense) ? result.rcondv : undefined];
  judgeConditions(context, secondary, problem, result, { s, dif });
  for (const [name, norm, m] of [
    ['ABNRM', result.abnrm, problem.a] as const,
    ['BBNRM', result.bbnrm, problem.b] as const,
  ])
    expect.ratio(
      `|${name} − the balanced 1-norm| / (${name} n ulp)`,
      relative(Math.abs(norm - m.norm1()), m.norm1(), n),
    );
  if (jobs !== 'NN' && judgeSchurPencil(secondary, result, precision))
    judgeEquivalence(secondary, problem, result, {}, precision);
  return result;
}

const everything: Options = { balanc: 'N', jobs: 'VV', sense: 'B' };
const weight = listed('weight', { quick: [2], standard: [0.1, 10], stress: netlibWeights });

const ofTilted = sweep({ n: [5], type: typesOf(tiltedTypes), tuning: tunings() })
  .where((_, { sizes }) => sizes?.includes(5) ?? true)
  // β has no part in the first type.
  .and({
    alpha: weight,
    beta: (known, settings) => (known.type === 1 ? [1] : weight(known, settings)),
    x: weight,
    y: weight,
  })
  .generate((shape) => pencilProblem(tiltedTypes[shape.type - 1].make(shape, shape.random), shape.precision))
  .test(ggevx, (context) => void checkGgevx(context, context, everything));

const ofExamples = conditionExamples.test(ggevx, (context) => {
  const { given, precision } = context;
  const result = checkGgevx(context, context, everything);
  const noise = given.s.length * precision.ulp * pencilNorm(context);
  const worst = (found: readonly number[], known: readonly number[]): number =>
    Math.max(...known.map((x, j) => factorApart(found[j], x, noise)));
  result?.expect.ratio("RCONDE against the file's, as a factor over 10", worst(result.rconde, given.s) / 10);
  result?.expect.ratio("RCONDV against the file's, as a factor over 10", worst(result.rcondv, given.dif) / 10);
});

const ofForms = forms
  .limit(({ n }, { sizes }) => n <= 20 || sizes !== undefined)
  .each({ balanc: ['N', 'B'], sense: ['E', 'V', 'B'], jobs: ['VV', 'NN'] })
  .test(ggevx, (context) => void checkGgevx(context, context.dense, context));

const ofPencils = driverPencils
  .limit(({ n, tuning }, { sizes }) => tuning === '' && (n <= 67 || sizes !== undefined))
  .each({ balanc: ['N', 'P', 'S', 'B'], jobs: bothOrFewer })
  .limit(({ n, balanc, jobs }) => {
    const changed = Number(balanc !== 'B') + Number(jobs !== 'VV');
    return changed <= (n <= 1 || n === 5 || n === 6 ? 1 : 0);
  })
  .test(ggevx, (context) => {
    const { balanc, scalable } = context;
    const result = checkGgevx(context, context, { ...context, sense: 'N' });
    if (result && scalable) judgeEvenness(result.expect, balancedPencil(context, result), result, balanc);
  });

export const expertVectorDrivers: readonly Test[] = [
  ofTilted,
  ofExamples,
  named('forms', ofForms),
  named('pencils', ofPencils),
];
