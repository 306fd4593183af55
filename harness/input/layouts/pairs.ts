/** The files for pairs of matrices: glm.in, gqr.in, gsv.in, csd.in and lse.in. */
import { type Layout, readEnding, readRequests, readSideBySide } from '../netlib/fields.ts';
import type { PathRules } from '../netlib/input-file.ts';

/** Netlib forms every factor, with the default storage and signs, and has no singular pairs. */
const rules: PathRules = {
  without: ['unequal leading dimensions'],
  only: { jobs: ['UVQ', 'YYYY', 'YYY'], trans: ['N'], signs: ['D'], zero: [] },
};

/** The dimensions that a path's routine refuses. Netlib leaves them out with a note, and so do we. */
type Legal = { readonly words: string; readonly holds: (m: number, p: number, third: number) => boolean };

function pairLayout(suite: string, paths: RegExp, third: 'n' | 'q', types: number, legal?: Legal): Layout {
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
        if (!legal || legal.holds(m, p, last)) continue;
        const given = `M = ${m}, P = ${p}, ${third.toUpperCase()} = ${last}`;
        notes.push(`${reader.name} asks for ${given}, which is not run: ${path} needs ${legal.words}.`);
      }
      readRequests(reading, paths, types, { suite, path, requests: { lists }, rules, ...readEnding(reading) });
    },
  };
}

export const pairLayouts: readonly Layout[] = [
  pairLayout('glm', /^GLM$/, 'n', 8, { words: 'M ≤ N ≤ M + P', holds: (m, p, n) => m <= n && n <= m + p }),
  pairLayout('gqr', /^(GQR|GRQ)$/, 'n', 8),
  pairLayout('gsv', /^GSV$/, 'n', 8),
  pairLayout('csd', /^CSD$/, 'q', 4, { words: 'P ≤ M and Q ≤ M', holds: (m, p, q) => p <= m && q <= m }),
  pairLayout('lse', /^LSE$/, 'n', 8, { words: 'P ≤ N ≤ M + P', holds: (m, p, n) => p <= n && n <= m + p }),
];
