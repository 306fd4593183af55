/** The files for the symmetric eigenproblem: sep.in, se2.in, and the sb and sg files of each precision. */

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
  readTuningColumns,
} from '../netlib/fields.ts';
import type { PathRules, Section } from '../netlib/input-file.ts';

/** A file with a list of orders and one of tunings. */
function layout(
  suite: string,
  paths: RegExp,
  section: (title: string, read: Partial<Section>) => Partial<Section>,
): Layout {
  return {
    begins: (line) => paths.test(line.slice(0, 3)),
    read(reading) {
      const { reader } = reading;
      const title = (reader.line() ?? '').trim().toUpperCase();
      const n = readCounted(reader, 'N');
      const columns = readTuningColumns(reader, readCount(reader, 'NB'), ['nb', 'nbmin', 'nx']);
      // Netlib's ILAENV2STAGE answers NB for the bandwidth between the two stages.
      const tunings = distinctTunings(columns.map((column) => ({ ...column, kd: Math.max(1, column.nb ?? 1) })));
      const rest = readFullEnding(reading);
      const requests = { lists: { n }, tunings };
      readRequests(reading, paths, 21, { suite, path: '?ST', requests, ...rest, ...section(title, rest) });
    },
  };
}

const TWO_STAGE = ['sytrd_2stage', 'sytrd_sy2sb', 'syev_2stage', 'syevd_2stage', 'syevx_2stage', 'syevr_2stage'];

/** Netlib repeats each test for every block size, but most of these routines never ask for one. */
const SAMPLED = ['tuning'];

const DENSE_TYPES = span(1, 15);

const standard = (without: readonly string[]) => (): Partial<Section> => ({
  rules: {
    without: ['sytd2', 'latrd', 'orm2l', 'orm2r', 'stegr', 'relative-accuracy', 'indefinite', 'query', ...without],
    only: { exponent: [''], range: ['A', 'I', 'V'], 'stemr.range': ['A'], 'dense-driver.type': DENSE_TYPES },
    sampled: SAMPLED,
  },
  withoutErrorExits: ['stemr', 'stegr'],
});

/** Netlib runs these drivers under the switch for the routines, and tries no error exit. */
const pencils = (title: string, { routines }: Partial<Section>): Partial<Section> => ({
  path: title.slice(0, 3),
  precision: precisionOfPath(title),
  drivers: routines,
  rules: {
    without: ['sygst', 'sygs2', 'spgst', 'sbgst', 'pbstf', 'indefinite'],
    only: { scaling: [''], range: ['A', 'I', 'V'] },
    sampled: SAMPLED,
  },
  withoutErrorExits: ['spgvx', 'hpgvx'],
});

const bandRules: PathRules = {
  without: ['sbev', 'sbevd', 'sbevx', 'sbev_2stage', 'sbevd_2stage', 'sbevx_2stage'],
  only: { exponent: [''], vect: ['V'] },
};

const BAND_PATHS = /^[SDCZ][SH]B$/;

const band: Layout = {
  begins: (line) => BAND_PATHS.test(line.slice(0, 3)),
  read(reading) {
    const { reader } = reading;
    const path = (reader.line() ?? '').trim().slice(0, 3).toUpperCase();
    const lists = { n: readCounted(reader, 'N'), k: readCounted(reader, 'K') };
    const rest = readEnding(reading);
    const precision = precisionOfPath(path);
    readRequests(reading, BAND_PATHS, 15, {
      suite: 'sb',
      path,
      precision,
      requests: { lists },
      rules: bandRules,
      ...rest,
    });
  },
};

export const symmetricLayouts: readonly Layout[] = [
  layout('sep', /^(SEP|[SDCZ]ST)$/, standard(TWO_STAGE)),
  layout('se2', /^SE2$/, standard([])),
  layout('sg', /^[SDCZ]SG$/, pencils),
  band,
];
