/**
 * The stability of a parallel flow U(y) to a wave φ(y) exp(i(αx − ωt)) of speed c = ω/α, with φ = φ′ = 0 at both ends:
 * Δ²φ = i Re ((αU − ω) Δφ − α U″ φ), where Δ = D² − α².
 */
import { complex } from '../matrix/complex.ts';
import { Matrix, unitScale } from '../matrix/matrix.ts';
import type { Grid } from './differentiation.ts';
import type { Profile } from './profiles.ts';
import { conversion, differentiation, timesX, wallValues } from './ultraspherical.ts';

/** A x = λ B x. */
export interface Pencil {
  readonly a: Matrix;
  readonly b: Matrix;
}

/** The pieces of the equation in some discretisation: 1, D², D⁴, and multiplication of a term by U. */
export interface Operators {
  readonly one: Matrix;
  readonly d2: Matrix;
  readonly d4: Matrix;
  readonly timesU: (term: Matrix) => Matrix;
  /** U″. */
  readonly curvature: Matrix;
  /** Boundary conditions that take the place of the last equations. */
  readonly conditions?: Matrix;
}

/** Collocation on a grid that is `clamped`. */
export function collocated({ points, d }: Grid, profile: Profile): Operators {
  const flow = points.map(profile);
  const u = flow.map((at) => at.u);
  const curvature = Matrix.diagonal(flow.map((at) => at.curvature));
  return { one: d[0], d2: d[2], d4: d[4], timesU: (term) => term.scaleRows(u), curvature };
}

/** Channel flow on n Chebyshev coefficients, with the equations in C⁽⁴⁾. B is singular: some eigenvalues are infinite. */
export function ultrasphericalChannel(n: number): Operators {
  const [one, d2, d4] = [0, 2, 4].map((k) => conversion(n, k, 4).times(differentiation(n, k)));
  const y = timesX(n, 4);
  const timesU = (term: Matrix): Matrix => term.minusProduct(y, y.times(term));
  return { one, d2, d4, timesU, curvature: one.scaled(-2), conditions: wallValues(n) };
}

/**
 * The coefficients of a matrix polynomial, with the boundary conditions put into the constant one, and each equation
 * scaled by a power of two: those next to a wall are otherwise millions of times larger than the rest.
 */
function equations(coefficients: readonly Matrix[], conditions?: Matrix): Matrix[] {
  const n = coefficients[0].rows;
  const terms = coefficients.map((term, k) => {
    const result = term.copy(true);
    if (conditions) result.setBlock(n - conditions.rows, 0, conditions.scaled(k === 0 ? 1 : 0));
    return result;
  });
  const largest = (i: number): number => Math.max(...terms.map((term) => term.block(i, 0, 1, n).normMax()));
  const units = Array.from({ length: n }, (_, i) => unitScale(largest(i)));
  return terms.map((term) => term.scaleRows(units));
}

/** For a real α, the pencil whose eigenvalues are the speeds c: (UΔ − U″ + i Δ² / (α Re)) φ = c Δφ. */
export function temporal(operators: Operators, reynolds: number, alpha: number): Pencil {
  const { one, d2, d4, timesU, curvature, conditions } = operators;
  const laplacian = d2.plus(one, -(alpha ** 2));
  const squared = d4.plus(d2, -2 * alpha ** 2).plus(one, alpha ** 4);
  const operator = Matrix.fromParts(timesU(laplacian).minus(curvature), squared.scaled(1 / (alpha * reynolds)));
  const [a, b] = equations([operator, laplacian], conditions);
  return { a, b };
}

/** For a real ω, the coefficients C₀ … C₄ of (Σ αᵏ Cₖ) φ = 0, whose eigenvalues are the wave numbers α. */
export function spatial(operators: Operators, reynolds: number, omega: number): Matrix[] {
  const { one, d2, d4, timesU, curvature, conditions } = operators;
  const inertial = (term: Matrix): Matrix => term.scaled(complex(0, reynolds));
  const coefficients = [
    d4.plus(inertial(d2), omega),
    inertial(curvature.minus(timesU(d2))),
    d2.scaled(-2).plus(inertial(one), -omega),
    inertial(timesU(one)),
    one,
  ];
  return equations(coefficients, conditions);
}

/** The companion pencil of Σ λᵏ Cₖ, which has its eigenvalues, with the eigenvectors (φ, λφ, λ²φ, …). */
export function linearised(coefficients: readonly Matrix[]): Pencil {
  const n = coefficients[0].rows;
  const degree = coefficients.length - 1;
  const last = (degree - 1) * n;
  const isComplex = coefficients.some((term) => term.complex);
  const [a, b] = [Matrix.zeros(last + n, last + n, isComplex), Matrix.identity(last + n, last + n, isComplex)];
  a.setBlock(0, n, Matrix.identity(last));
  for (let k = 0; k < degree; k++) a.setBlock(last, k * n, coefficients[k].scaled(-1));
  b.setBlock(last, last, coefficients[degree]);
  return { a, b };
}

/** The real matrix [Re A, −Im A; Im A, Re A], which has the eigenvalues of A and their conjugates. */
export function realForm(a: Matrix): Matrix {
  const { rows, cols } = a;
  const result = Matrix.blank(2 * rows, 2 * cols);
  result.setBlock(0, 0, a.realPart());
  result.setBlock(rows, cols, a.realPart());
  result.setBlock(rows, 0, a.imagPart());
  result.setBlock(0, cols, a.imagPart().scaled(-1));
  return result;
}
