import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks, netlibFile } from '../../fixtures/testing/libraries.ts';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { decode } from '../support/text-file.ts';
import { complex, integer, ListReader, logical, real } from './netlib/list-reader.ts';
import { parseInput } from './read-inputs.ts';

const sep = `SEP: a small file of our own
2          how many orders
3 6        the orders
2          how many block sizes
1 4        NB
2 2        NBMIN
1 0        NX
40.0       threshold
T          routines
F          drivers
F          error exits
2          seed code
1 2 3 5
SEP 2
13 8
`;

const { folder, remove } = scratchFolder();
afterAll(remove);

describe('list-directed input', () => {
  const read = (text, count, kind) => new ListReader('f', text).list('x', count, kind);

  test.each([
    ['1.5D+01 -.5e-1 2. 3+2 1q1', real, [15, -0.05, 2, 300, 10]],
    ['3*7,8 , 9/ 10', integer(), [7, 7, 7, 8, 9]],
    ['1\n\n 2,\n\t+3 and a comment', integer(), [1, 2, 3]],
    ['1;2 ;\n 0.5D-1;', real, [1, 2, 0.05]],
    ['.TRUE. f .false. Troll', logical, [true, false, false, true]],
    [
      '(1.0, -2D0)( 3 ,\n 4 ) 2*(0,1)',
      complex,
      [
        [1, -2],
        [3, 4],
        [0, 1],
        [0, 1],
      ].map(([re, im]) => ({ re, im })),
    ],
    ['inf -Infinity NaN', real, [Infinity, -Infinity, Number.NaN]],
  ])('reads %j', (text, kind, values) => {
    expect(read(text, values.length, kind)).toEqual(values);
  });

  test.each([
    ['1 2.5', 'line 1: expected x (value 2 of 2), a whole number, but found "2.5"'],
    ['1\n\nValues of N', 'line 3: expected x (value 2 of 2), a whole number, but found "Values"'],
    ['1 / 2', 'a slash ends the list'],
    ['1;;2', 'the value is left empty'],
    ['1,,2', 'the value is left empty'],
    ['1', 'the file ends'],
  ])('refuses %j', (text, message) => {
    expect(() => read(text, 2, integer())).toThrow(message);
  });
});

describe('the SEP layout', () => {
  const clean = parseInput('f', sep);

  test('gives what the file says', () => {
    const requests = {
      lists: { n: [3, 6] },
      tunings: ['nb:1,nbmin:2,nx:1,kd:1', 'nb:4,nbmin:2,nx:0,kd:4'],
      types: [13, 8],
    };
    const switches = { routines: true, drivers: false, errorExits: false };
    expect(clean.sections).toEqual([
      {
        suite: 'sep',
        path: '?ST',
        threshold: 40,
        seed: '1,2,3,5',
        requests,
        ...switches,
        rules: expect.any(Object),
        withoutErrorExits: ['stemr', 'stegr'],
      },
    ]);
  });

  test.each([
    ['a BOM', Buffer.from(`\ufeff${sep}`)],
    ['UTF-16', Buffer.from(`\ufeff${sep}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(sep, 'utf16le').swap16()],
    ['Latin-1 in a comment', Buffer.from(sep.replace('orders', 'größen'), 'latin1')],
    ['CRLF', Buffer.from(sep.replaceAll('\n', '\r\n'))],
    ['tabs', Buffer.from(sep.replace(/ +/g, '\t'))],
    ['lower case', Buffer.from(sep.toLowerCase())],
    ['blank lines at the end', Buffer.from(`${sep}\n  \n\n`)],
    ['no last newline', Buffer.from(sep.trimEnd())],
  ])('reads the same with %s', (_, bytes) => {
    expect(parseInput('f', decode(bytes))).toEqual(clean);
  });

  test('runs from standard input, with its switches, sizes and threshold', () => {
    const { status, routines, paths } = reportOf(['-', '--lib', 'builtin', '--precision', 'd'], { input: sep });
    expect([status, paths[0].threshold, paths[0].path]).toEqual([0, 40, 'DST']);
    expect(Object.keys(routines.dsteqr.byOrder)).toEqual(['3', '6']);
    expect(routines.dsyev).toBeUndefined();
  });

  test.each([
    [sep.replace('3 6 ', '3 x '), 'line 3: expected the values of N (value 2 of 2)'],
    [sep.replace('3 6 ', '3 100000 '), 'the limit is 2^25 elements'],
    [sep.replace('13 8', '13 22'), 'line 15: expected the matrix types of SEP'],
    [sep.slice(0, sep.indexOf('SEP 2')), 'expected a line such as'],
    ['', 'line 1: the file is empty'],
  ])('a wrong file gets its name, line and what was expected (%#)', (text, message) => {
    const file = join(folder, 'wrong.in');
    writeFileSync(file, text);
    const { status, stderr } = lapackCheck([file]);
    expect([status, stderr.split('\n').length]).toEqual([2, 2]);
    expect(stderr).toContain(file);
    expect(stderr).toContain(message);
  });
});

test('a file over the limit is refused', () => {
  const file = join(folder, 'large.in');
  writeFileSync(file, '');
  truncateSync(file, 65e6 + 2 ** 22);
  expect(lapackCheck([file])).toMatchObject({ status: 2, stderr: expect.stringContaining('64 MB') });
});

describe.skipIf(lacks(installed.netlibTests))("Debian's input files", () => {
  const names = () => readdirSync(netlibFile('')).filter((name) => name.endsWith('.in'));

  test('each asks for at least one path, and for nothing that is left out', () => {
    expect(names()).toContain('dtest.in');
    for (const name of names()) {
      const { sections, notes } = parseInput(name, readFileSync(netlibFile(name), 'utf8'));
      expect(sections.length, name).toBeGreaterThan(0);
      expect(
        notes.filter((note) => note.includes('no suite')),
        name,
      ).toEqual([]);
    }
  });

  test('damaged in any way, each is read or refused with its line, never with another error', () => {
    const junk = fc.constantFrom(
      '',
      '\n',
      '-1',
      '0',
      '999999999',
      '1e999',
      'NaN',
      '*',
      '9999*9',
      '(',
      '/',
      ',',
      'T',
      'SEP',
      'DGE 1',
      '\0',
      'é',
    );
    const damage = fc.array(fc.tuple(fc.double({ min: 0, max: 1, noNaN: true }), fc.nat(12), junk), {
      minLength: 1,
      maxLength: 3,
    });
    for (const name of names()) {
      const clean = readFileSync(netlibFile(name), 'utf8');
      const survives = fc.property(damage, fc.nat(3), (edits, early) => {
        // Most of a long file is examples, and its counts stand at the top.
        const cut = (text, [where, length, insert]) => {
          const at = Math.floor(where * (early ? Math.min(1500, text.length) : text.length));
          return text.slice(0, at) + insert + text.slice(at + length);
        };
        try {
          expect(parseInput(name, edits.reduce(cut, clean)).name).toBe(name);
        } catch (error) {
          if (!(error instanceof Refusal) || !error.message.startsWith(`${name}, line `)) throw error;
        }
      });
      fc.assert(survives, { seed: 7, numRuns: 60 });
    }
  });
});
