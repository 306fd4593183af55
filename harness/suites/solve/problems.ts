/** The problems of the general and positive definite paths. */
import type { LinearShape, LinearType } from '../../../matgen/linear-types.ts';
import { orders, type Settings, typesOf } from '../../suite/index.ts';
import type { Sweep } from '../../suite/suite.ts';
import { systemOf } from './system.ts';
import type { Shape, Systems } from './variant.ts';

export const linearOrders = orders('n', {
  quick: [0, 1, 2, 5, 19],
  standard: [0, 1, 2, 3, 5, 10, 33, 50, 67, 131],
  stress: [0, 1, 2, 3, 4, 5, 7, 10, 16, 33, 50, 67, 131, 261],
});

/** The row counts beside n columns: a file's list, else a square matrix and at some orders a wide and a tall one. */
export function rowCounts({ n }: Shape, { sizes, lists, level }: Settings): readonly number[] {
  if (lists?.m) return sizes ?? lists.m;
  if (level === 'quick' && n !== 5 && !sizes) return [n];
  return [...new Set([n, Math.floor(0.6 * n), n + 3 + (n >> 3), ...(level === 'quick' || n > 10 ? [] : [0, 1])])];
}

/** Netlib's bandwidths beside a dimension: none, more than all, three quarters and one quarter. */
const bandwidths = (n: number): number[] => [
  ...new Set([0, n + ((n + 1) >> 2), Math.max(0, (3 * n - 1) >> 2), (n + 1) >> 2]),
];

/** The bandwidths of a matrix's rows or columns. Where time is short only the quarter and three quarters are tried. */
export const someBandwidths = (n: number, { fromFile, level }: Settings): number[] =>
  fromFile || n <= { quick: 2, standard: 10, stress: 33 }[level] ? bandwidths(n) : bandwidths(n).slice(2);

export interface Path {
  readonly all: Systems;
  readonly square: Systems;
  /** The square ones without a bad pivot. */
  readonly regular: Systems;
  readonly fails: (problem: Shape) => boolean;
}

/** `width` is the bandwidth where the shapes name none. */
function shapeOf({ n, m = n, kd, kl = kd, ku = kd }: Shape, width?: number): LinearShape {
  return { m, n, kl: kl ?? width ?? Math.max(0, m - 1), ku: ku ?? width ?? Math.max(0, n - 1) };
}

/** Each type of a table in each of these shapes. An empty matrix has only one type. */
export function pathOf(types: readonly LinearType[], shapes: Sweep<Shape>, width?: number): Path {
  const all = shapes
    .and({ type: typesOf(types) })
    .where(({ n, m = n, type }, settings) => {
      const { leastOrder = 1, from } = types[type - 1];
      if (m === 0 || n === 0)
        return type === (settings.types ? typesOf(types)(undefined, settings).find((k) => !types[k - 1].badPivot) : 1);
      return (from ? Math.min(m, n) : n) >= leastOrder;
    })
    .generate((problem) => {
      const { make, badPivot } = types[problem.type - 1];
      const shape = shapeOf(problem, width);
      const options = { badPivot: badPivot?.(Math.min(shape.m, shape.n)), width: shape.kl + shape.ku + 1 };
      return systemOf(make(shape, problem.random), problem.random, options);
    });
  const fails = ({ type = 1 }: Shape): boolean => types[type - 1].badPivot !== undefined;
  const square = all.where(({ n, m = n }) => m === n);
  return { all, square, regular: square.where((problem) => !fails(problem)), fails };
}

export const withUplo = (
  { all, square, regular, fails }: Path,
  uplo: (_: unknown, settings: Settings) => readonly ('U' | 'L')[] = () => ['U', 'L'],
): Path => ({
  all: all.each({ uplo }),
  square: square.each({ uplo }),
  regular: regular.each({ uplo }),
  fails,
});
