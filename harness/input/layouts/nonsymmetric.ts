import { precisions } from '../../../matgen/matrix/precision.ts';
import type { ClusterExample, EigenvalueExample } from '../../../matgen/types/nonsymmetric/examples.ts';
import type {
  BackExample,
  BalanceExample,
  MoveExample,
  SylvesterExample,
} from '../../suites/lapack/nonsymmetric/examples.ts';
import { type TuningValues, tuning } from '../../targets/common/tuning.ts';
import { ExampleReader } from '../netlib/examples.ts';
import {
  distinctTunings,
  failWithoutRequest,
  type Layout,
  MOST_ORDER,
  precisionOfPath,
  type Reading,
  readCount,
  readCounted,
  readEnding,
  readRequests,
  readThreshold,
  readTuningColumns,
  readTypes,
} from '../netlib/fields.ts';
import type { PathRules, Section } from '../netlib/input-file.ts';
import { integer } from '../netlib/list-reader.ts';

const TYPES = 21;
/** The files give condition numbers to single precision at best. */
const accuracy = 2 ** -24;
const parameters = ['nb', 'nbmin', 'nx', 'nmin', 'nwin', 'nibble', 'nshifts', 'acc22'] as const;

/** Netlib never lets the multishift QR algorithm start below order 11. */
const withLeastCrossover = (values: TuningValues): TuningValues => ({
  ...values,
  nmin: Math.max(11, values.nmin ?? 0),
});

/** Reads the examples of one precision. */
class Examples extends ExampleReader {
  eigenvalues(): EigenvalueExample[] {
    return this.all(this.precision.complex ? 2 : 1, ([n, order]) => ({
      a: this.rows(n),
      byImaginary: order === 1,
      accuracy,
      values: Array.from({ length: n }, () => {
        const [re, im, s, sep] = this.reals('an eigenvalue and its two condition numbers', 4);
        return { w: { re, im }, s, sep };
      }),
    }));
  }

  clusters(): ClusterExample[] {
    return this.all(this.precision.complex ? 3 : 2, ([n, count, order]) => {
      this.within('the number of selected eigenvalues', count, 0, n);
      const select = count === 0 ? [] : this.reader.list('the selected eigenvalues', count, integer(1, n));
      const a = this.rows(n);
      const [s, sep] = this.reals('the two condition numbers', 2);
      return { a, byImaginary: order === 1, accuracy, select, s, sep };
    });
  }

  moves(pencil: boolean): MoveExample[] {
    return this.all(3, ([n, ifst, ilst]) => ({
      ifst: this.within('IFST', ifst, 1, n),
      ilst: this.within('ILST', ilst, 1, n),
      a: this.rows(n),
      ...(pencil && { b: this.rows(n) }),
    }));
  }

  equations(): SylvesterExample[] {
    return this.all(2, ([m, n]) => ({
      a: this.rows(m),
      b: this.rows(this.within('N', n, 1, MOST_ORDER)),
      c: this.rows(m, n),
    }));
  }

  balancings(): BalanceExample[] {
    return this.all(1, ([n]) => {
      const a = this.rows(n);
      const [ilo, ihi] = this.reader.list('ILO and IHI', 2, integer(1, n));
      return { a, ilo, ihi, balanced: this.rows(n), scale: this.reals('SCALE', n) };
    });
  }

  backTransformations(): BackExample[] {
    return this.all(3, ([n, ilo, ihi]) => {
      this.within('IHI', ihi, this.within('ILO', ilo, 1, n), n);
      const scale = this.reals('SCALE', n);
      for (const [k, x] of scale.entries()) if (k + 1 < ilo || k >= ihi) this.within(`SCALE(${k + 1})`, x, 1, n);
      return { ilo, ihi, scale, v: this.rows(n), expected: this.rows(n) };
    });
  }
}

/** A part whose first line begins with a precision and these two letters. */
function layout(
  path: string,
  suite: string,
  read: (reading: Reading, examples: Examples, path: string) => Omit<Section, 'suite' | 'path'> | undefined,
): Layout {
  return {
    begins: (line) => new RegExp(`^[SDCZ]${path}`).test(line),
    read(reading) {
      const letter = precisionOfPath(reading.reader.line() ?? '');
      const name = letter.toUpperCase() + path;
      const section = read(reading, new Examples(reading.reader, precisions[letter]), name);
      if (section) reading.sections.push({ suite, path: name, precision: letter, ...section });
    },
  };
}

