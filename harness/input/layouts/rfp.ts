/** The files for rectangular full packed storage: stest_rfp.in to ztest_rfp.in. */
import type { Letter } from '../../../matgen/matrix/precision.ts';
import { type Layout, readCounted, readSwitch, readThreshold } from '../netlib/fields.ts';
import { integer, logical } from '../netlib/list-reader.ts';

/** These files have no path, so only the title tells the precision. The longer names come first. */
const titles: readonly [RegExp, Letter][] = [
  [/COMPLEX\*16|DOUBLE COMPLEX/i, 'z'],
  [/COMPLEX/i, 'c'],
  [/DOUBLE/i, 'd'],
  [/\bREAL\b/i, 's'],
];

export const rfpLayout: Layout = {
  begins(line, ahead) {
    if (/\bRFP\b/.test(line)) return true;
    // Under another title: three lists and a threshold, then a switch that ends the file.
    ahead.line();
    const lines = Array.from({ length: 8 }, () => ahead.line() ?? '');
    return /^\d/.test(lines[6]) && logical.parse(lines[7]) !== undefined && ahead.peek() === undefined;
  },
  read(reading) {
    const { reader, sections } = reading;
    const title = reader.line() ?? '';
    const [n, nrhs] = ['N', 'NRHS'].map((name) => readCounted(reader, name));
    const types = readCounted(reader, 'the matrix type', integer(1, 9));
    sections.push({
      suite: 'rfp',
      path: '?PF',
      precision: titles.find(([words]) => words.test(title))?.[1],
      requests: { lists: { n, nrhs }, types, tunings: [''] },
      rules: {
        without: ['complex diagonal', 'singular factor'],
        only: { diagonal: [''], norm: ['M', '1', 'I', 'F'], zero: [0] },
      },
      threshold: readThreshold(reading),
      errorExits: readSwitch(reader, 'the error exits'),
    });
  },
};
