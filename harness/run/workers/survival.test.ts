import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../../fixtures/faults/wrapper.ts';
import { reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

let made = 0;

/** The report on DPOTRS with this snippet, and how many processes called it. */
function runWith(before, env) {
  const log = join(folder, `log${made}`);
  const counted = `static int seen; if (!seen++) { FILE *f = fopen("${log}", "a"); fputc('x', f); fclose(f); }`;
  const library = wrapperLibrary(folder, `w${made++}`, [{ routine: 'dpotrs', before: `${counted} ${before}` }]);
  const args = ['--lib', library, '--routine', 'dpotrs', '--suite', 'contract', '--level', 'quick', '--jobs', '1'];
  // Errors would be run again, to see whether they stay.
  args.push('--ignore', 'illegal');
  return { report: reportOf(args, { env }), workers: readFileSync(log).length };
}

const illegal = 'N < 0 || NRHS < 0 || LDA < N || LDB < N';
const told = ({ findings }) => findings.map(({ check, severity, count, message }) => [check, severity, count, message]);

describe.skipIf(process.arch !== 'x64' || lacks('cc', installed.reference))('crashes on illegal arguments', () => {
  test.each([
    ['*(volatile int *)0 = 1', 'SIGSEGV'],
    ['fputs("no good", stderr), abort()', 'SIGABRT; it printed: no good'],
  ])('%s costs one worker, and is found as if it cost one each time', (crash, words) => {
    const snippet = `if (${illegal}) ${crash};`;
    const [survived, died] = [runWith(snippet), runWith(snippet, { LAPACK_CHECK_PORTABLE: '1' })];
    expect([survived.workers, died.workers]).toEqual([2, 5]);
    expect(survived.report.findings).toHaveLength(4);
    expect(told(survived.report)).toEqual(told(died.report));
    expect(survived.report.findings[3].message).toContain(words);
  });

  test('a library may stop with a message that blames the right argument, and no other', () => {
    const stop = (position) => `{ fputs("parameter number ${position} is illegal", stderr); abort(); }`;
    const { report } = runWith(`if (N < 0) ${stop(2)} if (NRHS < 0) ${stop(3)} if (LDA < N) ${stop(6)}`);
    expect(report.findings.map(({ check }) => check)).toEqual(['argument 5 is blamed when illegal']);
  });

  test('what such a crash leaves behind is not blamed on a legal call', () => {
    const { report } = runWith(
      `static int locked; if (locked && N > 0) exit(1); if (N < 0 || NRHS < 0) locked = 1, abort();`,
    );
    expect(new Set(report.findings.map(({ input }) => input))).toEqual(new Set(['illegal']));
  });
});
