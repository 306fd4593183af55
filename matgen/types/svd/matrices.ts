/** The test matrices of netlib's SVD and BB paths, under netlib's numbers, and harder ones after them. */

import { latmr } from '../../latmr.ts';
import { latms } from '../../latms.ts';
import { ALL, Matrix } from '../../matrix/matrix.ts';
import type { Precision } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import type { MatrixType } from '../matrix-type.ts';
import { type Magnitude, magnitudes, spacings } from '../spacings.ts';

export interface Rectangle {
  readonly m: number;
  readonly n: number;
  /** The number of diagonals on either side of the main one, for the band reduction. */
  readonly k?: number;
}

export interface RectangularType extends MatrixType<Rectangle, Matrix> {
  /** Real and bidiagonal as it is drawn: upper unless it has more columns than rows. */
  readonly bidiagonal?: boolean;
}

/** Netlib's dense path takes the root of the overflow threshold, and its band path that of 1 / underflow: half of it. */
const normOf = (magnitude: Magnitude, { m, n, k }: Rectangle, precision: Precision): number =>
  magnitudes[magnitude].norm(Math.max(m, n), precision) * (magnitude === 'large' && k === undefined ? 2 : 1);

function withSpectrum(
  form: 'diagonal' | 'dense',
  spacing: keyof typeof spacings,
  magnitude: Magnitude = 'unit',
): RectangularType {
  const { mode, words } = spacings[spacing];
  return {
    name: `${form}-${spacing}${magnitudes[magnitude].suffix}`,
    words: `${form === 'dense' ? 'U Σ V' : 'diagonal'}, with singular values ${words}${magnitudes[magnitude].words}`,
    make(shape, random) {
      const { precision } = random;
      const width = form === 'diagonal' ? 0 : (shape.k ?? ALL);
      const dmax = normOf(magnitude, shape, precision);
      return latms({ ...shape, mode, cond: 1 / precision.ulp, dmax, kl: width, ku: width }, random).a;
    },
  };
}

const withRandomEntries = (magnitude: Magnitude): RectangularType => ({
  name: `random${magnitudes[magnitude].suffix}`,
  words: `random entries from (−1, 1)${magnitudes[magnitude].words}`,
  make: (shape, random) =>
    latmr({ ...shape, kl: shape.k, ku: shape.k, anorm: normOf(magnitude, shape, random.precision) }, random).a,
});

const trivial: readonly RectangularType[] = [
  { name: 'zero', words: 'the zero matrix', make: ({ m, n }, { precision }) => Matrix.zeros(m, n, precision.complex) },
  {
    name: 'identity',
    words: 'the identity',
    make: ({ m, n }, { precision }) => Matrix.identity(m, n, precision.complex),
  },
];

/** The 15 types on which netlib tests the band reduction. */
export const bandReductionTypes: readonly RectangularType[] = [
  ...trivial,
  ...(['diagonal', 'dense'] as const).flatMap((form) => [
    withSpectrum(form, 'even'),
    withSpectrum(form, 'geometric'),
    withSpectrum(form, 'clustered'),
    withSpectrum(form, 'even', 'large'),
    withSpectrum(form, 'even', 'small'),
  ]),
  withRandomEntries('unit'),
  withRandomEntries('large'),
  withRandomEntries('small'),
];

/** `entry` gives d₁, e₁, d₂, e₂, … by their place among all `count`, from 0. */
const bidiagonal = (
  name: string,
  words: string,
  from: RectangularType['from'],
  entry: (place: number, count: number, random: Random) => number,
): RectangularType => ({
  name: `bidiagonal-${name}`,
  words: `bidiagonal, ${words}`,
  from,
  bidiagonal: true,
  make({ m, n }, random) {
    const count = Math.max(0, 2 * Math.min(m, n) - 1);
    const entries = Array.from({ length: count }, (_, place) => entry(place, count, random));
    const [d, e] = [0, 1].map((parity) => entries.filter((_, place) => place % 2 === parity));
    return Matrix.fromDiagonals(m, n, { 0: d, [m < n ? -1 : 1]: e }).rounded(random.precision);
  },
});

const graded = (place: number, count: number, random: Random): number =>
  (2 + random.real()) * random.precision.ulp ** ((2 * place) / count);

