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

test('CSD forms every factor, with the default storage and signs', () => {
  const cases = new JobCases(
    makePlan({ precision: ['d'] }, [read('CSD: mine', '1', '6', '2', '3', '25', 'F', '1', 'CSD 1', '1')]).jobs[0],
  );
  const ids: string[] = [];
  for (const { source, point } of cases.problems())
    cases.someCase(source, point, (current) => ids.push(cases.id(current)) < 0);
  expect(ids).toEqual([
    'csd/dorcsd/m=6/p=2/q=3/type=1/trans=N/signs=D/jobs=YYYY',
    'csd/dorcsd2by1/m=6/p=2/q=3/type=1/jobs=YYY',
  ]);
});
