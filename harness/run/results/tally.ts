/** What has been counted so far. Tallies add up to the same total in any order, whatever the jobs and shards. */
import { type Finding, findingKey } from '../../support/finding.ts';
import { sortedByKey } from '../../support/text.ts';
import type { Item } from '../plan/plan.ts';

/** Ratios are counted in bins: bin 0 holds those under 1/8, bin k those from 2^(k−4) up to 2^(k−3), the last all above. */
export const HISTOGRAM_BINS = 18;

export function binOf(ratio: number): number {
  return ratio >= 2 ** 14 ? HISTOGRAM_BINS - 1 : 32 - Math.clz32(ratio * 8);
}

export interface RoutineTally {
  cases: number;
  calls: number;
  /** Ratios and documented properties, as netlib counts its tests. */
  ratios: number;
  /** NaN counts as 1/ulp. */
  worstRatio: number;
  histogram: number[];
  /** The worst ratio by the largest dimension of the case, and by check. */
  byOrder: Record<number, number>;
  byCheck: Record<string, number>;
}

export const emptyRoutine = (): RoutineTally => ({
  cases: 0,
  calls: 0,
  ratios: 0,
  worstRatio: 0,
  histogram: new Array(HISTOGRAM_BINS).fill(0),
  byOrder: {},
  byCheck: {},
});

export interface Counts {
  cases: number;
  ratios: number;
  /** Of the ratios: how many were yes-or-no properties, and how many failed outside the baseline. */
  properties: number;
  failedRatios: number;
  /** Cases with an error finding, with a warning, with a known finding, and not run. */
  failed: number;
  warnings: number;
  known: number;
  skipped: number;
  librarySeconds: number;
}

export const emptyCounts = (): Counts => ({
  cases: 0,
  ratios: 0,
  properties: 0,
  failedRatios: 0,
  failed: 0,
  warnings: 0,
  known: 0,
  skipped: 0,
  librarySeconds: 0,
});

export function addCounts(total: Counts, more: Counts): Counts {
  for (const key of Object.keys(emptyCounts()) as (keyof Counts)[]) total[key] += more[key];
  return total;
}

export interface TracedRatio {
  readonly routine: string;
  readonly check: string;
  /** Null for a property, and for NaN. */
  readonly ratio: number | null;
  /** Absent for a property. */
  readonly threshold?: number;
  readonly passed: boolean;
}

/** The findings of one case, and how often each showed in it. */
export interface FailedCase {
  readonly item: Item;
  readonly findings: readonly Finding[];
  readonly times: readonly number[];
}

export interface Tally {
  /** By the job's place in the plan. */
  jobs: Record<number, Counts>;
  routines: Record<string, RoutineTally>;
  /** By key and severity. */
  findings: Record<string, Finding>;
  /** By the same key: the case that each is shown by. */
  shownBy: Record<string, Item>;
  /** Cases that wait for another library's verdict, and are not yet among the findings. */
  unsettled: FailedCase[];
  missing: string[];
  /** Routines of which a written test's case ended early: after a fault, or for want of another routine. */
  cutShort: string[];
  blocked: string[];
  /** The options, of `lib` and `blas`, whose file has had its code run. */
  reached: string[];
  /** Faults of our own, each with its case. */
  internal: string[];
  trace: TracedRatio[];
}

export const emptyTally = (): Tally => ({
  jobs: {},
  routines: {},
  findings: {},
  shownBy: {},
  unsettled: [],
  missing: [],
  cutShort: [],
  blocked: [],
  reached: [],
  internal: [],
  trace: [],
});

const MOST_INTERNAL = 5;

export function addInternal(tally: Tally, message: string): void {
  if (tally.internal.length < MOST_INTERNAL) tally.internal.push(message);
}

export function countsOf(tally: Tally, job: number): Counts {
  tally.jobs[job] ??= emptyCounts();
  return tally.jobs[job];
}

/** What tells findings apart. */
export const foldOf = (finding: Finding): string =>
  [
    findingKey(finding),
    finding.input,
    finding.severity,
    finding.was,
    finding.inherited,
    finding.ignored,
    finding.inBase,
  ].join();

/** Whether a finding is of a routine under test, and nothing excuses it. */
export const isOpen = ({ severity, aside }: Finding): boolean => severity !== 'known' && !aside;

/** Whether a finding comes of one of the checks that `ratios` counts, and not of a guard. */
export const isCounted = ({ kind }: Finding): boolean => kind === 'ratio' || kind === 'property' || kind === 'mismatch';

const isSmaller = (finding: Finding, other: Finding): boolean =>
  finding.order === other.order ? finding.replay < other.replay : finding.order < other.order;

export function addFinding({ findings }: Pick<Tally, 'findings'>, finding: Finding): void {
  const key = foldOf(finding);
  const other = findings[key];
  if (!other) {
    findings[key] = finding;
    return;
  }

  const ratios = [finding.worstRatio, other.worstRatio].filter((ratio) => ratio !== null);
  const worstRatio = ratios.length > 0 ? Math.max(...ratios) : null;
  const seenIn = { ...other.seenIn };
  for (const [scope, count] of Object.entries(finding.seenIn)) seenIn[scope] = (seenIn[scope] ?? 0) + count;
  findings[key] = {
    ...(isSmaller(finding, other) ? finding : other),
    count: finding.count + other.count,
    worstRatio,
    seenIn: sortedByKey(seenIn),
  };
}

function addShown(tally: Tally, finding: Finding, item: Item): void {
  addFinding(tally, finding);
  const key = foldOf(finding);
  if (tally.findings[key].replay === finding.replay) tally.shownBy[key] = item;
}

export function addFailedCase(tally: Tally, { item, findings }: FailedCase): void {
  for (const finding of findings) addShown(tally, finding, item);
  const any = (severity: Finding['severity']): number =>
    Number(findings.some((finding) => finding.severity === severity));
  const counts = countsOf(tally, item.job);
  counts.failed += any('error');
  counts.warnings += any('warning');
  counts.known += any('known');
}

function keepLarger<K extends string | number>(total: Record<K, number>, more: Record<K, number>): void {
  for (const key in more) total[key] = Math.max(total[key] ?? 0, more[key]);
}

export function addRoutines(total: Tally['routines'], routines: Readonly<Tally['routines']>): void {
  for (const [name, more] of Object.entries(routines)) {
    total[name] ??= emptyRoutine();
    const routine = total[name];
    routine.cases += more.cases;
    routine.calls += more.calls;
    routine.ratios += more.ratios;
    routine.worstRatio = Math.max(routine.worstRatio, more.worstRatio);
    for (let bin = 0; bin < HISTOGRAM_BINS; bin++) routine.histogram[bin] += more.histogram[bin];
    keepLarger(routine.byOrder, more.byOrder);
    keepLarger(routine.byCheck, more.byCheck);
  }
}

export function addTally(total: Tally, more: Tally): void {
  for (const [job, counts] of Object.entries(more.jobs)) addCounts(countsOf(total, Number(job)), counts);
  addRoutines(total.routines, more.routines);
  for (const [key, finding] of Object.entries(more.findings)) addShown(total, finding, more.shownBy[key]);
  total.unsettled.push(...more.unsettled);
  for (const list of ['missing', 'cutShort', 'blocked', 'reached'] as const)
    total[list] = [...new Set([...total[list], ...more[list]])];
  for (const message of more.internal) addInternal(total, message);
  for (const traced of more.trace) total.trace.push(traced);
}
