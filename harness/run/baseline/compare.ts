/** A report against a baseline: what is known, what got much worse, what is fixed, and the baseline that follows. */
import { type Finding, GROSS } from '../../support/finding.ts';
import { sortedByKey } from '../../support/text.ts';
import type { Report } from '../results/report.ts';
import { type Baseline, type Entry, entryKey } from './file.ts';

/** For the workers: the ratio up to which each finding is known. Ten times the recorded one is much worse. */
export const knownRatios = ({ findings }: Baseline): Record<string, number> =>
  Object.fromEntries(
    findings.map((entry) => [entryKey(entry), entry.worstRatio ? GROSS * entry.worstRatio : Number.MAX_VALUE]),
  );

export const keyOf = (finding: Finding): string =>
  entryKey({ ...finding, severity: finding.severity === 'known' ? (finding.was ?? 'error') : finding.severity });

/** The scopes in which this run tried every case of a routine, so that its silence there means something. */
function scopesCovering({ run, paths, routines }: Report, routine: string): string[] {
  const whole = !run.shard && !run.partial && !run.abandoned.includes(routine) && routine in routines;
  return whole ? paths.map(({ scope }) => scope) : [];
}

/** A second bug can hide behind the name of a known one, and shows in how many cases fail. */
export function spreadOf(finding: Finding, entry: Entry | undefined): number {
  const beyond = Object.entries(finding.seenIn).map(([scope, count]) => {
    const recorded = entry?.seenIn?.[scope];
    return recorded !== undefined && count > 2 * recorded + 5 ? count - recorded : 0;
  });
  return beyond.reduce((sum, count) => sum + count, 0);
}

function merged(old: Entry | undefined, found: readonly Finding[], report: Report): Entry | undefined {
  const [first] = found;
  const covered = scopesCovering(report, (old ?? first).routine);
  const kept = Object.entries(old?.seenIn ?? {}).filter(([scope]) => !covered.includes(scope));
  if (!first)
    return kept.length > 0 ? ({ ...old, seenIn: Object.fromEntries(kept) } as Entry) : old?.seenIn ? undefined : old;

  const counted: Record<string, number> = {};
  for (const [scope, count] of found.flatMap(({ seenIn }) => Object.entries(seenIn)))
    counted[scope] = (counted[scope] ?? 0) + count;
  // A shard sees its share of the cases.
  const shares = report.run.shard?.count ?? 1;
  const seenIn = Object.fromEntries(kept);
  for (const [scope, count] of Object.entries(counted)) seenIn[scope] = Math.max(seenIn[scope] ?? 0, count * shares);
  const worst = Math.max(
    kept.length > 0 ? (old?.worstRatio ?? 0) : 0,
    ...found.map(({ worstRatio }) => worstRatio ?? 0),
  );
  return {
    routine: first.routine,
    kind: first.kind,
    check: first.check,
    severity: keyOf(first).endsWith('error') ? 'error' : 'warning',
    ...old,
    worstRatio: Number(worst.toPrecision(2)) || undefined,
    reason: old?.reason ?? first.matches?.join(' '),
    seenIn: sortedByKey(seenIn),
  };
}

/** The baseline with this run's findings. An entry goes only when every run that showed it has been repeated whole. */
export function updated(baseline: Baseline, report: Report): Baseline {
  const old = new Map(baseline.findings.map((entry) => [entryKey(entry), entry]));
  const found = new Map<string, Finding[]>([...old.keys()].map((key) => [key, []]));
  for (const finding of report.findings.filter(({ aside }) => !aside))
    found.set(keyOf(finding), [...(found.get(keyOf(finding)) ?? []), finding]);
  return {
    ...baseline,
    findings: [...found].flatMap(([key, findings]) => merged(old.get(key), findings, report) ?? []),
  };
}

/** The entries that showed in a scope which this run has repeated, and that it saw nowhere. */
export function fixedIn(baseline: Baseline, report: Report): Entry[] {
  const seen = new Set(report.findings.map(keyOf));
  return baseline.findings.filter(
    (entry) =>
      !seen.has(entryKey(entry)) &&
      scopesCovering(report, entry.routine).some((scope) => Object.hasOwn(entry.seenIn ?? {}, scope)),
  );
}
