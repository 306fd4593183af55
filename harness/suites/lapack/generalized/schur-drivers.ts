/** The GS and GX paths: the drivers that give a Schur form, sorted or not, and the conditioning of its leading part. */
import { factorApart, mayRefuseSwap, pencilNorm } from '../../../../checks/generalized/conditioning.ts';
import { type Block, blocksOf, isStandardized, rowsOf } from '../../../../checks/generalized/schur.ts';
import { Spectrum } from '../../../../checks/generalized/spectrum.ts';
import type { Quotients } from '../../../../checks/generalized/vectors.ts';
import { abs, complex, conj, div, mul } from '../../../../matgen/matrix/complex.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import { type Pencil, subPencil } from '../../../../matgen/matrix/pencil.ts';
import { coupledTypes } from '../../../../matgen/types/generalized/coupled-pencils.ts';
import {
  type Context,
  type Expect,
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
import { judgePencilCluster } from './cluster-conditions.ts';
import { gges, gges3, ggesx } from './drivers.signatures.ts';
import { clusterExamples } from './examples.ts';
import {
  byScale,
  closeness,
  judgeEquivalence,
  judgeQuotients,
  judgeRowCount,
  judgeSchurPencil,
  judgeShape,
  presetOutputs,
  qualifiedRatios,
  STANDARDIZED,
  selectedBlockRows,
} from './judge.ts';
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
import { withWorkspace } from './reordering.ts';

interface Selection {
  readonly selctg: Selector;
  /** Whether a change of the pencil by this share of its norm could take eigenvalue j across the edge of the selection. */
  readonly isDoubtful: (spectrum: Spectrum, values: Quotients, j: number, change: number) => boolean;
}

/** Re λ < 0, and for β = 0, Re α < 0. */
const leftHalf: Selection = {
  selctg: (alpha, beta) => (abs(beta) === 0 ? alpha.re : mul(alpha, conj(div(beta, complex(abs(beta))))).re) < 0,
  isDoubtful: (spectrum, values, j, change) => spectrum.nearAxis(values, j, change),
};

/** The eigenvalues of a block triangular pencil's last `count` rows, known by their nearness. */
function trailing(pencil: Pencil, count: number): Selection {
  const split = pencil.a.rows - count;
  const [first, second] = [new Spectrum(subPencil(pencil, 0, split)), new Spectrum(subPencil(pencil, split))];
  return {
    selctg: (alpha, beta) => second.distanceTo(alpha, beta) < first.distanceTo(alpha, beta),
    isDoubtful: (spectrum, _values, _j, change) => spectrum.mayMeet(first.values, second.values, change),
  };
}

/** The largest backward error that passes. */
const allowedChange = ({ threshold, precision }: Context, { a }: Pencil): number => threshold * a.rows * precision.ulp;

/** The arguments that the three drivers share. N + 2 and N + 3 are excuses that `judgeSorting` looks into. */
function request({ a, b }: Pencil, jobs: Jobs, selection?: Selection) {
  const selctg = selection?.selctg;
  const [jobvsl, jobvsr] = jobs.split('') as ('N' | 'V')[];
  const info = (value: number): boolean =>
    value === 0 || (selctg !== undefined && value >= a.rows + 2 && value <= a.rows + 3);
  return { jobvsl, jobvsr, sort: selctg ? 'S' : 'N', selctg, a, b, info } as const;
}

function judgeSorting(
  context: Context,
  problem: PencilProblem,
  result: Result<typeof gges>,
  { selctg, isDoubtful }: Selection,
): void {
  const { alpha, beta, sdim, info, expect } = result;
  const n = alpha.rows;
  const picked = selectedBlockRows(
    result,
    Array.from({ length: n }, (_, j) => selctg(alpha.get(j), beta.get(j))),
  );
  judgeRowCount(expect, 'SDIM', sdim, picked);
  const isPicked = ({ at }: Block): boolean => picked.includes(at);
  const isSorted = (blocks: readonly Block[]): boolean =>
    blocks.every((block, k) => k === 0 || !isPicked(block) || isPicked(blocks[k - 1]));
  const blocks = blocksOf(result.a);
  if (info === 0) return void expect.that('the selected eigenvalues come first', isSorted(blocks));

  const change = allowedChange(context, problem);
  const sure = blocks.filter((block) => !rowsOf(block).some((j) => isDoubtful(problem.spectrum(), result, j, change)));
  // A refused swap leaves a block that may be selected right below a close one that may not be.
  const waiting = blocks
    .slice(1)
    .map((lower, k) => [blocks[k], lower])
    .filter(
      ([upper, lower]) => !(sure.includes(upper) && isPicked(upper)) && (isPicked(lower) || !sure.includes(lower)),
    );
  const refused = mayRefuseSwap(result, waiting, closeness(context.precision));
  if (info === n + 3) return void expect.that('reordering fails only if eigenvalues are close', refused);
  // N + 2 says that rounding has moved an eigenvalue across the edge of the selection. It also overwrites N + 3.
  expect.that('the selected eigenvalues come first', refused || isSorted(sure));
  expect.that('INFO = N + 2 only if the selection is in doubt', refused || sure.length < blocks.length);
}

/** Reordering has checks of its own, one for each size of block. */
function judgeStandardized(expect: Expect, form: Pencil, sorted: boolean): void {
  if (!sorted) return void expect.that(STANDARDIZED, isStandardized(form));
  const [singles, pairs] = [1, 2].map((size) => blocksOf(form.a).filter((block) => block.size === size));
  expect.that('the 1×1 blocks of T are real and not negative after reordering', isStandardized(form, singles));
  if (form.a.complex) return;
  expect.that(
    'the 2×2 blocks of T are diagonal after reordering',
    pairs.every(({ at }) => form.b.re(at, at + 1) === 0),
  );
  expect.that(
    'the 2×2 blocks of T are not negative after reordering',
    pairs.flatMap(rowsOf).every((j) => form.b.re(j, j) >= 0),
  );
}

/** Tells whether the result is a right Schur form with INFO = 0. */
function judgeDriverForm(
  context: Context,
  problem: PencilProblem,
  result: Result<typeof gges>,
  jobs: Jobs,
  selection?: Selection,
): boolean {
  const { expect, info } = result;
  const { precision } = context;
  const factors = { q: jobs[0] === 'V' ? result.q : undefined, z: jobs[1] === 'V' ? result.z : undefined };
  const equivalent = judgeEquivalence(expect, problem, result, factors, precision);
  const refused = info === problem.a.rows + 3;
  // After a refused swap α and β are still the eigenvalues, but need not be in the order of the diagonal.
  const circumstance = precision.complex && info === problem.a.rows + 2 && 'with INFO = N + 2';
  const ofForm = qualifiedRatios(expect, circumstance);
  const formed = refused
    ? judgeShape(expect, result, precision)
    : judgeSchurPencil(ofForm, result, precision, selection !== undefined);
  if (!formed) return false;
  if (jobs === 'NN' || refused) judgeQuotients(expect, problem, result, precision);
  if (!refused) judgeStandardized(qualified(expect, circumstance), result, selection !== undefined);
  if (selection) judgeSorting(context, problem, result, selection);
  else expect.that('SDIM is 0 when nothing is sorted', result.sdim === 0);
  return equivalent && info === 0;
}

const sortings = driverPencils
  .each({ sort: ['N', 'S'], jobs: bothOrFewer })
  .limit((known, settings) => known.jobs === 'VV' || triesEveryOption(known, settings));

const sorting = (driver: typeof gges, problems = sortings): Test =>
  problems.test(driver, (context) => {
    const { n, sort, jobs, call } = context;
    const selection = sort === 'S' ? leftHalf : undefined;
    const args = { ...request(context, jobs, selection), sense: 'N' };
    const result = call(driver, args, driver === gges3 ? presetOutputs(n) : undefined);
    judgeDriverForm(context, context, result, jobs, selection);
  });

export const schurDrivers: readonly Test[] = [sorting(gges), sorting(gges3)];

export const schurOutputs = ignoringOutputs(gges3, (call, pencil, options) =>
  call(gges3, { ...request(pencil, 'NN'), info: 'any' }, options),
);

const withoutConditions = sorting(
  ggesx,
  sortings.limit(({ n }, { sizes }) => n <= 3 || n === 6 || n === 10 || sizes !== undefined),
);

interface Cluster {
  readonly selection: Selection;
  readonly count: number;
  readonly sense: 'N' | 'E' | 'V' | 'B';
  readonly workspace?: string;
  readonly treacherous?: boolean;
}

function checkCluster(
  context: Context,
  problem: PencilProblem,
  { selection, count, sense, workspace, treacherous }: Cluster,
): Result<typeof ggesx> | undefined {
  const n = problem.a.rows;
  const args = { ...request(problem, 'VV', selection), sense, sdim: count };
  const result = context.call(ggesx, args, withWorkspace(workspace, n));
  const { sdim, rconde, rcondv, expect } = result;
  if (!judgeDriverForm(context, problem, result, 'VV', selection) || n === 0) return undefined;
  const close = sdim !== count && selection.isDoubtful(problem.spectrum(), result, 0, allowedChange(context, problem));
  if (close || !expect.that('the whole cluster is selected', sdim === count, () => `${sdim} of ${count}`))
    return undefined;
  const estimates = {
    projectors: 'EB'.includes(sense) ? rconde : undefined,
    difs: 'VB'.includes(sense) ? rcondv : undefined,
  };
  judgePencilCluster(context, byScale(expect, problem, context.precision), result, sdim, {
    ...estimates,
    bounding: true,
    treacherous,
  });
  return result;
}

const coupledOrders = { quick: [2, 5], standard: [2, 3, 5], stress: [2, 3, 4, 5, 6, 7, 8, 10] };

const ofCoupled = sweep({ n: orders('n', coupledOrders), type: typesOf(coupledTypes), tuning: tunings() })
  .and({
    count: ({ n }) => span(1, Math.max(0, n - 1)),
    weight: ({ type }) => (coupledTypes[type - 1].weighted ? ['small', 'large'] : ['none']),
  })
  .where(({ n, count }) => count > 0 && count < n)
  .limit(({ n, count }) => n <= 10 || count === n >> 1)
  .generate(({ n, type, count, weight, random, precision }) => {
    const shape = { m: n - count, n: count, weight: precision.ulp ** (weight === 'small' ? 0.5 : -0.5) };
    const problem = pencilProblem(coupledTypes[type - 1].make(shape, random), precision);
    return { ...problem, selection: trailing(problem, count), treacherous: n > 2 && weight === 'large' };
  })
  .each({ sense: ['N', 'E', 'V', 'B'] })
  .test(ggesx, (context) => void checkCluster(context, context, context));

const ofForms = forms
  .limit(({ n }, { level, sizes }) => n <= 37 || level === 'stress' || sizes !== undefined)
  .each({ sense: ['E', 'V', 'B'], workspace: ['ample', 'queried'] })
  .test(ggesx, (context) => {
    const { n, a, dense, sense, workspace } = context;
    const count = n - (blocksOf(a).find(({ at }) => 2 * at >= n)?.at ?? 0);
    checkCluster(context, dense, { selection: trailing(context, count), count, sense, workspace });
  });

const ofExamples = clusterExamples.each({ workspace: ['', 'ample'] }).test(ggesx, (context) => {
  const { a, given, workspace, precision } = context;
  const { count, pl, dif } = given;
  const result = checkCluster(context, context, { selection: trailing(context, count), count, sense: 'B', workspace });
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
