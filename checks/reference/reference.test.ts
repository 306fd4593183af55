import { expect, test } from 'vitest';
import { complex, polar } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { distance } from '../common/measure.ts';
import { dense } from '../symmetric/decomposition.ts';
import { inverse, solve } from './solve.ts';
import { bidiagonalSingularValues, hermitianEigenvalues, singularValues, tridiagonalEigenvalues } from './spectrum.ts';

const n = 17;
const laplacian = { d: Array(n).fill(2), e: Array(n - 1).fill(-1) };
const spectrum = laplacian.d.map((_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)));
const fourier = Matrix.build(n, n, true, (i, j) => polar(1 / Math.sqrt(n), (2 * Math.PI * ((i * j) % n)) / n));
const rotated = fourier.times(dense(laplacian)).times(fourier, 'C');

test.each([1, 2 ** 1020, 2 ** -1000])('the spectrum of the 1-2-1 matrix times %d', (s) => {
  const back = (values) => values.map((value) => value / s);
  const scaled = { d: laplacian.d.map((x) => x * s), e: laplacian.e.map((x) => x * s) };
  expect(distance(spectrum, back(tridiagonalEigenvalues(scaled))).error).toBeLessThan(1e-14);
  expect(distance(spectrum, back(hermitianEigenvalues(rotated.scaled(s)))).error).toBeLessThan(1e-14);
  expect(distance(spectrum, back(singularValues(rotated.scaled(s))).reverse()).error).toBeLessThan(1e-14);
});

test('a complex tridiagonal matrix has the spectrum of its moduli', () => {
  const e = Matrix.build(n - 1, 1, true, (i) => polar(1, i));
  const a = Matrix.fromDiagonals(n, n, { 0: laplacian.d, 1: e, [-1]: e.conjugate() });
  expect(distance(spectrum, hermitianEigenvalues(a)).error).toBeLessThan(1e-14);
});

test('a wide matrix of rank one has one singular value', () => {
  const [first, second] = singularValues(Matrix.build(2, 8, false, () => 1));
  expect(first).toBeCloseTo(4, 14);
  expect(second).toBeLessThan(1e-15);
});

test('the inverse of the Fourier matrix is its adjoint, and that of 1-2-1 is known', () => {
  expect(inverse(fourier).minus(fourier.adjoint()).normMax()).toBeLessThan(1e-14);
  const green = Matrix.build(n, n, false, (i, j) => ((Math.min(i, j) + 1) * (n - Math.max(i, j))) / (n + 1));
  expect(inverse(dense(laplacian)).minus(green).normMax()).toBeLessThan(1e-13);
});

test('a singular matrix has no solution', () => {
  expect(
    solve(
      Matrix.build(2, 2, true, () => complex(0, 2)),
      Matrix.identity(2),
    ),
  ).toBeUndefined();
});

test('singular values one ulp apart do not stall the iteration', () => {
  const values = bidiagonalSingularValues([1.0000000000000004, -1.0000000000000004], [4.710277376051325e-16]);
  for (const value of values) expect(value).toBeCloseTo(1, 14);
});
