import { swapRows } from '../../matgen/matrix/arrange.ts';
import { determinantSize } from '../../matgen/matrix/entries.ts';
import { kernels } from '../../matgen/matrix/kernels.ts';
import { indices, swap } from '../../matgen/matrix/lists.ts';
import { Matrix, type Uplo, unitScale } from '../../matgen/matrix/matrix.ts';
import { inRange, type Measure, relative, timesUnit } from '../common/measure.ts';

/** 'T' for a symmetric matrix, and 'C' for a Hermitian one. */
export type Mirror = 'T' | 'C';

/** The matrix that a triangle stands for. Unlike `mirrored` it keeps imaginary parts on the diagonal, so that they show. */
export const completed = (triangle: Matrix, mirror: Mirror): Matrix =>
  triangle.plus(triangle.minus(triangle.band(0, 0)).op(mirror));

/** The rows and columns `order` of A are F D op(F). */
export interface Congruence {
  readonly order: readonly number[];
  readonly f: Matrix;
  readonly d: Matrix;
}

/** A block of D: its rows in the order of elimination, and the rows that they were interchanged with, from 0. */
export interface PivotBlock {
  readonly rows: readonly number[];
  readonly partners: readonly number[];
}

export interface Stored {
  readonly uplo: Uplo;
  readonly a: Matrix;
  readonly ipiv: readonly number[];
}

/**
 * The blocks that IPIV tells of, in the order of elimination, or undefined if it is malformed. Rook pivoting has two
 * interchanges for a 2×2 block, and Bunch–Kaufman pivoting has one, for the inner row, which it records twice.
 */
export function pivotBlocks(uplo: Uplo, ipiv: readonly number[], rook: boolean): PivotBlock[] | undefined {
  const n = ipiv.length;
  const step = uplo === 'U' ? -1 : 1;
  const blocks: PivotBlock[] = [];
  for (let k = uplo === 'U' ? n - 1 : 0; k >= 0 && k < n; k += step) {
    let block = { rows: [k], partners: [ipiv[k] - 1] };
    if (ipiv[k] < 0) {
      const inner = k + step;
      if (!(rook ? ipiv[inner] < 0 : ipiv[inner] === ipiv[k])) return undefined;
      block = { rows: [k, inner], partners: [rook ? -ipiv[k] - 1 : k, -ipiv[inner] - 1] };
      k = inner;
    }
    if (!block.partners.every((p) => p >= 0 && p < n && (p - block.rows[0]) * step >= 0)) return undefined;
    blocks.push(block);
  }
  return blocks;
}

/**
 * A = P U D op(U) Pᵀ or P L D op(L) Pᵀ. With `e` the form is that of SYTRF_RK: E holds the off-diagonal of D, and
 * the factor has had every interchange. Without it, each column lacks the interchanges that came after it.
 */
export function blockFactors(
  { uplo, a, e }: Stored & { e?: Matrix },
  blocks: readonly PivotBlock[],
  mirror: Mirror,
): Congruence {
  const n = a.rows;
  const f = a.triangle(uplo, 'U');
  const d = a.band(0, 0);
  const order = indices(n);
  for (const { rows, partners } of blocks) {
    const [outer, inner] = rows;
    if (inner !== undefined) {
      const { re, im } = e ? e.get(outer) : a.get(inner, outer);
      d.set(inner, outer, re, im);
      d.set(outer, inner, re, mirror === 'C' ? -im : im);
      if (!e) f.set(inner, outer, 0);
    }
    for (let k = 0; k < rows.length; k++) {
      swap(order, rows[k], partners[k]);
      if (!e) swapRows(f, rows[k], partners[k], uplo === 'U' ? outer + 1 : 0, uplo === 'U' ? n : outer);
    }
  }
  return { order, f, d };
}

