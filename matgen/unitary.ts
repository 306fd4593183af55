/** Random unitary matrices, uniform in the Haar measure, as products of reflectors along normal vectors. */
import { scoped } from './arena.ts';
import { checkLetter, refuse } from './arguments.ts';
import { type Complex, complex, conj, div, mul, scale } from './complex.ts';
import { type Reflector, reflect } from './householder.ts';
import { Matrix, unitScale } from './matrix.ts';
import type { Random } from './random.ts';

/** A reflector with a real τ, so that H = Hᴴ, and H x = −sign ‖x‖ e₁, where sign = x₁ / |x₁|. */
export interface Mirror extends Reflector {
  readonly sign: Complex;
  readonly norm: number;
}

export function mirrorFor(x: Matrix): Mirror {
  const unit = unitScale(x.normFrobenius());
  const v = x.scaled(unit);
  const [norm, lead] = [v.normFrobenius(), v.abs(0)];
  const sign = lead === 0 ? complex(1) : div(v.get(0), complex(lead));
  v.put(0, 0, scale(sign, lead + norm));
  return { v, tau: complex(norm === 0 ? 0 : 1 / (norm * (norm + lead))), sign, norm: norm / unit };
}

export const randomMirror = (length: number, random: Random): Mirror => mirrorFor(random.matrix(length, 1, 'N'));

/** Hᵀ for H = Hᴴ. */
export const transposed = ({ v, tau }: Reflector): Reflector => ({ v: v.conjugate(), tau });

/** U A Uᴴ for a square A, with the draws of LARGE. The result is not rounded. */
export function large(a: Matrix, random: Random): Matrix {
  const n = a.rows;
  if (a.cols !== n) refuse('a', 'be square', a);
  const result = a.copy(a.complex || random.precision.complex);
  for (let i = n - 1; i >= 0; i--) {
    scoped(() => {
      const h = randomMirror(n - i, random);
      reflect(result, 'L', h, i, 0);
      reflect(result, 'R', h, 0, i);
    });
  }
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
  for (let i = n - 2; i >= 0; i--) {
    scoped(() => {
      const h = randomMirror(n - i, random);
      signs[i] = scale(h.sign, -1);
      if (side !== 'R') reflect(result, 'L', h, i, 0);
      if (side !== 'L') reflect(result, 'R', side === 'T' ? transposed(h) : h, 0, i);
    });
  }
  signs[n - 1] = randomMirror(1, random).sign;
  return Matrix.build(a.rows, a.cols, result.complex, (i, j) => {
    const entry = side === 'R' ? result.get(i, j) : mul(conj(signs[i]), result.get(i, j));
    return side === 'L' ? entry : mul(entry, side === 'T' ? conj(signs[j]) : signs[j]);
  });
}
