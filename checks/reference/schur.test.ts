import { expect, test } from 'vitest';
import { ALL, Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { Random } from '../../matgen/matrix/random.ts';
import { hessenbergFactors, movedToTop, separation, sylvester, triangularForm } from './schur.ts';
import { singularValues } from './spectrum.ts';

const draw = (rows, cols, last = 1) => new Random([1, 2, 3, last], precisions.z).matrix(rows, cols);
const expectSimilar = (a, b) => {
  for (const shift of [0, 1]) {
    const [x, y] = [a, b].map((m) => singularValues(m.plus(Matrix.identity(a.rows), shift)));
    for (const [k, value] of x.entries()) expect(y[k]).toBeCloseTo(value, 12);
  }
};

test('the Hessenberg and triangular forms keep the singular values of A + s I', () => {
  const a = draw(9, 9);
  expectSimilar(a, hessenbergFactors(a).a.band(1, ALL));
  const t = triangularForm(a);
  expect(t.equals(t.triangle('U'))).toBe(true);
  expectSimilar(a, t);
  const moved = movedToTop(t, 6);
  expectSimilar(a, moved);
  expect(
    moved
      .block(0, 0, 1, 1)
      .minus(t.block(6, 6, 1, 1))
      .norm1(),
  ).toBeLessThan(1e-14);
});

test.each([1, 2 ** 1000, 2 ** -1000])('%d times the cyclic shift has multiples of the roots of unity', (size) => {
  const w = triangularForm(Matrix.build(8, 8, false, (i, j) => size * Number(i === (j + 1) % 8))).diagonal();
  const eighths = w.toArray().map((re, k) => (Math.atan2(w.im(k), re) * 4) / Math.PI);
  expect(eighths.map((x) => (Math.round(x) + 8) % 8).sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  for (const modulus of w.absolute().toArray()) expect(modulus / size).toBeCloseTo(1, 13);
});

test('the Sylvester solver finds the X that made C', () => {
  const [a, b, x] = [draw(4, 4).triangle('U').plus(Matrix.identity(4), 3), draw(3, 3, 5).triangle('U'), draw(4, 3, 7)];
  expect(sylvester(a, b, a.times(x).minusProduct(x, b)).minus(x).norm1()).toBeLessThan(1e-13);
});

test('sep(A, [z]) is the least singular value of A − z I, and 0 at an eigenvalue', () => {
  const a = draw(6, 6).triangle('U');
  const least = singularValues(a.minus(Matrix.identity(6)))[5];
  expect(separation(a, Matrix.identity(1), 40)).toBeCloseTo(least, 8);
  expect(separation(a, a.block(2, 2, 1, 1))).toBe(0);
});
