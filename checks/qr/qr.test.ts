import { expect, test } from 'vitest';
import { householderQr } from '../../matgen/matrix/householder-qr.ts';
import { isPermutation } from '../../matgen/matrix/lists.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { Random } from '../../matgen/matrix/random.ts';
import { ratioOf } from '../common/measure.ts';
import { columnResidual, gramResidual, pivotExcess, qrResidual, signedLuResidual } from './qr.ts';
import { reflectorProduct } from './reflectors.ts';

const { d, z } = precisions;
const rows = Matrix.fromRows;
const q = rows([
  [0.6, -0.8],
  [0.8, 0.6],
]);
const r = rows([
  [5, 10],
  [0, 5],
]);
const a = rows([
  [3, 2],
  [4, 11],
]);
const wrong = rows([
  [5, 10],
  [0, 5 + 1e-9],
]);

test.each([1, 2 ** 1000, 2 ** -1000])('A = Q R at scale %d', (scale) => {
  expect(ratioOf(qrResidual(a.scaled(scale), q, r.scaled(scale)), d)).toBeLessThan(3);
  expect(ratioOf(qrResidual(a.scaled(scale), q, wrong.scaled(scale)), d)).toBeGreaterThan(1e4);
  expect(ratioOf(gramResidual(a.scaled(scale), r.scaled(scale)), d)).toBeLessThan(3);
  expect(ratioOf(gramResidual(a.scaled(scale), wrong.scaled(scale)), d)).toBeGreaterThan(1e4);
});

test('an error in a small column shows in that column alone', () => {
  const [graded, right, off] = [a, r, wrong].map((x) => x.scaleColumns([1, 2 ** -60]));
  expect(ratioOf(qrResidual(graded, q, off), d)).toBeLessThan(3);
  expect(columnResidual(graded, q, right, d)).toBeLessThan(3);
  expect(columnResidual(graded, q, off, d)).toBeGreaterThan(1e4);
});

test('a free column that is longer than the pivot shows', () => {
  expect(
    pivotExcess(
      rows([
        [-5, 3],
        [0, 4],
      ]),
      0,
      d,
    ),
  ).toBe(0);
  expect(
    pivotExcess(
      rows([
        [-5, 3],
        [0, 4.001],
      ]),
      0,
      d,
    ),
  ).toBeGreaterThan(1e3);
  expect(pivotExcess(r, 1, d)).toBe(0);
});

test('permutations', () => {
  expect([[], [2, 3, 1], [1, 1, 3], [0, 1, 2]].map(isPermutation)).toEqual([true, true, false, false]);
});

test('Q − S = L U', () => {
  const factored = rows([
    [1.6, -0.8],
    [0.5, 2],
  ]);
  expect(ratioOf(signedLuResidual(q, factored, Matrix.column([-1, -1])), d)).toBeLessThan(3);
  expect(ratioOf(signedLuResidual(q, factored, Matrix.column([-1, 1])), d)).toBeGreaterThan(1e4);
});

test.each([
  [6, 4],
  [4, 6],
])('our own factors of a %d×%d matrix multiply back', (m, n) => {
  const matrix = new Random([1, 2, 3, 5], z).matrix(m, n);
  const ours = householderQr(matrix);
  const product = reflectorProduct('QR', ours.a, ours.tau);
  expect(ratioOf(qrResidual(matrix, product, ours.a.triangle('U')), z)).toBeLessThan(5);
  expect(pivotExcess(householderQr(matrix, true).a.triangle('U'), 0, z)).toBe(0);
});
