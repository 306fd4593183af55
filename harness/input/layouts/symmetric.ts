/** The files for the symmetric eigenproblem: sep.in and se2.in. */
import {
  distinctTunings,
  type Layout,
  readCount,
  readCounted,
  readRequests,
  readSeed,
  readSwitches,
  readThreshold,
  readTuningColumns,
} from '../fields.ts';

function layout(suite: string, paths: RegExp): Layout {
  return {
    begins: (line) => paths.test(line.slice(0, 3)),
    read(reading) {
      const { reader } = reading;
      reader.line();
      const n = readCounted(reader, 'N');
      const columns = readTuningColumns(reader, readCount(reader, 'NB'), ['nb', 'nbmin', 'nx']);
      // Netlib's ILAENV2STAGE answers NB for the bandwidth between the two stages.
      const tunings = distinctTunings(columns.map((column) => ({ ...column, kd: Math.max(1, column.nb ?? 1) })));
      const rest = { threshold: readThreshold(reading), ...readSwitches(reader), seed: readSeed(reader) };
      readRequests(reading, paths, 21, { suite, path: '?ST', requests: { lists: { n }, tunings }, ...rest });
    },
  };
}

export const symmetricLayouts: readonly Layout[] = [layout('sep', /^(SEP|[SDCZ]ST)$/), layout('se2', /^SE2$/)];
