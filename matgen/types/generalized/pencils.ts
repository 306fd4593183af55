/** The pencils of netlib's GG, GS and GV paths under netlib's numbers, and then our own. */

import { type Latm4, latm4 } from '../../latm4.ts';
import { confined } from '../../matrix/arrange.ts';
import { abs, type Complex, complex, conj, mul, scale } from '../../matrix/complex.ts';
import { inverted, type Reflector, reflect, reflectorFor } from '../../matrix/householder.ts';
import { Matrix } from '../../matrix/matrix.ts';
import { mapPencil, type Pencil, storedPencil } from '../../matrix/pencil.ts';
import type { Precision } from '../../matrix/precision.ts';
import type { Distribution, Random } from '../../matrix/random.ts';
import { fromLevel, type MatrixType } from '../matrix-type.ts';

export interface PencilShape {
  readonly n: number;
  /** Of the complex upper triangles: the GG path draws them from the disc, and the drivers from the square. */
  readonly disc?: boolean;
  /** For the scaled types, the exponent of two. */
  readonly power?: number;
}

export interface PencilType extends MatrixType<PencilShape, Pencil> {
  /** Whether it needs a `power`. */
  readonly scaled?: boolean;
  /** Whether it is triangular outside its middle rows and columns, which `borderOf` counts. */
  readonly bordered?: boolean;
}

export const borderOf = (n: number): number => Math.floor((n + 1) / 4);

/** Two matrices whose entries are drawn in turn. */
function interleaved(rows: number, cols: number, distribution: Distribution, random: Random): Pencil {
  const both = random.matrix(2, rows * cols, distribution);
  const [a, b] = [0, 1].map((row) => both.block(row, 0, 1, rows * cols).reshaped(rows, cols));
  return { a, b };
}

/** Q (A, B) Zᴴ for random unitary Q and Z. */
export function rotated(pencil: Pencil, random: Random): Pencil {
  const n = pencil.a.rows;
  if (n === 0) return pencil;
  const steps: Reflector[][] = [];
  const signs: Complex[][] = [];
  for (let j = 0; j < n - 1; j++) {
    const { a, b } = interleaved(n - j, 1, 'N', random);
    const pair = [reflectorFor(a), reflectorFor(b)];
    steps.push(pair);
    signs.push(pair.map(({ beta }) => complex(Math.sign(beta))));
  }
  const last = [0, 1].map(() => random.scalar(random.precision.complex ? 'N' : 'S'));
  signs.push(last.map((x) => scale(x, 1 / abs(x))));
  return mapPencil(pencil, (m) => {
    const wide = m.complex || random.precision.complex;
    const result = Matrix.build(n, n, wide, (i, j) => mul(mul(signs[i][0], conj(signs[j][1])), m.get(i, j)));
    for (let j = n - 2; j >= 0; j--) {
      reflect(result, 'L', steps[j][0], j, 0);
      reflect(result, 'R', inverted(steps[j][1]), 0, j);
    }
    return result;
  });
}

type Size = 'unit' | 'large' | 'small';

function factor(size: Size, n: number, { safeMin, ulp }: Precision): number {
  const small = (safeMin / ulp / ulp) * Math.max(1, n);
  return size === 'unit' ? 1 : size === 'small' ? small : 1 / small;
}

function type(name: string, words: string, draw: PencilType['make'], more: Partial<PencilType> = {}): PencilType {
  return { name, words, make: (shape, random) => storedPencil(draw(shape, random), random.precision), ...more };
}

const plain = (name: string, words: string, first: Latm4, second: Latm4): PencilType =>
  type(name, words, ({ n }, random) => ({ a: latm4(n, first, random), b: latm4(n, second, random) }));

