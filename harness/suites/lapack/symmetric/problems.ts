/** The Hermitian matrices that these suites share. */

import { tridiagonalEigenvalues, tridiagonalForm } from '../../../../checks/reference/spectrum.ts';
import { dense, type Tridiagonal } from '../../../../checks/symmetric/decomposition.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { reflect, reflectorFor } from '../../../../matgen/matrix/householder.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import {
  hermitianBandTypes,
  hermitianDriverTypes,
  hermitianTypes,
  SHARED_TYPES,
} from '../../../../matgen/types/symmetric/hermitian.ts';
import { hardTridiagonalTypes } from '../../../../matgen/types/symmetric/tridiagonal.ts';
import { type Draw, listed, needs, orders, type Settings, sweep, tunings, typesOf } from '../../../kit/index.ts';
import { type Exponent, exponents, forcingScaling, ownExponent, scaledTo, UNSCALED } from './scaling.ts';

/** A matrix, and its eigenvalues by our own arithmetic, ascending. */
export interface Eigenproblem {
  readonly a: Matrix;
  readonly spectrum: () => readonly number[];
  /** The matrix is diagonal, and the stress level may rely on the last bit of its eigenvalues. */
  readonly exact?: boolean;
}

export interface TridiagonalProblem extends Eigenproblem, Required<Tridiagonal> {}

export interface HermitianProblem extends Eigenproblem {
  /** How many diagonals beside the main one are not zero. */
  readonly kd: number;
  /** A tridiagonal matrix of the same kind: our own reduction of A, rounded. */
  readonly tridiagonal: () => TridiagonalProblem;
}

function bandwidth(a: Matrix): number {
  let kd = Math.max(0, a.rows - 1);
  while (kd > 0 && a.diagonal(kd).normMax() === 0) kd--;
  return kd;
}

function tridiagonalProblem(t: Required<Tridiagonal>, precision: Precision): TridiagonalProblem {
  const d = Matrix.column(t.d).rounded(precision).toArray();
  const e = Matrix.column(t.e).rounded(precision).toArray();
  return { d, e, a: dense({ d, e }), spectrum: lazy(() => tridiagonalEigenvalues({ d, e })) };
}

export const underStress = ({ level }: Settings): boolean => level === 'stress';

function hermitianProblem(made: Matrix, exponent: Exponent, { precision, settings }: Draw): HermitianProblem {
  const a = settings.matrix ? made : scaledTo(made, exponent, precision);
  const reduced = lazy(() => tridiagonalForm(a));
  const kd = bandwidth(a);
  return {
    a,
    kd,
    exact: kd === 0 && exponent === '' && underStress(settings) && a.normMax() === 1,
    spectrum: lazy(() => tridiagonalEigenvalues(reduced())),
    tridiagonal: lazy(() => tridiagonalProblem(reduced(), precision)),
  };
}

/** A dense unitary matrix that is not Hermitian, so that a transposed update shows. */
export function someUnitary(n: number, random: Random): Matrix {
  const q = Matrix.identity(n, n, random.precision.complex);
  for (let k = 0; k < Math.min(n, 2); k++) reflect(q, 'L', reflectorFor(random.matrix(n, 1)), 0, 0);
  return q.rounded(random.precision);
}

/**
 * The levels' large orders are there for the blocked code, which a few types reach as well as all: `few` above order
 * `small`, and the first of them above 100. The stress level has every type up to 40, and the few up to 200.
 */
export const fewTypesWhenLarge =
  (few: readonly number[], small = 40) =>
  ({ n, type }: { n: number; type: number }, { level, sizes, types }: Settings): boolean => {
    if (n <= (level === 'stress' ? 40 : small) || sizes || types) return true;
    return n <= (level === 'stress' ? 200 : 100) ? few.includes(type) : type === few[0];
  };

/** The quick level has these types only, unless others are asked for. */
export const fewTypesWhenQuick =
  (few: readonly number[]) =>
  ({ type }: { type: number }, { level, types }: Settings): boolean =>
    level !== 'quick' || types !== undefined || few.includes(type);

export const RANDOM_ENTRIES = 13;

const worthItsTime = fewTypesWhenLarge([13, 9, 10, 16, 21]);

const RANK_ONE_TYPES = ['constant', 'rank-one'];
const SCALED_TYPES = ['random', 'definite-even', 'reducible', 'weakly-coupled'];

