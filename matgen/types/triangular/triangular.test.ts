import { expect, test } from 'vitest';
import { precisions } from '../../matrix/precision.ts';
import { Random } from '../../matrix/random.ts';
import { triangularBandTypes, triangularTypes } from './triangular.ts';
import { unitTriangle } from './unit-triangular.ts';

const stream = (letter) => new Random([1, 2, 3, 5], precisions[letter]);

test.each(['s', 'z'])('in %s every type is finite, stays in its band and has the diagonal that it names', (letter) => {
  for (const [types, kd] of [[triangularTypes], [triangularBandTypes, 2]]) {
    for (const { name, make, diag, badPivot } of types) {
      for (const uplo of 'UL') {
        const { a, b } = make({ n: 6, kd, uplo }, stream(letter));
        const width = kd ?? 6;
        expect(a.equals(uplo === 'U' ? a.band(0, width) : a.band(width, 0)), name).toBe(true);
        expect(a.normMax() + (b?.normMax() ?? 0), name).toBeLessThan(precisions[letter].overflow);
        expect(a.diagonal().absolute().toArray().indexOf(0) + 1, name).toBe(badPivot?.(6) ?? 0);
        if (diag === 'U') expect(a.equals(a.triangle(uplo, 'U')), name).toBe(true);
      }
    }
  }
});

test.each(['d', 'z'])('in %s the rotations fill a unit triangle and keep its Frobenius norm', (letter) => {
  // With x = √κ − 1/√κ the border of order 3 holds √2 x twice and x² once.
  const x = 10 - 1 / 10;
  expect(unitTriangle(3, 100, stream(letter)).normFrobenius() ** 2).toBeCloseTo(3 + 4 * x ** 2 + x ** 4, 8);
  const moduli = unitTriangle(8, 100, stream(letter)).absolute().toArray();
  expect(moduli.filter((size) => size > 0)).toHaveLength(36);
});
