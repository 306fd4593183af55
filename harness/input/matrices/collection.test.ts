import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { scratchFolder } from '../../../fixtures/testing/command.ts';
import { readUserMatrices } from '../read-inputs.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);

function folderOf(name, files) {
  const folder = join(scratch.folder, name);
  mkdirSync(folder);
  for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
  return folder;
}

const market = gzipSync('%%MatrixMarket matrix array unsigned-integer general\n1 2\n3\n4\n');
const namesOf = (options) => readUserMatrices(options).matrices.map(({ name }) => basename(name));

test('a folder stands for its matrix files, each once, and the notes tell of the rest', () => {
  const folder = folderOf('mixed', {
    'b.mtx.gz': market,
    'a.CSV': '1',
    'c.eig': '2',
    'notes.txt': 'Mine.',
    '.d.csv': '',
  });
  const { matrices, notes } = readUserMatrices({ matrix: [folder, join(folder, 'a.CSV')] });
  expect(matrices.map(({ entries }) => [...entries.re])).toEqual([[1], [3, 4]]);
  expect(notes).toEqual([expect.stringMatching(/^Left out: 1 of the 4 /), expect.stringMatching(/notes\.txt/)]);
  expect(() => namesOf({ matrix: [folder, join(folder, 'notes.txt')] })).toThrow(/notes\.txt: expected a matrix/);
});

test('--sizes chooses among the files, those over the limit too', () => {
  const matrix = folderOf('sizes', { 'a.csv': '1', 'b.mtx.gz': market, 'c.dat': '9000\n1 1 1\n' });
  expect(namesOf({ matrix, sizes: [2, 3] })).toEqual(['b.mtx.gz']);
  expect(() => namesOf({ matrix })).toThrow(/c\.dat:1: a 9000×9000 matrix is over the limit.*--sizes/);
  expect(() => namesOf({ matrix, sizes: [5] })).toThrow(/leaves no matrix/);
});

test.each([
  ['empty', {}, /has no file that ends in/],
  ['spoiled', { 'a.csv': '1', 'b.csv': '1 2\n3' }, /b\.csv:2: /],
  ['cut', { 'a.mtx.gz': market.subarray(0, -6) }, /a\.mtx\.gz: the gzip data is damaged/],
  // Were it unpacked, it would take 10 GB.
  [
    'bomb',
    { 'a.csv.gz': Buffer.concat(Array(10000).fill(gzipSync(Buffer.alloc(1e6, '1\n')))) },
    /unpacked, it is over/,
  ],
])('refuses a folder: %s', (name, files, message) => {
  expect(() => namesOf({ matrix: folderOf(name, files) })).toThrow(message);
});
