/** One simple eigenvalue of a pencil, whose value is known from elsewhere. */
import { abs, type Complex, div, sub } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../matgen/matrix/pencil.ts';
import { type Measure, relative } from '../common/measure.ts';
import { solve } from '../reference/solve.ts';
import type { Quotients } from './vectors.ts';

export interface KnownValue {
  readonly value: Complex;
  /** How far the exact eigenvalue may lie from `value`. */
  readonly accuracy: number;
}

/** The right eigenvector for the eigenvalue next to `value`, by inverse iteration. */
function vectorNear({ a, b }: Pencil, value: Complex): Matrix {
  // A shift that is exactly an eigenvalue would leave a zero pivot.
  const shifted = a.minus(b.scaled(value).scaled(1 + 2 ** -30));
  let x = Matrix.build(a.rows, 1, true, (i) => Math.sin(i + 1));
  for (let step = 0; step < 2; step++) x = solve(shifted, b.times(x)) ?? x;
  return x.scaled(1 / x.normFrobenius());
}

/** κ = (|A| + |λ| |B|) / |yᴴ B x| for unit vectors x and y: relative errors ε in A and B move λ by about κ ε. */
export function valueCondition({ a, b }: Pencil, value: Complex): number {
  const x = vectorNear({ a, b }, value);
  const conjugateY = vectorNear({ a: a.op('T'), b: b.op('T') }, value);
  return (a.norm1() + abs(value) * b.norm1()) / conjugateY.op('T').times(b.times(x)).abs(0);
}

/** (minⱼ |αⱼ / βⱼ − λ| − accuracy) / (κ ulp), or 0 within the accuracy. */
export function knownValueError(
  { alpha, beta }: Quotients,
  { value, accuracy }: KnownValue,
  condition: number,
): Measure {
  let nearest = Infinity;
  for (let j = 0; j < alpha.size; j++) {
    const gap = abs(sub(div(alpha.get(j), beta.get(j)), value));
    if (gap < nearest) nearest = gap;
  }
  return relative(Math.max(0, nearest - accuracy), condition);
}