function sized({ name, words, make }: PencilType, first: Size, second: Size): PencilType {
  return type(`${name}-${first}-${second}`, `${words}, with A very ${first} and B very ${second}`, (shape, random) => {
    const { a, b } = make(shape, random);
    const { precision } = random;
    return { a: a.scaled(factor(first, shape.n, precision)), b: b.scaled(factor(second, shape.n, precision)) };
  });
}

/** Q (S, T) Zᴴ with full upper triangles. With `lone` each diagonal gets a 1 among its three leading zeros. */
function dense(name: string, words: string, first: Latm4, second: Latm4, lone = false): PencilType {
  return type(`dense-${name}`, `dense, from triangles whose diagonals are ${words}`, ({ n, disc }, random) => {
    const upper = disc && random.precision.complex ? 'D' : 'S';
    const [a, b] = [first, second].map((spec) => latm4(n, { ...spec, upper }, random));
    if (lone && n > 2) a.set(2, 2, 1);
    if (lone && n > 1) b.set(1, 1, 1);
    return rotated({ a, b }, random);
  });
}

const [zero, identity, jordan] = [{ form: 'zero' }, { form: 'identity' }, { form: 'jordan' }] as const;
const counting: Latm4 = { form: 'counting', zeros: [1, 0], signs: true };
const rising: Latm4 = { ...counting, zeros: [2, 1] };
const falling: Latm4 = { ...counting, zeros: [1, 2], reversed: true };

const diagonalA = plain('diagonal-a', 'A = diag(0, 1, 2, …) with random signs, B = I', counting, identity);
const diagonalB = plain('diagonal-b', 'A = I, B = diag(0, 1, 2, …) with random signs', identity, counting);
const jordans = plain('jordan', 'A = B, a transposed Jordan block', jordan, jordan);
const denseCounting = dense('counting', '(0, 0, 1, 2, …, 0) and (0, 1, …, 1, 0, 0)', rising, {
  form: 'ones',
  zeros: [1, 2],
});

const spaced = (form: Latm4['form'], words: string): PencilType =>
  dense(
    form,
    `${words} from 1 to ulp against ones, with the eigenvalues 0/0, 0 and ∞`,
    { form, zeros: [3, 1], signs: form === 'logarithmic' },
    { form: 'ones', zeros: [3, 1] },
    true,
  );

const uniform = ({ n }: PencilShape, random: Random): Pencil =>
  interleaved(n, n, random.precision.complex ? 'D' : 'S', random);

function bordered(shape: PencilShape, random: Random): Pencil {
  const edge = borderOf(shape.n);
  return mapPencil(uniform(shape, random), (m) => confined(m, edge + 1, shape.n - edge));
}

/** The pencil with its rows in one random order and its columns in another. */
function permuted(pencil: Pencil, random: Random): Pencil {
  const [rows, cols] = [0, 1].map(() => random.permutation(pencil.a.rows));
  return mapPencil(pencil, (m) => m.pickRows(rows).pickColumns(cols));
}

/** The pencil with each row and each column multiplied by a random power of two, up to this one either way. */
function badlyScaled(pencil: Pencil, most: number, random: Random): Pencil {
  const [rows, cols] = [0, 1].map(() => Array.from({ length: pencil.a.rows }, () => 2 ** random.integer(-most, most)));
  return mapPencil(pencil, (m) => m.scaleRows(rows).scaleColumns(cols));
}

const ofRank = (n: number, rank: number, random: Random): Matrix =>
  random.matrix(n, rank).times(random.matrix(rank, n));

const timesPower = (name: string, words: string, first: number, second: number): PencilType =>
  type(
    `scaled-${name}`,
    `random, with ${words}`,
    ({ n, power = 0 }, random) => {
      const { a, b } = uniform({ n }, random);
      return {
        a: a.scaled(2 ** (first * power)),
        b: b.scaled(2 ** Math.min(second * power, Math.log2(random.precision.overflow) - 5)),
      };
    },
    { from: first * second === 0 ? 'standard' : 'stress', scaled: true },
  );

