/** The order in which every format shows findings, and which of them are shown as one. */
import type { Report } from '../run/results/report.ts';
import { type Finding, GROSS, inputClasses, type Kind } from '../support/finding.ts';
import { byText } from '../support/text.ts';
import { stateChecks } from '../targets/common/state-checks.ts';
import { familyOf } from './families.ts';

/** What a finding means for the verdict. Those that can fail a run come first. */
export const standings = ['new', 'warning', 'inherited', 'baseline', 'ignored'] as const;
export type Standing = (typeof standings)[number];

export function standingOf({ severity, inherited, ignored }: Finding): Standing {
  if (severity !== 'known') return severity === 'error' ? 'new' : 'warning';
  return inherited ? 'inherited' : ignored ? 'ignored' : 'baseline';
}

export const isCatalogued = ({ matches = [] }: Finding): boolean => matches.length > 0;

export const isMarginal = ({ kind, worstRatio, threshold }: Finding): boolean =>
  kind === 'ratio' && (worstRatio ?? Infinity) < GROSS * threshold;

/** From the most harm to the least. A wrong INFO is often only the echo of a wrong result. */
const HARM: readonly (Kind | 'marginal')[] = [
  'crash',
  'ratio',
  'memory',
  'hang',
  'property',
  'mismatch',
  'info',
  'marginal',
  'untested',
  'workspace',
  'argument',
];

const ranksOf = (finding: Finding): number[] => [
  standings.indexOf(standingOf(finding)),
  Number(finding.was === 'warning'),
  Number(finding.inBase === true),
  Number(isCatalogued(finding)),
  inputClasses.indexOf(finding.input),
  HARM.indexOf(isMarginal(finding) ? 'marginal' : finding.kind),
  -finding.count,
];

/** The findings that matter most come first. */
export function ranked(findings: readonly Finding[]): Finding[] {
  return findings
    .map((finding) => ({ finding, ranks: ranksOf(finding) }))
    .sort(
      (x, y) =>
        x.ranks.map((rank, k) => rank - y.ranks[k]).find(Boolean) ??
        (byText(x.finding.routine, y.finding.routine) || byText(x.finding.check, y.finding.check)),
    )
    .map(({ finding }) => finding);
}

/** Findings that seem to have one cause, the gravest first. */
export type Cause = readonly Finding[];

/** One slip in these is usually made in many routines alike, whatever they call the argument. */
const SHARED_BY_ROUTINES: readonly Kind[] = ['workspace', 'argument', 'untested'];

/** One kernel that leaves the processor in a wrong state does so for every routine that calls it. */
const STATE_CHECKS: readonly string[] = Object.values(stateChecks);

/** A finding joins the first cause that has one of its marks. */
function marksOf(finding: Finding, names: ReadonlySet<string>): string[] {
  const { routine, kind, check, matches = [] } = finding;
  if (STATE_CHECKS.includes(check)) return [`state ${check}`];
  if (matches.length > 0) return matches.map((bug) => `bug ${bug}`);
  if (SHARED_BY_ROUTINES.includes(kind)) return [`rule ${kind} ${check.replace(/\b[A-Z][A-Z\d]+\b/g, '')}`];
  const family = familyOf(routine, names);
  const [suite, , ...parameters] = finding.case.replace(/\/precision=\w/, '').split('/');
  // A formula may be followed by the circumstances in which it is checked.
  const formula = check.replace(/(?<=\)), .*/, '');
  return [`check ${family} ${kind} ${formula}`, `case ${family} ${suite} ${parameters}`];
}

/** In the order of their first findings. What fails a run is never folded into what does not. */
export function causesOf({ findings, routines }: Pick<Report, 'findings' | 'routines'>): Cause[] {
  const names = new Set([...Object.keys(routines), ...findings.map(({ routine }) => routine)]);
  const causes = new Set<Finding[]>();
  const byMark = new Map<string, Finding[]>();
  for (const finding of ranked(findings)) {
    const side = `${standingOf(finding)} ${finding.inBase === true}`;
    const marks = marksOf(finding, names).map((mark) => `${side} ${mark}`);
    const cause = marks.map((mark) => byMark.get(mark)).find(Boolean) ?? [];
    cause.push(finding);
    causes.add(cause);
    for (const mark of marks) if (!byMark.has(mark)) byMark.set(mark, cause);
  }
  return [...causes];
}

export const routinesOf = (findings: readonly Pick<Finding, 'routine'>[]): string[] => [
  ...new Set(findings.map(({ routine }) => routine)),
];
