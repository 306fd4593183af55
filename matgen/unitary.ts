/** Random unitary matrices, uniform in the Haar measure, as products of reflectors along normal vectors. */
import { scoped } from './matrix/arena.ts';
import { checkLetter, refuse } from './matrix/arguments.ts';
import { type Complex, complex, conj, div, mul, scale } from './matrix/complex.ts';
import { type Reflector, reflect } from './matrix/householder.ts';
import { Matrix, type Side, unitScale } from './matrix/matrix.ts';
import type { Random } from './matrix/random.ts';

/** A reflector with a real τ, so that H = Hᴴ, and H x = −sign ‖x‖ e₁, where sign = x₁ / |x₁|. */
export interface Mirror extends Reflector {
  readonly sign: Complex;
  readonly norm: number;
}

export function mirrorFor(x: Matrix): Mirror {
  const size = x.normFrobenius();
  const unit = size > 1e-100 && size < 1e100 ? 1 : unitScale(size);
  const v = x.scaled(unit);
  const norm = unit === 1 ? size : v.normFrobenius();
  const lead = v.abs(0);
  const sign = lead === 0 ? complex(1) : div(v.get(0), complex(lead));
  v.put(0, 0, scale(sign, lead + norm));
  return { v, tau: complex(norm === 0 ? 0 : 1 / (norm * (norm + lead))), sign, norm: norm / unit };
}

export const randomMirror = (length: number, random: Random): Mirror => mirrorFor(random.matrix(length, 1, 'N'));

/** Hᵀ for H = Hᴴ. */
export const transposed = ({ v, tau }: Reflector): Reflector => ({ v: v.conjugate(), tau });

/**
 * Overwrites the block of A from (top, left) to its last entry with Q A (side 'L') or A Qᴴ (side 'R'), where
 * Q = H₁ H₂ … and each mirror is shorter than the one before it. They come last first, as they are drawn.
 */
export function reflectAll(a: Matrix, side: Side, mirrors: readonly Reflector[], top: number, left: number): void {
  if (mirrors.length === 0) return;
  const length = side === 'L' ? a.rows - top : a.cols - left;
  if (mirrors.length === 1) {
    reflect(a, side, mirrors[0], top, left);
    return;
  }
  // Q = I − V Wᴴ, which turns the work into matrix products.
  const [v, w] = [Matrix.zeros(length, mirrors.length, a.complex), Matrix.zeros(length, mirrors.length, a.complex)];
  mirrors.forEach((h, k) => {
    v.setBlock(length - h.v.size, k, h.v);
    const column = v.columns(k, k + 1);
    const overlaps = column.adjoint().times(v.columns(0, k));
    w.setBlock(0, k, column.minusProduct(w.columns(0, k), overlaps, 'C').scaled(h.tau));
  });
  const b = a.block(top, left, a.rows - top, a.cols - left);
  if (side === 'L') b.addProduct(-1, v, w.adjoint().times(b));
  else b.addProduct(-1, b.times(w), v, 'C');
  a.setBlock(top, left, b);
}

/** Calls `work` on the steps from `count` − 1 down to 0, in batches where the matrix is large enough to gain by it. */
export function inBatches(count: number, work: (steps: number[], first: number) => void): void {
  for (let end = count; end > 0; ) {
    const steps: number[] = [];
    for (let left = count > 96 ? Math.min(end, 48) : 1; left > 0; left--) steps.push(--end);
    scoped(() => work(steps, end));
  }
}

/** U A Uᴴ for a square A, with the draws of LARGE. The result is not rounded. */
export function large(a: Matrix, random: Random): Matrix {
  const n = a.rows;
  if (a.cols !== n) refuse('a', 'be square', a);
  const result = a.copy(a.complex || random.precision.complex);
  inBatches(n, (steps, first) => {
    const mirrors = steps.map((i) => randomMirror(n - i, random));
    reflectAll(result, 'L', mirrors, first, 0);
    reflectAll(result, 'R', mirrors, 0, first);
  });
  return result;
}

/**
 * U A ('L'), A U ('R'), U A Uᴴ ('C') or U A Uᵀ ('T'), with the draws of LAROR. Pass the identity for U itself.
 * The result is not rounded.
 */
export function laror(side: 'L' | 'R' | 'C' | 'T', a: Matrix, random: Random): Matrix {
  checkLetter('side', side, 'LRCT');
  if ('CT'.includes(side) && a.rows !== a.cols) refuse('a', `be square when side is ${side}`, a);
  const result = a.copy(a.complex || random.precision.complex);
  if (a.size === 0) return result;
  const n = side === 'L' ? a.rows : a.cols;
  const signs: Complex[] = new Array(n);
  inBatches(n - 1, (steps, first) => {
    const mirrors = steps.map((i) => randomMirror(n - i, random));
    for (const { v, sign } of mirrors) signs[n - v.size] = scale(sign, -1);
    if (side !== 'R') reflectAll(result, 'L', mirrors, first, 0);
    if (side !== 'L') reflectAll(result, 'R', side === 'T' ? mirrors.map(transposed) : mirrors, 0, first);
  });
  signs[n - 1] = randomMirror(1, random).sign;
  return Matrix.build(a.rows, a.cols, result.complex, (i, j) => {
    const entry = side === 'R' ? result.get(i, j) : mul(conj(signs[i]), result.get(i, j));
    return side === 'L' ? entry : mul(entry, side === 'T' ? conj(signs[j]) : signs[j]);
  });
}

export const randomUnitary = (n: number, random: Random): Matrix =>
  laror('L', Matrix.identity(n), random).rounded(random.precision);
