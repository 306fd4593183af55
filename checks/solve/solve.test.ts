import { describe, expect, test } from 'vitest';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import {
  conditionExcess,
  conditionRatio,
  Equation,
  inverseResidual,
  operatorOf,
  scaledCondition,
  transposed,
} from './solve.ts';

const { d } = precisions;
const ratio = (measure) => ratioOf(measure, d);
// Its inverse is [1 -1 -1; 0 1 0; 0 0 1], so κ is 4 in the 1-norm and 9 in the ∞-norm.
const a = Matrix.fromRows([
  [1, 1, 1],
  [0, 1, 0],
  [0, 0, 1],
]);
const inverse = Matrix.fromRows([
  [1, -1, -1],
  [0, 1, 0],
  [0, 0, 1],
]);
const x = Matrix.fromRows([
  [1, 1e-20],
  [2, 1e-20],
  [3, 1e-20],
]);
const changed = (i, j, factor) => Matrix.build(3, 2, false, (r, c) => x.re(r, c) * (r === i && c === j ? factor : 1));

describe.each([1, 2 ** 1000, 2 ** -900])('at the scale %d', (scale) => {
  const operator = operatorOf(a.scaled(scale));
  const equation = new Equation(operator, x, d);

  test('condition numbers are those of the definition', () => {
    expect(operator.condition()).toBe(4);
    expect(transposed(operator, 'T').condition()).toBe(9);
    expect(scaledCondition(operator, [2, 1, 1])).toBe(3 * 2);
    expect(scaledCondition(operator, undefined, [1, 4, 1])).toBe(8 * 2);
  });

  test.each(['residual', 'stoppingResidual', 'forwardError'])(
    '%s sees an error in a small column, and NaN',
    (check) => {
      expect(ratio(equation[check](x))).toBeLessThan(2);
      expect(ratio(equation[check](changed(1, 1, 1 + 1e-12)))).toBeGreaterThan(100);
      expect(ratio(equation[check](changed(0, 0, Number.NaN)))).toBeNaN();
    },
  );

  test('FERR must cover the error, and not by far', () => {
    const off = changed(2, 0, 1 + 1e-10);
    expect(equation.ferrCoverage(off, [2e-10, 0])).toBeCloseTo(0.5, 4);
    expect(equation.ferrCoverage(off, [0.9e-10, 0])).toBe(Infinity);
    expect(equation.ferrCoverage(x, [-1, 0])).toBe(Infinity);
    // nz |A⁻¹|∞ max (|A| |x| + |b|) / |x|∞ = 4 · 3 · 12 / 3.
    expect(equation.ferrExcess([48 * d.eps, 0])).toBeCloseTo(1);
    expect(equation.ferrExcess([1e-10, 0])).toBeGreaterThan(1e4);
  });

  test('BERR must be small, and cover the backward error', () => {
    expect(equation.berrSize([4 * d.eps, 0])).toBeCloseTo(1);
    expect(equation.berrSize([1e-12, 0])).toBeGreaterThan(1000);
    expect(equation.berrSize([Number.NaN, 0])).toBe(Infinity);
    const off = changed(2, 0, 1 + 1e-10);
    expect(equation.berrCoverage(off, [0.5e-10, 0])).toBeCloseTo(1, 3);
    expect(equation.berrCoverage(off, [0, 0])).toBeGreaterThan(1e4);
  });

  test('an inverse is told from its transpose', () => {
    expect(ratio(inverseResidual(operator, inverse.scaled(1 / scale), d))).toBe(0);
    expect(ratio(inverseResidual(operator, inverse.op('T').scaled(1 / scale), d))).toBeGreaterThan(1e10);
  });
});

test('a singular matrix has an infinite condition number, and an empty one 1', () => {
  expect(operatorOf(Matrix.zeros(2, 2)).condition()).toBe(Infinity);
  expect(operatorOf(Matrix.zeros(0, 0)).condition()).toBe(1);
});

test('RCOND may be somewhat too large, but not too small', () => {
  expect([0.25, 0.5, 0.125].map((rcond) => conditionRatio(rcond, 4, d))).toEqual([0, 1, 1]);
  expect(conditionRatio(0, Infinity, d)).toBe(0);
  for (const [rcond, condition] of [
    [0, 4],
    [1e-9, Infinity],
    [-0.25, 4],
    [Number.NaN, 4],
  ]) {
    expect(conditionRatio(rcond, condition, d)).toBeGreaterThan(1e6);
  }
  expect(ratio(conditionExcess(0.5, 4, 3))).toBe(0);
  expect(ratio(conditionExcess(0.2499, 4, 3))).toBeGreaterThan(1e6);
});
