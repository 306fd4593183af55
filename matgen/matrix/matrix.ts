import { allocate, heap, MAX_ELEMENTS, scoped, used } from './arena.ts';
import { type Complex, hypot } from './complex.ts';
import { kernels } from './kernels.ts';
import type { Precision } from './precision.ts';
import { Refusal } from './refusal.ts';
import { isWatching, watch } from './use-after-scope.ts';

export type Uplo = 'U' | 'L';
export type Trans = 'N' | 'T' | 'C';
export type Side = 'L' | 'R';

/** A bandwidth that takes in every diagonal. */
export const ALL = 1 << 28;

export function refuseForSize(rows: number, cols: number): never {
  throw new Refusal(`a ${rows}×${cols} matrix is over the limit of 2^25 elements`);
}

/**
 * A dense real or complex matrix of doubles in the arena: column-major, without padding, with the real and the
 * imaginary parts in separate planes. Indices start at 0. Only `set`, `setBlock` and `addProduct` change a matrix;
 * every other method returns a result and leaves its operands alone. Real and complex operands mix freely.
 */
export class Matrix {
  /** The matrix that lies at these offsets. */
  constructor(
    readonly rows: number,
    readonly cols: number,
    /** Heap offset of the real plane. */
    readonly real: number,
    /** Heap offset of the imaginary plane, or 0 for a real matrix. */
    readonly imag: number,
  ) {
    if (isWatching && rows * cols > 0) watch(this, used());
  }

  /** A matrix whose entries the caller must fill. */
  static blank(rows: number, cols: number, complex = false): Matrix {
    if (rows < 0 || cols < 0) throw new RangeError(`a matrix cannot be ${rows}×${cols}`);
    const size = rows * cols;
    if (size > MAX_ELEMENTS) refuseForSize(rows, cols);
    return new Matrix(rows | 0, cols | 0, allocate(size), complex ? allocate(size) : 0);
  }

  static zeros(rows: number, cols: number, complex = false): Matrix {
    const result = Matrix.blank(rows, cols, complex);
    kernels.fill(rows * cols, 0, result.real);
    if (complex) kernels.fill(rows * cols, 0, result.imag);
    return result;
  }

  static identity(rows: number, cols = rows, complex = false): Matrix {
    const result = Matrix.zeros(rows, cols, complex);
    for (let i = Math.min(rows, cols) - 1; i >= 0; i--) heap[result.real + i * (rows + 1)] = 1;
    return result;
  }

  static column(values: ArrayLike<number>): Matrix {
    const result = Matrix.blank(values.length, 1);
    for (let i = 0; i < values.length; i++) heap[result.real + i] = values[i];
    return result;
  }

  /** The matrix of `entry(i, j)`, asked for column by column. Imaginary parts are kept only if `complex`. */
  static build(
    rows: number,
    cols: number,
    complex: boolean,
    entry: (i: number, j: number) => number | Complex,
  ): Matrix {
    const result = Matrix.blank(rows, cols, complex);
    for (let j = 0; j < cols; j++) for (let i = 0; i < rows; i++) result.put(i, j, entry(i, j));
    return result;
  }

  /** Complex if any entry is given as a Complex. */
  static fromRows(rows: readonly (readonly (number | Complex)[])[]): Matrix {
    const complex = rows.some((row) => row.some((entry) => typeof entry !== 'number'));
    return Matrix.build(rows.length, rows[0]?.length ?? 0, complex, (i, j) => rows[i][j]);
  }

  /** The matrix with the given diagonals, keyed by offset: `{ 0: d, 1: above, [-1]: below }`. */
  static fromDiagonals(rows: number, cols: number, diagonals: Record<number, readonly number[] | Matrix>): Matrix {
    const parts = Object.entries(diagonals).map(([offset, values]) => ({ k: Number(offset), x: asColumn(values) }));
    const complex = parts.some(({ x }) => x.complex);
    const result = Matrix.zeros(rows, cols, complex);
    for (const { k, x } of parts) {
      const top = Math.max(0, -k);
      const left = Math.max(0, k);
      const count = Math.min(x.size, rows - top, cols - left);
      for (let i = 0; i < count; i++) result.set(top + i, left + i, x.re(i), x.im(i));
    }
    return result;
  }

  static diagonal(values: readonly number[] | Matrix, rows = asColumn(values).size, cols = rows): Matrix {
    return Matrix.fromDiagonals(rows, cols, { 0: values });
  }

  get complex(): boolean {
    return this.imag !== 0;
  }

  get size(): number {
    return this.rows * this.cols;
  }

  re(i: number, j = 0): number {
    return heap[this.real + i + j * this.rows];
  }

