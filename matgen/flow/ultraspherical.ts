/**
 * Banded operators on the first n coefficients of a series in the ultraspherical polynomials C⁽λ⁾, where λ = 0 stands
 * for the Chebyshev polynomials T.
 */
import { Matrix } from '../matrix/matrix.ts';

const sequence = (n: number, entry: (j: number) => number): number[] => Array.from({ length: n }, (_, j) => entry(j));

/** From T to C⁽ᵏ⁾, the derivative of order k: Tⱼ⁽ᵏ⁾ = 2ᵏ⁻¹ (k − 1)! j C⁽ᵏ⁾ⱼ₋ₖ. */
export function differentiation(n: number, k: number): Matrix {
  if (k === 0) return Matrix.identity(n);
  const factor = sequence(k - 1, (j) => 2 * (j + 1)).reduce((product, x) => product * x, 1);
  return Matrix.fromDiagonals(n, n, { [k]: sequence(n, (i) => factor * (i + k)) });
}

/** From C⁽ᶠʳᵒᵐ⁾ up to C⁽ᵗᵒ⁾, in steps of C⁽λ⁾ⱼ = λ / (λ + j) (C⁽λ⁺¹⁾ⱼ − C⁽λ⁺¹⁾ⱼ₋₂). */
export function conversion(n: number, from: number, to: number): Matrix {
  if (from >= to) return Matrix.identity(n);
  const weight = (j: number): number => (j === 0 ? 1 : from === 0 ? 1 / 2 : from / (from + j));
  const step = Matrix.fromDiagonals(n, n, { 0: sequence(n, weight), 2: sequence(n, (i) => -weight(i + 2)) });
  return conversion(n, from + 1, to).times(step);
}

/** Multiplication by x in C⁽λ⁾, λ ≥ 1: 2 (j + λ) x Cⱼ = (j + 1) Cⱼ₊₁ + (j + 2λ − 1) Cⱼ₋₁. */
export const timesX = (n: number, lambda: number): Matrix =>
  Matrix.fromDiagonals(n, n, {
    1: sequence(n, (i) => (i + 2 * lambda) / (2 * (i + 1 + lambda))),
    [-1]: sequence(n, (j) => (j + 1) / (2 * (j + lambda))),
  });

/** The four rows that give φ(1), φ(−1), φ′(1) and φ′(−1) of a series in T. */
export const wallValues = (n: number): Matrix =>
  Matrix.build(4, n, false, (i, j) => [1, (-1) ** j, j * j, -((-1) ** j) * j * j][i]);
