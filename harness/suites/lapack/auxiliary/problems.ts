/** The arrays and exponents on which kernels are tried. */

import { span } from '../../../../matgen/matrix/lists.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { exponentRange, type Precision } from '../../../../matgen/matrix/precision.ts';
import { kernelTypes } from '../../../../matgen/types/auxiliary/arrays.ts';
import { shiftedMatrix } from '../../../../matgen/types/auxiliary/exponents.ts';
import { type Draw, orders, type Settings, shapes, sweep, typesOf } from '../../../kit/index.ts';

/** Where squares leave the range, where LAPACK rescales and, under stress, the very ends. */
export function landmarks({ precision, level }: Settings): number[] {
  const { least, normal, most, digits } = exponentRange(precision);
  const pastRoot = (most >> 1) + digits;
  const quick = [0, pastRoot, -pastRoot];
  if (level === 'quick') return quick;
  const standard = [...quick, most - digits - 4, normal + digits + 4];
  if (level === 'standard') return standard;
  return [...standard, most, most - 1, most >> 1, normal >> 1, normal, normal - (digits >> 1), least];
}

function everyExponent({ precision }: Settings): number[] {
  const { least, most } = exponentRange(precision);
  return span(least, most);
}

const SCALED_ORDERS = { quick: [3], standard: [1, 3, 19], stress: [1, 2, 3, 19] };

interface Known {
  readonly m?: number;
  readonly n: number;
  readonly type: number;
}

/** Under stress order 3 gets every exponent. Orders that fill a vector register and leave a tail get the landmarks. */
function exponents({ n, m = n, type }: Known, settings: Settings): number[] {
  if (settings.level === 'stress' && m === 3 && n === 3 && type <= 3) return everyExponent(settings);
  const scaled =
    m * n > 0 && kernelTypes[type - 1].name !== 'zero' && SCALED_ORDERS[settings.level].includes(Math.max(m, n));
  return scaled ? landmarks(settings) : [0];
}

/** Exponents for a second argument: the landmarks, and those at which it, or its square, is lost beside the first. */
export function partners(
  { exponent, m = 0, n = 0 }: { exponent: number; m?: number; n?: number },
  settings: Settings,
): number[] {
  if (Math.max(m, n) > 3) return [exponent];
  const { digits } = exponentRange(settings.precision);
  const marks = landmarks(settings);
  const gaps = settings.level === 'quick' ? [0] : [0, 2, digits >> 1, digits, 2 * digits];
  const near = gaps.flatMap((gap) => [exponent + gap, exponent - gap]);
  const [low, high] = [Math.min(...marks), Math.max(...marks)];
  return [...new Set([...near, ...marks])].filter((other) => other >= low && other <= high);
}

/**
 * The end of a check's name for inputs of these exponents. A library that fails at an end of the range then has a
 * finding of its own for that, and a baseline that accepts it excuses nothing else.
 */
export function zone(precision: Precision, ...used: number[]): string {
  const { normal, most, digits } = exponentRange(precision);
  const [low, high] = [Math.min(...used), Math.max(...used)];
  if (high > most - 4) return ', near overflow';
  if (low < normal + digits) return ', near underflow';
  return Math.max(high, -low) > most / 4 ? ', far from 1' : '';
}

type Posed = Omit<Known, 'm'> & { readonly exponent: number };

function draw(m: number, n: number, { type, exponent, random, precision }: Posed & Draw): { a: Matrix } {
  return { a: shiftedMatrix(kernelTypes[type - 1].make({ m, n }, random), exponent, precision) };
}

/** Every remainder of a loop that is unrolled up to 32 times, and lengths on both sides of larger blocks. */
export const lengths = orders('n', {
  quick: [0, 1, 2, 3, 19, 37],
  standard: [...span(0, 65), 127, 128, 129, 131, 257],
  stress: [...span(0, 131), 255, 256, 257, 1031, 4099],
});

// biome-ignore format: a table
const small = [[0, 0], [0, 2], [2, 0], [1, 1], [1, 3], [3, 1], [3, 3], [19, 6], [6, 19]];
const thin = (sizes: number[]): number[][] =>
  sizes.flatMap((size) => [
    [size, 5],
    [5, size],
  ]);
const usual = [...small, [2, 2], ...thin([...span(4, 17), 31, 32, 33, 67, 131]), [33, 33], [67, 35]];

const type = typesOf(kernelTypes);
/** Past order 20 only the loops are new, and the dense and the ragged type show them. */
const worthwhile = ({ m = 0, n, type }: Known, { types }: Settings): boolean =>
  Math.max(m, n) <= 20 || type === 1 || type === 4 || types !== undefined;

/** For tests to which the other types add nothing, unless they are asked for. */
export const ofTypes =
  (...usual: number[]) =>
  ({ type }: Known, { types }: Settings): boolean =>
    types !== undefined || usual.includes(type);

export const isUnscaled = ({ exponent }: { exponent: number }): boolean => exponent === 0;

export const vectors = sweep({ n: lengths, type })
  .and({ exponent: exponents })
  .generate((problem) => draw(problem.n, 1, problem));

export const squares = sweep({
  n: orders('n', {
    quick: [0, 1, 2, 3, 19],
    standard: [...span(0, 9), 16, 19, 33, 67],
    stress: [...span(0, 35), 67, 131],
  }),
  type,
})
  .limit(worthwhile)
  .and({ exponent: exponents })
  .generate((problem) => draw(problem.n, problem.n, problem));

export const rectangles = sweep({
  ...shapes(['m', 'n'], {
    quick: small,
    standard: usual,
    stress: [...usual, ...thin([...span(18, 66), 261, 1031]), [131, 131]],
  }),
  type,
})
  .limit(worthwhile)
  .and({ exponent: exponents })
  .generate((problem) => draw(problem.m, problem.n, problem));

/** For kernels on scalars, whose tests draw the mantissas. */
export const exponentPairs = sweep({
  exponent: (_, settings) => (settings.level === 'stress' ? everyExponent(settings) : landmarks(settings)),
})
  .described(({ exponent }) => `scalars, the first of them near 2^${exponent}`)
  .each({ other: partners });

/** Keeps the sweep over every exponent to one choice of the options that have no bearing on the range. */
export const orLandmark = (plain: boolean, exponent: number, settings: Settings): boolean =>
  plain || landmarks(settings).includes(exponent);