  im(i: number, j = 0): number {
    return this.imag === 0 ? 0 : heap[this.imag + i + j * this.rows];
  }

  abs(i: number, j = 0): number {
    return this.imag === 0 ? Math.abs(this.re(i, j)) : hypot(this.re(i, j), this.im(i, j));
  }

  get(i: number, j = 0): Complex {
    return { re: this.re(i, j), im: this.im(i, j) };
  }

  /** A real matrix drops the imaginary part. */
  set(i: number, j: number, re: number, im = 0): void {
    if (!(i >= 0 && i < this.rows && j >= 0 && j < this.cols)) throw new RangeError(`(${i}, ${j}) is outside ${this}`);
    heap[this.real + i + j * this.rows] = re;
    if (this.imag !== 0) heap[this.imag + i + j * this.rows] = im;
  }

  put(i: number, j: number, value: number | Complex): void {
    if (typeof value === 'number') this.set(i, j, value);
    else this.set(i, j, value.re, value.im);
  }

  /** The real parts, column by column. */
  toArray(): number[] {
    const values: number[] = [];
    for (let i = 0, size = this.size; i < size; i++) values.push(heap[this.real + i]);
    return values;
  }

  toString(): string {
    return `a ${this.rows}×${this.cols} matrix`;
  }

  /** Applies `fill` to each plane of this matrix and the matching plane of a new one. */
  private planewise(rows: number, cols: number, fill: (from: number, to: number) => void): Matrix {
    const result = Matrix.blank(rows, cols, this.complex);
    fill(this.real, result.real);
    if (this.imag !== 0) fill(this.imag, result.imag);
    return result;
  }

  /** A copy that may be changed; `complex` gives it an imaginary plane or takes that away. */
  copy(complex = this.complex): Matrix {
    const { size } = this;
    const result = Matrix.blank(this.rows, this.cols, complex);
    kernels.copyBand(size, 1, ALL, ALL, this.real, 0, result.real, 0);
    if (complex && this.imag !== 0) kernels.copyBand(size, 1, ALL, ALL, this.imag, 0, result.imag, 0);
    else if (complex) kernels.fill(size, 0, result.imag);
    return result;
  }

  private contains(top: number, left: number, rows: number, cols: number): void {
    if (top >= 0 && left >= 0 && top + rows <= this.rows && left + cols <= this.cols) return;
    if (rows !== 0 && cols !== 0) throw new RangeError(`${rows}×${cols} at (${top}, ${left}) is outside ${this}`);
  }

  block(top: number, left: number, rows: number, cols: number): Matrix {
    this.contains(top, left, rows, cols);
    const corner = top + left * this.rows;
    return this.planewise(rows, cols, (from, to) =>
      kernels.copyBand(rows, cols, ALL, ALL, from + corner, this.rows, to, rows),
    );
  }

  setBlock(top: number, left: number, block: Matrix): void {
    const { rows, cols } = block;
    this.contains(top, left, rows, cols);
    const corner = top + left * this.rows;
    kernels.copyBand(rows, cols, ALL, ALL, block.real, rows, this.real + corner, this.rows);
    if (this.imag === 0) return;
    if (block.imag !== 0) kernels.copyBand(rows, cols, ALL, ALL, block.imag, rows, this.imag + corner, this.rows);
    else for (let j = 0; j < cols; j++) kernels.fill(rows, 0, this.imag + corner + j * this.rows);
  }

  /** Columns `from` up to but not including `to`. The result shares this matrix's memory. */
  columns(from: number, to = this.cols): Matrix {
    this.contains(0, from, this.rows, to - from);
    const skip = from * this.rows;
    return new Matrix(this.rows, (to - from) | 0, (this.real + skip) | 0, this.imag && (this.imag + skip) | 0);
  }

  /** The same entries, column by column, in another shape. The result shares this matrix's memory. */
  reshaped(rows: number, cols: number): Matrix {
    if (rows * cols > this.size) throw new RangeError(`${this} cannot be read as ${rows}×${cols}`);
    return new Matrix(rows | 0, cols | 0, this.real, this.imag);
  }

  /** The real plane. The result shares this matrix's memory. */
  realPart(): Matrix {
    return new Matrix(this.rows, this.cols, this.real, 0);
  }

  /** The imaginary plane as a real matrix, sharing this matrix's memory if it is complex. */
  imagPart(): Matrix {
    return this.imag === 0 ? Matrix.zeros(this.rows, this.cols) : new Matrix(this.rows, this.cols, this.imag, 0);
  }

  /** re + i im from two real matrices of one shape, sharing their memory. */
  static fromParts(re: Matrix, im: Matrix): Matrix {
    re.matches(im);
    return new Matrix(re.rows, re.cols, re.real, im.real);
  }

