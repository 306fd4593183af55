/** The ways of making a matrix that is like a given one. The results are not rounded, and may have lost a symmetry. */
import { indices } from '../matrix/lists.ts';
import { Matrix } from '../matrix/matrix.ts';
import { Random } from '../matrix/random.ts';
import { laror } from '../unitary.ts';
import { anySign, anySmall, chance, oneOf, smallWhole, tellingSmall } from './draws.ts';

type Variation = (a: Matrix, random: Random) => Matrix;

/** Entries are named by their places, column by column. */
const flat = (a: Matrix): Matrix => a.reshaped(a.size, 1);

/** The places of the entries that are not zero, so that a change keeps the matrix's pattern. */
function filled(a: Matrix): number[] {
  const [entries, places] = [flat(a), [] as number[]];
  for (let k = 0; k < a.size; k++) if (entries.re(k) !== 0 || entries.im(k) !== 0) places.push(k);
  return places.length > 0 ? places : [0];
}

/** One of those, a few, those of one diagonal, or all. */
function somePlaces(a: Matrix, random: Random): number[] {
  const places = filled(a);
  const count = oneOf([1, 1, 1, 2, 4, 0, Infinity], random);
  if (count > 0) return count >= places.length ? places : indices(count).map(() => oneOf(places, random));
  const offsetOf = (k: number): number => (k % a.rows) - Math.floor(k / a.rows);
  const offset = offsetOf(oneOf(places, random));
  return places.filter((k) => offsetOf(k) === offset);
}

/** `change` makes the function that is applied to each part of some entries. */
const entrywise =
  (change: (random: Random, a: Matrix) => (x: number) => number): Variation =>
  (a, random) => {
    const [changed, result] = [change(random, a), a.copy()];
    const entries = flat(result);
    for (const k of somePlaces(a, random))
      entries.set(k, 0, changed(entries.re(k)), entries.im(k) && changed(entries.im(k)));
    return result;
  };

const byUlps = entrywise((random) => (x) => x * (1 + random.integer(-4, 4) * random.precision.ulp));

const byDigits = entrywise((random) => {
  const size = anySmall(random, oneOf([0.1, 0.3, 1], random));
  return (x) => x * (1 + size * random.real());
});

const byDecades = entrywise((random) => {
  const factor = anySmall(random, oneOf([0.05, 0.2, 1], random)) ** anySign(random);
  return (x) => x * factor;
});

const toZero = entrywise(() => () => 0);
const toWhole = entrywise((random) => (chance(1 / 2, random) ? () => smallWhole(random) : (x) => Math.round(2 * x)));

/** Entries become equal to another one, or to its negative, or come nearer to it. */
const toTies = entrywise((random, a) => {
  const centre = flat(a).re(oneOf(filled(a), random)) * (chance(0.2, random) ? -1 : 1);
  const share = oneOf([0, tellingSmall(random), 4 * random.uniform() ** 2], random);
  return (x) => centre + share * (x - centre);
});

const withEntry: Variation = (a, random) => {
  const result = a.copy();
  const i = random.integer(0, a.rows - 1);
  const j = chance(1 / 2, random)
    ? random.integer(0, a.cols - 1)
    : Math.min(a.cols - 1, Math.max(0, i + random.integer(-1, 1)));
  result.set(i, j, (a.normMax() || 1) * random.real() * tellingSmall(random));
  return result;
};

/** A row and a column are zero, or equal to another. */
const withDependence: Variation = (a, random) => {
  const [from, to, isZero] = [random.uniform(), random.uniform(), chance(0.3, random)];
  const repeating = (count: number): number[] =>
    indices(count).map((k) => (k === Math.floor(to * count) ? Math.floor(from * count) : k));
  const factors = (count: number): number[] => indices(count).map((k) => Number(k !== Math.floor(to * count)));
  const sides = oneOf(['L', 'R', 'LR'], random);
  const left = sides === 'R' ? a : isZero ? a.scaleRows(factors(a.rows)) : a.pickRows(repeating(a.rows));
  return sides === 'L' ? left : isZero ? left.scaleColumns(factors(a.cols)) : left.pickColumns(repeating(a.cols));
};

/** A diagonal block becomes σ I + s times itself, so that its eigenvalues or singular values make a cluster at σ. */
const clustered: Variation = (a, random) => {
  const order = Math.min(a.rows, a.cols);
  const size = chance(1 / 2, random) ? order : random.integer(1, order);
  const at = random.integer(0, order - size);
  const block = a.block(at, at, size, size);
  const shift = chance(1 / 2, random) ? 1 : a.diagonal().re(random.integer(0, order - 1));
  const result = a.copy();
  const width = (tellingSmall(random) * (Math.abs(shift) || 1)) / (block.normMax() || 1);
  result.setBlock(at, at, block.scaled(width).plus(Matrix.identity(size), shift));
  return result;
};

/** Moves the spectrum, often so that a diagonal entry becomes zero, or widens its gaps about that entry. */
const shifted: Variation = (a, random) => {
  const [k, identity] = [random.integer(0, Math.min(a.rows, a.cols) - 1), Matrix.identity(a.rows, a.cols)];
  if (chance(0.3, random)) return a.plus(identity, a.normMax() * random.real());
  const centred = a.plus(identity, -a.re(k, k));
  return chance(0.3, random) ? centred : centred.scaled(10 ** random.real()).plus(identity, a.re(k, k));
};

