import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { faultySyevx } from '../../fixtures/faults/syevx.ts';
import { lapackCheck, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';

describe.skipIf(lacks('cc', installed.reference))('repro', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);
  const source = join(folder, 'repro.c');
  const id = 'syt22/dsyevx/n=20/type=13/uplo=L/range=A';

  /** Builds and runs the program with the command in its own header. */
  function statusOfProgram() {
    const build = /^ \* {3}(cc .*)$/m
      .exec(readFileSync(source, 'utf8'))[1]
      .replace('cc ', 'cc -Wall -Werror -Wno-unused ');
    const { status, stdout, stderr } = spawnSync('sh', ['-c', build], { cwd: folder, encoding: 'utf8' });
    expect(stdout, stderr).toMatch(/REPRODUCED|Not reproduced/);
    return status;
  }

  test.each([
    ['a small error', "if (*jobz == 'V') z[3] += 1e-11", id],
    ['a write past WORK', 'work[*lwork] = 0', id],
    ['a write to an input', '*abstol = 3', id],
    ['an unwritten result', "w[0] += 0 * a[*uplo == 'U' ? 1 : *lda]", id],
    ['a wrong INFO', '*info = 1', id],
    ['an exit', 'exit(0)', id],
    ['an overflow of the stack', 'for (;;) *(volatile char *)__builtin_alloca(256) = 0', id],
    [
      'a read past an array',
      'volatile double x = w[*n]',
      `contract/dsyevx/n=20/type=13/uplo=L/range=A/from=syt22/manner=page-after`,
    ],
    [
      'an error under a tuning only',
      'int ilaenv_(), one = 1; if (ilaenv_(&one, "DSYTRD", "L", n, n, n, n, 6L, 1L) == 3) w[0] -= 1',
      id.replace('/uplo', '/tuning=nb:3/uplo'),
    ],
  ])('shrinks %s to its smallest order, in a program that fails until the bug is mended', (_, mistake, given) => {
    const library = faultySyevx(folder, 'library', `if (*n >= 7) { ${mistake}; }`);
    const { status, stderr } = lapackCheck([
      'repro',
      '--lib',
      library,
      '--case',
      given,
      '--seed',
      '*/ #error ??/',
      '-o',
      source,
    ]);
    expect([status, stderr]).toEqual([0, expect.stringContaining(`to ${given.replace('n=20', 'n=7')}`)]);
    expect(statusOfProgram()).toBe(1);
    faultySyevx(folder, 'library', '');
    expect(statusOfProgram()).toBe(0);
  });

  test('--check chooses among the findings, and refuses a check that holds', () => {
    const library = faultySyevx(folder, 'library', 'work[*lwork] = 0; *abstol = 3;');
    const asking = (check) => lapackCheck(['repro', id, '--lib', library, '--check', check]);
    const described = (check) => /error in dsyevx: memory\n(.*)/.exec(asking(check).stdout)[1];
    expect(described('no write past')).toContain('WORK');
    expect(described('no write to the input')).toContain('ABSTOL');
    expect(asking('INFO')).toMatchObject({ status: 2, stderr: expect.stringContaining('no finding has the check') });
  });

  test('a case that passes gives no program', () => {
    expect(lapackCheck(['repro', id, '--lib', 'builtin'])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('nothing to reproduce'),
    });
  });
});
