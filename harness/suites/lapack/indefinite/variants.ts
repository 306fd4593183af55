/** The ways to factor an indefinite matrix, and how their factors are judged. */

import {
  aasenFactors,
  blockCondition,
  blockFactors,
  type Congruence,
  congruenceResidual,
  type Mirror,
  type PivotBlock,
  pivotBlocks,
  twoStageFactors,
} from '../../../../checks/indefinite/indefinite.ts';
import { largestMultiplier } from '../../../../checks/solve/factors.ts';
import { columnMaxima } from '../../../../matgen/matrix/entries.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { ALPHA } from '../../../../matgen/types/indefinite/indefinite.ts';
import { type Expect, qualified } from '../../../kit/index.ts';
import { invertible } from '../solve/problems.ts';
import { judgeLinearSolution } from '../solve/tests.ts';
import type { Case, Outputs, Variant } from '../solve/variant.ts';
import type { IndefiniteRoutines } from './indefinite.signatures.ts';

export const RESIDUAL = '|A − P L D Lᵀ Pᵀ| / (|A| n eps)';

/** The bounds are those of exact arithmetic. This is room for the rounding of what is held against them. */
const ROUNDING = 1.001;

/** Complex pivots are compared by |Re| + |Im|, which loosens the bounds of rook pivoting by this factor. */
const COMPLEX_SLACK = (ALPHA ** 2 - 1) / (ALPHA ** 2 - 0.5);

/** What rook pivoting has over Bunch–Kaufman pivoting (Ashcraft, Grimes and Lewis, 1998). */
function judgeRook(expect: Expect, { f, d }: Congruence, blocks: readonly PivotBlock[]): void {
  const slack = ROUNDING * (f.complex ? COMPLEX_SLACK : 1);
  const [multiplier, condition] = [f.normMax(), blockCondition(d, blocks)];
  expect.that('|L| ≤ 1 / (1 − α)', multiplier <= slack / (1 - ALPHA), () => `an entry is ${multiplier}`);
  expect.that(
    'each block of D has κ ≤ (1 + α) / (1 − α)',
    condition <= (slack * (1 + ALPHA)) / (1 - ALPHA),
    () => `one has ${condition}`,
  );
}

export const isZeroOutsideBlocks = (e: Matrix, blocks: readonly PivotBlock[]): boolean =>
  blocks.every(({ rows }) => e.abs(rows[rows.length - 1]) === 0);

function judgeBlockPivoting(mirror: Mirror, rook: boolean): Variant['judgeFactors'] {
  return (matrix, result, { uplo = 'L' }) => {
    const { a, ipiv, info } = result;
    // Only a zero that elimination makes tells whether the updated column is stored.
    const made = info > 0 && !columnMaxima(matrix).includes(0);
    const expect = made ? qualified(result.expect, 'where elimination makes a zero column') : result.expect;
    const e = result.e as Matrix | undefined;
    const blocks = pivotBlocks(uplo, ipiv, rook);
    if (!expect.that('IPIV describes blocks of order 1 and 2', !!blocks, () => `it is ${ipiv.slice(0, 50)}`) || !blocks)
      return;
    if (e) expect.that('E is zero outside the 2×2 blocks', isZeroOutsideBlocks(e, blocks));
    const factors = blockFactors({ uplo, a, ipiv, e }, blocks, mirror);
    expect.ratio(RESIDUAL, congruenceResidual(matrix, factors, mirror));
    if (rook) judgeRook(expect, factors, blocks);
    if (info === 0) return;
    const zero = blocks.find(({ rows }) => rows.length === 1 && a.abs(rows[0], rows[0]) === 0);
    expect.that('D(INFO, INFO) is the first zero pivot', zero?.rows[0] === info - 1, () => `INFO is ${info}`);
  };
}

function judgeAasen(matrix: Matrix, { info, expect }: Outputs, factors: Congruence, mirror: Mirror): void {
  expect.ratio('|A − P L T Lᵀ Pᵀ| / (|A| n eps)', congruenceResidual(matrix, factors, mirror));
  const multiplier = largestMultiplier(factors.f);
  expect.that(
    'L is that of partial pivoting',
    multiplier <= ROUNDING * (matrix.complex ? Math.SQRT2 : 1),
    () => `an entry is ${multiplier}`,
  );
  // A zero column of A stays one in T, at the place to which the interchanges take it.
  if (info > 0 && columnMaxima(matrix).includes(0))
    expect.that(
      'INFO names the first zero column of T',
      columnMaxima(factors.d).indexOf(0) === info - 1,
      () => `it is ${info}`,
    );
}

/** Interchanges decide where the zero pivot is met, so the factors must show that INFO names it. */
const failure =
  ({ n }: Case) =>
  (info: number): boolean =>
    info >= 1 && info <= n;

export type Variants = Record<
  'bunchKaufman' | 'packed' | 'rook' | 'rk' | 'aasen' | 'aasenDriver' | 'twoStage',
  Variant
>;

export function variantsOf(r: IndefiniteRoutines, mirror: Mirror): Variants {
  const factors = { a: 'af', ipiv: 'ipiv' };
  const bunchKaufman = { factor: r.trf, factors, failure, judgeFactors: judgeBlockPivoting(mirror, false) };
  const rook = { factor: r.trfRook, factors, failure, judgeFactors: judgeBlockPivoting(mirror, true) };
  const aasenDriver: Variant = {
    factor: r.trfAa,
    factors,
    failure,
    judgeFactors: (matrix, result, { uplo = 'L' }) =>
      judgeAasen(matrix, result, aasenFactors({ uplo, a: result.a, ipiv: result.ipiv }, mirror), mirror),
  };
  return {
    bunchKaufman,
    packed: { ...bunchKaufman, factor: r.ptrf },
    rook,
    rk: { ...rook, factor: r.trfRk, factors: { ...factors, e: 'e' } },
    // The factorization does not look at T, so only the driver finds it singular.
    aasen: { ...aasenDriver, failure: () => 0 },
    aasenDriver,
    twoStage: {
      factor: r.trf2stage,
      factors: { ...factors, tb: 'tb', ipiv2: 'ipiv2' },
      failure,
      judgeFactors(matrix, result, current) {
        const { uplo = 'L' } = current;
        const { a, ipiv, tb, ipiv2 } = result as Outputs & { tb: Matrix; ipiv2: number[] };
        const product = twoStageFactors({ uplo, a, ipiv, tb, ipiv2 }, mirror);
        if (product) return judgeAasen(matrix, result, product, mirror);
        result.expect.usually('TB has the layout of reference LAPACK', false);
        if (result.info > 0 || !invertible(current, current.precision)) return;
        const equation = current.equation(3);
        const { b } = current.call(r.trs2stage, { uplo, a, tb, ipiv, ipiv2, b: equation.b });
        judgeLinearSolution(result, equation, b);
      },
    },
  };
}
