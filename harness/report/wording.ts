/** Sentences that several formats share. */

import type { Report } from '../run/results/report.ts';
import { type Finding, GROSS } from '../support/finding.ts';
import { formatRatio, grouped, plural } from '../support/text.ts';
import type { Library } from '../targets/common/target.ts';

export function libraryLine({ name, version, integerBits, kind }: Library): string {
  if (kind === 'builtin')
    return "lapack-check's own BUILT-IN library. This run says nothing about any LAPACK on this machine";
  return `${name}, ${version === 'unknown' ? 'version unknown' : `LAPACK ${version}`}, ${integerBits}-bit integers`;
}

/** The kind of a finding; for a ratio, whether it is marginal or gross. */
export function kindOf({ kind, worstRatio, threshold }: Finding): string {
  if (kind !== 'ratio') return kind;
  return (worstRatio ?? Infinity) < GROSS * threshold ? 'marginal ratio' : 'gross ratio';
}

export function repeatsOf({ count, worstRatio }: Finding): string {
  return count === 1
    ? '1 case'
    : `${plural(count, 'case')}${worstRatio === null ? '' : `, worst ${formatRatio(worstRatio)}`}`;
}

export function summaryLine({ summary, routines, missing }: Report): string {
  const counts = {
    failed: summary.failed,
    known: summary.known,
    'with warnings': summary.warnings,
    skipped: summary.skipped,
  };
  const parts = Object.entries(counts).flatMap(([word, count]) =>
    count > 0 || word === 'failed' ? [`${grouped(count)} ${word}`] : [],
  );
  const absent = missing.length > 0 ? `, ${grouped(missing.length)} absent` : '';
  const judged = `${plural(Object.keys(routines).length, 'routine')} judged${absent}`;
  return `${judged}; ${plural(summary.ratios, 'ratio')} in ${plural(summary.cases, 'case')} (${parts.join(', ')}); ${summary.seconds.toFixed(1)} s`;
}

export const verdictWords = ['PASSED', 'FAILED', 'NOT JUDGED', 'FAULT IN LAPACK-CHECK'] as const;

/** Whether a finding fails the run. */
export const failing = ({ severity }: Finding, failOnWarning: boolean): boolean =>
  severity === 'error' || (failOnWarning && severity === 'warning');

/** A finding as plain lines, the first of which names it. */
export function findingText(finding: Finding): string[] {
  const { severity, routine, message, matches = [], matrix, replay } = finding;
  return [
    `${severity} in ${routine}: ${kindOf(finding)}`,
    `${message} (${repeatsOf(finding)})`,
    ...matches.map((bug) => `Matches ${bug}`),
    `Matrix: ${matrix}`,
    `Replay: ${replay}`,
  ];
}