/** Aasen's factor has `width` unit columns first, and its others are stored that many columns early. */
function aasen({ uplo, a, ipiv }: Stored, width: number, d: Matrix, mirror: Mirror): Congruence {
  const n = a.rows;
  const f = Matrix.identity(n, n, a.complex);
  const lower = uplo === 'U' ? a.op(mirror) : a;
  if (n > width) f.setBlock(width, width, lower.block(width, 0, n - width, n - width).triangle('L', 'U'));
  const order = indices(n);
  for (let i = 0; i < n; i++) swap(order, i, ipiv[i] - 1);
  return { order, f, d };
}

/** A = P L T op(L) Pᵀ or P op(U) T U Pᵀ, with T tridiagonal. */
export const aasenFactors = (stored: Stored, mirror: Mirror): Congruence =>
  aasen(stored, 1, stored.a.band(1, 1).mirrored(stored.uplo, mirror), mirror);

/** The band matrix of order n whose LU factors GBTRF left in these columns, with `width` diagonals on each side. */
function bandProduct(columns: Matrix, width: number, ipiv: readonly number[]): Matrix {
  const { rows: ld, cols: n, complex } = columns;
  const t = Matrix.zeros(n, n, complex);
  const diagonal = 2 * width;
  kernels.copyBand(n, n, 0, diagonal, columns.real + diagonal, ld - 1, t.real, n);
  if (complex) kernels.copyBand(n, n, 0, diagonal, columns.imag + diagonal, ld - 1, t.imag, n);
  const negated = columns.scaled(-1);
  for (let k = n - 2; k >= 0; k--) {
    const [x, y] = [diagonal + 1 + k * ld, k + k * n];
    const [re, im] = [t.real + y, t.imag + y];
    const below = Math.min(width, n - 1 - k);
    kernels.subtractOuter(below, n - k, negated.real + x, negated.imag + x, re, im, n, re + 1, t.imag && im + 1, n);
    swapRows(t, k, ipiv[k] - 1, k, n);
  }
  return t;
}

/**
 * The same with T a band, of which TB holds the LU factors. The layout of TB is not documented, so the result is
 * undefined unless it is that of reference LAPACK, which keeps the bandwidth in the first entry.
 */
export function twoStageFactors(
  stored: Stored & { tb: Matrix; ipiv2: readonly number[] },
  mirror: Mirror,
): Congruence | undefined {
  const { a, tb, ipiv2 } = stored;
  const n = a.rows;
  if (n === 0) return { order: [], f: a, d: a };
  const [width, ld] = [tb.re(0), Math.floor(tb.size / n)];
  if (!(Number.isInteger(width) && width >= 1 && 3 * width < ld)) return undefined;
  return aasen(stored, width, bandProduct(tb.reshaped(ld, n), width, ipiv2), mirror);
}

/** |Pᵀ A P − F D op(F)| / (|A| n eps). */
export function congruenceResidual(matrix: Matrix, { order, f, d }: Congruence, mirror: Mirror): Measure {
  const { a, norm, unit } = inRange(matrix);
  const residual = a
    .pickRows(order)
    .pickColumns(order)
    .minusProduct(f.times(timesUnit(d, unit)), f, mirror);
  return relative(residual.norm1(), norm, a.rows / 2, unit);
}

/** The largest 2-norm condition number of a 2×2 block of D, or 1 if there is none. */
export function blockCondition(d: Matrix, blocks: readonly PivotBlock[]): number {
  let worst = 1;
  for (const { rows } of blocks) {
    if (rows.length === 1) continue;
    const corner = Math.min(rows[0], rows[1]);
    const raw = d.block(corner, corner, 2, 2);
    const block = raw.scaled(unitScale(raw.normMax()));
    const determinant = determinantSize(block);
    // σ₁² + σ₂² and σ₁ σ₂ give κ + 1/κ.
    const half = block.normFrobenius() ** 2 / (2 * determinant);
    worst = Math.max(worst, half + Math.sqrt(Math.max(0, half * half - 1)));
  }
  return worst;
}
