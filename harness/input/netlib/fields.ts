/** The pieces that netlib's input layouts share. */
import { MAX_ELEMENTS } from '../../../matgen/matrix/arena.ts';
import type { Letter } from '../../../matgen/matrix/precision.ts';
import { type Tuning, type TuningValues, tuning } from '../../targets/common/tuning.ts';
import type { Section } from './input-file.ts';
import { integer, type Kind, type ListReader, logical, real } from './list-reader.ts';

/** What a layout adds to. */
export interface Reading {
  readonly reader: ListReader;
  readonly sections: Section[];
  readonly notes: string[];
}

/** One of netlib's file formats. */
export interface Layout {
  /**
   * Whether the part of a file that begins with this line, trimmed and in upper case, has this layout. `ahead` stands
   * before that line, and may be read to see what follows.
   */
  readonly begins: (line: string, ahead: ListReader) => boolean;
  /** Reads that part, from its first line on. */
  readonly read: (reading: Reading) => void;
}

const MOST_VALUES = 10000;
export const MOST_ORDER = Math.floor(Math.sqrt(MAX_ELEMENTS));

export const dimension: Kind<number> = {
  ...integer(0, MOST_ORDER),
  name: `an order from 0 to ${MOST_ORDER} (the limit is 2^25 elements)`,
};

export const readCount = (reader: ListReader, of: string): number =>
  reader.value(`the number of values of ${of}`, integer(1, MOST_VALUES));

export const readValues = (reader: ListReader, of: string, count: number, kind: Kind<number> = dimension): number[] =>
  reader.list(`the values of ${of}`, count, kind);

/** A count on one line, and that many values on the next, without repeats. */
export const readCounted = (reader: ListReader, of: string, kind?: Kind<number>): number[] => [
  ...new Set(readValues(reader, of, readCount(reader, of), kind)),
];

/** One line of `count` values for each of these ILAENV parameters, as one set of values a column. */
export function readTuningColumns(
  reader: ListReader,
  count: number,
  names: readonly (keyof TuningValues)[],
): TuningValues[] {
  const rows = names.map((name) => readValues(reader, name.toUpperCase(), count, integer(0, 1e6)));
  return Array.from({ length: count }, (_, k) => Object.fromEntries(names.map((name, row) => [name, rows[row][k]])));
}

export const distinctTunings = (columns: readonly TuningValues[]): Tuning[] => [...new Set(columns.map(tuning))];

/** Netlib's files may say 0 to have every ratio printed. Since that would fail every library, it means the default. */
export function readThreshold({ reader, notes }: Reading): number | undefined {
  const finite: Kind<number> = {
    name: 'a number of at least 0',
    parse: (word) => [real.parse(word)].find((x = -1) => x >= 0 && x < Infinity),
  };
  const threshold = reader.value('the threshold', finite);
  if (threshold === 0)
    notes.push(`${reader.name} sets the threshold 0, which no library can meet: the suite's own is used.`);
  return threshold || undefined;
}

export const readSwitch = (reader: ListReader, tests: string): boolean =>
  reader.value(`the switch that tests ${tests}`, logical);

export function readSwitches(reader: ListReader): Pick<Section, 'routines' | 'drivers' | 'errorExits'> {
  return {
    routines: readSwitch(reader, 'the LAPACK routines'),
    drivers: readSwitch(reader, 'the drivers'),
    errorExits: readSwitch(reader, 'the error exits'),
  };
}

/** The seed code, and after code 2 the four numbers that become the run's seed. */
export function readSeed(reader: ListReader): string | undefined {
  const code = reader.value('the seed code', integer(0, 2));
  return code === 2 ? reader.list('the seed', 4, integer()).join(',') : undefined;
}

/**
 * A path line, such as "SEP 20", with the list of types that follows it when its count is below `all`.
 * The types are undefined for all of them, and empty for none.
 */
export function readTypes(reader: ListReader, all: number): { path: string; types: number[] | undefined } {
  const line = reader.line() ?? '';
  const path = line.slice(0, 3).toUpperCase();
  const [word] = line.slice(3).trim().split(/[\s,]/);
  if (word !== '' && !/^\d+$/.test(word)) {
    if (/^[-+.\d]/.test(word))
      reader.fail(`expected the number of matrix types after ${path}, but found "${word.slice(0, 40)}"`);
    return { path, types: undefined };
  }
  const count = word === '' ? all : Number(word);
  if (count >= all) return { path, types: undefined };
  return { path, types: count === 0 ? [] : reader.list(`the matrix types of ${path}`, count, integer(1, all)) };
}

/** Whether a line is a path's request, such as "SEP 20", and not the title of a new part, such as "SEP: Data file". */
const isRequest = (line: string | undefined, paths: RegExp): boolean =>
  line !== undefined &&
  paths.test(line.slice(0, 3).toUpperCase()) &&
  /^...(?:$|[\s\d-])/.test(line) &&
  !/^...\s*(?::|data\b)/i.test(line);

export function failWithoutRequest(reader: ListReader, example: string): never {
  const found = reader.peek();
  return reader.fail(
    `expected a line such as "${example}", but ${found ? `found "${found.slice(0, 40)}"` : 'the file ends'}`,
  );
}

/**
 * The requests that end a part of an eigenvalue file. `paths` matches their names, `all` is the number of types, and
 * `section` is what they share. Each becomes a section.
 */
export function readRequests({ reader, sections, notes }: Reading, paths: RegExp, all: number, section: Section): void {
  if (!isRequest(reader.peek(), paths)) failWithoutRequest(reader, `${section.path.replace('?', 'D')} ${all}`);
  while (isRequest(reader.peek(), paths)) {
    const { path, types } = readTypes(reader, all);
    if (types?.length === 0) notes.push(`${reader.name} asks for no matrix types under ${path}, so it is not run.`);
    else sections.push({ ...section, requests: { ...section.requests, types } });
  }
}

/** The threshold, the switch for the error exits, and the seed. */
export const readEnding = (reading: Reading): Pick<Section, 'threshold' | 'errorExits' | 'seed'> => ({
  threshold: readThreshold(reading),
  errorExits: readSwitch(reading.reader, 'the error exits'),
  seed: readSeed(reading.reader),
});

/** One count, and then a line of that many values for each name. */
export function readSideBySide(reader: ListReader, names: readonly string[]): Record<string, number[]> {
  const count = readCount(reader, names[0].toUpperCase());
  return Object.fromEntries(names.map((name) => [name, readValues(reader, name.toUpperCase(), count)]));
}

/** The same, for the files that also have switches for the routines and the drivers. */
export const readFullEnding = (reading: Reading): Partial<Section> => ({
  threshold: readThreshold(reading),
  ...readSwitches(reading.reader),
  seed: readSeed(reading.reader),
});

/** The precision that a path's name begins with. */
export const precisionOfPath = (path: string): Letter => path[0].toLowerCase() as Letter;
