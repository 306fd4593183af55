import { describe, expect, test } from 'vitest';
import { floats, fortran, fromFortran, toFortran } from '../../fixtures/testing/fortran.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';
import { abs, conj, div, sub } from '../matrix/complex.ts';
import { precisions } from '../matrix/precision.ts';
import { realForm } from './orr-sommerfeld.ts';
import { flowProblems } from './problems.ts';
import { boundaryLayer, falknerSkan } from './profiles.ts';

describe('Falkner–Skan profiles', () => {
  test.each([
    [0, 0.4695999884],
    [0.5, 0.9276800398],
    [1, 1.2325876568],
    [-0.1, 0.3192697598],
  ])('β = %d has the published f″(0) = %d', (beta, wallShear) => {
    expect(falknerSkan(beta).wallShear).toBeCloseTo(wallShear, 10);
  });

  test.each([-0.19, 0, 1])('β = %d has a unit displacement thickness in that length, and a matching U″', (beta) => {
    const profile = boundaryLayer(beta, 'displacement');
    const h = 1e-3;
    let deficit = 0;
    for (let y = h / 2; y < 30; y += h) deficit += h * (1 - profile(y).u);
    expect(deficit).toBeCloseTo(1, 6);
    const second = (profile(1 - h).u - 2 * profile(1).u + profile(1 + h).u) / h ** 2;
    expect(profile(1).curvature).toBeCloseTo(second, 5);
  });

  test.each([-0.2, 2, Number.NaN])('β = %d is refused', (beta) => {
    expect(() => falknerSkan(beta)).toThrow('beta must');
  });
});

/** How far the nearest eigenvalue, by reference LAPACK's ZGGEV, lies from each target. */
function distances({ a, b }, targets) {
  const { z } = precisions;
  const n = a.rows;
  const [alpha, beta, none, work, rwork] = [n, n, 1, 2 * n, 4 * n].map((count) => floats(z, count));
  const info = new Int32Array(1);
  const pencil = [toFortran(z, a), n, toFortran(z, b), n];
  fortran(installed.reference)(
    'zggev',
    'N',
    'N',
    n,
    ...pencil,
    alpha,
    beta,
    none,
    1,
    none,
    1,
    work,
    2 * n,
    rwork,
    info,
  );
  expect(info[0]).toBe(0);
  const [tops, bottoms] = [fromFortran(z, alpha, n), fromFortran(z, beta, n)];
  const values = Array.from({ length: n }, (_, k) => div(tops.get(k), bottoms.get(k)));
  return targets.map((target) => Math.min(...values.map((value) => abs(sub(value, target))).filter(Number.isFinite)));
}

describe.skipIf(lacks(installed.reference, installed.referenceBlas))('Orr–Sommerfeld pencils', () => {
  test.each(flowProblems)('$name has the published eigenvalue', ({ pencil, published, accuracy }) => {
    expect(distances(pencil(), [published])[0]).toBeLessThan(accuracy);
  });

  test('the real form has it and its conjugate', () => {
    const { pencil, published, accuracy } = flowProblems[0];
    const { a, b } = pencil();
    const found = distances({ a: realForm(a), b: realForm(b) }, [published, conj(published)]);
    expect(Math.max(...found)).toBeLessThan(accuracy);
  });
});
