/** Tells the format of a matrix file, and unpacks and reads it. */
import { basename } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { decode, MOST_BYTES } from '../../support/text-file.ts';
import type { Entries } from './entries.ts';
import { readMatrixMarket } from './matrix-market.ts';
import { isNpy, readNpy } from './npy.ts';
import { readTable } from './table.ts';
import { isTridiagonalList, readTridiagonalList } from './tridiagonal.ts';

/** The files that a folder stands for. */
export const EXTENSIONS = ['.mtx', '.mm', '.npy', '.csv', '.tsv', '.txt', '.dat'];

export const extensionOf = (file: string): string => /(\.[^.]+?)(\.gz)?$/.exec(basename(file).toLowerCase())?.[1] ?? '';

/** zlib stops at the limit, so a small file cannot fill the memory. */
export function unpacked(bytes: Buffer, file: string): Buffer {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_BYTES });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE')
      throw new Refusal(`${file}: unpacked, it is over the limit of 64 MB for an input file`);
    throw new Refusal(`${file}: the gzip data is damaged (${message})`);
  }
}

/** What people may have in place of a file that we read, by its first bytes. */
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^PK\p{Cc}/u, 'a zip archive, as .npz and .xlsx files are: unpack the .npy files, or save the sheet as CSV'],
  [/^MATLAB \d\.\d MAT-file/, 'a MAT-file: write the matrix with writematrix, or with save -ascii -double'],
  [/^\x89HDF/, 'an HDF5 file: save the matrix as .npy or CSV'],
  [/^.{257}ustar/s, 'a tar archive: unpack it, and give the matrix file or its folder'],
  [/^(BZh\d|\xfd7zXZ|\(\xb5\/\xfd)/, 'packed with bzip2, xz or zstd: unpack it, or use gzip'],
];

/** The content tells the format. A name that promises one only keeps a damaged file from passing for a table. */
export function readMatrix(bytes: Buffer, file: string): Entries {
  const head = bytes.toString('latin1', 0, 512);
  const foreign = FOREIGN.find(([begins]) => begins.test(head));
  if (foreign) throw new Refusal(`${file}: this is ${foreign[1]}`);
  if (isNpy(bytes)) return readNpy(bytes, file);
  const [text, extension] = [decode(bytes), extensionOf(file)];
  if (/^[ \t]*%+ *MatrixMarket/im.test(text) || extension === '.mtx' || extension === '.mm')
    return readMatrixMarket(text, file);
  if (extension === '.npy') return readNpy(bytes, file);
  if (text.includes('\0'))
    throw new Refusal(`${file}: this is neither text nor a .npy file: save the matrix as Matrix Market, .npy or CSV`);
  return isTridiagonalList(text)
    ? readTridiagonalList(text, file, basename(file).startsWith('B_'))
    : readTable(text, file);
}
