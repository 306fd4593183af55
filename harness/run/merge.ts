/** Joins the reports of a run's shards into the report that one run would have given. A whole run's is its only part. */
import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { RunOptions } from '../input/options.ts';
import { conclude, excusesOf, openBaseline } from './conclude.ts';
import { rejudged } from './rejudge.ts';
import { readReport } from './results/read-report.ts';
import { judgedRoutines, type Report } from './results/report.ts';
import { addCounts, addFinding, addRoutines, emptyCounts, emptyTally } from './results/tally.ts';

/** What every shard must agree on, by what to call it when they do not. Paths may differ from machine to machine. */
const agreements: Readonly<Record<string, (report: Report) => unknown>> = {
  'numbers of shards': ({ run }) => run.shard?.count,
  'versions of lapack-check': ({ run }) => run.version,
  libraries: ({ library: { name, version, integerBits }, run }) => [name, version, integerBits, run.libraryDigest],
  'values of --lapack-version': ({ library }) => library.heldTo,
  'libraries under --against': ({ against }) => [against?.name, against?.version],
  'options, input files or baselines': ({ run, paths }) => [run.plan, paths.length],
};

function checkShards(files: readonly string[], reports: readonly Report[]): void {
  const holders = new Map<number, string>();
  for (const [k, report] of reports.entries()) {
    const { shard, partial } = report.run;
    if (!shard) throw new Refusal(`${files[k]} is not a shard: it was run without --shard`);
    for (const [what, of] of Object.entries(agreements)) {
      if (JSON.stringify(of(report)) !== JSON.stringify(of(reports[0])))
        throw new Refusal(`${files[0]} and ${files[k]} do not match: they have different ${what}`);
    }
    if (holders.has(shard.index))
      throw new Refusal(
        `shard ${shard.index}/${shard.count} is repeated, in ${holders.get(shard.index)} and ${files[k]}`,
      );
    if (!(shard.index >= 1 && shard.index <= shard.count) || shard.count > 9999)
      throw new Refusal(`${files[k]} claims to be shard ${shard.index}/${shard.count}`);
    if (partial && report.summary.failed + report.summary.warnings === 0)
      throw new Refusal(`${files[k]} is of a run that did not finish`);
    holders.set(shard.index, files[k]);
  }
  const count = reports[0].run.shard?.count ?? 0;
  const absent = Array.from({ length: count }, (_, k) => k + 1).filter((index) => !holders.has(index));
  if (absent.length > 0)
    throw new Refusal(
      `of ${count} shards these are missing: ${absent.slice(0, 20).join(', ')}${absent.length > 20 ? ', …' : ''}`,
    );
}

export function merge(files: readonly string[], options: RunOptions): Report {
  const baseline = openBaseline(options);
  const reports = files.map(readReport);
  const [first] = reports;
  if (reports.length > 1 || first.run.shard) checkShards(files, reports);
  if (options.against !== undefined && !first.against)
    throw new Refusal(`--against runs cases, which merge does not: give it to the run that writes ${files[0]}`);
  const tally = emptyTally();
  for (const { routines, findings } of reports) {
    addRoutines(tally.routines, routines);
    for (const finding of findings) if (finding.kind !== 'untested') addFinding(tally, finding);
  }
  const union = (of: (report: Report) => readonly string[]): string[] => [...new Set(reports.flatMap(of))];
  const joined: Report = {
    ...first,
    run: {
      ...first.run,
      shard: undefined,
      plan: undefined,
      libraryDigest: undefined,
      partial: reports.some(({ run }) => run.partial),
      interrupted: reports.find(({ run }) => run.interrupted)?.run.interrupted,
      abandoned: union(({ run }) => run.abandoned).sort(),
      cutShort: union(({ run }) => run.cutShort ?? []).sort(),
      blocked: union(({ run }) => run.blocked ?? []).sort(),
      reached: first.run.reached && union(({ run }) => run.reached ?? []).sort(),
      hunt: first.run.hunt && {
        ...first.run.hunt,
        cases: Math.max(...reports.map(({ run }) => run.hunt?.cases ?? 0)),
        finds: union(({ run }) => run.hunt?.finds ?? []).sort(),
      },
      requireAll: options.requireAll ?? first.run.requireAll,
    },
    summary: {
      ...reports.map(({ summary }) => summary).reduce(addCounts, emptyCounts()),
      seconds: Math.max(...reports.map(({ summary }) => summary.seconds)),
    },
    routines: judgedRoutines(tally.routines),
    missing: union(({ missing }) => missing).sort(),
    findings: Object.values(tally.findings),
    paths: first.paths.map((path, job) => ({
      ...path,
      ...reports.map(({ paths }) => paths[job]).reduce(addCounts, emptyCounts()),
    })),
    notes: union(({ notes }) => notes),
    internal: union(({ internal }) => internal),
  };
  return conclude(
    baseline || options.ignore ? rejudged(joined, excusesOf(baseline, options)) : joined,
    baseline,
    options,
  );
}
