/** From the names after `--matrix` to the matrices. */
import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { withFile } from '../../support/files.ts';
import { MOST_BYTES, readBytes } from '../../support/text-file.ts';
import { NoNumbers, TooLarge } from './entries.ts';
import { EXTENSIONS, extensionOf, unpacked } from './formats.ts';
import { UserMatrix } from './user-matrix.ts';

/** Every worker gets all the files in one message. */
const MOST_BYTES_IN_ALL = 2 * MOST_BYTES;

export interface Collection {
  readonly matrices: readonly UserMatrix[];
  /** Set unless just one file was named. */
  readonly several?: boolean;
  /** On the files that are left out. */
  readonly notes?: readonly string[];
}

export const isFolder = (path: string): boolean =>
  path !== '-' && withFile('read', path, () => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false);

function read(path: string, b?: UserMatrix): UserMatrix {
  const name = path === '-' ? 'standard input' : path;
  return new UserMatrix(name, unpacked(readBytes(path), name), path, b);
}

function filesIn(folder: string, notes: string[]): string[] {
  const names = withFile('read', folder, () => readdirSync(folder)).filter((name) => !name.startsWith('.'));
  const all = names.sort().map((name) => join(folder, name));
  const files = all.filter((path) => EXTENSIONS.includes(extensionOf(path)) && !isFolder(path));
  const endings = `${EXTENSIONS.join(', ')}, with or without .gz`;
  if (files.length === 0) throw new Refusal(`${folder} has no file that ends in ${endings}`);
  if (files.length < all.length)
    notes.push(
      `Left out: ${all.length - files.length} of the ${all.length} names in ${folder}. Files end in ${endings}.`,
    );
  return files;
}

export const readOne = (path: string, pathOfB?: string): Collection => ({
  matrices: [read(path, pathOfB === undefined ? undefined : read(pathOfB))],
});

/** With `orders`, only the matrices whose larger dimension is among them. */
export function readSeveral(paths: readonly string[], orders?: readonly number[]): Collection {
  const notes: string[] = [];
  const named = paths.flatMap((path) => (isFolder(path) ? filesIn(path, notes) : path));
  const files = [...new Map(named.map((path) => [resolve(path), path])).values()];
  const isWanted = (order: number): boolean => orders?.includes(order) ?? true;
  const matrices: UserMatrix[] = [];
  let [bytes, unwanted] = [0, 0];
  for (const path of files) {
    try {
      const matrix = read(path);
      if (isWanted(Math.max(matrix.entries.rows, matrix.entries.cols))) {
        matrices.push(matrix);
        bytes += matrix.bytes.length;
      } else unwanted++;
    } catch (error) {
      if (error instanceof NoNumbers && !paths.includes(path)) notes.push(`Left out: ${path}, which has no numbers.`);
      else if (!(error instanceof TooLarge)) throw error;
      else if (isWanted(error.order))
        throw new Refusal(`${error.message}; --sizes 1:600 keeps the files of those orders`);
      else unwanted++;
    }
    if (bytes > MOST_BYTES_IN_ALL)
      throw new Refusal(`with ${path}, the files of --matrix are over the limit of 128 MB in all: run them in parts`);
  }
  if (unwanted > 0) notes.push(`Left out by --sizes: ${unwanted} of ${unwanted + matrices.length} matrices.`);
  if (matrices.length === 0) throw new Refusal(['--matrix leaves no matrix to test.', ...notes].join(' '));
  return { matrices, several: true, notes };
}
