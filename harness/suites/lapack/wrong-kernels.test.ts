import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../../fixtures/faults/wrapper.ts';
import { compileLibrary, lapackCheck, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../fixtures/testing/libraries.ts';
import { unexplained } from '../../../fixtures/testing/suites.ts';

/** By the options of a run: faults that spoiling an output does not imitate, or that few inputs show, with their checks. */
// biome-ignore format: one fault a line
const groups = {
  '--level quick --suite lacn2,lartgp,larfx,ilaver,disna,orbdb5,syequb,syswapr,blas1': [
    ['dlacn2', { after: 'if (KASE == 2) KASE = 0;' }, '|A| / EST'],
    ['slacn2', { after: 'if (KASE == 0) KASE = 1;' }, 'KASE is 0 within 50 products'],
    ['zlacn2', { after: 'if (KASE == 0) EST *= 0.99;' }, '|EST − |V| / |A⁻¹ V||'],
    ['clacn2', { after: 'if (KASE == 0) EST *= 1.01;' }, '(EST − |A|) / (|A| n ulp)'],
    ['dlartgp', { after: 'if (F < 0) { CS = -CS; SN = -SN; R = -R; }' }, 'R is not negative'],
    ['dlartgs', { after: 'if (CS < 0) { CS = -CS; SN = -SN; }' }, '|G (x² − σ², x y) − (r, 0)|'],
    ['slartgs', { after: 'if (X == 1 && Y == 0) { CS = 1; SN = 0; }' }, 'a zero vector gives the rotation by π/2'],
    ['zlarfx', { before: "if (SIDE == 'R' && N == 7) return;" }, '|result − H C|'],
    ['ilaver', { after: 'VERS_MAJOR = 0;' }, 'the version is 3.1.0 or later'],
    ['ddisna', { before: 'if (M > N && N >= 0) m = n;' }, '|SEP − max(gap, eps max |D|)|'],
    ['sdisna', { before: 'if (M == 5 && d[3] > d[4] && d[0] < d[1]) { INFO = 0; return; }' }, 'a D that is not sorted is refused'],
    ['zunbdb5', { before: 'void zunbdb6_(); zunbdb6_(m1, m2, n, x1, incx1, x2, incx2, q1, ldq1, q2, ldq2, work, lwork, info); return;' }, 'another vector stands for a projection of zero'],
    ['dorbdb6', { after: 'if (M1 > 0) x1[0] += 1e-18;' }, '|Qᴴ result| / (|result| m ulp)'],
    ['sorbdb6', { after: 'if (M2 > 0 && x2[0] == 0) x2[0] = 1e-20;' }, 'a vector in the range of Q becomes zero'],
    ['dsyequb', { after: 'FOR(i, N) s[i] = 1 / sqrt(AMAX); SCOND = 1;' }, 'κ(S A S)'],
    ['ssyequb', { after: 'FOR(i, N) s[i] *= 256;' }, 'for the largest entry b of S A S'],
    ['zheswapr', { after: "if (UPLO == 'U' && I1 < I2) A(I1 - 1, I2 - 1) = conj(A(I1 - 1, I2 - 1));" }, 'rows and columns I1 and I2 are interchanged'],
    ['lsame', { after: "if (*ca == 'z') result = *cb == 'z';" }, 'letters are the same whatever their case'],
    ['xerbla_array', { before: 'int most = MIN(SRNAME_LEN, 6); srname_len = &most;' }, 'XERBLA is given the name'],
  ],
  '--suite lasd,nep,ec,sy,sp': [
    ['sbdsdc', { before: "if (COMPQ == 'P') compq = \"N\";" }, 'Q and IQ tell the vectors of B from those of −B'],
    ['dlasy2', { after: 'if (SCALE < 1) { FOR(j, N2) FOR(i, N1) X(i, j) /= SCALE; XNORM /= SCALE; SCALE = 1; }' }, 'X is finite'],
    ['zsptrs', { after: 'if (N > 1 && creal(ap[0]) == 0 && cimag(ap[0]) != 0) FOR(j, NRHS) B(0, j) *= -1;' }, ''],
  ],
} as const;

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('a wrong kernel', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  test.each(Object.entries(groups))('is caught with %s', (options, faults) => {
    const wrappers = faults.map(([routine, snippets]) => ({ routine, ...snippets }));
    const lib = wrapperLibrary(folder, faults[0][0], wrappers);
    const routines = wrappers.map(({ routine }) => routine).join();
    const errors = unexplained(
      reportOf(['--lib', lib, '--routine', routines, ...options.split(' '), '--jobs', '1']),
      'reference',
    );
    for (const [name, , check] of faults) {
      const own = errors.filter(({ routine }) => routine === name).map((finding) => finding.check);
      expect.soft(own, name).toContainEqual(expect.stringContaining(check));
    }
  });

  test('does not pass on its LSAME alone', () => {
    const source = 'int lsame_(char *a, char *b) { return (*a | 32) == (*b | 32); }\nvoid my_gemm(void) {}';
    const { status, stderr } = lapackCheck(['--lib', compileLibrary(folder, 'misspelled', source)]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('defines no routine that lapack-check knows')]);
  });
});
