import { expect, test } from 'vitest';
import { reportOf } from '../../../../fixtures/testing/command.ts';
import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { qrSuites } from './index.ts';

describeSuites(qrSuites);

test('the built-in library passes tsqr and orhr_col, and lacks none of their routines', () => {
  const options = '--lib builtin --suite tsqr,orhr_col --level quick --precision s,z --jobs 1';
  const { summary, findings, missing } = reportOf(options.split(' '));
  expect({ findings, missing, skipped: summary.skipped }).toEqual({ findings: [], missing: [], skipped: 0 });
  expect(summary.ratios).toBeGreaterThan(0);
});