  /** Diagonal `offset` (positive above the main one) as a column. */
  diagonal(offset = 0): Matrix {
    const top = Math.max(0, -offset);
    const left = Math.max(0, offset);
    const count = Math.max(0, Math.min(this.rows - top, this.cols - left));
    const corner = top + left * this.rows;
    return this.planewise(count, 1, (from, to) =>
      kernels.copyBand(1, count, ALL, ALL, from + corner, this.rows + 1, to, 1),
    );
  }

  /** Keeps `kl` diagonals below the main one and `ku` above it, and zeroes the rest. −1 drops the main one too. */
  band(kl: number, ku: number): Matrix {
    const { rows, cols } = this;
    return this.planewise(rows, cols, (from, to) => {
      kernels.fill(rows * cols, 0, to);
      kernels.copyBand(rows, cols, kl, ku, from, rows, to, rows);
    });
  }

  /** The upper or lower triangle, with ones on the diagonal if `diag` is 'U'. */
  triangle(uplo: Uplo, diag: 'N' | 'U' = 'N'): Matrix {
    const result = uplo === 'U' ? this.band(0, ALL) : this.band(ALL, 0);
    if (diag === 'U') for (let i = Math.min(this.rows, this.cols) - 1; i >= 0; i--) result.set(i, i, 1);
    return result;
  }

  /** The Hermitian ('C') or symmetric ('T') matrix that one triangle stands for. */
  mirrored(uplo: Uplo, trans: 'T' | 'C' = 'C'): Matrix {
    const n = this.rows;
    const result = this.op(trans);
    const [kl, ku] = uplo === 'U' ? [0, ALL] : [ALL, 0];
    kernels.copyBand(n, n, kl, ku, this.real, n, result.real, n);
    if (this.imag === 0) return result;
    kernels.copyBand(n, n, kl, ku, this.imag, n, result.imag, n);
    if (trans === 'C') for (let i = 0; i < n; i++) heap[result.imag + i * (n + 1)] = 0;
    return result;
  }

  /** A (itself, not a copy), Aᵀ or Aᴴ. */
  op(trans: Trans): Matrix {
    if (trans === 'N') return this;
    const result = Matrix.blank(this.cols, this.rows, this.complex);
    kernels.transpose(this.rows, this.cols, 1, this.real, result.real);
    if (this.imag !== 0) kernels.transpose(this.rows, this.cols, trans === 'C' ? -1 : 1, this.imag, result.imag);
    return result;
  }

  adjoint(): Matrix {
    return this.op('C');
  }

  conjugate(): Matrix {
    const result = this.copy();
    if (this.imag !== 0) kernels.scale(this.size, -1, this.imag, result.imag);
    return result;
  }

  /** Column k of the result is column `indices[k]` of this matrix. */
  pickColumns(indices: readonly number[]): Matrix {
    const result = Matrix.blank(this.rows, indices.length, this.complex);
    for (let k = 0; k < indices.length; k++) result.setBlock(0, k, this.columns(indices[k], indices[k] + 1));
    return result;
  }

  /** Row k of the result is row `indices[k]` of this matrix. */
  pickRows(indices: readonly number[]): Matrix {
    const count = indices.length;
    for (const i of indices) this.contains(i, 0, 1, this.cols);
    return this.planewise(count, this.cols, (from, to) => {
      for (let k = 0; k < count; k++)
        kernels.copyBand(1, this.cols, ALL, ALL, from + indices[k], this.rows, to + k, count);
    });
  }

  private matches(other: Matrix): void {
    if (this.rows !== other.rows || this.cols !== other.cols) throw new RangeError(`${this} does not match ${other}`);
  }

  /** this + factor · other. */
  plus(other: Matrix, factor = 1): Matrix {
    this.matches(other);
    const { size } = this;
    const result = Matrix.blank(this.rows, this.cols, this.complex || other.complex);
    kernels.axpy(size, factor, other.real, this.real, result.real);
    if (this.imag !== 0 && other.imag !== 0) kernels.axpy(size, factor, other.imag, this.imag, result.imag);
    else if (this.imag !== 0) kernels.scale(size, 1, this.imag, result.imag);
    else if (other.imag !== 0) kernels.scale(size, factor, other.imag, result.imag);
    return result;
  }

  minus(other: Matrix): Matrix {
    return this.plus(other, -1);
  }

  scaled(factor: number | Complex): Matrix {
    const { rows, cols, size } = this;
    if (typeof factor === 'number')
      return this.planewise(rows, cols, (from, to) => kernels.scale(size, factor, from, to));
    if (factor.im === 0) return this.scaled(factor.re);
    const turned = Matrix.fromParts(this.imagPart().scaled(-1), this.realPart());
    return this.scaled(factor.re).plus(turned, factor.im);
  }

