import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../../fixtures/faults/wrapper.ts';
import { reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../fixtures/testing/libraries.ts';
import { unexplained } from '../../../fixtures/testing/suites.ts';
import type { Report } from '../../run/results/report.ts';

const special = (library, routines, ...more) =>
  reportOf([...library, '--suite', 'special', '--level', 'stress', '--routine', routines, '--jobs', '1', ...more]);
const linesOf = ({ findings }) =>
  findings.map(({ routine, severity, kind, check }) => `${routine} ${severity} ${kind}: ${check}`);

/** Each routine is right on finite input, and has one fault that takes a NaN or an Inf. */
const before = 'double first = M > 0 && N > 0 ? A(0, 0) : 0;';
const faults = [
  { routine: 'dgeqr2', before, after: 'void xerbla_(); if (isnan(first)) xerbla_("DLASCL", m, 6L);' },
  { routine: 'dgelq2', before, after: 'if (first == -INFINITY) for (;;);' },
  { routine: 'dgerq2', before, after: 'if (isnan(first) && M == 1 && N == 1) exit(0);' },
  { routine: 'dgeql2', before, after: 'if (isinf(first)) tau[-1] = 0;' },
  { routine: 'dgetf2', before, after: 'if (isnan(first)) ipiv[0] = M + 1;' },
  { routine: 'dlange', before, after: "if (isnan(result) && NORM == 'M' && !isnan(first)) result = fabs(first);" },
  { routine: 'dpotrf2', afterFailure: 'if (isnan(A(0, 0))) INFO = 0;' },
  { routine: 'dsyev', afterFailure: "if (JOBZ == 'N') INFO = 0;" },
];

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('seeded faults', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);
  const routines = faults.map(({ routine }) => routine).join();
  let [sound, seeded] = [[], []];
  beforeAll(() => {
    sound = linesOf(special(onReference, routines));
    seeded = linesOf(special(['--lib', wrapperLibrary(folder, 'faulty', faults)], routines));
  });

  test.each([
    'dgeqr2 error info: NaN or Inf does not reach XERBLA',
    'dgelq2 error hang: the call returns',
    'dgerq2 error crash: the call returns',
    'dgeql2 error memory: no write before the start of TAU with NaN or Inf',
    'dgetf2 error property: IPIV is in its documented range with NaN or Inf',
    'dlange warning property: a NaN does not vanish silently',
    'dpotrf2 warning info: variants agree on whether INFO reports a NaN',
    'dsyev warning info: variants agree on whether INFO reports a NaN',
  ])('%s', (line) => {
    expect(seeded).toContain(line);
    expect(sound).not.toContain(line);
  });
});

describe.skipIf(lacks(installed.reference, installed.referenceBlas))('reference LAPACK 3.11.0', () => {
  let report: Report;
  beforeAll(() => {
    report = special(onReference, 'dstemr,dsyevr,drscl,dbdsqr,dstedc,dgecon,dpptrf,dpbtrf,dpttrf');
  });

  test.each([
    'dstemr error hang: the call returns',
    'dsyevr error hang: the call returns',
    'drscl error hang: the call returns',
    'dbdsqr error info: NaN or Inf does not reach XERBLA',
    'dbdsqr error hang: the call returns',
    'dstedc warning property: a NaN does not vanish silently',
    'dgecon warning property: a NaN does not vanish silently',
    'dpptrf warning info: variants agree on whether INFO reports a NaN',
    'dpbtrf warning info: variants agree on whether INFO reports a NaN',
    'dpttrf warning info: variants agree on whether INFO reports a NaN',
  ])('%s', (line) => expect(linesOf(report)).toContain(line));

  test('every error is a proven bug', () => {
    expect([report.internal, unexplained(report, 'reference')]).toEqual([[], []]);
  });

  test('a finding replays from its id alone', () => {
    const { case: id, message } = report.findings.find(({ routine }) => routine === 'dgecon');
    expect(reportOf([...onReference, '--case', id]).findings.map((found) => found.message)).toContain(message);
  });

  test('an iteration that runs to its limit is no hang', () => {
    expect(special(onReference, 'dhseqr').status).toBe(0);
  });
});
