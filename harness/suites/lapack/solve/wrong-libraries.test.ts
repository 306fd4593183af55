import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../../../fixtures/faults/wrapper.ts';
import { reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../../fixtures/testing/libraries.ts';

const JUNK = 'with imaginary parts on the diagonal';

/** Each fault is too slight for the residuals, or lies where they do not look. */
// biome-ignore format: one fault a line
const faults = [
  ['dgtsvx', { afterFailure: 'if (INFO <= N) RCOND = 1e-20;' }, 'error RCOND = 0 at a bad pivot'],
  ['dptsvx', { afterFailure: 'if (INFO > N) INFO = 0;' }, 'error INFO = N + 1 just when RCOND < eps'],
  ['dppsvx', { before: `if (FACT == 'E') fact = "N";` }, "error FACT = 'E' equilibrates a badly scaled matrix"],
  ['dpttrf', { afterFailure: 'if (INFO == N) d[N - 1] = -9;' }, 'error |A − L D Lᴴ| / (|A| n eps)'],
  ['dpstf2', { before: 'double zero = 0; if (TOL < 0) tol = &zero;' }, 'error each pivot that is taken is above TOL'],
  ['dgeequ', { afterFailure: 'if (INFO > M) r[0] *= 2;' }, 'error relative error of R / ulp'],
  ['dsgesv', { after: 'if (ITER >= 0 && N == 1) FOR(j, NRHS) X(0, j) *= 1 + 0x1p-49;' }, 'error the stopping test holds but for rounding'],
  ['dsposv', { afterFailure: 'ITER = -4;' }, 'error ITER is a count or a documented reason'],
  ['dsytri_rook', { afterFailure: 'INFO = 1;' }, 'error INFO names a zero pivot'],
  ['dsysv_aa', { afterFailure: 'INFO = 1;' }, 'error INFO names the first zero column of T'],
  ['dsytrf_aa', { after: 'if (N > 2) work[0] = 4;' }, 'error WORK(1) is a legal LWORK on exit'],
  ['dlatps', { after: "if (NORMIN == 'Y') FOR(i, N) cnorm[i] /= 2;" }, 'error |CNORM − column sums| / (|CNORM| n ulp)'],
  ['dlatrs3', { after: 'FOR(j, NRHS) if (scale[j] > 0 && scale[j] < 1) { scale[j] = 0; FOR(i, N) X(i, j) = 0; }' }, 'error s and x are both 0 only if the solution is out of range'],
  ['dpftri', { afterFailure: 'INFO = 0;' }, 'error INFO'],
  ['zlanhf', { after: 'if (N == 1) result = fabs(a[0]);' }, `error |norm − result| / (norm n ulp), ${JUNK}`],
  ['zhfrk', { before: 'double held = N == 1 && BETA != 0 ? cimag(c[0]) : 0;', after: 'if (N == 1) c[0] += BETA * held * 1i;' }, JUNK],
  ['zpftrf', { before: 'if (N == 1 && cimag(a[0]) != 0) a[0] = fabs(a[0]);' }, 'warning the imaginary parts of the diagonal are ignored'],
] as const;

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('a wrong solver of equations', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);
  let findings = [];
  beforeAll(() => {
    const wrappers = faults.map(([routine, snippets]) => ({ routine, ...snippets }));
    const routines = faults.map(([routine]) => routine).join();
    const suites = 'gt,pt,pp,ps,eq,mixed-ge,mixed-po,sr,sa,tr,tp,rfp';
    const options = ['--routine', routines, '--suite', suites, '--sizes', '1,5', '--jobs', '1'];
    ({ findings } = reportOf(['--lib', wrapperLibrary(folder, 'faults', wrappers), ...options]));
  });

  test.each(faults)('is caught in %s', (name, _, line) => {
    const own = findings.filter(({ routine }) => routine === name);
    expect(own.map(({ severity, check }) => `${severity} ${check}`)).toContainEqual(expect.stringContaining(line));
  });
});
