/** The files for the SVD and the band reduction: svd.in and the bb files. */

import { span } from '../../../matgen/matrix/lists.ts';
import {
  distinctTunings,
  type Layout,
  precisionOfPath,
  readCount,
  readCounted,
  readEnding,
  readFullEnding,
  readRequests,
  readSideBySide,
  readTuningColumns,
  readValues,
} from '../netlib/fields.ts';
import type { PathRules } from '../netlib/input-file.ts';

const SVD = /^(SVD|[SDCZ]BD)$/;
const BB = /^[SDCZ]BB$/;

const typesBut = (...left: number[]): number[] => span(1, 16).filter((type) => !left.includes(type));

const svdRules: PathRules = {
  without: ['one set of vectors', 'other options'],
  only: {
    exponent: [],
    compq: ['I', 'N'],
    range: ['A', 'I', 'V'],
    // Netlib's program keeps BDSVDX from the types with the smallest singular values.
    'bdsvdx.type': typesBut(10, 16),
    'part bdsvdx.type': typesBut(9),
    'part gesvdx.jobu': ['V'],
    'part gesvdx.jobvt': ['V'],
    // It calls these two only through other routines and for their error exits.
    'gebd2.type': [13],
    'ormbr.type': [13],
  },
  sampled: ['workspace'],
};

/** Netlib forms both matrices, and keeps the band as wide below the diagonal as above it. */
const bandRules: PathRules = { only: { vect: ['B'], cut: ['none'] } };

const svd: Layout = {
  begins: (line) => SVD.test(line.slice(0, 3)),
  read(reading) {
    const { reader } = reading;
    reader.line();
    const shapes = readSideBySide(reader, ['m', 'n']);
    const count = readCount(reader, 'NB');
    const tunings = distinctTunings(readTuningColumns(reader, count, ['nb', 'nbmin', 'nx']));
    const lists = { ...shapes, nrhs: readValues(reader, 'NRHS', count) };
    const rest = readFullEnding(reading);
    const requests = { lists, tunings };
    readRequests(reading, SVD, 16, { suite: 'svd', path: '?BD', requests, rules: svdRules, ...rest });
  },
};

const bb: Layout = {
  begins: (line) => BB.test(line.slice(0, 3)),
  read(reading) {
    const { reader } = reading;
    const path = (reader.line() ?? '').slice(0, 3).toUpperCase();
    const precision = precisionOfPath(path);
    const lists = {
      ...readSideBySide(reader, ['m', 'n']),
      k: readCounted(reader, 'K'),
      nrhs: readCounted(reader, 'NRHS'),
    };
    const rest = readEnding(reading);
    readRequests(reading, BB, 15, { suite: 'bb', path, precision, requests: { lists }, rules: bandRules, ...rest });
  },
};

export const svdLayouts: readonly Layout[] = [svd, bb];
