/** Differentiation matrices on grids: Chebyshev, finite-difference and Fourier, and changes of variable. */
import { checkInteger, refuse } from '../matrix/arguments.ts';
import { Matrix } from '../matrix/matrix.ts';

/** `d[k]` takes a function's values at the points to those of its derivative of order k, for k from 0 to 4. */
export interface Grid {
  readonly points: readonly number[];
  readonly d: readonly Matrix[];
}

const ORDERS = [0, 1, 2, 3, 4];

/** The n extrema of a Chebyshev polynomial, from −1 to 1. The sine makes them exactly symmetric. */
export const chebyshevPoints = (n: number): number[] =>
  Array.from({ length: n }, (_, i) => Math.sin((Math.PI * (2 * i - n + 1)) / (2 * n - 2)));

export const uniformPoints = (n: number): number[] => Array.from({ length: n }, (_, i) => (2 * i - n + 1) / (n - 1));

/** The barycentric weights 1 / Π (xⱼ − xₖ), up to a common factor that keeps them in range. */
function weightsOf(x: readonly number[]): number[] {
  const unit = 4 / (x[x.length - 1] - x[0]);
  return x.map((xj, j) => 1 / x.reduce((product, xk, k) => (k === j ? product : product * unit * (xj - xk)), 1));
}

/**
 * Row i differentiates the polynomial through `width` points around point i:
 * Dᵏᵢⱼ = k (wⱼ/wᵢ Dᵏ⁻¹ᵢᵢ − Dᵏ⁻¹ᵢⱼ) / (xᵢ − xⱼ), and each row sums to zero.
 */
function interpolating(points: readonly number[], width: number, weights: (first: number) => number[]): Grid {
  const n = points.length;
  const d = ORDERS.map((k) => (k === 0 ? Matrix.identity(n) : Matrix.zeros(n, n)));
  for (let i = 0; i < n; i++) {
    const first = Math.max(0, Math.min(n - width, i - (width >> 1)));
    const w = weights(first);
    for (const k of ORDERS.slice(1)) {
      let sum = 0;
      for (let j = first; j < first + width; j++) {
        if (j === i) continue;
        const entry =
          (k * ((w[j - first] / w[i - first]) * d[k - 1].re(i, i) - d[k - 1].re(i, j))) / (points[i] - points[j]);
        d[k].set(i, j, entry);
        sum += entry;
      }
      d[k].set(i, i, -sum);
    }
  }
  return { points, d };
}

/** Chebyshev collocation on n points of [−1, 1]. */
export function chebyshev(n: number): Grid {
  checkInteger('n', n, 2);
  const weights = Array.from({ length: n }, (_, j) => (-1) ** j / (j === 0 || j === n - 1 ? 2 : 1));
  return interpolating(chebyshevPoints(n), n, () => weights);
}

/** Finite differences over `width` of any ascending points, one-sided near the ends. */
export function finiteDifferences(points: readonly number[], width: number): Grid {
  checkInteger('width', width, 2, points.length);
  if (points.some((x, i) => i > 0 && !(x > points[i - 1]))) refuse('points', 'ascend');
  return interpolating(points, width, (first) => weightsOf(points.slice(first, first + width)));
}

/** Fourier collocation on n points of [0, 2π): the circulant matrices with the eigenvalues (i w)ᵏ. */
export function fourier(n: number): Grid {
  checkInteger('n', n, 1);
  const points = Array.from({ length: n }, (_, i) => (2 * Math.PI * i) / n);
  const d = ORDERS.map((k) => {
    if (k === 0) return Matrix.identity(n);
    const column = points.map((_, i) => {
      let sum = 0;
      // The waves w and −w pair up, but for w = n/2, which is its own partner.
      for (let w = 1; 2 * w <= n; w++)
        sum += (2 * w === n ? 1 : 2) * w ** k * Math.cos(points[(w * i) % n] + (k * Math.PI) / 2);
      return sum / n;
    });
    return Matrix.build(n, n, false, (i, j) => column[(i - j + n) % n]);
  });
  return { points, d };
}

/** Σ diag(factors(i)[k]) d[k]. */
function combination(d: readonly Matrix[], factors: (i: number) => readonly number[]): Matrix {
  const rows = Array.from({ length: d[0].rows }, (_, i) => factors(i));
  return d.map((dk, k) => dk.scaleRows(rows.map((row) => row[k] ?? 0))).reduce((sum, term) => sum.plus(term));
}

/**
 * The interior of a grid on [−1, 1], for functions with φ = φ′ = 0 at both ends. It writes φ = (1 − x²) q with
 * q(±1) = 0, so no equation has to give way to a boundary condition.
 */
export function clamped(grid: Grid): Grid {
  const x = grid.points.slice(1, -1);
  const envelope = x.map((xi) => (1 - xi) * (1 + xi));
  const ofQ = grid.d.map((dk) => dk.block(1, 1, x.length, x.length).scaleColumns(envelope.map((e) => 1 / e)));
  // Leibniz: φ⁽ᵏ⁾ = (1 − x²) q⁽ᵏ⁾ − 2k x q⁽ᵏ⁻¹⁾ − k(k − 1) q⁽ᵏ⁻²⁾.
  const d = ORDERS.map((k) =>
    combination(ofQ, (i) => ORDERS.map((j) => [envelope[i], -2 * k * x[i], -k * (k - 1)][k - j] ?? 0)),
  );
  return { points: x, d };
}

/** The grid in a variable y, by the chain rule. `slopes` gives the first four derivatives of x by y. */
function transformed(grid: Grid, points: readonly number[], slopes: (y: number) => readonly number[]): Grid {
  const factors = points
    .map(slopes)
    .map(([p, q, r, s]) => [
      [1],
      [0, p],
      [0, q, p ** 2],
      [0, r, 3 * p * q, p ** 3],
      [0, s, 3 * q * q + 4 * p * r, 6 * p * p * q, p ** 4],
    ]);
  return { points, d: ORDERS.map((k) => combination(grid.d, (i) => factors[i][k])) };
}

/** A grid on [−1, 1], moved linearly to [from, to]. */
export function mapped(grid: Grid, from: number, to: number): Grid {
  if (!(from < to)) refuse('to', `be above ${from}`, to);
  const points = grid.points.map((x) => (from * (1 - x) + to * (1 + x)) / 2);
  return transformed(grid, points, () => [2 / (to - from), 0, 0, 0]);
}

/** A grid on [−1, 1], moved to [0, height] by y = a (1 + x) / (b − x), which puts half of its points below `middle`. */
export function stretched(grid: Grid, height: number, middle: number): Grid {
  if (!(middle > 0 && 2 * middle < height)) refuse('middle', 'lie between 0 and half the height', middle);
  const a = (middle * height) / (height - 2 * middle);
  const b = 1 + (2 * a) / height;
  const points = grid.points.map((x) => (a * (1 + x)) / (b - x));
  return transformed(grid, points, (y) =>
    [1, -2, 6, -24].map((factor, k) => (factor * a * (1 + b)) / (y + a) ** (k + 2)),
  );
}
