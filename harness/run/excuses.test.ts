import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../fixtures/faults/wrapper.ts';
import { errorsOf, lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks, netlibFile, onReference } from '../../fixtures/testing/libraries.ts';
import { run } from '../api/index.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);
const file = (name) => join(folder, name);
let made = 0;
const potrf = (wrapper) => wrapperLibrary(folder, `potrf${made++}`, [{ routine: 'dpotrf', ...wrapper }]);
const few = ['--routine', 'dpotrf', '--suite', 'po', '--sizes', '0,3,4', '--jobs', '1'];
const wrongAt = (order, by = '1.001') => `if (N == ${order}) A(0, 0) *= ${by};`;
const classes = ({ findings }, wanted) => [
  ...new Set(findings.filter(({ severity }) => severity === wanted).map(({ input }) => input)),
];

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('what is excused', () => {
  test.each([
    ['empty', { after: 'if (N == 0) *info = 1;' }, few],
    ['extreme', { before: 'int huge = N > 0 && A(0, 0) > 1e200;', after: 'if (huge) A(0, 0) *= 2;' }, few],
    ['illegal', { before: 'if (N < 0) abort();' }, ['--routine', 'dpotrf', '--level', 'quick']],
    [
      'nonfinite',
      { before: 'if (N == 1 && isnan(A(0, 0))) a[-1] = 0;' },
      ['--routine', 'dpotrf', '--suite', 'po,special', '--level', 'quick'],
    ],
  ])('a fault on %s input gets that class, and --ignore counts it', (input, wrapper, cases) => {
    const args = ['--lib', potrf(wrapper), ...cases];
    const report = reportOf(args);
    expect([report.status, classes(report, 'error')]).toEqual([1, [input]]);
    const ignoring = reportOf([...args, '--ignore', input]);
    expect([ignoring.status, ignoring.summary.known]).toEqual([0, report.summary.failed]);
    expect(ignoring.findings.find((finding) => finding.input === input)).toMatchObject({ ignored: true, was: 'error' });
  });

  test("a NaN of the library's own making is no excuse, and ordinary input cannot be ignored", () => {
    const args = [
      '--lib',
      potrf({ after: 'if (N == 3 && A(0, 0) < 1e9 && A(0, 0) > 1e-9) A(2, 2) = NAN;' }),
      '--suite',
      'dpo',
      '--types',
      '2',
      '--sizes',
      '3',
    ];
    const report = reportOf([...args, '--ignore', 'nonfinite,extreme,empty,illegal']);
    expect([report.status, classes(report, 'known')]).toEqual([1, []]);
    expect(lapackCheck([...args, '--ignore', 'ordinary'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cannot be ignored/),
    });
  });

  test('an entry excuses only its own class, and a capped ratio only its own suite', () => {
    const baseline = ['--baseline', file('class.json')];
    const onHuge = potrf({ before: 'int huge = N > 0 && A(0, 0) > 1e200;', after: 'if (huge) A(0, 0) *= 2;' });
    expect(reportOf(['--lib', onHuge, ...few, ...baseline, '--update-baseline']).status).toBe(0);
    expect(reportOf(['--lib', onHuge, ...few, ...baseline]).status).toBe(0);
    const always = reportOf(['--lib', potrf({ after: 'if (N > 0) A(0, 0) *= 2;' }), ...few, ...baseline]);
    expect([classes(always, 'error'), classes(always, 'known')]).toEqual([['ordinary'], ['extreme']]);
    writeFileSync(baseline[1], readFileSync(baseline[1], 'utf8').replaceAll('"po d ', '"pp d '));
    expect(reportOf(['--lib', onHuge, ...few, ...baseline]).status).toBe(1);
  });

  test('a wrong INFO is excused only in the suite that recorded it', () => {
    const path = file('info.json');
    const args = ['--lib', potrf({ after: 'if (N == 3) *info = 1;' }), ...few, '--baseline', path];
    expect(reportOf([...args, '--update-baseline']).status).toBe(0);
    expect(reportOf(args).status).toBe(0);
    writeFileSync(path, readFileSync(path, 'utf8').replaceAll('"po d ', '"pp d '));
    expect(reportOf(args).findings).toContainEqual(expect.objectContaining({ kind: 'info', severity: 'error' }));
  });

  test("a version 1 baseline opens, its hang on NaN excuses no other, and an update keeps the user's fields", () => {
    const entry = { routine: 'dpotrf', kind: 'hang', check: 'the call returns', severity: 'error', ticket: 7 };
    const write = (scope) =>
      writeFileSync(
        file('old.json'),
        JSON.stringify({
          format: 'lapack-check baseline',
          version: 1,
          owner: 'us',
          findings: [{ ...entry, seenIn: { [scope]: 3 } }],
        }),
      );
    const stuck = potrf({ before: "if (N == 3 && UPLO == 'U') for (volatile int i = 0;; i++);" });
    const args = ['--lib', stuck, ...few, '--types', '2', '--timeout', '0.3', '--baseline', file('old.json')];
    write('special d stress');
    expect(errorsOf(reportOf(args))).toEqual(['dpotrf hang the call returns']);
    write('po d standard');
    expect(reportOf(args).status).toBe(0);
    reportOf([...args, '--update-baseline']);
    expect(JSON.parse(readFileSync(file('old.json'), 'utf8'))).toMatchObject({
      version: 2,
      owner: 'us',
      findings: [
        { ...entry, seenIn: { 'po d standard': 3 } },
        { ...entry, input: 'ordinary' },
      ],
    });
  });

  test('a routine of which nothing is judged fails, whatever the baseline holds', () => {
    const args = ['--lib', potrf({ before: '*info = -1; return;' }), ...few, '--baseline', file('nothing.json')];
    reportOf([...args, '--update-baseline']);
    const report = reportOf(args);
    expect([report.status, errorsOf(report)]).toEqual([1, ['dpotrf untested some result is judged']]);
  });

  test('a saved report is judged against another baseline, or with --ignore', () => {
    const args = ['--lib', potrf({ after: `${wrongAt(3)} if (N == 0) *info = 1;` }), ...few];
    reportOf([...args, '--baseline', file('all.json'), '--update-baseline']);
    lapackCheck([...args, '--reporter', `json=${file('plain-run.json')}`]);
    lapackCheck([...args, '--baseline', file('all.json'), '--reporter', `json=${file('known-run.json')}`]);
    expect(reportOf(['merge', file('plain-run.json')]).status).toBe(1);
    expect(reportOf(['merge', file('plain-run.json'), '--baseline', file('all.json')]).status).toBe(0);
    expect(classes(reportOf(['merge', file('plain-run.json'), '--ignore', 'empty']), 'known')).toEqual(['empty']);
    expect(reportOf(['merge', file('known-run.json'), '--baseline', '@reference-3.11.0']).status).toBe(1);
  });

  test('--against excuses case by case, also in shards and through the API', async () => {
    const old = potrf({ after: `${wrongAt(3)} if (N == 0) abort();` });
    const same = reportOf(['--lib', old, '--against', old, ...few]);
    expect([same.status, same.summary.failedRatios]).toEqual([0, 0]);
    expect(new Set(same.findings.map(({ kind, severity, inherited }) => [kind, severity, inherited].join()))).toEqual(
      new Set(['ratio,known,true', 'crash,known,true']),
    );
    const worse = ['--lib', potrf({ after: wrongAt(3) + wrongAt(4) }), '--against', old, ...few];
    const orders = ({ findings }, wanted) =>
      new Set(findings.filter(({ severity }) => severity === wanted).map(({ order }) => order));
    const report = reportOf(worse);
    expect([report.status, orders(report, 'error'), orders(report, 'known')]).toEqual([1, new Set([4]), new Set([3])]);
    expect(reportOf(['--lib', potrf({ after: wrongAt(3, '1.5') }), '--against', old, ...few]).status).toBe(1);

    for (const k of [1, 2])
      lapackCheck([...worse, '--shard', `${k}/2`, '--reporter', `json=${file(`shard${k}.json`)}`]);
    expect(reportOf(['merge', file('shard1.json'), file('shard2.json')]).findings).toEqual(report.findings);
    const options = { lib: old, routine: ['dpotrf'], suite: ['po'], sizes: [3] };
    expect((await run({ ...options, against: old })).exitCode).toBe(0);
    await expect(run({ ...options, against: file('none.so') })).rejects.toThrow('--against: cannot load');
  });

  test('under --base a finding says whether the base shares it, and fails either way', () => {
    const base = potrf({ after: wrongAt(3) });
    const report = reportOf([
      '--lib',
      potrf({ before: 'if (N == 4) { *info = 9; return; }', after: wrongAt(3) }),
      '--base',
      base,
      ...few,
    ]);
    const errors = report.findings.filter(({ severity }) => severity === 'error');
    expect([report.status, new Set(errors.map(({ order, inBase }) => `${order} ${inBase}`))]).toEqual([
      1,
      new Set(['3 true', '4 false']),
    ]);
  });

  test('an error that comes and goes is marked so', () => {
    const marks = (after) =>
      new Set(reportOf(['--lib', potrf({ after }), ...few, '--types', '2']).findings.map((f) => f.intermittent));
    expect(marks('static int calls; if (N > 0 && ++calls % 5 == 2) A(0, 0) *= 2;')).toEqual(new Set([true]));
    expect(marks(wrongAt(3))).toEqual(new Set([undefined]));
  });

  test.skipIf(lacks(installed.netlibTests))('a right INFO without XERBLA is a warning, but for an input file', () => {
    const quiet = ['--lib', potrf({ before: 'if (N < 0) { *info = -2; return; }' }), '--routine', 'dpotrf'];
    const report = reportOf([...quiet, '--suite', 'contract', '--level', 'quick']);
    expect([report.status, classes(report, 'warning')]).toEqual([0, ['illegal']]);
    const [finding] = reportOf([...quiet, netlibFile('dtest.in')]).findings;
    expect(finding).toMatchObject({ severity: 'error', check: 'XERBLA is called for an illegal argument' });
    expect(lapackCheck(finding.replay.split(' ').slice(1)).status).toBe(1);
  });

  test("the shipped baseline's hang of DGESVD on NaN excuses none on other input", () => {
    const before = 'if (M > 1 && N > 1) for (volatile int i = 0;; i++);';
    const stuck = wrapperLibrary(folder, 'gesvd', [{ routine: 'dgesvd', before }]);
    const cases = ['--routine', 'dgesvd', '--suite', 'svd', '--sizes', '2', '--types', '3', '--jobs', '1'];
    const report = reportOf([
      '--lib',
      stuck,
      ...cases,
      '--timeout',
      '0.3',
      '--bail',
      '--baseline',
      '@reference-3.11.0',
    ]);
    expect([report.status, errorsOf(report)]).toEqual([1, expect.arrayContaining(['dgesvd hang the call returns'])]);
  });

  test('a shipped baseline goes by its name, and is never written', () => {
    expect(lapackCheck(['list', 'baselines']).stdout).toBe('@openblas-0.3.21\n@reference-3.11.0\n');
    const args = [...onReference, '--routine', 'zlatbs', '--level', 'quick'];
    expect([reportOf(args).status, reportOf([...args, '--baseline', '@reference-3.11.0']).status]).toEqual([1, 0]);
    for (const more of [['@openblas'], ['@reference-3.11.0', '--update-baseline']])
      expect(lapackCheck([...args, '--baseline', ...more])).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/shipped baseline/),
      });
  });
});

test('--require-all makes an error of an absent routine', () => {
  const args = ['--lib', 'builtin', '--suite', 'dsyt22', '--sizes', '2'];
  expect(reportOf(args).status).toBe(0);
  const report = reportOf([...args, '--suite', 'dgt', '--require-all']);
  expect(report.status).toBe(1);
  expect(errorsOf(report)).toContain('dgttrf untested the library has it');
});
