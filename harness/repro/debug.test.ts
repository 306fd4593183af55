import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { compileLibrary, lapackCheck, scratchFolder } from '../../fixtures/testing/command.ts';
import { pttrfKernel } from '../../fixtures/testing/kernels.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';
import { routineNames } from '../suites/routines.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

const caseOf = (name, end, flags = []) => [
  ...['--lib', compileLibrary(folder, name, pttrfKernel(end), ['-g', '-O0', '-lm', ...flags])],
  ...['--base', installed.reference, '--case', 'pt/dpttrf/n=5/type=1'],
];

describe.skipIf(lacks('cc', 'gdb', 'valgrind', installed.reference))('--debug', () => {
  test('gdb stops at the entry, and then at the crash', () => {
    const input = 'print *n\ncontinue\nbacktrace 1\n';
    const { status, stdout } = lapackCheck([...caseOf('crash', '*(volatile int *)0 = 0'), '--debug', 'gdb'], { input });
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/crash\.c:6.*\$1 = 5.*SIGSEGV.*#0 .*dpttrf_ .*crash\.c:10/s),
    ]);
  });

  test('valgrind names the line that reads past an argument, and nothing of Node', () => {
    const { status, stderr } = lapackCheck([...caseOf('reads', 'volatile double x = d[*n]'), '--debug', 'valgrind']);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(
        /^Invalid read of size 8\n +at \w+: dpttrf_ \(reads\.c:10\)\n.* 0 bytes inside a guard past the end of D.*\s*$/,
      ),
    ]);
  });

  test('it needs a case', () => {
    expect(lapackCheck(['--debug', 'gdb'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--case') });
  });
});

test.skipIf(lacks('cc', installed.reference)).each([
  ['fesetround(FE_UPWARD)', []],
  ['volatile double x = d[*n]', ['-fsanitize=address']],
  ['volatile int big = 2147483647; big += *n', ['-fsanitize=undefined']],
])('repro shows "%s" until that is mended', (mistake, flags) => {
  const args = ['repro', ...caseOf('mended', mistake, flags), '--no-shrink', '-o', 'repro.c'];
  const [, build] = /Build and run it with: (.*) && /.exec(lapackCheck(args, { cwd: folder }).stderr);
  const run = () => spawnSync('sh', ['-c', `${build} || exit 9; ./repro`], { cwd: folder }).status;
  expect(run()).toBe(1);
  caseOf('mended', '', flags);
  expect(run()).toBe(0);
});

describe.skipIf(lacks('cc', 'c++'))('header', () => {
  const errorsIn = (language, input) =>
    spawnSync('cc', ['-x', language, '-fsyntax-only', '-Wall', '-Wextra', '-pedantic', '-'], {
      input,
      encoding: 'utf8',
    }).stderr;

  test('all the prototypes compile in C and C++', () => {
    const { status, stdout } = lapackCheck(['header', routineNames.join(), '--integer-bits', '64']);
    expect([status, errorsIn('c', stdout + stdout), errorsIn('c++', stdout)]).toEqual([0, '', '']);
    expect(stdout).toContain(
      'void dgetrf_(const int64_t *m, const int64_t *n, double *a, const int64_t *lda, int64_t *ipiv,',
    );
  });

  test('the example kernel agrees with its prototype, at its own integer width only', () => {
    const kernel = readFileSync(new URL('../../docs/example/potrf.c', import.meta.url), 'utf8');
    const at = (bits) =>
      errorsIn('c', lapackCheck(['header', 'dpotrf,dgetrf', '--integer-bits', bits]).stdout + kernel);
    expect([at('32'), at('64')]).toEqual(['', expect.stringContaining('conflicting types')]);
  });
});
