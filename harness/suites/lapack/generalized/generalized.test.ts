import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { wrapperLibrary } from '../../../../fixtures/faults/wrapper.ts';
import { errorsOf, reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../../fixtures/testing/libraries.ts';
import { describeSuites, unexplained } from '../../../../fixtures/testing/suites.ts';
import { generalizedSuites } from './index.ts';

describeSuites(generalizedSuites);

describe.skipIf(lacks(installed.reference, installed.referenceBlas))('reference LAPACK 3.11', () => {
  test("gets a complex pair's DIF wrong, and the definition shows it", () => {
    const { findings } = reportOf([...onReference, '--routine', 'dtgsna', '--sizes', '2', '--jobs', '1']);
    expect(findings.map(({ check }) => check)).toContain('|DIF − Dif| / (|(A, B)| n ulp) for a lone complex pair');
  });
});

describe.skipIf(lacks('cc', installed.reference))('a wrapped routine', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);
  let built = 0;
  const run = (routine, snippets, options) => {
    const library = wrapperLibrary(folder, `wrapped-${built++}`, [{ routine, ...snippets }]);
    return reportOf(['--lib', library, '--routine', routine, '--jobs', '1', ...options.split(' ')]);
  };
  const repeated = '--suite drgsx --types repeated --sizes 3';
  const random = '--suite drges --types random --sizes 6';
  const large = '--suite drgsx --types mixed --sizes 16';
  const SAMPLED_DIF = 'DIF against a sampled Dif, as a factor over 20 m n';

  // biome-ignore format: one fault a line
  test.each([
    ['ztgsna', 'DIF is a number', { after: "if (JOB != 'E' && *m > 0) dif[0] = NAN;" }, '--suite drgvx --sizes 3'],
    ['dtgsyl', 'DIF is a number where the two parts share an eigenvalue', { afterFailure: "if (TRANS == 'N' && IJOB > 0) DIF = NAN;" }, repeated],
    ['dtgsyl', '|Z (R, L) − scale (C, F)| / ((|Z| |(R, L)| + scale |(C, F)|) ulp)', { afterFailure: 'C(0, 0) = F(0, 0) = 0;' }, repeated],
    ['dtgsyl', '(R, L) is not zero when SCALE is', { afterFailure: 'SCALE = 0; FOR(j, N) FOR(i, M) C(i, j) = F(i, j) = 0;' }, repeated],
    ['dtgexc', 'ILST is where the block stopped', { before: 'if (IFST != ILST) { INFO = 1; return; }' }, repeated],
    ['ztgsen', 'reordering fails only if eigenvalues are close', { after: 'INFO = M == 0;' }, repeated],
    ['zgges', 'reordering fails only if eigenvalues are close', { after: "if (SORT == 'S') INFO = N + 3;" }, random],
    ['zgges', 'the 1×1 blocks of T are real and not negative after reordering', { after: "if (SORT == 'S') { A(0, 0) *= -1; B(0, 0) *= -1; alpha[0] *= -1; beta[0] *= -1; }" }, random],
    ['dgges', 'the 2×2 blocks of T are diagonal after reordering', { after: "if (SORT == 'S') FOR(j, N) if (alphai[j] > 0) B(j, j + 1) = 1e-30;" }, random],
    ['zgges', 'reordering fails only if eigenvalues are close', { after: "if (SORT == 'S' && fabs(A(0, 0)) > 1e20 * fabs(B(0, 0)) && fabs(B(0, 0)) > 0) INFO = N + 3;" }, '--suite drges --types scaled-a --sizes 6'],
    ['dtgsen', '|(PL, PR) − definition| Difu / (|(PL, PR)| |(A, B)| n ulp)', { after: 'if (M * (N - M) > 42 && (IJOB == 1 || IJOB > 3)) PL = PR = 1;' }, large],
    ['dtgsyl', SAMPLED_DIF, { after: "if (TRANS == 'N' && IJOB > 0) DIF = 0;" }, large],
    ['ztgsyl', SAMPLED_DIF, { after: "if (TRANS == 'N' && IJOB > 0) DIF *= 1e6;" }, large],
    ['ztgsna', '|S − definition| Dif / (|(A, B)|² n ulp)', { after: "if (JOB != 'V') for (int j = 1; j < M - 1; j++) s[j] = 42;" }, '--suite drgvx --types mixed --sizes 16'],
    ['dggev', 'β is comparable with |B|', { after: 'FOR(j, N) { alphar[j] *= 1e-6; alphai[j] *= 1e-6; beta[j] *= 1e-6; }' }, '--suite drgev --types random --sizes 6'],
  ])('%s fails: %s', (routine, check, snippets, options) => {
    expect(run(routine, snippets, options).findings.map((finding) => finding.check)).toContain(check);
  });

  test.each([0, 1])('passes as a TGSEN that needs an LWORK of 2 M (N − M) + %d', (extra) => {
    const before = `int chosen = 0; FOR(j, N) chosen += select[j] != 0;
      int least = 2 * chosen * (N - chosen) + ${extra}, ample = 4096;
      if (IJOB > 0 && IJOB <= 5 && LWORK < least) { void xerbla_(); int k = 21; INFO = -k; xerbla_("ZTGSEN", &k, 6L); return; }
      double _Complex own[4096], *given = work;
      if (LWORK > 0) work = own, lwork = &ample;`;
    const snippets = {
      before,
      after: 'given[0] = work[0] + 1;',
      afterQuery: `*work += ${extra};`,
    };
    const report = run(
      'ztgsen',
      snippets,
      `--suite contract,drgsx --types mixed --sizes 4 --lapack-version ${extra ? '3.12.1' : '3.11.0'}`,
    );
    expect(report.summary.ratios).toBeGreaterThan(0);
    expect(errorsOf(report).filter((error) => /workspace|XERBLA/.test(error))).toEqual([]);
  });
});

test.skipIf(lacks(installed.reference, installed.referenceBlas))(
  "a gd file runs netlib's drivers, and no other routine",
  () => {
    const { folder, remove } = scratchFolder();
    onTestFinished(remove);
    const settings = '1 1 1 2 1\n10\nF\n0\n';
    const file = join(folder, 'zgd.in');
    writeFileSync(file, `ZGS\n1\n3\n${settings}ZGS 26\nZGX\n2\n${settings}`);
    const report = reportOf([...onReference, file, '--jobs', '1']);
    expect(Object.keys(report.routines).sort()).toEqual(['zgges', 'zgges3', 'zggesx']);
    expect(unexplained(report, 'reference')).toEqual([]);
  },
);
