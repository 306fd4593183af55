import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { lapackCheck, reportOf } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';
import { readFailure, readFailures } from './netlib-output.ts';

const line = ' Matrix order=    6, type= 9, seed=2649, 522,3368,1089, result  83 is 75.32';

// biome-ignore format: a table
test.each([
  ['DST', line, 'sep', 'd', [6], [9], [2649, 522, 3368, 1089]],
  ['zev', ' N=   20, IWK= 1, seed=   1,  39, 135,1993, type 19, test( 5)= 0.450E+16', 'drvev', 'z', [20], [19], [1, 39, 135, 1993]],
  ['SBD', ' M=    7, N=    5, type 3, IWS=1, seed=   0,   0,   0,   1, test( 1)=  90.0', 'svd', 's', [7, 5], [3], [0, 0, 0, 1]],
  ['CHS', ' CCHKHS: CHSEQR(S) returned INFO=     3.\n         N=    16, JTYPE=    21, ISEED=(    1,    2,    3,    5)', 'nep', 'c', [16], [21], [1, 2, 3, 5]],
  ['DGB', ' M =   10, N =    3, KL=    2, KU=    1, NB =  20, type 4, test(1)=  99.0', 'gb', 'd', [10, 3], [4], undefined],
  ['STR', " SLATRS3( 'L', 'N', 'N', 'N',    2, ... ), type 12, test(10)= 0.16777E+08", 'tr', 's', [2], [12], undefined],
  ['DSGESV', " TRANS='N', N =   13, NRHS=  2, type  4, test( 1) = 50.0", 'mixed-ge', 'd', [13], [4], undefined],
  ['ZQT', ' M=    5, N=    5, NB=   3 test( 2)=  44.0', 'qt', 'z', [5], undefined, undefined],
  ['DVX', ' N=    4, input example = 12,  test(10)= 0.450E+16', 'drvvx', 'd', undefined, undefined, undefined],
])('a failure under %s', (path, text, suite, letter, sizes, types, iseed) => {
  expect(readFailure(path, text)).toEqual({ suite: [suite], precision: [letter], sizes, types, iseed });
});

test('each failure of an output belongs to the summary after it, or to the last path if the program stopped', () => {
  const output = [
    ' All tests for DGE routines passed the threshold (   3653 tests run)',
    ' *** DPOTRF returned with INFO =    0 instead of  2',
    " ==> UPLO = 'U', N =    3, NB =   1, type  4",
    ' DPO:      1 out of   1628 tests failed to pass the threshold',
    '\x1b[1m DGT:  General tridiagonal\x1b[0m',
    '            N =    5,           type  2, test( 1) =  77.0',
  ].join('\n');
  expect(readFailures('out', output).map(({ suite, sizes, types }) => [...suite, ...sizes, ...types])).toEqual([
    ['po', 3, 4],
    ['gt', 5, 2],
  ]);
});

test('rerun does what the command that it prints does', () => {
  const library = ['--lib', 'builtin', '--jobs', '1', '--reporter', 'json'];
  const { stdout, stderr, status } = lapackCheck(['rerun', 'DST', line, ...library]);
  const words = '--sizes 6 --types 9 --iseed 2649,522,3368,1089 --suite sep --precision d';
  expect([status, stderr]).toEqual([0, `This amounts to:\n  lapack-check --lib builtin ${words}\n`]);
  expect(JSON.parse(stdout).routines).toEqual(reportOf([...words.split(' '), ...library.slice(0, 4)]).routines);
});

test('what cannot be rerun is refused with the cause', () => {
  expect(() => readFailure('DXY', line)).toThrow(/not one of netlib's paths/);
  expect(() => readFailure('DST', 'type= 9')).toThrow(/names no order/);
  expect(() => readFailure('DST', line.replace('1089', '1088'))).toThrow(/the last one odd/);
  expect(() => readFailures('out', line)).toThrow(/does not tell the path/);
  expect(() => readFailures('out', ' All tests for DST passed the threshold')).toThrow(/no failure/);
  expect(() => readFailures('out', 'hello')).toThrow(/not the output/);
});

describe.skipIf(lacks(installed.netlibTests))("netlib's own program", () => {
  test('with the threshold 0 prints every ratio as a failure, and each is read', () => {
    const input = 'DEV\n2\n3 4\n3 3 1 11 4 8 2 0\n0\nF\n1\nDEV 21\n';
    const script = 'ulimit -s unlimited; exec "$0"';
    const { stdout } = spawnSync('sh', ['-c', script, installed.netlibTests], { input, encoding: 'utf8' });
    const failures = readFailures('out', stdout);
    expect(failures).toHaveLength(Number(/(\d+) out of/.exec(stdout)[1]));
    const posed = failures.map(({ suite, precision, sizes, types }) => `${precision}${suite} ${sizes} ${types}`);
    const all = [3, 4].flatMap((n) => Array.from({ length: 21 }, (_, k) => `ddrvev ${n} ${k + 1}`));
    expect([...new Set(posed)]).toEqual(all);
  });
});
