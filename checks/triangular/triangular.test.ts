import { expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import { equilibrated, offDiagonalSums, scaledResidual, sidedResidual } from './triangular.ts';

const { d } = precisions;
const { fromRows, column } = Matrix;
const scaled = (rows, x, s, b) => ratioOf(scaledResidual(equilibrated(fromRows(rows)), column(x), s, column(b), d), d);

test('a scaled solution is judged where its products would overflow', () => {
  const h = 2 ** 1000;
  const a = [
    [h, h],
    [0, h],
  ];
  expect(scaled(a, [-h, h], 2 ** 977, [0, 2 ** 1023])).toBe(0);
  expect(scaled(a, [-h, h], 2 ** 976, [0, 2 ** 1023])).toBeGreaterThan(1e14);
  expect(scaled(a, [-Infinity, h], 2 ** 977, [0, 2 ** 1023])).toBeNaN();
});

test('an error in a tiny row counts in full', () => {
  const a = [
    [1, 0],
    [0, 2 ** -1000],
  ];
  expect(scaled(a, [1, 1], 1, [1, 2 ** -1000])).toBe(0);
  expect(scaled(a, [1, 1 + 1e-9], 1, [1, 2 ** -1000])).toBeGreaterThan(1e5);
});

test('with s = 0 the solution is a null vector', () => {
  const a = [
    [1, 2],
    [0, 0],
  ];
  expect(scaled(a, [-2, 1], 0, [1e300, 1e300])).toBe(0);
  expect(scaled(a, [2, 1], 0, [1, 1])).toBeGreaterThan(1e14);
});

test('the column sums leave out the diagonal, and add the two parts of a complex entry', () => {
  expect(
    offDiagonalSums(
      fromRows([
        [9, complex(3, -4)],
        [0, 9],
      ]),
    ),
  ).toEqual([0, 7]);
});

test('a solution from one side is none from the other', () => {
  const [a, x, b] = [
    [
      [1, 2],
      [0, 1],
    ],
    [
      [2, 0],
      [2, 2],
    ],
    [
      [3, 2],
      [1, 1],
    ],
  ].map(fromRows);
  expect(ratioOf(sidedResidual('L', a, x, complex(2), b), d)).toBe(0);
  expect(ratioOf(sidedResidual('R', a, x, complex(2), b), d)).toBeGreaterThan(1e14);
});
