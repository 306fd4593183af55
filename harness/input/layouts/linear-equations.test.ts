import { expect, test } from 'vitest';
import { JobCases } from '../../run/plan/cases.ts';
import { makePlan } from '../../run/plan/make-plan.ts';
import { parseInput } from '../read-inputs.ts';

const head = [
  'Any title',
  '2',
  '4 6',
  '1',
  '7  N',
  '2',
  '3 1',
  '3',
  '2 2 2',
  '0 8 8',
  '1',
  '40',
  '25.0',
  'T',
  'F',
  'T',
];
const read = (...lines) => parseInput('my.in', lines.join('\n'));

test('a file gives its lists and switches to every path', () => {
  const { sections, notes } = read(...head, 'ZGE 11', 'sgb 2', '5 8', 'DPO 0', 'DEQ', 'DQK 19');
  expect(sections.map(({ suite, path, precision, requests }) => [suite, path, precision, requests.types])).toEqual([
    ['ge', 'ZGE', 'z', undefined],
    ['gb', 'SGB', 's', [5, 8]],
    ['eq', 'DEQ', 'd', undefined],
    ['qk', 'DQK', 'd', undefined],
  ]);
  expect(sections[0]).toMatchObject({ threshold: 25, routines: true, drivers: false, errorExits: true });
  expect(sections[0].requests.lists).toEqual({
    m: [4, 6],
    n: [7],
    nrhs: [3, 1],
    nb: [2, 2, 2],
    nx: [0, 8, 8],
    rank: [40],
  });
  expect(sections[0].requests.tunings).toEqual(['nb:2,nx:0,nbmin:2,smlsiz:25', 'nb:2,nx:8,nbmin:2,smlsiz:25']);
  expect(notes).toEqual([expect.stringMatching(/no matrix types under DPO/)]);
});

test('a mixed-precision file is known by its shape', () => {
  const { sections } = read('Any title', '2', '3', '9', '1', '4', '20', 'T', 'F', 'DGE 11', 'ZPO 1', '2');
  expect(sections).toMatchObject([
    {
      suite: 'mixed-ge',
      precision: 'd',
      threshold: 20,
      errorExits: false,
      requests: { lists: { n: [3, 9], nrhs: [4] } },
    },
    { suite: 'mixed-po', precision: 'z', requests: { types: [2] } },
  ]);
});

test.each([
  [[...head], /line 16: expected a test path .* the file ends/],
  [[...head, 'DHE 10'], /line 17: expected a test path .* "DHE 10"/],
  [[...head, 'DGB 1', '9'], /line 18: .*from 1 to 8/],
  [head.with(1, '2000000000'), /line 2: .*number of values of M/],
  [head.with(11, '101'), /line 12: .*RANK.*from 0 to 100/],
])('a broken file is refused at its line (%#)', (lines, message) => {
  expect(() => read(...lines)).toThrow(message);
});

test('a path runs the routines, options and types of netlib, and leaves ours out', () => {
  const { jobs } = makePlan({}, [read(...head, 'DGE 11', 'DGT 12', 'ZTB 17')]);
  const ids = jobs.flatMap((job) => {
    const cases = new JobCases(job);
    const found = [];
    for (const { source, point } of cases.problems())
      cases.someCase(source, point, (current) => found.push(cases.id(current)) < 0);
    return job.suite === 'contract' ? [] : found;
  });
  const runs = (pattern) => ids.some((id) => pattern.test(id));
  const netlibs = [/dgetrs.n=7.*trans=C.nrhs=1/, /dgecon.*norm=I/, /dlagtm/, /zlatbs.n=7.kd=0.type=17.uplo=L.trans=T/];
  expect(netlibs.filter((pattern) => !runs(pattern))).toEqual([]);
  expect([/dgetrf2/, /norm=1/, /dgetrf.*type=12/, /zlatbs.*type=9\b/, /x=poor/].filter(runs)).toEqual([]);
});
