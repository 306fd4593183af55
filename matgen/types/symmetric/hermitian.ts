/** The Hermitian test matrices of netlib's SEP, SB and SG paths, under netlib's numbers. */

import { latmr } from '../../latmr.ts';
import { latms } from '../../latms.ts';
import { scale } from '../../matrix/complex.ts';
import { ALL, Matrix } from '../../matrix/matrix.ts';
import type { Pack } from '../../matrix/packing.ts';
import type { Precision } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import type { MatrixType } from '../matrix-type.ts';
import { type Magnitude, magnitudes, spacings } from '../spacings.ts';
import { classicTridiagonalTypes, nearIdentity, type TridiagonalType } from './tridiagonal.ts';

export interface HermitianShape {
  readonly n: number;
  /** For the band types. */
  readonly kd?: number;
}

export interface HermitianType extends MatrixType<HermitianShape, Matrix> {
  readonly definite?: boolean;
}

type Form = 'diagonal' | 'dense' | 'definite' | 'band';

const symmetry = (random: Random): 'H' | 'S' => (random.precision.complex ? 'H' : 'S');

/** Positive definite types stay well clear of singular, so that rounding leaves them definite. */
const definiteCondition = (n: number, { ulp }: Precision): number => Math.max(1, 1 / (10 * ulp * Math.max(1, n)));

function withSpectrum(
  form: Form,
  spacing: keyof typeof spacings,
  magnitude: Magnitude = 'unit',
  pack: Pack = 'N',
): HermitianType {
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
      const dmax = size.norm(n, precision);
      return latms({ m: n, n, sym, mode, cond, dmax, kl: width, ku: width, pack }, random).a;
    },
  };
}

function withRandomEntries(form: 'dense' | 'band', magnitude: Magnitude): HermitianType {
  const size = magnitudes[magnitude];
  return {
    name: `random${size.suffix}`,
    words: `${form}, with random entries from (−1, 1)${size.words}`,
    make({ n, kd }, random) {
      const width = form === 'band' ? kd : undefined;
      const anorm = size.norm(n, random.precision);
      return latmr({ m: n, n, sym: symmetry(random), cond: 1, rsign: 'T', kl: width, ku: width, anorm }, random).a;
    },
  };
}

const dominant: HermitianType = {
  name: 'tridiagonal-dominant',
  words: 'tridiagonal, positive definite and diagonally dominant, with a geometrically spaced diagonal',
  definite: true,
  make({ n }, random) {
    const { precision } = random;
    const { a } = latms({ m: n, n, sym: 'P', mode: 3, cond: definiteCondition(n, precision), kl: 1, ku: 1 }, random);
    for (let i = 1; i < n; i++) {
      const bound = Math.sqrt(a.abs(i - 1, i - 1) * a.abs(i, i)) / 2;
      if (a.abs(i - 1, i) > bound)
        a.put(i - 1, i, precision.complex ? scale(a.get(i - 1, i), bound / a.abs(i - 1, i)) : bound);
    }
    return a.mirrored('U').rounded(precision);
  },
};

const general = (form: 'dense' | 'band'): HermitianType[] => [
  { name: 'zero', words: 'the zero matrix', make: ({ n }, { precision }) => Matrix.zeros(n, n, precision.complex) },
  { name: 'identity', words: 'the identity', make: ({ n }, { precision }) => Matrix.identity(n, n, precision.complex) },
  withSpectrum('diagonal', 'even'),
  withSpectrum('diagonal', 'geometric'),
  withSpectrum('diagonal', 'clustered'),
  withSpectrum('diagonal', 'even', 'large'),
  withSpectrum('diagonal', 'even', 'small'),
  withSpectrum(form, 'even'),
  withSpectrum(form, 'geometric'),
  withSpectrum(form, 'clustered'),
  withSpectrum(form, 'even', 'large'),
  withSpectrum(form, 'even', 'small'),
  withRandomEntries(form, 'unit'),
  withRandomEntries(form, 'large'),
  withRandomEntries(form, 'small'),
];

