import { afterEach, expect, test, vi } from 'vitest';
import { emptyCounts } from '../run/results/tally.ts';
import { ProgressLine } from './progress.ts';

afterEach(() => vi.useRealTimers());

test('a pipe gets a line every 30 s, though no case ends, and none after the end', () => {
  vi.useFakeTimers();
  const written = [];
  const progress = new ProgressLine({ isTTY: false, columns: 0, write: (text) => written.push(text) });
  progress.show(0.25, { ...emptyCounts(), cases: 1200, failed: 3 });
  vi.advanceTimersByTime(29_000);
  expect(written).toEqual([]);
  vi.advanceTimersByTime(32_000);
  progress.end();
  vi.advanceTimersByTime(60_000);
  expect(written).toEqual([
    'lapack-check: 25% after 0:30, 1,200 cases, 3 failed\n',
    'lapack-check: 25% after 1:00, 1,200 cases, 3 failed\n',
  ]);
});
