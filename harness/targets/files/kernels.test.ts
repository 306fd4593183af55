import { spawnSync } from 'node:child_process';
import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { compileLibrary, errorsOf, lapackCheck, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { pttrfKernel } from '../../../fixtures/testing/kernels.ts';
import { installed, lacks } from '../../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

const onBase = ['--base', installed.reference];
const oneCase = [...onBase, '--case', 'pt/dpttrf/n=5/type=1'];

/** Runs a shell command in the folder, with this source in k.c. */
function build(source, command) {
  writeFileSync(join(folder, 'k.c'), source);
  const { status, stderr, stdout } = spawnSync('sh', ['-c', command], { cwd: folder, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return stdout;
}

describe.skipIf(lacks('cc', 'c++', 'gcov', installed.reference))('mending a kernel', () => {
  test.each([
    ['', 0],
    ['*(volatile int *)0 = 0', 1],
  ])('--case keeps all that it prints before "%s"', (end, status) => {
    const prints = `for (int k = 0; k < 999; k++) printf("%d,", k); fputs("err", stderr); printf("out"); ${end}`;
    const report = reportOf(['--lib', compileLibrary(folder, `loud${status}`, pttrfKernel(prints)), ...oneCase]);
    const once = `${Array.from({ length: 999 }, (_, k) => k)},errout`;
    expect([report.status, report.output.slice(0, once.length), report.output.replaceAll(once, '')]).toEqual([
      status,
      once,
      '',
    ]);
  });

  test.each([
    ['address', '', undefined],
    [
      'address',
      'volatile double x = d[*n]; (void)x',
      /^AddressSanitizer: .*outside an array argument.*READ of size 8 in dpttrf_ at \S+\.c:10$/,
    ],
    [
      'address,undefined',
      'void *malloc(); double *p = malloc(8 * *n + 8); ((volatile double *)p)[*n + 1] = 0',
      /\.c:10/,
    ],
    [
      'undefined',
      'volatile int big = 2147483647; big += *n',
      /^UndefinedBehaviorSanitizer: signed integer overflow.* at \S+\.c:10/,
    ],
  ])('-fsanitize=%s with "%s"', (sanitizers, end, message) => {
    const library = compileLibrary(folder, `${sanitizers}${end.length}`, pttrfKernel(end), [
      '-g',
      '-w',
      `-fsanitize=${sanitizers}`,
    ]);
    const { status, findings, output } = reportOf(['--lib', library, ...oneCase]);
    if (!message) return expect([status, findings, output]).toEqual([0, [], undefined]);
    expect([status, findings.length]).toEqual([1, 1]);
    expect(findings[0]).toMatchObject({
      routine: 'dpttrf',
      message: expect.stringMatching(message),
      detail: expect.stringMatching(/\n +#0 /),
    });
    expect(findings[0].intermittent).toBeUndefined();
  });

  test('a crash at order 0, where the integer width is tried, is a finding', () => {
    const library = compileLibrary(folder, 'empty', pttrfKernel('if (*n == 0) __builtin_trap()'));
    const report = reportOf(['--lib', library, ...onBase, '--case', 'pt/dpttrf/n=0/type=1']);
    expect([report.status, errorsOf(report)]).toEqual([1, ['dpttrf crash the call returns']]);
  });

  test('--coverage gets its counts', () => {
    build(pttrfKernel(), 'cc -fPIC --coverage -c k.c -o counted.o && cc -shared --coverage counted.o -o counted.so');
    expect(reportOf(['--lib', join(folder, 'counted.so'), ...oneCase])).toMatchObject({ status: 0, notes: [] });
    build(pttrfKernel(), 'gcov counted.o');
    expect(readFileSync(join(folder, 'k.c.gcov'), 'utf8')).toMatch(/^ +[1-9]\d*\*?: +9:/m);
  });

  test.each([
    ['k.o', '', 0],
    ['k.a', 'd[0] *= 2', 1],
  ])('%s is linked and tested', (name, end, status) => {
    build(pttrfKernel(end), 'cc -fPIC -c k.c && rm -f k.a && ar rc k.a k.o');
    const report = reportOf(['--lib', join(folder, name), ...oneCase]);
    expect([report.status, report.library.files[0]]).toEqual([status, realpathSync(join(folder, name))]);
  });

  test.each([
    ['extern "C"', pttrfKernel().replace(/xerbla_\("D.*?;/, ''), 'c++ -w -shared -fPIC k.c -o first', onBase],
    ['dpttrf_ is hidden', pttrfKernel(), 'cc -shared -fPIC -fvisibility=hidden k.c -o first', onBase],
    [
      'with -fPIC',
      pttrfKernel('calls++').replace('void xerbla_', 'int calls; void xerbla_'),
      'cc -fno-pic -c k.c -o first',
      onBase,
    ],
    ['it is a program', 'int main(void) { return 0; }', 'cc k.c -o first', []],
    [
      'undefined symbol: helper. Link it',
      pttrfKernel('void helper(void); helper()'),
      'cc -shared -fPIC k.c -o first',
      onBase,
    ],
    ['give --base system', pttrfKernel('void dnone_(void); dnone_()'), 'cc -shared -fPIC k.c -o first', []],
    ['give --base system', 'void dpttrs_(void) {}', 'cc -shared -fPIC k.c -o first', ['--suite', 'pt', '--sizes', '2']],
  ])('a first mistake is answered with "%s"', (advice, source, command, args) => {
    build(source, command);
    const { status, stdout, stderr } = lapackCheck(['--lib', join(folder, 'first'), '--jobs', '1', ...args]);
    expect([status, (stdout + stderr).replace(/\s+/g, ' ')]).toEqual([2, expect.stringContaining(advice)]);
  });

  test('source code is answered with the command that builds it', () => {
    build(pttrfKernel(), 'true');
    expect(lapackCheck(['--lib', join(folder, 'k.c')])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('cc -shared -fPIC'),
    });
  });
});
