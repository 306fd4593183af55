import { describe, expect, test } from 'vitest';
import { ENDED_WELL, newFailure } from './netlib-output.ts';

describe("a failure in the output of netlib's programs", () => {
  const clean = [
    ' All tests for DGE routines passed the threshold (   3653 tests run)',
    ' DGS drivers:      1 out of   1560 tests failed to pass the threshold',
    ' value of largest test error            =    0.100D+00',
    ' example number where info is not zero  =    0',
    ' End of tests',
    '',
    ENDED_WELL,
  ];

  test.each([
    [0, ' All tests for DGE routines passed the threshold (    365 tests run)'],
    [1, ' DGS drivers:      1 out of   1500 tests failed to pass the threshold'],
    [1, ' All tests for DGS drivers  passed the threshold (   1560 tests run)'],
    [2, ' value of largest test error            =    0.200D+01'],
  ])('is not line %d as "%s"', async (index, line) => {
    expect(await newFailure(clean.with(index, line), clean)).toBeUndefined();
  });

  test.each([
    [0, ' DGE:     12 out of   3653 tests failed to pass the threshold'],
    [0, ' *** Illegal value of parameter number  4 not detected by DGETRF ***'],
    [0, ' DCHKST: DSTEQR(V) returned INFO=     3.'],
    [1, ' DGS drivers:      2 out of   1560 tests failed to pass the threshold'],
    [2, ' value of largest test error            =    0.450D+16'],
    [2, ' value of largest test error            =          NaN'],
    [3, ' example number where info is not zero  =    7'],
    [4, ''],
    [6, 'ended by SIGSEGV'],
  ])('is line %d as "%s"', async (index, line) => {
    expect(await newFailure(clean.with(index, line), clean)).toBeDefined();
  });
});
