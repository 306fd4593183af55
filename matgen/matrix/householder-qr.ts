/** Our own QR factorization, stored as LAPACK stores it. */
import { scoped } from './arena.ts';
import { inverted, reflect, reflectorFor } from './householder.ts';
import { Matrix, unitScale } from './matrix.ts';

function moveLongestColumn(a: Matrix, k: number): void {
  const rest = a.block(k, 0, a.rows - k, a.cols);
  let [best, longest] = [k, 0];
  for (let j = k; j < a.cols; j++) {
    const length = rest.columns(j, j + 1).normFrobenius();
    if (length > longest) [best, longest] = [j, length];
  }
  const pair = a.pickColumns([best, k]);
  a.setBlock(0, k, pair.columns(0, 1));
  a.setBlock(0, best, pair.columns(1));
}

/** R with the vectors below it, and τ, which is 0 where there is nothing to do. `pivot` takes the longest column first. */
export function householderQr(matrix: Matrix, pivot = false): { a: Matrix; tau: Matrix } {
  const unit = unitScale(matrix.normMax());
  const a = matrix.scaled(unit);
  const tau = Matrix.zeros(Math.min(a.rows, a.cols), 1, a.complex);
  for (let k = 0; k < tau.size; k++) {
    scoped(() => {
      if (pivot) moveLongestColumn(a, k);
      const x = a.block(k, k, a.rows - k, 1);
      if (x.im(0) === 0 && x.block(1, 0, x.rows - 1, 1).norm1() === 0) return;
      const h = reflectorFor(x);
      reflect(a, 'L', inverted(h), k, k + 1);
      a.setBlock(k, k, h.v);
      a.set(k, k, h.beta);
      tau.put(k, 0, h.tau);
    });
  }
  const r = a.triangle('U');
  return { a: a.minus(r).plus(r, 1 / unit), tau };
}
