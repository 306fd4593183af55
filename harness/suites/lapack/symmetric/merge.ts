/** The steps of divide and conquer, called one by one. */

import { difference, distance, largest, relative } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { hermitianEigenvalues } from '../../../../checks/reference/spectrum.ts';
import { decompositionResidual, spectrumError, subspaceResiduals } from '../../../../checks/symmetric/decomposition.ts';
import {
  interlaces,
  type RankOne,
  secularResidual,
  unpackedColumns,
  updated,
} from '../../../../checks/symmetric/secular.ts';
import { lazy, scoped } from '../../../../matgen/matrix/arena.ts';
import { isPermutation, sortingOrder } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { type Merge, mergeTypes } from '../../../../matgen/types/symmetric/merge.ts';
import { expectEqual, orders, type Result, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { judgeDecomposition, judgeSpectrum, SPECTRUM } from './judge.ts';
import { laed1, laed2, laed3, laed4 } from './merge.signatures.ts';

/** The matrix whose eigensystem the merge is to find. */
function joined({ d, q, rho }: Merge, n1: number): Matrix {
  const u = Matrix.column(d.map((_, i) => (i === n1 - 1 ? 1 : i === n1 ? Math.sign(rho) : 0)));
  return q.scaleColumns(d).times(q, 'T').addProduct(Math.abs(rho), u, u, 'T');
}

export const merges = sweep({
  n: orders('n', {
    quick: [2, 3, 9],
    standard: [0, 2, 3, 4, 5, 10, 20, 33, 67],
    stress: [0, 2, 3, 4, 5, 6, 7, 8, 10, 20, 33, 67, 131],
  }),
  type: typesOf(mergeTypes),
})
  // One row cannot be cut in two, and the merge is real in every precision.
  .where(({ n }, { precision }) => n !== 1 && !precision.complex)
  // LAPACK itself always cuts in the middle.
  .and({ n1: ({ n }, { level }) => (level === 'stress' && n > 3 && n <= 10 ? [n >> 1, 1] : [n >> 1]) })
  .generate(({ n, n1, type, random }) => {
    const merge = mergeTypes[type - 1].make({ n, n1 }, random);
    return { merge, t: lazy(() => joined(merge, n1)) };
  });

const whole = merges.test(laed1, ({ merge, n1, t, call }) => {
  const { d, q, indxq, expect } = call(laed1, { ...merge, n1 });
  judgeDecomposition(expect, t(), q, d);
  if (!expect.that('INDXQ is a permutation', isPermutation(indxq))) return;
  const sorted = indxq.map((j) => d[j - 1]);
  judgeSpectrum(expect, hermitianEigenvalues(t()), sorted);
});

/** Whether the counts and permutations of a merge that keeps some poles describe one arrangement of its columns. */
function judgeArrangement({ k, indx, indxc, indxp, coltyp, expect }: Result<typeof laed2>, n1: number): boolean {
  const [top, dense, bottom, deflated] = coltyp;
  return (
    expect.that(
      'COLTYP counts K columns of types 1 to 3, and N − K of type 4',
      top + dense + bottom === k && deflated === indx.length - k,
      () => `K = ${k}, COLTYP = ${coltyp}`,
    ) &&
    expect.that('INDX, INDXC and INDXP are permutations', [indx, indxc, indxp].every(isPermutation)) &&
    expect.that(
      'INDXC takes the order of INDXP to that of INDX, and leaves the deflated columns last',
      indxc.every((j, place) => indxp[j - 1] === indx[place] && j <= k === place < k),
    ) &&
    expect.that(
      'columns of type 1 come from the first half, and those of type 3 from the second',
      top + dense <= n1 &&
        dense + bottom <= indx.length - n1 &&
        indx.slice(0, top).every((j) => j <= n1) &&
        indx.slice(top + dense, k).every((j) => j > n1),
    )
  );
}

/** T = U (diag(DLAMDA) + ρ w wᵀ) Uᵀ + V Λ Vᵀ, where V is what deflated. Gives U, if LAED3 can go on from here. */
function judgeDeflation(result: Result<typeof laed2>, merge: Merge, n1: number, t: Matrix): Matrix | undefined {
  const { k, d, q, rho, dlamda, w, q2, indxc, indxp, coltyp, expect } = result;
  const n = d.length;
  if (merge.k !== undefined) expectEqual(expect, 'K counts the poles that do not deflate', 'K', k, merge.k);
  if (k > 0 && !judgeArrangement(result, n1)) return undefined;
  // LAED1 takes the deflated values as falling, unless they are all there is.
  if (k > 0) expect.descending('the deflated part of D', d.slice(k));
  else expect.ascending('D, when all of it deflates', d);

  const byPole = dlamda.map((_, pole) => indxc.indexOf(pole + 1));
  const u = k > 0 ? unpackedColumns(q2, n, n1, coltyp).pickColumns(byPole) : Matrix.zeros(n, 0);
  const basis = q.copy();
  basis.setBlock(0, 0, u);
  const middle = Matrix.diagonal(d);
  middle.setBlock(0, 0, updated({ d: dlamda, z: w, rho }));
  const sound = [
    expect.ratio(
      '|T − U (D + ρ w wᵀ) Uᵀ − V Λ Vᵀ| / (|T| n ulp)',
      difference(t, basis.times(middle).times(basis, 'T'), n),
    ),
    expect.ratio('|I − [U V]ᵀ [U V]| / (n ulp)', orthogonality(basis)),
    expect.that(
      'INDXP sorts D into DLAMDA when nothing deflates',
      k < n || indxp.every((j, i) => merge.d[j - 1] === dlamda[i]),
    ),
    expect.that(
      'DLAMDA rises strictly',
      dlamda.every((pole, i) => i === 0 || pole > dlamda[i - 1]),
    ),
    expect.that('RHO is twice its size on entry, so that W is at most a unit vector', rho === 2 * Math.abs(merge.rho)),
    expect.that('no entry of W is zero', !w.includes(0)),
  ];
  return sound.includes(false) ? undefined : u;
}

const inSteps = merges
  .where(({ n }) => n > 0)
  .test([laed2, laed3], ({ merge, n, n1, t, call }) => {
    const deflation = call(laed2, { ...merge, n1 });
    const u = judgeDeflation(deflation, merge, n1, t());
    const { k, rho, dlamda, w, q2, indxc, coltyp } = deflation;
    if (!u || k === 0) return;
    const { d, q, expect } = call(laed3, { k, n, n1, rho, dlamda, q2, indx: indxc, ctot: coltyp, w });
    const middle = updated({ d: dlamda, z: w, rho });
    expect.that(
      'the roots interlace the poles',
      d.every((root, i) => interlaces(dlamda, i, root)),
    );
    expect.ratio(SPECTRUM, { ...spectrumError(hermitianEigenvalues(middle), d), scale: largest(dlamda) + rho });
    expect.ratio('|U (D + ρ w wᵀ) Uᵀ − Q Λ Qᵀ| / (|T| n ulp)', {
      ...decompositionResidual(u.times(middle).times(u, 'T'), q, { d }),
      scale: t().norm1(),
    });
    expect.ratio('|I − Qᵀ Q| / (n ulp)', orthogonality(q));
  });

/** The secular equation that is left of a merge without the poles and weights that might deflate. */
export function undeflated({ d, z, rho }: Merge, { ulp, round }: Precision): RankOne {
  const kept: number[] = [];
  for (const j of sortingOrder(d)) {
    const gap = d[j] - (d[kept[kept.length - 1]] ?? -Infinity);
    if (Math.abs(rho * z[j]) > 8 * ulp && gap > 8 * ulp) kept.push(j);
  }
  const length = Matrix.column(kept.map((j) => z[j])).normFrobenius();
  return { d: kept.map((j) => d[j]), z: kept.map((j) => round(z[j] / length)), rho: 2 * Math.abs(rho) };
}

const roots = merges.test(laed4, ({ merge, call, precision }) => {
  const problem = undeflated(merge, precision);
  const { d, rho } = problem;
  const matrix = updated(problem);
  const scale = largest(d) + rho;
  const allowance = Math.ceil(d.length / 20);
  for (const [i, exact] of hermitianEigenvalues(matrix).entries()) {
    scoped(() => {
      const { dlam, delta, expect } = call(laed4, { ...problem, i: i + 1 });
      expect.that('the roots interlace the poles', interlaces(d, i, dlam));
      expect.ratio(SPECTRUM, relative(Math.abs(dlam - exact), scale, allowance));
      if (d.length <= 2) {
        // At these orders DELTA is the eigenvector itself.
        const x = Matrix.column(delta);
        expect.ratio('|A x − λ x| / (|A| n ulp)', { ...subspaceResiduals(matrix, x, { d: [dlam] }).direct, scale });
        expect.ratio('|1 − xᵀ x| / (n ulp)', orthogonality(x));
        return;
      }
      const gaps = d.map((pole) => pole - dlam);
      expect.ratio('|δ − (d − λ)| / (|λ| ⌈n/20⌉ ulp)', distance(gaps, delta, scale, allowance));
      expect.ratio('|1/ρ + Σ z²/δ| / ((1/ρ + Σ |z²/δ|) n ulp)', secularResidual(problem, delta));
    });
  }
});

export const mergeSteps: readonly Test[] = [whole, inSteps, roots];
