/** The path PS: Cholesky with complete pivoting, which stops at the rank. */
import { pivotedCholesky } from '../../../../checks/solve/factors.ts';
import { isPermutation } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { semidefiniteTypes } from '../../../../matgen/types/solve/systems.ts';
import { listed, type Suite, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { pstf2, pstrf } from './cholesky.signatures.ts';
import { linearOrders } from './problems.ts';
import { blockSizes } from './system.ts';

/** Room for the rounding of TOL, which is subnormal for a matrix near underflow, and of a pivot's root. */
const ROUNDING = 1.001;

const percentages = listed('rank', { quick: [50], standard: [0, 30, 50, 90] });

const problems = sweep({ n: linearOrders, type: typesOf(semidefiniteTypes) })
  .and({
    // Netlib gives most types only the first rank.
    rank({ n, type }, settings) {
      const all = percentages(undefined, settings);
      const chosen = semidefiniteTypes[type - 1].name.startsWith('deficient') ? all : [all.find(Boolean) ?? 0];
      return [...new Set([...chosen, 100].map((share) => Math.ceil((n * share) / 100)))];
    },
  })
  .where(({ n, rank }) => rank <= n)
  .generate(({ n, type, rank, random }) => ({
    a:
      rank === 0
        ? Matrix.zeros(n, n)
        : semidefiniteTypes[type - 1].make({ m: n, n, kl: n - 1, ku: n - 1, rank }, random),
  }))
  .each({ uplo: ['U', 'L'], tol: ['default', 'coarse'] });

const test = (routine: typeof pstrf, chosen: typeof problems): Test =>
  chosen.test(routine, ({ a, n, uplo, tol: choice, call, precision }) => {
    const largest = a.diagonal().normMax();
    const tol = choice === 'default' ? -1 : precision.round(largest / 3);
    const { a: factor, piv, rank, info, expect } = call(routine, { uplo, a, tol, info: (value) => value <= 1 });
    const valid = isPermutation(piv) && rank >= 0 && rank <= n && rank < n === info > 0;
    if (!expect.that('PIV is a permutation, and INFO = 1 just when RANK < N', valid)) return;
    if (n === 0) return;
    const least = tol < 0 ? n * precision.eps * largest : tol;
    const roots = factor.diagonal().toArray().slice(0, rank);
    expect.that(
      'each pivot that is taken is above TOL',
      roots.every((root) => root * ROUNDING >= Math.sqrt(least)),
    );
    const measures = pivotedCholesky(a, factor, uplo, piv, rank, least);
    expect.ratio('|Pᵀ A P − L Lᴴ| / (|A| n eps), in the first RANK columns', measures.residual);
    expect.ratio('excess of a later pivot over an earlier one / (|A| n eps)', measures.order);
    expect.ratio('distance of a pivot from its side of TOL / (|A| n eps)', measures.stop);
  });

export const semidefinite: Suite = {
  name: 'ps',
  title: 'Positive semidefinite matrices: Cholesky with complete pivoting',
  threshold: 30,
  tests: [test(pstrf, problems.each({ tuning: blockSizes })), test(pstf2, problems)],
};
