/** The problems of the general and positive definite paths. */

import { span } from '../../../../matgen/matrix/lists.ts';
import type { Uplo } from '../../../../matgen/matrix/matrix.ts';
import { exponentRange, type Precision } from '../../../../matgen/matrix/precision.ts';
import { ANY_SCALE, type LinearShape, type LinearType } from '../../../../matgen/types/solve/systems.ts';
import { type Need, needs, orders, type Settings, typesOf } from '../../../kit/index.ts';
import type { Sweep } from '../../../kit/suite.ts';
import { systemOf } from './system.ts';
import type { Shape, Systems } from './variant.ts';

export const linearOrders = orders('n', {
  quick: [0, 1, 5, 19],
  standard: [0, 1, 2, 3, 5, 10, 33, 50, 67, 131],
  stress: [0, 1, 2, 3, 4, 5, 7, 10, 16, 33, 50, 67, 131, 261],
});

/** The row counts beside n columns: a file's list, else a square matrix and at most orders a wide and a tall one. */
export function rowCounts({ n }: Shape, { sizes, lists, level }: Settings): readonly number[] {
  // Netlib's drivers take every N, whatever its list of M holds.
  if (lists?.m) return [...new Set([...(sizes ?? lists.m), n])];
  if (level === 'quick' && n !== 5 && !sizes) return [n];
  return [...new Set([n, Math.floor(0.6 * n), n + 3 + (n >> 3), ...(level === 'quick' || n > 10 ? [] : [0, 1])])];
}

/** Three quarters of a dimension, and one quarter. */
const innerWidths = (n: number): number[] => [Math.max(0, (3 * n - 1) >> 2), (n + 1) >> 2];

/** Netlib's bandwidths beside a dimension: none, more than all, and the inner two. */
export const bandwidths = (n: number): number[] => [...new Set([0, n + ((n + 1) >> 2), ...innerWidths(n)])];

/** Large orders get only the inner bandwidths. */
export const isWorthwhileWidth = (width: number, n: number, { level }: Settings): boolean =>
  n <= { quick: 1, standard: 5, stress: 33 }[level] || innerWidths(n).includes(width);

/** The exponent of the safe minimum, negated. */
const reach = (precision: Precision): number => -exponentRange(precision).normal;

/**
 * The exponents at which the ANY_SCALE type is tried, from subnormal numbers of eight bits to the top, less the room
 * that elimination needs. They are dense at the ends, where squares leave the range, and where single precision
 * underflows. Four shapes get them.
 */
function exponents({ n, m = n, kd, kl = kd, ku = kd }: Shape, { precision }: Settings): number[] {
  const chosen = m === n ? [1, 2, 5].includes(n) : n === 1 && m === 4;
  if (!chosen || (kl !== undefined && (kl !== innerWidths(m)[0] || ku !== innerWidths(n)[0]))) return [];
  const [edge, digits] = [reach(precision), exponentRange(precision).digits];
  const [least, most] = [8 - edge - digits, edge + (n === 1 ? 1 : -2)];
  const dense = (e: number): boolean =>
    Math.abs(e) > edge - digits - 8 || Math.abs(Math.abs(e) - edge / 2) < digits / 2 || (e < -118 && e > -152);
  return span(least, most).filter((e) => e % (dense(e) ? (n === 2 || m === 4 ? 1 : 4) : 13) === 0 || e === most);
}

/** The parameter `scale`, for the types of a table. */
export const scalesOf =
  (types: readonly { name: string }[]) =>
  (shape: Shape & { type: number }, settings: Settings): (number | '')[] =>
    types[shape.type - 1].name === ANY_SCALE ? exponents(shape, settings) : [''];

/** Beside A of size 2^e, in turn: X of size 1, B of size 1, and the smaller or the larger of them near its limit. */
export function solutionSize(e: number, precision: Precision): number {
  const limit = reach(precision) + Math.log2(precision.ulp);
  const within = (x: number): number => Math.max(-limit, Math.min(limit, x));
  return 2 ** within([0, -e, -limit - Math.min(e, 0), limit - Math.max(e, 0), 0][Math.abs(e) % 5]);
}

