import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { command, lapackCheck } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';
import { netlibLatms } from '../../fixtures/testing/tmglib.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { readMatrixMarket } from '../input/matrices/matrix-market.ts';
import { generated } from './gen.ts';

const gen = (line) => lapackCheck(['gen', ...line.split(' ')]);
const drawn = (name, given) => readMatrixMarket([...generated(name, given)].join(''), 'output');

describe.skipIf(lacks(installed.tmglib, installed.reference))('gen beside libtmglib', () => {
  test('prints its matrix and its final ISEED', () => {
    const options = {
      m: 4,
      n: 3,
      dist: 'S',
      sym: 'N',
      d: [],
      mode: -3,
      cond: 10,
      dmax: -2e-3,
      kl: 3,
      ku: 2,
      pack: 'N',
      lda: 4,
    };
    const theirs = netlibLatms(options, [7, 8, 9, 11], precisions.z);
    const { status, stdout } = gen('latms --precision z --m 4 --n 3 --iseed 7,8,9,11 --mode -3 --dmax -2e-3');
    expect(status).toBe(0);
    expect(stdout).toContain(`% final ISEED: ${theirs.iseed}\n`);
    const { re, im } = readMatrixMarket(stdout, 'output');
    expect([...re]).toEqual(theirs.a.toArray().map((x) => expect.closeTo(x, 16)));
    expect([...im]).toEqual(
      theirs.a
        .imagPart()
        .toArray()
        .map((x) => expect.closeTo(x, 16)),
    );
  });
});

describe('gen', () => {
  test('the command in the comment gives the same text again', () => {
    const { stdout } = gen('latmr --n 3 --d -1,2,3 --grade l --condl 1e3');
    expect(gen(/^% lapack-check gen (.*)/m.exec(stdout)[1]).stdout).toBe(stdout);
  });

  test('reads complex values', () => {
    const { re, im } = drawn('latme', { precision: 'z', n: '4', d: '-1,2e+1-3e-1i,-4i,.5+1i', sim: 'f' });
    expect([0, 5, 10, 15].map((k) => [re[k], im[k]])).toEqual([
      [-1, 0],
      [20, -0.3],
      [0, -4],
      [0.5, 1],
    ]);
  });

  test('prints the array that pack names', () => {
    expect(drawn('latms', { n: '7', sym: 'H', kl: '2', pack: 'Q' })).toMatchObject({ rows: 3, cols: 7 });
    expect(drawn('latmr', { m: '4', sym: 'S', pack: 'R' })).toMatchObject({ rows: 10, cols: 1 });
  });

  test.each([
    ['latms', { m: '6000' }, 'limit of 2^25'],
    ['latms', { m: '5000', pack: 'Z' }, 'limit of 2^25'],
    ['latmr', { m: '0', n: '1e12' }, 'limit of 2^25'],
    ['latms', { m: '-1' }, 'm must'],
    ['latms', { cond: 'many' }, 'cond must'],
    ['latms', { cond: '' }, 'cond must'],
    ['latms', { precision: 'q' }, 'precision'],
    ['latms', { iseed: '1,2,3' }, 'iseed'],
    ['latms', { iseed: '1,2,3,4097' }, 'iseed'],
    ['latme', { m: '2', n: '3' }, 'm must equal n'],
    ['latme', { n: '2', d: '1,' }, 'd must'],
    ['latme', { n: '1', d: '1+2i' }, 'd must be real'],
    ['latme', { precision: 's', dmax: '1e38', conds: '1e6' }, 'overflows'],
  ])('%s refuses %j', (name, given, message) => {
    expect(() => generated(name, given)).toThrow(message);
  });

  test.each(['latms --mode 9', 'latms --anorm 1', 'latms --n', 'latmx'])('"%s" exits with 2 and one line', (line) => {
    expect(gen(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^lapack-check: .*\n$/) });
  });

  test('a reader may stop early', () => {
    const pipe = '"$0" "$1" gen latmr --n 300 | head -n 1';
    const { stdout, stderr } = spawnSync('sh', ['-c', pipe, process.execPath, command], { encoding: 'utf8' });
    expect([stdout, stderr]).toEqual(['%%MatrixMarket matrix array real general\n', '']);
  });
});
