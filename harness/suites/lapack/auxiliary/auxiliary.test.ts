import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../../../fixtures/faults/wrapper.ts';
import { errorsOf, reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../../fixtures/testing/libraries.ts';
import { describeSuites, unexplained } from '../../../../fixtures/testing/suites.ts';
import { precisions } from '../../../../matgen/matrix/precision.ts';
import { Random } from '../../../../matgen/matrix/random.ts';
import { auxiliarySuites } from './index.ts';
import { zone } from './problems.ts';
import { seedBefore } from './random-numbers.ts';

describeSuites(auxiliarySuites, {
  unjudged: {
    'dlacn2.isgn dlacn2.isave zlacn2.isave': "the routine's own record between calls",
  },
});

test('the stream comes from seedBefore to the state asked for', () => {
  const random = new Random(seedBefore(2n ** 48n - 1n, 7), precisions.d);
  for (let k = 0; k < 7; k++) random.uniform();
  expect(random.iseed).toEqual([4095, 4095, 4095, 4095]);
});

test('a check is named after the most extreme of its exponents', () => {
  const zones = [
    [0, 20],
    [0, -60],
    [0, -120],
    [-140, 127],
  ].map((used) => zone(precisions.s, ...used));
  expect(zones).toEqual(['', ', far from 1', ', near underflow', ', near overflow']);
});

describe.skipIf(lacks(installed.reference, installed.referenceBlas))('stress on reference LAPACK 3.11', () => {
  test.each([
    ['lange', 'slange', '|A|_F'],
    ['larfg', 'slarfg', 'near overflow'],
    ['larf', 'slarf', 'trailing zeros'],
  ])('%s finds the bug of %s and nothing else', (suite, routine, check) => {
    const narrow = ['--suite', suite, '--routine', routine, '--sizes', '3', '--types', 'random', '--jobs', '1'];
    const report = reportOf([...onReference, '--level', 'stress', ...narrow]);
    expect(report.findings.map((finding) => finding.check).join()).toContain(check);
    expect(unexplained(report, 'reference')).toEqual([]);
  });
});

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('documented promises', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  test('each is an error to break, though the transformation is sound', () => {
    const wrappers = [
      { routine: 'dlartg', after: 'if (F != 0 && G != 0) { C = -C; S = -S; R = -R; }' },
      { routine: 'dlarfg', after: 'if (N == 1) { TAU = 2; ALPHA = -ALPHA; }' },
      { routine: 'slarfg', before: 'void slarfgp_(); slarfgp_(n, alpha, x, incx, tau); return;' },
      { routine: 'dlag2s', afterFailure: 'INFO = 0;' },
      { routine: 'lsamen', after: 'result = *ca == *cb;' },
    ];
    const routines = wrappers.map(({ routine }) => routine).join();
    const options = ['--routine', routines, '--level', 'quick', '--jobs', '1'];
    expect(errorsOf(reportOf(['--lib', wrapperLibrary(folder, 'promises', wrappers), ...options]))).toEqual(
      expect.arrayContaining([
        'dlartg property C is not negative',
        'dlarfg property TAU = 0 when X is zero and ALPHA real',
        'slarfg property the real part of TAU is at least 1',
        'dlag2s property INFO is 1 if an entry is past the range, and else 0',
        'lsamen property letters are the same whatever their case',
      ]),
    );
  });
});
