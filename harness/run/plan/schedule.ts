/** The problems of a plan as a lazy stream, with a guess at the cost of each, dealt out to shards and batches. */
import { MAX_ELEMENTS } from '../../../matgen/matrix/arena.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { Shard } from '../../input/options.ts';
import type { Suite } from '../../kit/suite.ts';
import { DIMENSIONS, orderOf, type Point, probe } from '../../kit/sweep.ts';
import { JobCases } from './cases.ts';
import type { Item, Plan } from './plan.ts';

const MOST_CASES = 1e9;
const PROBES = 24;
/** Many problems turn out to have no case, and a budget that has grown on those must not take the rest of the plan. */
const MOST_IN_A_BATCH = 500;
/** How many problems are costed at each look at the progress: a few milliseconds' worth. */
const SURVEY_STEP = 2000;

export type Field = 'real' | 'complex';

/** Work of one kind runs through the same code, so a worker that keeps to it has less to compile. */
type Kind = Field | 'exits';

const fieldOf = ({ settings }: JobCases): Field => (settings.precision.complex ? 'complex' : 'real');

/** Made-up calls at the edges of the contract go last: they crash most, and a new worker compiles everything again. */
const kindOf = (cases: JobCases, source: number): Kind =>
  cases.job.suite === 'contract' && cases.groups[source].source.steps.length === 0 ? 'exits' : fieldOf(cases);

interface Stream {
  next: Item | undefined;
  readonly rest: Iterator<Item>;
}

/** Microseconds for a case, as fitted to runs on reference LAPACK. A tall matrix costs far less than a square one. */
function caseCost(point: Point, { onVectors }: Suite): number {
  const long = orderOf(point);
  const sizes = DIMENSIONS.map((key) => point[key]).filter((size) => typeof size === 'number');
  const short = onVectors ? 1 : (sizes.sort((x, y) => y - x)[1] ?? long);
  return 60 + (long * short) / 32 + (long * short ** 2) / 3000;
}

/** Microseconds that go into compiling the code of a suite, and of each of its sources, when it first runs. */
const WARM_UP = { suite: 60_000, source: 5000 };

