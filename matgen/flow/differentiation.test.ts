import { describe, expect, test } from 'vitest';
import { Matrix } from '../matrix/matrix.ts';
import { chebyshev, clamped, finiteDifferences, fourier, mapped, stretched, uniformPoints } from './differentiation.ts';
import { conversion, differentiation, timesX, wallValues } from './ultraspherical.ts';

const orders = [0, 1, 2, 3, 4];

/** Derivative k of the polynomial with these coefficients, the constant first. */
const polynomial = (coefficients) => (x, k) =>
  k === 0
    ? coefficients.reduceRight((sum, c) => sum * x + c, 0)
    : polynomial(coefficients.slice(1).map((c, j) => c * (j + 1)))(x, k - 1);
const wave = (w) => (x, k) => w ** k * Math.sin(w * x + 1 + (k * Math.PI) / 2);

describe('differentiation matrices', () => {
  test.each([
    ['Chebyshev', () => chebyshev(9), polynomial([1, -2, 3, 1, 0, 2, -1, 1, 3])],
    ['mapped Chebyshev', () => mapped(chebyshev(22), 2, 5), wave(1.5)],
    ['stretched Chebyshev', () => stretched(chebyshev(40), 6, 2), wave(1)],
    // (1 − x²)² (1 + x)
    ['clamped Chebyshev', () => clamped(chebyshev(8)), polynomial([1, 1, -2, -2, 1, 1])],
    [
      'uneven differences',
      () => finiteDifferences([0, 0.5, 0.7, 1, 2, 2.2, 3, 4, 4.5], 6),
      polynomial([1, 2, -1, 3, 1, -1]),
    ],
    ['even Fourier', () => fourier(8), wave(3)],
    ['odd Fourier', () => fourier(9), wave(4)],
  ])('%s gives the first four derivatives', (_, make, f) => {
    const { points, d } = make();
    const exact = (k) => Matrix.column(points.map((x) => f(x, k)));
    for (const k of orders) {
      const rounding = 2 ** -52 * d[k].normInf() * exact(0).normMax();
      expect(d[k].times(exact(0)).minus(exact(k)).normMax()).toBeLessThan(200 * rounding);
    }
  });

  test('even differences have the textbook weights', () => {
    const { d } = mapped(finiteDifferences(uniformPoints(7), 5), 0, 6);
    const row = (k, i) => d[k].block(i, 0, 1, 7).toArray();
    const near = (values, divisor) => values.map((x) => expect.closeTo(x / divisor, 12));
    expect(row(1, 3)).toEqual(near([0, 1, -8, 0, 8, -1, 0], 12));
    expect(row(1, 0)).toEqual(near([-25, 48, -36, 16, -3, 0, 0], 12));
    expect(row(4, 3)).toEqual(near([0, 1, -4, 6, -4, 1, 0], 1));
  });

  test('the corner of the second Fourier matrix is −n²/12 − 1/6', () => {
    expect(fourier(12).d[2].re(0, 0)).toBeCloseTo(-12 - 1 / 6, 12);
  });

  test('the ultraspherical operators satisfy Chebyshev’s equation (1 − x²) T″ − x T′ + j² T = 0', () => {
    const n = 12;
    const x = timesX(n, 4);
    const [t, slope, second] = [0, 1, 2].map((k) => conversion(n, k, 4).times(differentiation(n, k)));
    const squares = Array.from({ length: n }, (_, j) => j * j);
    const residual = second.minus(x.times(x.times(second).plus(slope))).plus(t.scaleColumns(squares));
    expect(residual.normMax()).toBeLessThan(1e-13);
    // T₄ = 8x⁴ − 8x² + 1
    expect(differentiation(n, 4).re(0, 4)).toBe(192);
    expect(wallValues(n).columns(4, 5).toArray()).toEqual([1, 1, 16, -16]);
  });

  test('impossible grids are refused', () => {
    expect(() => chebyshev(1)).toThrow('n must');
    expect(() => finiteDifferences([0, 1, 1], 2)).toThrow('points must');
    expect(() => stretched(chebyshev(4), 2, 1)).toThrow('middle must');
  });
});
