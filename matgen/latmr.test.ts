import { expect, test } from 'vitest';
import { latmr } from './latmr.ts';
import { precisions } from './matrix/precision.ts';
import { Random } from './matrix/random.ts';

const draw = (options, letter = 'z') =>
  latmr({ m: 3, n: 3, ...options }, new Random([1, 2, 3, 5], precisions[letter])).a;

test('latmr grades and pivots the matrix that it would otherwise draw', () => {
  const [dl, dr] = [
    [1, 2, 4],
    [8, 1, 0.5],
  ];
  const expected = draw({}).scaleRows(dl).scaleColumns(dr).pickRows([2, 1, 0]);
  expect(draw({ grade: 'B', dl, dr, pivtng: 'L', ipivot: [3, 2, 3] }).equals(expected)).toBe(true);
});

test.each([Number.MAX_VALUE / 2, 1, 2 ** -1000])('latmr scales a tall band matrix to %d', (anorm) => {
  expect(draw({ m: 9, n: 2, pack: 'Z', mode: 1, dmax: 1e-9, anorm }).normMax() / anorm).toBeCloseTo(1, 14);
});

test.each([
  ['sym', { sym: 'P' }],
  ['grade', { sym: 'H', grade: 'S' }],
  ['grade', { m: 2, grade: 'E' }],
  ['dl', { grade: 'E', dl: [1, 0, 1] }],
  ['model', { grade: 'L', model: 9 }],
  ['condr', { grade: 'R', condr: 0 }],
  ['pivtng', { sym: 'S', pivtng: 'L' }],
  ['ipivot', { pivtng: 'L' }],
  ['ipivot', { pivtng: 'L', ipivot: [1, 2, 4] }],
  ['sparse', { sparse: 2 }],
  ['anorm', { sparse: 1, anorm: 1 }],
  ['pack', { pack: 'L' }],
])('latmr refuses a wrong %s in %j', (name, wrong) => {
  expect(() => draw(wrong)).toThrow(`${name} must`);
});
