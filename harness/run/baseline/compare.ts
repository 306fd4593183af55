/** A report against a baseline: what has spread, what is fixed, and the baseline that follows. */
import { type Finding, findingKey } from '../../support/finding.ts';
import { sortedByKey } from '../../support/text.ts';
import type { Report } from '../results/report.ts';
import { classOf } from './allowances.ts';
import { type Baseline, type Entry, entryKey } from './file.ts';

export const ownSeverity = ({ severity, was = 'error' }: Finding): Entry['severity'] =>
  severity === 'known' ? was : severity;

export const keyOf = (finding: Finding): string => `${findingKey(finding)} ${ownSeverity(finding)}`;

function groupedBy<T>(items: readonly T[], keyOfItem: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOfItem(item), [...(groups.get(keyOfItem(item)) ?? []), item]);
  return groups;
}

const isOfClass = (entry: Entry, { input }: Finding): boolean => (classOf(entry) ?? input) === input;

/** The scopes in which this run tried every case of a routine, so that its silence there means something. */
function scopesCovering({ run, paths, routines }: Report, routine: string): string[] {
  const whole = !run.shard && !run.partial && !run.hunt && !run.abandoned.includes(routine) && routine in routines;
  return whole ? paths.map(({ scope }) => scope) : [];
}

/** For each finding, in how many cases more it shows than was recorded, if far more: a second bug can hide behind a known one. */
export function spreadBeyond(baseline: Baseline): (finding: Finding) => number {
  const entries = groupedBy(baseline.findings, entryKey);
  return (finding) => {
    const own = (entries.get(keyOf(finding)) ?? []).filter((entry) => isOfClass(entry, finding));
    const beyond = Object.entries(finding.seenIn).map(([scope, count]) => {
      const recorded = Math.max(...own.map(({ seenIn }) => seenIn?.[scope] ?? -1), -1);
      return recorded >= 0 && count > 2 * recorded + 5 ? count - recorded : 0;
    });
    return beyond.reduce((sum, count) => sum + count, 0);
  };
}

/** What remains of an entry's scopes when those that the run has repeated are taken away. */
function scopesLeft({ routine, seenIn = {} }: Entry, report: Report): Record<string, number> {
  const covered = scopesCovering(report, routine);
  return Object.fromEntries(Object.entries(seenIn).filter(([scope]) => !covered.includes(scope)));
}

/** The entry for the findings of one class. `classless` is an older entry for them, whose user's fields it takes over. */
function recorded(found: readonly Finding[], report: Report, old?: Entry, classless?: Entry): Entry {
  const [first] = found;
  const seenIn = old ? scopesLeft(old, report) : {};
  const earlierWorst = Object.keys(seenIn).length > 0 ? (old?.worstRatio ?? 0) : 0;
  // A shard sees its share of the cases.
  const shares = report.run.shard?.count ?? 1;
  for (const [scope, counts] of groupedBy(
    found.flatMap((finding) => Object.entries(finding.seenIn)),
    ([key]) => key,
  ))
    seenIn[scope] = Math.max(seenIn[scope] ?? 0, shares * counts.reduce((sum, [, count]) => sum + count, 0));
  const worst = Math.max(earlierWorst, ...found.map(({ worstRatio }) => worstRatio ?? 0));
  const { routine, kind, check, input } = first;
  const model = old ?? classless;
  return {
    routine,
    kind,
    check,
    input,
    severity: ownSeverity(first),
    ...model,
    worstRatio: Number(worst.toPrecision(2)) || undefined,
    reason: model?.reason ?? first.matches?.join(' '),
    seenIn: sortedByKey(seenIn),
  };
}

/** The baseline with this run's findings. An entry goes only when every run that showed it has been repeated whole. */
export function updated(baseline: Baseline, report: Report): Baseline {
  const own = report.findings.filter(({ aside, kind }) => !aside && kind !== 'untested');
  const found = groupedBy(own, (finding) => `${keyOf(finding)} ${finding.input}`);
  const old = new Map(baseline.findings.map((entry) => [`${entryKey(entry)} ${entry.input}`, entry]));
  const foundKeys = new Set(own.map(keyOf));
  const kept = [...old].flatMap(([key, entry]): Entry[] => {
    if (found.has(key)) return [];
    // An entry that was written by hand stays until a whole run has put recorded ones in its place.
    if (!entry.seenIn)
      return foundKeys.has(entryKey(entry)) && !entry.input && scopesCovering(report, entry.routine).length > 0
        ? []
        : [entry];
    const seenIn = scopesLeft(entry, report);
    return Object.keys(seenIn).length > 0 ? [{ ...entry, seenIn }] : [];
  });
  const fresh = [...found].map(([key, findings]) =>
    recorded(findings, report, old.get(key), old.get(`${keyOf(findings[0])} ${undefined}`)),
  );
  return { ...baseline, findings: [...kept, ...fresh] };
}

/** The entries that showed in a scope which this run has repeated, and that it saw nowhere. */
export function fixedIn(baseline: Baseline, report: Report): Entry[] {
  const seen = groupedBy(report.findings, keyOf);
  return baseline.findings.filter(
    (entry) =>
      !seen.get(entryKey(entry))?.some((finding) => isOfClass(entry, finding)) &&
      scopesCovering(report, entry.routine).some((scope) => Object.hasOwn(entry.seenIn ?? {}, scope)),
  );
}
