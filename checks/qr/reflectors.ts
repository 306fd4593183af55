/**
 * The unitary matrices that LAPACK stores as reflectors, multiplied out by our own arithmetic.
 *
 * With Hᵢ = I − τᵢ vᵢ vᵢᴴ, Q is H₁ ⋯ Hₖ after a QR factorization and Hₖ ⋯ H₁ after a QL one. The LQ and RQ
 * factorizations of A are the adjoints of those of Aᴴ, with the same τ.
 */
import { scoped } from '../../matgen/matrix/arena.ts';
import { stack } from '../../matgen/matrix/arrange.ts';
import { inverted, reflect } from '../../matgen/matrix/householder.ts';
import { ALL, Matrix, type Side } from '../../matgen/matrix/matrix.ts';

export type Form = 'QR' | 'QL' | 'LQ' | 'RQ';

/** Whether the vectors are stored as rows, and Q stands to the right of the triangle. */
export const byRows = (form: Form): boolean => form === 'LQ' || form === 'RQ';
/** Whether the vectors are the last columns or rows, and end in their 1. */
export const isBackward = (form: Form): boolean => form === 'QL' || form === 'RQ';

/** R or L, in the shape of the factored matrix: A = Q R, Q L, L Q or R Q with the square Q. */
export function triangularFactor(form: Form, factored: Matrix): Matrix {
  const excess = isBackward(form) ? factored.rows - factored.cols : 0;
  return form === 'QR' || form === 'RQ' ? factored.band(excess, ALL) : factored.band(ALL, -excess);
}

/** The k vectors as columns, with their ones and zeros filled in. */
export function reflectorVectors(form: Form, factored: Matrix, k: number): Matrix {
  const a = byRows(form) ? factored.adjoint() : factored;
  if (!isBackward(form)) return a.columns(0, k).triangle('L', 'U');
  const v = a.columns(a.cols - k).band(a.rows - k, ALL);
  for (let j = 0; j < k; j++) v.set(a.rows - k + j, j, 1);
  return v;
}

/** op(Q) C or C op(Q), for the Q of as many reflectors as `tau` has entries. */
export function applyReflectors(
  form: Form,
  factored: Matrix,
  tau: Matrix,
  side: Side,
  trans: 'N' | 'C',
  c: Matrix,
): Matrix {
  const result = c.copy(c.complex || factored.complex || tau.complex);
  const k = tau.size;
  const backward = isBackward(form);
  const invert = (trans === 'C') !== byRows(form);
  const ascending = ((side === 'L') === invert) !== backward;
  scoped(() => {
    const vectors = reflectorVectors(form, factored, k);
    for (let step = 0; step < k; step++) {
      const j = ascending ? step : k - 1 - step;
      const [first, length] = backward ? [0, vectors.rows - k + j + 1] : [j, vectors.rows - j];
      const h = { v: vectors.block(first, j, length, 1), tau: tau.get(j) };
      reflect(result, side, invert ? inverted(h) : h, side === 'L' ? first : 0, side === 'L' ? 0 : first);
    }
  });
  return result;
}

/** Q, or the `count` columns or rows of it that ORGQR, ORGQL, ORGLQ or ORGRQ forms. */
export function reflectorProduct(form: Form, factored: Matrix, tau: Matrix, count?: number): Matrix {
  if (byRows(form)) return reflectorProduct(form === 'LQ' ? 'QR' : 'QL', factored.adjoint(), tau, count).adjoint();
  const [order, cols] = [factored.rows, count ?? factored.rows];
  const start = Matrix.zeros(order, cols);
  start.setBlock(form === 'QL' ? order - cols : 0, 0, Matrix.identity(cols));
  return applyReflectors(form, factored, tau, 'L', 'N', start);
}

/**
 * op(Q) C or C op(Q) for Q = ∏ⱼ (I − Vⱼ Tⱼ Vⱼᴴ). V holds whole vectors as columns, and T the upper triangles Tⱼ side
 * by side: each has as many columns as T has rows, but for the last.
 */
export function applyBlocks(v: Matrix, t: Matrix, side: Side, trans: 'N' | 'C', c: Matrix): Matrix {
  const result = c.copy(c.complex || v.complex || t.complex);
  const count = v.cols === 0 ? 0 : Math.ceil(v.cols / t.rows);
  const ascending = (side === 'L') === (trans === 'C');
  for (let step = 0; step < count; step++) {
    scoped(() => {
      const first = (ascending ? step : count - 1 - step) * t.rows;
      const width = Math.min(t.rows, v.cols - first);
      const vj = v.columns(first, first + width);
      const tj = t.block(0, first, width, width).triangle('U');
      if (side === 'L') result.addProduct(-1, vj, tj.op(trans).times(vj.adjoint().times(result)));
      else result.addProduct(-1, result.times(vj).times(tj, trans), vj, 'C');
    });
  }
  return result;
}

/** The first n columns of the Q of LATSQR: a block of mb rows, and then each mb − n further rows under the triangle. */
export function tallProduct(factored: Matrix, t: Matrix, mb: number): Matrix {
  const { rows: m, cols: n } = factored;
  const first = mb > n ? Math.min(mb, m) : m;
  const q = Matrix.identity(m, n, factored.complex);
  for (let block = first < m ? Math.ceil((m - first) / (mb - n)) : 0; block > 0; block--) {
    scoped(() => {
      const top = first + (block - 1) * (mb - n);
      const rows = Math.min(mb - n, m - top);
      const v = stack(Matrix.identity(n), factored.block(top, 0, rows, n));
      const c = stack(q.block(0, 0, n, n), Matrix.zeros(rows, n));
      const product = applyBlocks(v, t.columns(block * n, (block + 1) * n), 'L', 'N', c);
      q.setBlock(0, 0, product.block(0, 0, n, n));
      q.setBlock(top, 0, product.block(n, 0, rows, n));
    });
  }
  const v = reflectorVectors('QR', factored.block(0, 0, first, n), n);
  q.setBlock(0, 0, applyBlocks(v, t, 'L', 'N', q.block(0, 0, first, n)));
  return q;
}
