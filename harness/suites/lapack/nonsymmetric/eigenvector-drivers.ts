/** GEEV and GEEVX: eigenvalues and eigenvectors, with balancing and condition numbers. */

import { balancedVectors } from '../../../../checks/common/balance.ts';
import { distance, inRange, type Measure } from '../../../../checks/common/measure.ts';
import { invariantsResidual } from '../../../../checks/common/similarity.ts';
import { backwardError, conditionFactor } from '../../../../checks/nonsymmetric/condition.ts';
import { isPaired, nearest } from '../../../../checks/nonsymmetric/schur.ts';
import { eigenResidual, unitNormalization } from '../../../../checks/nonsymmetric/vectors.ts';
import { eased } from '../../../../checks/symmetric/weaker-bounds.ts';
import type { Matrix, Side } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { eigenvalueExamples } from '../../../../matgen/types/nonsymmetric/examples.ts';
import type { Context, Result, Test } from '../../../kit/index.ts';
import {
  judgeCosines,
  judgeEigenvalueExample,
  judgeVectorSeparations,
  ofDrivers,
  worstValueError,
} from './conditions.ts';
import { geev, geevx } from './drivers.signatures.ts';
import { agree, agreeOnValues, judgeBalancing, judgeSchurForm } from './judge.ts';
import { examplesOf, general, toMatrix } from './problems.ts';
import { isBestIfLarge, withLength, workspacesAtOnce } from './workspaces.ts';

type System = Result<typeof geev>;
type Expert = Result<typeof geevx>;

const partialJobs = [
  { jobvl: 'N', jobvr: 'N' },
  { jobvl: 'N', jobvr: 'V' },
  { jobvl: 'V', jobvr: 'N' },
] as const;
const bothVectors = { jobvl: 'V', jobvr: 'V' } as const;

/** Tests 1 to 7. The first result has both sets of vectors. `spread` is by how much a balancing may magnify their errors. */
function judgeSystems(a: Matrix, results: readonly System[], precision: Precision, spread = 1): void {
  const [full] = results;
  const { expect } = full;
  if (!precision.complex)
    expect.that(
      'conjugate pairs are adjacent, the upper one first',
      results.every(({ w }) => isPaired(w)),
    );
  agreeOnValues(a, results, precision);
  for (const [side, key, residual] of [
    ['R', 'vr', '|A VR − VR W| / (|A| |VR| n ulp)'],
    ['L', 'vl', '|Aᴴ VL − VL Wᴴ| / (|A| |VL| n ulp)'],
  ] as [Side, 'vl' | 'vr', string][]) {
    const name = key.toUpperCase();
    const measures = ({ w, [key]: v }: System): Measure[] => [eigenResidual(side, a, w, v), unitNormalization(v, w)];
    const [error, length] = measures(full);
    expect.ratio(residual, error, () => eased(error, spread));
    expect.ratio(`||${name}(j)| − 1| / ulp, with the largest entry real`, length);
    agree(
      name,
      results.filter((result) => result[key].rows === a.rows),
      (result) => result[key],
      precision,
      measures,
    );
  }
}

export const simpleDriver: readonly Test[] = [
  general
    .sample({ workspace: ['least', 'best'] }, workspacesAtOnce)
    .limit(isBestIfLarge)
    .test(geev, ({ a, n, workspace, call, precision }) => {
      const options = withLength(workspace === 'least' ? (precision.complex ? 2 : 4) * n : undefined);
      const results = [bothVectors, ...partialJobs].map((jobs) => call(geev, { ...jobs, a }, options));
      judgeSystems(a, results, precision);
    }),
];

/** The Schur form of B that GEEVX leaves in A, if it is one. One of the wrong size is rescaled, to judge the rest. */
function judgeFormInA(b: Matrix, { a: form, w, expect }: Expert, precision: Precision): Matrix | undefined {
  const [given, wanted] = [inRange(form), inRange(b)];
  const factor = wanted.a.normFrobenius() / given.a.normFrobenius();
  const isToScale = !(Math.abs(factor * (given.unit / wanted.unit) - 1) > Math.sqrt(precision.ulp));
  expect.that('the Schur form in A has the scale of the input', isToScale);
  if (!judgeSchurForm(expect, form, isToScale ? w : undefined, precision)) return undefined;
  const t = isToScale ? form : given.a.scaled(factor).scaled(1 / wanted.unit);
  return expect.ratio('the change in trace and norm from the balanced A to T / (|A| n ulp)', invariantsResidual(b, t))
    ? t
    : undefined;
}

