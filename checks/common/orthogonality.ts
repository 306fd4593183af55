import { Matrix } from '../../matgen/matrix/matrix.ts';
import { hermitianGap } from './hermitian-product.ts';
import { type Measure, relative } from './measure.ts';

/** |I − Qᴴ Q| / (allowance ulp): whether the columns are orthonormal. The allowance defaults to their length. */
export function orthogonality(q: Matrix, allowance = q.rows): Measure {
  const adjoint = q.adjoint();
  return relative(hermitianGap(Matrix.identity(q.cols, q.cols, q.complex), adjoint, adjoint), 1, allowance);
}

/** |I − U Vᴴ| / (allowance ulp). With one argument: whether the rows are orthonormal. */
export function rowOrthogonality(u: Matrix, v = u, allowance = u.cols): Measure {
  const gap = Matrix.identity(u.rows, u.rows, u.complex || v.complex).addProduct(-1, u, v, 'C');
  return relative(gap.norm1(), 1, allowance);
}
