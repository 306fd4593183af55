/** The files for the generalized nonsymmetric eigenproblem, in each precision: gg, gd, gbal and gbak. */

import { span } from '../../../matgen/matrix/lists.ts';
import { precisions } from '../../../matgen/matrix/precision.ts';
import { netlibWeights } from '../../../matgen/types/generalized/coupled-pencils.ts';
import type {
  BackExample,
  BalanceExample,
  ClusterExample,
  ConditionExample,
  PencilRows,
} from '../../suites/lapack/generalized/examples.ts';
import { type Tuning, tuning } from '../../targets/common/tuning.ts';
import { ExampleReader } from '../netlib/examples.ts';
import {
  distinctTunings,
  type Layout,
  MOST_ORDER,
  precisionOfPath,
  type Reading,
  readCount,
  readCounted,
  readEnding,
  readFullEnding,
  readRequests,
  readTuningColumns,
} from '../netlib/fields.ts';
import type { PathRules, Section } from '../netlib/input-file.ts';
import { integer } from '../netlib/list-reader.ts';

const TYPES = 26;

type Head = Pick<Section, 'suite' | 'path' | 'precision' | 'rules'>;

/** What netlib's checkers run of each suite. */
const rules: Readonly<Record<string, PathRules>> = {
  gg: { without: ['gghd3', 'forms'], only: { 'gghrd.want': ['VI'], 'hgeqz.want': ['II', 'NN'] } },
  drges: { without: ['outputs'], only: { jobs: ['VV'] } },
  drgev: { without: ['outputs'] },
  drgsx: { without: ['forms', 'pencils', 'tgexc', 'tgsen', 'tgsyl'] },
  drgvx: { without: ['forms', 'pencils', 'tgsna'] },
  gbal: { without: ['pencils'] },
  gbak: { without: ['random'] },
};

/** A part whose first line begins with a precision and these two letters. */
function layout(
  letters: string,
  suite: string,
  read: (reading: Reading, head: Head, from: ExampleReader) => void,
): Layout {
  return {
    begins: (line) => new RegExp(`^[SDCZ]${letters}`).test(line),
    read(reading) {
      const precision = precisionOfPath(reading.reader.line() ?? '');
      const path = precision.toUpperCase() + letters;
      read(
        reading,
        { suite, path, precision, rules: rules[suite] },
        new ExampleReader(reading.reader, precisions[precision]),
      );
    },
  };
}

const steps = layout('GG', 'gg', (reading, head) => {
  const { reader } = reading;
  const n = readCounted(reader, 'N');
  const columns = readTuningColumns(reader, readCount(reader, 'NB'), ['nb', 'nbmin', 'ns', 'maxb', 'acc22', 'nbcol']);
  const rest = readFullEnding(reading);
  const requests = { lists: { n }, tunings: distinctTunings(columns) };
  readRequests(reading, new RegExp(head.path), TYPES, { ...head, requests, ...rest });
});

/** What netlib sets by itself for GGES3 and GGEV3, so that the multishift QZ starts at order 10. */
const multishift = { nmin: 10, nwin: 12, nibble: 13, nshifts: 2, acc22: 2 };

/** The four lines that the parts of a gd file share. */
function readDriverSettings(
  reading: Reading,
): Pick<Section, 'threshold' | 'errorExits' | 'seed'> & { tunings: Tuning[] } {
  const { reader } = reading;
  const [nb, nbmin, nx, ns, maxb] = reader.list('NB, NBMIN, NX, NS and NBCOL', 5, integer(0, 1e6));
  return { tunings: [tuning({ nb, nbmin, nx, ns, maxb, ...multishift })], ...readEnding(reading) };
}

const driver = (letters: string, suite: string): Layout =>
  layout(letters, suite, (reading, head) => {
    const n = readCounted(reading.reader, 'N');
    const { tunings, ...rest } = readDriverSettings(reading);
    readRequests(reading, new RegExp(head.path), TYPES, { ...head, requests: { lists: { n }, tunings }, ...rest });
  });

const pencil = (from: ExampleReader, n: number): PencilRows => ({ a: from.rows(n), b: from.rows(n) });

/** A largest order of 0 says that examples follow, in place of the built-in pencils. */
const expert = (letters: string, suite: string, example: (from: ExampleReader, n: number) => PencilRows): Layout =>
  layout(letters, suite, (reading, head, from) => {
    const largest = reading.reader.value('the largest order', integer(0, 100));
    const { tunings, ...rest } = readDriverSettings(reading);
    const n = span(2, largest);
    const data = largest === 0 ? from.all(1, ([order]) => example(from, order)) : undefined;
    const weight = data ? [] : netlibWeights;
    reading.sections.push({ ...head, requests: { lists: { n, weight }, tunings, data }, ...rest });
  });

function cluster(from: ExampleReader, n: number): ClusterExample {
  const count = from.reader.value('the size of the cluster', integer(0, n));
  const rows = pencil(from, n);
  const [pl, dif] = from.reals('the two condition numbers', 2);
  return { ...rows, count, pl, dif };
}

const conditions = (from: ExampleReader, n: number): ConditionExample => ({
  ...pencil(from, n),
  s: from.reals('the condition numbers of the eigenvalues', n),
  dif: from.reals('the condition numbers of the eigenvectors', n),
});

const balancing = layout('GL', 'gbal', ({ reader, sections }, head, from) => {
  const data = from.all(1, ([n]): BalanceExample => {
    const rows = pencil(from, n);
    const [ilo, ihi] = reader.list('ILO and IHI', 2, integer(1, n));
    from.within('IHI', ihi, ilo, n);
    return {
      ...rows,
      ilo,
      ihi,
      balanced: pencil(from, n),
      lscale: from.reals('LSCALE', n),
      rscale: from.reals('RSCALE', n),
    };
  });
  sections.push({ ...head, requests: { data } });
});

const backTransformation = layout('GK', 'gbak', ({ sections }, head, from) => {
  const data = from.all(2, ([n, columns]): BackExample => {
    const m = from.within('M', columns, 1, MOST_ORDER);
    return { ...pencil(from, n), vl: from.rows(n, m), vr: from.rows(n, m) };
  });
  sections.push({ ...head, requests: { data } });
});

export const generalizedLayouts: readonly Layout[] = [
  steps,
  driver('GS', 'drges'),
  driver('GV', 'drgev'),
  expert('GX', 'drgsx', cluster),
  expert('XV', 'drgvx', conditions),
  balancing,
  backTransformation,
];
