/** A x = λ B x (type 1), A B x = λ x (type 2) and B A x = λ x (type 3), with A Hermitian and B = L Lᴴ. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { Matrix, type Uplo } from '../../matgen/matrix/matrix.ts';
import { largest, type Measure, relative } from '../common/measure.ts';
import { inverse } from '../reference/solve.ts';

/** The lower Cholesky factor of a positive definite matrix, by our own arithmetic. */
export function choleskyFactor(b: Matrix): Matrix {
  const n = b.rows;
  const l = Matrix.zeros(n, n, b.complex);
  for (let j = 0; j < n; j++) {
    scoped(() => {
      const known = l.columns(0, j);
      const column = b.columns(j, j + 1).minusProduct(known, known.block(j, 0, 1, j), 'C');
      const pivot = Math.sqrt(column.re(j));
      l.setBlock(j, j, column.block(j, 0, n - j, 1).scaled(1 / pivot));
      l.set(j, j, pivot);
    });
  }
  return l;
}

/** The standard problem C y = λ y with the same eigenvalues. */
export interface StandardForm {
  readonly c: Matrix;
  /** |A| |B⁻¹| for type 1 and |A| |B| for the others, in the 1-norm: what rounding errors in C are relative to. */
  readonly scale: number;
  /** Y = `toStandard` Z is orthonormal when Z is normalized as LAPACK promises. */
  readonly toStandard: Matrix;
}

export function standardForm(itype: number, a: Matrix, l: Matrix): StandardForm {
  const inverted = itype === 2 ? l : (inverse(l) as Matrix);
  const side = itype === 1 ? inverted : l.adjoint();
  return {
    c: side.times(a).times(side, 'C').mirrored('L'),
    scale: a.norm1() * side.adjoint().times(side).norm1(),
    toStandard: itype === 3 ? inverted : l.adjoint(),
  };
}

/**
 * Netlib's sgt01: |A Z − B Z Λ| / (|A| |Z| n eps) for type 1, and |A B Z − Z Λ| or |B A Z − Z Λ| over
 * |A| |B| |Z| n eps. `backward` is the same with |A| + |B| |Λ| for type 1's |A|, as a backward error in B requires.
 */
export function definitePencilResidual(
  itype: number,
  a: Matrix,
  b: Matrix,
  z: Matrix,
  w: readonly number[],
): { plain: Measure; backward: Measure } {
  const scaled = z.scaleColumns(w);
  const residual =
    itype === 1
      ? a.times(z).addProduct(-1, b, scaled)
      : scaled.minusProduct(itype === 2 ? a : b, (itype === 2 ? b : a).times(z));
  const [error, normA, normB, normZ] = [residual.norm1(), a.norm1(), b.norm1(), z.norm1()];
  const over = (size: number): Measure => relative(error, size * normZ, a.rows / 2);
  const plain = over(itype === 1 ? normA : normA * normB);
  return { plain, backward: itype === 1 ? over(normA + normB * largest(w)) : plain };
}

/** The S of B = Sᴴ S from the triangle that PBSTF leaves: upper triangular in its first (n + kd) / 2 rows, then lower. */
export function splitFactor(uplo: Uplo, stored: Matrix, kd: number): Matrix {
  const n = stored.rows;
  const m = Math.min(n, (n + kd) >> 1);
  const upper = uplo === 'U' ? stored : stored.adjoint();
  const s = Matrix.zeros(n, n, stored.complex);
  s.setBlock(0, 0, upper.block(0, 0, m, m));
  s.setBlock(m, 0, upper.columns(m).adjoint());
  return s;
}
