/**
 * Netlib's summary lines, for the scripts that count them. lapack_testing.py takes any line with "run", "out of",
 * "illegal" or " INFO" in it for a count or an error, so all other text is kept clear of those words.
 */

import type { PathReport, Report } from '../run/results/report.ts';
import type { Finding } from '../support/finding.ts';
import { printable } from '../support/text.ts';
import type { Reporter } from './reporter.ts';
import { libraryLine, repeatsOf } from './wording.ts';

const COUNTED = /run|out of|[Ii]llegal| INFO/g;

const prose = (text: string): string =>
  printable(text).replace(COUNTED, (word) => (word === ' INFO' ? ' info' : word.toUpperCase()));
/** Two quotes in a row mean nothing to a shell, in or out of a quoted word. */
const shellText = (text: string): string =>
  printable(text).replace(COUNTED, (word) => `${word.slice(0, 2)}''${word.slice(2)}`);

function pathLine({ suite, precision, path, ratios, failedRatios, failed, cases }: PathReport): string[] {
  const name = prose(path ?? `${precision}${suite}`.toUpperCase());
  if (cases === 0) return [` ${name} routines were not tested`];
  const count = (value: number): string => String(value).padStart(7);
  if (failedRatios > 0)
    return [` ${name}: ${count(failedRatios)} out of ${count(ratios)} tests failed to pass the threshold`];
  if (suite === 'contract' && path)
    return [
      failed > 0
        ? ` *** ${name} routines failed the tests of the error exits ***`
        : ` ${name} routines passed the tests of the error exits`,
    ];
  return [` All tests for ${name} routines passed the threshold (${count(ratios)} tests run)`];
}

/** A finding that is not among the failed ratios is worded so that it counts as one of the script's other errors. */
function findingLines(finding: Finding): string[] {
  const { kind, routine, message, replay } = finding;
  const counted = kind === 'ratio' || kind === 'mismatch' || (kind === 'property' && message.startsWith('false that'));
  const tag = counted ? '' : kind === 'argument' ? ' Illegal argument not handled:' : ' INFO or memory error:';
  return [
    ` ***${tag} ${prose(`${routine.toUpperCase()}, ${repeatsOf(finding)}: ${message}`)}`,
    `     ${shellText(replay)}`,
  ];
}

function troubleLines({ unjudged, internal }: Report): string[] {
  return [...(unjudged ? [unjudged] : []), ...internal].map((message) => ` *** INFO: no verdict. ${prose(message)}`);
}

export const netlib: Reporter = (report) => {
  const { library, paths, findings, missing, notes, summary } = report;
  const blocks = [
    [` Tests of ${prose(libraryLine(library))}`, ...library.files.map((file) => `   ${shellText(file)}`)],
    ...paths.map(pathLine),
    findings.filter(({ severity }) => severity === 'error').flatMap(findingLines),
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
