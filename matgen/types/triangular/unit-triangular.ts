/** Triangular matrices with ones on the diagonal and a chosen condition number, drawn in netlib's order. */
import { abs, type Complex, complex, div, scale } from '../../matrix/complex.ts';
import { kernels } from '../../matrix/kernels.ts';
import { Matrix } from '../../matrix/matrix.ts';
import type { Random } from '../../matrix/random.ts';

/** A number of modulus 1: a sign in the real precisions. */
export const phase = (random: Random): Complex =>
  random.precision.complex ? random.complex('circle') : complex(random.real() < 0 ? -1 : 1);

/**
 * Fills two diagonals above the main one, from row `from` to column `to` − 1, so that the inverse has the same
 * pattern and entries of the same size: each entry of the second is the product of the two of the first below it.
 */
function fillSelfInverse(
  a: Matrix,
  from: number,
  to: number,
  star: Complex,
  plus: Complex,
  base: number,
  random: Random,
): void {
  const put = (i: number, offset: number, value: Complex): void => {
    if (from + i + offset < to) a.put(from + i, from + i + offset, value);
  };
  for (let i = 0; i < a.rows; i += 2) {
    const next = div(star, plus);
    put(i, 1, plus);
    put(i, 2, star);
    if (i + 1 === a.rows) return;
    put(i + 1, 1, next);
    plus = div(star, next);
    const power = random.real();
    const size = Math.sign(power) * base ** (1 + Math.abs(power));
    star = a.complex ? scale(phase(random), size) : complex(size);
  }
}

/** Rotations fill the zeros in. Each pair leaves the diagonal and the singular values as they are. */
function mix(a: Matrix): void {
  const n = a.rows;
  const turn = (count: number, c: number, s: Complex, at: number, step: number, gap: number): void =>
    kernels.rotate(count, c, 0, s.re, s.im, a.real + at, a.imag && a.imag + at, step, gap);
  for (let j = 0; j + 1 < n; j++) {
    const entry = a.get(j, j + 1);
    const size = abs(entry);
    // The signs are those of ROTG, for the vector (entry, 2).
    const radius = Math.hypot(size, 2) * (!a.complex && entry.re < -2 ? -1 : 1);
    const c = (a.complex ? size : entry.re) / radius;
    const s = scale(a.complex && size > 0 ? scale(entry, 1 / size) : complex(1), 2 / radius);
    turn(n - j - 2, c, s, j + (j + 2) * n, n, 1);
    turn(j, -c, scale(s, -1), (j + 1) * n, 1, -n);
    a.put(j, j + 1, scale(entry, -1));
  }
}

/** A full upper triangle. Its first row and last column set the condition number. */
export function unitTriangle(n: number, cond: number, random: Random): Matrix {
  const a = Matrix.identity(n, n, random.precision.complex);
  const [star, plus] = [0.25, 0.5].map((size) => (a.complex ? scale(phase(random), size) : complex(size)));
  fillSelfInverse(a, 1, n - 1, star, plus, 0.5, random);
  const x = Math.sqrt(cond) - 1 / Math.sqrt(cond);
  for (let j = 1; j < n - 1; j++) {
    a.set(0, j, x * Math.sqrt(2 / (n - 2)));
    a.set(j, n - 1, a.re(0, j));
  }
  if (n > 1) a.set(0, n - 1, x * x);
  mix(a);
  return a;
}

/** An upper band. It has at most two diagonals beside the main one that are not zero. */
export function unitBand(n: number, kd: number, cond: number, random: Random): Matrix {
  const a = Matrix.identity(n, n, random.precision.complex);
  if (kd === 0 || n < 2) return a;
  const norm = Math.sqrt(cond);
  const first = scale(phase(random), norm);
  if (kd > 1) fillSelfInverse(a, 0, n, first, scale(phase(random), Math.sqrt(norm)), Math.sqrt(norm), random);
  else for (let j = 1; j < Math.max(2, n - 1); j += 2) a.put(j - 1, j, j === 1 ? first : scale(random.scalar(), norm));
  return a;
}
