import { describe, expect, test } from 'vitest';
import { reportOf } from '../../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../../fixtures/testing/libraries.ts';
import { describeSuites, unexplained } from '../../../../fixtures/testing/suites.ts';
import { precisions } from '../../../../matgen/matrix/precision.ts';
import { Random } from '../../../../matgen/matrix/random.ts';
import { auxiliarySuites } from './index.ts';
import { zone } from './problems.ts';
import { seedBefore } from './random-numbers.ts';

describeSuites(auxiliarySuites);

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
