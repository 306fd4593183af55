/** The test matrices of the orthogonal factorizations: netlib's under netlib's numbers, and hard ones after them. */

import { latms } from '../../latms.ts';
import { householderQr } from '../../matrix/householder-qr.ts';
import { indices } from '../../matrix/lists.ts';
import { ALL, Matrix } from '../../matrix/matrix.ts';
import type { Random } from '../../matrix/random.ts';
import type { Dimensions, MatrixType } from '../matrix-type.ts';
import { type Trait, traits } from '../traits.ts';

export interface QrType extends MatrixType<Dimensions, Matrix> {
  /** Also run at the large orders. */
  readonly plain?: boolean;
  /** Also run, at one small shape, times every power of two. */
  readonly scalable?: boolean;
  /** Added to the names of the checks, so that a baseline which excuses this input excuses no other. */
  readonly edge?: string;
  /** Whether column j of n is fixed in a factorization with pivoting. */
  readonly fixed?: (j: number, n: number) => boolean;
}

const hard = (name: string, words: string, draw: QrType['make'], more?: Partial<QrType>): QrType => ({
  name,
  words,
  from: 'stress',
  make: (shape, random) => draw(shape, random).copy(random.precision.complex).rounded(random.precision),
  ...more,
});

const uniform: QrType['make'] = ({ m, n }, random) => random.matrix(m, n);

/** Powers of two from 1 down to about the square root of the safe minimum, in a random order. */
const grades = (count: number, random: Random): number[] =>
  Array.from({ length: count }, () => 2 ** Math.round((random.uniform() * Math.log2(random.precision.safeMin)) / 2));

/** These are made for QR, whose reflectors start with the first column. The suites turn them for the other forms. */
const hardTypes: readonly QrType[] = [
  hard('constant', 'all ones', ({ m, n }) => Matrix.build(m, n, false, () => 1)),
  hard('rank-one', 'of rank one', ({ m, n }, random) => random.matrix(m, 1).times(random.matrix(1, n))),
  hard('zero-columns', 'random, with the first, the middle and the last column zero', ({ m, n }, random) =>
    random.matrix(m, n).scaleColumns(Array.from({ length: n }, (_, j) => Number(![0, n >> 1, n - 1].includes(j)))),
  ),
  hard('ragged', 'random, each column ending in zeros', ({ m, n }, random) => {
    const a = random.matrix(m, n);
    for (let j = 0; j < n; j++) for (let i = random.integer(0, m); i < m; i++) a.set(i, j, 0);
    return a;
  }),
  hard('graded-columns', 'random, with columns of very different sizes', ({ m, n }, random) =>
    random.matrix(m, n).scaleColumns(grades(n, random)),
  ),
  hard('graded-rows', 'random, with rows of very different sizes', ({ m, n }, random) =>
    random.matrix(m, n).scaleRows(grades(m, random)),
  ),
  hard(
    'nearly-triangular',
    'random, and tiny below the diagonal',
    ({ m, n }, random) => {
      const a = random.matrix(m, n);
      const tiny = Array.from({ length: n }, () => 2 ** -random.integer(1, -3 * Math.log2(random.precision.ulp)));
      return a.triangle('U').plus(a.band(ALL, -1).scaleColumns(tiny));
    },
    { scalable: true, edge: ', nearly triangular' },
  ),
  hard(
    'column-near-overflow',
    'random, with a first column whose norm is just below overflow',
    ({ m, n }, random) => {
      const a = random.matrix(m, n);
      if (a.size === 0) return a;
      const first = a.columns(0, 1);
      const length = 0.5 + 0.45 * random.uniform();
      a.setBlock(0, 0, first.scaled(length / first.normFrobenius()).scaled(random.precision.overflow));
      return a;
    },
    { edge: ', near overflow' },
  ),
  hard(
    'subnormal',
    'random, with subnormal entries',
    ({ m, n }, random) => random.matrix(m, n).scaled(random.precision.safeMin / 64),
    { edge: ', near underflow' },
  ),
];

const zero: QrType = {
  name: 'zero',
  words: 'zero',
  make: ({ m, n }, { precision }) => Matrix.zeros(m, n, precision.complex),
};

function geometric(form: string, band: { kl?: number; ku?: number }, trait: Trait = traits.plain): QrType {
  return {
    name: form + trait.suffix,
    words: `${form}, ${trait.words}`,
    make({ m, n }, random) {
      const { precision } = random;
      return latms({ m, n, ...band, cond: trait.cond?.(precision) ?? 2, dmax: trait.norm?.(precision) }, random).a;
    },
  };
}

const diagonal = geometric('diagonal', { kl: 0, ku: 0 });

/** The paths QR, RQ, LQ and QL. */
export const qrTypes: readonly QrType[] = [
  diagonal,
  geometric('upper', { kl: 0 }),
  geometric('lower', { ku: 0 }),
  { ...geometric('dense', {}), plain: true, scalable: true },
  ...[traits.ill, traits.worst, traits.small, traits.large].map((trait) => geometric('dense', {}, trait)),
  { ...zero, from: 'stress' },
  ...hardTypes,
];

