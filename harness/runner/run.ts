/** A whole run: options in, report out. */
import { availableParallelism } from 'node:os';
import { Refusal } from '../../matgen/refusal.ts';
import { readInputs } from '../input/read-inputs.ts';
import type { RunOptions } from '../options.ts';
import { makePlan } from '../plan/make-plan.ts';
import type { Plan } from '../plan/plan.ts';
import { Schedule } from '../plan/schedule.ts';
import { chooseRoutines } from '../plan/selection.ts';
import { judgedRoutines, type Report, sortedFindings } from '../report/report.ts';
import type { Library } from '../targets/target.ts';
import { Pool } from './pool.ts';
import { addCounts, type Counts, countsOf, emptyCounts, type Tally } from './tally.ts';

export type Progress = (fraction: number, counts: Counts) => void;

const totalOf = (tally: Tally): Counts => Object.values(tally.jobs).reduce(addCounts, emptyCounts());

function hookNotes({ hooks, kind }: Library, plan: Plan): string[] {
  if (kind === 'builtin') return [];
  const tuned = plan.jobs.some(({ requests }) => requests.tunings);
  return [
    ...(hooks?.xerbla === false
      ? ['XERBLA could not be intercepted: error exits are judged by INFO and by what the library prints.']
      : []),
    ...(hooks?.ilaenv === false
      ? [
          `ILAENV could not be intercepted: the library uses its own block sizes${tuned ? ", not the input file's" : ''}.`,
        ]
      : []),
  ];
}

/** Why the run gives no verdict, if it gives none. */
function whyUnjudged(options: RunOptions, report: Omit<Report, 'unjudged'>): string | undefined {
  const { routines, missing, summary, library } = report;
  for (const given of options.routine ?? []) {
    const members = chooseRoutines(given);
    if (members.some((name) => name in routines)) continue;
    const absent =
      members.some((name) => missing.includes(name)) ||
      (library.defines && !members.some((name) => library.defines?.includes(name)));
    if (absent) return `The library does not have ${given}.`;
    // Another shard may hold its cases.
    if (!options.shard)
      return `No case judged ${given}${missing.length > 0 ? ': its tests need routines that the library lacks' : ' with these options'}.`;
  }
  if (summary.cases > 0 || options.shard) return undefined;
  return missing.length > 0
    ? 'No case ran: the library lacks the routines of these tests.'
    : 'No case ran: the options and files select none.';
}

export async function run(options: RunOptions, progress?: Progress): Promise<Report> {
  const start = performance.now();
  const inputs = readInputs(options.files ?? []);
  let plan = makePlan(options, inputs);
  let schedule = new Schedule(plan, options.shard);
  const { lib, blas, base, integerBits, symbolPrefix, symbolSuffix, f2c, timeout } = options;
  if (base !== undefined && lib === undefined) throw new Refusal('--base needs --lib, the kernel to test');
  const target = { lib, blas, base, integerBits, symbolPrefix, symbolSuffix, f2c };
  const pool = new Pool({ target, timeout, workers: options.jobs ?? availableParallelism() });
  const { tally, abandoned } = pool;
  const notes = inputs.flatMap((file) => file.notes);
  let library: Library;
  try {
    library = await pool.open();
    if (library.defines) {
      plan = makePlan(options, inputs, library.defines);
      schedule = new Schedule(plan, options.shard);
    }
    await pool.run({ ...plan, intercepted: library.hooks?.xerbla }, schedule, () => {
      const counts = totalOf(tally);
      progress?.(schedule.progress, counts);
      const bails = options.bail && (counts.failed > 0 || (options.failOnWarning && counts.warnings > 0));
      if (bails) notes.push('The run stopped at its first failure (--bail).');
      return !bails;
    });
  } finally {
    pool.close();
  }
  if (library.kind === 'builtin' && lib === undefined)
    notes.push('No LAPACK was found on this system. Name yours with --lib.');
  if (abandoned.length > 0)
    notes.push(`After repeated hangs or crashes, the other cases of ${abandoned.toSorted().join(', ')} were skipped.`);
  const report: Report = {
    schema: 1,
    library,
    summary: { ...totalOf(tally), seconds: (performance.now() - start) / 1000 },
    routines: judgedRoutines(tally.routines),
    missing: tally.missing.toSorted(),
    findings: sortedFindings(Object.values(tally.findings)),
    paths: plan.jobs.map(({ suite, precision, threshold, file, path }, job) => ({
      suite,
      precision,
      threshold,
      file,
      path,
      ...countsOf(tally, job),
    })),
    notes: [...notes, ...hookNotes(library, plan)],
    internal: tally.internal,
    trace: plan.trace ? tally.trace : undefined,
  };
  return { ...report, unjudged: whyUnjudged(options, report) };
}