/** By job. Only the first job of a suite in each field has any. */
function warmUpCosts(jobs: readonly JobCases[]): number[] {
  const keys = jobs.map((cases) => `${cases.job.suite} ${fieldOf(cases)}`);
  return jobs.map(({ groups }, k) =>
    keys.indexOf(keys[k]) === k ? WARM_UP.suite + groups.length * WARM_UP.source : 0,
  );
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export class Schedule {
  readonly jobs: readonly JobCases[];
  readonly firstBudget = 5000;
  /** From a sample, which can be several times off. The survey adds up every problem, while the run goes on. */
  private readonly sampledCost: number;
  private readonly survey: Iterator<number>;
  private totalCost = Infinity;
  private takenCost = 0;
  private readonly warmUps: readonly number[];
  /** By job: the share of its sources that have been begun. */
  private readonly begun: number[];
  /** By job and source: the usual number of cases in a problem. */
  private readonly casesPerProblem: number[][];
  private readonly streams: Record<Kind, Stream>;

  constructor(plan: Plan, shard?: Shard) {
    this.jobs = plan.jobs.map((job) => new JobCases(job));
    let [cases, cost, state] = [0, 0, 1];
    const choose = (): number => {
      state = (state * 48271) % 2147483647;
      return state / 2147483647;
    };
    this.casesPerProblem = this.jobs.map(({ groups, settings, suite }) =>
      groups.map(({ source, tests }) => {
        let [problems, ownCases] = [0, 0];
        // Problems without parameters cost little, and a look at one of their tests spells a routine out.
        const probes = source.steps.length > 0 ? PROBES : 2;
        for (let k = 0; k < probes; k++) {
          const { point, count } = probe(source.steps, {}, settings, choose);
          if (count === 0) continue;
          const test = tests[k % tests.length];
          const each = tests.length * probe(test.steps, point, settings, choose).count;
          problems += count;
          ownCases += count * each;
          cost += (count * each * caseCost(point, suite)) / probes;
        }
        cases += ownCases / probes;
        if (cases > MOST_CASES) throw new Refusal('this plan has more cases than the limit of 10^9');
        return Math.max(1, ownCases / (problems || 1));
      }),
    );
    this.sampledCost = cost / (shard?.count ?? 1);
    this.survey = this.surveyCosts(shard);
    this.warmUps = warmUpCosts(this.jobs);
    this.begun = this.jobs.map(() => 0);
    const streamOf = (kind: Kind): Stream => {
      const rest = this.items(kind, shard);
      return { next: rest.next().value, rest };
    };
    this.streams = { real: streamOf('real'), complex: streamOf('complex'), exits: streamOf('exits') };
  }

  /** Each problem goes to the shard that has the least to do so far, which every shard works out alike. */
  private *items(kind: Kind, shard: Shard | undefined): Generator<Item> {
    const loads = new Array(shard?.count ?? 1).fill(0);
    for (const [job, cases] of this.jobs.entries()) {
      for (const problem of cases.problems((source) => kindOf(cases, source) === kind)) {
        const item = { job, ...problem };
        let lightest = 0;
        for (let k = 1; k < loads.length; k++) if (loads[k] < loads[lightest]) lightest = k;
        loads[lightest] += this.costOf([item]);
        if (!shard || lightest === shard.index - 1) yield item;
      }
    }
  }

  /** Gives infinity after each step, and at last the cost of all problems. */
  private *surveyCosts(shard: Shard | undefined): Generator<number> {
    let [count, cost] = [0, 0];
    for (const kind of ['real', 'complex', 'exits'] as const) {
      for (const item of this.items(kind, shard)) {
        cost += this.costOf([item]);
        if (++count % SURVEY_STEP === 0) yield Infinity;
      }
    }
    yield cost;
  }

  costOf(items: readonly Item[]): number {
    return items.reduce(
      (sum, { job, source, point }) => sum + this.casesPerProblem[job][source] * caseCost(point, this.jobs[job].suite),
      0,
    );
  }

  get exhausted(): boolean {
    return Object.values(this.streams).every(({ next }) => !next);
  }

  /** A worker costs about a tenth of a second to start. */
  get workersWorthStarting(): number {
    return Math.ceil(this.sampledCost / 1e5);
  }

  /** The share of the run's time that has passed, roughly. It is 0 until the survey is complete. */
  get progress(): number {
    this.totalCost = this.survey.next().value ?? this.totalCost;
    const spent = this.takenCost + sum(this.warmUps.map((cost, job) => cost * this.begun[job]));
    // The last batches have been handed out, and are still running.
    return Math.min(0.99, this.exhausted ? 1 : spent / (this.totalCost + sum(this.warmUps)));
  }

  /** The next problems, up to a cost of `budget` but at least one: of the `preferred` field while there are any. */
  take(budget: number, preferred?: Field): Item[] {
    const { real, complex, exits } = this.streams;
    const earlier = (real.next?.job ?? Infinity) < (complex.next?.job ?? Infinity) ? real : complex;
    const stream = [preferred ? this.streams[preferred] : earlier, exits].find(({ next }) => next) ?? earlier;
    // Another kind of work means that the end is near, and that the worker must compile as it goes.
    const most = preferred && stream !== this.streams[preferred] ? budget / 4 : budget;
    const items: Item[] = [];
    for (let spent = 0; stream.next && items.length < MOST_IN_A_BATCH; stream.next = stream.rest.next().value) {
      spent += this.costOf([stream.next]);
      if (spent > most && items.length > 0) break;
      items.push(stream.next);
    }
    this.takenCost += this.costOf(items);
    for (const { job, source } of items)
      this.begun[job] = Math.max(this.begun[job], (source + 1) / this.jobs[job].groups.length);
    return items;
  }
}

/** Refuses an order whose square matrix would pass the limit. */
export function checkOrder(order: number, where: string): void {
  if (order * order <= MAX_ELEMENTS) return;
  throw new Refusal(
    `${where}: a matrix of order ${order} is over the limit of 2^25 elements (order ${Math.floor(Math.sqrt(MAX_ELEMENTS))})`,
  );
}
