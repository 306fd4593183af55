/** Plane rotations and elementary reflectors against their definitions. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { abs, add, type Complex, conj, hypot, mul, scale, sub } from '../../matgen/matrix/complex.ts';
import { inverted, type Reflector, reflect } from '../../matgen/matrix/householder.ts';
import { Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import { inRange, type Measure, relative } from '../common/measure.ts';
import { largerPart, rescaled, scalarError } from './scalars.ts';

export interface Rotation {
  readonly c: number;
  readonly s: Complex;
  readonly r: Complex;
}

/** |[c s; −s̄ c] (f, g) − (r, 0)| / (|(f, g)| ulp). */
export function rotationResidual(f: Complex, g: Complex, { c, s, r }: Rotation): Measure {
  const unit = unitScale(Math.max(largerPart(f), largerPart(g)));
  const [x, y] = [scale(f, unit), scale(g, unit)];
  const top = sub(add(scale(x, c), mul(s, y)), scale(r, unit));
  const bottom = sub(scale(y, c), mul(conj(s), x));
  return relative(hypot(abs(top), abs(bottom)), hypot(abs(x), abs(y)), 1, unit);
}

/** The relative error of a cosine or a sine, however small: its modulus should be |f| / |(f, g)|. */
export function cosineError(f: Complex, g: Complex, modulus: number): Measure {
  const [own, larger] = [largerPart(f), Math.max(largerPart(f), largerPart(g))];
  const over = ({ re, im }: Complex, size: number): number => hypot(re / size, im / size);
  const exact = own && rescaled(over(f, own) / hypot(over(f, larger), over(g, larger)), larger, own);
  return scalarError(exact, modulus);
}

/** How far [c s; −s c] is from taking (x² − shift, x y) to (r, 0) with r ≥ 0, over (x² + shift + |x y|) ulp. */
export function shiftedRotationError(
  x: number,
  y: number,
  shift: number,
  { cs, sn }: { cs: number; sn: number },
): Measure {
  const [f, g] = [x * x - shift, x * y];
  return relative(hypot(cs * f + sn * g - hypot(f, g), cs * g - sn * f), x * x + shift + Math.abs(g));
}

/** Which plane rotation k of z − 1 turns: (k, k+1) for a variable pivot, (0, k+1) for the top, (k, z−1) for the bottom. */
export type Pivot = 'V' | 'T' | 'B';

/** A Pᵀ, where P applies the rotations [c s; −s c] from the first on ('F') or from the last on ('B'). */
export function rotateColumns(
  a: Matrix,
  pivot: Pivot,
  direct: 'F' | 'B',
  c: readonly number[],
  s: readonly number[],
): Matrix {
  const result = a.copy();
  for (let step = 0; step < c.length; step++) {
    const k = direct === 'F' ? step : c.length - 1 - step;
    const [p, q] = [pivot === 'T' ? 0 : k, pivot === 'B' ? c.length : k + 1];
    const [x, y] = [result.columns(p, p + 1), result.columns(q, q + 1)];
    scoped(() => {
      const turned = x.scaled(c[k]).plus(y, s[k]);
      result.setBlock(0, q, y.scaled(c[k]).plus(x, -s[k]));
      result.setBlock(0, p, turned);
    });
  }
  return result;
}

/** |Hᴴ x − β e₁| / (|x| (n + 3) ulp). docs/suites/auxiliary.md derives the allowance. With τ = 0, H is I whatever v holds. */
export function reflectorResidual(x: Matrix, h: Reflector, beta: Complex): Measure {
  const { a, unit } = inRange(x);
  const image = a.copy();
  if (abs(h.tau) !== 0) reflect(image, 'L', inverted(h), 0, 0);
  image.put(0, 0, sub(image.get(0), scale(beta, unit)));
  return relative(image.normFrobenius(), a.normFrobenius(), x.size + 3, unit);
}

/** |I − Hᴴ H| / ((n + 3) ulp) in the 2-norm, which is | |τ |v|² − 1|² − 1 |. */
export function reflectorDefect({ v, tau }: Reflector): Measure {
  const length = abs(tau) === 0 ? 0 : v.normFrobenius();
  const t = scale(scale(tau, length), length);
  return relative(Math.abs((t.re - 1) ** 2 + t.im ** 2 - 1), 1, v.size + 3);
}

/** The upper triangular T with H₁ ⋯ Hₖ = I − V T Vᴴ. Each reflector adds the column (−τ T Vᴴ v, τ). */
export function blockFactor(v: Matrix, tau: Matrix): Matrix {
  const t = Matrix.zeros(v.cols, v.cols, v.complex);
  const gram = v.adjoint().times(v);
  for (let j = 0; j < v.cols; j++) {
    t.setBlock(0, j, t.times(gram.columns(j, j + 1)).scaled(scale(tau.get(j), -1)));
    t.put(j, j, tau.get(j));
  }
  return t;
}
