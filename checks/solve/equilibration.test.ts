import { expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import {
  entrySizes,
  equilibratedMaxima,
  evenness,
  firstZeroLine,
  isPowerOfTwo,
  octavesApart,
} from './equilibration.ts';

const rows = (...entries) => Matrix.fromRows(entries);

test('equilibration brings the largest entry of each row and column to 1', () => {
  const a = rows([8, 2], [4, 0.5]);
  expect(equilibratedMaxima(a, [1 / 8, 1 / 4], [1, 4])).toEqual([1, 1, 1, 1]);
  expect(octavesApart(equilibratedMaxima(a, [1 / 8, 1 / 4], [1, 1]), [1, 1, 1, 1])).toBe(2);
  expect(octavesApart([-1], [1])).toBeNaN();
  expect(entrySizes(rows([complex(3, -4)])).map((size) => size.re(0))).toEqual([7, 5]);
  expect([a, rows([1, 0], [0, 0]), rows([1, 0], [1, 0])].map(firstZeroLine)).toEqual([0, 2, 4]);
  expect([evenness([2, 8]), evenness([])]).toEqual([0.25, 1]);
  expect([0.25, 3, 0].map(isPowerOfTwo)).toEqual([true, false, false]);
});
