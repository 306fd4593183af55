/** Keeps worker processes busy with a plan's problems, and carries on when one dies. */
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { now } from '../../support/clock.ts';
import type { Library, TargetOptions } from '../../targets/common/target.ts';
import type { Item, Plan } from '../plan/plan.ts';
import type { Field, Schedule } from '../plan/schedule.ts';
import { addTally, emptyTally, type Tally } from '../results/tally.ts';
import { Death, isSurvivable } from './deaths.ts';
import { Launch } from './launch.ts';
import { type Loss, recordDeath } from './lost-batch.ts';
import { takeWorker, type WorkerProcess } from './worker-process.ts';

/**
 * A routine is given up after this many hangs, or reports of a sanitizer. Crashes cost less, and are all counted until the run has seen very many.
 * A library that keeps dying would then take hours, so from there on one death is enough, and patience is short.
 */
const STRIKES = 3;
const MANY = { hangs: 12, crashes: 100 };
/** How long a batch should take: long enough to hide the round trip, short enough to end together. */
const BATCH_SECONDS = 0.1;
const SIGNAL_DELAY_SECONDS = 1;

export interface PoolOptions {
  readonly target: TargetOptions;
  readonly workers: number;
  readonly timeout?: number;
}

/** Called after each batch. It stops the run by giving false. */
type AfterBatch = () => boolean | Promise<boolean>;

interface Loaded {
  readonly worker: WorkerProcess;
  readonly library: Library;
}

export class Pool {
  readonly tally: Tally = emptyTally();
  readonly givenUp: string[] = [];
  private readonly workers = new Set<WorkerProcess>();
  private readonly strikes = new Map<string, number>();
  private readonly again: Item[][] = [];
  /** Workers that have been started, and have no lane yet. */
  private readonly spares: Promise<Loaded>[] = [];
  private readonly deaths = { hangs: 0, crashes: 0 };
  private stopped = false;
  private noTrialCall = false;
  /** Whether workers are to outlive the crashes of illegal calls. */
  survive = false;
  /** Under `--case`: what the library printed. */
  output = '';

  constructor(private readonly options: PoolOptions) {}

  private async load(): Promise<Loaded> {
    const { target, timeout } = this.options;
    const { noTrialCall } = this;
    const launch = new Launch({ ...target, noTrialCall });
    const worker = takeWorker(launch, timeout);
    this.workers.add(worker);
    const library = await worker.ask({ type: 'load', target: launch.target });
    if (library instanceof Death && !noTrialCall && !this.stopped) {
      this.noTrialCall = true;
      return this.load();
    }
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

  async run(plan: Plan, schedule: Schedule, afterBatch: AfterBatch): Promise<void> {
    const lanes = Math.max(1, Math.min(this.options.workers, schedule.workersWorthStarting));
    const fieldOf = (lane: number): Field | undefined => (lanes === 1 ? undefined : lane % 2 ? 'complex' : 'real');
    await Promise.all(Array.from({ length: lanes }, (_, lane) => this.lane(plan, schedule, fieldOf(lane), afterBatch)));
  }

  /** A worker that has loaded the library. Stopping the run kills one that is still loading, and there is none. */
  async nextWorker(): Promise<WorkerProcess | undefined> {
    const loading = this.spares.shift() ?? this.load();
    return (await loading.catch((error) => (this.stopped ? undefined : Promise.reject(error))))?.worker;
  }

  private async lane(plan: Plan, schedule: Schedule, field: Field | undefined, afterBatch: AfterBatch): Promise<void> {
    let worker: WorkerProcess | undefined;
    let budget = schedule.firstBudget;
    while (!this.stopped && (this.again.length > 0 || !schedule.exhausted)) {
      const fresh = !worker;
      worker ??= await this.nextWorker();
      const repeated = this.again.shift();
      const items = repeated ?? schedule.take(budget, field);
      if (!worker || items.length === 0 || this.stopped) break;
      worker.hurried = this.deaths.hangs > MANY.hangs;
      const start = now();
      const result = await worker.ask({
        type: 'run',
        plan: fresh ? plan : undefined,
        items,
        givenUp: this.givenUp,
        survive: this.survive,
      });
      if (plan.trace) this.output += worker.printed;
      if (result instanceof Death) await this.awaitStop(result);
      if (this.stopped) break;
      if (result instanceof Death) {
        this.forget(worker);
        worker = undefined;
        const { again, blame } = recordDeath(this.tally, result, items, plan, schedule.jobs);
        this.again.push(...again);
        this.survive ||= isSurvivable(result);
        if (blame) this.strike(blame, plan);
        budget = schedule.firstBudget;
      } else {
        addTally(this.tally, result.tally);
        if (result.done < items.length) this.again.push(items.slice(result.done));
        const fitting = (schedule.costOf(items.slice(0, result.done)) * BATCH_SECONDS) / (now() - start);
        if (!repeated) budget = Math.min(2 * budget, fitting);
      }
      if (!(await afterBatch())) this.close();
    }
    worker?.kill();
  }

  /** A terminal or a batch system signals every process of a job, and a worker may get its signal before we do. */
  async awaitStop({ signal }: Death): Promise<void> {
    if (!/^SIG(INT|TERM|HUP)$/.test(signal ?? '')) return;
    const deadline = now() + SIGNAL_DELAY_SECONDS;
    while (!this.stopped && now() < deadline) await new Promise((wake) => setTimeout(wake, 10));
  }

  /** A fault that fails the run may end all the routine's cases. One that may be excused must hide nothing else. */
  strike({ routine, calls, kind, severity, reported }: NonNullable<Loss['blame']>, plan: Plan): void {
    const what = severity === 'error' && !plan.compares ? routine : calls;
    const hung = kind === 'hang';
    const strikes = (this.strikes.get(`${what} ${hung}`) ?? 0) + 1;
    this.strikes.set(`${what} ${hung}`, strikes);
    const sort = hung ? 'hangs' : 'crashes';
    const enough = ++this.deaths[sort] > MANY[sort] || ((hung || reported) && strikes >= STRIKES);
    if (enough && !this.givenUp.includes(what)) this.givenUp.push(what);
  }

  get closed(): boolean {
    return this.stopped;
  }

  /** For a worker that has died. */
  forget(worker: WorkerProcess): void {
    this.workers.delete(worker);
  }

  close(): void {
    this.stopped = true;
    for (const worker of this.workers) worker.kill();
  }
}
