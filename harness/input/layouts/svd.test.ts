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

test("an SVD file has netlib's types and options for each routine, and not our further ones", () => {
  const file = read('SVD: mine', '1', '4', '3', '1', '1', '2', '0', '2', '50', 'T', 'T', 'F', '1', 'SVD 16');
  const cases = new JobCases(makePlan({ precision: ['d'] }, [file]).jobs[0]);
  const ids: string[] = [];
  for (const { source, point } of cases.problems())
    cases.someCase(source, point, (current) => ids.push(cases.id(current)) < 0);
  const tails = (routine, type) =>
    ids
      .filter((id) => id.startsWith(`svd/${routine}/m=4/n=3/type=${type}/`))
      .map((id) => id.split('/').slice(6).join());
  expect(tails('dgesvdx', 5).slice(4)).toEqual(['range=I,jobu=V,jobvt=V', 'range=V,jobu=V,jobvt=V']);
  expect(tails('dbdsvdx', 9)).toEqual(['range=A,jobz=V', 'range=A,jobz=N']);
  expect(tails('dbdsvdx', 10)).toEqual([]);
  expect(tails('dgejsv', 3)).toEqual(['jobs=GUVRNN']);
  expect(tails('dgejsv', 7)).toEqual([]);
});
