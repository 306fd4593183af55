/** A matrix with all that the tests of its equations share, and the axes that they sweep. */
import { Equation, type Operator, operatorOf, transposed } from '../../../../checks/solve/solve.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import type { Matrix, Trans } from '../../../../matgen/matrix/matrix.ts';
import { Random } from '../../../../matgen/matrix/random.ts';
import {
  listed,
  type PerLevel,
  type Problems,
  type Settings,
  type Tuning,
  tuning,
  tunings,
  tuningValues,
} from '../../../kit/index.ts';

export interface System {
  /** All of it, also where routines take one triangle. */
  readonly a: Matrix;
  /** The place from 1 of the pivot at which its factorization fails, or 0. */
  readonly badPivot: number;
  /** Whether it is one of a sweep over powers of two, whose checks get names of their own. */
  readonly anyScale?: boolean;
  /** Set if rounding decides whether a pivot is zero, as it does in a user's singular matrix. */
  readonly doubtful?: boolean;
  /** op(A). */
  readonly operator: (trans?: Trans) => Operator;
  /** op(A) X = B for a random X. Ask for it before making other matrices, since it keeps all that was made so far. */
  readonly equation: (nrhs: number, trans?: Trans) => Equation;
}

export interface SystemOptions {
  readonly badPivot?: number;
  /** The number of diagonals of a band matrix. */
  readonly width?: number;
  /** A power of two: the size of the solutions. */
  readonly solutionSize?: number;
}

/** The solutions are drawn from where `random` stands, whichever case asks for them first. */
export function systemOf(a: Matrix, random: Random, options: SystemOptions = {}): System {
  const { badPivot = 0, width = a.rows, solutionSize = 1 } = options;
  const { iseed, precision } = random;
  const plain = lazy(() => operatorOf(a, badPivot > 0));
  const T = lazy(() => transposed(plain(), 'T'));
  const operators = { N: plain, T, C: a.complex ? lazy(() => transposed(plain(), 'C')) : T };
  const solutions: (() => Matrix)[] = [];
  const equations = { N: [], T: [], C: [] } as Record<Trans, (() => Equation)[]>;
  return {
    a,
    badPivot,
    operator: (trans = 'N') => operators[trans](),
    equation(nrhs, trans = 'N') {
      solutions[nrhs] ??= lazy(() =>
        new Random(iseed, precision).matrix(a.cols, nrhs).scaled(solutionSize).rounded(precision),
      );
      const known = equations[trans === 'C' && !a.complex ? 'T' : trans];
      // The inverse is made now, while there is nothing else that keeping it would keep too.
      operators[trans]().condition();
      known[nrhs] ??= lazy(
        () => new Equation(operators[trans](), solutions[nrhs](), precision, Math.min(width, a.rows) + 1),
      );
      return known[nrhs]();
    },
  };
}

const sideCounts = listed('nrhs', { quick: [2], standard: [1, 2, 15], stress: [1, 2, 15, 37] });

type WithSides<P, D> = Problems<P & { nrhs: number }, D>;

/** Each number of right-hand sides. The larger orders get only the last. */
export const withRightSides = <P extends { n: number }, D>(problems: Problems<P, D>): WithSides<P, D> =>
  problems
    .each({ nrhs: sideCounts })
    .limit(({ n, nrhs }, settings) => n <= 20 || nrhs === sideCounts(undefined, settings).at(-1));

/** One number of right-hand sides: a file's first, as netlib's drivers take it, or else each of a few in turn. */
export const withDriverSides = <P, D>(problems: Problems<P, D>): WithSides<P, D> =>
  problems.sample({ nrhs: (_: unknown, { lists }: Settings) => lists?.nrhs?.slice(0, 1) ?? [1, 2, 3, 4, 5] });

const blocked = (nb: number): Tuning => tuning({ nb, nbmin: 2 });
const levelBlocks: PerLevel<Tuning> = {
  quick: ['', blocked(3)],
  standard: ['', blocked(3), blocked(20)],
  stress: ['', ...[1, 2, 3, 7, 20, 64].map(blocked)],
};
const distinctBlocks = new WeakMap<readonly Tuning[], { tuning: Tuning; nb: number }[]>();

/**
 * One tuning for each block size, since these factorizations have no crossover. After the first, those are left out
 * that are wider than a band, and so would all do the same. Name the parameter `tuning`.
 */
export function blockSizes({ kd, kl = kd }: { n: number; kd?: number; kl?: number }, settings: Settings): Tuning[] {
  const all = tunings(levelBlocks)(undefined, settings);
  let distinct = distinctBlocks.get(all);
  if (!distinct) {
    const sizes = all.map((each) => tuningValues(each).nb ?? 0);
    distinct = all.map((tuning, k) => ({ tuning, nb: sizes[k] })).filter(({ nb }, k) => sizes.indexOf(nb) === k);
    distinctBlocks.set(all, distinct);
  }
  return distinct.filter(({ nb }, k) => k === 0 || nb <= (kl ?? Infinity)).map(({ tuning }) => tuning);
}
