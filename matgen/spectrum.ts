/** Eigenvalues, singular values and gradings, spread as LAPACK's MODE and COND say. */
import { checkDistribution, checkInteger, checkScalar, givenValues, refuse, type Values } from './matrix/arguments.ts';
import { type Complex, complex, mul, scale, toComplex } from './matrix/complex.ts';
import { Matrix } from './matrix/matrix.ts';
import { type Precision, realOf } from './matrix/precision.ts';
import type { Distribution, Random } from './matrix/random.ts';

export interface SpectrumOptions {
  readonly n: number;
  /**
   * 0: `d` as given. 1: one 1, then 1/cond. 2: ones, then one 1/cond. 3: geometric and 4: arithmetic from 1 to 1/cond.
   * 5: random between them, with a uniform logarithm. 6: random from `dist`. A negative mode reverses the order.
   */
  readonly mode: number;
  readonly cond?: number;
  /** Whether modes 1 to 5 get random signs, or random phases if the values are complex. */
  readonly rsign?: boolean;
  readonly dist?: Distribution;
  readonly d?: Values;
  /** Modes 1 to 5 are multiplied by dmax / max |dᵢ|, if this is given. */
  readonly dmax?: number | Complex;
  /** Modes 1 to 3 spread this many values and fill up with zeros, as LATM7 does. */
  readonly rank?: number;
  /** The ending of these arguments' names in a refusal: 'l' for dl, model and condl. */
  readonly suffix?: string;
}

function magnitude(mode: number, cond: number, i: number, count: number, random: Random): number {
  if (mode === 5) return cond ** -random.uniform();
  if (i >= count) return 0;
  if (mode === 2) return i === count - 1 ? 1 / cond : 1;
  if (i === 0) return 1;
  if (mode === 1) return 1 / cond;
  if (mode === 3) return cond ** (-i / (count - 1));
  return ((count - 1 - i) * (1 - 1 / cond)) / (count - 1) + 1 / cond;
}

/** Draws the magnitudes, and returns what draws value i from its magnitude. */
function shaped(options: SpectrumOptions, random: Random, precision: Precision): (i: number) => Complex {
  const { n, cond = 1, rsign = false, dmax, rank = n, suffix = '' } = options;
  const mode = Math.abs(options.mode);
  if (!(cond >= 1 && cond < Infinity)) refuse(`cond${suffix}`, 'be finite and at least 1', cond);
  if (dmax !== undefined) checkScalar('dmax', dmax, precision);
  const sizes = Matrix.build(n, 1, false, (i) => magnitude(mode, cond, i, mode <= 3 ? rank : n, random));
  const largest = dmax === undefined ? 1 : sizes.normMax();
  const factor = toComplex(dmax ?? 1);
  const sign = (): Complex => (precision.complex ? random.complex('circle') : complex(random.uniform() > 0.5 ? -1 : 1));
  return (i) => scale(rsign ? mul(factor, sign()) : factor, sizes.re(i) / largest);
}

function draw(options: SpectrumOptions, random: Random, precision: Precision): Matrix {
  const { n, mode, dist = 'S', d, suffix = '' } = options;
  checkInteger(`mode${suffix}`, mode, -6, 6);
  checkDistribution(dist, precision.complex);
  if (mode === 0) return givenValues(`d${suffix}`, d, n, precision);
  const entry = (): Complex | number => (precision.complex ? random.complex(dist) : random.real(dist));
  const next = Math.abs(mode) === 6 ? entry : shaped(options, random, precision);
  const values = Matrix.build(n, 1, precision.complex, next);
  return (mode > 0 ? values : Matrix.build(n, 1, precision.complex, (i) => values.get(n - 1 - i))).rounded(precision);
}

/** A column of n values in the precision of the stream: complex in c and z, as CLATM1 and ZLATM1 give them. */
export const latm1 = (options: SpectrumOptions, random: Random): Matrix => draw(options, random, random.precision);

/** Real values in every precision, as SLATM1 and DLATM1 give them. */
export const realLatm1 = (options: SpectrumOptions, random: Random): number[] =>
  draw(options, random, realOf(random.precision)).toArray();
