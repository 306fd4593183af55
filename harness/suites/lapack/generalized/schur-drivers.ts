/** The GS and GX paths: the drivers that give a Schur form, sorted or not, and the conditioning of its leading part. */
import { factorApart, hasCloseBlocks, pencilNorm } from '../../../../checks/generalized/conditioning.ts';
import { blocksOf, isStandardized, rowsOf } from '../../../../checks/generalized/schur.ts';
import { Spectrum } from '../../../../checks/generalized/spectrum.ts';
import type { Quotients } from '../../../../checks/generalized/vectors.ts';
import { abs, complex, conj, div, mul } from '../../../../matgen/matrix/complex.ts';
import { type Pencil, subPencil } from '../../../../matgen/matrix/pencil.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { coupledTypes } from '../../../../matgen/types/generalized/coupled-pencils.ts';
import {
  type Context,
  named,
  orders,
  qualified,
  type Result,
  sweep,
  type Test,
  tunings,
  typesOf,
} from '../../../kit/index.ts';
import type { Selector } from '../../../signature/index.ts';
import { gges, gges3, ggesx } from './drivers.signatures.ts';
import { clusterExamples } from './examples.ts';
import { byScale, judgeEquivalence, judgeSchurForm, judgeSpectrum, presetOutputs, selectedRows } from './judge.ts';
import {
  bothOrFewer,
  driverPencils,
  forms,
  type Jobs,
  type PencilProblem,
  pencilProblem,
  triesEveryOption,
} from './problems.ts';
import { ignoringOutputs } from './qz.ts';
import { judgeCluster, withWorkspace } from './reordering.ts';

/** Re λ < 0, and for β = 0, Re α < 0. */
const leftHalf: Selector = (alpha, beta) =>
  (abs(beta) === 0 ? alpha.re : mul(alpha, conj(div(beta, complex(abs(beta))))).re) < 0;

/** Picks the eigenvalues of a block triangular pencil's last `count` rows. */
function trailing(pencil: Pencil, count: number): Selector {
  const split = pencil.a.rows - count;
  const [first, second] = [new Spectrum(subPencil(pencil, 0, split)), new Spectrum(subPencil(pencil, split))];
  return (alpha, beta) => second.distanceTo(alpha, beta) < first.distanceTo(alpha, beta);
}

/** Rounding scatters a multiple eigenvalue by up to ulp^(1/n), so a selection by nearness cannot tell these apart. */
const mayMingle = (problem: PencilProblem, { ulp }: Precision): boolean =>
  hasCloseBlocks(problem.spectrum().form, ulp ** (1 / problem.a.rows));

/** The arguments that the three drivers share. N + 2 and N + 3 are excuses that `judgeDriverForm` looks into. */
function request({ a, b }: Pencil, jobs: Jobs, selctg: Selector | undefined) {
  const [jobvsl, jobvsr] = jobs.split('') as ('N' | 'V')[];
  const info = (value: number): boolean =>
    value === 0 || (selctg !== undefined && value >= a.rows + 2 && value <= a.rows + 3);
  return { jobvsl, jobvsr, sort: selctg ? 'S' : 'N', selctg, a, b, info } as const;
}

function judgeOrder(
  { precision, threshold }: Context,
  problem: PencilProblem,
  result: Result<typeof gges>,
  selctg: Selector,
): void {
  const { alpha, beta, sdim, info, expect } = result;
  const n = alpha.rows;
  const crowded = (): boolean => hasCloseBlocks(result, Math.sqrt(precision.ulp));
  if (info === n + 3) {
    expect.that('reordering fails only if eigenvalues are close', crowded());
    return;
  }
  const picked = selectedRows(
    result,
    Array.from({ length: n }, (_, j) => selctg(alpha.get(j), beta.get(j))),
  );
  expect.that('SDIM counts the selected eigenvalues', sdim === picked.length, () => `${sdim}, not ${picked.length}`);
  const lead = (rows: readonly number[]): boolean =>
    rows.every((j, k) => k === 0 || !picked.includes(j) || picked.includes(rows[k - 1]));
  const all = blocksOf(result.a).flatMap(rowsOf);
  const doubtful = (j: number, values: Quotients): boolean =>
    problem.spectrum().nearAxis(values, j, threshold * n * precision.ulp);
  // N + 2 says that rounding has moved an eigenvalue across the edge of the selection. It also overwrites N + 3.
  const excused = (): boolean =>
    crowded() || (selctg === leftHalf ? lead(all.filter((j) => !doubtful(j, result))) : mayMingle(problem, precision));
  expect.that('the selected eigenvalues come first', lead(all) || (info === n + 2 && excused()));
}

/** Tells whether the result is a right Schur form with INFO = 0. */
function judgeDriverForm(
  context: Context,
  problem: PencilProblem,
  result: Result<typeof gges>,
  jobs: Jobs,
  selctg?: Selector,
): boolean {
  const { expect, info } = result;
  const { precision } = context;
  const factors = { q: jobs[0] === 'V' ? result.q : undefined, z: jobs[1] === 'V' ? result.z : undefined };
  const equivalent = judgeEquivalence(expect, problem, result, factors, precision);
  // A failed reordering may leave α and β behind.
  const ofForm = qualified(expect, precision.complex && info === problem.a.rows + 2 && 'with INFO = N + 2');
  if (info !== problem.a.rows + 3 && !judgeSchurForm(ofForm, result, precision, selctg !== undefined)) return false;
  if (jobs === 'NN' && info === 0) judgeSpectrum(expect, problem, result, precision);
  if (selctg) judgeOrder(context, problem, result, selctg);
  else {
    expect.that('SDIM is 0 when nothing is sorted', result.sdim === 0);
    expect.that('the diagonal of T is not negative, and its 2×2 blocks are diagonal', isStandardized(result));
  }
  return equivalent && info === 0;
}

