/** Keeps worker processes busy with a plan's problems, and carries on when one dies. */
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { now } from '../../support/clock.ts';
import type { Library, TargetOptions } from '../../targets/common/target.ts';
import { CaseVerdicts, isUnderTest } from '../cases/verdicts.ts';
import type { Item, Plan } from '../plan/plan.ts';
import type { Field, Schedule } from '../plan/schedule.ts';
import {
  addInternal,
  addRoutines,
  addTally,
  countsOf,
  emptyRoutine,
  emptyTally,
  type Tally,
} from '../results/tally.ts';
import { faultOf } from './deaths.ts';
import { Death, takeWorker, type WorkerProcess } from './worker-process.ts';

/**
 * A routine is given up after this many hangs. Crashes cost less, and are all counted until the run has seen very many.
 * A library that keeps dying would then take hours, so from there on one death is enough, and patience is short.
 */
const STRIKES = 3;
const MANY = { hangs: 12, crashes: 100 };
/** How long a batch should take: long enough to hide the round trip, short enough to end together. */
const BATCH_SECONDS = 0.1;
const SIGNAL_DELAY_SECONDS = 1;

const endsJobs = (signal: string | null): boolean => /^SIG(INT|TERM|HUP)$/.test(signal ?? '');

export interface PoolOptions {
  readonly target: TargetOptions;
  readonly workers: number;
  readonly timeout?: number;
}

interface Loaded {
  readonly worker: WorkerProcess;
  readonly library: Library;
}

export class Pool {
  readonly tally: Tally = emptyTally();
  readonly abandoned: string[] = [];
  private readonly workers = new Set<WorkerProcess>();
  private readonly strikes = new Map<string, number>();
  private readonly again: Item[][] = [];
  /** Workers that have been started, and have no lane yet. */
  private readonly spares: Promise<Loaded>[] = [];
  private readonly deaths = { hangs: 0, crashes: 0 };
  private stopped = false;

  constructor(private readonly options: PoolOptions) {}

  private async load(): Promise<Loaded> {
    const { target, timeout } = this.options;
    const worker = takeWorker(timeout);
    this.workers.add(worker);
    const library = await worker.ask({ type: 'load', target });
    if (library instanceof Death) throw new Refusal(`cannot load ${target.lib ?? 'the library'}: ${library}`);
    return { worker, library };
  }

  /** Loads the library in a first worker, and tries the hooks. A probe may cost that worker its life. */
  async open(): Promise<Library> {
    let { worker, library } = await this.load();
    const hooks: { xerbla?: boolean; ilaenv?: boolean } = {};
    for (const hook of ['ilaenv', 'xerbla'] as const) {
      const held = await worker.ask({ type: 'probe', hook });
      if (held instanceof Death && !this.stopped) ({ worker } = await this.load());
      if (held !== null) hooks[hook] = held === true;
    }
    this.spares.unshift(Promise.resolve({ worker, library }));
    return { ...library, hooks };
  }

  /** Starts the workers beside the first without waiting for it. If they cannot load the library, nor can that one. */
  startOthers(wanted: number): void {
    for (let k = 1; k < Math.min(this.options.workers, wanted); k++) {
      const loading = this.load();
      loading.catch(() => {});
      this.spares.push(loading);
    }
  }

  /** After `open`: the routines that the library has. */
  async present(): Promise<string[]> {
    const names = await (await (this.spares[0] ?? this.load())).worker.ask({ type: 'present' });
    if (names instanceof Death) throw new Error(`a worker was lost: ${names}`);
    return names;
  }

  /** Runs the schedule. `report` is called after each batch, and stops the run by returning false. */
  async run(plan: Plan, schedule: Schedule, report: () => boolean): Promise<void> {
    const lanes = Math.max(1, Math.min(this.options.workers, schedule.workersWorthStarting));
    const fieldOf = (lane: number): Field | undefined => (lanes === 1 ? undefined : lane % 2 ? 'complex' : 'real');
    await Promise.all(Array.from({ length: lanes }, (_, lane) => this.lane(plan, schedule, fieldOf(lane), report)));
  }

