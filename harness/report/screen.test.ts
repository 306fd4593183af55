import { stripVTControlCharacters } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { emptyCounts } from '../run/results/tally.ts';
import { inputClasses } from '../support/finding.ts';
import { causesOf } from './causes.ts';
import { github } from './github.ts';
import { junit } from './junit.ts';
import { netlib } from './netlib.ts';
import { pretty } from './pretty.ts';

const library = { name: 'OpenBLAS 0.3.21', version: '3.11.0', integerBits: 32, files: ['/lib/a.so'], kind: 'native' };

const finding = (routine, more = {}) => ({
  case: `po/${routine}/n=3`,
  routine,
  kind: 'ratio',
  severity: 'error',
  check: 'residual',
  input: 'ordinary',
  ratio: 1e9,
  worstRatio: 1e9,
  threshold: 30,
  count: 1,
  message: 'residual = 1e9',
  order: 3,
  matrix: 'random',
  replay: `lapack-check --lib a.so --case po/${routine}/n=3`,
  seenIn: { 'po d': 1 },
  ...more,
});

function reportWith(findings, more = {}) {
  const count = (wanted) => findings.filter(({ severity }) => severity === wanted).length;
  const counts = {
    ...emptyCounts(),
    cases: 90,
    ratios: 100,
    failed: count('error'),
    warnings: count('warning'),
    known: count('known'),
  };
  return {
    schema: 1,
    library,
    summary: { ...counts, seconds: 1 },
    routines: {},
    missing: [],
    findings,
    fixed: [],
    run: { version: '0', partial: false, asked: {}, abandoned: [] },
    paths: [{ ...counts, suite: 'po', precision: 'd', threshold: 30, scope: 'po d' }],
    notes: [],
    internal: [],
    ...more,
  };
}

const plain = { colour: false, failOnWarning: false, args: ['--lib', 'a.so'], options: { lib: 'a.so' } };
const known = { severity: 'known', was: 'error' };

test('any run fits on the screen, with its gravest finding, a command, and the count of all that was not tested', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary', minLength: 1, maxLength: 20 }),
    fc.nat(200).map((count) => `x${' long\twords\n'.repeat(count)}`),
    fc.constant('x'.repeat(500)),
  );
  const upTo = (item, maxLength) => fc.array(item, { maxLength, size: 'max' });
  const names = fc.nat(400).map((count) => Array.from({ length: count }, (_, k) => `dsytrf_${k}`));
  const anyLibrary = fc.record({ name: text, files: upTo(text, 7) }).map((own) => ({ ...library, ...own }));
  const anyFinding = fc
    .tuple(
      fc.nat(60),
      fc.constantFrom(
        {},
        {},
        { severity: 'warning' },
        known,
        { ...known, inherited: true },
        { ...known, ignored: true },
      ),
      fc.record(
        {
          kind: fc.constantFrom('ratio', 'crash', 'workspace', 'untested'),
          input: fc.constantFrom(...inputClasses),
          count: fc.integer({ min: 1, max: 1e9 }),
          ...{ check: text, message: text, matrix: text, detail: text, matches: upTo(text, 2) },
          ...{ inBase: fc.boolean(), intermittent: fc.boolean() },
        },
        { requiredKeys: ['kind', 'input'] },
      ),
    )
    .map(([k, standing, own]) => finding(`dhetrf_aa_2stage${k}`, { ...standing, ...own }));
  const anyRest = fc.record({
    library: anyLibrary,
    against: fc.option(anyLibrary, { nil: undefined }),
    missing: names,
    fixed: names.map((all) => all.map((routine) => ({ routine, kind: 'ratio', check: '' }))),
    run: names.map((abandoned) => ({ abandoned })),
    notes: upTo(text, 12),
    internal: upTo(text, 2),
    unjudged: fc.option(text, { nil: undefined }),
  });
  const property = fc.property(
    upTo(anyFinding, 60),
    anyRest,
    fc.boolean(),
    fc.boolean(),
    (findings, rest, colour, failOnWarning) => {
      const report = reportWith(findings, rest);
      const shown = stripVTControlCharacters(pretty(report, { ...plain, colour, failOnWarning }));
      const lines = shown.trimEnd().split('\n');
      expect(lines.length).toBeLessThanOrEqual(60);
      expect(lines.filter((line) => line.length > 120 && !/^ {2}(replay )?lapack-check /.test(line))).toEqual([]);
      expect(lines.at(-1)).toMatch(/^(PASSED|FAILED|NOT JUDGED|FAULT IN LAPACK-CHECK) /);
      if (rest.missing.length > 0) expect(shown).toContain(`not tested (${rest.missing.length}): dsytrf_0`);
      if (rest.run.abandoned.length > 0) expect(shown).toContain(`crashes (${rest.run.abandoned.length}): dsytrf_0`);
      if (report.summary.failed > 0) expect(shown).toMatch(/\nFAIL .*\n {2}replay .*\nNext\n/s);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true });
});

describe('the order', () => {
  const inOrder = [
    finding('dzz', { kind: 'memory' }),
    finding('dyy', { kind: 'workspace' }),
    finding('dxx', { input: 'empty', kind: 'crash' }),
    finding('dww', { matches: ['a-bug: its cause'] }),
    finding('dvv', { ...known, inherited: true }),
  ];
  const report = reportWith(inOrder.toReversed());

  test.each([
    ['pretty', pretty, /^FAIL (\w+)/gm, 4],
    ['github', github, /^::error title=(\w+)/gm, 4],
    ['junit', junit, /<testcase [^>]* name="(\w+)"/g, 5],
  ])('of %s is new, uncatalogued, ordinary and harmful first', (_, format, pattern, count) => {
    const routines = [...format(report, plain).matchAll(pattern)].map(([, routine]) => routine);
    expect(routines).toEqual(inOrder.slice(0, count).map(({ routine }) => routine));
  });
});

