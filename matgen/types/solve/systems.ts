/** The test matrices of netlib's paths for general and positive definite equations, under netlib's numbers. */

import { latms, latmt } from '../../latms.ts';
import { complex, div } from '../../matrix/complex.ts';
import { largestPart } from '../../matrix/entries.ts';
import { Matrix, type Uplo } from '../../matrix/matrix.ts';
import type { Pack } from '../../matrix/packing.ts';
import type { Random } from '../../matrix/random.ts';
import type { MatrixType } from '../matrix-type.ts';
import { conditionOf, type Trait, traits } from '../traits.ts';

export interface LinearShape {
  readonly m: number;
  readonly n: number;
  readonly kl: number;
  readonly ku: number;
  /** For the semidefinite types. */
  readonly rank?: number;
  /** For the indefinite types that follow the order of elimination. */
  readonly uplo?: Uplo;
}

export interface LinearType extends MatrixType<LinearShape, Matrix> {
  /** Set on the types whose factorization meets a bad pivot: its place from 1, given min(m, n). */
  readonly badPivot?: (order: number) => number;
  /** Smaller orders would only repeat another type. */
  readonly leastOrder?: number;
}

interface Form {
  readonly name: string;
  readonly sym: 'N' | 'P' | 'S' | 'H';
  /** Narrower than the shape. */
  readonly kl?: number;
  readonly ku?: number;
  readonly pack?: Pack;
}

export function withSpectrum({ name, sym, pack, ...form }: Form, trait: Trait = traits.plain): LinearType {
  return {
    name: name + trait.suffix,
    words: `${name}, ${sym === 'P' ? 'positive definite, ' : ''}${trait.words}`,
    make({ m, n, rank, ...shape }, random) {
      const { precision } = random;
      const cond = conditionOf(trait, n, precision);
      const [kl, ku] = [form.kl ?? shape.kl, form.ku ?? shape.ku];
      const options = { m, n, sym, mode: trait.mode ?? 3, cond, dmax: trait.norm?.(precision) ?? 1, kl, ku, pack };
      return (rank ? latmt({ ...options, rank }, random) : latms(options, random)).a;
    },
  };
}

/** A type that is another one, changed. */
export function derived(
  base: LinearType,
  more: Partial<LinearType>,
  change: (a: Matrix, random: Random) => Matrix,
): LinearType {
  return {
    ...base,
    ...more,
    make: (shape, random) => change(base.make(shape, random), random).rounded(random.precision),
  };
}

const places = { first: (): number => 1, last: (n: number): number => n, middle: (n: number): number => (n >> 1) + 1 };

/** The first, last or middle column is zero, or all from the middle on. In a Hermitian matrix that row is zero too. */
function zeroed(
  base: LinearType,
  what: 'column' | 'trailing' | 'cross',
  place: keyof typeof places,
  badPivot = places[place],
): LinearType {
  const words =
    what === 'trailing' ? 'its columns from the middle on' : `its ${place} ${what === 'cross' ? 'row and ' : ''}column`;
  const name = what === 'trailing' ? 'zero-half' : `zero-${place}`;
  return derived(base, { name, words: `${base.words}, but with ${words} zero`, badPivot }, (a) => {
    const k = badPivot(Math.min(a.rows, a.cols)) - 1;
    a.setBlock(0, k, Matrix.zeros(a.rows, what === 'trailing' ? a.cols - k : 1));
    if (what === 'cross') a.setBlock(k, 0, Matrix.zeros(1, a.cols));
    return a;
  });
}

export function singular(base: LinearType, hermitian: boolean, middle = places.middle): LinearType[] {
  const one = hermitian ? 'cross' : 'column';
  return [
    zeroed(base, one, 'first'),
    zeroed(base, one, 'last'),
    zeroed(base, hermitian ? one : 'trailing', 'middle', middle),
  ];
}

export const fromOrders = (types: LinearType[]): LinearType[] =>
  types.map((type, k) => ({ ...type, leastOrder: k + 1 }));

export const hard = (form: Form, worstTrait: Trait = traits.worst): LinearType[] =>
  [traits.ill, worstTrait, traits.small, traits.large].map((trait) => withSpectrum(form, trait));

