import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { command, lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { lacks } from '../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

const tiny = ['--lib', 'builtin', '--sizes', '3', '--types', '13'];

test.each([
  [['--suite', 'syt23'], 'did you mean syt2'],
  [['--routine', 'dsteqrr'], 'did you mean dsteqr'],
  [['--sweet', 'syt22'], 'Unknown argument: sweet'],
  [['--suite'], 'Not enough arguments'],
  [['--precision', 'q'], '--precision takes s, d, c or z'],
  [['--sizes', '5:1'], 'goes up'],
  [['--sizes', '-3'], '--sizes takes'],
  [['--sizes', '6000'], '2^25'],
  [['--sizes', '1:99999999999'], 'limited'],
  [['--sizes', '1:5000'], '10^9'],
  [['--suite', 'syt22', '--types', '99'], 'no matrix type "99"'],
  [['--threshold', 'NaN'], '--threshold takes a number above 0'],
  [['--jobs', '0'], '--jobs takes'],
  [['--shard', '3/2'], '--shard takes'],
  [['--iseed', '1,2,3,4'], 'the last one odd'],
  [['--reporter', 'pdf'], '--reporter takes'],
  [['--reporter', `json=${folder}`], 'it is a folder'],
  [['--case', 'nonsense'], 'is not a case id'],
  [['--case', 'syt22/dsyevx/n=3/type=13/uplo=Q/range=A'], 'has no case'],
  [['--update-baseline'], 'needs --baseline'],
  [['--base', 'system'], 'needs --lib'],
  [['absent.in'], 'cannot read absent.in: there is no such file'],
  [['--suite', 'dsyt22', '--precision', 'z', '--lib', 'builtin'], 'No case ran'],
])('%j is refused in one line', (args, cause) => {
  const { status, stderr } = lapackCheck(args);
  expect(stderr).toContain(cause);
  expect([status, stderr.trimEnd().split('\n').length]).toEqual([2, 1]);
});

test.each([
  ['het22', ['cheevx', 'zheevx']],
  ['chet22', ['cheevx']],
  ['DSYT22', ['dsyevx']],
])('--suite %s selects its precisions', (suite, routines) => {
  expect(Object.keys(reportOf([...tiny, '--suite', suite]).routines)).toEqual(routines);
});

test.each([
  ['sytrd', ['chetrd', 'dsytrd', 'ssytrd', 'zhetrd']],
  ['hetrd,dsteqr', ['chetrd', 'dsteqr', 'zhetrd']],
])('--routine %s selects its family', (routine, routines) => {
  expect(Object.keys(reportOf([...tiny, '--routine', routine]).routines)).toEqual(routines);
});

test('filters never change a matrix, and the seed does', () => {
  const worst = (...args) =>
    reportOf(['--lib', 'builtin', '--suite', 'dsyt22', '--types', '13', ...args]).routines.dsyevx.byOrder[9];
  expect(worst('--sizes', '1:11:4')).toBe(worst('--sizes', '9'));
  expect(worst('--sizes', '9', '--seed', 'other')).not.toBe(worst('--sizes', '9'));
});

test('a threshold that nothing meets fails the built-in library, which the report names, in colour only if wanted', () => {
  const args = [...tiny, '--suite', 'dsyt22', '--threshold', '0.001'];
  const { status, stdout } = lapackCheck(args);
  expect([status, stdout.split('\n')[0]]).toEqual([1, expect.stringContaining('BUILT-IN')]);
  expect(stdout).toMatch(
    /FAIL dsyevx: gross ratio.*\n.*the threshold is 0.001\n(.+\n)*.*random entries.*\n.*replay lapack-check .*--case syt22/,
  );
  const coloured = [{}, { FORCE_COLOR: '1', NO_COLOR: '' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map((env) =>
    lapackCheck(args, { env }).stdout.includes('\x1b['),
  );
  expect(coloured).toEqual([false, true, false]);
});

describe('the config file', () => {
  const project = join(folder, 'project');
  mkdirSync(project);
  const config = join(project, 'lapack-check.config.json');

  test('sets options, with paths from its own folder, and the command line wins', () => {
    writeFileSync(
      config,
      JSON.stringify({
        lib: 'builtin',
        suite: ['dsyt22'],
        sizes: [3, 4],
        types: 13,
        failOnWarning: true,
        reporter: 'junit=out/report.xml',
      }),
    );
    expect(lapackCheck(['--config', config]).status).toBe(0);
    expect(existsSync(join(project, 'out/report.xml'))).toBe(true);
    expect(Object.keys(reportOf([], { cwd: project }).routines.dsyevx.byOrder)).toEqual(['3', '4']);
    expect(
      Object.keys(reportOf(['--sizes', '5', '--routine', 'dsteqr'], { cwd: project }).routines.dsteqr.byOrder),
    ).toEqual(['5']);
  });

  test.each([
    ['{"suit": "syt22"}', 'there is no option "suit" (did you mean suite?)'],
    ['{"level": "fast"}', '--level takes'],
    ['{"bail": "yes"}', 'must be true or false'],
    ['{\n"suite": "a",\n}', 'line 3: not valid JSON'],
  ])('%s is refused with its name', (text, cause) => {
    writeFileSync(config, text);
    const { status, stderr } = lapackCheck([], { cwd: project });
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(stderr).toContain('lapack-check.config.json');
    expect(lapackCheck([...tiny, '--suite', 'dsyt22', '--no-config'], { cwd: project }).status).toBe(0);
  });
});

test('list gives the names that the options take', () => {
  expect(lapackCheck(['list']).stdout).toMatch(/^syt22, het22 +Selected eigenpairs/m);
  expect(lapackCheck(['list', 'routines']).stdout).toMatch(/^ssyevr dsyevr cheevr zheevr +syt22/m);
  expect(lapackCheck(['list', 'types', '--suite', 'syt22']).stdout).toMatch(/13 random +dense/);
});

test('completion prints its script and nothing else', () => {
  expect(lapackCheck(['completion'])).toMatchObject({
    status: 0,
    stderr: '',
    stdout: expect.stringContaining('###-end'),
  });
});

test.skipIf(lacks('bash'))('bash completes options, suites and routines', () => {
  const completions = (...words) => {
    const script = `lapack-check() { node ${command} "$@"; }; eval "$(lapack-check completion)"
      COMP_WORDS=(lapack-check ${words.join(' ')}); COMP_CWORD=${words.length}
      $(complete -p lapack-check | sed 's/.*-F \\([^ ]*\\).*/\\1/'); echo "\${COMPREPLY[@]}"`;
    return spawnSync('bash', ['-c', script], {
      encoding: 'utf8',
      env: { ...process.env, SHELL: '/bin/bash', ZSH_NAME: '' },
    }).stdout.trim();
  };
  expect([completions('--thr'), completions('--suite', 'syt'), completions('--routine', 'dsteq')]).toEqual([
    '--threshold',
    'syt21 syt22',
    'dsteqr',
  ]);
});
