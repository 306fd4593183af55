import { expect, test } from 'vitest';
import { tridiagonalEigenvalues } from '../../../../checks/reference/spectrum.ts';
import { precisions } from '../../../../matgen/matrix/precision.ts';
import { Random } from '../../../../matgen/matrix/random.ts';
import { hardTridiagonalTypes } from '../../../../matgen/types/symmetric/tridiagonal.ts';

const spectrum = (name, n) =>
  tridiagonalEigenvalues(
    hardTridiagonalTypes.find((type) => type.name === name).make({ n }, new Random([1, 2, 3, 5], precisions.d)),
  );

test('the matrices have their known eigenvalues', () => {
  for (const [k, value] of spectrum('clement', 8).entries()) expect(value).toBeCloseTo(2 * k - 7, 12);
  for (const [k, value] of spectrum('one-two-one', 8).entries())
    expect(value).toBeCloseTo(2 - 2 * Math.cos(((k + 1) * Math.PI) / 9), 13);
  // The two largest of W₂₁⁺ agree to fourteen digits (Wilkinson, The Algebraic Eigenvalue Problem).
  for (const value of spectrum('wilkinson', 21).slice(-2)) expect(value).toBeCloseTo(10.7461941829034, 11);
  const top = spectrum('wilkinson', 11)[10];
  for (const value of spectrum('glued-wilkinson', 33).slice(-3)) expect(value).toBeCloseTo(top, 6);
});
