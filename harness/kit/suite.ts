/**
 * How suites are put together: `sweep` lists problems, `generate` draws the matrices of one, `each` lists the
 * options to try on it, and `test` calls and judges. One problem, test and choice of options is a case.
 */
import type { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Signature } from '../signature/signature.ts';
import type { Adoption } from './adoption.ts';
import type { Context, Draw } from './context.ts';
import { type Count, limit, oneIn, oneValueOf, sample, scatter } from './sample.ts';
import type { Settings } from './settings.ts';
import { type Axes, condition, type Point, type PointOf, type Step, stepsOf } from './sweep.ts';

/** A kind of problem. All tests of one source share each problem's matrices, and must not change them. */
export interface Source {
  readonly steps: readonly Step[];
  readonly generate: (problem: Point & Draw) => object;
  /** The matrix in words, where no table of types gives them. */
  readonly describe?: (problem: Point) => string;
  /** Set if it can take the user's matrix, which `generate` then gets as `adopted`. */
  readonly adoption?: Adoption;
  /** Picks the problems that run, where that is not all. A case id may still name any. */
  readonly choose?: (problems: Iterable<Point>, settings: Settings) => Iterable<Point>;
}

export interface Test {
  readonly source: Source;
  readonly steps: readonly Step[];
  /** The families that it judges. The first names its cases. */
  readonly judges: readonly Signature[];
  readonly run: (context: Point & Context) => void;
  /** In place of the suite's default threshold. */
  readonly threshold?: number;
  /** For the rules of a netlib path, where its routine does not tell it from other tests. */
  readonly name?: string;
}

export const named = (name: string, test: Test): Test => ({ ...test, name });

/** Tests on problems with parameters P and matrices D. */
export class Problems<P, D> {
  constructor(
    private readonly source: Source,
    private readonly steps: readonly Step[] = [],
  ) {}

  each<const A extends Axes<P>>(axes: A): Problems<P & PointOf<A>, D> {
    return new Problems(this.source, [...this.steps, ...stepsOf(axes)]);
  }

  /** Like `each`, but a problem gets only `count` of the combinations, and its neighbours get the next ones. */
  sample<const A extends Axes<P>>(axes: A, count: Count<P> = 1): Problems<P & PointOf<A>, D> {
    return new Problems(this.source, [...this.steps, ...sample([...this.source.steps, ...this.steps], axes, count)]);
  }

  /** Like `each`, but a case gets one value of each, as if at random. For more options than `sample` can go round. */
  scatter<const A extends Axes<P>>(axes: A): Problems<P & PointOf<A>, D> {
    return new Problems(this.source, [...this.steps, ...scatter([...this.source.steps, ...this.steps], axes)]);
  }

  /** Leaves out what is illegal or has no meaning. */
  where(holds: (known: P, settings: Settings) => boolean): Problems<P, D> {
    return new Problems(this.source, [...this.steps, condition(holds)]);
  }

  /** Leaves out what is not worth its time. */
  limit(holds: (known: P, settings: Settings) => boolean): Problems<P, D> {
    return new Problems(this.source, [...this.steps, limit(holds)]);
  }

  /** Keeps one in `count` of the cases so far, spread over all their parameters. */
  oneIn(count: Count<P>): Problems<P, D> {
    return new Problems(this.source, [...this.steps, oneIn([...this.source.steps, ...this.steps], count)]);
  }

  /** Samples a parameter of the problem, such as `tuning`, of which other tests on the same matrices need every value. */
  oneValueOf(key: keyof P & string): Problems<P, D> {
    return new Problems(this.source, [...this.steps, oneValueOf([...this.source.steps, ...this.steps], key)]);
  }

  test(judges: Signature | readonly Signature[], run: (context: P & D & Context) => void): Test {
    return { source: this.source, steps: this.steps, judges: [judges].flat(), run: run as unknown as Test['run'] };
  }
}

/** The problems, before their matrices are drawn. The methods that `Problems` has too mean the same here. */
export class Sweep<P> {
  constructor(
    private readonly steps: readonly Step[],
    private readonly adoption?: Adoption,
  ) {}

  /** More parameters, whose lists may depend on those so far. */
  and<const A extends Axes<P>>(axes: A): Sweep<P & PointOf<A>> {
    return new Sweep([...this.steps, ...stepsOf(axes)], this.adoption);
  }

  where(holds: (known: P, settings: Settings) => boolean): Sweep<P> {
    return new Sweep([...this.steps, condition(holds)], this.adoption);
  }

  sample<const A extends Axes<P>>(axes: A, count: Count<P> = 1): Sweep<P & PointOf<A>> {
    return new Sweep([...this.steps, ...sample(this.steps, axes, count)], this.adoption);
  }

  limit(holds: (known: P, settings: Settings) => boolean): Sweep<P> {
    return new Sweep([...this.steps, limit(holds)], this.adoption);
  }

  oneIn(count: Count<P>): Sweep<P> {
    return new Sweep([...this.steps, oneIn(this.steps, count)], this.adoption);
  }

  /** Lets `--matrix` stand in for the drawn matrices, if there are `needs`, and it meets them. With `needsOfB` it must be a pair. */
  adopting(needs: Adoption['needs'] | undefined, settles: Adoption['settles'], needsOfB?: Adoption['needs']): Sweep<P> {
    return new Sweep(this.steps, needs && { needs, settles, needsOfB });
  }

  generate<D extends object>(
    generate: (problem: P & Draw & { readonly adopted?: Matrix; readonly adoptedB?: Matrix }) => D,
    words?: string | ((problem: P) => string),
  ): Problems<P, D> {
    const describe = typeof words === 'string' ? (): string => words : words;
    return new Problems({ steps: this.steps, generate, describe, adoption: this.adoption } as unknown as Source);
  }

  /** For problems whose tests make their own matrices. */
  described(words: string | ((problem: P) => string)): Problems<P, object> {
    return this.generate(() => ({}), words);
  }
}

export const sweep = <const A extends Axes<unknown>>(axes: A): Sweep<PointOf<A>> => new Sweep(stepsOf(axes));

export interface Suite {
  readonly name: string;
  /** One line for `list`. */
  readonly title: string;
  /** The default threshold: that of netlib's input file for these routines. */
  readonly threshold: number;
  /** Set if it runs only when named, or at this level. */
  readonly from?: 'stress';
  /** Set if its `n` is the length of a vector, which costs far less than a matrix of that order. */
  readonly onVectors?: boolean;
  /** Set if its matrices are large and the same for every seed, so that a hunt has nothing to search. */
  readonly fixed?: boolean;
  /** A second name, which selects the complex precisions. */
  readonly complexName?: string;
  /** The tests of computational routines and of drivers, which an input file switches on and off apart. */
  readonly tests: readonly Test[];
  readonly drivers?: readonly Test[];
}

/** Makes the suites of a family that share a threshold, each from single tests and lists of them. */
export const suitesAt =
  (threshold: number) =>
  (name: string, title: string, ...tests: (Test | readonly Test[])[]): Suite => ({
    name,
    title,
    threshold,
    tests: tests.flat(),
  });

export const testsOf = (suite: Suite): readonly Test[] => [...suite.tests, ...(suite.drivers ?? [])];

/** The families that these suites judge, each once. */
export const signaturesOf = (suites: readonly Suite[]): Signature[] => [
  ...new Set(suites.flatMap(testsOf).flatMap(({ judges }) => judges)),
];
