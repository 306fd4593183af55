import { afterAll, describe, expect, test } from 'vitest';
import { svdFaults } from '../../../../fixtures/faults/svd.ts';
import { wrapperLibrary } from '../../../../fixtures/faults/wrapper.ts';
import { reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../../fixtures/testing/libraries.ts';
import { describeSuites, unexplained } from '../../../../fixtures/testing/suites.ts';
import { svdSuites } from './index.ts';

describeSuites(svdSuites, {
  unjudged: {
    'dbdsdc.q dbdsdc.iq': 'their layout is not documented',
    'dgelsd.iwork zgelsd.iwork zgelsd.rwork': 'the suite ls judges them',
  },
});

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('no known bug excuses', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  test.each([
    ['dgesvj', 'column-graded', 'INFO = 0'],
    ['sbdsvdx', 'random', 'INFO = 0, far from singular'],
  ])('a %s that gives up on a %s matrix', (routine, type, check) => {
    const lib = wrapperLibrary(
      folder,
      routine,
      svdFaults.filter((fault) => fault.routine === routine),
    );
    const choice = ['--suite', 'svd', '--routine', routine, '--types', type, '--sizes', '5,10', '--jobs', '1'];
    const report = reportOf(['--lib', lib, '--blas', installed.referenceBlas, ...choice]);
    expect(unexplained(report, 'reference')).toContainEqual(
      expect.objectContaining({ routine, check, input: 'ordinary' }),
    );
  });
});
