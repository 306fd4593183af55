/** What netlib's paths for square systems run of our suites. */

import { span } from '../../../matgen/matrix/lists.ts';
import type { PathRules, Section } from '../netlib/input-file.ts';

const norm = ['O', 'I'];
const blockSize = { nb: [2] };
const unitStride = { incx: [1] };

/** The solvers that scale get only the types that are made for them. */
const triangular = (only: PathRules['only']): PathRules => ({ without: ['poor solution'], only: { norm, ...only } });

/** By suite. */
const equationRules: Readonly<Record<string, PathRules>> = {
  ge: { without: ['getrf2'], only: { norm } },
  // Netlib reaches GBTF2 through GBTRF, so one type is enough for calls of its own.
  gb: { only: { norm, 'gbtf2.type': [1] } },
  gt: { only: { norm } },
  po: { without: ['potrf2', 'lauum', 'lauu2', 'singular factor'] },
  pp: { without: ['singular factor'] },
  ps: { only: { tol: ['default'] } },
  eq: { without: ['geequb', 'gbequb', 'poequb'] },
  sy: { without: ['syconv', 'syconvf'], only: { ...blockSize, ...unitStride } },
  sk: { only: blockSize },
  sp: { only: unitStride },
  he: { only: blockSize },
  hk: { only: blockSize },
  tr: triangular({ 'latrs.type': span(11, 18), 'latrs3.type': span(11, 18), 'latrs3.nrhs': [2] }),
  tp: triangular({ 'latps.type': span(11, 18) }),
  tb: triangular({ 'latbs.type': span(10, 17) }),
};

export function withEquationRules(section: Section): Section {
  const { suite, requests } = section;
  if (!Object.hasOwn(equationRules, suite)) return section;
  // The path EQ has orders of its own, whatever the file says.
  const lists = suite === 'eq' ? { n: span(0, 5) } : requests.lists;
  return { ...section, requests: { ...requests, lists }, rules: equationRules[suite] };
}
