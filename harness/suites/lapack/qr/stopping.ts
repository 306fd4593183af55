/** Where a QR factorization with column pivoting is told to stop, and the verdicts on what it leaves there. */
import { difference, largest } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { applyReflectors, reflectorProduct } from '../../../../checks/qr/reflectors.ts';
import { Steps, truncatedFactor } from '../../../../checks/qr/truncated.ts';
import { columnNorms } from '../../../../matgen/matrix/entries.ts';
import { householderQr } from '../../../../matgen/matrix/householder-qr.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { truncatedTypes } from '../../../../matgen/types/qr/factorizations.ts';
import type { Expect, Settings } from '../../../kit/index.ts';
import { ORTHOGONAL } from './judge.ts';
import { type Known, matrices, usualShapes } from './problems.ts';

export const truncatedMatrices = matrices('QR', truncatedTypes, usualShapes, () => ({}));

/** An input file gets every limit on the rank, as in netlib. */
export function ranks({ m, n }: Known, { lists }: Settings): number[] {
  const most = Math.min(m, n);
  return lists?.m ? span(0, most + 1) : [...new Set([0, 1, (most + 1) >> 1, most, most + 1])];
}

/** '' has no tolerance, 'least' both at zero, and the last two are met before the first step. */
export const stops = ['', 'absolute', 'relative', 'both', 'least', 'infinite', 'one'] as const;
export type Stop = (typeof stops)[number];

export interface Tolerances {
  readonly abstol: number;
  readonly reltol: number;
}

export const longestColumn = (a: Matrix): number => largest(columnNorms(a));

/** Those that matter lie just below a pivot of our own factorization. A relative one is a share of `reference`. */
export function drawTolerances(stop: Stop, a: Matrix, random: Random, reference = longestColumn(a)): Tolerances {
  const fixed = { '': [-1, -1], least: [0, 0], infinite: [Infinity, -Infinity], one: [-1, 1] };
  if (stop !== 'absolute' && stop !== 'relative' && stop !== 'both')
    return { abstol: fixed[stop][0], reltol: fixed[stop][1] };
  const pivots = householderQr(a, true).a.diagonal().absolute().toArray();
  const draw = (unit: number): number =>
    random.precision.round((0.97 * (pivots[random.integer(0, Math.max(0, pivots.length - 1))] ?? 0)) / unit);
  return { abstol: stop === 'relative' ? -1 : draw(1), reltol: stop === 'absolute' ? -1 : draw(reference || 1) };
}

/** What GEQP3RK and GECXX make of tolerances that are too small. */
export const raised = ({ abstol, reltol }: Tolerances, { safeMin, eps }: Precision): Tolerances => ({
  abstol: abstol < 0 ? abstol : Math.max(abstol, 2 * safeMin),
  reltol: reltol < 0 ? reltol : Math.max(reltol, eps),
});

export interface Truncation extends Tolerances {
  /** A P, and what the routine left in its place after k steps. */
  readonly permuted: Matrix;
  readonly stored: Matrix;
  readonly tau: Matrix;
  readonly k: number;
  /** The columns that were not the routine's to choose. */
  readonly first?: number;
  /** The length of which RELTOL is a share. */
  readonly reference: number;
  /** Whether the routine says that it stopped at a small residual, before it had to. */
  readonly early: boolean;
}

/** Judges the factors, the pivots and the place of the stop. Gives the steps, if more may be built on them. */
export function judgeTruncation(expect: Expect, truncation: Truncation, precision: Precision): Steps | undefined {
  const { permuted, stored, k, first = 0, abstol, reltol, reference } = truncation;
  const [tau, r] = [truncation.tau.block(0, 0, k, 1), truncatedFactor(stored, k)];
  expect.ratio(ORTHOGONAL, orthogonality(reflectorProduct('QR', stored, tau, k), stored.rows / 2));
  const product = applyReflectors('QR', stored, tau, 'L', 'N', r);
  if (!expect.ratio('|A P − Q R| / (|A| m eps)', difference(permuted, product, stored.rows / 2))) return undefined;
  const steps = new Steps(r, k, precision, first);
  const tolerance = Math.max(0, abstol, reltol < 0 ? 0 : reltol * reference);
  expect.ratio('(the longest column left − |Rₖₖ|) / δ', steps.pivotExcess());
  expect.ratio('(the tolerance − the longest column at a step) / δ', steps.lateness(tolerance));
  if (truncation.early) expect.ratio('(the longest column left − the tolerance) / δ', steps.earliness(tolerance));
  if (reltol >= 1) expect.that('no column is chosen under RELTOL = 1', k === first);
  return steps;
}

interface Lengths {
  readonly maxc2nrmk: number;
  readonly relmaxc2nrmk: number;
}

/** `ratios` are other values of RELMAXC2NRMK that the documentation gives for this case. */
export function judgeLengths(
  expect: Expect,
  { maxc2nrmk, relmaxc2nrmk }: Lengths,
  steps: Steps,
  reference: number,
  ratios: readonly number[] = [],
): void {
  expect.ratio('|MAXC2NRMK − the longest column left| / δ', steps.lengthError(maxc2nrmk));
  if (reference === 0)
    expect.that('RELMAXC2NRMK is 0 or 1 for a zero matrix', [0, 1].includes(relmaxc2nrmk), () => `${relmaxc2nrmk}`);
  else if (!ratios.includes(relmaxc2nrmk))
    expect.ratio('|RELMAXC2NRMK |A| − the longest column left| / δ', steps.lengthError(relmaxc2nrmk * reference));
}

export function judgeUnusedScalars(expect: Expect, tau: Matrix, k: number, count: number): void {
  expect.that('TAU is zero past K', tau.block(k, 0, count - k, 1).normMax() === 0);
}
