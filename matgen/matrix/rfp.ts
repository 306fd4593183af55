/**
 * Rectangular full packed storage. The longer half of the columns of a triangle is a trapezoid; the small triangle
 * that remains, conjugated and transposed, completes it to a rectangle. With TRANSR = 'C' the array is the adjoint of
 * that rectangle.
 */
import { Matrix, type Uplo } from './matrix.ts';

export interface RfpForm {
  readonly transr: 'N' | 'C';
  readonly uplo: Uplo;
}

interface Layout {
  readonly rows: number;
  readonly cols: number;
  /** The first column that the trapezoid takes from the matrix, and its first row in the rectangle. */
  readonly first: number;
  readonly top: number;
  /** The small triangle: its order, its place on the diagonal of the matrix, and its corner in the rectangle. */
  readonly order: number;
  readonly at: number;
  readonly corner: readonly [number, number];
}

function layoutOf(n: number, uplo: Uplo): Layout {
  const [order, odd] = [n >> 1, n & 1];
  const shape = { rows: n + 1 - odd, cols: n - order, order };
  return uplo === 'U'
    ? { ...shape, first: order, top: 0, at: 0, corner: [order + 1, 0] }
    : { ...shape, first: 0, top: 1 - odd, at: n - order, corner: [0, odd] };
}

/** One triangle of A, as the column of n (n + 1) / 2 numbers that LAPACK is given. */
export function toRfp(a: Matrix, { transr, uplo }: RfpForm): Matrix {
  const { rows, cols, first, top, order, at, corner } = layoutOf(a.rows, uplo);
  const t = a.triangle(uplo);
  const [trapezoid, rest] = [Matrix.zeros(rows, cols, a.complex), Matrix.zeros(rows, cols, a.complex)];
  trapezoid.setBlock(top, 0, t.columns(first, first + cols));
  rest.setBlock(...corner, t.block(at, at, order, order).adjoint());
  return trapezoid
    .plus(rest)
    .op(transr)
    .reshaped(rows * cols, 1);
}

/** The triangular matrix of order n that an array holds. */
export function fromRfp(array: Matrix, n: number, { transr, uplo }: RfpForm): Matrix {
  const { rows, cols, first, top, order, at, corner } = layoutOf(n, uplo);
  const rectangle = transr === 'N' ? array.reshaped(rows, cols) : array.reshaped(cols, rows).adjoint();
  const a = Matrix.zeros(n, n, array.complex);
  a.setBlock(0, first, rectangle.block(top, 0, n, cols));
  a.setBlock(at, at, rectangle.block(...corner, order, order).adjoint());
  return a.triangle(uplo);
}
