/** Symmetric tridiagonal matrices that are known to be hard for one solver or another. */
import type { Precision } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import { fromLevel, type MatrixType } from '../matrix-type.ts';

export type TridiagonalType = MatrixType<{ readonly n: number }, { d: number[]; e: number[] }>;

/** Entry i of n, from 0. Entry i of e joins rows i and i + 1. */
type Entry = (i: number, n: number, random: Random, precision: Precision) => number;

function type(name: string, words: string, diagonal: Entry, beside: Entry): TridiagonalType {
  const make: TridiagonalType['make'] = ({ n }, random) => {
    const { precision } = random;
    const list = (length: number, entry: Entry): number[] =>
      Array.from({ length }, (_, i) => precision.round(entry(i, n, random, precision)));
    return { d: list(n, diagonal), e: list(n - 1, beside) };
  };
  return { name, words, make };
}

const GLUED = 11;

const one: Entry = () => 1;
const uniform: Entry = (_, __, random) => random.real();
const grade = (place: number, n: number, { ulp }: Precision): number => ulp ** ((2 * place) / n);

export const classicTridiagonalTypes: readonly TridiagonalType[] = [
  type(
    'wilkinson',
    "Wilkinson's matrix W⁺, whose large eigenvalues come in close pairs",
    (i, n) => Math.abs(i - (n - 1) / 2),
    one,
  ),
  type(
    'glued-wilkinson',
    `copies of Wilkinson's matrix of order ${GLUED}, glued by entries of √ulp`,
    (i) => Math.abs((i % GLUED) - (GLUED - 1) / 2),
    (i, _, __, { ulp }) => ((i + 1) % GLUED === 0 ? Math.sqrt(ulp) : 1),
  ),
  type(
    'clement',
    "Clement's matrix, with eigenvalues ±(n − 1), ±(n − 3), …",
    () => 0,
    (i, n) => Math.sqrt((i + 1) * (n - 1 - i)),
  ),
  type('one-two-one', 'the second difference, with 2 on the diagonal and 1 beside it', () => 2, one),
  ...fromLevel('stress', [
    type('negative', 'tridiagonal and negative definite', (_, __, random) => random.real() - 3, uniform),
    type('reducible', 'tridiagonal, in random blocks of orders 1, 2 and 3', uniform, (i, _, random) =>
      [0, 2, 5].includes(i % 6) ? 0 : random.real(),
    ),
    type(
      'repeated-blocks',
      'tridiagonal, in equal blocks of order 2',
      (i) => (i % 2) - 2,
      (i) => 1 - (i % 2),
    ),
    type(
      'weakly-coupled',
      'the identity, with entries of ulp^(2/3) beside the diagonal',
      one,
      (_, __, random, { ulp }) => (1 + random.uniform()) * ulp ** (2 / 3),
    ),
    type(
      'graded-down',
      'tridiagonal, with entries that fall from 1 to ulp²',
      (i, n, random, precision) => random.real() * grade(i, n, precision),
      (i, n, random, precision) => random.real() * grade(i + 0.5, n, precision),
    ),
    type(
      'graded-up',
      'tridiagonal, with entries that rise from ulp² to 1',
      (i, n, random, precision) => random.real() * grade(n - 1 - i, n, precision),
      (i, n, random, precision) => random.real() * grade(n - 1.5 - i, n, precision),
    ),
  ]),
];

/** From 1 to 32 ulp: on either side of where the solvers take an entry for zero. */
const faint = (random: Random): number => random.precision.ulp * 32 ** random.uniform();

export const nearIdentity: TridiagonalType = type(
  'near-identity',
  'the identity, plus a tridiagonal matrix of a few ulp',
  (_, __, random, { ulp }) => 1 + 8 * ulp * random.uniform(),
  (_, __, random, { ulp }) => 8 * ulp * (1 + random.uniform()),
);

/** With the two kinds on which hunts most often end. */
export const hardTridiagonalTypes: readonly TridiagonalType[] = [
  ...classicTridiagonalTypes,
  ...fromLevel('stress', [
    nearIdentity,
    type('faint-links', 'ones on the diagonal, and beside it ones or entries of a few ulp', one, (_, __, random) =>
      random.uniform() < 1 / 3 ? 1 : faint(random),
    ),
  ]),
];
