/** The test matrices of netlib's nonsymmetric eigenvalue paths, under netlib's numbers, and some harder ones. */
import { latme } from '../../latme.ts';
import { latmr } from '../../latmr.ts';
import { latms } from '../../latms.ts';
import { confined, twoByTwo } from '../../matrix/arrange.ts';
import { Matrix } from '../../matrix/matrix.ts';
import type { Precision } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import type { MatrixType } from '../matrix-type.ts';
import { spacings } from '../spacings.ts';

export type GeneralType = MatrixType<{ readonly n: number }, Matrix>;

type Extreme = '' | 'large' | 'small';

const generalSpacings = {
  ...spacings,
  random: { mode: 5, words: 'complex and random, between ulp and 1 in modulus' },
};
type Spacing = keyof typeof generalSpacings;

type Entry = (i: number, j: number, n: number) => number;

const pattern = (name: string, words: string, entry: Entry, from?: GeneralType['from']): GeneralType => ({
  name,
  words,
  from,
  make: ({ n }, { precision }) => Matrix.build(n, n, precision.complex, (i, j) => entry(i, j, n)).rounded(precision),
});

/** The drivers scale their input and are tried near the ends of the range; the others near their square roots. */
function netlibTypes(forDrivers: boolean): GeneralType[] {
  function norm(magnitude: Extreme, n: number, { safeMin, ulp }: Precision): number {
    if (magnitude === '') return 1;
    const small = (forDrivers ? safeMin : Math.sqrt(safeMin) * Math.max(1, n)) / ulp;
    return magnitude === 'small' ? small : 1 / small;
  }

  function scaled(
    name: string,
    words: string,
    magnitude: Extreme,
    draw: (n: number, anorm: number, random: Random) => Matrix,
  ): GeneralType {
    const limit = `${forDrivers ? '' : '√'}${magnitude === 'large' ? 'overflow' : 'underflow'}`;
    return {
      name: magnitude ? `${name}-${magnitude}` : name,
      words: magnitude ? `${words}, scaled near ${limit}` : words,
      make: ({ n }, random) => draw(n, norm(magnitude, n, random.precision), random),
    };
  }

  const dist = ({ precision }: Random): 'D' | 'S' => (precision.complex ? 'D' : 'S');

  function diagonal(spacing: Spacing, magnitude: Extreme = ''): GeneralType {
    const { mode, words } = generalSpacings[spacing];
    return scaled(`diagonal-${spacing}`, `diagonal, with entries ${words}`, magnitude, (n, anorm, random) => {
      const { complex, ulp } = random.precision;
      const common = { m: n, n, mode, cond: 1 / ulp, kl: 0, ku: 0 };
      if (complex && !forDrivers) return latmr({ ...common, dist: 'D', dmax: 1, rsign: 'T', anorm }, random).a;
      return latms({ ...common, sym: complex ? 'H' : 'S', dmax: anorm }, random).a;
    });
  }

  function similar(by: 'unitary' | 'ill-conditioned', spacing: Spacing, magnitude: Extreme = ''): GeneralType {
    const { mode, words } = generalSpacings[spacing];
    const all = `X T X⁻¹ with X ${by}, and a random triangular T whose eigenvalues are ${words}`;
    return scaled(`${by}-${spacing}`, all, magnitude, (n, anorm, random) => {
      const cond = 1 / random.precision.ulp;
      const conds = by === 'unitary' ? 1 : Math.sqrt(cond);
      return latme({ n, dist: dist(random), mode, cond, rsign: 'T', upper: 'T', modes: 4, conds, anorm }, random).a;
    });
  }

  function entries(magnitude: Extreme): GeneralType {
    const words = `random entries${forDrivers ? ', with some zero rows and columns from order 4 up' : ''}`;
    return scaled('random', words, magnitude, (n, anorm, random) => {
      const { a } = latmr({ m: n, n, dist: dist(random), mode: 6, cond: 1, dmax: 1, rsign: 'T', anorm }, random);
      if (!forDrivers || n < 4) return a;
      const isolated = Matrix.zeros(n, n, a.complex);
      isolated.setBlock(2, 1, a.block(2, 1, n - 3, n - 3));
      return isolated;
    });
  }

  const all = Object.keys(generalSpacings) as Spacing[];
  return [
    pattern('zero', 'the zero matrix', () => 0),
    pattern('identity', 'the identity', (i, j) => Number(i === j)),
    pattern('jordan', 'a transposed Jordan block with eigenvalue 1', (i, j) => Number(i === j || i === j + 1)),
    diagonal('even'),
    diagonal('geometric'),
    diagonal('clustered'),
    diagonal('even', 'large'),
    diagonal('even', 'small'),
    ...all.map((spacing) => similar('unitary', spacing)),
    ...all.map((spacing) => similar('ill-conditioned', spacing)),
    similar('ill-conditioned', 'random', 'large'),
    similar('ill-conditioned', 'random', 'small'),
    entries(''),
    entries('large'),
    entries('small'),
  ];
}

/** D⁻¹ A D for a random D of powers of two, up to about 2^±spread. */
export function unbalanced(a: Matrix, spread: number, random: Random): Matrix {
  const d = Array.from({ length: a.rows }, () => 2 ** random.integer(-spread, spread));
  return a.scaleColumns(d).scaleRows(d.map((x) => 1 / x));
}

