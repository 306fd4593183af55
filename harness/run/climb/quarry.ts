/** One test in one precision, and the legal cases of it that a hunt can make up. */
import { hermitianEigenvalues } from '../../../checks/reference/spectrum.ts';
import { Matrix, unitScale } from '../../../matgen/matrix/matrix.ts';
import { type Precision, precisions } from '../../../matgen/matrix/precision.ts';
import { type Iseed, Random } from '../../../matgen/matrix/random.ts';
import { anySmall, chance, oneOf } from '../../../matgen/variations/draws.ts';
import { type Form, inForm } from '../../../matgen/variations/form.ts';
import { startingMatrix } from '../../../matgen/variations/starts.ts';
import { varied } from '../../../matgen/variations/variations.ts';
import { fromPlain, type PlainMatrix } from '../../input/matrices/plain.ts';
import { examined } from '../../input/matrices/user-matrix.ts';
import { adoptedSteps, formsOf, objectionTo } from '../../kit/adoption.ts';
import type { Draw } from '../../kit/context.ts';
import type { Requests, Settings } from '../../kit/settings.ts';
import { type Test, testsOf } from '../../kit/suite.ts';
import { orderOf, type Point, type Step, valuesOf } from '../../kit/sweep.ts';
import { suiteNamed } from '../../suites/index.ts';
import { JobCases } from '../plan/cases.ts';
import type { Item, Job, Trial } from '../plan/plan.ts';

/** A case with its trial. */
export type Hunted = Item & { readonly trial: Trial };

/** What stays the same through one climb. */
export interface Ground {
  readonly job: number;
  /** Its place in the job's suite. */
  readonly test: number;
  /** The level whose lists of types and options are drawn from, and the dimensions that a case may have. */
  readonly requests: Requests & { readonly sizes: readonly number[] };
  /** Whether entries may come near underflow and overflow. */
  readonly extreme: boolean;
}

/** Unless extreme input is wanted, the largest entry is within this factor of 1, where no check is named for its scale. */
const MOST_SCALE = 2 ** 10;

/** And an entry below ulp to this power, beside the largest, becomes zero. A product of two such is still a normal number. */
const DEEPEST = 2.5;

/** A test whose orders are fixed is hunted at those up to here. */
const FIXED_ORDERS = 70;

export const someIseed = (random: Random): Iseed => {
  const digit = (): number => random.integer(0, 4095);
  return [digit(), digit(), digit(), digit() | 1];
};

/** JSON keeps no sign of zero, so no case has one. */
function listed(a: Matrix): PlainMatrix<number[]> {
  const plane = (part: Matrix): number[] => part.toArray().map((x) => x + 0);
  return { rows: a.rows, cols: a.cols, re: plane(a), ...(a.complex && { im: plane(a.imagPart()) }) };
}

export const matricesOf = ({ entries = [] }: Trial): Matrix[] => entries.map((plain) => fromPlain('a matrix', plain));

/** Shifted, if need be, until its least eigenvalue is a share of the largest that rounding cannot undo. */
function madeDefinite(a: Matrix, random: Random): Matrix {
  const spectrum = hermitianEigenvalues(a);
  const [least, most] = [spectrum[0], spectrum[a.rows - 1]];
  const margin = 16 * a.rows * random.precision.ulp;
  if (least > margin * most) return a;
  return a.plus(Matrix.identity(a.rows), (most - least || Math.abs(most) || 1) * (margin + anySmall(random)) - least);
}

export class Quarry {
  readonly precision: Precision;
  /** Of the matrices that the test takes from outside: none, one or two. */
  readonly forms: readonly Form[];
  private readonly test: Test;
  /** For a test that borrows a few problems of another: those. */
  private chosen: Point[] | undefined;

  constructor(
    private readonly job: Job,
    readonly ground: Ground,
  ) {
    this.precision = precisions[job.precision];
    this.test = testsOf(suiteNamed(job.suite))[ground.test];
    this.forms = formsOf(this.test.source.adoption);
  }

  /** Fills in the parameters of these steps, keeping those of `like` where they are legal. False at a dead end. */
  private walk(
    steps: readonly Step[],
    point: Point,
    settings: Settings,
    random: Random,
    like?: Trial['pins'],
  ): boolean {
    for (const step of steps) {
      if (step.thins) continue;
      const values = valuesOf(step.whole ? { ...step, axis: step.whole } : step, point, settings);
      const { key } = step;
      if (values.length === 0) return false;
      if (key !== undefined)
        point[key] = values.find((value) => String(value) === like?.[key]) ?? oneOf(values, random);
    }
    return true;
  }

  /** The case of this problem with some options. */
  private caseOf(
    problem: Point,
    trial: Omit<Trial, 'pins' | 'tests'>,
    random: Random,
    like?: Trial['pins'],
  ): Hunted | undefined {
    const point = { ...problem };
    if (!this.walk(this.test.steps, point, { ...trial.requests, precision: this.precision }, random, like))
      return undefined;
    const pins = Object.fromEntries(Object.entries(point).map(([key, value]) => [key, String(value)]));
    return { job: this.ground.job, source: 0, point: problem, trial: { ...trial, tests: [this.ground.test], pins } };
  }

