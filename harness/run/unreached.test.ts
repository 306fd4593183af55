import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../fixtures/faults/wrapper.ts';
import { compileLibrary, lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { pttrfKernel } from '../../fixtures/testing/kernels.ts';
import { installed, lacks, onOpenblas, onReference } from '../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

const small = ['--sizes', '2,7', '--level', 'quick', '--jobs', '1'];
const linksLapack = ['-Wl,--no-as-needed', installed.reference, `-Wl,-rpath,${dirname(installed.reference)}`];

const gemm = (factor) => `
void dgemm_(char *ta, char *tb, int *m, int *n, int *k, double *alpha, double *a, int *lda, double *b, int *ldb, double *beta, double *c, int *ldc) {
  for (int j = 0; j < *n; j++) for (int i = 0; i < *m; i++) {
    double sum = 0;
    for (int l = 0; l < *k; l++)
      sum += ((*ta | 32) == 'n' ? a[i + l * *lda] : a[l + i * *lda]) * ((*tb | 32) == 'n' ? b[l + j * *ldb] : b[j + l * *ldb]);
    c[i + j * *ldc] = ${factor} * *alpha * sum + (*beta ? *beta * c[i + j * *ldc] : 0);
  }
}`;

describe.skipIf(lacks('cc', installed.reference, installed.openblas))('code that was not run', () => {
  test('a DGEMM kernel is not judged under OpenBLAS, and is under reference LAPACK', () => {
    const [right, wrong] = [1, 2].map((factor) => [
      '--blas',
      compileLibrary(folder, `gemm${factor}`, gemm(factor)),
      '--routine',
      'dgetrf',
      ...small,
    ]);
    const report = reportOf([...onOpenblas, ...wrong]);
    expect([report.status, report.unjudged]).toEqual([2, expect.stringMatching(/gemm2\.so.*reference LAPACK/)]);
    expect([right, wrong].map((args) => reportOf(['--lib', installed.reference, ...args]).status)).toEqual([0, 1]);
  });

  test.each([
    ['on their own pages', []],
    ['among its code', ['-Wl,-z,noseparate-code']],
  ])('a file that only defines LAPACKE_dpotrf, with its symbols %s', (_, flags) => {
    const library = compileLibrary(folder, `lapacke${flags.length}`, 'int LAPACKE_dpotrf(void) { return 0; }', [
      ...flags,
      ...linksLapack,
    ]);
    const report = reportOf(['--lib', library, '--routine', 'dpotrf', ...small]);
    expect([report.status, report.unjudged]).toEqual([2, expect.stringContaining('LAPACKE_dpotrf')]);
  });

  test('a kernel without a base must be called, by the tests or by LAPACK', () => {
    const args = ['--lib', compileLibrary(folder, 'pttrf', pttrfKernel(), linksLapack), ...small];
    expect(reportOf([...args, '--routine', 'dpotrf'])).toMatchObject({
      status: 2,
      unjudged: expect.stringContaining('--base system'),
    });
    expect(reportOf([...args, '--routine', 'dptsv']).status).toBe(0);
    const inner = 'int disnan_(double *x) { return *x != *x; }';
    const library = compileLibrary(folder, 'inner', inner, linksLapack);
    expect(reportOf(['--lib', library, '--routine', 'dpotrf', ...small]).status).toBe(0);
  });

  test('what the probes reach does not count', () => {
    const library = wrapperLibrary(
      folder,
      'probed',
      ['s', 'd'].map((letter) => ({ routine: `${letter}sytrd` })),
    );
    expect(reportOf(['--lib', library, '--routine', 'dpotrf', ...small]).status).toBe(2);
  });

  test('a crash in the kernel is an error, and one elsewhere that is known does not stand for a call', () => {
    const crashing = wrapperLibrary(folder, 'crashing', [{ routine: 'dpotrf', before: 'if (N == 7) abort();' }]);
    const args = ['--lib', crashing, '--routine', 'dpotrf', '--suite', 'po', '--types', '1', '--jobs', '1'];
    const always = reportOf([...args, '--sizes', '7']);
    expect([always.status, always.unjudged]).toEqual([1, undefined]);
    const idle = ['--blas', compileLibrary(folder, 'idle', 'void zgemm_(void) {}')];
    const known = ['--baseline', join(folder, 'known.json'), '--sizes', '2,7'];
    expect(reportOf([...args, ...known, '--update-baseline']).status).toBe(0);
    expect(reportOf([...args, ...known, ...idle]).status).toBe(2);
  });

  test.each([
    ['dpotrf,dpttrf', 0],
    ['dpotrf', 2],
  ])('shards of --routine %s pass, and their merge exits with %i', (routine, status) => {
    const library = compileLibrary(folder, 'sharded', pttrfKernel(), linksLapack);
    const chosen = ['--routine', routine, '--suite', 'po,pt', '--sizes', '2', '--types', '1', '--jobs', '1'];
    const files = [1, 2].map((index) => {
      const file = join(folder, `shard-${index}.json`);
      expect(
        lapackCheck(['--lib', library, ...chosen, '--shard', `${index}/2`, '--reporter', `json=${file}`]).status,
      ).toBe(0);
      return file;
    });
    expect(lapackCheck(['merge', ...files]).status).toBe(status);
  });

  test('a whole BLAS that is not called gets a note, and a whole LAPACK none', () => {
    const notesOf = (library, routine) => {
      const { status, notes } = reportOf([...library, '--routine', routine, '--suite', 'ge,pt', ...small]);
      return [status, notes];
    };
    expect(notesOf(onReference, 'dpttrf')).toEqual([0, [expect.stringContaining('says nothing about that BLAS')]]);
    expect(notesOf(onReference, 'dgetrf')).toEqual([0, []]);
    expect(notesOf(onOpenblas, 'dgetrf')).toEqual([0, []]);
  });

  test('exports that cannot be judged are named', () => {
    const source = pttrfKernel('', 'void dlasq1_(void) {} static void unseen(void) {}');
    const args = ['--lib', compileLibrary(folder, 'lasq1', source), '--base', installed.reference];
    expect(reportOf([...args, '--suite', 'pt', ...small]).notes).toEqual([
      expect.stringContaining('cannot judge: dlasq1_.'),
    ]);
    expect(lapackCheck(['info', ...args]).stdout).toMatch(/^cannot judge +dlasq1_$/m);
  });
});
