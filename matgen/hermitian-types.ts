/** The Hermitian test matrices of netlib's SEP path, under netlib's numbers. */
import { scale } from './complex.ts';
import { latmr } from './latmr.ts';
import { latms } from './latms.ts';
import { Matrix } from './matrix.ts';
import type { Precision } from './precision.ts';
import type { Random } from './random.ts';
import type { MatrixType } from './types.ts';

export interface HermitianShape {
  readonly n: number;
  /** For the band types. */
  readonly kd?: number;
}

export interface HermitianType extends MatrixType<HermitianShape, Matrix> {
  readonly definite?: boolean;
}

export const spacings = {
  even: { mode: 4, words: 'evenly spaced from 1 to ulp' },
  geometric: { mode: 3, words: 'spaced geometrically from 1 to ulp' },
  clustered: { mode: 1, words: 'clustered as 1, ulp, …, ulp' },
};

export const magnitudes = {
  unit: { suffix: '', words: '', norm: (): number => 1 },
  large: {
    suffix: '-large',
    words: ', scaled near √overflow',
    norm: (n: number, { safeMin, ulp }: Precision): number => ulp / Math.sqrt(safeMin) / Math.max(1, n),
  },
  small: {
    suffix: '-small',
    words: ', scaled near √underflow',
    norm: (n: number, { safeMin, ulp }: Precision): number => (Math.sqrt(safeMin) * n) / ulp,
  },
};

type Form = 'diagonal' | 'dense' | 'definite' | 'band';
type Magnitude = keyof typeof magnitudes;

const symmetry = (random: Random): 'H' | 'S' => (random.precision.complex ? 'H' : 'S');

/** Positive definite types stay well clear of singular, so that rounding leaves them definite. */
const definiteCondition = (n: number, { ulp }: Precision): number => Math.max(1, 1 / (10 * ulp * Math.max(1, n)));

function withSpectrum(form: Form, spacing: keyof typeof spacings, magnitude: Magnitude = 'unit'): HermitianType {
  const { mode, words } = spacings[spacing];
  const size = magnitudes[magnitude];
  const definite = form === 'definite';
  return {
    name: `${form}-${spacing}${size.suffix}`,
    words: definite
      ? `positive definite, with eigenvalues ${words.replaceAll('ulp', '10 n ulp')}${size.words}`
      : `${form}, with eigenvalues of random sign ${words}${size.words}`,
    definite,
    make({ n, kd = 0 }, random) {
      const { precision } = random;
      const width = form === 'diagonal' ? 0 : form === 'band' ? kd : n;
      const cond = definite ? definiteCondition(n, precision) : 1 / precision.ulp;
      const sym = definite ? 'P' : symmetry(random);
      const pack = form === 'band' ? 'Z' : 'N';
      return latms(
        { m: n, n, dist: 'S', sym, mode, cond, dmax: size.norm(n, precision), kl: width, ku: width, pack },
        random,
      ).a;
    },
  };
}

function withRandomEntries(magnitude: Magnitude): HermitianType {
  const size = magnitudes[magnitude];
  return {
    name: `random${size.suffix}`,
    words: `dense, with random entries from (−1, 1)${size.words}`,
    make: ({ n }, random) =>
      latmr(
        {
          m: n,
          n,
          dist: 'S',
          sym: symmetry(random),
          mode: 6,
          cond: 1,
          dmax: 1,
          rsign: 'T',
          anorm: size.norm(n, random.precision),
        },
        random,
      ).a,
  };
}

const dominant: HermitianType = {
  name: 'tridiagonal-dominant',
  words: 'tridiagonal, positive definite and diagonally dominant, with a geometrically spaced diagonal',
  definite: true,
  make({ n }, random) {
    const { precision } = random;
    const { a } = latms(
      { m: n, n, dist: 'S', sym: 'P', mode: 3, cond: definiteCondition(n, precision), dmax: 1, kl: 1, ku: 1 },
      random,
    );
    for (let i = 1; i < n; i++) {
      const bound = Math.sqrt(a.abs(i - 1, i - 1) * a.abs(i, i)) / 2;
      if (a.abs(i - 1, i) > bound)
        a.put(i - 1, i, precision.complex ? scale(a.get(i - 1, i), bound / a.abs(i - 1, i)) : bound);
    }
    return a.mirrored('U').rounded(precision);
  },
};

const shared: readonly HermitianType[] = [
  { name: 'zero', words: 'the zero matrix', make: ({ n }, { precision }) => Matrix.zeros(n, n, precision.complex) },
  { name: 'identity', words: 'the identity', make: ({ n }, { precision }) => Matrix.identity(n, n, precision.complex) },
  withSpectrum('diagonal', 'even'),
  withSpectrum('diagonal', 'geometric'),
  withSpectrum('diagonal', 'clustered'),
  withSpectrum('diagonal', 'even', 'large'),
  withSpectrum('diagonal', 'even', 'small'),
  withSpectrum('dense', 'even'),
  withSpectrum('dense', 'geometric'),
  withSpectrum('dense', 'clustered'),
  withSpectrum('dense', 'even', 'large'),
  withSpectrum('dense', 'even', 'small'),
  withRandomEntries('unit'),
  withRandomEntries('large'),
  withRandomEntries('small'),
];

/** How many types the two tables below have in common. */
export const SHARED_TYPES: number = shared.length;

/** The 21 types on which netlib tests the computational routines. */
export const hermitianTypes: readonly HermitianType[] = [
  ...shared,
  withSpectrum('definite', 'even'),
  withSpectrum('definite', 'geometric'),
  withSpectrum('definite', 'clustered'),
  withSpectrum('definite', 'even', 'large'),
  withSpectrum('definite', 'even', 'small'),
  dominant,
];

/** The 18 types on which it tests the drivers. */
export const hermitianDriverTypes: readonly HermitianType[] = [
  ...shared,
  withSpectrum('band', 'even'),
  withSpectrum('band', 'even', 'large'),
  withSpectrum('band', 'even', 'small'),
];
