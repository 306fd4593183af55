import { describe, expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { hermitianGap } from '../common/hermitian-product.ts';
import { difference, distance, ratioOf, relative } from '../common/measure.ts';
import { orthogonality, rowOrthogonality } from '../common/orthogonality.ts';
import { decompositionResidual, dense, panelReduction, reductionFactor, subspaceResiduals } from './decomposition.ts';
import { sturmAgrees, sturmCounter } from './sturm.ts';

const n = 9;
const angle = Math.PI / (n + 1);
const t = { d: Array(n).fill(2), e: Array(n - 1).fill(-1) };
const w = t.d.map((_, k) => 2 - 2 * Math.cos((k + 1) * angle));
const z = Matrix.build(n, n, false, (i, k) => Math.sqrt(2 / (n + 1)) * Math.sin((i + 1) * (k + 1) * angle));
const ratio = (measure) => ratioOf(measure, precisions.d);

function nudged(matrix, by = 1e-11) {
  const copy = matrix.copy();
  copy.set(1, 1, copy.re(1, 1) + by);
  return copy;
}

describe.each([1, 2 ** 1021, 2 ** -1010])('the 1-2-1 matrix times %d', (s) => {
  const a = dense(t).scaled(s);
  const values = { d: w.map((value) => value * s) };

  test('its closed-form decomposition passes, and one wrong entry fails', () => {
    expect(ratio(decompositionResidual(a, z, values))).toBeLessThan(5);
    expect(ratio(decompositionResidual(a, nudged(z), values))).toBeGreaterThan(100);
    expect(ratio(decompositionResidual(a, nudged(z, Number.NaN), values))).toBeNaN();
  });

  test('with KBAND = 1 the off-diagonal counts', () => {
    const diagonal = Matrix.diagonal(values.d);
    const band = (sign) => ({ d: t.d.map((x) => x * s), e: t.e.map((x) => x * s * sign) });
    expect(ratio(decompositionResidual(diagonal, z.adjoint(), band(1)))).toBeLessThan(5);
    expect(ratio(decompositionResidual(diagonal, z.adjoint(), band(-1)))).toBeGreaterThan(1e10);
  });

  test('only the direct residual sees an error that is orthogonal to the subspace', () => {
    const some = { d: values.d.slice(0, 1) };
    const tilted = subspaceResiduals(a, z.columns(0, 1).plus(z.columns(8), 1e-9), some);
    expect(ratio(subspaceResiduals(a, z.columns(0, 1), some).direct)).toBeLessThan(5);
    expect(ratio(tilted.projected)).toBeLessThan(5);
    expect(ratio(tilted.direct)).toBeGreaterThan(1000);
    expect(ratio(subspaceResiduals(a, z.columns(1, 2), some).projected)).toBeGreaterThan(1e10);
  });

  test('Sturm counts place each eigenvalue', () => {
    const scaled = { d: t.d.map((x) => x * s), e: t.e.map((x) => x * s) };
    expect(w.map((value) => sturmCounter(scaled)((value + 0.01) * s))).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(sturmAgrees(scaled, values.d.slice(2, 5), 1e-14 * s, 2)).toBe(true);
    expect(sturmAgrees(scaled, values.d.slice(2, 5), 1e-14 * s, 3)).toBe(false);
    expect(sturmAgrees(scaled, [Number.NaN], 1e-14 * s)).toBe(false);
  });
});

test('orthogonality and differences see one wrong entry', () => {
  for (const check of [orthogonality, rowOrthogonality, (q) => difference(z, q, n)]) {
    expect(ratio(check(z))).toBeLessThan(5);
    expect(ratio(check(nudged(z)))).toBeGreaterThan(100);
  }
  expect(ratio(distance([1, 2], [1]))).toBe(2 ** 52);
});

test.each(['U', 'L'])('the reflectors of a reduction multiply out (%s)', (uplo) => {
  // With v = (1, i) and τ = 1, H = I − v vᴴ = [0 i; −i 0] on the two rows that it touches.
  const v = Matrix.zeros(3, 3, true);
  if (uplo === 'L') v.put(2, 0, complex(0, 1));
  else v.put(0, 2, complex(0, -1));
  const q = reductionFactor(uplo, v, Matrix.column(uplo === 'L' ? [1, 0] : [0, 1]));
  const k = uplo === 'L' ? 1 : 0;
  const swap = Matrix.fromRows([
    [0, complex(0, 1)],
    [complex(0, -1), 0],
  ]);
  expect(q.block(k, k, 2, 2).minus(swap).normMax()).toBe(0);
});

test('ratios are capped at 1/ulp, and neither NaN nor an infinite scale passes', () => {
  expect(ratioOf(relative(1, 0), precisions.s)).toBe(2 ** 23);
  expect(ratioOf(relative(0, 0), precisions.s)).toBe(0);
  expect(ratio(relative(1, Infinity))).toBeNaN();
  expect(ratio(relative(Number.NaN, 1))).toBeNaN();
});

test('a panel stands for the reduced matrix, and a wrong W for another', () => {
  // v = (1, 1) and τ = 1 swap and negate the last two rows, and w = τ A v − τ² (vᵀ A v) v / 2.
  const a = Matrix.fromRows([
    [1, 0, 3],
    [0, 2, 1],
    [3, 1, 6],
  ]);
  const stored = Matrix.fromRows([
    [1, 0, 0],
    [1, 2, 0],
    [1, 1, 6],
  ]);
  const gap = (last) => {
    const panel = { a: stored, e: [-3, Number.NaN], tau: Matrix.column([1, Number.NaN]) };
    const { q, reduced } = panelReduction('L', { ...panel, w: Matrix.column([Number.NaN, -2, last]) });
    return ratio(difference(a, q.times(reduced).times(q, 'C')));
  };
  expect(gap(2)).toBe(0);
  expect(gap(2 + 1e-11)).toBeGreaterThan(100);
});

test('the half product sees one wrong entry wherever it is, as the whole product does', () => {
  const order = 203;
  for (const [i, j] of [
    [0, 0],
    [202, 1],
    [1, 202],
    [100, 101],
    [202, 202],
  ]) {
    const q = Matrix.identity(order, order, true);
    q.set(i, j, q.re(i, j) + 3e-9, 4e-9);
    const whole = Matrix.identity(order).minusProduct(q, q, 'C').norm1();
    expect(whole).toBeGreaterThan(4e-9);
    expect(hermitianGap(Matrix.identity(order), q, q) / whole).toBeCloseTo(1, 6);
  }
});