export const pencilTypes: readonly PencilType[] = [
  plain('zero', 'A = B = 0', zero, zero),
  plain('zero-b', 'A = I, B = 0', identity, zero),
  plain('zero-a', 'A = 0, B = I', zero, identity),
  plain('identity', 'A = B = I', identity, identity),
  jordans,
  plain(
    'singular',
    'A = diag(Jᵀ, I), B = diag(I, Jᵀ), a singular pencil',
    { form: 'singular' },
    { form: 'singular', reversed: true },
  ),
  diagonalA,
  diagonalB,
  sized(diagonalA, 'large', 'small'),
  sized(diagonalA, 'small', 'large'),
  sized(diagonalB, 'large', 'small'),
  sized(diagonalB, 'small', 'large'),
  sized(diagonalA, 'large', 'large'),
  sized(diagonalA, 'small', 'small'),
  plain('opposed', 'A = diag(0, 0, 1, 2, …, 0), B = diag(0, …, 2, 1, 0, 0)', rising, falling),
  type('dense-jordan', 'A = B, equivalent to a Jordan block', (shape, random) =>
    rotated(jordans.make(shape, random), random),
  ),
  dense('opposed', '(0, 0, 1, 2, …, 0) and (0, …, 2, 1, 0, 0)', rising, falling),
  spaced('clustered', 'clustered'),
  spaced('even', 'evenly spaced'),
  spaced('geometric', 'spaced geometrically'),
  spaced('logarithmic', 'random'),
  sized(denseCounting, 'large', 'small'),
  sized(denseCounting, 'small', 'large'),
  sized(denseCounting, 'small', 'small'),
  sized(denseCounting, 'large', 'large'),
  type('random', 'random', uniform),
  type('bordered', 'random, and triangular outside its middle', bordered, { from: 'quick', bordered: true }),
  type(
    'reducible',
    'random, and partly triangular after permutations',
    (shape, random) => permuted(bordered(shape, random), random),
    { from: 'quick' },
  ),
  type(
    'half-infinite',
    'random, with a B of half rank',
    ({ n }, random) => ({ a: random.matrix(n, n), b: ofRank(n, n >> 1, random) }),
    { from: 'standard' },
  ),
  type(
    'cyclic',
    'A is a cyclic shift and B = I, on which the usual shifts make no progress',
    ({ n }) => ({ a: Matrix.build(n, n, false, (i, j) => Number(i === (j + 1) % n)), b: Matrix.identity(n) }),
    { from: 'standard' },
  ),
  type(
    'badly-scaled',
    'random, with rows and columns scaled by up to 2^±10',
    (shape, random) => badlyScaled(uniform(shape, random), 10, random),
    { from: 'quick' },
  ),
  ...fromLevel('stress', [
    type('rank-one', 'A and B of rank one', ({ n }, random) => ({ a: ofRank(n, 1, random), b: ofRank(n, 1, random) })),
    type('constant', 'A is all ones, B = I', ({ n }) => ({
      a: Matrix.build(n, n, false, () => 1),
      b: Matrix.identity(n),
    })),
    type('graded', 'random, with rows that fall from 1 to ulp', (shape, random) => {
      const grades = Array.from({ length: shape.n }, (_, i) => random.precision.ulp ** (i / shape.n));
      return mapPencil(uniform(shape, random), (m) => m.scaleRows(grades));
    }),
    type('skew', 'A is skew-Hermitian and B = I, so that every eigenvalue is imaginary', ({ n }, random) => {
      const a = random.matrix(n, n);
      return { a: a.minus(a.adjoint()), b: Matrix.identity(n) };
    }),
  ]),
  timesPower('a', 'A times 2^power', 1, 0),
  timesPower('b', 'B times 2^power', 0, 1),
  timesPower('both', 'A and B times 2^power', 1, 1),
  timesPower('apart', 'A times 2^power and B over it', 1, -1),
];
