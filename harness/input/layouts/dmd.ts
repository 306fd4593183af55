/** The files for the dynamic mode decomposition: sdmd.in to zdmd.in. They have no title, path or precision. */
import { dimension, type Layout, precisionOfPath } from '../netlib/fields.ts';
import type { PathRules } from '../netlib/input-file.ts';

/**
 * Netlib asks GEDMDQ for both factors, and truncates by a tolerance of M ulp. It also goes through the scalings and both
 * workspaces, which bear on no other option and would take eight times as long.
 */
const rules: PathRules = {
  only: { rank: ['first', 'previous'], factors: ['QR'], 'gedmdq.jobz': ['R', 'V', 'F', 'N'] },
  sampled: ['jobs', 'lengths'],
};

/** Pairs of lines, with M on the first and N on the second. */
export const dmdLayout: Layout = {
  begins(_, ahead) {
    while (/^\d+$/.test(ahead.peek() ?? '')) ahead.line();
    return ahead.peek() === undefined;
  },
  read({ reader, sections }) {
    const lists = { m: [] as number[], n: [] as number[] };
    while (reader.peek() !== undefined) {
      const [m, n] = ['M', 'N'].map((name) => reader.value(`${name} of a DMD test`, dimension));
      if (n > m) reader.fail(`expected N of a DMD test, which is at most M = ${m}, but found "${n}"`);
      lists.m.push(m);
      lists.n.push(n);
    }
    // The four files are alike but for their names.
    const name = /[sdcz]dmd\.in$/i.exec(reader.name)?.[0];
    sections.push({
      suite: 'dmd',
      path: '?DMD',
      precision: name ? precisionOfPath(name) : undefined,
      requests: { lists },
      rules,
    });
  },
};
