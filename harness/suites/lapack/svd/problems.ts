/** The matrices that the SVD suites share. */
import { bidiagonalForm, bidiagonalSingularValues, singularValues } from '../../../../checks/reference/spectrum.ts';
import { type Bidiagonal, denseBidiagonal } from '../../../../checks/svd/svd.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Dimensions } from '../../../../matgen/types/matrix-type.ts';
import { bidiagonalTypes, svdTypes } from '../../../../matgen/types/svd/matrices.ts';
import { needs, type Problems, type Settings, shapes, sweep, tuning, tunings, typesOf } from '../../../kit/index.ts';

/** A matrix, and its singular values by our own arithmetic, descending. */
export interface SvdProblem {
  readonly a: Matrix;
  readonly sigma: () => readonly number[];
}

export interface BidiagonalProblem extends SvdProblem, Required<Bidiagonal> {}

export interface ReductionProblem extends SvdProblem {
  /** A bidiagonal matrix of the same kind: our own reduction of A, rounded. */
  readonly bidiagonal: () => BidiagonalProblem;
}

// biome-ignore format: a table
const small = [[0, 0], [0, 3], [3, 0], [1, 1], [1, 2], [3, 1], [2, 2], [3, 3], [5, 4], [4, 5], [10, 10], [10, 16], [16, 10], [21, 7], [7, 21]];
// Divide and conquer begins past 25, and the blocked reduction past 128.
// biome-ignore format: a table
const large = [[30, 40], [40, 30], [67, 33], [33, 67], [139, 131], [131, 139]];

// biome-ignore format: a table
const rectangles = shapes(['m', 'n'], {
  quick: [[0, 2], [1, 1], [2, 2], [9, 4], [4, 9], [6, 7], [28, 27]],
  standard: [...small, ...large],
  stress: [...small, [4, 4], [5, 5], [6, 6], [7, 4], [4, 7], [33, 33], ...large, [261, 131]],
});

const tuned = tunings({ quick: [''], standard: ['', tuning({ nb: 3, nbmin: 2, nx: 0, smlsiz: 4 })] });

/** From this order on, a level tries fewer types and options. */
export const isLarge = ({ m, n }: Dimensions, { level }: Settings): boolean =>
  Math.min(m, n) > (level === 'quick' ? 20 : 25);

/** These orders are there to reach the blocked code, and get one type and one workspace. */
export const isHuge = ({ m, n }: Dimensions): boolean => Math.min(m, n) > 70;

/** Large matrices and quick runs are of the `usual` types unless others are named, and only middling ones meet small blocks. */
const affordable =
  (usual: readonly number[]) =>
  (problem: Dimensions & { type: number; tuning: string }, settings: Settings): boolean => {
    const { m, n, type, tuning } = problem;
    const { level, types } = settings;
    const large = isLarge(problem, settings);
    if (tuning !== '' && (large || Math.min(m, n) <= 5)) return false;
    if (types) return true;
    if (isHuge(problem)) return type === usual[0];
    return usual.includes(type) || level === 'stress' || (level === 'standard' && !large);
  };

/** Every exponent near the ends of a range, and about a hundred between them. */
function exponents(least: number, most: number): number[] {
  const step = Math.ceil((most - least) / 100);
  const all = span(least, most);
  return all.filter((exponent) => exponent % step === 0 || exponent < least + 8 || exponent > most - 8);
}

/** The exponents at which a routine that does not scale its input has every right to be accurate. */
function safeExponents({ safeMin, ulp }: Precision): number[] {
  const most = -Math.log2(safeMin / ulp);
  return exponents(-most, most);
}

/** Down to subnormal entries, and up to where a small matrix still has a norm. */
const allExponents = ({ safeMin, ulp }: Precision): number[] =>
  exponents(Math.log2(safeMin * ulp) + 4, -Math.log2(safeMin) - 3);

// biome-ignore format: a table
const scaled = (range: (precision: Precision) => number[]) =>
  sweep(shapes(['m', 'n'], { quick: [[1, 1], [3, 3], [7, 3], [3, 4]] }))
    .limit((_, { level, sizes }) => level === 'stress' && !sizes)
    .and({ exponent: (_, { precision }) => range(precision) });

const scaledWords = ({ exponent }: { exponent: number }): string => `random entries from (−1, 1), times 2^${exponent}`;

export const svdProblem = (a: Matrix): SvdProblem => ({ a, sigma: lazy(() => singularValues(a)) });

export function reductionProblem(a: Matrix, { round }: Precision, isBidiagonal = false): ReductionProblem {
  const uplo = a.rows < a.cols ? 'L' : 'U';
  const bidiagonal = lazy((): BidiagonalProblem => {
    const count = Math.min(a.rows, a.cols);
    const form = isBidiagonal
      ? { d: a.diagonal().toArray(), e: a.diagonal(uplo === 'L' ? -1 : 1).toArray() }
      : bidiagonalForm(a);
    const [d, e] = [form.d.map(round), form.e.slice(0, Math.max(0, count - 1)).map(round)];
    return { d, e, uplo, a: denseBidiagonal({ d, e, uplo }), sigma: lazy(() => bidiagonalSingularValues(d, e)) };
  });
  return { ...svdProblem(a), bidiagonal };
}

export const forRoutines = sweep({ ...rectangles, type: typesOf(bidiagonalTypes), tuning: tuned })
  .limit(affordable([13, 8, 9, 16, 20]))
  .adopting([needs.squareFactors], () => ({ type: 13 }))
  .generate(({ m, n, type, random, precision, adopted }) => {
    const { make, bidiagonal } = bidiagonalTypes[type - 1];
    return reductionProblem(adopted ?? make({ m, n }, random), precision, bidiagonal);
  });

export const routineSources: readonly Problems<Dimensions, ReductionProblem>[] = [
  forRoutines,
  scaled(safeExponents).generate(
    ({ m, n, exponent, random, precision }) => reductionProblem(random.matrix(m, n).scaled(2 ** exponent), precision),
    scaledWords,
  ),
];

export const driverSources: readonly Problems<Dimensions & { exponent?: number }, SvdProblem>[] = [
  sweep({ ...rectangles, type: typesOf(svdTypes), tuning: tuned })
    .limit(affordable([3, 5, 7]))
    .adopting([needs.squareFactors], () => ({ type: 3 }))
    .generate(({ m, n, type, random, adopted }) => svdProblem(adopted ?? svdTypes[type - 1].make({ m, n }, random))),
  scaled(allExponents).generate(({ m, n, exponent, random, precision }) => {
    const a = random.matrix(m, n);
    return svdProblem(a.scaled(2 ** exponent).rounded(precision));
  }, scaledWords),
];

/** The Jacobi drivers get A times `factor`, whose column norms overflow, and must return the values as a product. */
export const overflowing = sweep({ m: [40], n: [1, 5], entries: ['largest'] })
  .limit((_, { sizes, types }) => !sizes && !types)
  .generate(
    ({ m, n, random, precision }) => ({ ...svdProblem(random.matrix(m, n)), factor: 2 / precision.safeMin }),
    'random entries from (−1, 1), times the largest power of two',
  );
