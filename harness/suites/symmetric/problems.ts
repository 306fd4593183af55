/** The Hermitian matrices that these suites share. */
import { dense, type Tridiagonal } from '../../../checks/hermitian.ts';
import { tridiagonalEigenvalues, tridiagonalForm } from '../../../checks/reference/spectrum.ts';
import { lazy } from '../../../matgen/arena.ts';
import { hermitianDriverTypes, hermitianTypes, SHARED_TYPES } from '../../../matgen/hermitian-types.ts';
import type { Matrix } from '../../../matgen/matrix.ts';
import type { Precision } from '../../../matgen/precision.ts';
import { orders, type Settings, sweep, tunings, typesOf } from '../../suite/index.ts';

/** A matrix, and its eigenvalues by our own arithmetic, ascending. */
export interface Eigenproblem {
  readonly a: Matrix;
  readonly spectrum: () => readonly number[];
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

export function tridiagonalProblem(t: Required<Tridiagonal>, { round }: Precision): TridiagonalProblem {
  const stored = { d: t.d.map(round), e: t.e.map(round) };
  return { ...stored, a: dense(stored), spectrum: lazy(() => tridiagonalEigenvalues(stored)) };
}

export function hermitianProblem(a: Matrix, precision: Precision): HermitianProblem {
  const reduced = lazy(() => tridiagonalForm(a));
  return {
    a,
    kd: bandwidth(a),
    spectrum: lazy(() => tridiagonalEigenvalues(reduced())),
    tridiagonal: lazy(() => tridiagonalProblem(reduced(), precision)),
  };
}

/** The standard level's large orders are there for the blocked code, which a few types reach as well as all. */
function worthItsTime({ n, type }: { n: number; type: number }, { level, sizes, types, fromFile }: Settings): boolean {
  // Of order 0 there is one matrix.
  if (n === 0 && fromFile && types?.length !== 1) return type === (types?.[0] ?? 1);
  if (n <= 40 || level !== 'standard' || sizes || types || fromFile) return true;
  return (n <= 100 ? [9, 10, 13, 16, 21] : [13]).includes(type);
}

export const hermitian = sweep({ n: orders(), type: typesOf(hermitianTypes), tuning: tunings() })
  .where(worthItsTime)
  .generate(({ n, type, random, precision }) =>
    hermitianProblem(hermitianTypes[type - 1].make({ n }, random), precision),
  );

/** Under an input file the drivers get netlib's types: those of `hermitian` that it shares, and the band ones. */
export const forDrivers = hermitian.where(({ type }, { fromFile }) => !fromFile || type <= SHARED_TYPES);

export const banded = sweep({ n: orders(), type: typesOf(hermitianDriverTypes), tuning: tunings() })
  .where(({ type }) => type > SHARED_TYPES)
  .where(worthItsTime)
  // One width for each type: narrow, wide and between.
  .and({ kd: ({ n, type }) => [Math.min(Math.max(0, n - 1), [n >> 2, 2, n >> 1][type - SHARED_TYPES - 1])] })
  .generate(({ n, type, kd, random, precision }) => ({
    ...hermitianProblem(hermitianDriverTypes[type - 1].make({ n, kd }, random), precision),
    kd,
  }));