test('precisions, checks of one case and a catalogued bug fold, and a new finding never folds into a known one', () => {
  const bug = { matches: ['a-bug: its cause'] };
  const findings = [
    finding('dsyev', { check: '|r| / (n ulp)' }),
    finding('zheev', { check: '|r| / (n ulp), scaled up', input: 'extreme', case: 'po/zheev/n=9' }),
    finding('dsyev', { kind: 'property', check: 'order' }),
    finding('ssyev', { ...known, inherited: true }),
    finding('dpotrf'),
    finding('dgels', bug),
    finding('dgesv', { ...bug, check: 'other' }),
  ];
  expect(causesOf(reportWith(findings)).map((cause) => cause.map(({ routine }) => routine).join())).toEqual([
    'dpotrf',
    'dsyev,dsyev,zheev',
    'dgels,dgesv',
    'ssyev',
  ]);
});

test('a processor left in one wrong state is one cause, in whatever routines', () => {
  const flushes = { kind: 'property', check: 'flush-to-zero is left off' };
  const findings = [
    finding('dgesv', flushes),
    finding('dpotrf', { ...flushes, matches: ['a: b'] }),
    finding('dsygv', flushes),
  ];
  expect(causesOf(reportWith(findings)).map((cause) => cause.length)).toEqual([3]);
});

test('GitHub gets ten errors, of which the last names the routines of the rest', () => {
  const report = reportWith([...'abcdefghijkl'].map((letter) => finding(`d${letter}`)));
  const errors = github(report, plain).match(/^::error.*/gm);
  expect([errors.length, errors[9]]).toEqual([10, '::error title=3 more causes::In dj dk dl']);
});

test('warnings are counted, and listed only if they fail the run', () => {
  const report = reportWith([finding('dstemr', { severity: 'warning' })]);
  expect(pretty(report, plain)).toMatch(/^Testing.*\n.*\n\n1 warning.* dstemr\n\nPASSED.*\n$/);
  expect(pretty(report, { ...plain, failOnWarning: true })).toMatch(/warning dstemr.*replay.*\nFAILED/s);
});

test('errors that all look catalogued say so, and the next commands keep the options that were typed', () => {
  const report = reportWith(['empty', 'ordinary'].map((input) => finding('dgels', { input, matches: ['a: b'] })));
  const shown = pretty(report, { ...plain, args: ['--lib', 'a b.so', '--reporter', 'json=r', '--level=quick'] });
  expect(shown).toMatch(/All 2 errors look like catalogued bugs.*hint/);
  expect(shown.match(/(?<=^ {2}lapack-check ).*/gm)).toEqual([
    "--lib 'a b.so' --level=quick --against system",
    "--lib 'a b.so' --level=quick --baseline @openblas-0.3.21",
    "--lib 'a b.so' --level=quick --ignore empty",
    '--lib a.so --case po/dgels/n=3 --debug gdb',
    'repro --lib a.so --case po/dgels/n=3 -o repro.c',
    "--lib 'a b.so' --level=quick --verbose",
  ]);
});

test("a single case shows the library's output and a sanitizer's report whole", () => {
  const lines = Array.from({ length: 100 }, (_, k) => `line ${k}`);
  const report = reportWith([finding('dpotrf', { detail: lines.join('\n') })], {
    trace: [],
    output: `${lines.join('\n')}\n`,
  });
  expect(pretty(report, plain)).toContain(`printed:\n${lines.join('\n')}\n\n`);
  expect(pretty(report, plain)).toContain(lines.join('\n    '));
});

describe("netlib's lines", () => {
  test.each([
    { severity: 'warning' },
    known,
    { ...known, inherited: true },
    { ...known, ignored: true },
    { ...known, kind: 'property' },
  ])('never pass a failed test that is %j', (standing) => {
    const shown = netlib(reportWith([finding('dpotrf', { ...standing, seenIn: { 'po d': 7 } })]), plain);
    expect(shown).toMatch(/DPO: +7 out of +100 tests failed/);
    expect(shown).not.toContain('passed');
  });

  test('give a balancing file one largest error that is no number for each failure', () => {
    const report = reportWith([finding('dgebal'), finding('dgebal', { kind: 'crash' })]);
    const paths = [{ ...report.paths[0], suite: 'bal', file: 'dbal.in', path: 'DBL', failedRatios: 3 }];
    const shown = netlib({ ...report, paths }, plain);
    expect(shown.match(/value of largest test error *= *[a-z]/g)).toHaveLength(3);
    expect(shown).toMatch(/3 out of +100 .*where info is not 0 = 1\n total number of examples tested += 100\n/s);
  });

  test('give a DMD file one verdict on its ratios, and one on all else', () => {
    const verdicts = (report, failedRatios) => {
      const paths = [{ ...report.paths[0], suite: 'dmd', file: 'ddmd.in', path: 'DDMD', failedRatios }];
      return netlib({ ...report, paths }, plain).match(/\btest\s+(passed|failed)\b/gi);
    };
    expect(verdicts(reportWith([finding('dgedmd')]), 3)).toEqual(['test FAILED', 'test PASSED']);
    expect(verdicts(reportWith([finding('dgedmd', { kind: 'crash' })]), 0)).toEqual(['test PASSED', 'test FAILED']);
  });
});
