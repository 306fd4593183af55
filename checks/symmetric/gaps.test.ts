import { expect, test } from 'vitest';
import { precisions } from '../../matgen/matrix/precision.ts';
import { gapError } from './gaps.ts';

const { d: double } = precisions;

test.each([
  ['the nearer neighbour counts', [1, 2, 4, 8], false, [1, 1, 2, 4], [1, 2, 4, 4]],
  ['0 counts beside the least singular value', [8, 4, 1], true, [4, 3, 1], [4, 3, 3]],
  ['equal values get eps max |d|', [2, 2], false, [double.ulp, double.ulp], [0, 0]],
  ['a lone value is far from any other', [3], false, [double.overflow], [1]],
  ['zeros get any small floor', [0, 0], false, [double.eps, 0], [1, 1]],
])('%s', (_, d, besideZero, right, wrong) => {
  expect(gapError(d, besideZero, right, double).error).toBe(0);
  expect(gapError(d, besideZero, wrong, double).error).toBeGreaterThan(0.1);
});