  private async lane(plan: Plan, schedule: Schedule, field: Field | undefined, report: () => boolean): Promise<void> {
    let worker: WorkerProcess | undefined;
    let budget = schedule.firstBudget;
    while (!this.stopped && (this.again.length > 0 || !schedule.exhausted)) {
      const fresh = !worker;
      if (!worker) {
        const loading = this.spares.shift() ?? this.load();
        // Stopping the run kills a worker that is still loading.
        worker = (await loading.catch((error) => (this.stopped ? undefined : Promise.reject(error))))?.worker;
      }
      const repeated = this.again.shift();
      const items = repeated ?? schedule.take(budget, field);
      if (!worker || items.length === 0 || this.stopped) break;
      worker.hurried = this.deaths.hangs > MANY.hangs;
      const start = now();
      const result = await worker.ask({
        type: 'run',
        plan: fresh ? plan : undefined,
        items,
        abandoned: this.abandoned,
      });
      if (result instanceof Death && endsJobs(result.signal)) await this.awaitStop();
      if (this.stopped) break;
      if (result instanceof Death) {
        this.workers.delete(worker);
        worker = undefined;
        this.recordDeath(result, items, plan, schedule);
        budget = schedule.firstBudget;
      } else {
        addTally(this.tally, result.tally);
        if (result.done < items.length) this.again.push(items.slice(result.done));
        const fitting = (schedule.costOf(items.slice(0, result.done)) * BATCH_SECONDS) / (now() - start);
        if (!repeated) budget = Math.min(2 * budget, fitting);
      }
      if (!report()) this.close();
    }
    worker?.kill();
  }

  /** A terminal or a batch system signals every process of a job, and a worker may get its signal before we do. */
  private async awaitStop(): Promise<void> {
    const deadline = now() + SIGNAL_DELAY_SECONDS;
    while (!this.stopped && now() < deadline) await new Promise((wake) => setTimeout(wake, 10));
  }

  /** Records the case that a worker died in. What it had counted died with it, so the rest of its batch runs again. */
  private recordDeath(death: Death, items: readonly Item[], plan: Plan, schedule: Schedule): void {
    const { item: index, ordinal, routine, inside } = death.status;
    const item = items[index];
    const cases = item && schedule.jobs[item.job];
    const current = cases?.caseAt(item.source, item.point, ordinal);
    if (!current || ordinal < (item.from ?? 0) || ordinal >= (item.to ?? Infinity))
      throw new Error(`a worker was lost between cases: ${death}`);
    this.again.push(
      [...items.slice(0, index), { ...item, to: ordinal }],
      [{ ...item, from: ordinal + 1 }, ...items.slice(index + 1)],
    );

    // A memory fault soon after a call comes of what the call did to the heap. Any other death out here is ours.
    if (!inside && !(routine && /SIG(SEGV|ABRT|BUS)/.test(death.signal ?? '') && !/FATAL ERROR/.test(death.output))) {
      addInternal(this.tally, `${cases.id(current)}: outside the library, ${death}`);
      return;
    }
    const counts = countsOf(this.tally, item.job);
    counts.cases++;
    if (isUnderTest(plan, routine))
      addRoutines(this.tally.routines, { [routine]: { ...emptyRoutine(), cases: 1, calls: 1 } });
    const found = faultOf(death);
    if (!found) return;
    const verdicts = new CaseVerdicts(plan, cases);
    verdicts.input = death.status.input;
    verdicts.add(routine, found);
    verdicts.close(this.tally, counts, current);

    const hung = found.kind === 'hang';
    const strikes = (this.strikes.get(`${routine} ${hung}`) ?? 0) + 1;
    this.strikes.set(`${routine} ${hung}`, strikes);
    const sort = hung ? 'hangs' : 'crashes';
    const givenUp = ++this.deaths[sort] > MANY[sort] || (hung && strikes >= STRIKES);
    if (givenUp && !this.abandoned.includes(routine)) this.abandoned.push(routine);
  }

  close(): void {
    this.stopped = true;
    for (const worker of this.workers) worker.kill();
  }
}
