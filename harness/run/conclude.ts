/** The last steps of a run or a merge: known bugs named, the baseline applied and kept, and whether there is a verdict. */
import { bugsMatching, mayBeIn } from '../../fixtures/bugs/index.ts';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { RunOptions } from '../input/options.ts';
import { prepareToWrite } from '../support/files.ts';
import type { Finding } from '../support/finding.ts';
import { plural } from '../support/text.ts';
import type { Library } from '../targets/common/target.ts';
import { allowancesOf } from './baseline/allowances.ts';
import { fixedIn, spreadBeyond, updated } from './baseline/compare.ts';
import { type Baseline, changeBaseline, readBaseline } from './baseline/file.ts';
import { isShipped, shippedPath } from './baseline/shipped.ts';
import type { Excuses } from './plan/excuses.ts';
import { type Report, sortedFindings } from './results/report.ts';
import { kernelNotes, whyKernelUnjudged } from './unreached.ts';
import { untestedFindings, untestedNotes } from './untested.ts';

export type BaselineOptions = Pick<RunOptions, 'baseline' | 'updateBaseline'>;

/** Reads the baseline before the run, so that a wrong one costs no time. */
export function openBaseline({ baseline, updateBaseline }: BaselineOptions): Baseline | undefined {
  if (baseline === undefined) {
    if (updateBaseline) throw new Refusal('--update-baseline needs --baseline FILE');
    return undefined;
  }
  if (isShipped(baseline)) {
    const path = shippedPath(baseline);
    if (updateBaseline) throw new Refusal(`a shipped baseline cannot be updated: copy ${path}, and name the copy`);
    return readBaseline(path);
  }
  if (updateBaseline) prepareToWrite(baseline);
  return readBaseline(baseline, updateBaseline);
}

export const excusesOf = (baseline: Baseline | undefined, { updateBaseline, ignore }: RunOptions): Excuses => ({
  known: updateBaseline ? 'all' : baseline && allowancesOf(baseline),
  ignore,
});

const isInBaseline = ({ severity, inherited, ignored }: Finding): boolean =>
  severity === 'known' && !inherited && !ignored;

function annotated({ matches: _stale, ...finding }: Finding, library: Library): Finding {
  const matches = bugsMatching(finding)
    .filter((bug) => mayBeIn(bug, library))
    .map(({ id, upstream, cause }) => `${upstream ?? id}: ${cause}`);
  return matches.length > 0 ? { ...finding, matches } : finding;
}

/** Why the run gives no verdict, if it gives none. */
function whyUnjudged({ routines, missing, summary, library, findings, run }: Report): string | undefined {
  if (run.interrupted) return `Testing was interrupted by ${run.interrupted}, so this report is partial.`;
  const lacking = missing.length > 0;
  for (const [given, members] of Object.entries(run.asked)) {
    // Its error exits alone say nothing of a routine whose own tests could not run.
    const judged = (name: string): boolean => name in routines && (routines[name].ratios > 0 || !lacking);
    if (members.some(judged) || findings.some(({ routine, aside }) => !aside && members.includes(routine))) continue;
    const { defines } = library;
    if (
      members.some((name) => missing.includes(name)) ||
      (defines && !members.some((name) => defines.includes(name)))
    ) {
      return `The library does not have ${given}.`;
    }
    // Another shard may hold its cases.
    if (!run.shard)
      return `No case judged ${given}${lacking ? ': its tests need routines that the library lacks' : ' with these options'}.`;
  }
  if (Object.keys(routines).length > 0 || summary.failed + summary.known > 0 || (run.shard && summary.skipped === 0))
    return undefined;
  return lacking
    ? 'No case ran: the library lacks the routines of these tests.'
    : 'No case ran: the options and files select none.';
}

/** Known findings that now show in far more cases become what they were. */
function withSpread(report: Report, baseline: Baseline): Report {
  const spreadOf = spreadBeyond(baseline);
  const summary = { ...report.summary };
  const findings = report.findings.map((finding): Finding => {
    const spread = isInBaseline(finding) ? spreadOf(finding) : 0;
    if (spread === 0) return finding;
    const { was: severity = 'error', ...rest } = finding;
    const tallied = severity === 'error' ? 'failed' : 'warnings';
    summary[tallied] = Math.min(summary.cases, summary[tallied] + spread);
    summary.known = Math.max(0, summary.known - spread);
    return {
      ...rest,
      severity,
      message: `${finding.message} (in ${plural(spread, 'case')} more than the baseline has)`,
    };
  });
  return { ...report, summary, findings };
}

export function conclude(draft: Report, baseline: Baseline | undefined, options: BaselineOptions): Report {
  const judged = baseline && !options.updateBaseline && !draft.run.hunt ? withSpread(draft, baseline) : draft;
  const findings = sortedFindings([
    ...judged.findings.map((finding) => annotated(finding, judged.library)),
    ...untestedFindings(judged),
  ]);
  const fixed = baseline ? fixedIn(baseline, judged).map(({ routine, kind, check }) => ({ routine, kind, check })) : [];
  const report = {
    ...judged,
    findings,
    fixed,
    notes: [...new Set([...judged.notes, ...kernelNotes(judged), ...untestedNotes(judged)])],
    unjudged: whyKernelUnjudged(judged, whyUnjudged(judged)),
  };
  if (!options.updateBaseline || options.baseline === undefined) return report;
  const note = (text: string): Report => ({
    ...report,
    notes: [...report.notes, `The baseline ${options.baseline} ${text}.`],
  });
  if (report.unjudged || report.internal.length > 0) return note('was left as it was, since this run has no verdict');
  changeBaseline(options.baseline, (old) => updated(old, report));
  return note('has been updated');
}
