/**
 * Decompositions A = U S Uᴴ of a Hermitian matrix, with S real and diagonal or tridiagonal. These are netlib's
 * syt21, het21, syt22 and het22. Packed, band and tridiagonal matrices reach them unpacked, so they also serve for
 * spt21, hpt21, sbt21, hbt21, stt21 and stt22.
 */
import { reflect } from '../../matgen/matrix/householder.ts';
import { Matrix, type Uplo } from '../../matgen/matrix/matrix.ts';
import { hermitianGap } from '../common/hermitian-product.ts';
import { distance, inRange, largest, listTimesUnit, type Measure, relative, timesUnit } from '../common/measure.ts';
import type { Tridiagonal } from '../common/tridiagonal.ts';

export type { Tridiagonal };

export function dense({ d, e }: Tridiagonal, complex = false): Matrix {
  const result = Matrix.zeros(d.length, d.length, complex);
  for (let i = 0; i < d.length; i++) result.set(i, i, d[i]);
  for (let i = 0; e && i < Math.min(e.length, d.length - 1); i++) {
    result.set(i + 1, i, e[i]);
    result.set(i, i + 1, e[i]);
  }
  return result;
}

/** U S · unit, in O(n²). */
function timesTridiagonal(u: Matrix, { d, e }: Tridiagonal, unit: number): Matrix {
  const product = u.scaleColumns(listTimesUnit(d, unit));
  const last = u.cols - 1;
  if (!e || last < 1) return product;
  product.setBlock(0, 1, product.columns(1).plus(u.columns(0, last).scaleColumns(listTimesUnit(e, unit))));
  product.setBlock(0, 0, product.columns(0, last).plus(u.columns(1).scaleColumns(listTimesUnit(e, unit))));
  return product;
}

/** |A − U S Uᴴ| / (|A| n ulp): ITYPE 1 of syt21, and ITYPE 2 when U comes from `reductionFactor`. */
export function decompositionResidual(matrix: Matrix, u: Matrix, s: Tridiagonal): Measure {
  const { a, norm, unit } = inRange(matrix);
  return relative(hermitianGap(a, timesTridiagonal(u, s, unit), u), norm, a.rows, unit);
}

/** The two residuals of m columns U, which share the product A U. */
export function subspaceResiduals(matrix: Matrix, u: Matrix, s: Tridiagonal): { projected: Measure; direct: Measure } {
  const { a, norm, unit } = inRange(matrix);
  const au = a.times(u);
  const projected = timesUnit(dense(s, au.complex), unit).addProduct(-1, u.adjoint(), au);
  return {
    /** |Uᴴ A U − S| / (|A| n ulp), as in syt22. It is blind to an error that is orthogonal to U. */
    projected: relative(projected.norm1(), norm, a.rows, unit),
    /** |A U − U S| / (|A| n ulp), which is not. */
    direct: relative(au.minus(timesTridiagonal(u, s, unit)).norm1(), norm, a.rows, unit),
  };
}

/** For each column z: the larger of |A z − λ z| / |A| and |1 − |z|₂|. */
export function eigenpairErrors(matrix: Matrix, z: Matrix, w: readonly number[]): number[] {
  const { a, norm, unit } = inRange(matrix);
  const residuals = a.times(z).minus(timesTridiagonal(z, { d: w }, unit));
  return w.map((_, k) =>
    Math.max(residuals.columns(k, k + 1).norm1() / (norm || 1), Math.abs(1 - z.columns(k, k + 1).normFrobenius())),
  );
}

/** The product of the reflectors that a tridiagonal reduction leaves in the triangle `uplo` of V and in tau. */
export function reductionFactor(uplo: Uplo, v: Matrix, tau: Matrix): Matrix {
  const n = v.rows;
  const q = Matrix.identity(n, n, v.complex);
  // The shortest reflector goes first, so that each one meets only the block that it can change.
  for (let length = 1; length < n; length++) {
    const k = uplo === 'U' ? length - 1 : n - 1 - length;
    const corner = uplo === 'U' ? 0 : k + 1;
    const vector = v.block(corner, uplo === 'U' ? k + 1 : k, length, 1);
    vector.set(uplo === 'U' ? k : 0, 0, 1);
    reflect(q, 'L', { v: vector, tau: tau.get(k) }, corner, corner, length);
  }
  return q;
}

/**
 * What LATRD's outputs stand for: Qᴴ A Q = `reduced`, which is tridiagonal in the columns of the panel and
 * A − V Wᴴ − W Vᴴ in the rest. Entries of e, tau and W outside the panel's part are not looked at.
 */
export function panelReduction(
  uplo: Uplo,
  { a, e, tau, w }: { a: Matrix; e: readonly number[]; tau: Matrix; w: Matrix },
): { q: Matrix; reduced: Matrix } {
  const [n, nb] = [a.rows, w.cols];
  const [panel, rest] = uplo === 'U' ? [n - nb, 0] : [0, nb];
  const inPanel = (k: number): boolean => (uplo === 'U' ? k + 1 >= panel : k < nb);
  const reduced = dense({ d: a.diagonal().toArray(), e: e.map((x, k) => (inPanel(k) ? x : 0)) }).copy(a.complex);
  const update = a.block(rest, panel, n - nb, nb).times(w.block(rest, 0, n - nb, nb), 'C');
  const trailing = a.block(rest, rest, n - nb, n - nb).mirrored(uplo);
  reduced.setBlock(rest, rest, trailing.minus(update).minus(update.adjoint()));
  const factors = Matrix.build(tau.rows, 1, tau.complex, (k) => (inPanel(k) ? tau.get(k) : 0));
  return { q: reductionFactor(uplo, a, factors), reduced };
}

/**
 * max |wₖ − λ(first + k)| / (|λ| ⌈n/20⌉ ulp), against the whole ascending spectrum λ. Up to order 20, where netlib stops,
 * this is netlib's comparison of two spectra; beyond it the allowance grows with n, as the error bound does.
 */
export function spectrumError(
  spectrum: readonly number[],
  w: readonly number[],
  first = 0,
  count = spectrum.length,
): Measure {
  const part = count === spectrum.length && first === 0 ? spectrum : spectrum.slice(first, first + count);
  return distance(part, w, largest(spectrum), Math.ceil(spectrum.length / 20) || 1);
}
