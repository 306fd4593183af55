import { describe, expect, it } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { mapPencil } from '../../matgen/matrix/pencil.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { Random } from '../../matgen/matrix/random.ts';
import { tiltedTypes } from '../../matgen/types/generalized/coupled-pencils.ts';
import { pencilTypes, rotated } from '../../matgen/types/generalized/pencils.ts';
import { laror } from '../../matgen/unitary.ts';
import { entrywiseError, ratioOf } from '../common/measure.ts';
import { twoSidedEquivalence } from '../common/similarity.ts';
import { hessenbergTriangular } from '../reference/qz.ts';
import { balancedPencil, canIsolateEigenvalue, hasLostLine, spread } from './balance.ts';
import {
  conditionsOf,
  factorApart,
  hasClosePair,
  pencilSeparation,
  projectorBounds,
  sylvesterPairResidual,
} from './conditioning.ts';
import { normChange, oneSidedEquivalence } from './equivalence.ts';
import {
  blocksOf,
  crossings,
  diagonalError,
  diagonalQuotients,
  excessOverNorms,
  isHessenbergTriangular,
  isSchurPencil,
  isStandardized,
  pairScaleError,
  pairsOf,
} from './schur.ts';
import { shiftError } from './shifts.ts';
import { Spectrum } from './spectrum.ts';

const { ulp } = precisions.d;
const ratio = (measure) => ratioOf(measure, precisions.d);
const stream = (letter = 'd') => new Random([1, 2, 3, 5], precisions[letter]);
const rows = (...entries) => Matrix.fromRows(entries);
const quotients = (alpha, beta) => ({ alpha: rows(...alpha.map((x) => [x])), beta: Matrix.column(beta) });
const scalarPencil = (a, b) => ({ a: rows([a]), b: rows([b]) });
const rotation = { a: rows([1, 1], [-1, 1]), b: Matrix.identity(2) };

it('accepts an equivalence from both factors, one or none, and no other', () => {
  const random = stream('z');
  const [q, z] = [0, 1].map(() => laror('L', Matrix.identity(5), random));
  const inner = { a: random.matrix(5, 5), b: random.matrix(5, 5) };
  const outer = mapPencil(inner, (m) => q.times(m).times(z, 'C'));
  const measures = (result) =>
    [
      twoSidedEquivalence(outer.a, q, result.a, z),
      oneSidedEquivalence('L', outer, q, result, 0),
      oneSidedEquivalence('R', outer, z, result, 0),
      normChange(outer.a, result.a),
    ].map(ratio);
  expect(Math.max(...measures(inner))).toBeLessThan(5);
  expect(Math.min(...measures({ ...inner, a: inner.a.scaled(1 + 1e-10) }))).toBeGreaterThan(1000);
});

describe('α and β apart', () => {
  const pencil = { a: rows([3, 1], [1, -2]), b: rows([2, -3], [0, -3]) };

  it('give the determinant of T in a pair, and stay below its norm', () => {
    const error = (...beta) => ratio(pairScaleError(pencil, quotients([1, 1], beta)));
    expect(error(1.5, 4)).toBeLessThan(1);
    expect(Math.min(error(1, 1.49), error(0.6, 10))).toBeGreaterThan(1e13);
  });

  it('stay below the norms of A and B', () => {
    const error = (alpha, beta) => ratio(excessOverNorms(pencil, quotients([1, alpha], [1, beta])));
    expect(error(3.8, 4.6)).toBe(0);
    expect(Math.min(error(3.9, 1), error(1, 4.7))).toBeGreaterThan(1e10);
  });
});

it('lets two eigenvalues meet only under a change of about their distance', () => {
  const spectrum = new Spectrum({ a: Matrix.diagonal([1, 1.001, 3]), b: Matrix.identity(3) });
  const meet = (x, y) => spectrum.mayMeet(quotients([x], [1]), quotients([y], [1]), 1e-3);
  expect([meet(1, 1.001), meet(1, 3)]).toEqual([true, false]);
});