  /** diag(factors) A. */
  scaleRows(factors: readonly number[]): Matrix {
    if (factors.length < this.rows) throw new RangeError(`${factors.length} factors for the rows of ${this}`);
    const { real } = Matrix.column(factors);
    return this.planewise(this.rows, this.cols, (from, to) => kernels.scaleRows(this.rows, this.cols, real, from, to));
  }

  /** A diag(factors). */
  scaleColumns(factors: readonly number[]): Matrix {
    const { rows, cols } = this;
    if (factors.length < cols) throw new RangeError(`${factors.length} factors for the columns of ${this}`);
    const { real } = Matrix.column(factors);
    return this.planewise(rows, cols, (from, to) => kernels.scaleColumns(rows, cols, real, from, to));
  }

  /** this += alpha A op(B), in place. This matrix must be complex if A or B is. */
  addProduct(alpha: number, a: Matrix, b: Matrix, trans: Trans = 'N'): this {
    const { rows: m, cols: n, real, imag } = this;
    const k = a.cols;
    const plain = trans === 'N';
    if (a.rows !== m || (plain ? b.rows : b.cols) !== k || (plain ? b.cols : b.rows) !== n) {
      throw new RangeError(`${a} times ${b} (${trans}) does not give ${this}`);
    }
    if (imag === 0 && (a.complex || b.complex)) throw new RangeError('a real matrix cannot take a complex product');
    kernels.addProduct(m, n, k, alpha, a.real, a.imag, b.real, b.imag, plain ? 0 : trans === 'T' ? 1 : -1, real, imag);
    return this;
  }

  /** A op(B). */
  times(b: Matrix, trans: Trans = 'N'): Matrix {
    const cols = trans === 'N' ? b.cols : b.rows;
    return Matrix.zeros(this.rows, cols, this.complex || b.complex).addProduct(1, this, b, trans);
  }

  /** this − A op(B). */
  minusProduct(a: Matrix, b: Matrix, trans: Trans = 'N'): Matrix {
    return this.copy(this.complex || a.complex || b.complex).addProduct(-1, a, b, trans);
  }

  /** The real matrix of the moduli of the entries. */
  absolute(): Matrix {
    const result = Matrix.blank(this.rows, this.cols);
    kernels.moduli(this.size, this.real, this.imag, result.real);
    return result;
  }

  /** The entries as `precision` stores them. In a double precision this is the matrix itself. */
  rounded(precision: Precision): Matrix {
    if (!precision.single) return this;
    return this.planewise(this.rows, this.cols, (from, to) => kernels.roundToSingle(this.size, from, to));
  }

  /** The largest column sum of moduli. Like every norm here it is NaN if an entry is, and 0 for an empty matrix. */
  norm1(): number {
    const quick = kernels.largestColumnSum(this.rows, this.cols, this.real, this.imag);
    if (this.imag === 0 || (quick > 1e-130 && quick < 1e130)) return quick;
    return scoped(() => this.absolute().norm1());
  }

  normInf(): number {
    return scoped(() => this.op('T').norm1());
  }

  normMax(): number {
    return this.imag === 0 ? kernels.largestMagnitude(this.size, this.real) : scoped(() => this.absolute().normMax());
  }

  /** Also the 2-norm of a vector. */
  normFrobenius(): number {
    const { size, real, imag } = this;
    const squares = kernels.dot(size, real, real) + (imag && kernels.dot(size, imag, imag));
    if (squares > 1e-280 && squares < 1e280) return Math.sqrt(squares);
    const largest = this.normMax();
    if (!(largest > 0 && largest < Infinity)) return largest;
    const unit = unitScale(largest);
    return scoped(() => this.scaled(unit).normFrobenius()) / unit;
  }

  /** Whether all entries are equal. A NaN equals nothing. */
  equals(other: Matrix): boolean {
    if (this.rows !== other.rows || this.cols !== other.cols) return false;
    for (let i = 0, size = this.size; i < size; i++) {
      if (this.re(i) !== other.re(i) || this.im(i) !== other.im(i)) return false;
    }
    return true;
  }
}

export const asColumn = (values: readonly number[] | Matrix): Matrix =>
  values instanceof Matrix ? values : Matrix.column(values);

/** A power of two that brings `size` near 1, or as near as a finite factor can. 1 for zero, NaN and infinity. */
export function unitScale(size: number): number {
  if (!(size > 0 && size < Infinity)) return 1;
  return 2 ** Math.max(-1022, Math.min(1022, -Math.round(Math.log2(size))));
}
