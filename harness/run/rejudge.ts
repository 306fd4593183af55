/** Holds the findings of a finished run to a baseline or to `--ignore`, without running anything. */
import type { Finding } from '../support/finding.ts';
import { suiteOf } from './baseline/allowances.ts';
import { keyOf, ownSeverity } from './baseline/compare.ts';
import { type Excuses, excuseFor } from './plan/excuses.ts';
import type { PathReport, Report } from './results/report.ts';
import { addCounts, addFinding, type Counts, emptyCounts, emptyTally, isCounted } from './results/tally.ts';

/** A baseline takes the place of the one that the run had, and `--ignore` likewise. What is inherited stays so. */
function rejudgedFinding(finding: Finding, excuses: Excuses): Finding {
  const replaced = finding.ignored ? excuses.ignore : excuses.known;
  if (finding.aside || finding.inherited || (finding.severity === 'known' && !replaced)) return finding;
  const { was: _was, ignored: _ignored, ...rest } = finding;
  const severity = ownSeverity(finding);
  const found = Object.keys(finding.seenIn).map((scope) =>
    excuseFor(excuses, keyOf(finding), finding.input, suiteOf(scope), finding.worstRatio),
  );
  if (found.length === 0 || found.includes(undefined)) return { ...rest, severity };
  return { ...rest, severity: 'known', was: severity, ...(found.includes('ignored') && { ignored: true }) };
}

/** A report does not tell which findings share a case, so where a path's verdicts have changed its counts are bounds. */
function recounted(path: PathReport, before: readonly Finding[], after: readonly Finding[]): PathReport {
  const casesOf = (findings: readonly Finding[], severity: Finding['severity']): number =>
    findings.reduce((sum, finding) => sum + (finding.severity === severity ? (finding.seenIn[path.scope] ?? 0) : 0), 0);
  const flawed = Math.min(path.cases, path.failed + path.warnings + path.known);
  const count = (old: number, severity: Finding['severity']): number =>
    casesOf(before, severity) === casesOf(after, severity)
      ? old
      : Math.min(casesOf(after, severity) < casesOf(before, severity) ? old : flawed, casesOf(after, severity));
  const [countedBefore, countedAfter] = [before, after].map((findings) => casesOf(findings.filter(isCounted), 'error'));
  const counts: Partial<Counts> = {
    failed: count(path.failed, 'error'),
    warnings: count(path.warnings, 'warning'),
    known: count(path.known, 'known'),
    failedRatios: countedBefore === countedAfter ? path.failedRatios : Math.min(path.ratios, countedAfter),
  };
  return { ...path, ...counts };
}

export function rejudged(report: Report, excuses: Excuses): Report {
  const tally = emptyTally();
  for (const finding of report.findings) addFinding(tally, rejudgedFinding(finding, excuses));
  const findings = Object.values(tally.findings);
  const paths = report.paths.map((path) => recounted(path, report.findings, findings));
  const summary = { ...paths.reduce<Counts>(addCounts, emptyCounts()), seconds: report.summary.seconds };
  return { ...report, findings, paths, summary };
}
