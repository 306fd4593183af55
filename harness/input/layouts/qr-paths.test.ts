import { expect, test } from 'vitest';
import { JobCases } from '../../run/plan/cases.ts';
import { makePlan } from '../../run/plan/make-plan.ts';
import { parseInput } from '../read-inputs.ts';

/** M is 0 or 30, N is 25, NRHS is 2, and NB is 2 or 7. */
const head = ['Any title', '2', '0 30', '1', '25', '1', '2', '2', '2 7', '0 0', '1', '40', '30.0', 'T', 'T', 'F'];

function idsOf(path: string): string[] {
  const ids: string[] = [];
  for (const job of makePlan({}, [parseInput('my.in', [...head, path].join('\n'))]).jobs) {
    const cases = new JobCases(job);
    for (const { source, point } of cases.problems())
      cases.someCase(source, point, (each) => ids.push(cases.id(each)) < 0);
  }
  return ids;
}

const valuesOf = (ids: string[], key: string): string[] =>
  [...new Set(ids.flatMap((id) => id.match(`/${key}=([^/]*)`)?.[1] ?? []))].sort();

test('a large matrix gets every type, tuning and count of reflectors', () => {
  const ids = idsOf('DQR 8').filter((id) => id.includes('dormqr/m=30'));
  expect(valuesOf(ids, 'k')).toEqual(['0', '1', '12', '25']);
  expect(ids).toHaveLength(8 * 2 * 4);
});

test.each(['DQK', 'DCX'])('%s has every limit on the rank, and no tolerance or flag', (path) => {
  const ids = idsOf(`${path} 19`).filter((id) => id.includes('m=30'));
  expect(valuesOf(ids, 'kmax')).toHaveLength(27);
  expect(ids).toHaveLength(19 * 2 * 27);
});

test('a pentagon is a rectangle or all trapezoid', () => {
  expect(valuesOf(idsOf('DQX'), 'l')).toEqual(['0', '25']);
});

test.each(['DTS', 'DHH'])('%s has no empty matrix', (path) => {
  expect(valuesOf(idsOf(path), 'm')).toEqual(['30']);
});

test('LS runs its six drivers, without our further tests and options', () => {
  const ids = idsOf('DLS 6');
  expect(new Set(ids.map((id) => id.split('/')[1])).size).toBe(6);
  expect(ids.filter((id) => /\/(zero|sides|lengths|query|fix|negative)=/.test(id))).toEqual([]);
});
