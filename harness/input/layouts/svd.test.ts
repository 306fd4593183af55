import { expect, test } from 'vitest';
import { JobCases } from '../../run/plan/cases.ts';
import { makePlan } from '../../run/plan/make-plan.ts';
import { parseInput } from '../read-inputs.ts';

const read = (...lines) => parseInput('test.in', `${lines.join('\n')}\n`);

/** The dimensions of the problems that a file leads to. */
function dimensions(file, ...names) {
  const cases = new JobCases(makePlan({ precision: ['d'] }, [file]).jobs[0]);
  return [...new Set(Array.from(cases.problems(), ({ point }) => names.map((name) => point[name]).join('×')))];
}

test('an SVD file pairs its values of M and N', () => {
  const file = read(
    'SVD: mine',
    '3',
    '4 9 4',
    '6 2 5',
    '2',
    '1 8',
    '2 2',
    '0 4',
    '1 3',
    '35',
    'T',
    'F',
    'F',
    '1',
    'SVD 2',
    '3 13',
  );
  expect(file.sections).toMatchObject([
    {
      suite: 'svd',
      threshold: 35,
      drivers: false,
      requests: { types: [3, 13], tunings: ['nb:1,nbmin:2,nx:0', 'nb:8,nbmin:2,nx:4'], lists: { nrhs: [1, 3] } },
    },
  ]);
  expect(dimensions(file, 'm', 'n')).toEqual(['4×6', '4×5', '9×2']);
});

test('a band file names its precision, and bands wider than the matrix are left out', () => {
  const file = read('DBB: mine', '1', '5', '4', '2', '2 7', '1', '3', '25', 'F', '2', '1 2 3 5', 'DBB 15');
  expect(file.sections).toMatchObject([{ suite: 'bb', precision: 'd', threshold: 25, seed: '1,2,3,5' }]);
  expect(dimensions(file, 'm', 'n', 'k')).toEqual(['5×4×2']);
});

const triples = (path) => read(`${path}: mine`, '2', '6 3', '2 4', '3 3', '25', 'F', '1', `${path} 8`);

test.each([
  ['GLM', 'n', ['3×4×3'], 'M = 6, P = 2, N = 3'],
  ['LSE', 'n', ['6×2×3'], 'M = 3, P = 4, N = 3'],
  ['CSD', 'q', ['6×2×3'], 'M = 3, P = 4, Q = 3'],
])('%s says which dimensions it cannot run', (path, third, run, left) => {
  const file = triples(path);
  expect(dimensions(file, 'm', 'p', third)).toEqual(run);
  expect(file.notes).toEqual([expect.stringContaining(left)]);
});

test('GSV takes its lists side by side, and GQR in every combination', () => {
  expect(dimensions(triples('GSV'), 'm', 'p', 'n')).toEqual(['6×2×3', '3×4×3']);
  const problems = [...new JobCases(makePlan({ precision: ['d'] }, [triples('GQR')]).jobs[0]).problems()];
  expect(problems).toHaveLength(4 * 8 * 2);
});

test('a list that is too short is refused at its line', () => {
  expect(() => read('GSV: mine', '2', '6 3', '2 Values of P')).toThrow(/line 4: expected the values of P/);
});