const furtherTypes: readonly GeneralType[] = [
  { name: 'dense', words: 'random entries throughout', from: 'quick', make: ({ n }, random) => random.matrix(n, n) },
  {
    name: 'reducible',
    words: 'block triangular and badly scaled, with its rows and columns shuffled',
    from: 'quick',
    make({ n }, random) {
      const a = unbalanced(confined(random.matrix(n, n), 1 + (n >> 2), n - (n >> 2)), 6, random);
      const order = random.permutation(n);
      return a.pickRows(order).pickColumns(order);
    },
  },
  pattern(
    'cyclic',
    'the cyclic shift, on which the usual QR shifts stall',
    (i, j, n) => Number(i === (j + 1) % n),
    'standard',
  ),
  pattern('skew', 'skew-symmetric and tridiagonal', (i, j) => (Math.abs(i - j) === 1 ? i - j : 0), 'stress'),
  pattern('constant', 'all ones, of rank one', () => 1, 'stress'),
  pattern('grcar', "Grcar's Toeplitz matrix", (i, j) => (i === j + 1 ? -1 : Number(j >= i && j <= i + 3)), 'stress'),
  pattern('frank', "Frank's Hessenberg matrix", (i, j, n) => (i > j + 1 ? 0 : n - Math.max(i, j)), 'stress'),
  pattern(
    'coupled-swaps',
    'blocks [0 1; 1 0], weakly coupled in a ring',
    (i, j, n) => (i === (j ^ 1) ? 1 : i === (j + 1) % n ? 2 ** -20 : 0),
    'stress',
  ),
  {
    name: 'graded',
    words: 'random entries that fall from 1 to ulp along the diagonal',
    from: 'stress',
    make({ n }, random) {
      const d = Array.from({ length: n }, (_, k) => random.precision.ulp ** (k / (2 * n)));
      return random.matrix(n, n).scaleRows(d).scaleColumns(d).rounded(random.precision);
    },
  },
];

/** For geev, geevx, gees and geesx. */
export const driverTypes: readonly GeneralType[] = [...netlibTypes(true), ...furtherTypes];

/** For the NEP path. */
export const hessenbergTypes: readonly GeneralType[] = [...netlibTypes(false), ...furtherTypes];

/** Overwrites the 2×2 block at (k, k) of a real T with [a b; c a], b c < 0. */
function makePair(t: Matrix, k: number, lean: number): void {
  const b = t.re(k, k + 1) + Math.sign(t.re(k, k + 1)) / 4;
  t.setBlock(k, k, twoByTwo(t.re(k, k), b, -b * lean, t.re(k, k)));
}

function schurType(
  name: string,
  words: string,
  from: GeneralType['from'],
  shape: (t: Matrix, random: Random) => Matrix,
  { pairs = 0.5, lean = (random: Random): number => 0.25 + random.uniform() } = {},
): GeneralType {
  return {
    name,
    words: `a Schur form ${words}`,
    from,
    make({ n }, random) {
      const t = shape(random.matrix(n, n).triangle('U'), random);
      for (let k = 0; k + 1 < n && !t.complex; k++) if (random.uniform() < pairs) makePair(t, k++, lean(random));
      return t.rounded(random.precision);
    },
  };
}

const withDiagonal =
  (entry: (k: number, t: Matrix, precision: Precision) => number) =>
  (t: Matrix, { precision }: Random): Matrix =>
    t.band(-1, t.cols).plus(Matrix.diagonal(Array.from({ length: t.rows }, (_, k) => entry(k, t, precision))));

/** Triangular, but in the real precisions for some 2×2 blocks in standard form. */
export const schurTypes: readonly GeneralType[] = [
  schurType('schur-random', 'with random entries', 'quick', (t) => t),
  schurType(
    'schur-separated',
    'whose eigenvalues are well apart',
    'quick',
    withDiagonal((k) => (-1) ** k * (k + 1)),
  ),
  schurType('schur-pairs', 'with random entries, and as many 2×2 blocks as fit', 'quick', (t) => t, { pairs: 1 }),
  schurType(
    'schur-defective',
    'with ones on its diagonal',
    'standard',
    withDiagonal(() => 1),
    { pairs: 0 },
  ),
  schurType(
    'schur-clustered',
    'with a diagonal within √ulp of 1',
    'standard',
    withDiagonal((k, t, { ulp }) => 1 + t.re(k, k) * Math.sqrt(ulp)),
  ),
  schurType(
    'schur-graded',
    'with a diagonal that falls from 1 to ulp',
    'stress',
    withDiagonal((k, t, { ulp }) => ulp ** (k / t.rows)),
  ),
  schurType('schur-lopsided', 'whose 2×2 blocks are nearly triangular', 'stress', (t) => t, {
    lean: (random) => random.precision.ulp ** random.uniform(),
  }),
  schurType(
    'schur-inseparable',
    'whose 2×2 blocks are nearly defective and nearly equal, so that swaps are refused',
    'standard',
    withDiagonal((k, t, { ulp }) => 1 + t.re(k, k) * ulp ** 0.75),
    { pairs: 0.9, lean: (random) => random.precision.ulp ** (1 + random.uniform()) },
  ),
];
