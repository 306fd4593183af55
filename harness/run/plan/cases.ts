/** From a job to its problems, and from a problem to its cases with their ids and seeds. */
import xor128 from 'seedrandom/lib/xor128.js';
import { precisions } from '../../../matgen/matrix/precision.ts';
import type { Iseed } from '../../../matgen/matrix/random.ts';
import { adoptedSteps } from '../../kit/adoption.ts';
import type { Settings } from '../../kit/settings.ts';
import { type Source, type Suite, type Test, testsOf } from '../../kit/suite.ts';
import { DIMENSIONS, idPart, type Point, points, somePoint } from '../../kit/sweep.ts';
import { type Abi, inAbi } from '../../signature/abi.ts';
import { abiWithKey } from '../../signature/c-interfaces.ts';
import { letterOf, type Signature } from '../../signature/signature.ts';
import { suiteNamed } from '../../suites/index.ts';
import { stepsOnPath } from './path-rules.ts';
import type { Job, Trial } from './plan.ts';

export interface Case {
  readonly test: Test;
  /** The problem's parameters and the test's options. It changes as the cases go by. */
  readonly point: Point;
}

/** An object whose keys come and go. Without a prototype it is a hash table, and the engine does not track its shape. */
export const dictionaryOf = <T extends object>(start: T): T => Object.assign(Object.create(null), start);

/** Copies the values of a test's options, absent ones too. */
export function copyOptions(
  { steps }: Test,
  from: Readonly<Record<string, unknown>>,
  to: Record<string, unknown>,
): void {
  for (let k = 0; k < steps.length; k++) {
    const { key } = steps[k];
    if (key !== undefined) to[key] = from[key];
  }
}

/** The families that a test judges through this interface. The first names its cases. */
export const judgesIn = ({ judges }: Test, abi: Abi): Signature[] =>
  judges.flatMap((signature) => inAbi(signature, abi) ?? []);

/** A job with its tests looked up, and grouped by the source of their problems. */
export class JobCases {
  readonly suite: Suite;
  readonly abi: Abi;
  readonly settings: Settings;
  readonly groups: readonly { readonly source: Source; readonly tests: readonly Test[] }[];

  constructor(readonly job: Job) {
    this.abi = abiWithKey(job.abi);
    this.settings = Object.assign({}, job.requests, { precision: precisions[job.precision], abi: this.abi });
    this.suite = suiteNamed(job.suite);
    const all = testsOf(this.suite);
    const bySource = new Map<Source, Test[]>();
    for (const test of job.tests.map((index) => all[index]))
      bySource.set(test.source, [...(bySource.get(test.source) ?? []), test]);
    const { matrix, precision } = this.settings;
    const { rules, pins } = job;
    this.groups = [...bySource].map(([drawn, own]) => {
      if (rules && !pins) {
        const source = { ...drawn, steps: stepsOnPath(drawn.steps, rules) };
        return { source, tests: own.map((test) => ({ ...test, source, steps: stepsOnPath(test.steps, rules, test) })) };
      }
      if (!matrix || !drawn.adoption) return { source: drawn, tests: own };
      const steps = adoptedSteps(drawn.steps, drawn.adoption, matrix, precision);
      const words = [job.entries ? 'found by a hunt' : 'your own', job.file ?? []].flat().join(', ');
      const source = { ...drawn, steps, describe: (): string => words };
      return { source, tests: own.map((test) => ({ ...test, source })) };
    });
  }

  /** These cases, or the one of a hunt's trial. */
  narrowed(trial: Trial | undefined): JobCases {
    return trial ? new JobCases(Object.assign({}, this.job, trial)) : this;
  }

  *problems(ofSource = (_: number): boolean => true): Generator<{ source: number; point: Point }> {
    for (const [source, group] of this.groups.entries()) {
      if (!ofSource(source)) continue;
      const { steps, choose } = group.source;
      const all = points(steps, {}, this.settings, this.job.pins);
      for (const point of choose && !this.job.pins ? choose(all, this.settings) : all)
        yield { source, point: { ...point } };
    }
  }

  /** Visits the cases of a problem in order. It stops, and gives true, when `visit` does. */
  someCase(source: number, problem: Point, visit: (current: Case) => boolean): boolean {
    const { tests } = this.groups[source];
    // Most tests have a case or two, or none, and a copy of the problem for each would cost more than those do.
    const current = { test: tests[0], point: dictionaryOf(problem) };
    const visitCurrent = (): boolean => visit(current);
    for (let k = 0; k < tests.length; k++) {
      current.test = tests[k];
      if (somePoint(current.test.steps, current.point, this.settings, this.job.pins, visitCurrent)) return true;
      copyOptions(current.test, problem, current.point);
    }
    return false;
  }

  caseAt(source: number, problem: Point, ordinal: number): Case | undefined {
    let [left, found]: [number, Case?] = [ordinal];
    const there = this.someCase(source, problem, (current) => {
      found = current;
      return left-- === 0;
    });
    return there ? found : undefined;
  }

  threshold(test: Test): number {
    return (this.job.fixedThreshold ? undefined : test.threshold) ?? this.job.threshold;
  }

  /** The Fortran routine that a test is written for. */
  lead(test: Test): string {
    return test.judges[0].names[this.job.precision] ?? '';
  }

  id({ test, point }: Case): string {
    const { suite, precision } = this.job;
    const [signature] = judgesIn(test, this.abi);
    const name = signature.names[precision] ?? '';
    const borrowed = letterOf(signature, name) === precision ? '' : `/precision=${precision}`;
    const layout = this.abi.layout === 'row' ? '/layout=row' : '';
    return `${suite}/${name}${borrowed}${layout}${idPart(test.source.steps, point)}${idPart(test.steps, point)}`;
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
