/** One root of the secular equation of divide and conquer: σ² is an eigenvalue of diag(d)² + ρ z zᵀ. */
import { distance, entrywiseError, largest, relative } from '../../../../checks/common/measure.ts';
import { interlaces, secularResidual } from '../../../../checks/symmetric/secular.ts';
import { indices } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { mergeTypes } from '../../../../matgen/types/symmetric/merge.ts';
import type { Test } from '../../../kit/index.ts';
import { merges, undeflated } from '../symmetric/merge.ts';
import { lasd4 } from './bidiagonal.signatures.ts';

const ALL_DEFLATE = ['weak-coupling', 'no-coupling'];

/** LAPACK's own first pole is always 0. SciPy's callers may have any. */
export const secularRoots: Test = merges
  .where(({ n, type }) => n > 0 && !ALL_DEFLATE.includes(mergeTypes[type - 1].name))
  .limit(({ n }, { level, sizes }) => n <= 33 || level === 'stress' || sizes !== undefined)
  .sample({ first: ['zero', 'positive'] }, ({ n }) => (n <= 5 ? 2 : 1))
  .test(lasd4, ({ merge, first, call, precision }) => {
    const { d: poles, z, rho } = undeflated({ ...merge, d: merge.d.map(Math.abs) }, precision);
    const d = poles.map((pole, j) => (j === 0 && first === 'zero' ? 0 : pole));
    for (const i of indices(d.length)) {
      const { sigma, delta, sums, expect } = call(lasd4, { i: i + 1, d, z, rho });
      if (d.length === 1) {
        expect.ratio('|σ − √(d² + ρ z²)| / (σ ulp)', distance([Math.sqrt(d[0] ** 2 + rho * z[0] ** 2)], [sigma]));
        expect.that('DELTA and WORK are 1 at order 1', delta[0] === 1 && sums[0] === 1);
        continue;
      }
      expect.that('the roots interlace the poles', interlaces(d, i, sigma));
      const exactSums = Matrix.column(d.map((pole) => pole + sigma));
      expect.ratio('|WORK − (d + σ)| / ((d + σ) ulp)', entrywiseError(exactSums, Matrix.column(sums), 0));
      const gaps = d.map((pole, j) => (pole - sigma - delta[j]) / (pole + sigma));
      expect.ratio('|δ − (d − σ)| / ((d + σ) ulp)', relative(largest(gaps), 1));
      const ofSquares = delta.map((gap, j) => gap * sums[j]);
      expect.ratio(
        '|1/ρ + Σ z²/(d² − σ²)| / ((1/ρ + Σ |z²/(d² − σ²)|) n ulp)',
        secularResidual({ d, z, rho }, ofSquares),
      );
    }
  });
