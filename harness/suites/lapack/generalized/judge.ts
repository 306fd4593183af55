/** What is asked of an equivalence, a Schur form and a set of eigenpairs, whichever routine made them. */
import type { Measure } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { twoSidedEquivalence } from '../../../../checks/common/similarity.ts';
import { pencilNorm, pencilSeparation } from '../../../../checks/generalized/conditioning.ts';
import { normChange, oneSidedEquivalence } from '../../../../checks/generalized/equivalence.ts';
import {
  type Block,
  blocksOf,
  diagonalError,
  excessOverNorms,
  isSchurPencil,
  pairScaleError,
  pairsOf,
  rowsOf,
} from '../../../../checks/generalized/schur.ts';
import { Spectrum } from '../../../../checks/generalized/spectrum.ts';
import { eigenpairResidual, type Quotients } from '../../../../checks/generalized/vectors.ts';
import type { Matrix, Side } from '../../../../matgen/matrix/matrix.ts';
import { type Pencil, subPencil } from '../../../../matgen/matrix/pencil.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import { type Expect, qualified } from '../../../kit/index.ts';
import type { PencilProblem } from './problems.ts';

/** Only the ratios are set apart: the structure of a result is the same in any circumstance. */
export const qualifiedRatios = (expect: Expect, circumstance: string | false): Expect =>
  circumstance ? { ...qualified(expect, circumstance), that: expect.that.bind(expect) } : expect;

/** For a driver's secondary results: beyond √overflow and √underflow it works on a scaled pencil, and must undo that. */
export function byScale(expect: Expect, { a, b }: Pencil, { safeMin, ulp }: Precision): Expect {
  const isExtreme = (size: number): boolean => size > 0 && Math.min(size, 1 / size) < Math.sqrt(safeMin) / ulp;
  return qualifiedRatios(expect, (isExtreme(a.normMax()) || isExtreme(b.normMax())) && 'at an extreme scale');
}

/**
 * The multishift QZ of LAPACK 3.11 takes some shifts from entries of α and β that it has not written. With poison there
 * nothing else about it could be judged, so at orders where it may run they hold a number. One test has them hold NaN.
 */
export function presetOutputs(n: number, value = 1): CallOptions | undefined {
  const list = new Array(n).fill(value);
  return n < 10 ? undefined : { held: { alpha: list, beta: list } };
}

export interface Factors {
  readonly q?: Matrix;
  readonly z?: Matrix;
}

/** (A, B) = Q (S, T) Zᴴ, as far as the factors that were asked for can show it. */
export function judgeEquivalence(
  expect: Expect,
  before: Pencil,
  after: Pencil,
  { q, z }: Factors,
  { safeMin }: Precision,
): boolean {
  const passed: boolean[] = [];
  const ratio = (formula: string, measure: Measure): number => passed.push(expect.ratio(formula, measure));
  if (q) ratio('|I − Qᴴ Q| / (n ulp)', orthogonality(q));
  if (z) ratio('|I − Zᴴ Z| / (n ulp)', orthogonality(z));
  if (q && z) {
    ratio('|A − Q S Zᴴ| / (|A| n ulp)', twoSidedEquivalence(before.a, q, after.a, z));
    ratio('|B − Q T Zᴴ| / (|B| n ulp)', twoSidedEquivalence(before.b, q, after.b, z));
  } else if (q) ratio('|Qᴴ A Bᴴ Q − S Tᴴ| / (|A| |B| 2n ulp)', oneSidedEquivalence('L', before, q, after, safeMin));
  else if (z) ratio('|Zᴴ Aᴴ B Z − Sᴴ T| / (|A| |B| 2n ulp)', oneSidedEquivalence('R', before, z, after, safeMin));
  else {
    ratio('| |A|_F − |S|_F | / (|A|_F n ulp)', normChange(before.a, after.a));
    ratio('| |B|_F − |T|_F | / (|B|_F n ulp)', normChange(before.b, after.b));
  }
  return !passed.includes(false);
}

/** Which of Q and Z a routine is asked for, by LAPACK's letters: not at all, from the identity, or as an update. */
export type Wanted = `${'N' | 'I' | 'V'}${'N' | 'I' | 'V'}`;

/** The arguments that ask for Q and Z in this way, and the routine's own factors from what it returns. */
export function asking(wanted: Wanted, unitary: () => Matrix) {
  const [compq, compz] = wanted.split('') as ('N' | 'I' | 'V')[];
  const [q, z] = [compq === 'V' ? unitary() : undefined, compz === 'V' ? unitary().adjoint() : undefined];
  const own = (letter: string, start: Matrix | undefined, result: Matrix): Matrix | undefined =>
    letter === 'N' ? undefined : (start?.adjoint().times(result) ?? result);
  return {
    args: { compq, compz, wantq: compq !== 'N', wantz: compz !== 'N', q, z },
    factors: (result: Required<Factors>): Factors => ({ q: own(compq, q, result.q), z: own(compz, z, result.z) }),
  };
}

const smallerSize = ({ a, b }: Pencil): number => Math.min(a.realPart().normMax() || 1, b.realPart().normMax() || 1);

/** Among the subnormal numbers α and β cannot be stored to full precision. */
const coarseness = (pencil: Pencil, { safeMin, ulp }: Precision): number =>
  1 + safeMin / smallerSize(pencil) / Math.sqrt(ulp);

const allowing = (measure: Measure, factor: number): Measure => ({ ...measure, allowance: measure.allowance * factor });

