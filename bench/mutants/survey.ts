/** Runs both test suites, part by part, on the unchanged library: what each part executes, prints and costs. */
import { signaturesOf, testsOf } from '../../harness/kit/suite.ts';
import { run } from '../../harness/run/run.ts';
import { isDerived, suiteNamed, suites } from '../../harness/suites/index.ts';
import type { Letter } from '../../matgen/matrix/precision.ts';
import { hasPrecision, type NetlibRun } from '../netlib.ts';
import { ENDED_WELL, linesOf } from '../netlib-output.ts';
import { inParallel } from '../script.ts';
import { type Copy, type Subject, withCopy } from './subjects.ts';
import type { Traps } from './traps.ts';

interface Surveyed {
  readonly executed: readonly number[];
  readonly seconds: number;
}

export interface OwnPart {
  readonly suite: string;
  readonly letter: Letter;
}

export interface NetlibPart extends NetlibRun {
  readonly lines: readonly string[];
}

/** The cheapest parts come first. */
export type Survey<Part> = readonly (Part & Surveyed)[];

/** Ten times the processor time of netlib's longest run. */
const SECONDS = 200;

export function ownParts({ isBlas }: Subject, letters: readonly Letter[]): OwnPart[] {
  return suites
    .filter(({ name, from }) => !from && (isDerived(name) || name.startsWith('blas') === isBlas))
    .flatMap((suite) =>
      letters
        .filter((letter) => testsOf(suite).some(({ judges }) => judges[0].names[letter]))
        .map((letter) => ({ suite: suite.name, letter })),
    );
}

/** The parts that test one of these routines, in the order of the first that each does. */
export function nearestFirst(parts: readonly OwnPart[], routines: readonly string[]): OwnPart[] {
  const rankOf = ({ suite, letter }: OwnPart): number => {
    const judged = new Set(signaturesOf([suiteNamed(suite)]).map(({ names }) => names[letter]));
    return routines.findIndex((name) => judged.has(name));
  };
  return parts
    .map((part) => ({ ...part, rank: rankOf(part) }))
    .filter(({ rank }) => rank >= 0)
    .sort((x, y) => x.rank - y.rank);
}

export class Surveyor {
  constructor(
    private readonly subject: Subject,
    private readonly traps: Traps,
    private readonly letters: readonly Letter[],
    private readonly jobs: number,
  ) {}

  private async survey<T, Part>(
    items: readonly T[],
    work: (item: T, copy: Copy) => Promise<Part>,
  ): Promise<Survey<Part>> {
    const parts: (Part & Surveyed)[] = [];
    await inParallel(items, this.jobs, (item) =>
      withCopy(this.subject, this.traps.bytes, async (copy) => {
        const start = performance.now();
        const part = await work(item, copy);
        parts.push({
          ...part,
          seconds: (performance.now() - start) / 1000,
          executed: this.traps.executedIn(copy.file),
        });
      }),
    );
    return parts.sort((x, y) => x.seconds - y.seconds);
  }

  netlib(): Promise<Survey<NetlibPart>> {
    const runs = this.subject.runs().filter((each) => this.letters.some((letter) => hasPrecision(each, letter)));
    return this.survey(runs, async (each, { place }) => {
      const lines: string[] = [];
      for await (const line of linesOf(each, { ...place, preload: this.traps.handler, seconds: SECONDS }))
        lines.push(line);
      if (lines.at(-1) !== ENDED_WELL) throw new Error(`${each.program} < ${each.file} ${lines.at(-1)}`);
      return { ...each, lines };
    });
  }

  async ours(): Promise<Survey<OwnPart>> {
    const { LD_PRELOAD = '' } = process.env;
    process.env.LD_PRELOAD = this.traps.handler;
    try {
      return await this.survey(ownParts(this.subject, this.letters), async (part, { target }) => {
        await run({ ...target, suite: [part.suite], precision: [part.letter] });
        return part;
      });
    } finally {
      process.env.LD_PRELOAD = LD_PRELOAD;
    }
  }
}
