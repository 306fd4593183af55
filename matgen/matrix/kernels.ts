import { loadKernels } from './arena.ts';

/** The exports of kernels.as.ts. Data is located by offsets into the heap; 0 stands for no imaginary plane. */
// biome-ignore format: one kernel a line
interface Kernels {
  /** C += alpha A op(B), where C is m×n, and `trans` is 0, 1 for Bᵀ or −1 for Bᴴ. */
  addProduct(m: number, n: number, k: number, alpha: number, a: number, ai: number, b: number, bi: number, trans: number, c: number, ci: number): void;
  fill(count: number, value: number, x: number): void;
  /** to = alpha x. */
  scale(count: number, alpha: number, x: number, to: number): void;
  /** to = y + alpha x. */
  axpy(count: number, alpha: number, x: number, y: number, to: number): void;
  dot(count: number, x: number, y: number): number;
  /** Copies the entries with -ku ≤ i − j ≤ kl and leaves the others alone. */
  copyBand(rows: number, cols: number, kl: number, ku: number, a: number, lda: number, to: number, ldto: number): void;
  /** to = sign Aᵀ. */
  transpose(rows: number, cols: number, sign: number, a: number, to: number): void;
  scaleRows(rows: number, cols: number, factors: number, a: number, to: number): void;
  scaleColumns(rows: number, cols: number, factors: number, a: number, to: number): void;
  roundToSingle(count: number, x: number, to: number): void;
  /** Fills planes from LAPACK's stream, uniformly on (−1, 1), and gives the stream's new state. */
  drawSigned(count: number, state: number, single: boolean, re: number, im: number): number;
  /** to = |re + i im|, safe from overflow and underflow. */
  moduli(count: number, re: number, im: number, to: number): void;
  /** The 1-norm. Complex entries are squared as they are, so the caller watches the range. */
  largestColumnSum(rows: number, cols: number, re: number, im: number): number;
  /** NaN if any entry is. */
  largestMagnitude(count: number, x: number): number;
  /** A = (I − τ v vᴴ) A. A and v are both real or both complex. */
  reflectLeft(rows: number, cols: number, tau: number, taui: number, v: number, vi: number, a: number, ai: number, lda: number): void;
  /** A = A (I − τ v vᴴ), with 2 rows doubles of scratch at w. */
  reflectRight(rows: number, cols: number, tau: number, taui: number, v: number, vi: number, a: number, ai: number, lda: number, w: number): void;
  /** A −= x yᵀ, where the entries of y are `step` apart. All three are real, or all complex. */
  subtractOuter(rows: number, cols: number, x: number, xi: number, y: number, yi: number, step: number, a: number, ai: number, lda: number): void;
  /** (x, y) = (c x + s y, c̄ y − s̄ x). The entries of x are `step` apart, and y lies `gap` after x. */
  rotate(count: number, c: number, ci: number, s: number, si: number, x: number, xi: number, step: number, gap: number): void;
}

export const kernels: Kernels = loadKernels(new URL('./kernels.wasm', import.meta.url));