/** The paths QT, TQ, QX, XQ, TS and HH, for which netlib has one type. */
export const blockTypes: readonly QrType[] = [
  { name: 'random', words: 'with random entries', make: uniform, plain: true, scalable: true },
  { ...diagonal, from: 'quick' },
  { ...geometric('dense', {}, traits.worst), from: 'standard' },
  { ...zero, from: 'stress' },
  ...hardTypes,
];

const spectra = {
  'one-large': { mode: 1, words: 'with singular values 1, eps, …, eps' },
  'one-small': { mode: 2, words: 'with singular values 1, …, 1, eps' },
  geometric: { mode: 3, words: 'with singular values spaced geometrically from 1 to eps' },
};

function withSpectrum(name: keyof typeof spectra): QrType {
  const { mode, words } = spectra[name];
  const make: QrType['make'] = ({ m, n }, random) => latms({ m, n, mode, cond: 1 / random.precision.eps }, random).a;
  return { name, words, make, plain: name === 'geometric', scalable: name === 'geometric' };
}

function withFixed(name: string, fixed: QrType['fixed']): QrType {
  const { words, make } = withSpectrum('one-large');
  return { name: `${name}-fixed`, words: `${words}, and the ${name} columns fixed`, make, fixed };
}

const kahan = hard('kahan', "Kahan's matrix, whose column norms all cancel", ({ m, n }) =>
  Matrix.build(m, n, false, (i, j) => (i > j ? 0 : 0.8 ** Math.min(i, 80) * (i === j ? 1 : -0.6))),
);

/** The path QP. */
export const pivotedTypes: readonly QrType[] = [
  zero,
  withSpectrum('one-small'),
  withSpectrum('geometric'),
  withFixed('first', (j, n) => j < Math.max(1, n >> 1)),
  withFixed('last', (j, n) => j + 1 >= n >> 1),
  { ...withFixed('odd', (j) => j % 2 === 0), plain: true },
  ...hardTypes,
  kahan,
];

const withZeroColumns = (
  name: string,
  words: string,
  isZero: (j: number, n: number, least: number) => boolean,
): QrType => ({
  name: `zero-${name}`,
  words: `of condition 2 but for zeros in ${words}`,
  make({ m, n }, random) {
    const kept = indices(n).filter((j) => !isZero(j, n, Math.min(m, n)));
    const { a } = latms({ m, n: kept.length, cond: 2 }, random);
    const spread = Matrix.zeros(m, n, random.precision.complex);
    for (const [k, j] of kept.entries()) spread.setBlock(0, j, a.columns(k, k + 1));
    return spread;
  },
});

/** The paths QK and CX. */
export const truncatedTypes: readonly QrType[] = [
  zero,
  ...qrTypes.slice(0, 3),
  withZeroColumns('first', 'the first column', (j) => j === 0),
  withZeroColumns('last-diagonal', 'column min(m, n)', (j, _, least) => j === least - 1),
  withZeroColumns('last', 'the last column', (j, n) => j === n - 1),
  withZeroColumns('middle', 'the middle column', (j, _, least) => j === least >> 1),
  withZeroColumns('first-half', 'the first min(m, n)/2 columns', (j, _, least) => j < least >> 1),
  withZeroColumns('last-half', 'all columns after the first min(m, n)/2', (j, _, least) => j >= least >> 1),
  withZeroColumns('middle-half', 'min(m, n)/2 columns in the middle', (j, _, least) => {
    const first = (least >> 1) - (least >> 2);
    return j >= first && j < first + (least >> 1);
  }),
  withZeroColumns('odd', 'the odd columns', (j) => j % 2 === 0),
  { ...withZeroColumns('even', 'the even columns', (j) => j % 2 === 1), plain: true },
  { ...geometric('dense', {}), plain: true },
  geometric('dense', {}, traits.ill),
  { ...geometric('dense', {}, traits.worst), plain: true },
  {
    name: 'one-small',
    words: 'with singular values 1, …, 1, 10 ulp',
    make: ({ m, n }, random) => latms({ m, n, mode: 2, cond: traits.worst.cond(random.precision) }, random).a,
  },
  geometric('dense', {}, traits.small),
  geometric('dense', {}, traits.large),
  ...[...hardTypes, kahan].filter(({ edge }) => !edge),
];

const triangularised = (type: QrType): QrType => ({
  ...type,
  words: `the R of a matrix ${type.words}`,
  make: (shape, random) => householderQr(type.make(shape, random)).a.triangle('U').rounded(random.precision),
});

/** The path TZ, which reads the upper trapezoid alone. */
export const trapezoidTypes: readonly QrType[] = [
  zero,
  triangularised(withSpectrum('one-small')),
  triangularised(withSpectrum('geometric')),
  ...hardTypes.filter(({ name }) => name !== 'column-near-overflow' && name !== 'nearly-triangular'),
];