const shared = general('dense');

const extra = (name: string, words: string, make: (n: number, random: Random) => Matrix): HermitianType => ({
  name,
  words,
  from: 'stress',
  make: ({ n }, random) => make(n, random).copy(random.precision.complex).mirrored('L').rounded(random.precision),
});

const tridiagonal = ({ name, words, make }: TridiagonalType): HermitianType =>
  extra(name, words, (n, random) => {
    const { d, e } = make({ n }, random);
    return Matrix.fromDiagonals(n, n, { 0: d, [-1]: e });
  });

const structured: readonly HermitianType[] = [
  ...classicTridiagonalTypes.map(tridiagonal),
  extra('constant', 'all ones', (n) => Matrix.build(n, n, false, () => 1)),
  extra('rank-one', 'negative semidefinite, of rank one', (n, random) => {
    const x = random.matrix(n, 1);
    return x.times(x, 'C').scaled(-1);
  }),
  extra('interleaved', 'dense, but for zeros that part the odd rows from the even ones', (n, random) =>
    Matrix.build(n, n, random.precision.complex, (i, j) => ((i + j) % 2 === 0 ? random.scalar() : 0)),
  ),
  tridiagonal(nearIdentity),
];

/** The 15 types of the SB path, with `kd` diagonals beside the main one at most. */
export const hermitianBandTypes: readonly HermitianType[] = general('band');

/** How many types the two tables below have in common. */
export const SHARED_TYPES: number = shared.length;

/** The 21 types on which netlib tests the computational routines, and ours. */
export const hermitianTypes: readonly HermitianType[] = [
  ...shared,
  withSpectrum('definite', 'even'),
  withSpectrum('definite', 'geometric'),
  withSpectrum('definite', 'clustered'),
  withSpectrum('definite', 'even', 'large'),
  withSpectrum('definite', 'even', 'small'),
  dominant,
  ...structured,
];

/** The 18 types on which it tests the drivers. */
export const hermitianDriverTypes: readonly HermitianType[] = [
  ...shared,
  withSpectrum('band', 'even', 'unit', 'Z'),
  withSpectrum('band', 'even', 'large', 'Z'),
  withSpectrum('band', 'even', 'small', 'Z'),
];

export interface DefinitePencil {
  readonly a: Matrix;
  readonly b: Matrix;
  /** The bandwidths of A and B. */
  readonly ka: number;
  readonly kb: number;
}

/** The condition number of every B below, at most. */
export const PENCIL_CONDITION = 10;

function pencil(type: HermitianType, widthOfA: number, widthOfB: number): MatrixType<HermitianShape, DefinitePencil> {
  const widths = widthOfA > 0 && widthOfA < ALL ? `-${widthOfA}-${widthOfB}` : '';
  return {
    name: type.name + widths,
    words: `A ${type.words}; B of condition ${PENCIL_CONDITION}${widths && `; bandwidths ${widthOfA} and ${widthOfB}`}`,
    make({ n }, random) {
      const [ka, kb] = [widthOfA, widthOfB].map((width) => Math.max(0, Math.min(n - 1, width)));
      const a = type.make({ n, kd: ka }, random);
      const { a: b } = latms({ m: n, n, dist: 'U', sym: 'P', mode: 5, cond: PENCIL_CONDITION, kl: kb, ku: kb }, random);
      return { a, b, ka, kb };
    },
  };
}

const DIAGONAL_TYPES = 7;

/** The 21 types of the SG path. */
export const definitePencilTypes: readonly MatrixType<HermitianShape, DefinitePencil>[] = [
  ...shared.map((type, k) => (k < DIAGONAL_TYPES ? pencil(type, 0, 0) : pencil(type, ALL, ALL))),
  ...[1, 2, 3].flatMap((ka) => [1, 2, 3].slice(0, ka).map((kb) => pencil(withSpectrum('band', 'even'), ka, kb))),
];
