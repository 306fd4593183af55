/** The files for levels 2 and 3 of the BLAS: xblat2.in and xblat3.in, which OpenBLAS calls .dat, and CBLAS's xin2 and xin3. */
import type { Complex } from '../../../matgen/matrix/complex.ts';
import { type Letter, letters } from '../../../matgen/matrix/precision.ts';
import { testsOf } from '../../kit/suite.ts';
import type { FileScalars } from '../../suites/blas/problems.ts';
import { suiteNamed } from '../../suites/index.ts';
import { type Layout, readCount, readCounted, readSwitch, readThreshold } from '../netlib/fields.ts';
import { complex, integer, type Kind, type ListReader, logical, real } from '../netlib/list-reader.ts';

/** A routine's name, and whether to test it. */
const ROUTINE_LINE = /^(?:cblas_)?([SDCZ][A-Z0-9]{2,12})\s+\.?([TF])/i;

const LAYOUTS = [['col'], ['row'], ['col', 'row']];

const scalar: Kind<string> = {
  name: 'a finite number, such as 0.7 or (0.7,-0.9)',
  parse(word) {
    const { re = Number.NaN, im = 0 }: Partial<Complex> = complex.parse(word) ?? { re: real.parse(word) };
    return Number.isFinite(re + im) ? (im === 0 ? `${re}` : `${re}:${im}`) : undefined;
  },
};

const increment: Kind<number> = {
  name: 'an increment other than 0',
  parse: (word) => integer(-1000, 1000).parse(word) || undefined,
};

const readScalars = (reader: ListReader, of: string): string[] => [
  ...new Set(reader.list(`the values of ${of}`, readCount(reader, of), scalar)),
];

/** After the orders, level 3 has two lists and level 2 four. */
function isLevel2(ahead: ListReader): boolean {
  for (let lines = 0; lines < 4; lines++) ahead.line();
  return /^\d/.test(ahead.peek() ?? '');
}

function readRoutines(reader: ListReader): Map<string, boolean> {
  const switches = new Map<string, boolean>();
  for (let line = reader.line(); line !== undefined; line = reader.line()) {
    const [, name, flag] =
      ROUTINE_LINE.exec(line) ?? reader.fail(`expected a line such as "DGEMM  T", but found "${line.slice(0, 40)}"`);
    switches.set(name.toLowerCase(), logical.parse(flag) === true);
  }
  if (switches.size === 0) reader.fail('expected a line such as "DGEMM  T", but the file ends');
  return switches;
}

export const blasLayout: Layout = {
  begins(line, ahead) {
    const lines = Array.from({ length: 5 }, () => ahead.line() ?? '');
    return /^['"]/.test(line) && /^-?\d/.test(lines[1]) && /^\.?[TF]/i.test(lines[4]);
  },
  read(reading) {
    const { reader, sections, notes } = reading;
    // The names and units of its output, and whether to stop at a failure: for those we have options.
    const head = Array.from({ length: 4 }, () => reader.line() ?? '');
    const inC = !/^['"]/.test(head[2]);
    for (let lines = 0; lines < (inC ? 0 : 2); lines++) reader.line();
    const errorExits = readSwitch(reader, 'the error exits');
    const layouts = inC ? LAYOUTS[reader.value('the code of the layouts', integer(0, 2))] : undefined;
    const threshold = readThreshold(reading);
    const n = readCounted(reader, 'N');
    const level = isLevel2(reader.fork()) ? 2 : 3;
    const more = level === 2 && { k: readCounted(reader, 'K'), inc: readCounted(reader, 'INCX and INCY', increment) };
    const data: FileScalars = { alpha: readScalars(reader, 'ALPHA'), beta: readScalars(reader, 'BETA') };
    const switches = readRoutines(reader);
    const precision = letters.find((letter) => [...switches.keys()][0].startsWith(letter)) as Letter;
    const suite = `blas${level}`;
    const signatures = testsOf(suiteNamed(suite)).map(({ judges }) => judges[0]);
    const unknown = [...switches.keys()].filter((name) => !signatures.some(({ names }) => names[precision] === name));
    if (unknown.length > 0)
      notes.push(`${reader.name} names ${unknown.join(', ')}, which ${suite} does not test in ${precision}.`);
    const without = signatures
      .filter(({ names }) => !switches.get(names[precision] ?? ''))
      .map(({ stems }) => stems[0]);
    sections.push({
      suite,
      path: `?${inC ? 'C' : ''}BLAT${level}`,
      abis: layouts?.map((layout) => `cblas ${layout}`),
      precision,
      requests: { lists: { n, ...more }, data },
      rules: { without },
      threshold,
      errorExits,
      withoutErrorExits: without,
    });
  },
};
