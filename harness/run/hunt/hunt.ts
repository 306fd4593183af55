/** A hunt: a run whose cases are searched for. The climbs run in the workers, and this keeps them busy. */

import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { HuntOptions } from '../../input/options.ts';
import { testsOf } from '../../kit/suite.ts';
import { isDerived, suiteNamed } from '../../suites/index.ts';
import { now } from '../../support/clock.ts';
import { checkFolder } from '../../support/files.ts';
import { grouped, plural, shellWord } from '../../support/text.ts';
import type { Climb, Stretch } from '../climb/climb.ts';
import type { Job, Plan } from '../plan/plan.ts';
import { flagWords, replayCommand } from '../plan/replay.ts';
import { addTally, emptyTally, type Tally } from '../results/tally.ts';
import type { Search, Surroundings } from '../run.ts';
import { Death } from '../workers/deaths.ts';
import { recordDeath } from '../workers/lost-batch.ts';
import type { WorkerProcess } from '../workers/worker-process.ts';
import { Climbs } from './climbs.ts';
import { Finds, folderOf } from './finds.ts';

/** A climb ends at its first hang, or after this many crashes: each costs a worker, and it would only find them again. */
const MOST_CRASHES = 2;

/** `contract` and the suites of fixed matrices are hunted only if they are named. A plan has `special` only at stress. */
function isHunted({ suite }: Job, options: HuntOptions): boolean {
  if (options.suite) return true;
  if (!isDerived(suite)) return !suiteNamed(suite).fixed;
  return suite === 'special' && !options.ignore?.includes('nonfinite');
}

class Hunt {
  private readonly finds: Finds;
  private readonly deadline: number;
  private stopped = false;
  /** Climbs that have ended, while none has had a case. */
  private barren = 0;

  constructor(
    private readonly options: HuntOptions,
    private readonly around: Surroundings,
    private readonly climbs: Climbs,
  ) {
    this.finds = new Finds(options, around);
    this.deadline = now() + (options.for ?? Infinity);
  }

  private get goesOn(): boolean {
    return !this.stopped && now() < this.deadline && this.barren <= 2 * this.climbs.round;
  }

  private async enter(tally: Tally): Promise<void> {
    const { pool, others, plan, jobs, afterBatch } = this.around;
    for (const failed of await others.settle(tally, plan, jobs)) this.finds.add(failed);
    addTally(pool.tally, tally);
    if (Object.values(tally.jobs).some(({ cases }) => cases > 0)) this.barren = -Infinity;
    const { for: seconds = Infinity, cases = Infinity } = this.options;
    const fraction = Math.max(1 - (this.deadline - now()) / seconds || 0, this.climbs.dealt / cases);
    if (!afterBatch(Math.min(0.99, fraction))) this.stopped = true;
  }

  /** One worker after another, each with one climb after another. */
  async lane(): Promise<void> {
    const { pool, plan, jobs } = this.around;
    const sent: Plan = { ...plan, compares: this.options.against !== undefined };
    let worker: WorkerProcess | undefined;

    /** A worker that dies takes its counts with it, so the next one goes the same way, up to the fatal case. */
    const stretchOf = async (climb: Climb): Promise<(Stretch & { death?: Death }) | undefined> => {
      let death: Death | undefined;
      while (!pool.closed) {
        const fresh = !worker;
        worker ??= await pool.nextWorker();
        const result = await worker?.ask({
          type: 'climb',
          plan: fresh ? sent : undefined,
          climb,
          fatal: death?.status.item,
        });
        if (!(result instanceof Death)) return result && { ...result, death };
        await pool.awaitStop(result);
        if (worker) pool.forget(worker);
        worker = undefined;
        if (death && result.status.item >= death.status.item && !pool.closed)
          throw new Error(`a worker was lost between cases: ${result}`);
        death = result;
      }
      return undefined;
    };

    while (this.goesOn) {
      let climb = this.climbs.take();
      if (!climb) break;
      for (let crashes = 0; climb.left > 0 && crashes < MOST_CRASHES && this.goesOn; ) {
        const stretch = await stretchOf(climb);
        if (!stretch) return;
        const { tally, death, fatal, broken } = stretch;
        if (death && fatal) {
          const lost = emptyTally();
          recordDeath(lost, death.inItem(0), [fatal], { ...plan, compares: true }, jobs);
          addTally(tally, { ...lost, cutShort: [] });
        }
        if (death) crashes += death.hungFor === undefined ? 1 : MOST_CRASHES;
        if (broken) this.finds.broken ??= broken;
        await this.enter(tally);
        ({ climb } = stretch);
      }
      this.barren++;
    }
    worker?.kill();
  }

  finish(repeat: string): Promise<string[]> {
    return this.finds.save(repeat);
  }
}

/** The jobs without the tests of routines that the library lacks, which are noted as missing. */
async function ofPresentRoutines({ pool, plan }: Surroundings): Promise<Job[]> {
  const present = new Set(await pool.present());
  const missing = new Set<string>();
  const jobs = plan.jobs.map((job) => {
    const all = testsOf(suiteNamed(job.suite));
    const isPresent = (test: number): boolean => {
      const [{ names, optional }] = all[test].judges;
      const name = names[job.precision] ?? '';
      if (job.abi || present.has(name)) return true;
      if (!optional) missing.add(name);
      return false;
    };
    return { ...job, tests: job.tests.filter(isPresent) };
  });
  pool.tally.missing.push(...missing);
  return jobs;
}

/** What makes a run with these options a hunt. */
export function searchFor(options: HuntOptions): Search {
  if (options.for === undefined && options.cases === undefined)
    throw new Refusal('hunt needs --for SECONDS or --cases COUNT, to know when to stop');
  checkFolder(folderOf(options));
  return {
    narrow: (plan) => ({
      ...plan,
      jobs: plan.jobs.filter((job) => isHunted(job, options)).map((job) => ({ ...job, scope: `${job.scope} hunt` })),
    }),
    async run(around) {
      const seed = around.plan.jobs[0]?.seed ?? '';
      const climbs = new Climbs(await ofPresentRoutines(around), options, seed);
      const hunting = new Hunt(options, around, climbs);
      await Promise.all(Array.from({ length: around.workers }, () => hunting.lane()));
      const cases = climbs.dealt;
      const finds = await hunting.finish(repeatCommand(options, cases));
      const saved = finds.length > 0 ? [`The hunt saved ${plural(finds.length, 'find')} in ${folderOf(options)}.`] : [];
      const repeats = options.slow
        ? 'With --slow the way of a hunt depends on timing, so only its finds can be run again.'
        : `With --cases ${cases} in place of --for, this hunt goes the same way.`;
      const reach =
        climbs.count < climbs.round
          ? [`The hunt was too short for all tests: it got to ${grouped(climbs.count)} of ${grouped(climbs.round)}.`]
          : [];
      return {
        hunt: { seed, cases, finds },
        notes: [...reach, ...(options.for || options.slow ? [repeats] : []), ...saved],
      };
    },
  };
}

/** The command of a hunt that meets the same cases, and saves every finding. */
function repeatCommand(options: HuntOptions, cases: number): string {
  const { suite, routine, precision, sizes, ignore, baseline, against, againstBlas } = options;
  const flags = { suite, routine, precision, sizes, ignore, baseline, against, 'against-blas': againstBlas, cases };
  const command = replayCommand({ ...options, sizes: undefined }).replace('lapack-check', 'lapack-check hunt');
  return [command, ...flagWords(flags).map(shellWord), '--save-all'].join(' ');
}
