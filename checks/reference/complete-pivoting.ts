/** Our own LU with complete pivoting, so that a solver is judged on factors that its library did not make. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { div } from '../../matgen/matrix/complex.ts';
import { indices, swap } from '../../matgen/matrix/lists.ts';
import { Matrix, unitScale } from '../../matgen/matrix/matrix.ts';

/** A = P L U Q, with L and U in one array and the interchanges counted from 1. */
export interface CompleteLu {
  readonly a: Matrix;
  readonly ipiv: number[];
  readonly jpiv: number[];
}

/** A pivot below `smin` is replaced by it. */
export function completeLu(matrix: Matrix, smin: number): CompleteLu {
  const n = matrix.rows;
  const unit = unitScale(Math.max(matrix.normMax(), smin));
  // Nothing is moved until the end: `rows` and `cols` list the pivots so far, and then what is left.
  const left = matrix.scaled(unit);
  const [l, u] = [Matrix.zeros(n, n, left.complex), Matrix.zeros(n, n, left.complex)];
  const [rows, cols] = [indices(n), indices(n)];
  const ipiv: number[] = [];
  const jpiv: number[] = [];
  for (let k = 0; k < n; k++) {
    scoped(() => {
      const moduli = left.pickRows(rows.slice(k)).pickColumns(cols.slice(k)).absolute();
      const place = moduli.toArray().indexOf(moduli.normMax());
      ipiv.push(k + 1 + (place % (n - k)));
      jpiv.push(k + 1 + Math.floor(place / (n - k)));
      swap(rows, k, ipiv[k] - 1);
      swap(cols, k, jpiv[k] - 1);
      const [row, col] = [rows[k], cols[k]];
      if (left.abs(row, col) < smin * unit) left.set(row, col, smin * unit);
      for (const i of rows.slice(k + 1)) l.put(i, k, div(left.get(i, col), left.get(row, col)));
      for (const j of cols.slice(k)) u.put(k, j, left.get(row, j));
      left.addProduct(-1, l.columns(k, k + 1), u.block(k, 0, 1, n));
    });
  }
  return { a: l.pickRows(rows).plus(u.pickColumns(cols), 1 / unit), ipiv, jpiv };
}
