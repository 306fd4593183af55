/** A whole run: options in, report out. */

import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { Collection } from '../input/matrices/collection.ts';
import { type RunOptions, targetOf } from '../input/options.ts';
import { readInputs, readUserMatrices } from '../input/read-inputs.ts';
import { now } from '../support/clock.ts';
import { version } from '../support/version.ts';
import type { Library } from '../targets/common/target.ts';
import { OtherLibraries } from './against.ts';
import { conclude, excusesOf, openBaseline } from './conclude.ts';
import { markIntermittent } from './intermittent.ts';
import { libraryNotes } from './library-notes.ts';
import { JobCases } from './plan/cases.ts';
import { routinesGivenUp } from './plan/given-up.ts';
import { largeJobs } from './plan/large-orders.ts';
import { makePlan, type Offer } from './plan/make-plan.ts';
import type { Plan } from './plan/plan.ts';
import { replayCommand } from './plan/replay.ts';
import { Schedule } from './plan/schedule.ts';
import { chooseRoutines } from './plan/selection.ts';
import { GIVEN_UP_NOTE, judgedRoutines, type Report, type RunRecord } from './results/report.ts';
import { addCounts, type Counts, countsOf, emptyCounts, type Tally } from './results/tally.ts';
import { Pool } from './workers/pool.ts';
import { Rerunner } from './workers/rerunner.ts';

export type Progress = (fraction: number, counts: Counts) => void;

const totalOf = (tally: Tally): Counts => Object.values(tally.jobs).reduce(addCounts, emptyCounts());

async function digest(...parts: (string | Uint8Array)[]): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest('hex').slice(0, 16);
}

/** What `merge` holds shards to. It leaves out paths, which may differ from machine to machine. */
async function digestsOf(
  { jobs, notes: _notes, ...rest }: Plan,
  library: Library,
): Promise<Pick<RunRecord, 'plan' | 'libraryDigest'>> {
  const plan = JSON.stringify([rest, jobs.map(({ file: _file, replay: _replay, ...job }) => job)]);
  return {
    plan: await digest(plan),
    libraryDigest: await digest(...library.files.filter(existsSync).map((file) => readFileSync(file))),
  };
}

/** What a search has to work with. Its counts and findings go to the pool's tally. */
export interface Surroundings {
  readonly plan: Plan;
  readonly jobs: readonly JobCases[];
  readonly library: Library;
  readonly pool: Pool;
  readonly workers: number;
  readonly others: OtherLibraries;
  readonly same: Rerunner;
  /** Shows the progress, and tells whether to go on. */
  readonly afterBatch: (fraction: number) => boolean;
}

/** Makes up the cases of a run, in place of those that its plan lists. */
export interface Search {
  narrow(plan: Plan): Plan;
  run(around: Surroundings): Promise<Pick<RunRecord, 'hunt'> & Pick<Report, 'notes'>>;
}

export interface Setup {
  readonly search?: Search;
  readonly progress?: Progress;
  /** Ends the run with a partial report. Its reason is the name of the signal. */
  readonly interrupt?: AbortSignal;
  /** The matrices of `--matrix`, if they have been read. */
  readonly matrix?: Collection;
  /** Several choices of what to run, each laid over the options, for one report. */
  readonly parts?: readonly RunOptions[];
  /** Set to have each check once in the report's trace. */
  readonly listsChecks?: boolean;
}

