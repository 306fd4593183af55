/** The least-squares problems of netlib's LS path under netlib's numbers, and hard ones after them. */

import { latms } from '../../latms.ts';
import { complex } from '../../matrix/complex.ts';
import { reflect } from '../../matrix/householder.ts';
import { Matrix } from '../../matrix/matrix.ts';
import type { Precision } from '../../matrix/precision.ts';
import { laror } from '../../unitary.ts';
import type { Dimensions, MatrixType } from '../matrix-type.ts';
import type { QrType } from './factorizations.ts';

export interface LeastSquares {
  readonly a: Matrix;
  /** The rank at RCOND, where that is not full. */
  readonly rank?: number;
  /** Where netlib's will not do. */
  readonly rcond?: number;
}

export interface LeastSquaresType
  extends MatrixType<Dimensions & { readonly nrhs: number }, LeastSquares>,
    Pick<QrType, 'plain' | 'scalable' | 'edge'> {}

type Make = LeastSquaresType['make'];

/** Types 1 to 3 of a kind: as drawn, and with the largest entry at 1/`tiny` and at `tiny`. */
function atThreeScales(
  name: string,
  words: string,
  draw: Make,
  tiny: (precision: Precision) => number,
): LeastSquaresType[] {
  const scaled =
    (power: number): Make =>
    (shape, random) => {
      const { a, rank } = draw(shape, random);
      const factor = power === 0 ? 1 : tiny(random.precision) ** power / (a.normMax() || 1);
      return { a: a.scaled(factor).rounded(random.precision), rank };
    };
  return [
    { name, words, make: scaled(0), plain: true },
    { name: `${name}-large`, words: `${words}, near overflow`, make: scaled(-1), edge: ', scaled' },
    { name: `${name}-small`, words: `${words}, near underflow`, make: scaled(1), edge: ', scaled' },
  ];
}

const dominant: Make = ({ m, n }, random) => {
  const a = random.matrix(m, n);
  for (let j = Math.min(m, n) - 1; j >= 0; j--) {
    const column = a.columns(j, j + 1);
    const sum = column.realPart().norm1() + column.imagPart().norm1();
    a.set(j, j, a.re(j, j) + (a.re(j, j) < 0 ? -sum : sum), a.im(j, j));
  }
  return { a };
};

/** H Σ V, with one reflector H, a random unitary V, and singular values in (0.1, 1] on this share of the diagonal. */
const ofRank =
  (share: number): Make =>
  ({ m, n, nrhs }, random) => {
    const rank = Math.floor(share * Math.min(m, n));
    const s = [1].slice(0, rank);
    while (s.length < rank) {
      const value = random.uniform();
      if (value > 0.1) s.push(value);
    }
    s.sort((x, y) => y - x);
    const a = Matrix.diagonal(s, m, n).copy(random.precision.complex);
    if (rank === 0) return { a, rank };
    const v = random.matrix(m, 1);
    reflect(a, 'L', { v, tau: complex(2 / v.normFrobenius() ** 2) }, 0, 0);
    // Netlib draws its solution here, and V comes after it in the stream.
    random.matrix(rank, nrhs);
    return { a: laror('R', a, random), rank };
  };

const hard = (name: string, words: string, make: Make, more?: Partial<LeastSquaresType>): LeastSquaresType => ({
  name,
  words,
  make,
  from: 'stress',
  ...more,
});

const conditioned =
  (mode: number, cond: (precision: Precision) => number): Make =>
  ({ m, n }, random) => ({ a: latms({ m, n, mode, cond: cond(random.precision) }, random).a });

const hardTypes: readonly LeastSquaresType[] = [
  hard(
    'scaled-apart',
    'of condition 4, scaled apart from B',
    conditioned(3, () => 4),
    { scalable: true, from: 'standard' },
  ),
  hard(
    'graded',
    'with singular values graded over ulp^⅓',
    conditioned(3, ({ ulp }) => ulp ** (-1 / 3)),
    { plain: true },
  ),
  hard(
    'clustered',
    'with singular values 1, ⅛, …, ⅛',
    conditioned(1, () => 8),
    { plain: true },
  ),
  hard('zero', 'zero', ({ m, n }, { precision }) => ({ a: Matrix.zeros(m, n, precision.complex), rank: 0 }), {
    from: 'standard',
  }),
];

/** For the drivers that need full rank. */
export const fullRankTypes: readonly LeastSquaresType[] = [
  ...atThreeScales('dominant', 'random with a dominant diagonal', dominant, ({ safeMin, eps }) => safeMin / eps),
  ...hardTypes,
];

const tiny = ({ safeMin, eps }: Precision): number => safeMin / eps / eps;

/** For the drivers that find the rank. */
export const anyRankTypes: readonly LeastSquaresType[] = [
  ...atThreeScales('full-rank', 'of full rank', ofRank(1), tiny),
  ...atThreeScales('deficient', 'of ¾ of the full rank', ofRank(3 / 4), tiny),
  ...hardTypes,
  hard('constant', 'all ones', ({ m, n }, { precision }) => ({
    a: Matrix.build(m, n, precision.complex, () => 1),
    rank: Math.min(1, m, n),
  })),
  hard(
    'gap',
    'two diagonal blocks, the first of which RCOND cuts off',
    ({ m, n }, random) => {
      const cut = Math.min(m, n) >> 1;
      const a = Matrix.zeros(m, n, random.precision.complex);
      a.setBlock(0, 0, latms({ m: cut, n: cut, cond: 2, dmax: 2 ** -11 }, random).a);
      a.setBlock(cut, cut, latms({ m: m - cut, n: n - cut, cond: 2 }, random).a);
      return { a, rank: Math.min(m, n) - cut, rcond: 2 ** -5 };
    },
    { plain: true },
  ),
];
