/** The result of a run. Written out as it stands, it is the JSON report: fields may be added, and none renamed. */
import type { Letter } from '../../../matgen/matrix/precision.ts';
import type { Shard } from '../../input/options.ts';
import type { Finding } from '../../support/finding.ts';
import { byText, sortedByKey } from '../../support/text.ts';
import type { Library } from '../../targets/common/target.ts';
import { type Counts, foldOf, type RoutineTally, type TracedRatio } from './tally.ts';

/** One suite in one precision: what netlib calls a path. */
export interface PathReport extends Counts {
  readonly suite: string;
  readonly precision: Letter;
  readonly threshold: number;
  readonly scope: string;
  readonly file?: string;
  readonly path?: string;
}

/** What `merge` and baselines need to know of how a run was made. */
export interface RunRecord {
  /** Of lapack-check. */
  readonly version: string;
  /** For a shard: digests of the plan and of the library's files, which all shards of a run must share. */
  readonly plan?: string;
  readonly libraryDigest?: string;
  readonly shard?: Shard;
  /** Set if it stopped early, or replayed one case. */
  readonly partial: boolean;
  /** The signal that stopped it, such as SIGINT. Such a run never passes. */
  readonly interrupted?: string;
  /** The routines that each name under `--routine` stands for. */
  readonly asked: Readonly<Record<string, readonly string[]>>;
  /** Routines whose later cases were skipped after repeated hangs or crashes. */
  readonly abandoned: readonly string[];
  /** Routines of which a case ended early: after a fault, or for want of another routine. */
  readonly cutShort?: readonly string[];
  readonly blocked?: readonly string[];
  /** Those of `library.named` whose code was run, by their options. */
  readonly reached?: readonly string[];
  readonly requireAll?: boolean;
  /** The command with the options that name the library. */
  readonly command?: string;
  /** Set if it was a hunt: the seed and the count of cases that repeat it, and the files that it wrote. */
  readonly hunt?: { readonly seed: string; readonly cases: number; readonly finds: readonly string[] };
}

export interface Report {
  readonly schema: 1;
  readonly library: Library;
  /** The library of `--against`. */
  readonly against?: Library;
  readonly summary: Counts & { readonly seconds: number };
  /** Only those whose output was judged. */
  readonly routines: Readonly<Record<string, RoutineTally>>;
  /** Routines that the chosen tests call and the library lacks. */
  readonly missing: readonly string[];
  /** Errors first, then known findings, then warnings. */
  readonly findings: readonly Finding[];
  /** Entries of the baseline that no longer show. */
  readonly fixed: readonly Pick<Finding, 'routine' | 'kind' | 'check'>[];
  readonly run: RunRecord;
  readonly paths: readonly PathReport[];
  /** What was left out or could not be done, in sentences. */
  readonly notes: readonly string[];
  /** Why there is no verdict on the library, if so: the run exits with 2. */
  readonly unjudged?: string;
  /** Faults in lapack-check itself: the run exits with 3. */
  readonly internal: readonly string[];
  /** With `--case`: every check. */
  readonly trace?: readonly TracedRatio[];
  /** With `--case`: all that the library printed. */
  readonly output?: string;
}

/** How the note begins that names the routines of `run.abandoned`. */
export const GIVEN_UP_NOTE = 'After repeated hangs or crashes';

const rank = { error: 0, known: 1, warning: 2 };

export function sortedFindings(findings: readonly Finding[]): Finding[] {
  return findings.toSorted(
    (x, y) =>
      rank[x.severity] - rank[y.severity] ||
      byText(x.routine, y.routine) ||
      byText(x.kind, y.kind) ||
      byText(x.check, y.check) ||
      byText(foldOf(x), foldOf(y)),
  );
}

/** The routines that were judged, in an order that does not depend on the workers. */
export function judgedRoutines(routines: Report['routines']): Report['routines'] {
  const judged = Object.entries(routines).filter(([, { cases }]) => cases > 0);
  return sortedByKey(
    Object.fromEntries(judged.map(([name, tally]) => [name, { ...tally, byCheck: sortedByKey(tally.byCheck) }])),
  );
}

export function exitCode({ summary, findings, internal, unjudged }: Report, failOnWarning = false): 0 | 1 | 2 | 3 {
  if (internal.length > 0) return 3;
  if (summary.failed > 0 || findings.some(({ kind }) => kind === 'untested')) return 1;
  if (unjudged) return 2;
  return failOnWarning && summary.warnings > 0 ? 1 : 0;
}
