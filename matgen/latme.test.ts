import { expect, test } from 'vitest';
import { latme } from './latme.ts';
import { Matrix } from './matrix/matrix.ts';
import { precisions } from './matrix/precision.ts';
import { Random } from './matrix/random.ts';

const stream = (letter) => new Random([1, 2, 3, 5], precisions[letter]);

test.each([
  [3, 3],
  [1, 3],
  [3, 1],
])('latme with kl = %i and ku = %i has the eigenvalues 2, 1 ± 3i and −1', (kl, ku) => {
  const { a } = latme({ n: 4, d: [2, 1, 3, -1], ei: 'RRIR', upper: true, kl, ku }, stream('d'));
  const shifted = (x) => a.plus(Matrix.identity(4), -x);
  const pair = shifted(1).times(shifted(1)).plus(Matrix.identity(4), 9);
  expect(pair.times(shifted(2)).times(shifted(-1)).normMax()).toBeLessThan(1e-11);
  expect(a.equals(a.band(kl, ku))).toBe(true);
  expect(a.abs(3, 2) * a.abs(2, 3)).toBeGreaterThan(0);
});

test.each([
  ['n', { n: -1 }],
  ['ei', { d: [1, 2, 3], ei: 'IRR' }],
  ['ei', { d: [1, 2, 3], ei: 'RII' }],
  ['upper', { upper: 'Y' }],
  ['ds', { ds: [1, 0, 1] }],
  ['modes', { modes: 6 }],
  ['conds', { conds: 0 }],
  ['kl', { kl: 0 }],
  ['ku', { kl: 1, ku: 1 }],
  ['dmax', { dmax: { re: 1, im: 1 } }],
])('latme refuses a wrong %s in %j', (name, wrong) => {
  expect(() => latme({ n: 3, ...wrong }, stream('d'))).toThrow(new RegExp(`^${name} must`));
});
