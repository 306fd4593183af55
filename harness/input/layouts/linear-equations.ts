/** The files for linear equations: stest.in to ztest.in, and dstest.in and zctest.in for mixed precision. */
import { letters, precisions } from '../../../matgen/matrix/precision.ts';
import {
  distinctTunings,
  type Layout,
  precisionOfPath,
  type Reading,
  readCount,
  readCounted,
  readSwitch,
  readSwitches,
  readThreshold,
  readTuningColumns,
  readTypes,
} from '../netlib/fields.ts';
import type { Section } from '../netlib/input-file.ts';
import { integer, type ListReader, logical } from '../netlib/list-reader.ts';
import { withEquationRules } from './equation-paths.ts';
import { withQrRules } from './qr-paths.ts';

/** The number of matrix types of a path, or those of its real and its complex form. 0: it has none to choose from. */
type Paths = Readonly<Record<string, number | readonly [real: number | undefined, complex: number]>>;

const symmetric = [10, 11] as const;
const hermitian = [undefined, 10] as const;

/** A path's suite has its name in lower case. */
// biome-ignore format: one family a line
const linearPaths: Paths = {
  GE: 11, GB: 8, GT: 12,
  PO: 9, PS: 9, PP: 9, PB: 8, PT: 12,
  SY: symmetric, SR: symmetric, SK: symmetric, SA: symmetric, S2: symmetric, SP: symmetric,
  HE: hermitian, HR: hermitian, HK: hermitian, HA: hermitian, H2: hermitian, HP: hermitian,
  TR: 18, TP: 18, TB: 17,
  QR: 8, RQ: 8, LQ: 8, QL: 8, QP: 6, TZ: 3, LS: 6, QK: 19, CX: 19,
  EQ: 0, QT: 0, QX: 0, XQ: 0, TQ: 0, TS: 0, HH: 0,
};

export const isLinearPath = (name: string): boolean => Object.hasOwn(linearPaths, name);

/** Each line up to the end of the file asks for a path. `suiteOf` names its suite. */
function readPaths(
  reading: Reading,
  paths: Paths,
  suiteOf: (name: string) => string,
  shared: Omit<Section, 'suite' | 'path'>,
): void {
  const { sections, notes } = reading;
  const reader: ListReader = reading.reader;
  const expected = `expected a test path such as "DGE ${paths.GE}"`;
  if (reader.peek() === undefined) reader.fail(`${expected}, but the file ends`);
  for (let line = reader.peek(); line !== undefined; line = reader.peek()) {
    const precision = precisionOfPath(line);
    const name = line.slice(1, 3).toUpperCase();
    const counts = letters.includes(precision) && Object.hasOwn(paths, name) ? paths[name] : undefined;
    const count = typeof counts === 'object' ? counts[Number(precisions[precision].complex)] : counts;
    if (count === undefined) reader.fail(`${expected}, but found "${line.slice(0, 40)}"`);
    const { path, types } = readTypes(reader, count);
    const suite = suiteOf(name.toLowerCase());
    if (types?.length === 0) notes.push(`${reader.name} asks for no matrix types under ${path}, so it is not run.`);
    else {
      const section = { ...shared, suite, path, precision, requests: { ...shared.requests, types } };
      sections.push(withEquationRules(withQrRules(section)));
    }
  }
}

function readLinear(reading: Reading): void {
  const { reader } = reading;
  const [m, n, nrhs] = ['M', 'N', 'NRHS'].map((name) => readCounted(reader, name));
  const columns = readTuningColumns(reader, readCount(reader, 'NB'), ['nb', 'nx']);
  const rank = readCounted(reader, 'RANK', integer(0, 100));
  // NB and NX are pairs, so these two lists keep their repeats.
  const lists = { m, n, nrhs, rank, nb: columns.map(({ nb = 0 }) => nb), nx: columns.map(({ nx = 0 }) => nx) };
  const tunings = distinctTunings(columns.map((column) => ({ ...column, nbmin: 2, smlsiz: 25 })));
  const shared = { requests: { lists, tunings }, threshold: readThreshold(reading), ...readSwitches(reader) };
  readPaths(reading, linearPaths, (name) => name, shared);
}

function readMixed(reading: Reading): void {
  const { reader } = reading;
  const [n, nrhs] = ['M', 'NRHS'].map((name) => readCounted(reader, name));
  readPaths(reading, { GE: 11, PO: 9 }, (name) => `mixed-${name}`, {
    requests: { lists: { n, nrhs } },
    threshold: readThreshold(reading),
    drivers: readSwitch(reader, 'the drivers'),
    errorExits: readSwitch(reader, 'the error exits'),
  });
}

/** After two lists a mixed-precision file has its threshold and a switch, where the others have a third list. */
function isMixed(ahead: ListReader): boolean {
  for (const name of ['M', 'N']) readCounted(ahead, name);
  ahead.line();
  return logical.parse(ahead.peek() ?? '') !== undefined;
}

/** The title is free text, so any line that a count follows will do. */
export const linearLayout: Layout = {
  begins(_, ahead) {
    ahead.line();
    return /^[+-]?\d/.test(ahead.peek() ?? '');
  },
  read(reading) {
    reading.reader.line();
    (isMixed(reading.reader.fork()) ? readMixed : readLinear)(reading);
  },
};
