/** From a failing case to one of a smaller order and with fewer digits that fails the same check. */
import { isolated } from '../../../matgen/matrix/arena.ts';
import { span } from '../../../matgen/matrix/lists.ts';
import { type Matrix, unitScale } from '../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../matgen/matrix/precision.ts';
import { Random } from '../../../matgen/matrix/random.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { inForm } from '../../../matgen/variations/form.ts';
import { without } from '../../../matgen/variations/variations.ts';
import type { PlainMatrix } from '../../input/matrices/plain.ts';
import { orderOf } from '../../kit/sweep.ts';
import { type Finding, findingKey } from '../../support/finding.ts';
import { type Hunted, matricesOf, Quarry } from '../climb/quarry.ts';
import { excuseFor } from '../plan/excuses.ts';
import { emptyTally, foldOf } from '../results/tally.ts';
import type { Surroundings } from '../run.ts';

export interface Shown {
  readonly item: Hunted;
  readonly finding: Finding;
}

/** In small cases. A death costs a worker, and a hang the wait as well. */
const COSTS: Partial<Record<Finding['kind'], number>> = { crash: 200, hang: 1000 };
const costAt = (order: number): number => 1 + (order / 24) ** 3;

/** How many seeds, or choices of options, are tried at each smaller order. */
const TRIES = { drawn: 12, varied: 3 };

const DIGITS = [1, 2, 3, 4, 6, 8, 12];

const toDigits = (x: number, digits: number): number => (digits === 0 ? 0 : Number(x.toPrecision(digits)));

/** The shortest decimals that the precision rounds to these entries. */
export function withFewDigits(plain: PlainMatrix<number[]>, { round }: Precision): PlainMatrix<number[]> {
  const short = (x: number): number =>
    toDigits(x, span(1, 17).find((digits) => round(toDigits(x, digits)) === x) ?? 17);
  return { ...plain, re: plain.re.map(short), im: plain.im?.map(short) };
}

/** A with some of its entries, counted column by column, cut to so many digits. With none they are zero. */
function cut(a: Matrix, digits: number, from = 0, to = a.size): Matrix {
  const result = a.copy();
  const entries = result.reshaped(a.size, 1);
  for (let k = from; k < Math.min(to, a.size); k++)
    entries.set(k, 0, toDigits(entries.re(k), digits), toDigits(entries.im(k), digits));
  return result;
}

class Shrinker {
  private readonly quarry: Quarry;
  private readonly random: Random;

  constructor(
    public best: Shown,
    private readonly floor: number,
    private budget: number,
    private readonly around: Surroundings,
  ) {
    const { job, trial } = best.item;
    const requests = { ...trial.requests, sizes: [best.finding.order], matrix: undefined };
    this.quarry = new Quarry(around.plan.jobs[job], { job, test: trial.tests[0], requests, extreme: true });
    this.random = new Random(trial.iseed, this.quarry.precision);
  }

  /** Takes the case in place of the best, if it fails alike and nothing excuses that. */
  private async accepts(item: Hunted | undefined): Promise<boolean> {
    const { same, others, plan, jobs } = this.around;
    const { finding: like } = this.best;
    if (!item || this.budget <= 0) return false;
    this.budget -= costAt(like.order);
    const tally = emptyTally();
    // A smaller order may leave no legal call.
    tally.unsettled = await same
      .failuresAmong([item], plan, jobs)
      .catch((error) => (error instanceof Refusal ? [] : Promise.reject(error)));
    const found = (await others.settle(tally, plan, jobs)).flatMap(({ findings }) => findings);
    for (const { kind } of found) this.budget -= COSTS[kind] ?? 0;
    const finding = found.find((other) => foldOf(other) === foldOf(like) && (other.worstRatio ?? 0) >= this.floor);
    if (!finding || finding.order > like.order) return false;
    const key = `${findingKey(finding)} ${finding.severity}`;
    if (excuseFor(plan, key, finding.input, plan.jobs[item.job].suite, finding.worstRatio)) return false;
    this.best = { item, finding };
    return true;
  }

  /** The same for a change of the matrices. `reseeds` draws the case's ranges and right-hand sides anew. */
  private acceptsChange(change: (a: Matrix, k: number) => Matrix, reseeds = false): Promise<boolean> {
    const { quarry, random } = this;
    const { trial } = this.best.item;
    const changed = (): Hunted | undefined => {
      const before = matricesOf(trial);
      const after = before.map(change);
      const [{ rows, cols }] = after;
      if (rows * cols === 0 || (quarry.forms[0].square && rows !== cols)) return undefined;
      const legal = after.map((a, k) => inForm(a, quarry.forms[k]).rounded(quarry.precision));
      if (legal.every((a, k) => a.equals(before[k]))) return undefined;
      return quarry.posed(legal, random, reseeds ? { pins: trial.pins } : trial);
    };
    return this.accepts(this.budget > 0 ? isolated(changed) : undefined);
  }

  /** The suite draws the matrices, so all that can be done is to try smaller orders, from the least up. */
  async redraw(): Promise<void> {
    const { item, finding } = this.best;
    for (let order = 1; order < finding.order && this.budget > 0; order += 1 + (order >> 4))
      for (let k = 0; k < TRIES.drawn; k++) {
        const sizes = k % 2 ? span(1, order) : [order];
        const smaller = this.quarry.drawn(this.random, item.trial.pins, sizes);
        if (smaller && orderOf(smaller.point) < finding.order && (await this.accepts(smaller))) return;
      }
  }

  /** Takes out rows and columns, many at a time and then fewer. Tells whether any went. */
  async dropRows(): Promise<boolean> {
    const start = this.best;
    for (let count = Math.max(1, start.finding.order >> 1); count >= 1; count >>= 1)
      for (const sides of ['LR', 'L', 'R'] as const)
        for (let at = this.best.finding.order - count; at >= 0; at -= count)
          for (let k = 0; k < TRIES.varied; k++)
            if (await this.acceptsChange((a) => without(a, at, count, sides), k > 0)) break;
    return this.best !== start;
  }

  /** Rounds all entries, then runs of them, then each. */
  async dropDigits(): Promise<void> {
    const { entries = [] } = this.best.item.trial;
    const [{ rows, cols }] = entries;
    await this.acceptsChange((a) => a.scaled(unitScale(a.normMax())));
    await this.acceptsChange((a) => a.realPart().copy(a.complex));
    for (const length of new Set([rows * cols, rows, 1]))
      for (const which of entries.keys())
        for (let from = 0; from < rows * cols && this.budget > 0; from += length)
          for (const digits of [0, ...DIGITS])
            if (await this.acceptsChange((a, k) => (k === which ? cut(a, digits, from, from + length) : a))) break;
  }
}

/** `floor` is the least ratio that will do, and `budget` the number of small cases that may be tried. */
export async function shrunk(shown: Shown, floor: number, budget: number, around: Surroundings): Promise<Shown> {
  const shrinker = new Shrinker(shown, floor, budget, around);
  if (!shown.item.trial.entries) await shrinker.redraw();
  else {
    // Simpler entries may let more rows go.
    await shrinker.dropRows();
    do await shrinker.dropDigits();
    while (await shrinker.dropRows());
  }
  return shrinker.best;
}
