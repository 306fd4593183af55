import { expect, test } from 'vitest';
import { makePlan } from './make-plan.ts';
import { Schedule } from './schedule.ts';

const scheduleOf = (options) => new Schedule(makePlan({ precision: ['d'], ...options }, []));

test('a tall problem costs less than a square one with more entries', () => {
  const schedule = scheduleOf({ suite: ['ts'] });
  const cost = (m, n) => schedule.costOf([{ job: 0, source: 0, point: { m, n } }]);
  expect(cost(9000, 4)).toBeLessThan(cost(300, 300));
});

test('progress rises from 0, through the middle, and is not complete while a batch runs', () => {
  const schedule = scheduleOf({ suite: ['po', 'ts', 'syt22'] });
  const shares = [schedule.progress];
  while (schedule.take(20_000).length > 0) shares.push(schedule.progress);
  expect(shares).toEqual(shares.toSorted((x, y) => x - y));
  expect([shares[0], shares.at(-1)]).toEqual([0, 0.99]);
  expect(Math.max(...shares.slice(1).map((share, k) => share - shares[k]))).toBeLessThan(0.3);
});
