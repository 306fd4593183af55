import { expect, test } from 'vitest';
import { twoByTwo } from '../../matgen/matrix/arrange.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import { allowedRanks, columnwiseError, leftVectorResidual, Projection } from './dmd.ts';

const passes = (measure) => ratioOf(measure, precisions.d) < 30;

test.each([
  [-1, 0.2, [2, 2]],
  [-1, 0.5, [1, 2]],
  [-2, 0.2, [3, 3]],
  [-2, 0.3, [2, 2]],
  [2, 0.9, [2, 2]],
  [4, 0.9, [3, 3]],
])('σ = 8, 4, 1, 0 with NRNK = %d and TOL = %d allows the ranks %j', (nrnk, tol, ranks) => {
  expect(allowedRanks([8, 4, 1, 0], nrnk, tol, precisions.d)).toEqual(ranks);
});

test('the left vectors of a diagonal matrix are e₁ and e₂, in the order of σ, however small the second', () => {
  const x = Matrix.diagonal([2, 1e-9], 3, 2);
  expect(passes(leftVectorResidual(x, Matrix.identity(3, 2), [2, 1e-9]))).toBe(true);
  expect(passes(leftVectorResidual(x, Matrix.identity(3).pickColumns([1, 0]), [2, 1e-9]))).toBe(false);
  expect(passes(leftVectorResidual(x, Matrix.identity(3).pickColumns([0, 2]), [2, 1e-9]))).toBe(false);
});

/**
 * A turns the plane of e₁ and e₂ by a right angle, and leaks 3 e₃ from e₁. The Ritz values are ±i, with the vectors
 * (1, ∓i, 0)/√2 and the residuals 3 e₃/√2.
 */
// biome-ignore format: a matrix
const turning = () => Matrix.fromRows([[0, -1, 5], [1, 0, 6], [3, 0, 7]]);
const half = Math.SQRT1_2;
const projected = (im = 1) =>
  new Projection(
    turning(),
    Matrix.identity(3, 2),
    [2, 1],
    Matrix.fromParts(Matrix.zeros(2, 1), Matrix.column([im, -im])),
  );
const vectors = (factor = 1) => twoByTwo(half, 0, 0, -half * factor);

// biome-ignore format: a table
test.each([
  ['the Ritz values', (t) => projected(t).valueError()],
  ['the vectors of the quotient', (t) => projected().vectorError(vectors(t))],
  ['A U', (t) => projected().imageError(Matrix.fromRows([[0, -1], [1, 0], [3 * t, 0]]))],
  ['the exact modes', (t) => projected().exactModeError(Matrix.fromRows([[0, half], [half, 0], [3 * half * t, 0]]), vectors())],
  ['the lengths of the residuals', (t) => projected().residualNormError([3 * half, 3 * half * t], vectors())],
  ['the residuals', (t) => projected().residualVectorError(Matrix.fromRows([[0, 0], [0, 0], [3 * half * t, 0]]), vectors())],
  ['a small column beside a large one', (t) => columnwiseError(twoByTwo(1, 1e-20, 1, 0), twoByTwo(1, 1e-20 * t, 1, 0))],
])('%s: the closed form passes, and an error in the tenth digit fails', (_, measure) => {
  expect([passes(measure(1)), passes(measure(1 + 1e-10))]).toEqual([true, false]);
});
