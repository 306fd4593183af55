import { expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import { knownValueError, valueCondition } from './known-value.ts';

test('the eigenvalue i of [i t; 0 i + 1] has 1 / |yᴴ x| = √(1 + t²)', () => {
  const a = Matrix.fromRows([
    [complex(0, 1), 100],
    [0, complex(1, 1)],
  ]);
  const condition = valueCondition({ a, b: Matrix.identity(2) }, complex(0, 1));
  expect(condition / (a.norm1() + 1)).toBeCloseTo(Math.hypot(1, 100), 6);
});

test('a value may miss by the accuracy and by κ ulp, and no more', () => {
  const ratio = (alpha) => {
    const values = { alpha: Matrix.column([1, alpha]), beta: Matrix.column([0, 2]) };
    return ratioOf(knownValueError(values, { value: complex(3), accuracy: 1e-8 }, 1000), precisions.d);
  };
  expect(ratio(6 + 1e-8)).toBe(0);
  expect(ratio(6 + 2e-8 + 1e-13)).toBeLessThan(1);
  expect(ratio(6 + 3e-8)).toBeGreaterThan(1e4);
  expect(ratio(Number.NaN)).toBeGreaterThan(1e15);
});
