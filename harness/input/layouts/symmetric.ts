/** The files for the symmetric eigenproblem: sep.in, se2.in, and the sb and sg files of each precision. */
import type { Letter } from '../../../matgen/matrix/precision.ts';
import {
  distinctTunings,
  type Layout,
  readCount,
  readCounted,
  readRequests,
  readSeed,
  readSwitch,
  readSwitches,
  readThreshold,
  readTuningColumns,
} from '../netlib/fields.ts';
import type { Section } from '../netlib/input-file.ts';

const precisionOf = (path: string): Letter => path[0].toLowerCase() as Letter;

/** A file with a list of orders and one of tunings. */
function layout(suite: string, paths: RegExp, section: (title: string) => Partial<Section>): Layout {
  return {
    begins: (line) => paths.test(line.slice(0, 3)),
    read(reading) {
      const { reader } = reading;
      const title = (reader.line() ?? '').trim().toUpperCase();
      const n = readCounted(reader, 'N');
      const columns = readTuningColumns(reader, readCount(reader, 'NB'), ['nb', 'nbmin', 'nx']);
      // Netlib's ILAENV2STAGE answers NB for the bandwidth between the two stages.
      const tunings = distinctTunings(columns.map((column) => ({ ...column, kd: Math.max(1, column.nb ?? 1) })));
      const stages = suite === 'se2' ? [1, 2] : [1];
      const rest = { threshold: readThreshold(reading), ...readSwitches(reader), seed: readSeed(reader) };
      readRequests(reading, paths, 21, {
        suite,
        path: '?ST',
        requests: { lists: { n, stages }, tunings },
        ...rest,
        ...section(title),
      });
    },
  };
}

const BAND_PATHS = /^[SDCZ][SH]B$/;

const band: Layout = {
  begins: (line) => BAND_PATHS.test(line.slice(0, 3)),
  read(reading) {
    const { reader } = reading;
    const path = (reader.line() ?? '').trim().slice(0, 3).toUpperCase();
    const lists = { n: readCounted(reader, 'N'), k: readCounted(reader, 'K') };
    const rest = {
      threshold: readThreshold(reading),
      errorExits: readSwitch(reader, 'the error exits'),
      seed: readSeed(reader),
    };
    readRequests(reading, BAND_PATHS, 15, {
      suite: 'sb',
      path,
      precision: precisionOf(path),
      requests: { lists },
      ...rest,
    });
  },
};

// Netlib tries no error exit of STEMR, STEGR or SPGVX, and every release so far gets some wrong.
const standard = (): Partial<Section> => ({ withoutErrorExits: ['stemr', 'stegr'] });

export const symmetricLayouts: readonly Layout[] = [
  layout('sep', /^(SEP|[SDCZ]ST)$/, standard),
  layout('se2', /^SE2$/, standard),
  layout('sg', /^[SDCZ]SG$/, (title) => ({
    path: title.slice(0, 3),
    precision: precisionOf(title),
    withoutErrorExits: ['spgvx', 'hpgvx'],
  })),
  band,
];
