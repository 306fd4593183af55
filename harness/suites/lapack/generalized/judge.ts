/** What is asked of an equivalence, a Schur form and a set of eigenpairs, whichever routine made them. */
import type { Measure } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { equivalenceResidual, normChange, oneSidedEquivalence } from '../../../../checks/generalized/equivalence.ts';
import { blocksOf, diagonalError, isSchurForm, pairsOf, rowsOf } from '../../../../checks/generalized/schur.ts';
import { eigenpairResidual, type Quotients } from '../../../../checks/generalized/vectors.ts';
import type { Matrix, Side } from '../../../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../../../matgen/matrix/pencil.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import { type Expect, qualified } from '../../../kit/index.ts';
import type { PencilProblem } from './problems.ts';

/** For a driver's secondary results: beyond √overflow and √underflow it works on a scaled pencil, and must undo that. */
export function byScale(expect: Expect, { a, b }: Pencil, { safeMin, ulp }: Precision): Expect {
  const isExtreme = (size: number): boolean => size > 0 && Math.min(size, 1 / size) < Math.sqrt(safeMin) / ulp;
  if (!isExtreme(a.normMax()) && !isExtreme(b.normMax())) return expect;
  // Only the ratios are set apart: the structure of a result does not depend on its scale.
  return { ...qualified(expect, 'at an extreme scale'), that: expect.that.bind(expect) };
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
    ratio('|A − Q S Zᴴ| / (|A| n ulp)', equivalenceResidual(before.a, q, after.a, z));
    ratio('|B − Q T Zᴴ| / (|B| n ulp)', equivalenceResidual(before.b, q, after.b, z));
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

/** Among the subnormal numbers α and β cannot be stored to full precision. */
function coarseness({ a, b }: Pencil, { safeMin, ulp }: Precision): number {
  const least = Math.min(a.realPart().normMax() || 1, b.realPart().normMax() || 1);
  return 1 + safeMin / least / Math.sqrt(ulp);
}

const allowing = (measure: Measure, factor: number): Measure => ({ ...measure, allowance: measure.allowance * factor });

/** The multishift QZ may leave rounding errors below the diagonal of T, where they harm nobody. */
export function judgeShape(expect: Expect, { a, b }: Pencil, { ulp }: Precision): boolean {
  const left = b.band(b.rows, -1).normMax();
  const negligible = left === 0 || left <= ulp * b.normFrobenius();
  if (left !== 0 && negligible) expect.usually('T is exactly zero below its diagonal', false);
  return expect.that(
    '(S, T) is in generalized Schur form',
    negligible && isSchurForm({ a, b: left === 0 ? b : b.triangle('U') }),
  );
}

export function judgePairs(expect: Expect, { alpha }: Quotients, { complex }: Precision): boolean {
  return complex || expect.that('complex α come in pairs, with Im α > 0 first', pairsOf(alpha) !== undefined);
}

/** The form has its shape, and (α, β) are the eigenvalues of its diagonal blocks. */
export function judgeSchurForm(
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
    const turnedReal =
      !agree && reordered && pairs?.every(({ at, size }) => size === 1 || result.a.re(at + 1, at) !== 0);
    const statement = 'each 2×2 block, and no other, has a pair of complex α, with Im α > 0 first';
    if (turnedReal) expect.usually('the 2×2 blocks are still complex after reordering', false);
    else if (!expect.that(statement, agree)) return false;
  }
  const error = diagonalError({ a: result.a, b: result.b.triangle('U') }, result, coarseness(result, precision));
  return expect.ratio('|(α, β) − diag(S, T)| / (|(α, β)| ulp)', error);
}

export const spectrumError = (problem: PencilProblem, values: Quotients, precision: Precision): Measure =>
  allowing(problem.spectrum().error(values, precision.ulp), coarseness(problem, precision));

/** (α, β) are all the eigenvalues of a nearby pencil. */
export const judgeSpectrum = (
  expect: Expect,
  problem: PencilProblem,
  values: Quotients,
  precision: Precision,
): boolean => expect.ratio('σmin(β A − α B) / (|(β A, α B)| n ulp)', spectrumError(problem, values, precision));

export const vectorError = (side: Side, pencil: Pencil, values: Quotients, x: Matrix, precision: Precision): Measure =>
  eigenpairResidual(side, pencil, values, x, Math.sqrt(x.rows) * coarseness(pencil, precision));

export const vectorFormula = {
  L: '|yᴴ (β A − α B)| / (|(β A, α B)| |y| √n ulp)',
  R: '|(β A − α B) x| / (|(β A, α B)| |x| √n ulp)',
};

/** The rows of the blocks that a SELECT array picks: a 2×2 block is picked by either of its rows. */
export const selectedRows = (form: Pencil, select: readonly boolean[]): number[] =>
  blocksOf(form.a)
    .map(rowsOf)
    .filter((rows) => rows.some((j) => select[j]))
    .flat();