/** Factors from 1 down to ulp^¼, which make an expert driver equilibrate and leave the condition number finite. */
function badlyScaled(base: LinearType, sides: 'rows' | 'columns' | 'both' | 'symmetric'): LinearType {
  const words = `${base.words}, then with badly scaled ${sides === 'rows' || sides === 'columns' ? sides : 'rows and columns'}`;
  return derived(base, { name: `scaled-${sides}`, words, from: 'quick' }, (a, random) => {
    const factors = (count: number): number[] =>
      Array.from({ length: count }, () => random.precision.ulp ** (random.uniform() / 4));
    const r = factors(a.rows);
    if (sides === 'symmetric') return a.scaleRows(r).scaleColumns(r).mirrored('L');
    const rows = sides === 'columns' ? a : a.scaleRows(r);
    return sides === 'rows' ? rows : rows.scaleColumns(factors(a.cols));
  });
}

/** The diagonal is positive, so that only elimination shows the bad pivot, but for the first. */
function indefinite(base: LinearType, place: keyof typeof places): LinearType {
  const badPivot = places[place];
  const words = `${base.words}, but changed so that its ${place} pivot is negative`;
  return derived(base, { name: `negative-${place}`, words, badPivot, from: 'standard' }, (a) => {
    const k = badPivot(a.rows) - 1;
    const coupled = k > 0 && a.abs(k, k - 1) > 0.01;
    // This makes the determinant of a 2×2 principal block negative, or else the entry itself.
    a.set(k, k, coupled ? a.abs(k, k - 1) ** 2 / a.re(k - 1, k - 1) / 2 : -a.re(k, k));
    return a;
  });
}

/** The name of the type that suites scale by each power of two. */
export const ANY_SCALE = 'any-scale';

/**
 * Its largest part is just under 2, so that the largest power of two takes it to the brink of overflow. A complex
 * column is turned so that the two parts of its largest entry are equal, which is the hardest divisor.
 */
export const anyScale = (base: LinearType): LinearType =>
  derived(base, { name: ANY_SCALE, words: `${base.words}, times 2^scale`, from: 'stress' }, (drawn, { precision }) => {
    if (drawn.size === 1) return Matrix.column([2 - precision.ulp]).copy(precision.complex);
    const column = drawn.complex && drawn.cols === 1 && drawn.rows > 1;
    const moduli = drawn.absolute().toArray();
    const a = column ? drawn.scaled(div(complex(1, 1), drawn.get(moduli.indexOf(Math.max(...moduli))))) : drawn;
    return a.scaled(1.9 / largestPart(a));
  });

/** It makes an expert driver equilibrate or else return INFO = N + 1, and yet its equations can be solved to rounding. */
export const illScaledDiagonal = (sym: Form['sym']): LinearType => ({
  ...withSpectrum(
    { name: 'diagonal', sym, kl: 0, ku: 0 },
    { suffix: '-past-precision', words: 'of condition 100/ulp', cond: ({ ulp }) => 100 / ulp },
  ),
  from: 'standard',
  leastOrder: 2,
});

const generalExtras = (base: LinearType): LinearType[] => [
  ...(['rows', 'columns', 'both'] as const).map((sides) => badlyScaled(base, sides)),
  { ...zeroed(base, 'column', 'middle'), from: 'standard', leastOrder: 3 },
  derived(base, { name: 'zero', words: 'zero', badPivot: places.first, from: 'stress' }, (a) => a.scaled(0)),
  anyScale(base),
];

const definiteExtras = (base: LinearType): LinearType[] => [
  badlyScaled(base, 'symmetric'),
  ...fromOrders((['first', 'last', 'middle'] as const).map((place) => indefinite(base, place))),
  anyScale(base),
];

const dense: Form = { name: 'dense', sym: 'N' };
const diagonal: Form = { name: 'diagonal', sym: 'N', kl: 0, ku: 0 };
const general = withSpectrum(dense);

export const generalTypes: readonly LinearType[] = [
  withSpectrum(diagonal),
  withSpectrum({ name: 'upper', sym: 'N', kl: 0 }),
  withSpectrum({ name: 'lower', sym: 'N', ku: 0 }),
  general,
  ...fromOrders(singular(general, false)),
  ...hard(dense),
  ...generalExtras(general),
  { name: 'random', words: 'with random entries', from: 'standard', make: ({ m, n }, random) => random.matrix(m, n) },
  {
    name: 'constant',
    words: 'all ones',
    from: 'stress',
    badPivot: () => 2,
    leastOrder: 2,
    make: ({ m, n }) => Matrix.build(m, n, false, () => 1),
  },
  {
    name: 'ties',
    words: 'the identity with its rows rotated and a row of ones on top, so that pivots tie',
    from: 'stress',
    make: ({ m, n }) => Matrix.build(m, n, false, (i, j) => (i === 0 ? 1 : -Number(j === i - 1))),
  },
  illScaledDiagonal('N'),
];