  private drawnProblem(requests: Requests, random: Random, like?: Trial['pins']): Point | undefined {
    const { source } = this.test;
    if (source.choose) {
      const own = new JobCases({ ...this.job, tests: [this.ground.test] });
      this.chosen ??= Array.from(own.problems(), ({ point }) => point);
      return this.chosen.length > 0 ? oneOf(this.chosen, random) : undefined;
    }
    const problem: Point = {};
    const found = this.walk(source.steps, problem, { ...requests, precision: this.precision }, random, like);
    // A list that takes no notice of the sizes may hold large orders.
    return found && orderOf(problem) <= Math.max(...this.ground.requests.sizes, FIXED_ORDERS) ? problem : undefined;
  }

  /** A case whose matrices the suite draws itself, from a new seed. */
  drawn(random: Random, like?: Trial['pins'], sizes = this.ground.requests.sizes): Hunted | undefined {
    const requests = this.test.source.choose ? this.job.requests : { ...this.ground.requests, sizes };
    const problem = this.drawnProblem(requests, random, like);
    return problem && this.caseOf(problem, { requests, iseed: someIseed(random) }, random, like);
  }

  /** A case on these very matrices, if they are legal for the test. It has the seed and the options of `like`. */
  posed(matrices: readonly Matrix[], random: Random, like?: Partial<Trial>): Hunted | undefined {
    const { precision, test } = this;
    const { adoption, steps } = test.source;
    const matrix = examined(matrices, precision);
    if (!adoption || typeof matrix === 'string' || objectionTo(adoption, matrix, precision)) return undefined;
    const [requests, problem] = [{ level: this.ground.requests.level, matrix }, {}];
    if (
      !this.walk(
        adoptedSteps(steps, adoption, matrix, precision),
        problem,
        { ...requests, precision },
        random,
        like?.pins,
      )
    )
      return undefined;
    const entries = matrices.map((a) => listed(a.rounded(precision)));
    return this.caseOf(problem, { requests, iseed: like?.iseed ?? someIseed(random), entries }, random, like?.pins);
  }

  private inRange(given: Matrix, random: Random): Matrix {
    const { ulp, safeMin } = this.precision;
    const largest = given.normMax();
    if (this.ground.extreme)
      return chance(0.05, random) ? given.scaled(unitScale(largest) * (safeMin / ulp ** 2) ** random.real()) : given;
    const a = Math.max(largest, 1 / largest) > MOST_SCALE ? given.scaled(unitScale(largest)) : given.copy();
    const [entries, floor] = [a.reshaped(a.size, 1), a.normMax() * ulp ** DEEPEST];
    const kept = (x: number): number => (Math.abs(x) < floor ? 0 : x);
    for (let k = 0; k < a.size; k++) entries.set(k, 0, kept(entries.re(k)), kept(entries.im(k)));
    return a;
  }

  /** A case on these matrices after some variations, and after what it takes to make them legal. */
  variant(start: readonly Matrix[], count: number, random: Random, like?: Partial<Trial>): Hunted | undefined {
    let matrices = start;
    for (let k = 0; k < count && matrices[0].size > 0; k++) matrices = varied(matrices, random);
    const [{ rows, cols }] = matrices;
    const fits = (order: number): boolean => order > 0 && this.ground.requests.sizes.includes(order);
    if (!fits(rows) || !fits(cols) || (this.forms[0].square && rows !== cols)) return undefined;
    if (!matrices.every((a) => a.normMax() < Infinity)) return undefined;
    const legal = matrices.map((given, k) => {
      const a = inForm(given.copy(this.precision.complex), this.forms[k]);
      return this.inRange(this.forms[k].definite ? madeDefinite(a, random) : a, random);
    });
    return this.posed(legal, random, like);
  }

  /** Matrices to start from: those of one of the suite's own types, or else of our patterns. */
  start(random: Random): Matrix[] | undefined {
    const { sizes, types } = this.ground.requests;
    if (!types && chance(0.75, random)) {
      const rows = oneOf(sizes, random);
      const cols = this.forms[0].square || chance(1 / 2, random) ? rows : oneOf(sizes, random);
      return rows * cols > 0 ? this.forms.map(() => startingMatrix(rows, cols, random)) : undefined;
    }
    const { precision } = this;
    const problem = this.drawnProblem(this.ground.requests, random);
    if (!problem) return undefined;
    const draw: Draw = {
      precision,
      settings: { ...this.ground.requests, precision },
      random: new Random(someIseed(random), precision),
    };
    const made: { a?: unknown; b?: unknown } = this.test.source.generate(Object.assign({}, problem, draw));
    const matrices = [made.a, made.b].slice(0, this.forms.length);
    return matrices.every((a) => a instanceof Matrix) ? matrices : undefined;
  }
}
