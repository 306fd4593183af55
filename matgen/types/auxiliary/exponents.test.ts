import { expect, test } from 'vitest';
import { Matrix } from '../../matrix/matrix.ts';
import { exponentRange, precisions } from '../../matrix/precision.ts';
import { Random } from '../../matrix/random.ts';
import { complexAt, ldexp, realAt, shiftedMatrix } from './exponents.ts';

test('shifts cross the whole range exactly', () => {
  expect(ldexp(Number.MIN_VALUE, 2097)).toBe(2 ** 1023);
  expect(ldexp(2 ** 1023, -2097)).toBe(Number.MIN_VALUE);
  expect(shiftedMatrix(Matrix.column([3]), -1074, precisions.d).re(0)).toBe(3 * Number.MIN_VALUE);
});

test.each([precisions.s, precisions.d])('numbers have the exponent asked for in $letter', (precision) => {
  const random = new Random([1, 2, 3, 5], precision);
  const { least, normal, most } = exponentRange(precision);
  expect([ldexp(1, normal), ldexp(2 - precision.ulp, most)]).toEqual([precision.safeMin, precision.overflow]);
  for (let e = least; e <= most; e++) {
    const { re, im } = complexAt(e, random);
    for (const x of [Math.abs(realAt(e, random)), Math.max(Math.abs(re), Math.abs(im))]) {
      expect(precision.round(x)).toBe(x);
      expect(ldexp(x, -e) >= 1 && ldexp(x, -e) <= 2, `${x} at ${e}`).toBe(true);
    }
  }
});