const band: Form = { name: 'band', sym: 'N', pack: 'Z' };
const generalBand = withSpectrum(band);

export const bandTypes: readonly LinearType[] = [
  generalBand,
  ...fromOrders(singular(generalBand, false)),
  ...hard(band, {
    ...traits.worst,
    words: 'of condition 0.01/ulp',
    cond: (precision) => traits.worst.cond(precision) / 10,
  }),
  ...generalExtras(generalBand),
  illScaledDiagonal('N'),
];

function randomTridiagonal(definite: boolean, trait?: Trait): LinearType {
  return {
    name: `random${trait?.suffix ?? ''}`,
    words: `tridiagonal, ${definite ? 'diagonally dominant, ' : ''}with random entries${trait ? `, ${trait.words}` : ''}`,
    make({ n }, random) {
      const norm = trait?.norm?.(random.precision) ?? 1;
      const draw = (count: number): Matrix => random.matrix(Math.max(0, count), 1);
      if (!definite) {
        const [below, d, above] = [draw(n - 1), draw(n), draw(n - 1)];
        return Matrix.fromDiagonals(n, n, { [-1]: below, 0: d, 1: above })
          .scaled(norm)
          .rounded(random.precision);
      }
      const own = Array.from({ length: n }, () => Math.abs(random.real()));
      const e = draw(n - 1);
      const d = own.map((x, i) => x + (i < n - 1 ? e.abs(i) : 0) + (i > 0 ? e.abs(i - 1) : 0));
      const a = Matrix.fromDiagonals(n, n, { [-1]: e, 0: d }).mirrored('L');
      return a.scaled(norm / a.normMax()).rounded(random.precision);
    },
  };
}

function tridiagonalTable(sym: Form['sym']): LinearType[] {
  const definite = sym === 'P';
  const form: Form = { name: 'tridiagonal', sym, pack: definite ? 'B' : 'Z' };
  const random = randomTridiagonal(definite);
  return [
    withSpectrum({ ...diagonal, sym }),
    withSpectrum(form),
    ...hard(form),
    random,
    ...singular(random, definite, (n) => (n + 1) >> 1),
    randomTridiagonal(definite, traits.small),
    randomTridiagonal(definite, traits.large),
    ...(definite ? definiteExtras : generalExtras)(withSpectrum(form)),
    illScaledDiagonal(sym),
  ];
}

export const tridiagonalTypes: readonly LinearType[] = tridiagonalTable('N');
export const definiteTridiagonalTypes: readonly LinearType[] = tridiagonalTable('P');

const definiteDense: Form = { ...dense, sym: 'P' };
const definite = withSpectrum(definiteDense);
const definiteStart = [withSpectrum({ ...diagonal, sym: 'P' }), definite];

export const definiteTypes: readonly LinearType[] = [
  ...definiteStart,
  ...fromOrders(singular(definite, true)),
  ...hard(definiteDense),
  ...definiteExtras(definite),
  illScaledDiagonal('P'),
];

const definiteBandForm: Form = { name: 'band', sym: 'P', pack: 'B' };
const definiteBand = withSpectrum(definiteBandForm);

export const definiteBandTypes: readonly LinearType[] = [
  definiteBand,
  ...fromOrders(singular(definiteBand, true)),
  ...hard(definiteBandForm),
  ...definiteExtras(definiteBand),
  illScaledDiagonal('P'),
];

const ofRank = (mode: number, name: string, words: string): LinearType => ({
  ...withSpectrum(definiteDense, { suffix: '', words, mode, cond: ({ single }) => (single ? 1e4 : 1e12) }),
  name: `deficient-${name}`,
  words: `positive semidefinite of a given rank, with ${words}`,
});

export const semidefiniteTypes: readonly LinearType[] = [
  ...definiteStart,
  ofRank(2, 'one-small', 'one small eigenvalue'),
  ofRank(1, 'one-large', 'one large eigenvalue'),
  ofRank(3, 'geometric', 'eigenvalues spaced geometrically'),
  ...hard(definiteDense),
];
