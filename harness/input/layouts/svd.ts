/** The files for the SVD and for pairs of matrices: svd.in, the bb files, glm.in, gqr.in, gsv.in, csd.in and lse.in. */
import { letters } from '../../../matgen/matrix/precision.ts';
import {
  distinctTunings,
  type Layout,
  type Reading,
  readCount,
  readCounted,
  readRequests,
  readSeed,
  readSwitch,
  readSwitches,
  readThreshold,
  readTuningColumns,
  readValues,
} from '../netlib/fields.ts';
import type { Section } from '../netlib/input-file.ts';
import type { ListReader } from '../netlib/list-reader.ts';

/** One count, and then a line of that many values for each name. */
function readSideBySide(reader: ListReader, names: readonly string[]): Record<string, number[]> {
  const count = readCount(reader, names[0].toUpperCase());
  return Object.fromEntries(names.map((name) => [name, readValues(reader, name.toUpperCase(), count)]));
}

const readEnding = (reading: Reading): Pick<Section, 'threshold' | 'errorExits' | 'seed'> => ({
  threshold: readThreshold(reading),
  errorExits: readSwitch(reading.reader, 'the error exits'),
  seed: readSeed(reading.reader),
});

const SVD = /^(SVD|[SDCZ]BD)$/;
const BB = /^[SDCZ]BB$/;

const svd: Layout = {
  begins: (line) => SVD.test(line.slice(0, 3)),
  read(reading) {
    const { reader } = reading;
    reader.line();
    const shapes = readSideBySide(reader, ['m', 'n']);
    const count = readCount(reader, 'NB');
    const tunings = distinctTunings(readTuningColumns(reader, count, ['nb', 'nbmin', 'nx']));
    const lists = { ...shapes, nrhs: readValues(reader, 'NRHS', count) };
    const rest = { threshold: readThreshold(reading), ...readSwitches(reader), seed: readSeed(reader) };
    readRequests(reading, SVD, 16, { suite: 'svd', path: '?BD', requests: { lists, tunings }, ...rest });
  },
};

const bb: Layout = {
  begins: (line) => BB.test(line.slice(0, 3)),
  read(reading) {
    const { reader } = reading;
    const path = (reader.line() ?? '').slice(0, 3).toUpperCase();
    const precision = letters.find((letter) => letter === path[0].toLowerCase());
    const lists = {
      ...readSideBySide(reader, ['m', 'n']),
      k: readCounted(reader, 'K'),
      nrhs: readCounted(reader, 'NRHS'),
    };
    readRequests(reading, BB, 15, { suite: 'bb', path, precision, requests: { lists }, ...readEnding(reading) });
  },
};

/** The dimensions that a path's routine refuses. Netlib leaves them out with a note, and so do we. */
type Rule = { readonly words: string; readonly holds: (m: number, p: number, third: number) => boolean };

function pairLayout(suite: string, paths: RegExp, third: 'n' | 'q', types: number, rule?: Rule): Layout {
  return {
    begins: (line) => paths.test(line.slice(0, 3)),
    read(reading) {
      const { reader, notes } = reading;
      reader.line();
      const lists = readSideBySide(reader, ['m', 'p', third]);
      const path = suite.toUpperCase();
      // GQR alone tries every combination, where a repeated value would repeat cases.
      if (suite === 'gqr') for (const name in lists) lists[name] = [...new Set(lists[name])];
      for (const [k, m] of lists.m.entries()) {
        const [p, last] = [lists.p[k], lists[third][k]];
        if (!rule || rule.holds(m, p, last)) continue;
        const given = `M = ${m}, P = ${p}, ${third.toUpperCase()} = ${last}`;
        notes.push(`${reader.name} asks for ${given}, which is not run: ${path} needs ${rule.words}.`);
      }
      readRequests(reading, paths, types, { suite, path, requests: { lists }, ...readEnding(reading) });
    },
  };
}

export const svdLayouts: readonly Layout[] = [
  svd,
  bb,
  pairLayout('glm', /^GLM$/, 'n', 8, { words: 'M ≤ N ≤ M + P', holds: (m, p, n) => m <= n && n <= m + p }),
  pairLayout('gqr', /^(GQR|GRQ)$/, 'n', 8),
  pairLayout('gsv', /^GSV$/, 'n', 8),
  pairLayout('csd', /^CSD$/, 'q', 4, { words: 'P ≤ M and Q ≤ M', holds: (m, p, q) => p <= m && q <= m }),
  pairLayout('lse', /^LSE$/, 'n', 8, { words: 'P ≤ N ≤ M + P', holds: (m, p, n) => p <= n && n <= m + p }),
];
