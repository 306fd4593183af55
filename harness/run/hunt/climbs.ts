/** The climbs of a hunt, in an order that follows from the seed alone, dealt out to shards. */
import xor128 from 'seedrandom/lib/xor128.js';
import { span } from '../../../matgen/matrix/lists.ts';
import { precisions } from '../../../matgen/matrix/precision.ts';
import { Random } from '../../../matgen/matrix/random.ts';
import { oneOf } from '../../../matgen/variations/draws.ts';
import type { HuntOptions } from '../../input/options.ts';
import { testsOf } from '../../kit/suite.ts';
import { isDerived, suiteNamed } from '../../suites/index.ts';
import { type InputClass, inputClasses } from '../../support/finding.ts';
import type { Climb } from '../climb/climb.ts';
import { someIseed } from '../climb/quarry.ts';
import type { Job } from '../plan/plan.ts';

/** A round has a climb on each test. The first are short, so that a short hunt gets round, and each is twice the last. */
const CASES = { first: 8, most: 256 };

/** A test that takes matrices has more to climb, and a case of a derived suite makes many calls. */
const SHARE = { varied: 8, drawn: 1, derived: 1 / 8 };

/** The orders of a climb, each range as often as it is listed. The last is past where divide and conquer begins. */
// biome-ignore format: a table
const ORDERS = [[1, 4], [3, 8], [3, 8], [3, 8], [6, 14], [6, 14], [12, 25], [26, 40]];

/** The BLAS has kernels for blocks of up to 32 or so, and a vector costs little. */
const LONGER = { blas: 2, vectors: 8 };

function inputsOf({ suite, requests }: Job, { ignore = [], sizes }: HuntOptions): InputClass[] {
  const isAsked = (input: InputClass): boolean =>
    input === 'ordinary' ||
    requests.level === 'stress' ||
    isDerived(suite) ||
    (input === 'empty' && sizes !== undefined);
  return inputClasses.filter((input) => isAsked(input) && !ignore.some((ignored) => ignored === input));
}

function sizesOf({ suite, requests: { sizes, matrix } }: Job, blas: boolean, random: Random): number[] {
  if (matrix) return span(1, Math.max(matrix.m, matrix.n));
  // Neighbours in the list, so that a case can grow or shrink.
  if (sizes)
    return sizes
      .toSorted((x, y) => x - y)
      .slice(Math.max(0, random.integer(-3, sizes.length - 1)))
      .slice(0, 4);
  const [least, most] = oneOf(ORDERS, random);
  return span(least, most * (suiteNamed(suite).onVectors ? LONGER.vectors : blas ? LONGER.blas : 1));
}

export class Climbs {
  /** The cases of all climbs so far, those of other shards too. */
  dealt = 0;
  /** How many climbs those are. */
  count = 0;
  /** How many climbs make a round. */
  readonly round: number;
  private readonly rest: Iterator<Climb>;

  constructor(jobs: readonly Job[], options: HuntOptions, seed: string) {
    const generator = xor128(`hunt/${seed}`);
    const digit = (): number => generator.int32() >>> 20;
    this.round = jobs.reduce((count, { tests }) => count + tests.length, 0);
    this.rest = this.all(jobs, options, new Random([digit(), digit(), digit(), digit() | 1], precisions.d));
  }

  private *all(jobs: readonly Job[], options: HuntOptions, random: Random): Generator<Climb> {
    const { cases = Infinity, shard } = options;
    const quarries = jobs.flatMap(({ tests }, job) => tests.map((test) => ({ job, test })));
    for (let round = 0; quarries.length > 0; round++) {
      for (const place of random.permutation(quarries.length)) {
        const job = jobs[quarries[place].job];
        const { source, judges } = testsOf(suiteNamed(job.suite))[quarries[place].test];
        const share = isDerived(job.suite) ? SHARE.derived : source.adoption ? SHARE.varied : SHARE.drawn;
        const left = Math.min(share * Math.min(CASES.first * 2 ** round, CASES.most), cases - this.dealt);
        if (left <= 0) return;
        const inputs = inputsOf(job, options);
        const level = job.requests.level === 'quick' ? 'quick' : oneOf(['standard', 'stress'] as const, random);
        const climb: Climb = {
          ...quarries[place],
          number: this.count++,
          requests: { level, types: job.requests.types, sizes: sizesOf(job, Boolean(judges[0].blas), random) },
          extreme: inputs.includes('extreme') && random.uniform() < 1 / 2,
          iseed: someIseed(random),
          inputs,
          timed: options.slow ?? false,
          left,
          attempts: 0,
          misses: 0,
          kept: [],
        };
        this.dealt += left;
        if (!shard || climb.number % shard.count === shard.index - 1) yield climb;
      }
    }
  }

  take(): Climb | undefined {
    return this.rest.next().value;
  }
}
