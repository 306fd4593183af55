/** What netlib's paths for the orthogonal factorizations and least squares run of their suites. */
import type { PathRules, Section } from '../netlib/input-file.ts';

const PATHS = ['qr', 'rq', 'lq', 'ql', 'qp', 'qk', 'cx', 'tz', 'ls', 'qt', 'qx', 'tq', 'xq', 'ts', 'hh'];
const WITHOUT_EMPTY_MATRICES = ['ts', 'hh'];

/** Each of these parameters is ours alone, and '' stands for the call that netlib makes. */
const ours = ['exponent', 'room', 'query', 'fix', 'negative', 'beside', 'stop', 'flags'];

const rules: PathRules = {
  without: [
    'drawn-reflectors',
    'zero-pivot',
    'no-right-side',
    'other-workspaces',
    'laqp2rk',
    'laqp3rk',
    'exceptions',
    'too-many-selected',
  ],
  only: { ...Object.fromEntries(ours.map((parameter) => [parameter, ['']])), 'gecxx.fact': ['C'] },
};

/** The section with its rules, if it is one of these paths. */
export function withQrRules(section: Section): Section {
  if (!PATHS.includes(section.suite)) return section;
  const { m = [], n = [] } = section.requests.lists ?? {};
  const shapes = WITHOUT_EMPTY_MATRICES.includes(section.suite) && { m: m.filter(Boolean), n: n.filter(Boolean) };
  // The trapezoid of a pentagon is none of it, or all.
  const lists = { ...section.requests.lists, ...shapes, trapezoid: [0, 100] };
  return { ...section, rules, requests: { ...section.requests, lists } };
}