describe('a Schur form', () => {
  it('is sorted by swapping each leading block with the others above it', () => {
    const pairs = crossings(blocksOf(Matrix.identity(4)), ({ at }) => at % 2 === 0);
    expect(pairs.map((pair) => pair.map(({ at }) => at))).toEqual([[1, 2]]);
  });

  it('has no overlapping blocks, and none at all if it is complex', () => {
    expect(isSchurPencil(rotation)).toBe(true);
    expect(isSchurPencil(mapPencil(rotation, (m) => m.copy(true)))).toBe(false);
    expect(isSchurPencil({ a: rows([1, 1, 1], [1, 1, 1], [0, 1, 1]), b: Matrix.identity(3) })).toBe(false);
    expect(isSchurPencil({ a: rotation.b, b: rotation.a })).toBe(false);
  });

  it('is standardized with positive diagonal blocks in T', () => {
    expect(isStandardized(rotation)).toBe(true);
    expect(isStandardized({ ...rotation, b: rows([1, 1], [0, 1]) })).toBe(false);
    expect(isStandardized(scalarPencil(1, -1))).toBe(false);
  });

  it('has the eigenvalues of its blocks, at any common scale of α and β', () => {
    const right = quotients([complex(3, 3), complex(1, -1)], [3, 1]);
    expect(ratio(diagonalError(rotation, right))).toBeLessThan(2);
    expect(ratio(diagonalError(rotation, diagonalQuotients(rotation)))).toBeLessThan(5);
    expect(ratio(diagonalError(rotation, { ...right, beta: Matrix.column([3, 1 + 1e-9]) }))).toBeGreaterThan(1e5);
    expect(ratio(diagonalError(scalarPencil(2, 4), quotients([1], [2])))).toBeGreaterThan(1e12);
    expect(pairsOf(right.alpha)).toEqual([{ at: 0, size: 2 }]);
    expect(pairsOf(right.alpha.conjugate())).toBeUndefined();
  });
});

describe('the spectrum', () => {
  const [alpha, beta] = [
    [0, 1, -2, 3, 1],
    [1, 1, 1, 1, 0],
  ];
  const dense = rotated({ a: Matrix.diagonal(alpha), b: Matrix.diagonal(beta) }, stream());
  const error = (x, y = beta) => ratio(new Spectrum(dense).error(quotients(x, y), ulp));

  it('is accepted in any order, with 0 and ∞, also from our Hessenberg-triangular form', () => {
    expect(error(alpha.toReversed(), beta.toReversed())).toBeLessThan(3);
    const reduced = hessenbergTriangular(dense);
    expect(isHessenbergTriangular(reduced)).toBe(true);
    expect(ratio(new Spectrum(reduced).error(quotients(alpha, beta), ulp))).toBeLessThan(3);
  });

  it('is refused with a wrong value, a repeated one, 0/0 or NaN', () => {
    expect(error([0, 1 + 1e-9, -2, 3, 1])).toBeGreaterThan(1e4);
    expect(error([0, 1, 1, 3, 1])).toBeGreaterThan(1e12);
    expect(error([0, 1, -2, 3, 0])).toBeGreaterThan(1e12);
    expect(error([0, 1, Number.NaN, 3, 1])).toBeNaN();
  });

  it('lets the eigenvalues of a Jordan block move by a root of ulp', () => {
    const spectrum = new Spectrum({ a: rows([1, 1], [0, 1]), b: Matrix.identity(2) });
    const moved = (by) => ratio(spectrum.error(quotients([1 + by, 1 - by], [1, 1]), ulp));
    expect(moved(1e-8)).toBeLessThan(1);
    expect(moved(1e-6)).toBeGreaterThan(100);
  });

  it('tells an order, and which eigenvalues lie on the imaginary axis', () => {
    const [spectrum, values] = [new Spectrum(dense), quotients(alpha, beta)];
    expect(ratio(spectrum.drift(values, quotients([1, 0, -2, 3, 1], beta), ulp))).toBeGreaterThan(1e12);
    expect(alpha.map((_, j) => spectrum.nearAxis(values, j, 1e-14))).toEqual([true, false, false, false, true]);
  });

  it.each(['d', 'z'])('is found for every type in precision %s', (letter) => {
    for (const { make, name } of pencilTypes) {
      const { form } = new Spectrum(make({ n: 12, power: 700 }, stream(letter)));
      expect(isSchurPencil(form), name).toBe(true);
    }
  });
});

