/** Sentences that several formats share. */

import type { Report } from '../run/results/report.ts';
import { type Finding, type InputClass, inputClasses } from '../support/finding.ts';
import { formatRatio, grouped, plural } from '../support/text.ts';
import type { Library } from '../targets/common/target.ts';
import { type Cause, isCatalogued, isMarginal, routinesOf, type Standing, standingOf, standings } from './causes.ts';

export function libraryLine({ name, backend, version, heldTo, integerBits, kind }: Library): string {
  if (kind === 'builtin')
    return "lapack-check's own BUILT-IN library. This run says nothing about any LAPACK on this machine";
  const reported = version === 'unknown' ? 'version unknown' : `LAPACK ${version}`;
  return `${name}${backend ? ` (${backend})` : ''}, ${reported}${heldTo ? `, held to ${heldTo}` : ''}, ${integerBits}-bit integers`;
}

/** The kind of a finding; for a ratio, whether it is marginal or gross. */
export function kindOf(finding: Finding): string {
  if (finding.kind !== 'ratio') return finding.kind;
  return isMarginal(finding) ? 'marginal ratio' : 'gross ratio';
}

export function repeatsOf({ count, worstRatio }: Finding): string {
  return count === 1
    ? '1 case'
    : `${plural(count, 'case')}${worstRatio === null ? '' : `, worst ${formatRatio(worstRatio)}`}`;
}

/** Its kind, its input, how often it showed, and what other runs of its case have told. */
export function circumstancesOf(finding: Finding): string {
  const { kind, input, inBase, intermittent } = finding;
  if (kind === 'untested') return kind;
  return [
    kindOf(finding),
    `${input} input`,
    repeatsOf(finding),
    ...(inBase === undefined ? [] : [inBase ? 'the base fails too' : 'the base passes']),
    ...(intermittent ? ['comes and goes'] : []),
  ].join(', ');
}

/** What became of the cases, such as "3 failed, 1 skipped". */
export function outcomesOf({ summary: { failed, known, warnings, skipped } }: Report): string {
  return Object.entries({ failed, known, 'with warnings': warnings, skipped })
    .flatMap(([word, count]) => (count > 0 || word === 'failed' ? [`${grouped(count)} ${word}`] : []))
    .join(', ');
}

export function summaryLine(report: Report, outcomes = ` (${outcomesOf(report)})`): string {
  const { summary, routines, missing, run } = report;
  const absent = missing.length > 0 ? `, ${grouped(missing.length)} absent` : '';
  const judged = `${plural(Object.keys(routines).length, 'routine')} judged${absent}`;
  const counts = `${plural(summary.ratios, 'check')} in ${plural(summary.cases, 'case')}${outcomes}`;
  return `${judged}; ${counts}; ${summary.seconds.toFixed(1)} s${run.interrupted ? '; partial' : ''}`;
}

export const verdictWords = ['PASSED', 'FAILED', 'NOT JUDGED', 'FAULT IN LAPACK-CHECK'] as const;

/** Whether a finding fails the run. */
export const failing = ({ severity }: Finding, failOnWarning: boolean): boolean =>
  severity === 'error' || (failOnWarning && severity === 'warning');

export const standingWords: Readonly<Record<Standing, string>> = {
  new: 'new errors',
  warning: 'warnings',
  inherited: 'inherited',
  baseline: 'in the baseline',
  ignored: 'ignored',
};

/** One word for a finding's standing. */
export function labelOf(finding: Finding): string {
  const standing = standingOf(finding);
  return standing === 'inherited' || standing === 'ignored' ? standing : finding.severity;
}

/** How many findings there are, by standing and class of input. The first row holds the titles. */
export function countTable({ findings }: Report): string[][] {
  const rows = standings.flatMap((standing) => {
    const own = findings.filter((finding) => standingOf(finding) === standing);
    if (own.length === 0 && standing !== 'new') return [];
    const counted = (wanted: InputClass): number =>
      own.filter(({ input, kind }) => input === wanted && kind !== 'untested').length;
    return [[standingWords[standing], ...[own.length, ...inputClasses.map(counted)].map(grouped)]];
  });
  return [['findings, by input', 'all', ...inputClasses], ...rows];
}

/** How far the errors look like bugs that are known already. */
export function catalogueHint({ findings, against }: Report): string | undefined {
  const errors = findings.filter(({ severity }) => severity === 'error');
  const matching = errors.filter(isCatalogued).length;
  if (matching === 0) return undefined;
  const share =
    matching < errors.length
      ? `${grouped(matching)} of the ${grouped(errors.length)} errors`
      : matching === 1
        ? 'The one error'
        : `All ${grouped(matching)} errors`;
  const like = matching === 1 ? 'looks like a catalogued bug' : 'look like catalogued bugs';
  const proof = against ? 'the other library passes these cases' : 'only --against can settle whose fault it is';
  return `${share} ${like} (docs/bugs.md). That is a hint, from the names of routine and check: ${proof}.`;
}

/** What else a cause has than its first finding shows: other routines, other classes of input and other checks. */
export function restOf([first, ...rest]: Cause): { routines: string[]; inputs: string[]; checks: Finding[] } {
  const checks = new Map(rest.toReversed().map((finding) => [finding.check, finding]));
  return {
    routines: routinesOf(rest).filter((routine) => routine !== first.routine),
    inputs: inputClasses.filter((wanted) => wanted !== first.input && rest.some(({ input }) => input === wanted)),
    checks: rest.filter((finding) => finding.check !== first.check && checks.get(finding.check) === finding),
  };
}

/** A finding as plain lines, the first of which names it. */
export function findingText(finding: Finding): string[] {
  const { routine, message, detail, matches = [], matrix, replay } = finding;
  return [
    `${labelOf(finding)} in ${routine}: ${kindOf(finding)}`,
    `${message} (${circumstancesOf(finding)})`,
    ...(detail?.split('\n') ?? []),
    ...matches.map((bug) => `Matches ${bug}`),
    ...(matrix ? [`Matrix: ${matrix}`] : []),
    ...(replay ? [`Replay: ${replay}`] : []),
  ];
}
