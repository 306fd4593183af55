/** The same small libraries on each platform. CI runs what needs no emulator, and `.ci/platforms` runs it all. */
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { errorsOf, reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { lacks } from '../../../../fixtures/testing/libraries.ts';
import { downloads, Machine, type MachineName } from '../../../../fixtures/testing/platforms/machines.ts';

const LIBRARY = ['library.c', 'enquiries.c'];
const OVERWRITTEN = { 'x86-64': 'r15', musl: 'r15', aarch64: 'x27, d9', windows: 'r15, xmm9' };

const names: MachineName[] = downloads ? ['x86-64', 'musl', 'windows', 'aarch64'] : ['musl'];

describe.skipIf(process.arch !== 'x64' || lacks('cc', 'musl-gcc')).each(names)('%s', (name) => {
  const { folder, remove } = scratchFolder();
  let machine: Machine;
  let sound: string;
  beforeAll(() => {
    machine = new Machine(name, folder);
    sound = machine.compile('sound', LIBRARY);
  });
  afterAll(remove);

  function reportOn(library: string, ...args: string[]) {
    const { status, stdout, stderr } = machine.run(['--lib', library, ...args, '--jobs', '1', '--reporter', 'json']);
    if (!stdout) throw new Error(`exit ${status} without a report: ${stderr}`);
    return { ...JSON.parse(stdout), status };
  }

  test('a sound library passes, and both hooks hold, though it asks ILAENV from a thread of its own', () => {
    const routines = downloads ? ['cblas_drot', 'cblas_sscal', 'cdotu', 'dger', 'dpttrf', 'zdotu'] : ['dpttrf'];
    const report = reportOn(sound, '--routine', routines.join(), '--level', 'quick', '--sizes', '0,5');
    expect(report).toMatchObject({
      status: 0,
      findings: [],
      library: { integerBits: 32, hooks: { xerbla: true, ilaenv: true } },
    });
    expect(Object.keys(report.routines).sort()).toEqual(routines);
    expect(report.library.named[0].unknown).toEqual([]);
  });

  // The ordinary tests have all of these for x86-64.
  if (!downloads) return;

  test('each kind of fault is found', () => {
    const faulty = machine.compile('faulty', LIBRARY, ['-DFAULTY']);
    const report = reportOn(faulty, '--routine', 'dpttrf', '--sizes', '5,11,12,13,14,15,16,17', '--types', '2');
    expect(report.status).toBe(1);
    expect(errorsOf(report).sort()).toEqual([
      'dpttrf argument an illegal N is blamed on its position',
      'dpttrf crash the call returns',
      'dpttrf hang the call returns',
      'dpttrf memory no access outside the arrays',
      'dpttrf memory no write past the end of E',
      'dpttrf property flush-to-zero is left off',
      'dpttrf property the callee-saved registers are preserved',
      'dpttrf property the rounding mode is preserved',
      'dpttrf ratio |A − L D Lᴴ| / (|A| n eps)',
    ]);
    expect(report.findings.map(({ message }) => message)).toEqual(
      expect.arrayContaining([
        expect.stringContaining(`killed by ${name === 'windows' ? 'an access violation' : 'SIGSEGV'}`),
        // Only a call that goes on after the touch can name the array.
        expect.stringContaining('past the end of D'),
        expect.stringContaining('XERBLA was told 2 by dpttrf'),
        'it returned with rounding upward',
        `it returned with ${OVERWRITTEN[name]} overwritten`,
      ]),
    );
  });

  const conditions = [
    ['two-threads', 'shape=small/n=1/m=5/type=1/stride=unit/alpha=-1/inc=1,1', 'property two threads may call at once'],
    [
      'far-columns',
      'shape=tiles/n=6/m=1/type=1/stride=other/alpha=0.7/inc=1,-1',
      // Windows has no memory behind the place that the wrong index leads to.
      name === 'windows' ? 'crash the call returns' : 'property an index may pass 2³¹',
    ],
  ];
  // qemu has no room for far columns.
  test.each(conditions.slice(0, name === 'aarch64' ? 1 : 2))(
    'a call with %s fails in the faulty library only',
    (manner, problem, error) => {
      const args = ['--level', 'stress', '--case', `contract/dger/${problem}/from=blas2/manner=${manner}`];
      expect(errorsOf(reportOn(machine.compile('faulty', LIBRARY, ['-DFAULTY']), ...args))).toEqual([`dger ${error}`]);
      expect(reportOn(sound, ...args)).toMatchObject({ status: 0, summary: { cases: 1 } });
    },
  );

  test('a kernel that is never reached does not pass', () => {
    const kernel = [
      '--blas',
      machine.compile('kernel', ['kernel.c']),
      '--level',
      'quick',
      '--sizes',
      '3',
      '--jobs',
      '1',
    ];
    expect(machine.run(['--lib', sound, '--routine', 'dpttrf', ...kernel])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('No call reached the code of kernel.'),
    });
    expect(machine.run(['--lib', sound, '--routine', 'dpttrf,dswap', ...kernel]).status).toBe(0);
  });
});

test.skipIf(lacks('cc'))(
  'without machine code, a library that asks ILAENV from a thread of its own keeps its own',
  () => {
    const { folder, remove } = scratchFolder();
    const library = join(folder, new Machine('x86-64', folder).compile('sound', LIBRARY));
    const args = ['--lib', library, '--case', 'pt/dpttrf/n=5/type=2', '--timeout', '20'];
    const report = reportOf(args, { env: { LAPACK_CHECK_PORTABLE: '1' } });
    remove();
    expect(report).toMatchObject({ status: 0, findings: [], library: { hooks: { xerbla: true, ilaenv: false } } });
    expect(report.notes.join()).toContain('ILAENV could not be intercepted');
  },
);
