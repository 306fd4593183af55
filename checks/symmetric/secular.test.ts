import { expect, test } from 'vitest';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import { hermitianEigenvalues } from '../reference/spectrum.ts';
import { interlaces, secularResidual, unpackedColumns, updated } from './secular.ts';

// Löwner's formula gives the weights that put the roots at 1, 3 and 5.
const problem = { d: [0, 2, 4], z: [15 / 8, 3 / 4, 3 / 8].map((x) => Math.sqrt(x / 3)), rho: 3 };
const residual = (root) =>
  ratioOf(
    secularResidual(
      problem,
      problem.d.map((pole) => pole - root),
    ),
    precisions.d,
  );

test.each([1, 3, 5])('%d is an eigenvalue and solves the secular equation, and its neighbour does not', (root) => {
  expect(hermitianEigenvalues(updated(problem))[root >> 1]).toBeCloseTo(root, 13);
  expect(residual(root)).toBeLessThan(2);
  expect(residual(root + 1e-12)).toBeGreaterThan(100);
  expect([0, 1, 2].filter((i) => interlaces(problem.d, i, root))).toEqual([root >> 1]);
});

test('NaN is no root', () => {
  expect(interlaces(problem.d, 2, Number.NaN)).toBe(false);
  expect(residual(Number.NaN)).toBeNaN();
});

test('packed columns get their zero halves back', () => {
  const columns = unpackedColumns([1, 2, 3, 4, 5, 6, 7, 8, Number.NaN], 4, 2, [1, 1, 1, 1]);
  expect(columns.toArray()).toEqual([1, 2, 0, 0, 3, 4, 5, 6, 0, 0, 7, 8]);
});
