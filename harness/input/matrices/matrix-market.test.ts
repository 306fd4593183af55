import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { readMatrixMarket, writeMatrixMarket } from './matrix-market.ts';

/** A file from the end of its banner, with semicolons for line ends. */
const file = (text) => `%%MatrixMarket matrix ${text.replaceAll(';', '\n')}\n`;
const read = (text) => readMatrixMarket(text, 'a.mtx');

const examples = [
  ['array real general;% note;;2 3;1;2;-3.;.5;1D2;+6e-1', [1, 2, -3, 0.5, 100, 0.6]],
  ['ARRAY Integer Symmetric;2 2;1;2;3', [1, 2, 2, 3]],
  ['array real skew-symmetric;2 2;5', [0, 5, -5, 0]],
  ['array complex hermitian;2 2;1 0;2 3;4 0', [1, 2, 2, 4], [0, 3, -3, 0]],
  ['array real general;0 4', []],
  ['array unsigned-integer symmetric;2 2;1;2;3', [1, 2, 2, 3]],
  ['coordinate real general;2 3 2;2 3 7;1 2 8', [0, 0, 8, 0, 0, 7]],
  ['coordinate pattern symmetric;2 2 2;2 1;2 2', [0, 1, 1, 1]],
  ['coordinate complex symmetric;2 2 1;1 2 3 4', [0, 3, 3, 0], [0, 4, 4, 0]],
  ['coordinate complex skew-symmetric;2 2 1;2 1 3 4', [0, 3, -3, 0], [0, 4, -4, 0]],
];

describe('Matrix Market', () => {
  test.each(examples)('reads %s', (text, re, im) => {
    const clean = file(text);
    const untidy = `\ufeff${clean.trimEnd().replaceAll(' ', '\t ').replaceAll('\n', ' \r\n')}`;
    for (const a of [read(clean), read(untidy)]) {
      expect([...a.re]).toEqual(re);
      expect(a.im && [...a.im]).toEqual(im);
    }
  });

  test.each([
    ['array pattern general', '1: expected the field'],
    ['array real hermitian', '1: expected the symmetry'],
    ['array real general extra', '1: expected the end of the line'],
    ['array real general;%', '2: the file ends before the size'],
    ['array real general;2 -2', '2: expected a size'],
    ['array real general;100000 100000', '2: a 100000×100000 matrix is over the limit of 2^25'],
    ['coordinate real general;0 99999999999 0', '2: a 0×99999999999 matrix is over the limit'],
    ['array real symmetric;2 3', '2: a symmetric matrix must be square'],
    ['array real general;1 2;1', '3: the file ends before entry 2 of 2'],
    ['array real general;1 1;1;2', '4: expected the end of the file'],
    ['array real general;1 2;1 2', '3: expected entry 1 of 2 as "value"'],
    ['array real general;1 1;1e999', '3: expected a finite number, found "1e999"'],
    ['array real general;1 1;0x10', '3: expected a finite number'],
    ['array integer general;1 1;1.5', '3: expected an integer'],
    ['array unsigned-integer general;1 1;-1', '3: expected an unsigned integer'],
    ['array complex hermitian;1 1;1 1', '3: the diagonal of a hermitian matrix must be real'],
    ['coordinate real general;2 2 5', '2: expected a number of entries from 0 to 4'],
    ['coordinate real general;2 2 1;0 1 1', '3: expected a row from 1 to 2'],
    ['coordinate real general;2 2 1;1 3 1', '3: expected a column from 1 to 2'],
    ['coordinate real symmetric;2 2 2;2 1 1;1 2 1', '4: entry (1, 2) is given twice'],
    ['coordinate real skew-symmetric;2 2 1;1 1 1', '3: the diagonal of a skew-symmetric matrix must be zero'],
  ])('refuses %s', (text, message) => {
    expect(() => read(file(text))).toThrow(`a.mtx:${message}`);
  });

  test('what is written reads back bit for bit, whatever the comments hold', () => {
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
    const plane = (size) => fc.array(number, { minLength: size, maxLength: size }).map((x) => Float64Array.from(x));
    const matrices = fc.tuple(fc.nat(4), fc.nat(4)).chain(([rows, cols]) =>
      fc.record({
        rows: fc.constant(rows),
        cols: fc.constant(cols),
        re: plane(rows * cols),
        im: fc.option(plane(rows * cols), { nil: undefined }),
      }),
    );
    const comments = fc.array(fc.string({ unit: fc.constantFrom(...'1 \n\r%') }));
    const property = fc.property(matrices, comments, (a, notes) => {
      expect(read([...writeMatrixMarket(a, notes)].join(''))).toEqual({ ...a });
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('a damaged file gives a whole matrix or a refusal with its line', () => {
    const junk = fc.constantFrom('', '\n', ' ', '-', '9', '0', '.', 'e', '%', '\0', '\x1b', 'NaN', '99999999999');
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), junk), { minLength: 1, maxLength: 3 });
    const outcomes = new Set();
    const property = fc.property(fc.constantFrom(...examples), edits, ([example], changes) => {
      let text = file(example);
      for (const [place, cut, insert] of changes) {
        const at = Math.max(0, text.length - (place % (text.length + 1)));
        text = text.slice(0, at) + insert + text.slice(at + cut);
      }
      let a = null;
      try {
        a = read(text);
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
        expect(error.message).toMatch(/^a\.mtx:\d+: [ -~×]+$/);
      }
      outcomes.add(a ? 'read' : 'refused');
      if (a) expect(a.re.filter(Number.isFinite)).toHaveLength(a.rows * a.cols);
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
    expect(outcomes.size).toBe(2);
  });
});
