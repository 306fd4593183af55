/** Scaling by any power of two, and numbers of a given exponent. */
import { type Complex, complex } from '../../matrix/complex.ts';
import type { Matrix } from '../../matrix/matrix.ts';
import { exponentRange, type Precision } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';

/** x 2ᵉ, also where 2ᵉ is no double. */
export function ldexp(x: number, e: number): number {
  if (Math.abs(e) <= 1000) return x * 2 ** e;
  const step = Math.sign(e) * 1000;
  return ldexp(x * 2 ** step, e - step);
}

/** An e with |x| / 2ᵉ near 1, and 0 for x = 0. */
export const exponentOf = (x: number): number => (x === 0 ? 0 : Math.floor(Math.log2(Math.abs(x))));

export const shifted = (x: Complex, e: number): Complex => complex(ldexp(x.re, e), ldexp(x.im, e));

/** A 2ᵉ, rounded to the precision. */
export const shiftedMatrix = (a: Matrix, e: number, precision: Precision): Matrix =>
  a
    .scaled(2 ** (e >> 1))
    .scaled(2 ** (e - (e >> 1)))
    .rounded(precision);

/** ±m 2ᵉ with 1 ≤ m < 2, where m is now and then the least or the largest possible. */
export function realAt(e: number, random: Random): number {
  const { ulp, round } = random.precision;
  const mantissa = Math.max(1, Math.min(2 - ulp, 0.8 + 1.4 * random.uniform()));
  return round(ldexp(random.uniform() < 0.5 ? -mantissa : mantissa, e));
}

/** One part has the exponent e. The other is as large, a little smaller, smaller by any amount, or zero. */
export function complexAt(e: number, random: Random): Complex {
  const { least, digits } = exponentRange(random.precision);
  const gaps = [0, 0, random.integer(1, digits + 2), random.integer(0, Math.max(0, e - least)), e - least + 2];
  const [larger, smaller] = [realAt(e, random), realAt(e - gaps[random.integer(0, gaps.length - 1)], random)];
  return random.uniform() < 0.6 ? complex(larger, smaller) : complex(smaller, larger);
}

/** Real or complex, as the precision is. */
export const scalarAt = (e: number, random: Random): Complex =>
  random.precision.complex ? complexAt(e, random) : complex(realAt(e, random));
