import { describe, expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { clusterExamples, eigenvalueExamples } from '../../matgen/types/nonsymmetric/examples.ts';
import {
  balanced,
  balancedVectors,
  canIsolateMore,
  imbalance,
  isBalancing,
  isIsolated,
  unbalancedVectors,
} from '../common/balance.ts';
import { ratioOf } from '../common/measure.ts';
import { invariantsResidual, similarityResidual } from '../common/similarity.ts';
import { triangularForm } from '../reference/schur.ts';
import { clusterCondition, conditionFactor, eigenvalueConditions, separationFactors, valueError } from './condition.ts';
import { afterMove, eigenvalueDrift, mayRefuseSwap } from './reordering.ts';
import {
  diagonalMismatch,
  isPaired,
  isSchurForm,
  nearest,
  schurEigenvalues,
  selectedRows,
  spectrumResidual,
} from './schur.ts';
import { isScaleJustified, sylvesterResidual } from './solves.ts';
import { cosines, eigenResidual, unitNormalization } from './vectors.ts';

const { d } = precisions;
/** A matrix from text such as '1 2; 3 4'. */
const m = (text) => Matrix.fromRows(text.split(';').map((row) => row.trim().split(' ').map(Number)));
const values = (...pairs) => Matrix.fromRows(pairs.map(([re, im]) => [complex(re, im)]));
const passes = (measure) => expect(ratioOf(measure, d)).toBeLessThan(5);
const fails = (measure) => expect(ratioOf(measure, d)).toBeGreaterThan(1e3);

// The pair 1 ± 2i, and 5.
const t = m('1 4 2; -1 1 3; 0 0 5');
const w = values([1, 2], [1, -2], [5, 0]);

test.each([1, 2 ** 1020, 2 ** -1000])('a similarity at size %d', (size) => {
  const [a, q] = [m('1 2; 3 4').scaled(size), m('0 -1; 1 0')];
  passes(similarityResidual(a, q, m('4 -3; -2 1').scaled(size)));
  fails(similarityResidual(a, q, m('4 3; 2 1').scaled(size)));
  passes(invariantsResidual(a, m('4 3; 2 1').scaled(size)));
  fails(invariantsResidual(a, m('4 3; 2 -1').scaled(size)));
  fails(invariantsResidual(a, m('4 3; 0 1').scaled(size)));
});

describe('Schur forms', () => {
  test('have separate blocks in standard form, and only when real', () => {
    expect(isSchurForm(t)).toBe(true);
    for (const wrong of ['1 4; 1 1', '1 4; -1 2', '1 0; -1 1', '1 1 0; -1 1 1; 0 -1 1', '1 0 0; 0 1 0; 1 0 1'])
      expect(isSchurForm(m(wrong)), wrong).toBe(false);
    expect(isSchurForm(t.copy(true))).toBe(false);
  });

  test('show their eigenvalues, in pairs', () => {
    expect(schurEigenvalues(t).equals(w)).toBe(true);
    passes(diagonalMismatch(t, w, d.safeMin));
    fails(diagonalMismatch(t, w.conjugate(), d.safeMin));
    expect([w, w.conjugate(), w.pickRows([0, 2, 1])].map(isPaired)).toEqual([true, false, false]);
    expect([true, false].map((real) => selectedRows([false, true, false], w, real))).toEqual([[0, 1], [1]]);
  });

  test('a spectrum may come in any order, but not with a wrong or a repeated value', () => {
    passes(spectrumResidual(t, w.pickRows([2, 1, 0])));
    fails(spectrumResidual(t, values([1, 2.000001], [1, -2.000001], [5, 0])));
    fails(spectrumResidual(t, w.pickRows([2, 2, 2])));
    expect(ratioOf(spectrumResidual(t, w.scaled(Number.NaN)), d)).toBeNaN();
  });

  test('the double eigenvalue of a Jordan block may split by √ulp', () => {
    passes(spectrumResidual(m('1 1; 0 1'), values([1, 1e-8], [1, -1e-8])));
    fails(spectrumResidual(m('1 1; 0 1'), values([1, 1e-5], [1, -1e-5])));
  });

  test('a move takes whole blocks', () => {
    expect(afterMove(t, 2, 3)).toEqual({ order: [2, 0, 1], from: 1, to: 2 });
    const moved = m('5 1 1; 0 1 2; 0 -2 1');
    passes(eigenvalueDrift(t, [2, 0, 1], moved, true, d.ulp));
    fails(eigenvalueDrift(t, [0, 1, 2], moved, true, d.ulp));
    passes(eigenvalueDrift(t, [0, 1, 2], moved, false, d.ulp));
    fails(eigenvalueDrift(t, [0, 1], moved, false, d.ulp));
    const close = m('1 1 1; -1e-12 1 1; 0 0 1');
    const notAdjacent = m('1 1 1 1; -1e-12 1 1 1; 0 0 5 1; 0 0 0 1');
    const refusals = [close, t, notAdjacent, m('1 1; 0 1')].map((form) => mayRefuseSwap(form, () => true, d.ulp));
    expect(refusals).toEqual([true, false, false, false]);
    expect(mayRefuseSwap(close, () => false, d.ulp)).toBe(false);
  });
});

test('the vectors of 1 ± 2i in [1 4; −1 1] are (2, ±i) and (1, ±2i)', () => {
  const [a, pair, right, left] = [t.block(0, 0, 2, 2), w.pickRows([0, 1]), m('2 0; 0 1'), m('1 0; 0 2')];
  passes(eigenResidual('R', a, pair, right));
  passes(eigenResidual('L', a, pair, left));
  for (const wrong of [left, m('2 0; 0 -1'), m('0 0; 0 0')]) fails(eigenResidual('R', a, pair, wrong));
  passes(unitNormalization(right.scaled(5 ** -0.5), pair));
  fails(unitNormalization(right, pair));
  fails(unitNormalization(left.scaled(5 ** -0.5), pair));
  expect(cosines(left, right, pair)[1]).toBeCloseTo(0.8, 14);
});

test('a balancing moves row 1 to the end and scales the rest', () => {
  const a = m('7 0 0; 1 1 4096; 2 1 1');
  const balancing = { ilo: 1, ihi: 2, scale: [1, 64, 1] };
  const b = balanced(a, balancing);
  expect(b.equals(m('1 64 2; 64 1 0.015625; 0 0 7'))).toBe(true);
  expect([...'BPSN'].map((job) => isBalancing(balancing, job))).toEqual([true, false, false, false]);
  expect(isBalancing({ ...balancing, scale: [1, 64, 4] }, 'B')).toBe(false);
  expect([b, a].map((x) => isIsolated(x, balancing))).toEqual([true, false]);
  expect([2, 3].map((ihi) => canIsolateMore(b, { ...balancing, ihi }))).toEqual([false, true]);
  expect(imbalance(b, balancing, d)).toBeLessThan(1);
  expect(imbalance(balanced(a, { ...balancing, scale: [1, 1, 1] }), balancing, d)).toBeGreaterThan(1000);
  const [y, x] = (['L', 'R'] as const).map((side) => unbalancedVectors(side, Matrix.identity(3), balancing));
  expect(y.adjoint().times(a).times(x).equals(b)).toBe(true);
  expect(balancedVectors('L', y, balancing).equals(Matrix.identity(3))).toBe(true);
});

describe('condition numbers', () => {
  test.each(eigenvalueExamples)('by their definitions are the closed forms (%#)', ({ a, values }) => {
    const form = triangularForm(Matrix.fromRows(a));
    const found = eigenvalueConditions(
      form,
      values.map(({ w }) => nearest(form.diagonal(), w)),
    );
    for (const [k, { s, sep }] of values.entries()) {
      expect(found[k].s).toBeCloseTo(s, 10);
      expect(found[k].sep).toBeGreaterThanOrEqual(sep * (1 - 1e-10));
      expect(found[k].sep).toBeLessThanOrEqual(sep * 1.3);
    }
  });

  test('of a cluster', () => {
    const [{ a, s, sep }] = clusterExamples;
    expect(clusterCondition(Matrix.fromRows(a), 1)).toEqual({ s: expect.closeTo(s, 14), sep: expect.closeTo(sep, 14) });
    expect(clusterCondition(t, 3)).toEqual({ s: 1, sep: 10 });
  });

  test('may differ only as far as the backward error moves them', () => {
    const exact = { s: 0.5, sep: 1e-3 };
    expect(conditionFactor('s', exact, { s: 0.005, sep: 1e-3 }, 1e-15)).toBeCloseTo(100);
    expect(conditionFactor('s', exact, { s: 0.005, sep: 1e-3 }, 1e-3)).toBe(1);
    expect(conditionFactor('sep', exact, { s: 0.5, sep: -1 }, 1e-15)).toBeNaN();
    passes(valueError(0.5 + 1e-12, exact, 1e-15, d.ulp));
    fails(valueError(0.5 + 1e-8, exact, 1e-15, d.ulp));
    expect(separationFactors(1e-4, exact, 1e-15, 2, d).low).toBeCloseTo(5);
    expect(separationFactors(0.1, exact, 1e-15, 2, d).high).toBeCloseTo(50);
  });
});

test('a scaled solution needs its SCALE, and a reason for it', () => {
  const equation = { a: m('1 2; 0 3'), b: m('1'), c: m('6; 8') };
  passes(sylvesterResidual(equation, m('0.5; 1'), 0.5, d));
  fails(sylvesterResidual(equation, m('0.5; 1'), 1, d));
  expect(isScaleJustified(equation, m('0.5; 1'), 0.5, d)).toBe(false);
  expect(isScaleJustified(equation, m('0; 0'), 0, d)).toBe(false);
  const huge = { a: m('1e-200'), c: m('1e200') };
  passes(sylvesterResidual(huge, m('1e300'), 1e-100, d));
  fails(sylvesterResidual(huge, m('2e300'), 1e-100, d));
  expect(isScaleJustified(huge, m('1e300'), 1e-100, d)).toBe(true);
});
