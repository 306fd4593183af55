/**
 * Netlib's summary lines, for the scripts that count them. lapack_testing.py takes any line with "run", "out of",
 * "illegal" or " INFO" in it for a count or an error, so all other text is kept clear of those words.
 */

import type { PathReport, Report } from '../run/results/report.ts';
import { isCounted } from '../run/results/tally.ts';
import type { Finding } from '../support/finding.ts';
import { printable } from '../support/text.ts';
import { ranked } from './causes.ts';
import type { Reporter } from './reporter.ts';
import { labelOf, libraryLine, repeatsOf } from './wording.ts';

const COUNTED = /run|out of|[Ii]llegal| INFO/g;

const prose = (text: string): string =>
  printable(text).replace(COUNTED, (word) => (word === ' INFO' ? ' info' : word.toUpperCase()));
/** Two quotes in a row mean nothing to a shell, in or out of a quoted word. */
const shellText = (text: string): string =>
  printable(text).replace(COUNTED, (word) => `${word.slice(0, 2)}''${word.slice(2)}`);

const BALANCING_SUITES = ['bal', 'bak', 'gbal', 'gbak'];

/** Whether netlib would count it as a failed test, though it does not fail our run. */
function isExcusedFailure(finding: Finding): boolean {
  const { kind, severity, was } = finding;
  return severity !== 'error' && (kind === 'ratio' || (was === 'error' && isCounted(finding)));
}

/** Each path with all its failed tests. A scope's excused ones are shared among those of its paths that have any. */
function withExcused({ paths, findings }: Report): PathReport[] {
  const excused = findings.filter(isExcusedFailure);
  return paths.map((path) => {
    const alike = paths.filter(({ scope }) => scope === path.scope);
    const flawed = alike.filter(({ warnings, known }) => warnings + known > 0);
    const holders = flawed.length > 0 ? flawed : alike;
    if (!holders.includes(path)) return path;
    const total = excused.reduce((sum, { seenIn }) => sum + (seenIn[path.scope] ?? 0), 0);
    const failedRatios = path.failedRatios + Math.ceil(total / holders.length);
    return { ...path, failedRatios, ratios: Math.max(path.ratios, failedRatios) };
  });
}

function pathLine(
  { suite, precision, path, ratios, failedRatios, failed, cases }: PathReport,
  whole: boolean,
): string[] {
  const name = prose(path ?? `${precision}${suite}`.toUpperCase());
  if (cases === 0) return [` ${name} routines were not tested`];
  const count = (value: number): string => String(value).padStart(7);
  if (failedRatios > 0)
    return [` ${name}: ${count(failedRatios)} out of ${count(ratios)} tests failed to pass the threshold`];
  if (!whole && failed === 0)
    return [` ${name} routines had no failure before the interruption (${count(ratios)} tests run)`];
  if (suite === 'contract' && path)
    return [
      failed > 0
        ? ` *** ${name} routines failed the tests of the error exits ***`
        : ` ${name} routines passed the tests of the error exits`,
    ];
  if (failed > 0) return [` ${name} routines had errors other than failed tests (${count(ratios)} tests run)`];
  return [` All tests for ${name} routines passed the threshold (${count(ratios)} tests run)`];
}

/** Whether a finding is among the failed tests of a path. The others are to count among the script's other errors. */
const isFailedTest = (finding: Finding, paths: readonly PathReport[]): boolean =>
  isCounted(finding) && paths.some(({ scope, failedRatios }) => failedRatios > 0 && scope in finding.seenIn);

function findingLines(finding: Finding, paths: readonly PathReport[]): string[] {
  const { kind, routine, severity, message, replay } = finding;
  const other = kind === 'argument' ? ' Illegal argument not handled:' : ' INFO or memory error:';
  const tag = severity !== 'error' ? ` (${labelOf(finding)})` : isFailedTest(finding, paths) ? '' : other;
  return [
    ` ***${tag} ${prose(`${routine.toUpperCase()}, ${repeatsOf(finding)}: ${message}`)}`,
    `     ${shellText(replay)}`,
  ];
}

/**
 * Later versions of the script read dbal.out and its kin by the lines of netlib's balancing programs alone, and count
 * one failure for each largest error that is no number.
 */
function balancingLines(paths: readonly PathReport[], otherErrors: number): string[] {
  const own = paths.filter(({ suite, path }) => path !== undefined && BALANCING_SUITES.includes(suite));
  if (own.length === 0) return [];
  const total = (of: (path: PathReport) => number): number => own.reduce((sum, path) => sum + of(path), 0);
  return [
    ...Array.from(
      { length: total(({ failedRatios }) => failedRatios) },
      (_, k) => ` value of largest test error            = past the threshold, in failed test ${k + 1}`,
    ),
    ` number of examples where info is not 0 = ${otherErrors}`,
    ` total number of examples tested        = ${total(({ ratios }) => ratios)}`,
  ];
}

/** It reads ddmd.out and its kin by lines that say "test PASSED" or "test FAILED", and counts one test for each. */
function dmdLines(paths: readonly PathReport[], otherErrors: number): string[] {
  const own = paths.filter(({ suite, path, cases }) => suite === 'dmd' && path !== undefined && cases > 0);
  if (own.length === 0) return [];
  const line = (name: string, failures: number): string =>
    ` >>>> ${name} test ${failures > 0 ? `FAILED ${failures} time(s)` : 'PASSED.'}`;
  return [
    ...own.map(({ path, failedRatios }) => line(`${path} threshold`, failedRatios)),
    line('Memory and error code', otherErrors),
  ];
}

function troubleLines({ unjudged, internal }: Report): string[] {
  return [...(unjudged ? [unjudged] : []), ...internal].map((message) => ` *** INFO: no verdict. ${prose(message)}`);
}

export const netlib: Reporter = (report) => {
  const { library, findings, missing, notes, summary } = report;
  const paths = withExcused(report);
  const errors = findings.filter(({ severity }) => severity === 'error');
  const otherErrors = errors.filter((finding) => !isFailedTest(finding, paths)).length + troubleLines(report).length;
  const blocks = [
    [` Tests of ${prose(libraryLine(library))}`, ...library.files.map((file) => `   ${shellText(file)}`)],
    ...paths.map((path) => pathLine(path, !report.run.interrupted)),
    balancingLines(paths, otherErrors),
    dmdLines(paths, otherErrors),
    ranked([...errors, ...findings.filter(isExcusedFailure)]).flatMap((finding) => findingLines(finding, paths)),
    troubleLines(report),
    [...(missing.length > 0 ? [`Absent, so not tested: ${missing.join(' ')}`] : []), ...notes].map(
      (note) => ` ${prose(note)}`,
    ),
    [' End of tests', ` Total time used = ${summary.seconds.toFixed(2).padStart(12)} seconds`],
  ];
  return `${blocks
    .filter((block) => block.length > 0)
    .map((block) => block.join('\n'))
    .join('\n\n')}\n`;
};
