import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { reportOf } from '../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../fixtures/testing/libraries.ts';
import { parseInput } from '../read-inputs.ts';

const head = ["'mine.out' summary", '6', "'mine.snap' snapshot", '-1', 'F', 'T', 'F error exits', '20.0'];
const level3 = [...head, '2 orders', '4 35', '2', '(0.0,0.0) (0.5,-2.0)', '1', '(1.0,0.0)', 'ZGEMM  T', 'ZHERK  F'];
const level2 = [...head, '1', '7', '2', '0 3', '2', '1 -3', '1', '0.25', '2', '0.0 1.5', 'SGBMV  T a remark'];
const read = (lines) => parseInput('my.in', lines.join('\n'));

test('a file of level 3 gives its lists, and switches routines off', () => {
  const [section] = read(level3).sections;
  expect(section).toMatchObject({
    suite: 'blas3',
    precision: 'z',
    threshold: 20,
    errorExits: false,
    requests: { lists: { n: [4, 35] }, data: { alpha: ['0', '0.5:-2'], beta: ['1'] } },
  });
  expect(section.rules.without).toEqual(expect.arrayContaining(['herk', 'trsm']));
  expect(section.rules.without).not.toContain('gemm');
});

test('a file of level 2 has bandwidths and increments too', () => {
  expect(read(level2).sections).toMatchObject([
    { suite: 'blas2', precision: 's', requests: { lists: { n: [7], k: [0, 3], inc: [1, -3] } } },
  ]);
});

test("as in OpenBLAS's files, a list may be longer than its count, and a name longer than six letters", () => {
  const { sections, notes } = read([...level3.with(9, '4 35 63 orders'), 'ZGEMMTR T']);
  expect(sections[0].requests.lists.n).toEqual([4, 35]);
  expect(sections[0].rules.without).not.toContain('gemmtr');
  expect(notes).toEqual([]);
});

test('a routine that is not known gets a note', () => {
  expect(read([...level3, 'ZGEMM3M T']).notes.join()).toContain('zgemm3m');
});

test('a zero increment, a word for a scalar and a file without routines are refused with their line', () => {
  expect(() => read(level2.with(13, '1 0'))).toThrow(/line 14.*other than 0/);
  expect(() => read(level3.with(11, '(0.0,0.0) half'))).toThrow(/line 12.*finite number/);
  expect(() => read(level3.slice(0, -2))).toThrow(/DGEMM {2}T/);
});

const netlibFiles = ['dblat2.in', 'cblat3.in'].map((name) => join(dirname(installed.referenceBlas), name));

describe.skipIf(lacks(installed.referenceBlas, ...netlibFiles))("netlib's files", () => {
  test('the reference BLAS passes them, with every routine that they name', () => {
    const report = reportOf([...netlibFiles, '--lib', installed.referenceBlas, '--sizes', '3', '--jobs', '1']);
    expect(report).toMatchObject({ status: 0, findings: [], missing: [] });
    expect(Object.keys(report.routines)).toHaveLength(16 + 9);
  });
});
