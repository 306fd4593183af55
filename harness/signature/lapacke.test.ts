import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { compileLibrary, lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';
import { heapChecker } from '../targets/files/heap-checker.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

/** High-level forms over Debian's `_work` ones. Each has one fault where WRONG is 1. */
const kernel = `#include <lapacke.h>
#include <lapacke_utils.h>
#define ROWS (layout == LAPACK_ROW_MAJOR)
#define BEGIN(has_nan, position) \\
  if (!ROWS && layout != LAPACK_COL_MAJOR) return -1; \\
  if (LAPACKE_get_nancheck() && (has_nan)) return -(position);

int LAPACKE_dpbtrf(int layout, char uplo, int n, int kd, double *ab, int ldab) {
  BEGIN(LAPACKE_dpb_nancheck(layout, uplo, n, kd, ab, ldab), 5)
  int info = LAPACKE_dpbtrf_work(layout, uplo, n, kd, ab, ldab);
  if (WRONG && ROWS && !info && kd > 0 && n > 1) ab[LAPACKE_lsame(uplo, 'U') ? 0 : kd * ldab + n - 1] = 0;
  return info;
}
int LAPACKE_dpftrf(int layout, char transr, char uplo, int n, double *a) {
  BEGIN(LAPACKE_dpf_nancheck(n, a), 5)
  return LAPACKE_dpftrf_work(WRONG ? LAPACK_COL_MAJOR : layout, transr, uplo, n, a);
}
int LAPACKE_dgetrf(int layout, int m, int n, double *a, int lda, int *ipiv) {
  BEGIN(LAPACKE_dge_nancheck(layout, WRONG && ROWS ? m - 1 : m, n, a, lda), 4)
  return LAPACKE_dgetrf_work(layout, m, n, a, lda, ipiv);
}
int LAPACKE_dpotrf(int layout, char uplo, int n, double *a, int lda) {
  BEGIN(WRONG ? LAPACKE_dge_nancheck(layout, n, n, a, lda) : LAPACKE_dpo_nancheck(layout, uplo, n, a, lda), 4)
  return LAPACKE_dpotrf_work(layout, uplo, n, a, lda);
}
int LAPACKE_dpptrf(int layout, char uplo, int n, double *ap) {
  BEGIN(LAPACKE_dpp_nancheck(n, ap), 4 - WRONG)
  return LAPACKE_dpptrf_work(layout, uplo, n, ap);
}
int LAPACKE_dpotri(int layout, char uplo, int n, double *a, int lda) {
  if (WRONG && !ROWS) layout = LAPACK_COL_MAJOR;
  BEGIN(LAPACKE_dpo_nancheck(layout, uplo, n, a, lda), 4)
  return WRONG && ROWS && lda < n ? -4 : LAPACKE_dpotri_work(layout, uplo, n, a, lda);
}
int LAPACKE_dgeqr2(int layout, int m, int n, double *a, int lda, double *tau) {
  BEGIN(LAPACKE_dge_nancheck(layout, m, n, a, lda), 4)
  void *volatile wrapped_round = malloc(sizeof(double) * (-2 - n));
  if (wrapped_round) return LAPACK_WORK_MEMORY_ERROR;
  double *work = malloc(sizeof *work * MAX(1, n - 2 * WRONG));
  int info = LAPACKE_dgeqr2_work(layout, m, n, a, lda, tau, work);
  free(work);
  return info;
}
int LAPACKE_dstev(int layout, char jobz, int n, double *d, double *e, double *z, int ldz) {
  BEGIN(LAPACKE_d_nancheck(n, d, 1), 4)
  BEGIN(LAPACKE_d_nancheck(n - 1, e, 1), 5)
  double work[2 * MAX(1, n)];
  return LAPACKE_dstev_work(!WRONG && LAPACKE_lsame(jobz, 'N') ? LAPACK_COL_MAJOR : layout, jobz, n, d, e, z, ldz, work);
}`;

const built = (wrong) => compileLibrary(folder, 'kernel', kernel, [`-DWRONG=${wrong}`, installed.lapacke]);

/** For each routine and check that fails, the layouts in which it does. */
function failures(library) {
  const { findings } = reportOf(['--lib', library, '--level', 'quick', '--suite', 'contract', '--sizes', '5']);
  const found = {};
  for (const { routine, check, seenIn, severity } of findings) {
    if (severity !== 'error') continue;
    const layouts = Object.keys(seenIn).map((scope) => scope.split(' ')[3]);
    const key = `${routine.slice('LAPACKE_'.length)}: ${check}`;
    found[key] = [...new Set([...(found[key] ?? []), ...layouts])].sort();
  }
  return found;
}

describe.skipIf(lacks('cc', installed.lapacke, '/usr/include/lapacke.h'))(
  'a kernel with names of LAPACKE alone',
  () => {
    test('passes if it is right', () => expect(failures(built(0))).toEqual({}));

    test('fails the check that each fault is about, in the layouts that have the fault', () => {
      const found = failures(built(1));
      const [rows, both] = [['row'], ['col', 'row']];
      const ofRfp = Object.keys(found).filter((key) => key.startsWith('dpftrf'));
      expect(ofRfp.map((key) => found[key])).toContainEqual(rows);
      expect(found).toEqual({
        ...Object.fromEntries(ofRfp.map((key) => [key, rows])),
        'dpbtrf: no write in the unreferenced part of AB': rows,
        'dgetrf: the NaN check finds a NaN': rows,
        'dpotrf: the NaN check passes over what is not referenced': both,
        'dpptrf: the NaN check blames the right position': both,
        'dpotri: an illegal layout is refused as argument 1': both,
        'dpotri: an illegal LDA is blamed on its position': rows,
        'dgeqr2: no write past the memory that it allocates': both,
        'dstev: an unused matrix may have the leading dimension 1': rows,
      });
    });

    test.skipIf(!heapChecker())('that calls realloc has an overrun end its call', () => {
      const source = `${kernel}\nvoid *resized(void *block) { return realloc(block, 9); }`;
      const library = compileLibrary(folder, 'resizing', source, ['-DWRONG=1', installed.lapacke]);
      const { findings } = reportOf(['--lib', library, '--case', 'qr/LAPACKE_dgeqr2/m=5/n=5/type=4']);
      expect(findings).toMatchObject([{ kind: 'crash', message: expect.stringContaining('free(): invalid pointer') }]);
    });

    test.each([
      ['a band by rows', 'LAPACKE_dpbtrf', 'pb'],
      ['an overrun of its own memory', 'LAPACKE_dgeqr2', 'qr'],
    ])('has a program written for %s, which fails until that is mended', (_, routine, suite) => {
      const source = join(folder, 'repro.c');
      const choice = ['--routine', routine, '--suite', suite, '--level', 'quick', '--sizes', '5', '--no-shrink'];
      expect(lapackCheck(['repro', '--lib', built(1), ...choice, '-o', source]).status).toBe(0);
      const command = /^ \* {3}(cc .*)$/m.exec(readFileSync(source, 'utf8'))[1];
      expect(spawnSync('sh', ['-c', command], { cwd: folder, encoding: 'utf8' }).stdout).toContain('REPRODUCED');
      built(0);
      expect(spawnSync('./repro', { cwd: folder }).status).toBe(0);
    });
  },
);