describe('conditioning', () => {
  it('gives Dif of two numbers, and of a complex pair', () => {
    // [2 −1; 1 −2] has the singular values 3 and 1.
    expect(pencilSeparation(scalarPencil(2, 1), scalarPencil(1, 2))).toBeCloseTo(1, 14);
    expect(conditionsOf(new Spectrum(rotation).form, 1).dif).toBeCloseTo(Math.sqrt(3 - Math.sqrt(5)), 14);
  });

  it('gives S as the known eigenvectors do', () => {
    const spectrum = new Spectrum(rotated(tiltedTypes[0].make({ alpha: 1, beta: 1, x: 2, y: 10 }, stream()), stream()));
    const [first, last] = spectrum.match(quotients([2, 6], [1, 1])).map((k) => conditionsOf(spectrum.form, k).s);
    expect(first).toBeCloseTo(Math.sqrt(5 / 301), 9);
    expect(last).toBeCloseTo(Math.sqrt(37 / 9), 9);
  });

  // R = 3 and L = 4 solve 2 R − L = 2 and R − 2 L = −5.
  const form = { a: rows([2, 2], [0, 1]), b: rows([1, -5], [0, 2]) };

  it('gives the projector bounds, and tells close blocks', () => {
    expect(projectorBounds(form, 1).map((p) => p ** -2)).toEqual([expect.closeTo(10, 12), expect.closeTo(17, 12)]);
    expect([0.1, 0.2].map((share) => hasClosePair(form, [blocksOf(form.a)], share))).toEqual([false, true]);
    expect(hasClosePair(form, [], 0.2)).toBe(false);
  });

  it('checks a Sylvester pair and its adjoint', () => {
    const residual = (trans, c, f) =>
      ratio(
        sylvesterPairResidual(
          trans,
          [scalarPencil(2, 1), scalarPencil(1, 2)],
          scalarPencil(c, f),
          scalarPencil(3, 4),
          0.5,
        ),
      );
    expect([residual('N', 4, -10), residual('C', 20, -22)]).toEqual([0, 0]);
    expect(Math.min(residual('C', 4, -10), residual('N', 20, -22))).toBeGreaterThan(1e12);
  });

  it('compares estimates above the noise only', () => {
    expect([factorApart(1, 4, 0), factorApart(0, 1e-20, 1), factorApart(Number.NaN, 1, 0)]).toEqual([4, 1, Infinity]);
  });
});

it('finds the shifts in a first column', () => {
  // (A − I)(A − 2I) e₁ = (2, 2, 1).
  const pencil = { a: rows([0, 0, 1], [1, 5, 0], [0, 1, 0]), b: Matrix.identity(3) };
  const error = (shift) => ratio(shiftError(pencil, quotients([1, shift], [1, 1]), Matrix.column([-4, -4, -2])));
  expect(error(2)).toBeLessThan(1);
  expect(error(2 + 1e-9)).toBeGreaterThan(1e4);
});

it('balances rows and columns apart, and tells what is left to do', () => {
  const pencil = { a: rows([1, 2, 3], [0, 0, 4], [5, 6, 7]), b: Matrix.zeros(3, 3) };
  const balancing = { ilo: 1, ihi: 2, lscale: [10, 1, 2], rscale: [1, 100, 3] };
  const balanced = balancedPencil(pencil, balancing);
  const wanted = rows([10, 2000, 30], [5, 600, 7], [0, 0, 4]);
  expect(ratio(entrywiseError(wanted, balanced.a, 1e-300))).toBe(0);
  expect(ratio(entrywiseError(wanted, pencil.a, 1e-300))).toBeGreaterThan(1e12);
  expect(spread(balanced, balancing)).toBe(200);
  const lost = (factor) => hasLostLine(balancedPencil(pencil, { ...balancing, rscale: [factor, 1, 3] }), balancing);
  expect([1, 0, Infinity].map(lost)).toEqual([false, true, true]);
  expect([canIsolateEigenvalue(balanced, balancing), canIsolateEigenvalue(pencil, { ...balancing, ihi: 3 })]).toEqual([
    false,
    true,
  ]);
});
