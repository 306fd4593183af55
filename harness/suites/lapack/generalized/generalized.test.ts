import { describe, expect, onTestFinished, test } from 'vitest';
import { wrapperLibrary } from '../../../../fixtures/faults/wrapper.ts';
import { errorsOf, reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../../fixtures/testing/libraries.ts';
import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { generalizedSuites } from './index.ts';

describeSuites(generalizedSuites);

describe.skipIf(lacks(installed.reference, installed.referenceBlas))('reference LAPACK 3.11', () => {
  test("gets a complex pair's DIF wrong, and the definition shows it", () => {
    const { findings } = reportOf([...onReference, '--routine', 'dtgsna', '--sizes', '2', '--jobs', '1']);
    expect(findings.map(({ check }) => check)).toContain('|DIF − Dif| / (|(A, B)| n ulp) for a lone complex pair');
  });
});

test.skipIf(lacks('cc', installed.reference))('a NaN in DIF is an error', () => {
  const { folder, remove } = scratchFolder();
  onTestFinished(remove);
  const errors = (name, after) => {
    const library = wrapperLibrary(folder, name, [{ routine: 'ztgsna', after }]);
    return errorsOf(reportOf(['--lib', library, '--routine', 'ztgsna', '--sizes', '3', '--jobs', '1']));
  };
  expect(errors('sound', '')).not.toContain('ztgsna property DIF is a number');
  expect(errors('nan', "if (JOB != 'E' && *m > 0) dif[0] = NAN;")).toContain('ztgsna property DIF is a number');
});
