import { expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import { completeLu } from '../reference/complete-pivoting.ts';
import { completeLuResidual, pivotExcess, scaledSolveResidual } from './complete-pivoting.ts';

const ratio = (measure) => ratioOf(measure, precisions.d);
const rows = (...entries) => Matrix.fromRows(entries);
const FAR = 1e10;

// Eliminated by hand: the pivots are 8 at (2, 3), 4 at (3, 1), and 1.
const a = rows([3, 3, 4], [2, 2, 8], [4.5, 2.5, 2]);
const lu = { a: rows([8, 2, 2], [0.25, 4, 2], [0.5, 0.5, 1]), ipiv: [2, 3, 3], jpiv: [3, 3, 3] };

test('our own factors are those found by hand, and SMIN replaces a zero pivot', () => {
  const own = completeLu(a, 0);
  expect({ ...own, a: own.a.toArray() }).toEqual({ ...lu, a: lu.a.toArray() });
  expect(completeLu(rows([1, 2], [2, 4]), 0.125).a.toArray()).toEqual([4, 0.5, 2, 0.125]);
});

test('P L U Q is multiplied out with both lists of interchanges', () => {
  expect(ratio(completeLuResidual(a, lu, 0))).toBe(0);
  expect(ratio(completeLuResidual(a, { ...lu, ipiv: [2, 2, 3] }, 0))).toBeGreaterThan(FAR);
  expect(ratio(completeLuResidual(a, { ...lu, jpiv: [3, 2, 3] }, 0))).toBeGreaterThan(FAR);
});

test('SMIN may stand only for a pivot that is no larger', () => {
  const replaced = { a: rows([4, 0], [0, 0.5]), ipiv: [1, 2], jpiv: [1, 2] };
  const residual = (pivot, smin) => ratio(completeLuResidual(rows([4, 0], [0, pivot]), replaced, smin));
  expect(residual(-0.25, 0.5)).toBe(0);
  expect(residual(-0.25, 0)).toBeGreaterThan(FAR);
  expect(residual(0.75, 0.5)).toBeGreaterThan(FAR);
});

test('a pivot is the largest of all that is left, not only of its row and column', () => {
  expect(ratio(pivotExcess(lu.a, 0))).toBe(0);
  // The factors of [2 2; 1 3].
  expect(pivotExcess(rows([2, 2], [0.5, 2]), 0).error).toBe(0.5);
});

test('complex pivots may be chosen by either measure, but by one throughout', () => {
  const excess = (...pivots) => ratio(pivotExcess(Matrix.diagonal(rows(...pivots.map((pivot) => [pivot]))), 0));
  expect(excess(6, complex(3, 4))).toBe(0);
  expect(excess(complex(3, 4), 6)).toBe(0);
  expect(excess(6, complex(3, 4), 6)).toBeGreaterThan(FAR);
});

test.each([1, 2 ** 1000])('the solution belongs to the scaled right-hand side, at size %d', (size) => {
  const [b, x] = [
    [42, 60, 31],
    [1, 2, 3],
  ].map((entries) => Matrix.column(entries).scaled(size));
  expect(ratio(scaledSolveResidual(lu, b, x, 0.5))).toBe(0);
  expect(ratio(scaledSolveResidual(lu, b, x, 1))).toBeGreaterThan(FAR);
});
