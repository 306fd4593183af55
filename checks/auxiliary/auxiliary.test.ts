import { expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { Random } from '../../matgen/matrix/random.ts';
import { drawReflectors } from '../../matgen/types/qr/reflectors.ts';
import { difference, type Measure, ratioOf } from '../common/measure.ts';
import { applyBlocks, reflectorProduct } from '../qr/reflectors.ts';
import {
  complexError,
  partwiseError,
  quotient,
  quotientsError,
  representable,
  rescaled,
  scalarError,
  sumOfSquaresError,
} from './scalars.ts';
import {
  blockFactor,
  cosineError,
  reflectorDefect,
  reflectorResidual,
  rotateColumns,
  rotationResidual,
} from './transforms.ts';

const { d, z } = precisions;
const passes = (measure: Measure) => ratioOf(measure, d) < 10;
/** The check passes with a factor of 1 on the right answer, and fails with one that is slightly off or NaN. */
const tellsApart = (check: (factor: number) => Measure) =>
  expect([1, 1 + 1e-13, Number.NaN].map((factor) => passes(check(factor)))).toEqual([true, false, false]);
const sizes = [1, 2 ** 1020, 2 ** -1020];

test('quotients need no intermediate result in range', () => {
  expect(rescaled(2 ** 1000, 3 * 2 ** 1000, 3 * 2 ** -1000)).toBe(2 ** -1000);
  expect(rescaled(Number.MIN_VALUE, Number.MIN_VALUE, 1.25 * 2 ** 1023)).toBe(1.25 * 2 ** 1023);
  const huge = 2 ** 1023;
  tellsApart((f) => complexError(quotient(complex(huge, huge), complex(huge, -huge)), complex(0, f)));
  expect([1e308, Number.MAX_VALUE, Infinity].map((size) => representable(size, d))).toEqual([true, false, false]);
});

test('a subnormal result may be off by its spacing, and no more', () => {
  expect([101, 150].map((k) => passes(scalarError(100 * Number.MIN_VALUE, k * Number.MIN_VALUE)))).toEqual([
    true,
    false,
  ]);
});

test('a small entry or imaginary part is judged by its own size, and one that overflows is not judged', () => {
  const a = Matrix.fromRows([[1e308, complex(1, 1e-200)]]);
  tellsApart((f) => partwiseError(a, Matrix.fromRows([[0, complex(2, 2e-200 * f)]]), (x) => 2 * x, z));
});

test.each(sizes)('3² + 4² + 12² = 13² at the size %d', (s) => {
  tellsApart((f) =>
    sumOfSquaresError({ scale: s, sumsq: 9 }, Matrix.column([4 * s, -12 * s]), { scale: s, sumsq: 169 * f }),
  );
});

test.each(sizes)('the rotation of (3, 4i) at the size %d', (size) => {
  const [f, g] = [complex(3 * size), complex(0, 4 * size)];
  tellsApart((k) => rotationResidual(f, g, { c: 0.6, s: complex(0, -0.8), r: complex(5 * size * k) }));
  expect(passes(rotationResidual(f, g, { c: 0.6, s: complex(0, 0.8), r: complex(5 * size) }))).toBe(false);
  tellsApart((k) => cosineError(f, g, 0.6 * k));
});

test('a tiny cosine must be accurate too', () => {
  tellsApart((k) => cosineError(complex(1e-150), complex(1e150), 1e-300 * k));
});

test.each([
  ['V', 'F', [2, 3, 1]],
  ['V', 'B', [3, -1, -2]],
  ['T', 'F', [3, -1, -2]],
  ['T', 'B', [2, -3, -1]],
  ['B', 'F', [3, -1, -2]],
  ['B', 'B', [-2, 3, -1]],
] as const)('quarter turns of (1, 2, 3) with pivot %s in direction %s', (pivot, direct, turned) => {
  expect(rotateColumns(Matrix.fromRows([[1, 2, 3]]), pivot, direct, [0, 0], [1, 1]).toArray()).toEqual(turned);
});

test.each(sizes)('v = (1, ½) and τ = 1.6 take (3, 4) to −5 at the size %d', (s) => {
  const v = Matrix.column([1, 0.5]);
  tellsApart((f) => reflectorResidual(Matrix.column([3 * s, 4 * s]), { v, tau: complex(1.6) }, complex(-5 * s * f)));
  tellsApart((f) => reflectorDefect({ v, tau: complex(1.6 * f) }));
});

test('a long v with a tiny τ is a reflector', () => {
  tellsApart((f) => reflectorDefect({ v: Matrix.column([1, 1e140]), tau: complex(2e-280 * f) }));
});

test.each(['dense', 'mixed'] as const)('I − V T Vᴴ is the product of %s reflectors', (kind) => {
  const { v, tau } = drawReflectors(9, 6, kind, new Random([1, 2, 3, 5], z));
  const product = reflectorProduct('QR', v, tau);
  tellsApart((f) => difference(product, applyBlocks(v, blockFactor(v, tau).scaled(f), 'L', 'N', Matrix.identity(9))));
});

test('(25 · 2¹⁰⁰⁰) / ((3 + 4i) 2¹⁰⁰⁰) is 3 − 4i, and neither its conjugate nor zero', () => {
  const x = Matrix.fromRows([[complex(25 * 2 ** 1000)]]);
  const ratio = (y) =>
    ratioOf(quotientsError(x, complex(3 * 2 ** 1000, 2 ** 1002), Matrix.fromRows([[y]]), precisions.d), precisions.d);
  expect(ratio(complex(3, -4))).toBeLessThan(3);
  for (const wrong of [complex(3, 4), complex(0)]) expect(ratio(wrong)).toBeGreaterThan(1e15);
});
