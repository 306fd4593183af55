import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { faultySyevx } from '../../../fixtures/faults/syevx.ts';
import { errorsOf, lapackCheck, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

describe.skipIf(lacks('cc', installed.reference))('a baseline', () => {
  const cases = ['--suite', 'dsyt22', '--sizes', '3:6', '--types', 'random,dense-even'];
  const shifted = (by, where = '*n == 5') => `if (${where} && *m > 0 && *range == 'A') w[0] -= ${by};`;
  const library = (name, mistake) => ['--lib', faultySyevx(folder, name, mistake)];
  const entries = (file) => JSON.parse(readFileSync(file, 'utf8')).findings;

  function recorded(name) {
    const file = join(folder, `${name}.json`);
    expect(
      reportOf([...library('buggy', shifted('1e-10')), ...cases, '--baseline', file, '--update-baseline']).status,
    ).toBe(0);
    return file;
  }

  test('silences what it recorded, under another seed too, and is the same when recorded again', () => {
    const file = recorded('plain');
    const text = readFileSync(file, 'utf8');
    expect(JSON.parse(text)).toMatchObject({
      version: 2,
      findings: expect.arrayContaining([expect.objectContaining({ routine: 'dsyevx' })]),
    });
    const report = reportOf([...library('buggy', shifted('1e-10')), ...cases, '--seed', 'other', '--baseline', file]);
    expect([report.status, report.summary.failed, report.summary.known]).toEqual([0, 0, 4]);
    expect(new Set(report.findings.map(({ severity }) => severity))).toEqual(new Set(['known']));
    expect(readFileSync(recorded('plain'), 'utf8')).toBe(text);
    expect(readdirSync(folder).filter((name) => /\.(tmp|lock)$/.test(name))).toEqual([]);
  });

  test.each([
    ['a new finding', `${shifted('1e-10')} work[*lwork] = 0;`],
    ['a much larger ratio', shifted('1e-7')],
    ['the same finding in many more cases', shifted('1e-10', '1')],
  ])('does not silence %s', (_, mistake) => {
    const report = reportOf([...library('worse', mistake), ...cases, '--baseline', recorded('worse')]);
    expect(report.status).toBe(1);
    expect(errorsOf(report)).not.toEqual([]);
  });

  test('keeps what a filtered or sharded run did not repeat, and drops what a whole one shows fixed', () => {
    const file = recorded('fixed');
    const before = entries(file);
    const mended = [...library('mended', ''), '--baseline', file, '--update-baseline'];
    for (const narrower of [
      [...cases, '--shard', '1/2'],
      [...cases, '--routine', 'dsyevr'],
      ['--suite', 'dsyt22', '--sizes', '3'],
    ]) {
      expect(reportOf([...mended, ...narrower]).fixed).toEqual([]);
      expect(entries(file)).toEqual(before);
    }
    expect(reportOf([...mended, ...cases]).fixed).toHaveLength(before.length);
    expect(entries(file)).toEqual([]);
  });

  test("keeps a user's own fields", () => {
    const file = recorded('annotated');
    const content = JSON.parse(readFileSync(file, 'utf8'));
    Object.assign(content, { owner: 'kernels' }).findings[0].reason = 'ticket 12';
    writeFileSync(file, JSON.stringify(content));
    expect(JSON.parse(readFileSync(recorded('annotated'), 'utf8'))).toEqual(content);
  });
});

test.each([
  ['{"format": "lapack-check baseline", "version": 3, "findings": []}', 'format version 3'],
  ['{"format": "lapack-check baseline", "version": 1, "findings": [{}]}', 'findings[0].routine must be a string'],
  ['{"name": "some-package"}', 'is not a lapack-check baseline'],
  ['{\n<<<<<<< HEAD\n', 'merge conflict'],
])('the file %s is refused and left alone', (text, cause) => {
  const file = join(folder, 'wrong.json');
  writeFileSync(file, text);
  const { status, stderr } = lapackCheck([
    '--lib',
    'builtin',
    '--suite',
    'syt22',
    '--baseline',
    file,
    '--update-baseline',
  ]);
  expect([status, readFileSync(file, 'utf8')]).toEqual([2, text]);
  expect(stderr).toContain(cause);
});
