/** From a job to its problems, and from a problem to its cases with their ids and seeds. */
import xor128 from 'seedrandom/lib/xor128.js';
import { precisions } from '../../matgen/precision.ts';
import type { Iseed } from '../../matgen/random.ts';
import { adoptedSteps } from '../suite/adoption.ts';
import type { Settings } from '../suite/settings.ts';
import { type Source, type Test, testsOf } from '../suite/suite.ts';
import { DIMENSIONS, idPart, type Point, points, pointsInPlace } from '../suite/sweep.ts';
import { suiteNamed } from '../suites/index.ts';
import type { Job } from './plan.ts';

export interface Case {
  readonly test: Test;
  /** The problem's parameters and the test's options. It changes as the cases go by. */
  readonly point: Point;
}

/** A job with its tests looked up, and grouped by the source of their problems. */
export class JobCases {
  readonly settings: Settings;
  readonly groups: readonly { readonly source: Source; readonly tests: readonly Test[] }[];

  constructor(readonly job: Job) {
    this.settings = { ...job.requests, precision: precisions[job.precision] };
    const all = testsOf(suiteNamed(job.suite));
    const tests = job.tests.map((index) => all[index]);
    const sources = [...new Set(tests.map(({ source }) => source))];
    const { matrix, precision } = this.settings;
    this.groups = sources.map((drawn) => {
      const own = tests.filter((test) => test.source === drawn);
      if (!matrix || !drawn.adoption) return { source: drawn, tests: own };
      const steps = adoptedSteps(drawn.steps, drawn.adoption, matrix, precision);
      const source = { ...drawn, steps, describe: (): string => 'your own' };
      return { source, tests: own.map((test) => ({ ...test, source })) };
    });
  }

  *problems(): Generator<{ source: number; point: Point }> {
    for (const [source, group] of this.groups.entries()) {
      const { steps, choose } = group.source;
      const all = points(steps, {}, this.settings, this.job.pins);
      for (const point of choose && !this.job.pins ? choose(all, this.settings) : all)
        yield { source, point: { ...point } };
    }
  }

  *cases(source: number, problem: Point): Generator<Case> {
    // Most tests have a case or two, or none, and a copy of the problem for each would cost more than those do.
    const point = { ...problem };
    for (const test of this.groups[source].tests) {
      const current = { test, point };
      for (const _ of pointsInPlace(test.steps, point, this.settings, this.job.pins)) yield current;
      for (const { key } of test.steps) if (key !== undefined && point[key] !== undefined) point[key] = problem[key];
    }
  }

  caseAt(source: number, problem: Point, ordinal: number): Case | undefined {
    let left = ordinal;
    for (const current of this.cases(source, problem)) if (left-- === 0) return current;
    return undefined;
  }

  threshold(test: Test): number {
    return (this.job.fixedThreshold ? undefined : test.threshold) ?? this.job.threshold;
  }

  /** The routine that names a test's cases. */
  lead(test: Test): string {
    return test.judges[0].names[this.job.precision] ?? '';
  }

  id({ test, point }: Case): string {
    const { suite, precision } = this.job;
    const lead = this.lead(test);
    const borrowed = lead.startsWith(precision) ? '' : `/precision=${precision}`;
    return `${suite}/${lead}${borrowed}${idPart(test.source.steps, point)}${idPart(test.steps, point)}`;
  }

  /** The ISEED of a problem: from the run's seed, the precision and the problem's part of the id, and nothing else. */
  iseed(source: Source, point: Point): Iseed {
    if (this.job.iseed) return this.job.iseed;
    const generator = xor128(`${this.job.seed}/${this.job.precision}${idPart(source.steps, point)}`);
    const digit = (): number => generator.int32() >>> 20;
    return [digit(), digit(), digit(), digit() | 1];
  }

  /** The matrix of a problem in words. */
  describe(source: Source, point: Point, iseed: Iseed): string {
    const types = source.steps.flatMap(({ key = '', axis }) => {
      const type = typeof axis === 'function' ? axis.table?.[Number(point[key]) - 1] : undefined;
      return type ? [`${type.words} (${key} ${point[key]}, ${type.name})`] : [];
    });
    const sizes = source.steps
      .filter(({ key = '' }) => DIMENSIONS.includes(key))
      .map(({ key = '' }) => `${key} = ${point[key]}`);
    return [...(source.describe ? [source.describe(point)] : types), ...sizes, `ISEED = ${iseed.join(',')}`].join('; ');
  }
}
