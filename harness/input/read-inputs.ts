/** From the names on the command line to what those files ask for. */
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { withFile } from '../support/files.ts';
import { readText } from '../support/text-file.ts';
import { layouts } from './layouts/index.ts';
import { type Collection, isFolder, readOne, readSeveral } from './matrices/collection.ts';
import { FIND_ENDING, readFind } from './matrices/find-file.ts';
import type { Reading } from './netlib/fields.ts';
import type { InputFile } from './netlib/input-file.ts';
import { ListReader } from './netlib/list-reader.ts';
import type { RunOptions } from './options.ts';

/** A file may hold several parts, each with a layout of its own. */
export function parseInput(name: string, text: string): InputFile {
  // Word processors bring a minus sign of their own.
  const reader = new ListReader(name === '-' ? 'standard input' : name, text.replaceAll('\u2212', '-'));
  if (/^%%MatrixMarket/i.test(reader.peek() ?? '')) reader.fail('this is a Matrix Market file: give it with --matrix');
  const reading: Reading = { reader, sections: [], notes: [] };
  if (reader.peek() === undefined) reader.fail('the file is empty');
  for (let line = reader.peek(); line !== undefined; line = reader.peek()) {
    const upper = line.slice(0, 200).toUpperCase();
    const layout = layouts.find(({ begins }) => begins(upper, reader.fork()));
    if (!layout)
      return reader.fail(`expected the name of a netlib test path, such as SEP, but found "${line.slice(0, 40)}"`);
    layout.read(reading);
  }
  return { name, sections: reading.sections, notes: reading.notes };
}

/** A folder stands for its .in files and its finds. A shell that does not expand * and ? in the last part of a path leaves it to us. */
function expand(path: string): string[] {
  if (!isFolder(path) && (existsSync(path) || !/[*?]/.test(basename(path)))) return [path];
  const [folder, pattern] = isFolder(path) ? [path, '*.in'] : [dirname(path), basename(path)];
  const source = pattern
    .replace(/[.+^${}()|\\]/g, '\\$&')
    .replace(/\[(?![^\]]+\])/g, '\\[')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const names = withFile('read', folder, () => readdirSync(folder)).filter(
    (name) => new RegExp(`^${source}$`).test(name) || (folder === path && name.endsWith(FIND_ENDING)),
  );
  if (names.length === 0)
    throw new Refusal(`no file in ${folder} matches ${pattern}${folder === path ? ` or *${FIND_ENDING}` : ''}`);
  return names.sort().map((name) => join(folder, name));
}

export const readInputs = (paths: readonly string[]): InputFile[] =>
  [...new Set(paths.flatMap(expand))].map((path) =>
    path.endsWith('.json')
      ? { name: path, sections: [], notes: [], find: readFind(path) }
      : parseInput(path, readText(path)),
  );

export function readUserMatrices({ matrix = [], matrixB, files, sizes, types }: RunOptions): Collection | undefined {
  const paths = [matrix].flat();
  const several = paths.length > 1 || paths.some(isFolder);
  if (matrixB !== undefined && (several || paths.length === 0))
    throw new Refusal('--matrix-b needs --matrix with one file, which holds A');
  if (paths.length === 0) return undefined;
  const clash = files?.length ? 'an input file' : sizes && !several ? '--sizes' : types && '--types';
  if (clash) throw new Refusal(`--matrix cannot go with ${clash}, since both choose the matrices`);
  return several ? readSeveral(paths, sizes) : readOne(paths[0], matrixB);
}
