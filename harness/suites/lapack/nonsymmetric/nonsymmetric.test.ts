import { describe, expect, test } from 'vitest';
import { errorsOf, reportOf } from '../../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../../fixtures/testing/libraries.ts';
import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { nonsymmetricSuites } from './index.ts';

describeSuites(nonsymmetricSuites, {
  unjudged: {
    'ztrevc.select ztrevc3.select zhsein.select': 'an input in the complex precisions, which the guards watch',
    'dtrsyl3.iwork dtrsyl3.swork ztrsyl3.swork': 'the answers to a query, which wrong-libraries.test.ts spoils',
  },
});

test('the built-in library passes drvev and drvvx', () => {
  const report = reportOf([
    '--lib',
    'builtin',
    '--suite',
    'drvev,drvvx',
    '--precision',
    's,z',
    '--level',
    'quick',
    '--sizes',
    '2,5',
    '--jobs',
    '1',
  ]);
  expect(report.status).toBe(0);
  expect(Object.keys(report.routines).sort()).toEqual(['sgeev', 'sgeevx', 'zgeev', 'zgeevx']);
});

describe.skipIf(lacks(installed.reference, installed.referenceBlas))('the examples of an input file', () => {
  const run = (input) => reportOf(['-', ...onReference, '--jobs', '1'], { input });
  // [1 100; 0 2] has SEP = 1 and S = 1 / √10001 for both eigenvalues.
  const triangle = '1 100\n0 2';
  const driver = (path) => `${path}\n1\n2\n1 2 1 11 2 0 2 0\n20\nF\n1\n${path} 0\n`;
  const file = (s, sep, vector) =>
    [
      `${driver('DVX')}2\n${triangle}\n1 0 0.01 1\n2 0 0.01 ${sep}\n0`,
      `${driver('DSX')}2 1\n1\n${triangle}\n${s} 1\n0 0`,
      `DBL\n2\n1 64\n0.015625 1\n1 2\n1 1\n1 1\n64 1;\n0`,
      `DBK\n2 1 2\n4 1\n1 0\n1 1\n${vector} 0\n1 1\n0 0 0`,
    ].join('\n');

  test('pass where they are right', () => {
    const report = run(file(0.01, 1, 4));
    expect(report.findings).toEqual([]);
    expect(Object.keys(report.routines).sort()).toEqual(['dgebak', 'dgebal', 'dgeesx', 'dgeevx']);
  });

  test('fail where the library does not give their numbers', () => {
    expect(errorsOf(run(file(0.9, 50, 2))).sort()).toEqual([
      "dgebak property the vectors are the example's, to its digits",
      "dgeesx ratio the factor between RCONDE and the example's, beyond their conditioning",
      "dgeevx ratio the factor between RCONDV and the example's, beyond their conditioning",
    ]);
  });
});
