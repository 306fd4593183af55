import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { faultySyevx } from '../../fixtures/faults/syevx.ts';
import { command, errorsOf, lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';

const few = ['--suite', 'syt22', '--precision', 'd', '--sizes', '4,5', '--types', 'random'];
const atFive = (mistake) => `if (*n == 5 && *jobz == 'V' && *range == 'A') { ${mistake}; }`;

describe.skipIf(lacks('cc', installed.reference))('a faulty library', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  test('without a fault the wrapper passes', () => {
    const report = reportOf(['--lib', faultySyevx(folder, 'sound', ''), ...few]);
    expect([report.status, report.findings]).toEqual([0, []]);
  });

  test.each([
    ['a vector off by 1e-11', 'z[1] += 1e-11', 'ratio', '|A Z − Z Λ| / (|A| n ulp)'],
    ['a NaN', 'z[2] = NAN', 'ratio', '|I − Zᴴ Z| / (n ulp)'],
    ['values out of order', 'double x = w[0]; w[0] = w[1]; w[1] = x', 'property', 'W is in ascending order'],
    ['a count out of range', '*m = 6', 'property', 'M is in its documented range'],
    ['a write past WORK', 'work[*lwork] = 0', 'memory', 'no write past the end of WORK'],
    ['a product in place past W', 'w[*n] *= 2', 'memory', 'no write past the end of W'],
    ['a write before W', 'w[-1] = 0', 'memory', 'no write before the start of W'],
    [
      'a write to the other triangle',
      "a[*uplo == 'U' ? 1 : *lda] = 0",
      'memory',
      'no write in the unreferenced part of A',
    ],
    ['a read of the other triangle', "w[0] += 0 * a[*uplo == 'U' ? 1 : *lda]", 'memory', 'W holds no poison'],
    ['a write to an input', '*abstol = 7', 'memory', 'no write to the input ABSTOL'],
    ['a 64-bit store to INFO', '*(long *)info = 0', 'memory', 'no write to the input INFO'],
    ['a wrong INFO', '*info = 2', 'info', 'INFO = 0'],
    ['a call of XERBLA', 'void xerbla_(); xerbla_("DLASCL", n, 6L)', 'info', 'a legal call does not reach XERBLA'],
    ['a segfault', '*(volatile int *)0 = 0', 'crash', 'the call returns'],
    ['an exit(0)', 'puts("goodbye"); exit(0)', 'crash', 'the call returns'],
    ['an endless loop', 'for (volatile int i = 0;; i++)', 'hang', 'the call returns'],
  ])('%s gives exit 1 and names the routine', (name, mistake, kind, check) => {
    const library = faultySyevx(folder, name.replace(/\W/g, '-'), atFive(mistake));
    const report = reportOf(['--lib', library, ...few, ...(kind === 'hang' ? ['--timeout', '1'] : [])]);
    expect(report.status).toBe(1);
    expect(errorsOf(report)).toContain(`dsyevx ${kind} ${check}`);
    expect(report.findings.every(({ routine, order }) => routine === 'dsyevx' && order === 5)).toBe(true);
    // The run goes on: two orders, two triangles and three ranges for each of four drivers.
    expect([report.summary.cases, report.summary.failed]).toEqual([48, 2]);
  });

  test('results that an overrun of another array has reached are not judged', () => {
    const overrun = atFive('for (double *p = z + *n * *ldz; p <= w; p++) *p = 7');
    expect(errorsOf(reportOf(['--lib', faultySyevx(folder, 'overrun', overrun), ...few])).sort()).toEqual([
      'dsyevx memory no write before the start of W',
      'dsyevx memory no write past the end of Z',
    ]);
    // A stray write that reaches no other array excuses nothing.
    const apart = reportOf(['--lib', faultySyevx(folder, 'apart', atFive('w[*n] = z[0] = 7')), ...few]);
    expect(errorsOf(apart)).toContain('dsyevx ratio |I − Zᴴ Z| / (n ulp)');
  });

  test('the padding is watched, and the replay command shows the same finding', () => {
    const library = faultySyevx(folder, "it's padded", "if (*jobz == 'V' && *m > 0 && *ldz > *n) z[*n] = 0;");
    const [finding] = reportOf(['--lib', library, ...few]).findings;
    expect(finding.check).toBe('no write in the padding of Z');
    const replay = spawnSync('sh', ['-c', finding.replay.replace('lapack-check', `node ${command}`)], {
      encoding: 'utf8',
    });
    expect(replay.status).toBe(1);
    expect(replay.stdout).toContain(finding.message);
    expect(replay.stdout).toMatch(/\d +dsyevx {2}\|A Z − Z Λ\|/);
  });

  test('a read past an array shows against a guard page', () => {
    const library = faultySyevx(folder, 'reads', 'if (*n > 0) { volatile double x = w[*n]; }');
    const report = reportOf(['--lib', library, '--routine', 'dsyevx', '--sizes', '5', '--types', 'random']);
    expect(errorsOf(report)).toEqual(['dsyevx memory no access outside the arrays']);
  });

  test('after three hangs the other cases of a routine are skipped and counted', () => {
    const report = reportOf([
      '--lib',
      faultySyevx(folder, 'stuck', 'for (volatile int i = 0;; i++);'),
      ...few,
      '--timeout',
      '0.5',
      '--jobs',
      '1',
    ]);
    expect([report.findings[0].count, report.summary.skipped, report.summary.cases]).toEqual([3, 9, 39]);
  });

  test('a crash is found without shared memory or machine code too', () => {
    const library = faultySyevx(folder, 'portable', atFive('abort()'));
    const report = reportOf(['--lib', library, ...few], { env: { LAPACK_CHECK_PORTABLE: '1' } });
    expect(errorsOf(report)).toEqual(['dsyevx crash the call returns']);
    expect(report.findings[0].case).toBe('syt22/dsyevx/n=5/type=13/uplo=L/range=A');
    expect(report.library.hooks).toEqual({ xerbla: true, ilaenv: true });
  });

  test('what a library prints stays out of the report', () => {
    const { stdout, stderr } = lapackCheck([
      '--lib',
      faultySyevx(folder, 'loud', 'puts("noise"); perror("noise"); fflush(0);'),
      ...few,
    ]);
    expect(stdout + stderr).not.toContain('noise');
  });

  test('--bail stops early', () => {
    const report = reportOf([
      '--lib',
      faultySyevx(folder, 'bail', 'if (*m) w[0] += 1;'),
      '--suite',
      'dsyt22',
      '--bail',
    ]);
    expect([report.status, report.run.partial]).toEqual([1, true]);
    expect(report.summary.cases).toBeLessThan(2000);
  });

  test.each(['SIGINT', 'SIGKILL'])('%s leaves no process behind, even one stuck in the library', async (signal) => {
    const library = faultySyevx(folder, signal, 'for (volatile int i = 0;; i++);');
    const parent = spawn(process.execPath, [command, '--lib', library, '--suite', 'dsyt22', '--timeout', '600']);
    const workers = () =>
      spawnSync('pgrep', ['-P', String(parent.pid)], { encoding: 'utf8' })
        .stdout.split('\n')
        .filter(Boolean);
    while (workers().length === 0) await sleep(50);
    await sleep(1500);
    const pids = workers();
    parent.kill(signal);
    const [code] = await once(parent, 'exit');
    expect(code).toBe(signal === 'SIGINT' ? 130 : null);
    const running = () =>
      spawnSync('ps', ['-o', 'stat=', '-p', pids.join()], { encoding: 'utf8' }).stdout.replace(/Z.*|\s/g, '');
    await expect.poll(running, { timeout: 20_000 }).toBe('');
  });
});
