import { expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { difference, ratioOf } from '../common/measure.ts';
import { choleskyFactor, definitePencilResidual, splitFactor, standardForm } from './definite-pencil.ts';

const ratio = (measure) => ratioOf(measure, precisions.d);
const i = (im) => complex(0, im);
const w = [-3, 5];

// B = L Lᴴ, and each A is made so that its standard form is diag(w), and Z is L⁻ᴴ or L.
const factors = () => ({
  l: Matrix.fromRows([
    [2, 0],
    [i(1), 1],
  ]),
  inverse: Matrix.fromRows([
    [0.5, 0],
    [i(-0.5), 1],
  ]),
});

test('the Cholesky factor of L Lᴴ is L', () => {
  const { l } = factors();
  expect(choleskyFactor(l.times(l, 'C')).equals(l)).toBe(true);
});

test.each([1, 2, 3])('type %d: a known eigensystem passes, and a wrong eigenvalue fails', (itype) => {
  const { l, inverse } = factors();
  const side = itype === 1 ? l : inverse.adjoint();
  const [a, b] = [side.scaleColumns(w).times(side, 'C'), l.times(l, 'C')];
  const z = itype === 3 ? l : inverse.adjoint();
  const { c, toStandard } = standardForm(itype, a, l);
  expect(ratio(difference(Matrix.diagonal(w), c))).toBeLessThan(2);
  expect(ratio(difference(Matrix.identity(2), toStandard.times(z)))).toBeLessThan(2);
  expect(ratio(definitePencilResidual(itype, a, b, z, w).plain)).toBeLessThan(2);
  for (const measure of Object.values(definitePencilResidual(itype, a, b, z, [-3, 5 + 1e-11])))
    expect(ratio(measure)).toBeGreaterThan(100);
});

test('the split factor is upper triangular above the split, and lower triangular below it', () => {
  const stored = Matrix.fromRows([
    [1, i(2), 0],
    [0, 3, i(4)],
    [0, 0, 5],
  ]);
  const s = Matrix.fromRows([
    [1, i(2), 0],
    [0, 3, 0],
    [0, i(-4), 5],
  ]);
  expect(splitFactor('U', stored, 1).equals(s)).toBe(true);
  expect(splitFactor('L', stored.adjoint(), 1).equals(s)).toBe(true);
});
