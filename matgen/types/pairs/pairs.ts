/** The pairs of netlib's GLM, GQR, GSV and LSE paths, under netlib's numbers, and harder ones after them. */
import { latms } from '../../latms.ts';
import { ALL, Matrix } from '../../matrix/matrix.ts';
import type { Precision } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import type { MatrixType } from '../matrix-type.ts';

/** Under GLM and GQR, A is n×m and B is n×p. Under the others A is m×n and B is p×n. */
export type PairPath = 'GLM' | 'GQR' | 'GRQ' | 'GSV' | 'LSE';

export interface PairShape {
  readonly m: number;
  readonly p: number;
  readonly n: number;
  readonly path: PairPath;
}

export interface Pair {
  readonly a: Matrix;
  readonly b: Matrix;
}

export interface PairType extends MatrixType<PairShape, Pair> {
  /** Every singular value of A, of B and of the two together is either large or at the level of rounding. */
  readonly clearRanks?: boolean;
}

const widths = { diagonal: [0, 0], upper: [0, ALL], lower: [ALL, 0], full: [ALL, ALL] };
type Forms = readonly [a: keyof typeof widths, b: keyof typeof widths];

const conditions = {
  good: (which: number): number => [100, 10][which],
  poor: (_: number, { ulp }: Precision): number => Math.sqrt(0.1 / ulp),
  bad: (_: number, { ulp }: Precision): number => 0.1 / ulp,
};
type Conditions = readonly [a: keyof typeof conditions, b: keyof typeof conditions];

const FULL: Forms = ['full', 'full'];
const GOOD: Conditions = ['good', 'good'];

function pair(name: string, words: string, stacked: Forms, beside: Forms, conds: Conditions, small?: 0 | 1): PairType {
  return {
    name,
    words,
    make({ m, p, n, path }, random) {
      const { precision } = random;
      const isBeside = path === 'GLM' || path === 'GQR';
      const tiny = precision.safeMin / precision.ulp / 4;
      const [a, b] = [m, p].map((own, which) => {
        const [kl, ku] = widths[(isBeside ? beside : stacked)[which]];
        // Netlib's GQR path draws B with the spacing and the condition of A.
        const like = path === 'GQR' ? 0 : which;
        const cond = n <= 1 ? 1 : conditions[path === 'GLM' || path === 'LSE' ? 'good' : conds[like]](like, precision);
        const extreme = small !== undefined && (path === 'GQR' || path === 'GRQ');
        const dmax = extreme ? (which === small ? tiny : 1 / tiny) : [10, 1000][which];
        const shape = isBeside ? { m: n, n: own } : { m: own, n };
        return latms({ ...shape, mode: 3 + like, cond, dmax, kl, ku }, random).a;
      });
      return { a, b };
    },
  };
}

const dense = pair('dense', 'A and B dense and well conditioned', FULL, FULL, GOOD);

const varied = (
  name: string,
  words: string,
  from: PairType['from'],
  change: (pair: Pair, random: Random) => Pair,
): PairType => ({ name, words, from, make: (shape, random) => change(dense.make(shape, random), random) });

const rescaled = (a: Matrix, random: Random): Matrix =>
  a.scaled(2 ** Math.round((random.real() * Math.log2(random.precision.safeMin)) / 4));

const illConditioned = (conds: Conditions, words: string, small?: 0 | 1): PairType =>
  pair(conds.join('-'), `A and B dense, and under GQR and GSV ${words}`, FULL, FULL, conds, small);

/** Pairs that have the full ranks that GGGLM and GGLSE need. */
export const pairTypes: readonly PairType[] = [
  pair('diagonal-triangular', 'A diagonal, B triangular', ['diagonal', 'upper'], ['diagonal', 'lower'], GOOD),
  pair('triangular', 'A triangular, B triangular or diagonal', ['upper', 'upper'], ['lower', 'diagonal'], GOOD),
  pair('lower-upper', 'A lower and B upper triangular', ['lower', 'upper'], ['lower', 'upper'], GOOD),
  dense,
  illConditioned(['poor', 'poor'], 'of condition √(0.1/ulp)'),
  illConditioned(['bad', 'bad'], 'of condition 0.1/ulp'),
  illConditioned(['poor', 'bad'], 'ill conditioned; under GQR A near underflow, B near overflow', 0),
  illConditioned(['bad', 'poor'], 'ill conditioned; under GQR A near overflow, B near underflow', 1),
  varied('scaled-apart', 'A and B dense, each scaled by its own power of two', 'standard', ({ a, b }, random) => ({
    a: rescaled(a, random),
    b: rescaled(b, random),
  })),
];

/** The matrix with random entries, and a random third of its columns zero. */
const withZeroColumns = (like: Matrix, random: Random, keep: readonly number[]): Matrix =>
  random.matrix(like.rows, like.cols).scaleColumns(keep.map((kept) => kept * Math.min(1, random.integer(0, 2))));

/** Those, and pairs of lower rank. */
export const deficientPairTypes: readonly PairType[] = [
  ...pairTypes,
  {
    ...varied('zero-columns', 'zero columns in A, in B and in both', 'quick', ({ a, b }, random) => {
      const keep = Array.from({ length: a.cols }, () => Math.min(1, random.integer(0, 4)));
      return { a: withZeroColumns(a, random, keep), b: withZeroColumns(b, random, keep) };
    }),
    clearRanks: true,
  },
  varied('zero-a', 'A zero', 'standard', ({ a, b }) => ({ a: a.scaled(0), b })),
  varied('zero-b', 'B zero', 'standard', ({ a, b }) => ({ a, b: b.scaled(0) })),
  {
    ...varied('rank-one', 'A and B of rank one, with the same row', 'stress', ({ a, b }, random) => {
      const row = random.matrix(1, a.cols);
      const [x, y] = [a, b].map(({ rows }) => random.matrix(rows, 1).times(row).rounded(random.precision));
      return { a: x, b: y };
    }),
    clearRanks: true,
  },
  varied('identities', 'A and B both the identity', 'stress', ({ a, b }) => ({
    a: Matrix.identity(a.rows, a.cols),
    b: Matrix.identity(b.rows, b.cols),
  })),
];
