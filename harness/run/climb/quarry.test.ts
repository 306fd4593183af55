import { expect, test } from 'vitest';
import { hermitianEigenvalues } from '../../../checks/reference/spectrum.ts';
import { isolated } from '../../../matgen/matrix/arena.ts';
import { Random } from '../../../matgen/matrix/random.ts';
import { makePlan } from '../plan/make-plan.ts';
import { matricesOf, Quarry } from './quarry.ts';

/** Visits the matrices of a long chain of variations on the first test of a routine that takes any. */
function walk(routine, visit) {
  const [job] = makePlan({ routine: [routine] }, []).jobs;
  const requests = { level: 'standard', sizes: [1, 2, 3, 4, 5, 6] };
  const quarry = job.tests
    .map((test) => new Quarry(job, { job: 0, test, requests, extreme: false }))
    .find(({ forms }) => forms.length > 0);
  const random = new Random([1, 2, 3, 5], quarry.precision);
  let [last, legal] = [undefined, 0];
  for (let k = 0; k < 300; k++)
    isolated(() => {
      const start = last && k % 20 ? matricesOf(last.trial) : quarry.start(random);
      const next = start && quarry.variant(start, 1, random);
      if (!next) return;
      [last, legal] = [next, legal + 1];
      const matrices = matricesOf(next.trial);
      for (const a of matrices) {
        const sizes = a.absolute().toArray().filter(Boolean);
        expect(Math.max(...sizes) < 2 ** 11 && Math.min(...sizes) > quarry.precision.ulp ** 3).toBe(true);
        expect(a.equals(a.rounded(quarry.precision))).toBe(true);
      }
      visit(...matrices);
    });
  expect(legal).toBeGreaterThan(150);
}

test('a definite pair stays Hermitian, of one order, and B definite', () =>
  walk('chegv', (a, b) => {
    expect(a.equals(a.adjoint()) && b.equals(b.adjoint()) && a.rows === b.rows).toBe(true);
    expect(hermitianEigenvalues(b)[0]).toBeGreaterThan(0);
  }));

test('a tridiagonal matrix stays so', () => walk('dgttrf', (a) => expect(a.equals(a.band(1, 1))).toBe(true)));

test('a triangle stays one', () =>
  walk('strtri', (a) => expect(a.equals(a.triangle('U')) || a.equals(a.triangle('L'))).toBe(true)));
