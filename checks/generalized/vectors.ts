/** Eigenvectors of a pencil A − λB, whose eigenvalues are given as quotients α / β. */

import { abs1Entries, columnMaxima, mapColumns } from '../../matgen/matrix/entries.ts';
import { Matrix, type Side, unitScale } from '../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../matgen/matrix/pencil.ts';
import { inRange, largest, type Measure, relative } from '../common/measure.ts';

/** Two columns: λⱼ = αⱼ / βⱼ. */
export interface Quotients {
  readonly alpha: Matrix;
  readonly beta: Matrix;
}

/** Real routines keep the vectors u ± iv of a conjugate pair as two columns u, v. This gives each vector its own. */
export function complexVectors(stored: Matrix, alpha: Matrix): Matrix {
  if (stored.complex || alpha.imagPart().normMax() === 0) return stored;
  const vectors = stored.copy(true);
  for (let j = 0; j + 1 < stored.cols; j++) {
    if (alpha.im(j) === 0) continue;
    const vector = Matrix.fromParts(stored.columns(j, j + 1), stored.columns(j + 1, j + 2));
    vectors.setBlock(0, j, vector);
    vectors.setBlock(0, ++j, vector.conjugate());
  }
  return vectors;
}

/** X diag(factors), for a column of factors. */
export function timesDiagonal(x: Matrix, factors: Matrix): Matrix {
  const direct = x.scaleColumns(factors.toArray());
  if (!factors.complex) return direct;
  const turned = x.scaleColumns(factors.imagPart().toArray());
  return Matrix.fromParts(direct.realPart().minus(turned.imagPart()), direct.imagPart().plus(turned.realPart()));
}

/** maxⱼ |rⱼ|₁ / |xⱼ|₁. A zero vector is infinitely wrong. */
export const worstVector = (residuals: Matrix, x: Matrix): number =>
  largest(
    mapColumns(x, (vector, j) => {
      const length = vector.norm1();
      return length === 0 ? Infinity : residuals.columns(j, j + 1).norm1() / length;
    }),
  );

/**
 * maxⱼ |(βⱼ A − αⱼ B) xⱼ| / (max(|βⱼ| |A|, |αⱼ| |B|) |xⱼ| allowance ulp) for right eigenvectors ('R'), and the same
 * with (βⱼ A − αⱼ B)ᴴ for left ones ('L'). `stored` is as LAPACK returns it, with a column for each quotient.
 * A zero vector is infinitely wrong. For α = β = 0, which marks a singular pencil, any other vector will do.
 */
export function eigenpairResidual(
  side: Side,
  pencil: Pencil,
  values: Quotients,
  stored: Matrix,
  allowance = 1,
): Measure {
  const trans = side === 'L' ? 'C' : 'N';
  const [a, b] = [inRange(pencil.a.op(trans)), inRange(pencil.b.op(trans))];
  const [alpha, beta] = [values.alpha.op(trans).scaled(a.unit), values.beta.op(trans).scaled(b.unit)];
  const count = stored.cols;
  const weights = Array.from({ length: count }, (_, j) => {
    const shrink = unitScale(Math.max(alpha.abs(j), beta.abs(j)));
    const scale = Math.max(beta.abs(j) * shrink * a.norm, alpha.abs(j) * shrink * b.norm);
    return scale === 0 ? 0 : Math.min(shrink / scale, Number.MAX_VALUE);
  });
  const weighted = (x: Matrix): Matrix => x.reshaped(count, 1).scaleRows(weights);
  const image = (matrix: Matrix): Matrix => complexVectors(matrix.times(stored), values.alpha);
  const gap = timesDiagonal(image(a.a), weighted(beta)).minus(timesDiagonal(image(b.a), weighted(alpha)));
  return relative(worstVector(gap, complexVectors(stored, values.alpha)), 1, allowance);
}

/** maxⱼ |maxᵢ (|Re xᵢⱼ| + |Im xᵢⱼ|) − 1| / (n ulp): the scaling that LAPACK gives the eigenvectors of a pencil. */
export function pencilNormalization(stored: Matrix, alpha: Matrix): Measure {
  const x = complexVectors(stored, alpha);
  return relative(largest(columnMaxima(abs1Entries(x)).map((size) => size - 1)), 1, x.rows);
}
