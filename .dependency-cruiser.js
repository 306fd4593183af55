// Holds the layers of docs/architecture.md: a folder imports only from those that come after it in this list.
const layers = [
  'fixtures/(testing|faults|baselines)',
  'harness/api',
  'harness/cli',
  'harness/repro',
  'harness/report',
  'harness/run',
  'fixtures/bugs',
  'harness/input',
  'harness/suites',
  'harness/kit',
  'harness/call',
  'harness/targets',
  'fixtures/builtin',
  'harness/signature',
  'harness/support',
  'checks',
  'matgen',
];

export default {
  forbidden: [
    ...layers.slice(1).map((layer, k) => ({
      name: 'layers',
      severity: 'error',
      from: { path: `^${layer}/` },
      to: { path: `^(${layers.slice(0, k + 1).join('|')})/` },
    })),
    { name: 'no-circle', severity: 'error', scope: 'folder', from: { path: '/' }, to: { circular: true } },
    { name: 'no-loose-file', severity: 'error', from: { path: '^harness/[^/]+$' }, to: {} },
  ],
  options: { parser: 'swc', includeOnly: '^(harness|checks|matgen|fixtures)/', exclude: '\\.test\\.ts$' },
};
