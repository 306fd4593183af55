import { expect, test } from 'vitest';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { cosineSine } from '../../matgen/types/pairs/csd.ts';
import { ratioOf } from '../common/measure.ts';
import { orthogonality } from '../common/orthogonality.ts';
import { bidiagonalBlocks, gsvdForms, pairError, stationarity } from './pairs.ts';

const ratio = (measure) => ratioOf(measure, precisions.d);

// M = 2 is less than K + L = 3, so the last row of R is in B.
const gsvd = {
  a: Matrix.fromRows([
    [0, 1, 2, 3],
    [0, 0, 5, 10],
  ]),
  b: Matrix.fromRows([
    [0, 0, 7, 7],
    [0, 0, 0, 6],
  ]),
  k: 1,
  l: 2,
  alpha: [1, 0.6, 0, 0],
  beta: [0, 0.8, 1, 0],
};

test('the forms of a GSVD', () => {
  const { ofA, ofB, r } = gsvdForms(gsvd);
  expect(r.diagonal().toArray()).toEqual([1, 5, 6]);
  expect(
    ofA.equals(
      Matrix.fromRows([
        [0, 1, 2, 3],
        [0, 0, 3, 6],
      ]),
    ),
  ).toBe(true);
  expect(
    ofB.equals(
      Matrix.fromRows([
        [0, 0, 4, 8],
        [0, 0, 0, 6],
      ]),
    ),
  ).toBe(true);
});

test('each pair (α, β) is held to its place', () => {
  expect(ratio(pairError(gsvd))).toBeLessThan(2);
  for (const name of ['alpha', 'beta']) {
    for (let i = 0; i < 4; i++)
      expect(ratio(pairError({ ...gsvd, [name]: gsvd[name].with(i, gsvd[name][i] + 1e-9) }))).toBeGreaterThan(1e4);
  }
  expect(ratio(pairError({ ...gsvd, beta: [0, -0.8, 1, 0] }))).toBeGreaterThan(1e4);
});

test('only a combination of the constraints is a stationary gradient', () => {
  const w = Matrix.fromRows([
    [1, 1, 0],
    [0, 1, 1],
  ]);
  expect(ratio(stationarity(w, Matrix.column([2, 5, 3]), 1, 1))).toBeLessThan(2);
  expect(ratio(stationarity(w, Matrix.column([2, 5, 3 + 1e-9]), 1, 1))).toBeGreaterThan(1e4);
});

test('bidiagonal blocks are orthogonal, and without φ they are cosines and sines', () => {
  expect(ratio(orthogonality(bidiagonalBlocks(9, 4, [0.3, 1.1, 0.7], [0.2, 0.9])))).toBeLessThan(2);
  expect(bidiagonalBlocks(4, 2, [0.3, 1.1], []).equals(cosineSine({ m: 4, p: 2, q: 2 }, [0.3, 1.1]))).toBe(true);
});