const driverRules: PathRules = { only: { scale: [''], select: ['none', 'left'] } };

const nepRules: PathRules = {
  without: ['gebal', 'gebak', 'steep'],
  only: {
    scale: [''],
    active: ['whole'],
    'ormhr.side': ['L'],
    'ormhr.trans': ['N'],
    'trevc.howmny': ['A', 'S'],
    'trevc3.howmny': ['B'],
    'hsein.side': ['B'],
    'hsein.start': ['all'],
  },
};

function ecRules(complex: boolean): PathRules {
  const transposes = ['N', complex ? 'C' : 'T'];
  return {
    without: ['whole numbers', 'singular', 'overflowing solution', 'query', ...(complex ? ['small equations'] : [])],
    only: { kind: ['random', 'overflowing'], tuning: [tuning({ nb: 8 })], trana: transposes, tranb: transposes },
  };
}

const examplesOnly: PathRules = { without: ['drawn'] };

function driver(path: string, suite: string, readData?: (examples: Examples) => object): Layout {
  return layout(path, suite, (reading, examples, name) => {
    const { reader, notes } = reading;
    const n = readCounted(reader, 'N');
    const values = reader.list(parameters.join(', ').toUpperCase(), parameters.length, integer(0, 1e6));
    const tunings = [tuning(withLeastCrossover(Object.fromEntries(parameters.map((key, k) => [key, values[k]]))))];
    const rest = readEnding(reading);
    if (reader.peek()?.slice(0, 3).toUpperCase() !== name) failWithoutRequest(reader, `${name} ${TYPES}`);
    const { types } = readTypes(reader, TYPES);
    if (types?.length === 0 && !readData) {
      notes.push(`${reader.name} asks for no matrix types under ${name}, so it is not run.`);
      return undefined;
    }
    return { ...rest, rules: driverRules, requests: { lists: { n }, tunings, types, data: readData?.(examples) } };
  });
}

const nep: Layout = {
  begins: (line) => /^(NEP|[SDCZ]HS)/.test(line),
  read(reading) {
    const { reader } = reading;
    reader.line();
    const n = readCounted(reader, 'N');
    const tunings = distinctTunings(
      readTuningColumns(reader, readCount(reader, 'NB'), parameters).map(withLeastCrossover),
    );
    const rest = readEnding(reading);
    const requests = { lists: { n }, tunings };
    readRequests(reading, /^(NEP|[SDCZ]HS)$/, TYPES, { suite: 'nep', path: '?HS', rules: nepRules, requests, ...rest });
  },
};

/** The lists of examples follow one another in the order of the keys. */
const ec = layout('EC', 'ec', (reading, examples) => ({
  threshold: readThreshold(reading),
  errorExits: true,
  rules: ecRules(examples.precision.complex),
  requests: {
    lists: { m: [32, 103, 174] },
    data: {
      equations: examples.precision.complex ? examples.equations() : [],
      moves: examples.moves(false),
      eigenvalues: examples.eigenvalues(),
      clusters: examples.clusters(),
      // Older files end here.
      pencilMoves: examples.precision.complex ? [] : examples.moves(true),
    },
  },
}));

export const nonsymmetricLayouts: readonly Layout[] = [
  nep,
  ec,
  layout('BL', 'bal', (_, examples) => ({
    rules: examplesOnly,
    requests: { data: { balancings: examples.balancings() } },
  })),
  layout('BK', 'bak', (_, examples) => ({
    rules: examplesOnly,
    requests: { data: { backTransformations: examples.backTransformations() } },
  })),
  driver('EV', 'drvev'),
  driver('ES', 'drves'),
  driver('VX', 'drvvx', (examples) => ({ eigenvalues: examples.eigenvalues() })),
  driver('SX', 'drvsx', (examples) => ({ clusters: examples.clusters() })),
];
