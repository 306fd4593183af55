import { expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { isPermutation } from '../../matgen/matrix/lists.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import * as factors from './factors.ts';

const ratio = (measure) => ratioOf(measure, precisions.d);
const rows = (...entries) => Matrix.fromRows(entries);

test('LU is multiplied out in the form of either storage', () => {
  const a = rows([1, 1, 0], [2, 0, 2], [0, 4, 4]);
  const [full, band] = [rows([2, 0, 2], [0, 4, 4], [0.5, 0.25, -2]), rows([2, 0, 2], [0.5, 4, 4], [0, 0.25, -2])];
  expect(ratio(factors.luResidual(a, full, [2, 3, 3]))).toBe(0);
  expect(ratio(factors.luResidual(a, band, [2, 3, 3], 1))).toBe(0);
  expect(ratio(factors.luResidual(a, band, [2, 3, 3]))).toBeGreaterThan(1e10);
  expect(ratio(factors.luResidual(a, full, [2, 2, 3]))).toBeGreaterThan(1e10);
  expect(factors.largestMultiplier(full)).toBe(0.5);
});

test('pivots lie on or below the diagonal, within the band', () => {
  expect(
    [
      [3, 2, 3],
      [1, 1, 3],
      [4, 2, 3],
    ].map((ipiv) => factors.arePivots(ipiv, 3)),
  ).toEqual([true, false, false]);
  expect(factors.arePivots([3, 2, 3], 3, 1)).toBe(false);
  expect(
    [
      [2, 3, 1],
      [2, 2, 1],
    ].map(isPermutation),
  ).toEqual([true, false]);
  expect(
    [
      [1, 0, 0],
      [1, 2, 3],
    ].map((d) => factors.firstZeroPivot(Matrix.diagonal(d))),
  ).toEqual([2, 0]);
});

test('pivot growth looks at the leading columns only', () => {
  const [a, lu] = [rows([1, 1], [-1, 1]), rows([1, 1], [-1, 2])];
  expect([0, 1, 2].map((count) => factors.reciprocalPivotGrowth(a, lu, count))).toEqual([1, 1, 0.5]);
});

test('a Cholesky factor is told from its conjugate', () => {
  const [a, l] = [rows([4, complex(0, -2)], [complex(0, 2), 10]), rows([2, 0], [complex(0, 1), 3])];
  expect(ratio(factors.choleskyResidual(a, l, 'L'))).toBe(0);
  expect(ratio(factors.choleskyResidual(a, l.adjoint(), 'U'))).toBe(0);
  expect(ratio(factors.choleskyResidual(a, rows([1, 0], [complex(0, 0.5), 1]), 'L', [4, 9]))).toBe(0);
  expect(ratio(factors.choleskyResidual(a, l.conjugate(), 'L'))).toBeGreaterThan(1e10);
  expect([l, l.scaled(-1), l.scaled(complex(1, 1))].map((each) => factors.hasPositiveDiagonal(each))).toEqual([
    true,
    false,
    false,
  ]);
});

test('pivoted Cholesky must take the largest pivot, and stop at the tolerance', () => {
  const broken = (roots, piv, rank, tol) =>
    Object.entries(factors.pivotedCholesky(Matrix.diagonal([1, 9, 4]), Matrix.diagonal(roots), 'L', piv, rank, tol))
      .filter(([, measure]) => ratio(measure) > 0)
      .map(([name]) => name);
  expect(broken([3, 2, 7], [2, 3, 1], 2, 2)).toEqual([]);
  expect(broken([3, 2.1, 7], [2, 3, 1], 2, 2)).toEqual(['residual']);
  expect(broken([2, 3, 7], [3, 2, 1], 2, 2)).toEqual(['order']);
  expect(broken([3, 2, 7], [2, 3, 1], 1, 2)).toEqual(['stop']);
  expect(broken([3, 2, 1], [2, 3, 1], 3, 2)).toEqual(['stop']);
});