/** Tests 1 to 9, and what the outputs of balancing and the condition numbers mean. */
function judgeGeevx(a: Matrix, balanc: 'N' | 'P' | 'S' | 'B', workspace: string, context: Context): Expert {
  const { call, precision } = context;
  const n = a.rows;
  // The least workspace has no room for RCONDV.
  const separations = workspace !== 'least';
  const lengths: Record<string, number> = precision.complex
    ? { least: 2 * n, enough: n * (n + 2) }
    : { least: 3 * n, enough: n * (n + 6) };
  const options = withLength(lengths[workspace]);
  const full = call(geevx, { balanc, ...bothVectors, sense: separations ? 'B' : 'E', a }, options);
  const partial = (sense: 'N' | 'V'): Expert[] =>
    (sense === 'N' && workspace === 'best' ? [bothVectors, ...partialJobs] : partialJobs).map((jobs) =>
      call(geevx, { balanc, ...jobs, sense, a }, options),
    );
  const sensing = separations ? partial('V') : [];
  const all = [full, ...partial('N'), ...sensing];
  const { expect, w } = full;
  // An error E in D⁻¹ A D is D E D⁻¹ in A.
  const factors = 'SB'.includes(balanc) ? full.scale.slice(full.ilo - 1, full.ihi) : [];
  judgeSystems(a, all, precision, Math.max(1, ...factors) / Math.min(1, ...factors));
  const b = n > 0 && judgeBalancing(full, balanc, a, precision);
  if (!b) return full;
  expect.ratio('|ABNRM − |balanced A|| / (|balanced A| n ulp)', distance([b.norm1()], [full.abnrm], b.norm1(), n));
  agree(
    'the balancing',
    all,
    ({ ilo, ihi, scale, abnrm }) => [ilo, ihi, ...scale, abnrm],
    precision,
    (other) => [
      distance([full.ilo, full.ihi, ...full.scale], [other.ilo, other.ihi, ...other.scale], 0),
      distance([full.abnrm], [other.abnrm], full.abnrm, n),
    ],
  );
  judgeCosines(
    expect,
    ofDrivers,
    full.rconde,
    balancedVectors('L', full.vl, full),
    balancedVectors('R', full.vr, full),
    w,
    // A backward error v moves a vector by v / sep, so a library that refines its vectors promises only T's RCONDE.
    () => worstValueError(full.a, full.rconde, precision),
  );
  if (!separations) return full;
  const v = backwardError(b, precision);
  agree(
    'RCONDV',
    [full, ...sensing],
    ({ rcondv }) => rcondv,
    precision,
    (other) =>
      other.rcondv.map((sep, j) => {
        const k = nearest(w, other.w.get(j));
        return (
          conditionFactor('sep', { s: full.rconde[k], sep }, { s: full.rconde[k], sep: full.rcondv[k] }, v) /
          Math.sqrt(n)
        );
      }),
  );
  const t = judgeFormInA(b, full, precision);
  if (t) judgeVectorSeparations(expect, ofDrivers, t, full.rcondv, context);
  return full;
}

export const expertDriver: readonly Test[] = [
  general
    .each({ balanc: ['N', 'P', 'S', 'B'] })
    .limit(({ n, balanc }, { level }) => balanc === 'B' || n <= (level === 'stress' ? 67 : 20))
    .sample({ workspace: ['least', 'enough', 'best'] }, workspacesAtOnce)
    .limit(isBestIfLarge)
    .test(geevx, (context) => judgeGeevx(context.a, context.balanc, context.workspace, context)),
  // Tests 10 and 11.
  examplesOf('eigenvalues', eigenvalueExamples).test(geevx, (context) => {
    const a = toMatrix(context.given.a, context.precision);
    const { expect, w, rconde, rcondv } = judgeGeevx(a, 'N', 'best', context);
    judgeEigenvalueExample(expect, ofDrivers, context.given, { a, w, s: rconde, sep: rcondv }, context);
  }),
];
