import { describe, expect, test } from 'vitest';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { Random } from '../../matgen/matrix/random.ts';
import { laror } from '../../matgen/unitary.ts';
import { ratioOf } from '../common/measure.ts';
import {
  bidiagonalFactors,
  denseBidiagonal,
  equivalenceResidual,
  oneSidedResidual,
  relativeValueError,
  singularValueError,
  svdResidual,
  tripletResidual,
  volumeError,
} from './svd.ts';

const { z } = precisions;
const passes = (measure) => expect(ratioOf(measure, z)).toBeLessThan(10);
const fails = (measure) => expect(ratioOf(measure, z)).toBeGreaterThan(1e4);

function unitaries() {
  const random = new Random([1, 2, 3, 5], z);
  return [5, 3].map((order) => laror('L', Matrix.identity(order), random));
}

describe.each([1, 2 ** -900, 2 ** 900])('at the scale %d', (scale) => {
  const s = [3, 2, 1].map((value) => value * scale);
  const [u, v] = unitaries();
  const sigma = Matrix.diagonal(s, 5, 3);
  const a = u.times(sigma).times(v, 'C');
  const swapped = (x) => x.pickColumns([1, 0, ...Array.from({ length: x.cols - 2 }, (_, k) => k + 2)]);

  test('a whole SVD', () => {
    passes(svdResidual(a, u, { d: s }, v.adjoint()));
    fails(svdResidual(a, u, { d: s }, v.op('T')));
  });

  test.each(['U', 'L'])('a bidiagonal form with UPLO = %s', (uplo) => {
    const b = { d: s, e: [scale, -scale], uplo };
    const product = u.times(denseBidiagonal(b, 5, 3)).times(v, 'C');
    passes(svdResidual(product, u, b, v.adjoint()));
    fails(svdResidual(product, u, { ...b, uplo: uplo === 'U' ? 'L' : 'U' }, v.adjoint()));
  });

  test('some triplets', () => {
    passes(tripletResidual(a, u, s.slice(0, 2), v.adjoint()));
    fails(tripletResidual(a, u.scaled(-1), s.slice(0, 2), v.adjoint()));
  });

  test('vectors of one side', () => {
    passes(oneSidedResidual(a, u.scaled(-1), s));
    passes(oneSidedResidual(a.adjoint(), v, s));
    fails(oneSidedResidual(a, swapped(u), s));
  });

  test('an equivalence, with either factor or neither', () => {
    for (const [left, right] of [[u, v], [u], [undefined, v], []]) {
      passes(equivalenceResidual(a, sigma, left, right));
      fails(equivalenceResidual(a, sigma.scaled(1 + 1e-9), left, right));
    }
    fails(equivalenceResidual(a, sigma, swapped(u)));
    fails(equivalenceResidual(a, sigma, undefined, swapped(v)));
  });

  test('a slice of the values', () => {
    passes(singularValueError(s, s.slice(1), 5, 1, 2));
    fails(singularValueError(s, s.slice(0, 2), 5, 1, 2));
  });
});

test('a tiny singular value of a bidiagonal matrix must be right in all its digits', () => {
  // [1 1; 0 t] has σ₁ σ₂ = t, and σ₁ = √2 to within t².
  const b = { d: [1, 1e-30], e: [1] };
  const s = [Math.SQRT2, 1e-30 / Math.SQRT2];
  passes(relativeValueError(b, s, z.ulp, 0));
  fails(relativeValueError(b, [s[0], s[1] * (1 + 1e-9)], z.ulp, 0));
  passes(relativeValueError(b, [s[0], 0], z.ulp, 1e-29));
});

test('the product of the singular values sees the smallest', () => {
  passes(volumeError([1e-40, 2], [1, 1], [2, 1e-40], 2));
  fails(volumeError([1e-40, 2], [1, 1], [2, 1.000001e-40], 2));
});

test('the reflectors of P begin one column in, unless the matrix is wide, where those of Q begin one row down', () => {
  // With v = (1, 1) and τ = 1 a reflector swaps two coordinates and negates them.
  const ones = (rows, cols) => Matrix.build(rows, cols, false, () => 1);
  const swap = Matrix.fromRows([
    [1, 0, 0],
    [0, 0, -1],
    [0, -1, 0],
  ]);
  const [one, none] = [Matrix.column([1, 0, 0]), Matrix.column([0, 0, 0])];
  expect(bidiagonalFactors(ones(3, 3), none, one).pt.equals(swap)).toBe(true);
  expect(bidiagonalFactors(ones(3, 4), one, none).q.equals(swap)).toBe(true);
});
