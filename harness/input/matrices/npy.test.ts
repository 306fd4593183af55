import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { readMatrix } from './formats.ts';

function npy(descr, shape, data, { order = 'False', version = 1 } = {}) {
  const header = `{'descr': '${descr}', 'fortran_order': ${order}, 'shape': (${shape}), }  \n`;
  const length = [header.length, ...Array(version === 1 ? 1 : 3).fill(0)];
  const bytes = typeof data === 'string' ? Buffer.from(data.replaceAll(' ', ''), 'hex') : data;
  return Buffer.concat([
    Buffer.from('\x93NUMPY', 'latin1'),
    Buffer.from([version, 0, ...length]),
    Buffer.from(header),
    bytes,
  ]);
}

const read = (bytes) => readMatrix(bytes, 'a.npy');

/** The bits are those of IEEE 754 and of two's complement, the highest first. */
const patterns = [
  ['b1', '01 00', [1, 0]],
  ['i1', 'ff 7f', [-1, 127]],
  ['u1', 'ff 01', [255, 1]],
  ['i2', 'fffe 0100', [-2, 256]],
  ['u2', 'fffe 0100', [65534, 256]],
  ['i4', 'fffffffe 00010000', [-2, 65536]],
  ['u4', 'fffffffe 00010000', [2 ** 32 - 2, 65536]],
  ['i8', 'fffffffffffffffe 0000000100000000', [-2, 2 ** 32]],
  ['u8', '8000000000000000 0000000000000001', [2 ** 63, 1]],
  ['f2', 'c100 0001 7bff', [-2.5, 2 ** -24, 65504]],
  ['f4', 'c0200000 3f800000', [-2.5, 1]],
  ['f8', 'c004000000000000 3ff0000000000000', [-2.5, 1]],
  ['f12', '0000c000a000000000000000 00003ffdaaaaaaaaaaaaaaab', [-2.5, 1 / 3]],
  ['f16', '00007ffd1234c000a000000000000000 00007ffd12343ffdaaaaaaaaaaaaaaab', [-2.5, 1 / 3]],
  ['f16', 'c0004000000000000000000000000000 3ffd5555555555555555555555555555', [-2.5, 1 / 3]],
];

test.each(patterns)('reads %s in either byte order: %s', (type, hex, values) => {
  const words = hex.split(' ').map((word) => Buffer.from(word, 'hex'));
  const stored = { '>': Buffer.concat(words), '<': Buffer.concat(words.map((word) => word.reverse())) };
  for (const [order, data] of Object.entries(stored)) {
    expect([...read(npy(order + type, `${values.length},`, data)).re]).toEqual(values);
    if (type[0] !== 'f' || type === 'f2') continue;
    const { re, im } = read(npy(`${order}c${2 * type.slice(1)}`, '1, 1', data));
    expect([...re, ...im]).toEqual(values);
  }
});

test('a short binary128 is not taken for a zero of x86, and is refused where it may be two doubles', () => {
  const bits = Buffer.from('c0004'.padEnd(32, '0'), 'hex');
  expect(() => read(npy('>f16', '1,', bits))).toThrow(/cannot be told/);
  expect([...read(npy('<f16', '1,', bits.reverse())).re]).toEqual([-2.5]);
});

test.each([1, 2, 3])('reads rows first, or columns in Fortran order, in version %i', (version) => {
  const entries = (order) => [...read(npy('|u1', '2, 3', '010203040506', { order, version })).re];
  expect(entries('False')).toEqual([1, 4, 2, 5, 3, 6]);
  expect(entries('True')).toEqual([1, 2, 3, 4, 5, 6]);
});

test.each([
  ['expected an array of numbers, found Python objects', npy('|O', '1, 1', '00')],
  ['expected an array of numbers, found the type "<U1"', npy('<U1', '1, 1', '00')],
  ['expected a matrix, found an array of 3 dimensions', npy('|u1', '1, 1, 1', '00')],
  ['a 99999×99999 matrix is over the limit', npy('<f8', '99999, 99999', '')],
  ['a 1×2 matrix of this type takes 2 bytes, and the file has 1', npy('|u1', '1, 2', '00')],
  ['a 1×2 matrix of this type takes 2 bytes, and the file has 3', npy('|u1', '1, 2', '000000')],
  ['entry (1, 2) is not finite', npy('>f2', '2, 2', '0000 7c00 0000 0000')],
  ['its long doubles', npy('>f16', '1,', '0000000000005000 8000000000000000')],
  // 1/3 as POWER's two doubles, which is also a number in binary128.
  ['its long doubles', npy('>f16', '1,', '3fd5555555555555 3c75555555555555')],
  ['it does not begin as a .npy file does', Buffer.from('1 2\n')],
])('refuses: %s', (message, bytes) => {
  expect(() => read(bytes)).toThrow(`a.npy: ${message}`);
});

test('a damaged file gives a whole matrix, or a refusal that names it', () => {
  const samples = patterns.map(([type, hex, { length }]) => npy(`>${type}`, `1, ${length}`, hex));
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.integer({ min: 48, max: 57 }))), { maxLength: 3 });
  const outcomes = new Set();
  const property = fc.property(fc.constantFrom(...samples), edits, fc.nat(400), (sample, changes, length) => {
    const bytes = Buffer.from(sample);
    for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
    try {
      const { rows, cols, re } = read(bytes.subarray(0, length));
      outcomes.add('read');
      return re.filter(Number.isFinite).length === rows * cols;
    } catch (error) {
      outcomes.add('refused');
      return error instanceof Refusal && /^a\.npy: [ -~×]+$/.test(error.message);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(outcomes.size).toBe(2);
});