export async function run(options: RunOptions, setup: Setup = {}): Promise<Report> {
  const start = now();
  const inputs = readInputs(options.files ?? []);
  const { progress, interrupt, matrix = readUserMatrices(options), parts = [{}], search } = setup;
  const baseline = openBaseline(options);
  const planFor = (offer?: Offer): Plan => {
    const plans = parts.map((part) => makePlan({ ...options, ...part }, inputs, matrix, offer));
    if (search) return search.narrow(plans[0]);
    return { ...plans[0], jobs: plans.flatMap(({ jobs }) => jobs), ...(setup.listsChecks && { trace: 'once' }) };
  };

  const { lib, timeout, shard } = options;
  const workers = options.jobs ?? availableParallelism();
  const pool = new Pool({ target: targetOf(options), timeout, workers });
  const others = new OtherLibraries(options);
  const same = new Rerunner(targetOf(options), timeout);
  const { tally } = pool;
  const close = (): void => {
    for (const each of [pool, others, same]) each.close();
  };
  interrupt?.addEventListener('abort', close);
  const notes = inputs.flatMap((file) => file.notes);
  let library: Library;
  let against: Library | undefined;
  let plan: Plan;
  let bailed = false;
  let searched: Awaited<ReturnType<Search['run']>> | undefined;
  try {
    // The library loads while the plan is made. If both go wrong, the plan's error is the one to tell.
    const opening = pool.open();
    opening.catch(() => {});
    plan = planFor();
    // With nothing chosen the library decides the plan, and all of LAPACK takes a second to schedule.
    const isOpenEnded = !options.suite && !options.routine && !options.case && inputs.length === 0 && !matrix;
    let schedule = isOpenEnded || search ? undefined : new Schedule(plan, options.shard);
    pool.startOthers(schedule?.workersWorthStarting ?? 2);
    library = await opening;
    against = await others.open();
    interrupt?.throwIfAborted();
    if (library.defines || library.ownBlas || library.withC) {
      plan = planFor(library);
      schedule = undefined;
    }
    const large = search ? [] : largeJobs(plan, options, library);
    if (large.length > 0) schedule = undefined;
    plan = { ...plan, jobs: [...plan.jobs, ...large], ...excusesOf(baseline, options), compares: others.any };
    const hooked = { ...plan, intercepted: library.hooks?.xerbla };
    const afterBatch = (fraction: number): boolean => {
      const counts = totalOf(tally);
      progress?.(fraction, counts);
      bailed = Boolean(options.bail && (counts.failed > 0 || (options.failOnWarning && counts.warnings > 0)));
      return !bailed;
    };
    if (!search) schedule ??= new Schedule(plan, options.shard);
    const jobs = schedule?.jobs ?? plan.jobs.map((job) => new JobCases(job));
    if (schedule)
      await pool.run(hooked, schedule, async () => {
        await others.settle(tally, plan, jobs);
        return afterBatch(schedule.progress);
      });
    searched = await search?.run({ plan: hooked, jobs, library, pool, workers, others, same, afterBatch });
    if (!interrupt?.aborted) await markIntermittent(tally, same, plan, jobs);
  } finally {
    close();
  }
  const abandoned = routinesGivenUp(pool.givenUp);
  if (bailed) notes.push('The run stopped at its first failure (--bail).');
  if (library.kind === 'builtin' && lib === undefined)
    notes.push('No LAPACK was found on this system. Name yours with --lib.');
  if (abandoned.length > 0) notes.push(`${GIVEN_UP_NOTE}, more cases of ${abandoned.join(', ')} were skipped.`);
  const report: Report = {
    schema: 1,
    library,
    against,
    summary: { ...totalOf(tally), seconds: now() - start },
    routines: judgedRoutines(tally.routines),
    missing: tally.missing.toSorted(),
    findings: Object.values(tally.findings),
    fixed: [],
    run: {
      version,
      ...(shard ? { shard, ...(await digestsOf(plan, library)) } : {}),
      partial: bailed || options.case !== undefined || Boolean(interrupt?.aborted),
      interrupted: interrupt?.reason,
      asked: Object.fromEntries((options.routine ?? []).map((name) => [name, chooseRoutines(name)])),
      abandoned,
      cutShort: tally.cutShort.toSorted(),
      blocked: tally.blocked.toSorted(),
      reached: tally.reached.toSorted(),
      requireAll: options.requireAll,
      command: replayCommand(options),
      hunt: searched?.hunt,
    },
    paths: plan.jobs.map(({ suite, precision, threshold, scope, file, path }, job) => ({
      suite,
      precision,
      threshold,
      scope,
      file,
      path,
      ...countsOf(tally, job),
    })),
    notes: [...notes, ...(plan.notes ?? []), ...libraryNotes(library, plan), ...(searched?.notes ?? [])],
    internal: tally.internal,
    trace: plan.trace ? tally.trace : undefined,
    output: pool.output || undefined,
  };
  return conclude(report, baseline, options);
}
