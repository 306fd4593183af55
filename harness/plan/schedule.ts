/** The problems of a plan as a lazy stream, with a guess at the cost of each, dealt out to shards and batches. */
import { MAX_ELEMENTS } from '../../matgen/arena.ts';
import { Refusal } from '../../matgen/refusal.ts';
import { orderOf, probe } from '../suite/sweep.ts';
import { JobCases } from './cases.ts';
import type { Item, Plan } from './plan.ts';

const MOST_CASES = 1e9;
const PROBES = 24;

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

/** Microseconds for a case of this order, roughly. */
const caseCost = (order: number): number => 30 + order ** 2 / 4 + order ** 3 / 300;

export class Schedule {
  readonly jobs: readonly JobCases[];
  readonly firstBudget = 5000;
  /** Estimates, for the progress line. */
  private readonly totalCost: number;
  private takenCost = 0;
  /** By job and source: the usual number of cases in a problem. */
  private readonly casesPerProblem: number[][];
  private readonly stream: Iterator<Item>;
  private next: Item | undefined;

  constructor(plan: Plan, shard?: Shard) {
    this.jobs = plan.jobs.map((job) => new JobCases(job));
    let [cases, cost, state] = [0, 0, 1];
    const choose = (): number => {
      state = (state * 48271) % 2147483647;
      return state / 2147483647;
    };
    this.casesPerProblem = this.jobs.map(({ groups, settings }) =>
      groups.map(({ source, tests }) => {
        let [problems, ownCases] = [0, 0];
        for (let k = 0; k < PROBES; k++) {
          const { point, count } = probe(source.steps, {}, settings, choose);
          if (count === 0) continue;
          const test = tests[k % tests.length];
          const each = tests.length * probe(test.steps, point, settings, choose).count;
          problems += count;
          ownCases += count * each;
          cost += (count * each * caseCost(orderOf(point))) / PROBES;
        }
        cases += ownCases / PROBES;
        if (cases > MOST_CASES) throw new Refusal('this plan has more cases than the limit of 10^9');
        return Math.max(1, ownCases / (problems || 1));
      }),
    );
    this.totalCost = cost / (shard?.count ?? 1);
    this.stream = this.items(shard);
    this.next = this.stream.next().value;
  }

  /** Each problem goes to the shard that has the least to do so far, which every shard works out alike. */
  private *items(shard: Shard | undefined): Generator<Item> {
    const loads = new Array(shard?.count ?? 1).fill(0);
    for (const [job, cases] of this.jobs.entries()) {
      for (const problem of cases.problems()) {
        const item = { job, ...problem };
        let lightest = 0;
        for (let k = 1; k < loads.length; k++) if (loads[k] < loads[lightest]) lightest = k;
        loads[lightest] += this.costOf([item]);
        if (!shard || lightest === shard.index - 1) yield item;
      }
    }
  }

  costOf(items: readonly Item[]): number {
    return items.reduce(
      (sum, { job, source, point }) => sum + this.casesPerProblem[job][source] * caseCost(orderOf(point)),
      0,
    );
  }

  get exhausted(): boolean {
    return this.next === undefined;
  }

  /** A worker costs about a tenth of a second to start. */
  get workersWorthStarting(): number {
    return Math.ceil(this.totalCost / 1e5);
  }

  /** From 0 to 1, roughly. */
  get progress(): number {
    return this.exhausted ? 1 : Math.min(0.99, this.takenCost / (this.totalCost || 1));
  }

  /** The next problems, up to a cost of `budget` but at least one. */
  take(budget: number): Item[] {
    const items: Item[] = [];
    for (let spent = 0; this.next; this.next = this.stream.next().value) {
      spent += this.costOf([this.next]);
      if (spent > budget && items.length > 0) break;
      items.push(this.next);
    }
    this.takenCost += this.costOf(items);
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