export function judgeShape(expect: Expect, { a, b }: Pencil, { ulp }: Precision): boolean {
  const left = b.band(b.rows, -1).normMax();
  // Mere rounding errors below the diagonal have a check of their own, and the rest can still be judged.
  const negligible = left === 0 || left <= ulp * b.normFrobenius();
  if (negligible) expect.that('T is exactly zero below its diagonal', left === 0);
  return expect.that('(S, T) is in generalized Schur form', negligible && isSchurPencil({ a, b: b.triangle('U') }));
}

/** Blocks are close, so that a swap of them may be refused, if their Dif is below this share of |(A, B)|. */
export const closeness = ({ ulp }: Precision): number => Math.sqrt(ulp);

/** Whether the two eigenvalues of a 2×2 block are so close that rounding decides if they are real. */
function isNearlyDouble(form: Pencil, { at }: Block, precision: Precision): boolean {
  const { alpha, beta } = new Spectrum(subPencil(form, at, at + 2)).values;
  const [first, second] = [0, 1].map((j) => ({ a: alpha.pickRows([j]), b: beta.pickRows([j]) }));
  return pencilSeparation(first, second) <= closeness(precision) * pencilNorm(form);
}

export function judgePairs(expect: Expect, { alpha }: Quotients, { complex }: Precision): boolean {
  return complex || expect.that('complex α come in pairs, with Im α > 0 first', pairsOf(alpha) !== undefined);
}

/** The form has its shape, and (α, β) are the eigenvalues of its diagonal blocks. */
export function judgeSchurPencil(
  expect: Expect,
  result: Pencil & Quotients,
  precision: Precision,
  reordered = false,
): boolean {
  if (!judgeShape(expect, result, precision)) return false;
  if (!precision.complex) {
    const [pairs, blocks] = [pairsOf(result.alpha), blocksOf(result.a)];
    const agree = pairs?.length === blocks.length && pairs.every(({ at }, k) => at === blocks[k].at);
    // A swap may turn an ill-conditioned pair real, and leave it in its block.
    const isPair = (at: number): boolean | undefined => pairs?.some((pair) => pair.at === at && pair.size === 2);
    const turnedReal =
      !agree &&
      reordered &&
      pairs?.every(({ at, size }) => size === 1 || result.a.re(at + 1, at) !== 0) &&
      blocks.every((block) => block.size === 1 || isPair(block.at) || isNearlyDouble(result, block, precision));
    const statement = 'each 2×2 block, and no other, has a pair of complex α, with Im α > 0 first';
    if (turnedReal) expect.usually('the 2×2 blocks are still complex after reordering', false);
    else if (!expect.that(statement, agree)) return false;
  }
  const [form, coarse] = [{ a: result.a, b: result.b.triangle('U') }, coarseness(result, precision)];
  if (!expect.ratio('|(α, β) − diag(S, T)| / (|(α, β)| ulp)', diagonalError(form, result, coarse))) return false;
  // A driver may rescale a pair to keep a part of it from underflow.
  if (!precision.complex && smallerSize(form) >= precision.safeMin / precision.ulp)
    qualified(expect, reordered && 'after reordering').ratio(
      '|β₁ β₂ − det T| / (|T|² 2 ulp) for a 2×2 block',
      pairScaleError(form, result),
    );
  return true;
}

export const quotientError = (problem: PencilProblem, values: Quotients, precision: Precision): Measure =>
  allowing(problem.spectrum().error(values, precision.ulp), coarseness(problem, precision));

/** (α, β) are all the eigenvalues of a nearby pencil. */
export const judgeQuotients = (
  expect: Expect,
  problem: PencilProblem,
  values: Quotients,
  precision: Precision,
): boolean => expect.ratio('σmin(β A − α B) / (|(β A, α B)| n ulp)', quotientError(problem, values, precision));

/** What the drivers that give no Schur form promise of α and β apart. */
export const judgeSizes = (expect: Expect, pencil: Pencil, values: Quotients, precision: Precision): boolean =>
  expect.ratio(
    '(|α| / |A|_F − 1) / (n ulp), and so for β',
    excessOverNorms(pencil, values, coarseness(pencil, precision)),
  );

export const STANDARDIZED = 'the diagonal of T is not negative, and its 2×2 blocks are diagonal';
export const NORMALIZED = '|1 − largest |Re| + |Im| of each vector| / (n ulp)';

export const vectorError = (side: Side, pencil: Pencil, values: Quotients, x: Matrix, precision: Precision): Measure =>
  eigenpairResidual(side, pencil, values, x, Math.sqrt(x.rows) * coarseness(pencil, precision));

/** The errors of O(n) sweeps usually add up to √n of one, and may add up to n. */
export const judgeDriverVectors = (expect: Expect, side: Side, error: Measure, n: number): boolean =>
  expect.ratio(vectorFormula[side], error, () => allowing(error, Math.sqrt(n)));

export const vectorFormula = {
  L: '|yᴴ (β A − α B)| / (|(β A, α B)| |y| √n ulp)',
  R: '|(β A − α B) x| / (|(β A, α B)| |x| √n ulp)',
};

/** The rows of the blocks that a SELECT array picks: a 2×2 block is picked by either of its rows. */
export const selectedBlockRows = (form: Pencil, select?: readonly boolean[]): number[] =>
  blocksOf(form.a)
    .map(rowsOf)
    .filter((rows) => !select || rows.some((j) => select[j]))
    .flat();

export const judgeRowCount = (expect: Expect, name: 'M' | 'SDIM', count: number, rows: readonly number[]): boolean =>
  expect.that(`${name} counts the selected eigenvalues`, count === rows.length, () => `${count}, not ${rows.length}`);