/** The least that has no code of its own. */
const SCALED_ORDER = 3;

/** Orders 1 and 2 have code of their own, and divide and conquer begins above 25. */
function scalings({ n, type }: { n: number; type: number }, settings: Settings): readonly Exponent[] {
  if (!underStress(settings)) {
    const scaled = settings.level === 'standard' && n === SCALED_ORDER && type === RANDOM_ENTRIES;
    return scaled ? forcingScaling(settings.precision) : UNSCALED;
  }
  const { name } = hermitianTypes[type - 1];
  const scaled = [1, 2, 3, 6].includes(n)
    ? SCALED_TYPES.includes(name)
    : n === 33 && ['random', 'dense-clustered'].includes(name);
  return scaled ? exponents(settings.precision, n === SCALED_ORDER && name === 'random') : UNSCALED;
}

export const hermitian = sweep({ n: orders(), type: typesOf(hermitianTypes), tuning: tunings() })
  .limit(worthItsTime)
  .limit(fewTypesWhenQuick([2, 9, 13, 14, 15, 21]))
  .and({ exponent: scalings })
  .adopting([needs.hermitian], (matrix) => ({ type: RANDOM_ENTRIES, exponent: ownExponent(matrix.largest) }))
  .generate((draw) => {
    const { name, make } = hermitianTypes[draw.type - 1];
    const problem = hermitianProblem(draw.adopted ?? make(draw, draw.random), draw.exponent, draw);
    return Object.assign(problem, { rankOne: RANK_ONE_TYPES.includes(name) });
  });

export const banded = sweep({ n: orders(), type: typesOf(hermitianDriverTypes), tuning: tunings(), exponent: UNSCALED })
  .where(({ type }) => type > SHARED_TYPES)
  .limit(fewTypesWhenQuick([16]))
  .limit(worthItsTime)
  // One width for each of the three types.
  .and({ kd: ({ n, type }) => [Math.min(Math.max(0, n - 1), [n >> 2, 2, n >> 1][type - SHARED_TYPES - 1])] })
  .generate((draw) => ({
    ...hermitianProblem(hermitianDriverTypes[draw.type - 1].make(draw, draw.random), '', draw),
    kd: draw.kd,
  }));

const widths = listed('k', { quick: [0, 1, 3], standard: [0, 1, 2, 5, 16, 35], stress: [0, 1, 2, 3, 5, 8, 16, 35] });

/** The SB path: each order with each bandwidth up to it. Under stress the band may be wider than the matrix. */
export const everyWidth = sweep({
  n: orders('n', { quick: [0, 1, 6], standard: [0, 1, 2, 5, 20, 67], stress: [0, 1, 2, 3, 5, 20, 33, 67, 131] }),
  type: typesOf(hermitianBandTypes),
  kd: widths,
})
  .where(({ n, kd }, settings) => kd <= (underStress(settings) ? n + 3 : n))
  .limit(fewTypesWhenQuick([RANDOM_ENTRIES]))
  .limit(fewTypesWhenLarge([RANDOM_ENTRIES], 20))
  .and({
    exponent: ({ n, type, kd }, settings) =>
      underStress(settings) && n === 5 && type === RANDOM_ENTRIES && [0, 2, 5].includes(kd)
        ? exponents(settings.precision, false)
        : UNSCALED,
  })
  .adopting([needs.hermitian, needs.banded], ({ kl, largest }) => ({
    type: RANDOM_ENTRIES,
    kd: kl,
    exponent: ownExponent(largest),
  }))
  .generate((draw) => {
    const { n, type, kd, exponent, random } = draw;
    const within = Math.min(kd, Math.max(0, n - 1));
    const a = draw.adopted ?? hermitianBandTypes[type - 1].make({ n, kd: within }, random);
    return { ...hermitianProblem(a, exponent, draw), kd };
  });

/** Above the order at which STEDC leaves QR iteration for divide and conquer. */
export const hardTridiagonals = sweep({
  n: orders('n', { quick: [29], standard: [26, 33, 67, 131], stress: [26, 33, 51, 67, 131, 261] }),
  type: typesOf(hardTridiagonalTypes),
}).generate(({ n, type, random, precision }) => {
  const t = tridiagonalProblem(hardTridiagonalTypes[type - 1].make({ n }, random), precision);
  return { tridiagonal: (): TridiagonalProblem => t };
});
