import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { compileLibrary, errorsOf, lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);
const layoutsOf = ({ findings }) =>
  new Set(findings.flatMap(({ seenIn }) => Object.keys(seenIn).map((scope) => scope.split(' ')[3])));

const ger = (rowStep, positionOfM = '2') => `void cblas_xerbla(int, const char *, const char *, ...);
void cblas_dger(int layout, int m, int n, double alpha, const double *x, int incx, const double *y, int incy, double *a, int lda) {
  int least = layout == 101 ? n : m, bad = layout != 101 && layout != 102 ? 1 : m < 0 ? ${positionOfM} : n < 0 ? 3 : !incx ? 6 : !incy ? 8 : lda < (least > 1 ? least : 1) ? 10 : 0;
  if (bad) return cblas_xerbla(bad, "cblas_dger", "");
  if (incx < 0) x -= (m - 1) * incx;
  if (incy < 0) y -= (n - 1) * incy;
  for (long i = 0; i < m && alpha; i++)
    for (long j = 0; j < n; j++) a[layout == 101 ? i * ${rowStep} + j : i + j * lda] += alpha * x[i * incx] * y[j * incy];
}`;

describe.skipIf(lacks('cc'))('a kernel with a CBLAS name alone', () => {
  test.each([{}, { LAPACK_CHECK_PORTABLE: '1' }])('is recognised, and passes in both layouts (%o)', (env) => {
    const report = reportOf(['--lib', compileLibrary(folder, 'ger', ger('lda')), '--level', 'quick'], { env });
    expect([report.status, report.findings, Object.keys(report.routines)]).toEqual([0, [], ['cblas_dger']]);
    expect(report.paths.map(({ scope }) => scope)).toEqual(
      expect.arrayContaining(['blas2 d cblas col quick', 'blas2 d cblas row quick']),
    );
  });

  test('fails in row-major order alone if it takes N for LDA there, and its case replays', () => {
    const report = reportOf(['--lib', compileLibrary(folder, 'rows', ger('n')), '--level', 'quick']);
    expect([report.status, layoutsOf(report)]).toEqual([1, new Set(['row'])]);
    const { replay, case: id } = report.findings[0];
    expect(id).toMatch(/^\w+\/cblas_dger\/layout=row\//);
    expect(lapackCheck(replay.split(' ').slice(1)).status).toBe(1);

    const source = join(folder, 'repro.c');
    expect(lapackCheck(['repro', ...replay.split(' ').slice(1), '--no-shrink', '-o', source]).status).toBe(0);
    const command = /^ \* {3}(cc .*)$/m.exec(readFileSync(source, 'utf8'))[1];
    expect(spawnSync('sh', ['-c', command], { cwd: folder, encoding: 'utf8' }).stdout).toContain('REPRODUCED');
    compileLibrary(folder, 'rows', ger('lda'));
    expect(spawnSync('./repro', { cwd: folder }).status).toBe(0);
  });

  test('fails if by rows it tells cblas_xerbla the position of N for M', () => {
    const library = compileLibrary(folder, 'blame', ger('lda', '(layout == 101 ? 3 : 2)'));
    const report = reportOf(['--lib', library, '--case', 'contract/cblas_dger/layout=row/illegal=m']);
    expect(errorsOf(report)).toEqual(['cblas_dger argument an illegal M is blamed on its position']);
  });
});

describe.skipIf(lacks(installed.referenceBlas))("Debian's CBLAS", () => {
  test('passes with values, enumerations, complex results and indices from 0, in every storage', () => {
    const routine =
      'cblas_ssymm,cblas_ztrsm,cblas_dgbmv,cblas_ztpmv,cblas_zdotc_sub,cblas_isamax,cblas_drot,cblas_sdsdot';
    const report = reportOf([
      '--lib',
      installed.referenceBlas,
      '--routine',
      routine,
      '--level',
      'quick',
      '--sizes',
      '0,3,5',
    ]);
    expect([report.findings, Object.keys(report.routines)]).toEqual([[], routine.split(',').sort()]);
  });

  test("runs a file of CBLAS's testers in the layout that it asks for", () => {
    const lines = [
      "'SNAP' name",
      '-1',
      'F',
      'F',
      'T',
      '1 by rows',
      '16.0',
      '2',
      '1 3',
      '1',
      '0.7',
      '1',
      '0.0',
      'cblas_dgemm F',
      'cblas_dsymm T',
    ];
    const report = reportOf(['--lib', installed.referenceBlas, '-'], { input: lines.join('\n') });
    expect([report.status, Object.keys(report.routines)]).toEqual([0, ['cblas_dsymm']]);
    expect(report.paths.every(({ scope }) => scope.includes('cblas row'))).toBe(true);
  });
});

describe.skipIf(lacks('cc', installed.lapacke, '/usr/include/lapacke.h'))("Debian's LAPACKE", () => {
  test('passes in both forms and layouts', () => {
    const routine = 'LAPACKE_claset,LAPACKE_dpptrf_work,LAPACKE_zheev,LAPACKE_zpbtrf_work';
    const report = reportOf(['--lib', installed.lapacke, '--routine', routine, '--level', 'quick']);
    expect([errorsOf(report), Object.keys(report.routines)]).toEqual([[], routine.split(',')]);
  });

  test('a kernel that forgets to swap the triangles by rows fails there alone', () => {
    const source = `void dpotrf_(char *, int *, double *, int *, int *, long);
      int LAPACKE_dpotrf(int layout, char uplo, int n, double *a, int lda) {
        int info;
        if (layout != 101 && layout != 102) return -1;
        dpotrf_(&uplo, &n, a, &lda, &info, 1);
        return info < 0 ? info - 1 : info;
      }`;
    const report = reportOf([
      '--lib',
      compileLibrary(folder, 'potrf', source, [installed.reference]),
      '--level',
      'quick',
    ]);
    expect([report.status, layoutsOf(report)]).toEqual([1, new Set(['row'])]);
  });

  test('takes the arguments of every routine as we pass them', () => {
    // lapacke.h leaves `const` off some inputs.
    const plain = '#define const\n#include <lapacke.h>\n';
    const file = join(folder, 'both.c');
    writeFileSync(
      file,
      `#include <complex.h>\n#include <stdlib.h>\n${plain}${lapackCheck(['header', 'lapacke,lapacke_work']).stdout}`,
    );
    expect(spawnSync('cc', ['-fsyntax-only', '-w', file], { encoding: 'utf8' })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
});
