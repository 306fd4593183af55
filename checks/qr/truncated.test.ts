import { expect, test } from 'vitest';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { recoveredScalars, Steps, truncatedFactor } from './truncated.ts';

const THRESHOLD = 30;

/** After one step the columns left are (3, 4) and (0, 2). They were 13 and √5 long. */
// biome-ignore format: a matrix
const after = (pivot) => Matrix.fromRows([[pivot, 12, 1], [0.5, 3, 0], [0.25, 4, 2]]);
const stepsOf = (pivot, first = 0) => new Steps(truncatedFactor(after(pivot), 1), 1, precisions.d, first);

test('the lengths are those of R with its residual, without the vectors', () => {
  const steps = stepsOf(-20);
  expect(steps.longest).toEqual([20, 5]);
  expect(steps.lengthError(5)).toBe(0);
  expect(steps.lengthError(5 + 1e-10)).toBeGreaterThan(THRESHOLD);
});

test('a pivot must be the longest column, unless it was chosen beforehand', () => {
  expect(stepsOf(13).pivotExcess()).toBe(0);
  expect(stepsOf(12.999999).pivotExcess()).toBeGreaterThan(THRESHOLD);
  expect(stepsOf(1, 1).pivotExcess()).toBe(0);
});

test('one step is right for the tolerances from 5 up to 20, and for no others', () => {
  const steps = stepsOf(20);
  for (const tolerance of [5, 19.9]) expect([steps.earliness(tolerance), steps.lateness(tolerance)]).toEqual([0, 0]);
  expect(steps.earliness(4.999999)).toBeGreaterThan(THRESHOLD);
  expect(steps.lateness(20.000001)).toBeGreaterThan(THRESHOLD);
  expect(new Steps(Matrix.zeros(2, 2), 1, precisions.d).lateness(0)).toBe(Infinity);
});

test('a length that has lost most of its size keeps half of its digits', () => {
  const steps = new Steps(Matrix.diagonal([1, 2 ** -30]), 1, precisions.d);
  expect(steps.slack(1)).toBe(2 * 2 ** -52);
  expect(steps.slack(2 ** -30)).toBe(2 ** -56);
});

test('the reflector that takes (3, 4) to (−5, 0) has v = (1, ½) and τ = 8/5', () => {
  expect(recoveredScalars(Matrix.column([3, 4]), Matrix.column([-5, 0.5])).re(0)).toBeCloseTo(1.6, 15);
});
