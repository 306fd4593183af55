/** JUnit XML: a test case for each routine, in a suite for each precision. The gravest come first. */

import type { Finding } from '../support/finding.ts';
import { escaped } from '../support/text.ts';
import { ranked, routinesOf } from './causes.ts';
import { splitName } from './families.ts';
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

function routineCase(name: string, findings: readonly Finding[], failOnWarning: boolean): TestCase {
  const own = findings.filter(({ routine }) => routine === name);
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
  const { library, against, routines, missing, unjudged, internal, summary } = report;
  const findings = ranked(report.findings);
  const names = new Set([...routinesOf(findings), ...Object.keys(routines)]);
  const routineCases = [
    ...Array.from(names, (name) => routineCase(name, findings, failOnWarning)),
    ...missing
      .filter((name) => !names.has(name))
      .map(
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
  const groups = new Map<string, TestCase[]>(troubles.length > 0 ? [['lapack-check', troubles]] : []);
  for (const each of routineCases) {
    const suite = ['lapack-check', splitName(each.name).letter].filter(Boolean).join('.');
    groups.set(suite, [...(groups.get(suite) ?? []), each]);
  }
  const facts = [
    ['library', libraryLine(library)],
    ...library.files.map((file) => ['file', file]),
    ...(against ? [['against', libraryLine(against)]] : []),
  ];
  const properties = element(
    'properties',
    {},
    facts.map(([name, value]) => element('property', { name, value })).join(''),
  );
  const suites = Array.from(groups, ([classname, cases]) => {
    const rows = cases.map(({ name, body }) => `\n    ${element('testcase', { classname, name }, body)}`);
    return `\n  ${element('testsuite', { name: classname, ...totals(cases) }, `\n    ${properties}${rows.join('')}\n  `)}`;
  });
  const all = { name: 'lapack-check', ...totals([...routineCases, ...troubles]), time: summary.seconds.toFixed(3) };
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', all, `${suites.join('')}\n`)}\n`;
};
