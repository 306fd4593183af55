/** JUnit XML: a test case for each routine, in a suite for each precision. */

import type { Report } from '../run/results/report.ts';
import type { Finding } from '../support/finding.ts';
import { escaped } from '../support/text.ts';
import type { Reporter } from './reporter.ts';
import { failing, findingText, kindOf, libraryLine } from './wording.ts';

interface TestCase {
  readonly name: string;
  readonly result?: 'failure' | 'error' | 'skipped';
  readonly body: string;
}

function element(name: string, attributes: Record<string, string | number>, body = ''): string {
  const head = [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escaped(String(value))}"`)].join(
    ' ',
  );
  return body ? `<${head}>${body}</${name}>` : `<${head}/>`;
}

const lines = (findings: readonly Finding[]): string =>
  findings.map((finding) => findingText(finding).map(escaped).join('\n')).join('\n\n');

function routineCase(name: string, report: Report, failOnWarning: boolean): TestCase {
  const own = report.findings.filter(({ routine }) => routine === name);
  const bad = own.filter((finding) => failing(finding, failOnWarning));
  const other = own.filter((finding) => !bad.includes(finding));
  const output = other.length > 0 ? element('system-out', {}, lines(other)) : '';
  if (bad.length === 0) return { name, body: output };
  return {
    name,
    result: 'failure',
    body: element('failure', { type: kindOf(bad[0]), message: bad[0].message }, lines(bad)) + output,
  };
}

const totals = (cases: readonly TestCase[]): Record<string, number> => ({
  tests: cases.length,
  failures: cases.filter(({ result }) => result === 'failure').length,
  errors: cases.filter(({ result }) => result === 'error').length,
  skipped: cases.filter(({ result }) => result === 'skipped').length,
});

export const junit: Reporter = (report, { failOnWarning }) => {
  const { library, routines, findings, missing, unjudged, internal, summary } = report;
  const names = [...new Set([...Object.keys(routines), ...findings.map(({ routine }) => routine)])].sort();
  const routineCases = [
    ...names.map((name) => routineCase(name, report, failOnWarning)),
    ...missing.map(
      (name): TestCase => ({
        name,
        result: 'skipped',
        body: element('skipped', { message: 'absent from the library' }),
      }),
    ),
  ];
  const troubles = [...(unjudged ? [unjudged] : []), ...internal].map(
    (message): TestCase => ({ name: 'run', result: 'error', body: element('error', { message }) }),
  );
  const groups = [
    ...[...'sdcz'].map((letter) => ({
      name: `lapack-check.${letter}`,
      cases: routineCases.filter(({ name }) => name.startsWith(letter)),
    })),
    { name: 'lapack-check', cases: [...routineCases.filter(({ name }) => !/^[sdcz]/.test(name)), ...troubles] },
  ].filter(({ cases }) => cases.length > 0);
  const facts = [['library', libraryLine(library)], ...library.files.map((file) => ['file', file])];
  const properties = element(
    'properties',
    {},
    facts.map(([name, value]) => element('property', { name, value })).join(''),
  );
  const suites = groups.map(({ name: classname, cases }) => {
    const rows = cases.map(({ name, body }) => `\n    ${element('testcase', { classname, name }, body)}`);
    return `\n  ${element('testsuite', { name: classname, ...totals(cases) }, `\n    ${properties}${rows.join('')}\n  `)}`;
  });
  const all = { name: 'lapack-check', ...totals([...routineCases, ...troubles]), time: summary.seconds.toFixed(3) };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', all, `${suites.join('')}\n`)}\n`;
};
