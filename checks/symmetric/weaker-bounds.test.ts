import { expect, test } from 'vitest';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf, relative } from '../common/measure.ts';
import { eased, orthogonalityByGaps } from './weaker-bounds.ts';

const overlapping = (by) =>
  Matrix.fromRows([
    [1, by],
    [0, Math.sqrt(1 - by * by)],
  ]);
const byGaps = (method, z, w, precision = precisions.d) => ratioOf(orthogonalityByGaps(method, z, w, 1), precision);

test.each(['inverse iteration', 'MRRR'])('%s is forgiven a small overlap across a small gap only', (method) => {
  expect(byGaps(method, overlapping(1e-12), [0.999, 1])).toBeLessThan(5);
  expect(byGaps(method, overlapping(1e-9), [0.999, 1])).toBeGreaterThan(1000);
  expect(byGaps(method, overlapping(1e-12), [0, 1])).toBeGreaterThan(1000);
  expect(byGaps(method, Matrix.diagonal([1, 1 + 1e-12]), [0.999, 1])).toBeGreaterThan(1000);
});

test('inside a cluster MRRR is forgiven more than inverse iteration', () => {
  expect(byGaps('MRRR', overlapping(1e-12), [1, 1])).toBeLessThan(5);
  expect(byGaps('inverse iteration', overlapping(1e-12), [1, 1])).toBeGreaterThan(50);
});

test('nothing above a thousandth is forgiven, in single precision either', () => {
  const { s } = precisions;
  expect(byGaps('MRRR', overlapping(9e-4), [1, 1], s)).toBeLessThan(5);
  expect(byGaps('MRRR', overlapping(1.1e-3), [1, 1], s)).toBe(1 / s.ulp);
  expect(ratioOf(eased(relative(9e-4, 1, 100), 64), s)).toBeLessThan(5);
  expect(ratioOf(eased(relative(1.1e-3, 1, 100), 64), s)).toBe(1 / s.ulp);
});