const sortings = driverPencils
  .each({ sort: ['N', 'S'], jobs: bothOrFewer })
  .limit((known, settings) => known.jobs === 'VV' || triesEveryOption(known, settings));

export const schurDrivers: readonly Test[] = [gges, gges3].map((driver) =>
  sortings.test(driver, (context) => {
    const { n, sort, jobs, call } = context;
    const selctg = sort === 'S' ? leftHalf : undefined;
    const result = call(driver, request(context, jobs, selctg), driver === gges3 ? presetOutputs(n) : undefined);
    judgeDriverForm(context, context, result, jobs, selctg);
  }),
);

export const schurOutputs = ignoringOutputs(gges3, (call, pencil, options) =>
  call(gges3, { ...request(pencil, 'NN', undefined), info: 'any' }, options),
);

const withoutConditions = sortings
  .limit(({ n }, { sizes }) => n <= 3 || n === 6 || n === 10 || sizes !== undefined)
  .test(ggesx, (context) => {
    const selctg = context.sort === 'S' ? leftHalf : undefined;
    const result = context.call(ggesx, { ...request(context, context.jobs, selctg), sense: 'N' });
    judgeDriverForm(context, context, result, context.jobs, selctg);
  });

interface Cluster {
  readonly selctg: Selector;
  readonly count: number;
  readonly sense: 'N' | 'E' | 'V' | 'B';
  readonly workspace?: 'ample' | 'queried';
  readonly treacherous?: boolean;
}

function checkCluster(
  context: Context,
  problem: PencilProblem,
  { selctg, count, sense, workspace = 'ample', treacherous }: Cluster,
): Result<typeof ggesx> | undefined {
  const n = problem.a.rows;
  const args = { ...request(problem, 'VV', selctg), sense, sdim: count };
  const result = context.call(ggesx, args, withWorkspace(workspace, n));
  const { sdim, rconde, rcondv, expect } = result;
  if (!judgeDriverForm(context, problem, result, 'VV', selctg) || n === 0) return undefined;
  const close = sdim !== count && mayMingle(problem, context.precision);
  if (close || !expect.that('the whole cluster is selected', sdim === count, () => `${sdim} of ${count}`))
    return undefined;
  const estimates = {
    projectors: 'EB'.includes(sense) ? rconde : undefined,
    difs: 'VB'.includes(sense) ? rcondv : undefined,
  };
  judgeCluster(context, byScale(expect, problem, context.precision), result, sdim, {
    ...estimates,
    bounding: true,
    treacherous,
  });
  return result;
}

const coupledOrders = { quick: [2, 5], standard: [2, 3, 5], stress: [2, 3, 4, 5, 6, 7, 8, 10] };

const ofCoupled = sweep({ n: orders('n', coupledOrders), type: typesOf(coupledTypes), tuning: tunings() })
  .and({
    count: ({ n }) => Array.from({ length: Math.max(0, n - 1) }, (_, k) => k + 1),
    weight: ({ type }) => (coupledTypes[type - 1].weighted ? ['small', 'large'] : ['none']),
  })
  .where(({ n, count }) => count > 0 && count < n)
  .limit(({ n, count }) => n <= 10 || count === n >> 1)
  .generate(({ n, type, count, weight, random, precision }) => {
    const shape = { m: n - count, n: count, weight: precision.ulp ** (weight === 'small' ? 0.5 : -0.5) };
    const problem = pencilProblem(coupledTypes[type - 1].make(shape, random), precision);
    return { ...problem, selctg: trailing(problem, count), treacherous: n > 2 && weight === 'large' };
  })
  .each({ sense: ['N', 'E', 'V', 'B'] })
  .test(ggesx, (context) => void checkCluster(context, context, context));

const ofForms = forms
  .limit(({ n }, { level, sizes }) => n <= 37 || level === 'stress' || sizes !== undefined)
  .each({ sense: ['E', 'V', 'B'], workspace: ['ample', 'queried'] })
  .test(ggesx, (context) => {
    const { n, a, dense, sense, workspace } = context;
    const count = n - (blocksOf(a).find(({ at }) => 2 * at >= n)?.at ?? 0);
    checkCluster(context, dense, { selctg: trailing(context, count), count, sense, workspace });
  });

const ofExamples = clusterExamples.test(ggesx, (context) => {
  const { a, given, precision } = context;
  const { count, pl, dif } = given;
  const result = checkCluster(context, context, { selctg: trailing(context, count), count, sense: 'B' });
  const noise = a.rows * precision.ulp;
  result?.expect.ratio("RCONDE(1) against the file's, as a factor", factorApart(result.rconde[0], pl, noise));
  result?.expect.ratio(
    "RCONDV(2) against the file's, as a factor over 10",
    factorApart(result.rcondv[1], dif, noise * pencilNorm(context)) / 10,
  );
});

export const expertSchurDrivers: readonly Test[] = [
  ofCoupled,
  ofExamples,
  named('forms', ofForms),
  named('pencils', withoutConditions),
];
