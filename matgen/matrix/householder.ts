/** Elementary reflectors H = I − τ v vᴴ. */
import { allocate, release, used } from './arena.ts';
import { type Complex, complex } from './complex.ts';
import { kernels } from './kernels.ts';
import { type Matrix, type Side, unitScale } from './matrix.ts';

export interface Reflector {
  readonly v: Matrix;
  readonly tau: Complex;
}

/** The reflector with Hᴴ x = β e₁, β real, and v₁ = 1, for a column x that is not empty. */
export function reflectorFor(x: Matrix): Reflector & { beta: number } {
  const unit = unitScale(x.normMax());
  const y = x.scaled(unit);
  const re = y.re(0);
  const im = y.im(0);
  const norm = y.normFrobenius();
  if (norm === 0) return { v: y, tau: complex(0), beta: 0 };
  const beta = re < 0 ? norm : -norm;
  const square = (re - beta) ** 2 + im ** 2;
  const v = y.scaled(complex((re - beta) / square, -im / square));
  v.set(0, 0, 1);
  return { v, tau: complex((beta - re) / beta, -im / beta), beta: beta / unit };
}

/**
 * Overwrites a block of A with H A (side 'L') or A H (side 'R'). The block starts at (top, left), is as long as v in
 * the direction that H acts on, and spans `extent` columns or rows in the other: by default, up to A's edge.
 * A must be complex if the reflector is.
 */
export function reflect(
  a: Matrix,
  side: Side,
  { v, tau }: Reflector,
  top: number,
  left: number,
  extent?: number,
): void {
  const rows = side === 'L' ? v.size : (extent ?? a.rows - top);
  const cols = side === 'L' ? (extent ?? a.cols - left) : v.size;
  if (top < 0 || left < 0 || top + rows > a.rows || left + cols > a.cols || (v.complex && !a.complex)) {
    throw new RangeError(`a reflector of length ${v.size} does not fit ${a} at (${top}, ${left})`);
  }
  const start = used();
  const u = v.complex === a.complex ? v : v.copy(true);
  const corner = top + left * a.rows;
  const re = a.real + corner;
  const im = a.imag && a.imag + corner;
  if (side === 'L') kernels.reflectLeft(rows, cols, tau.re, tau.im, u.real, u.imag, re, im, a.rows);
  else kernels.reflectRight(rows, cols, tau.re, tau.im, u.real, u.imag, re, im, a.rows, allocate(2 * rows));
  release(start);
}

/** Hᴴ. */
export const inverted = ({ v, tau }: Reflector): Reflector => ({ v, tau: complex(tau.re, -tau.im) });