/** Netlib's 16 types for the computational routines, and ours. */
export const bidiagonalTypes: readonly RectangularType[] = [
  ...bandReductionTypes,
  bidiagonal('wild', 'with entries from ulp² to 1/ulp², uniform in the logarithm', undefined, (_, __, random) =>
    Math.exp(-2 * Math.log(random.precision.ulp) * random.real()),
  ),
  bidiagonal('falling', 'graded from 1 down to ulp²', 'stress', graded),
  bidiagonal('rising', 'graded from ulp² up to 1', 'stress', (place, count, random) =>
    graded(count - 1 - place, count, random),
  ),
  bidiagonal('constant', 'with every entry −1', 'stress', () => -1),
  bidiagonal('singular', 'with zeros scattered over the diagonal', 'standard', (place, _, random) =>
    place % 2 === 0 && random.uniform() < 0.3 ? 0 : random.real(),
  ),
  bidiagonal('split', 'with zeros scattered beside the diagonal', 'standard', (place, _, random) =>
    place % 2 === 1 && random.uniform() < 0.3 ? 0 : random.real(),
  ),
  bidiagonal('clustered', 'within a few ulp of the identity', 'stress', (place, _, random) =>
    place % 2 === 0 ? 1 + 16 * random.precision.ulp * random.real() : 16 * random.precision.ulp * random.real(),
  ),
  bidiagonal('glued', 'of equal blocks coupled by √ulp', 'stress', (place, _, { precision }) =>
    place % 10 === 9 ? Math.sqrt(precision.ulp) : place % 2 === 1 ? 1 : 1 + Math.abs((place % 10) - 4),
  ),
];

const evenlySpaced = (suffix: string, words: string, norm: (precision: Precision) => number): RectangularType => ({
  name: `even${suffix}`,
  words: `U Σ V, with evenly spaced singular values and condition min(m, n)${words}`,
  make: ({ m, n }, random) =>
    latms({ m, n, dist: 'U', mode: 4, cond: Math.max(1, Math.min(m, n)), dmax: norm(random.precision) }, random).a,
});

const wellConditioned = ({ m, n }: Rectangle, random: Random, cond = 4): Matrix => latms({ m, n, cond }, random).a;

/** Powers of two from 1 down to ulp^depth, in no order. */
const scattered = (count: number, depth: number, random: Random): number[] =>
  Array.from({ length: count }, () => 2 ** Math.round(depth * Math.log2(random.precision.ulp) * random.uniform()));

/** Netlib's 5 types for the drivers, and ours. */
export const svdTypes: readonly RectangularType[] = [
  ...trivial,
  evenlySpaced('', '', () => 1),
  evenlySpaced('-tiny', ', scaled near underflow', ({ safeMin, ulp }) => safeMin / ulp),
  evenlySpaced('-huge', ', scaled near overflow', ({ safeMin, ulp }) => ulp / safeMin),
  { ...withSpectrum('dense', 'geometric'), from: 'standard' },
  {
    name: 'column-graded',
    words: 'well conditioned but for columns scaled from 1 to ulp²',
    from: 'standard',
    make: (shape, random) => wellConditioned(shape, random).scaleColumns(scattered(shape.n, 2, random)),
  },
  {
    name: 'row-graded',
    words: 'well conditioned but for rows scaled from 1 to ulp²',
    from: 'stress',
    make: (shape, random) => wellConditioned(shape, random).scaleRows(scattered(shape.m, 2, random)),
  },
  { ...withSpectrum('dense', 'clustered'), from: 'stress' },
  {
    name: 'unitary',
    words: 'with all singular values 1',
    from: 'stress',
    make: (shape, random) => wellConditioned(shape, random, 1),
  },
  {
    name: 'constant',
    words: 'with every entry 1',
    from: 'stress',
    make: ({ m, n }, { precision }) => Matrix.build(m, n, precision.complex, () => 1),
  },
  {
    name: 'zero-columns',
    words: 'random, with a third of its columns zero',
    from: 'stress',
    make: ({ m, n }, random) =>
      random.matrix(m, n).scaleColumns(Array.from({ length: n }, () => Math.min(1, random.integer(0, 2)))),
  },
  {
    // One entry holds most of the norm, since GESVDQ scales only when an entry is this close to overflow.
    name: 'even-largest',
    words: 'nearly diagonal, with evenly spaced values from 3/8 of the overflow threshold down',
    from: 'standard',
    make({ m, n }, random) {
      const { complex, safeMin } = random.precision;
      const count = Math.min(m, n);
      const values = Array.from({ length: count }, (_, k) => 1 - k / count);
      const a = Matrix.diagonal(values, m, n)
        .copy(complex)
        .plus(random.matrix(m, n), 1 / (8 * Math.max(m, n, 1)));
      return a.scaled(1.5 / safeMin).rounded(random.precision);
    },
  },
  {
    name: 'broken-bidiagonal',
    words: 'bidiagonal, with two in five of its entries zero and the others of any size from 1 to ulp',
    from: 'stress',
    make({ m, n }, random) {
      const entries = (): number[] =>
        scattered(Math.min(m, n), 1, random).map((size) => (random.uniform() < 0.4 ? 0 : size * random.real()));
      const a = Matrix.fromDiagonals(m, n, { 0: entries(), [m < n ? -1 : 1]: entries() });
      return a.copy(random.precision.complex).rounded(random.precision);
    },
  },
];
