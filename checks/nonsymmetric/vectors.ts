/** The eigenvectors of a general matrix, stored as LAPACK returns them: a real pair u ± iv as the columns u, v. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { Matrix, type Side } from '../../matgen/matrix/matrix.ts';
import { inRange, type Measure, relative, timesUnit } from '../common/measure.ts';
import { complexVectors, timesDiagonal, worstVector } from '../generalized/vectors.ts';

/**
 * maxⱼ |A xⱼ − wⱼ xⱼ| / (|A| |xⱼ| allowance ulp) for right vectors ('R'), and the same with Aᴴ and w̄ for left ones
 * ('L'). A zero vector is infinitely wrong.
 */
export function eigenResidual(side: Side, matrix: Matrix, w: Matrix, stored: Matrix, allowance = matrix.rows): Measure {
  return scoped(() => {
    const { a, norm, unit } = inRange(side === 'L' ? matrix.adjoint() : matrix);
    const x = complexVectors(stored, w);
    const values = timesUnit(side === 'L' ? w.conjugate() : w, unit);
    const gap = complexVectors(a.times(stored), w).minus(timesDiagonal(x, values));
    return relative(worstVector(gap, x), norm, allowance, unit);
  });
}

/** maxⱼ of |‖xⱼ‖₂ − 1| and of how far the largest real entry falls short of the largest of all, over ulp. */
export function unitNormalization(stored: Matrix, w: Matrix): Measure {
  return scoped(() => {
    const x = complexVectors(stored, w);
    const moduli = x.absolute();
    let worst = 0;
    for (let j = 0; j < x.cols; j++) {
      const column = moduli.columns(j, j + 1);
      let largestReal = 0;
      for (let i = 0; i < x.rows; i++) if (x.im(i, j) === 0) largestReal = Math.max(largestReal, column.re(i));
      worst = Math.max(worst, Math.abs(column.normFrobenius() - 1), 1 - largestReal / column.normMax());
    }
    return relative(worst, 1);
  });
}

/** The reciprocal condition numbers of the eigenvalues, by their definition: |yⱼᴴ xⱼ| / (‖yⱼ‖₂ ‖xⱼ‖₂). */
export function cosines(left: Matrix, right: Matrix, w: Matrix): number[] {
  return scoped(() => {
    const [y, x] = [complexVectors(left, w), complexVectors(right, w)];
    const unit = (v: Matrix, j: number): Matrix => v.columns(j, j + 1).scaled(1 / v.columns(j, j + 1).normFrobenius());
    return Array.from({ length: x.cols }, (_, j) =>
      scoped(() =>
        Matrix.zeros(1, 1, true).addProduct(1, unit(y, j).reshaped(1, y.rows).conjugate(), unit(x, j)).abs(0),
      ),
    );
  });
}
