import { expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { Random } from '../../matgen/matrix/random.ts';
import { operandTypes } from '../../matgen/types/blas/operands.ts';
import { ratioOf } from '../common/measure.ts';
import { modifiedErrors, rotationErrors } from './rotations.ts';
import { agreesOn, describeDifference, evaluated, rowSumError, type Update, updateError } from './update.ts';

const { s, d } = precisions;
const ratio = (measure) => ratioOf(measure, d);
const [a, b, c] = [
  [
    [1, 2],
    [3, 4],
  ],
  [
    [5, 6],
    [7, 8],
  ],
  [
    [1, 0],
    [0, -1],
  ],
].map(Matrix.fromRows);
const update: Update = { terms: [[complex(2), a, b]], beta: complex(3), c };
const right = Matrix.fromRows([
  [41, 44],
  [86, 97],
]);

function withEntry(x: Matrix, i: number, j: number, value: number): Matrix {
  const copy = x.copy();
  copy.set(i, j, value);
  return copy;
}

test('an entry is held to its own gauge', () => {
  expect(ratio(updateError(update, right))).toBe(0);
  // The gauge of the last entry is 2 · 50 + 3.
  expect(ratio(updateError(update, withEntry(right, 1, 1, 97 + 103 * 2 ** -40)))).toBe(2 ** 12);
  expect(ratio(updateError(update, withEntry(right, 0, 1, Number.NaN)))).toBeNaN();
});

test('a small entry cannot hide behind a large one, and one without a gauge must be zero', () => {
  const graded = Matrix.diagonal([1, 2 ** -100]);
  const product: Update = { terms: [[complex(1), graded, Matrix.identity(2)]], beta: complex(0), c };
  expect(ratio(updateError(product, withEntry(graded, 1, 1, 0)))).toBe(2 ** 52);
  expect(ratio(updateError(product, withEntry(graded, 0, 1, 1e-300)))).toBe(2 ** 52);
});

test('the checks in O(n²) see one wrong entry', () => {
  const x = Matrix.column([3, 5]);
  expect(agreesOn(x, update, right)).toBe(true);
  expect(agreesOn(x, update, withEntry(right, 1, 0, 87))).toBe(false);
  expect(
    ratio(
      rowSumError(
        a,
        b,
        Matrix.fromRows([
          [19, 22],
          [43, 50],
        ]),
      ),
    ),
  ).toBe(0);
  expect(
    ratio(
      rowSumError(
        a,
        b,
        Matrix.fromRows([
          [19, 22 + 41 * 2 ** -40],
          [43, 50],
        ]),
      ),
    ),
  ).toBe(2 ** 12);
});

test('a difference is told by its first entry and its block', () => {
  expect(describeDifference('C', right, withEntry(withEntry(right, 0, 1, 0), 1, 1, 0))).toBe(
    'C(1, 2) is 0, and should be 44; 2 entries are wrong, in rows 1 to 2 and columns 2 to 2',
  );
});

test('in single precision, sums of the whole numbers are exact in either order', () => {
  const random = new Random([1, 2, 3, 5], s);
  for (const terms of [1, 9, 513, 10_007]) {
    const { first, second } = operandTypes[1].make({ terms, entries: 1 }, random);
    const [x, y] = [first(1, terms), second(terms)];
    const products = x.toArray().map((entry, k) => Math.fround(entry * y.re(k)));
    const exact = evaluated({ terms: [[complex(1), x, y]], beta: complex(0), c: Matrix.zeros(1, 1) }).re(0);
    for (const order of [products, products.toSorted((p, q) => p - q)])
      expect(order.reduce((sum, term) => Math.fround(sum + term))).toBe(exact);
  }
});

test.each([1, 2 ** -1060, 2 ** 1000])('the rotation of (3, 4) times %d', (size) => {
  const errors = (sine: number) =>
    Object.values(
      rotationErrors(
        complex(3 * size),
        complex(4 * size),
        { c: 0.6, s: complex(sine), r: complex(5 * size) },
        d.safeMin,
      ),
    ).map(ratio);
  expect(Math.max(...errors(0.8))).toBeLessThan(2);
  expect(errors(-0.8)[1]).toBeGreaterThan(1000);
  expect(errors(0.81)[0]).toBeGreaterThan(1000);
});

test('the modified rotation of (2, 1) with unit weights', () => {
  const errors = (param: number[], d2 = 0.8) =>
    Object.values(modifiedErrors({ d1: 1, d2: 1, x1: 2 }, 1, { d1: 0.8, d2, x1: 2.5 }, param)).map(ratio);
  expect(Math.max(...errors([0, 9, -0.5, 0.5, 9]))).toBeLessThan(2);
  expect(errors([0, 9, 0.5, 0.5, 9])[0]).toBeGreaterThan(1000);
  expect(errors([0, 9, -0.5, 0.5, 9], 1)[1]).toBeGreaterThan(1000);
});