/** D A, A D, D A D or D A D⁻¹, where D falls, rises, steps or is scattered. */
const graded: Variation = (a, random) => {
  const order = Math.max(a.rows, a.cols);
  const [range, step] = [anySmall(random, oneOf([0.1, 1], random)) ** anySign(random), random.integer(0, order - 1)];
  const profiles = [
    (k: number) => k / order,
    (k: number) => Number(k > step),
    (k: number) => Number(k === step),
    () => random.uniform(),
  ];
  const exponents = indices(order).map(oneOf(profiles, random));
  const [left, right] = oneOf(a.rows === a.cols ? GRADINGS : GRADINGS.slice(0, 3), random);
  const powers = (sign: number): number[] => exponents.map((exponent) => range ** (sign * exponent));
  return a.scaleRows(powers(left)).scaleColumns(powers(right));
};

// biome-ignore format: a table
const GRADINGS = [[1, 0], [0, 1], [1, 1], [1, 1], [1, -1]];

/** Copies of a leading block down the diagonal, joined by small entries. */
const glued: Variation = (a, random) => {
  const size = random.integer(1, Math.max(1, Math.min(a.rows, a.cols) >> 1));
  const glue = tellingSmall(random) * a.normMax();
  const isUpper = a.band(a.rows, -1).normMax() === 0;
  return Matrix.build(a.rows, a.cols, a.complex, (i, j) => {
    if (Math.floor(i / size) === Math.floor(j / size)) return a.get(i % size, j % size);
    return j === i + 1 || (i === j + 1 && !isUpper) ? glue : 0;
  });
};

/** The same spectrum in a dense matrix. */
const rotated: Variation = (a, random) =>
  a.rows === a.cols ? laror('C', a, random) : laror('R', laror('L', a, random), random);

/** Transposed, turned end for end, or with two rows and columns exchanged. */
const rearranged: Variation = (a, random) => {
  const [way, x, y] = [random.integer(0, 2), random.uniform(), random.uniform()];
  const order = (count: number): number[] => {
    const [i, j] = [Math.floor(x * count), Math.floor(y * count)];
    return indices(count).map((k) => (way === 1 ? count - 1 - k : k === i ? j : k === j ? i : k));
  };
  return way === 0 ? a.adjoint() : a.pickRows(order(a.rows)).pickColumns(order(a.cols));
};

/** A without `count` rows or columns from `at` on, or both. Where both go, the entries that joined them join their neighbours. */
export function without(a: Matrix, at: number, count: number, sides: 'L' | 'R' | 'LR'): Matrix {
  const kept = (all: number, side: string): number[] =>
    indices(all).filter((k) => !sides.includes(side) || k < at || k >= at + count);
  const result = a.pickRows(kept(a.rows, 'L')).pickColumns(kept(a.cols, 'R'));
  if (sides !== 'LR' || at === 0 || at >= Math.min(result.rows, result.cols)) return result;
  if (result.abs(at, at - 1) === 0) result.put(at, at - 1, a.get(at, at - 1));
  if (result.abs(at - 1, at) === 0) result.put(at - 1, at, a.get(at - 1, at));
  return result;
}

const smaller: Variation = (a, random) => {
  const sides = oneOf(['L', 'R', 'LR', 'LR', 'LR'] as const, random);
  return without(a, random.integer(0, Math.min(a.rows, a.cols) - 1), 1, sides);
};

/** One more row and column, which repeat their neighbours one place down the diagonal. */
const larger: Variation = (a, random) => {
  const at = random.integer(0, Math.min(a.rows, a.cols) - 1);
  const result = Matrix.zeros(a.rows + 1, a.cols + 1, a.complex);
  result.setBlock(0, 0, a);
  result.setBlock(at + 1, at + 1, a.block(at, at, a.rows - at, a.cols - at));
  return result;
};

/** By a factor that changes every rounding and nothing else. */
const rescaled: Variation = (a, random) => a.scaled(anySign(random) * 2 ** random.real());

/** Those that a pair undergoes together, with the same draws. */
const ofBoth = [graded, glued, rotated, rearranged, smaller, larger, withDependence];

/** Each as often as it is listed. Small steps climb, and the others change the ground. */
export const variations: readonly Variation[] = [
  ...[byDigits, byDecades, toTies].flatMap((variation) => [variation, variation, variation]),
  byUlps,
  toZero,
  toWhole,
  withEntry,
  clustered,
  clustered,
  shifted,
  rescaled,
  ...ofBoth,
];

/** A matrix, or a pair of one shape, after one variation. None of them is empty. */
export function varied(matrices: readonly Matrix[], random: Random): Matrix[] {
  const variation = oneOf(variations, random);
  const chosen = ofBoth.includes(variation) ? undefined : oneOf(matrices, random);
  const { iseed, precision } = random;
  return matrices.map((a, k) => {
    if (chosen) return a === chosen ? variation(a, random) : a;
    return variation(a, k === 0 ? random : new Random(iseed, precision));
  });
}
