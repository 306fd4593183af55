import { expect, test } from 'vitest';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import { adjointRanges, rangesOf, Solution } from './least-squares.ts';

const ratio = (measure) => ratioOf(measure, precisions.d);
const { column, fromRows } = Matrix;

// Rank one, with σ₁ = √6: only x₂ + x₃ counts, and the best value for it is the mean of b.
const ranges = rangesOf(
  fromRows([
    [0, 1, 1],
    [0, 1, 1],
    [0, 1, 1],
  ]),
  [Math.sqrt(6), 0, 0],
  1,
);
const solution = new Solution(ranges, column([1, 2, 6]));

test('the shortest best fit passes', () => {
  const { fit, error } = solution.judge(column([0, 1.5, 1.5]));
  expect(Math.max(ratio(fit), ratio(error))).toBeLessThan(2);
});

test('a best fit that is not the shortest fails on its length alone', () => {
  const { fit, error } = solution.judge(column([0, 3, 0]));
  expect(ratio(fit)).toBeLessThan(2);
  expect(ratio(error)).toBeGreaterThan(1e9);
});

test('a worse fit fails, and so does NaN', () => {
  expect(ratio(solution.judge(column([0, 1.5, 1.5 + 1e-9])).fit)).toBeGreaterThan(1e4);
  expect(ratio(solution.judge(column([Number.NaN, 1.5, 1.5])).error)).toBeNaN();
});

test('the rows below X must be as long as the residual (−2, −1, 3)', () => {
  expect(ratio(solution.tailError(column([Math.sqrt(5), -3])))).toBeLessThan(2);
  expect(ratio(solution.tailError(column([2, 3])))).toBeGreaterThan(1e9);
});

test('the adjoint problem', () => {
  expect(new Solution(adjointRanges(ranges), column([5, 2, 4])).x.minus(column([1, 1, 1])).normMax()).toBeLessThan(
    1e-14,
  );
});
