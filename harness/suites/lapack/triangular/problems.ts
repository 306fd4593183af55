/** The triangular matrices that these suites share. */
import { type Equilibrated, equilibrated, offDiagonalSums } from '../../../../checks/triangular/triangular.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { reversed } from '../../../../matgen/matrix/arrange.ts';
import type { Matrix, Trans, Uplo } from '../../../../matgen/matrix/matrix.ts';
import {
  type TriangularType,
  triangularBandTypes,
  triangularTypes,
} from '../../../../matgen/types/triangular/triangular.ts';
import { needs, type Problems, sweep, typesOf } from '../../../kit/index.ts';
import type { Sweep } from '../../../kit/suite.ts';
import {
  bandwidths,
  invertible,
  isWorthwhileWidth,
  linearOrders,
  problemShare,
  scalesOf,
  solutionSize,
} from '../solve/problems.ts';
import { type System, systemOf } from '../solve/system.ts';

export interface Shape {
  readonly n: number;
  readonly uplo: Uplo;
  readonly kd?: number;
}

/** A matrix for the solvers that scale, with what their checks need. */
export interface Oriented {
  readonly a: Matrix;
  /** op(A). */
  readonly rows: Equilibrated;
  readonly cnorm: readonly number[];
}

export interface Triangular extends System {
  readonly diag: 'N' | 'U';
  /** Whether the plain solution is far from overflow. */
  readonly tame: boolean;
  readonly b: () => Matrix;
  readonly oriented: (trans: Trans) => Oriented;
}

export type Triangles = Problems<Shape, Triangular>;

export interface Path {
  /** Those that any solver can take. */
  readonly regular: Triangles;
  /** Those, and the ones with a zero on the diagonal. */
  readonly orSingular: Triangles;
  /** For the solvers that scale. */
  readonly all: Triangles;
}

/** The reflection in the antidiagonal. It keeps the triangle, and substitution with its transpose meets the same numbers. */
const reflected = (a: Matrix): Matrix => reversed(a.op('T'));

function trianglesOf(types: readonly TriangularType[], shapes: Sweep<Omit<Shape, 'uplo'>>): Path {
  const all = shapes
    .and({ type: typesOf(types), uplo: ['U', 'L'] })
    .where(({ n, type }) => n > 0 || !types[type - 1].badPivot)
    .oneIn(problemShare)
    .and({ scale: scalesOf(types) })
    .adopting([needs.square, needs.triangular], ({ kl, ku }) => ({
      type: 1,
      scale: '',
      kd: kl + ku,
      uplo: kl > 0 ? 'L' : 'U',
    }))
    .generate((problem): Triangular => {
      const { n, kd = n, random, scale, precision, adopted } = problem;
      const { make, diag, overflows, badPivot } = types[problem.type - 1];
      const made = adopted ? { a: adopted, b: random.matrix(n, 1) } : make(problem, random);
      const a = scale ? made.a.scaled(2 ** scale).rounded(precision) : made.a;
      const system = systemOf(a, random, {
        badPivot: badPivot?.(n),
        width: kd + 1,
        solutionSize: scale ? solutionSize(scale, precision) : 1,
      });
      const orient = (trans: Trans): (() => Oriented) =>
        lazy(() => {
          const own = trans === 'N' || !overflows ? a : reflected(a);
          return { a: own, rows: equilibrated(own.op(trans)), cnorm: offDiagonalSums(own) };
        });
      const orientations = { N: orient('N'), T: orient('T'), C: orient('C') };
      const b = (): Matrix => made.b ?? system.equation(1).b;
      return { ...system, diag, tame: !overflows && !scale && !adopted, b, oriented: (trans) => orientations[trans]() };
    });
  const inRange = all.where((shape, { precision }) => invertible(shape, precision)).where(needs.isRegular);
  return {
    regular: inRange.where(({ type }) => !types[type - 1].overflows),
    orSingular: inRange.where(({ type }) => !types[type - 1].overflows || !!types[type - 1].badPivot),
    all,
  };
}

const squares = sweep({ n: linearOrders });

export const triangles: Path = trianglesOf(triangularTypes, squares);
export const bands: Path = trianglesOf(
  triangularBandTypes,
  squares
    .and({ kd: ({ n }) => [...new Set(bandwidths(n).map((kd) => Math.min(kd, n)))] })
    .limit(({ n, kd }, settings) => isWorthwhileWidth(kd, n, settings)),
);
