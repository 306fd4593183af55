import { describe, expect, test } from 'vitest';
import { reportOf } from '../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../fixtures/testing/libraries.ts';
import { describeSuites } from '../../../fixtures/testing/suites.ts';
import { generalizedSuites } from './index.ts';

describeSuites(generalizedSuites);

describe.skipIf(lacks(installed.reference, installed.referenceBlas))('reference LAPACK 3.11', () => {
  test("gets a complex pair's DIF wrong, and the definition shows it", () => {
    const { findings } = reportOf([...onReference, '--routine', 'dtgsna', '--sizes', '2', '--jobs', '1']);
    expect(findings.map(({ check }) => check)).toContain('|DIF − Dif| / (|(A, B)| n ulp) for a lone complex pair');
  });
});
