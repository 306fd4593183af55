import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { faultySyevx } from '../../../fixtures/faults/syevx.ts';
import { errorsOf, lapackCheck, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../fixtures/testing/libraries.ts';
import { precisions } from '../../../matgen/matrix/precision.ts';
import { UserMatrix } from '../../input/matrices/user-matrix.ts';
import { makePlan } from './make-plan.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

function market(m, n, entry) {
  const entries = Array.from({ length: m * n }, (_, k) => [entry(k % m, Math.floor(k / m))].flat().join(' '));
  const field = entries[0].includes(' ') ? 'complex' : 'real';
  return `%%MatrixMarket matrix array ${field} general\n${m} ${n}\n${entries.join('\n')}\n`;
}

function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const laplacian = (n, scale = 1) => market(n, n, (i, j) => scale * ([2, -1][Math.abs(i - j)] ?? 0));
const wilkinson = market(12, 12, (i, j) => (i === j || j === 11 ? 1 : i > j ? -1 : 0));
const hilbert = market(8, 8, (i, j) => 1 / (i + j + 1));
const ones = market(4, 4, () => 1);

const matrixOf = (text) => new UserMatrix('a.mtx', Buffer.from(text));
const planOf = (text, options = {}) => makePlan({ level: 'quick', ...options }, [], { matrices: [matrixOf(text)] });
const suite = ['sep', 'ge', 'gt', 'po', 'qr', 'sy', 'he', 'tr', 'nep', 'svd'];

test('the profile has the closed forms of known matrices', () => {
  const profile = (text) => matrixOf(text).profile(precisions.d);
  expect(profile(laplacian(5))).toMatchObject({ kl: 1, ku: 1, definite: true, rank: 5, largest: 2 });
  expect(profile(laplacian(5)).least).toBeCloseTo(Math.tan(Math.PI / 12) ** 2, 13);
  expect(profile(wilkinson)).toMatchObject({ growth: 2 ** 11, symmetric: false });
  expect(profile(ones)).toMatchObject({ rank: 1, hermitian: true, definite: false });
});

test.each([
  ['definite and tridiagonal', laplacian(5), 'd', 'sep ge gt po qr sy nep svd'],
  ['negative definite', laplacian(5, -1), 'd', 'sep ge gt qr sy nep svd'],
  ['definite in double precision', hilbert, 'd', 'sep ge po qr sy nep svd'],
  ['and not in single', hilbert, 's', 'sep ge qr sy nep svd'],
  ['tall', market(5, 3, (i, j) => i + j * j + 1), 'd', 'ge qr svd'],
  ['too tall for a square U', market(6000, 1, () => 1), 'd', 'ge qr'],
  ['triangular', market(4, 4, (i, j) => Number(i >= j)), 'd', 'ge qr tr nep svd'],
  ['with growing pivots', wilkinson, 'd', 'qr nep svd'],
  ['Hermitian', market(3, 3, (i, j) => [0, i - j]), 'z', 'sep ge qr he nep svd'],
  ['complex symmetric', market(3, 3, (i, j) => [1, i + j]), 'z', 'ge qr sy nep svd'],
])('a matrix fits the suites of its structure: %s', (_, text, letter, expected) => {
  const { jobs } = planOf(text, { suite, precision: [letter] });
  expect(jobs.map((job) => job.suite).sort()).toEqual(expected.split(' ').sort());
});

test('a pair fits the generalized suites alone, and the definite ones only if B is so', () => {
  const fitting = (a, b) => {
    const pair = new UserMatrix('a.mtx', Buffer.from(a), 'a.mtx', matrixOf(b));
    const options = { level: 'quick', suite: ['sep', 'sg', 'drgev'], precision: ['d'] };
    return makePlan(options, [], { matrices: [pair] }).jobs.map((job) => job.suite);
  };
  expect(fitting(ones, laplacian(4))).toEqual(['sg', 'drgev']);
  expect(fitting(laplacian(4), ones)).toEqual(['drgev']);
  expect(() => fitting(ones, laplacian(5))).toThrow('a pair must have one shape');
  expect(() => planOf(ones, { routine: ['dggev'] })).toThrow('give B with --matrix-b');
});

test('precisions follow the field, the range and the request', () => {
  const lettersOf = (text, options) => planOf(text, { suite: ['ge'], ...options }).jobs.map((job) => job.precision);
  expect(lettersOf(ones)).toEqual(['s', 'd']);
  expect(lettersOf(ones, { suite: ['zge'] })).toEqual(['z']);
  expect(lettersOf(market(1, 1, () => [1, 2]))).toEqual(['c', 'z']);
  expect(lettersOf(laplacian(3, 1e60))).toEqual(['d']);
  expect(planOf(laplacian(3, 1e60)).notes[1]).toMatch(/^Not run: precision s\. .* safe range/);
});

test('the notes say why a named suite does not fit, and with none left that is the refusal', () => {
  expect(planOf(ones, { suite: ['qr', 'po', 'lartg'] }).notes).toEqual([
    'The real 4×4 matrix of a.mtx fits qr in s, d.',
    'Not run: po in s, d. The matrix is not positive definite to working precision.',
    expect.stringMatching(/^Not run: lartg in s, d\./),
    expect.stringMatching(/singular/),
  ]);
  expect(() => planOf(ones, { routine: ['dgetrs'] })).toThrow(/fits none.*singular/);
});

test('among several files each has the scope and the replay command that it has alone', () => {
  const texts = { 'x/a.mtx': laplacian(3), 'x/b.mtx': ones, 'x/c.mtx': laplacian(4) };
  const matrices = Object.entries(texts).map(([name, text]) => new UserMatrix(name, Buffer.from(text)));
  const options = { matrix: ['x'], sizes: [3, 4], suite: ['dpo'], level: 'quick' };
  const { jobs, notes } = makePlan(options, [], { matrices, several: true });
  expect(jobs.map(({ matrix, scope, replay }) => [matrix, scope, replay])).toEqual([
    [0, 'po d quick matrix=a.mtx', 'lapack-check --matrix x/a.mtx --level quick'],
    [2, 'po d quick matrix=c.mtx', 'lapack-check --matrix x/c.mtx --level quick'],
  ]);
  expect(notes).toEqual([
    'The matrix fits po in d. (a.mtx, c.mtx)',
    'The matrix fits none of the chosen tests. (b.mtx)',
    expect.stringMatching(/not positive definite.*\(b\.mtx\)$/),
    'Matrices that fit the chosen tests: 2 of 3.',
  ]);
});

test('no job holds the entries', () => {
  const { jobs } = planOf(
    market(60, 60, (i, j) => Math.sin(i * j + i)),
    { suite: ['ge', 'qr'] },
  );
  expect(JSON.stringify(jobs).length).toBeLessThan(600 * jobs.length);
});

test('bad input is refused with its cause', () => {
  expect(() => planOf(market(1, 2, () => 'NaN'))).toThrow(/a.mtx:3: expected a finite number/);
  const file = saved('ones.mtx', ones);
  expect(lapackCheck(['--matrix', file, '--sizes', '3']).stderr).toMatch(/cannot go with --sizes/);
  expect(lapackCheck([file]).stderr).toMatch(/give it with --matrix/);
});

describe.skipIf(lacks(installed.reference, 'cc'))('on reference LAPACK', () => {
  test.each([
    ['hilbert', hilbert],
    ['singular', market(6, 6, (i, j) => (i + 1) * (j + 2) + (i % 2) * j)],
    ['jordan', market(6, 6, (i, j) => Number(j === i + 1))],
    ['graded', market(7, 7, (i, j) => Math.cos(i * j + i) * 100 ** (i - j))],
  ])('a hard matrix raises no alarm: %s', (name, text) => {
    const routines = 'getrf,gesvx,posvx,sysv,latrs,geqp3,gelsd,gelsy,geevx,gees,gesdd,syevd';
    const options = ['--routine', routines, '--level', 'quick', '--jobs', '1', ...onReference];
    const report = reportOf(['--matrix', saved(`${name}.mtx`, text), ...options]);
    expect([errorsOf(report), report.internal]).toEqual([[], []]);
    expect(Object.keys(report.routines)).toEqual(expect.arrayContaining(['sgetrf', 'dgeqp3', 'dgeevx', 'sgesdd']));
  });

  test('a fault that only this matrix meets is caught, replayed, and reproduced at its full order', () => {
    const kernel = faultySyevx(folder, 'rare', 'if (*m > 0 && fabs(w[*m - 1] - 1234.5) < 1e-9) w[*m - 1] += 1e-6;');
    const library = ['--lib', kernel, '--jobs', '1', '--level', 'quick'];
    const matrix = saved(
      'rare.mtx',
      market(3, 3, (i, j) => 411 + 1.5 * Number(i === j)),
    );
    const harmless = saved('harmless.csv', '2,1,1\n1,2,1\n1,1,2\n');
    const config = saved('config.json', JSON.stringify({ matrix: ['harmless.csv', 'rare.mtx'], routine: 'dsyevx' }));
    expect(reportOf(['--routine', 'dsyevx', '--suite', 'syt22', ...library]).status).toBe(0);
    const { status, findings } = reportOf(['--config', config, ...library]);
    expect([status, findings[0].routine]).toEqual([1, 'dsyevx']);
    const replay = findings[0].replay.split(' ').slice(1);
    expect([replay.includes(matrix), replay.includes(harmless)]).toEqual([true, false]);
    expect(findings[0].matrix).toContain(matrix);
    expect(reportOf(replay).findings[0].case).toBe(findings[0].case);
    const program = join(folder, 'repro.c');
    expect(lapackCheck(['repro', '--matrix', harmless, ...replay, '-o', program]).stderr).toContain(
      `The case is ${findings[0].case}`,
    );
    expect(readFileSync(program, 'utf8')).toContain('dsyevx_');
  });
});
