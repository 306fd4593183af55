/** Runs single cases of a plan again, on its own library or another, and tells what each of them showed. */
import type { Library, TargetOptions } from '../../targets/common/target.ts';
import type { JobCases } from '../plan/cases.ts';
import type { Item, Plan } from '../plan/plan.ts';
import { addTally, emptyTally, type FailedCase } from '../results/tally.ts';
import { Death, isSurvivable } from './deaths.ts';
import { recordDeath } from './lost-batch.ts';
import { Pool } from './pool.ts';
import type { WorkerProcess } from './worker-process.ts';

export class Rerunner {
  private readonly pool: Pool;
  /** Workers that have the plan. */
  private readonly idle: WorkerProcess[] = [];
  private opening: Promise<Library> | undefined;
  /** From then on, a case that is not among the failures may not have been run. */
  closed = false;

  constructor(target: TargetOptions, timeout: number | undefined) {
    this.pool = new Pool({ target, timeout, workers: 1 });
  }

  open(): Promise<Library> {
    this.opening ??= this.pool.open();
    return this.opening;
  }

  /** The cases among `items` that have findings, with no excuse applied. The plan must be the same at every call. */
  async failuresAmong(items: readonly Item[], run: Plan, jobs: readonly JobCases[]): Promise<FailedCase[]> {
    const library = await this.open().catch((error) => (this.closed ? undefined : Promise.reject(error)));
    const intercepted = library?.hooks?.xerbla;
    const plan = { jobs: run.jobs, matrices: run.matrices, routines: run.routines, compares: true, intercepted };
    const tally = emptyTally();
    const batches = [items];
    for (let batch = batches.pop(); batch?.length && !this.closed; batch = batches.pop()) {
      const used = this.idle.pop();
      const worker = used ?? (await this.pool.nextWorker());
      const result = await worker?.ask({
        type: 'run',
        plan: used ? undefined : plan,
        items: batch,
        givenUp: this.pool.givenUp,
        survive: this.pool.survive,
      });
      if (result instanceof Death) await this.pool.awaitStop(result);
      if (!worker || !result || this.closed) break;
      if (result instanceof Death) {
        const { again, blame } = recordDeath(tally, result, batch, plan, jobs);
        batches.push(...again);
        this.pool.survive ||= isSurvivable(result);
        // Crashes end soon, and each may have its twin in the library under test.
        if (blame?.kind === 'hang') this.pool.strike(blame, plan);
      } else {
        this.idle.push(worker);
        addTally(tally, result.tally);
        if (result.done < batch.length) batches.push(batch.slice(result.done));
      }
    }
    return tally.unsettled;
  }

  close(): void {
    this.closed = true;
    this.pool.close();
  }
}
