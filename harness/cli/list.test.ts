import { expect, test } from 'vitest';
import { lapackCheck, reportOf } from '../../fixtures/testing/command.ts';

const chosen = ['--lib', 'builtin', '--routine', 'dsteqr', '--suite', 'syt21', '--level', 'quick'];

test('list cases gives the ids of the cases that a run has', () => {
  const ids = lapackCheck(['list', 'cases', ...chosen])
    .stdout.trim()
    .split('\n');
  expect(new Set(ids).size).toBe(reportOf(chosen).summary.cases);
  expect(reportOf(['--lib', 'builtin', '--case', ids.at(-1)]).summary.cases).toBe(1);
});

test('list checks gives each formula once, with its threshold', () => {
  const lines = lapackCheck(['list', 'checks', ...chosen, '--threshold', '7']).stdout.split('\n');
  expect(lines.filter((line) => line.endsWith('|I − Zᴴ Z| / (n ulp)'))).toEqual(['  < 7       |I − Zᴴ Z| / (n ulp)']);
  expect(lines).toContainEqual(expect.stringMatching(/^ {2}holds +\w is in ascending order$/));
  expect(lapackCheck(['list', 'checks', '--lib', 'builtin', '--routine', 'dgtsv']).status).toBe(2);
});