/** Whether the inverse is in range too. `size` may spare one end of the range. */
export const invertible = ({ scale }: Shape, precision: Precision, size = Math.abs): boolean =>
  size(scale || 0) <= reach(precision) - 8;

export interface Path {
  /** For factorizations, whose results are in range whenever A is. */
  readonly all: Systems;
  /** The square ones whose inverse is in range too. */
  readonly square: Systems;
  /** Of those, the ones without a bad pivot. */
  readonly regular: Systems;
  /** The square ones, and those with subnormal entries, whose solutions are still in range. */
  readonly solvable: Systems;
  /** The square ones, and those at the brink of overflow, whose condition numbers are still in range. */
  readonly estimable: Systems;
  readonly fails: (problem: Shape) => boolean;
}

/** `width` is the bandwidth where the shapes name none. */
function shapeOf({ n, m = n, kd, kl = kd, ku = kd, uplo }: Shape, width?: number): LinearShape {
  return { m, n, uplo, kl: kl ?? width ?? Math.max(0, m - 1), ku: ku ?? width ?? Math.max(0, n - 1) };
}

/** At the larger orders that a level chooses, each shape gets one type in three. */
const typeShare = ({ n }: Shape, { types, sizes, level }: Settings): number =>
  types || sizes || n <= { quick: 5, standard: 40, stress: 100 }[level] ? 1 : 3;

/** Where UPLO is a parameter of the problem, those types get one triangle each, and so do all at the quick level. */
export function problemShare(shape: Shape, settings: Settings): number {
  const { types, sizes, level } = settings;
  const share = typeShare(shape, settings);
  return shape.uplo && (share > 1 || (level === 'quick' && !types && !sizes)) ? 2 * share : share;
}

/** Each type of a table in each of these shapes, or a user's matrix that meets what is `assumed`. An empty matrix has only the first type. */
export function pathOf(
  types: readonly LinearType[],
  shapes: Sweep<Shape>,
  assumed: readonly Need[],
  width?: number,
): Path {
  const fails = ({ type = 1 }: Shape): boolean => types[type - 1].badPivot !== undefined;
  const all = shapes
    .and({ type: typesOf(types) })
    .where(({ n, m = n, type }, settings) => {
      const { leastOrder = 1, from } = types[type - 1];
      if (m === 0 || n === 0) return settings.types ? !fails({ n, type }) : type === 1;
      return (from ? Math.min(m, n) : n) >= leastOrder;
    })
    .oneIn(problemShare)
    .and({ scale: scalesOf(types) })
    .adopting(assumed, ({ kl, ku }) => ({ type: 1, scale: '', kl, ku, kd: kl }))
    .generate((problem) => {
      const { type, scale, random, precision, adopted, settings } = problem;
      const { make, badPivot } = types[type - 1];
      const shape = shapeOf(problem, width);
      const a = adopted ?? make(shape, random);
      const system = systemOf(scale ? a.scaled(2 ** scale).rounded(precision) : a, random, {
        badPivot: badPivot?.(Math.min(shape.m, shape.n)),
        width: shape.kl + shape.ku + 1,
        solutionSize: scale ? solutionSize(scale, precision) : 1,
      });
      // A wide matrix of full rank may still begin with dependent columns.
      const doubtful = !needs.isRegular(problem, settings) || (adopted !== undefined && a.rows < a.cols);
      return { ...system, anyScale: scale !== '', doubtful };
    });
  const inRange = (size: (scale: number) => number): Systems =>
    all
      .where((shape, { precision }) => (shape.m ?? shape.n) === shape.n && invertible(shape, precision, size))
      .where(needs.isRegular);
  const square = inRange(Math.abs);
  const regular = square.where((problem) => !fails(problem));
  return { all, square, regular, solvable: inRange((e) => e), estimable: inRange((e) => -e), fails };
}

export function withUplo(
  { fails, ...sets }: Path,
  uplo = (_: unknown, __: Settings): readonly Uplo[] => ['U', 'L'],
): Path {
  const entries = Object.entries(sets).map(([name, problems]) => [name, problems.each({ uplo })]);
  return { ...Object.fromEntries(entries), fails };
}
