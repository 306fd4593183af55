import { expect, it } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import { eigenpairResidual, pencilNormalization } from './vectors.ts';

const ratio = (measure) => ratioOf(measure, precisions.d);
const rows = (...entries) => Matrix.fromRows(entries);

// A = [0 2; −8 0] and B = 2I have λ = ±2i, the right vectors (1/2, ±i) and the left ones (1, ±i/2).
const rotation = (s = 1, t = 1) => ({
  pencil: { a: rows([0, 2 * s], [-8 * s, 0]), b: rows([2 * t, 0], [0, 2 * t]) },
  values: { alpha: rows([complex(0, 4 * s)], [complex(0, -4 * s)]), beta: rows([2 * t], [2 * t]) },
});
const [right, left] = [rows([0.5, 0], [0, 1]), rows([1, 0], [0, 0.5])];

it.each([
  [1, 1],
  [2 ** 1000, 2 ** 1000],
  [2 ** -1000, 2 ** 1000],
  [2 ** -1000, 2 ** -1000],
])('tells left from right vectors of a conjugate pair, with A times %d and B times %d', (s, t) => {
  const { pencil, values } = rotation(s, t);
  expect(ratio(eigenpairResidual('R', pencil, values, right))).toBe(0);
  expect(ratio(eigenpairResidual('L', pencil, values, left))).toBe(0);
  expect(ratio(eigenpairResidual('R', pencil, values, left))).toBeGreaterThan(1e12);
  expect(ratio(eigenpairResidual('L', pencil, values, right))).toBeGreaterThan(1e12);
});

it('takes an infinite eigenvalue, but no zero vector and no NaN', () => {
  const pencil = { a: rows([1, 1], [0, 1]), b: rows([1, 2], [0, 0]) };
  const judge = (x, alpha = 1) => ratio(eigenpairResidual('R', pencil, { alpha: rows([alpha]), beta: rows([0]) }, x));
  expect(judge(rows([1], [-0.5]))).toBe(0);
  expect(judge(rows([0], [0]))).toBeGreaterThan(1e12);
  expect(judge(rows([1], [-0.5]), Number.NaN)).toBeNaN();
});

it('measures the largest entry of a pair by |Re| + |Im|', () => {
  const { alpha } = rotation().values;
  expect(ratio(pencilNormalization(rows([0.25, -0.75], [0.5, 0]), alpha))).toBe(0);
  expect(ratio(pencilNormalization(rows([0.6, 0.8], [0, 0]), alpha))).toBeGreaterThan(1e12);
});
