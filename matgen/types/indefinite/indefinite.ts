/** The test matrices of netlib's paths for symmetric and Hermitian indefinite equations, under netlib's numbers. */

import { reversed } from '../../matrix/arrange.ts';
import { abs, complex, scale, sub } from '../../matrix/complex.ts';
import { indices } from '../../matrix/lists.ts';
import { Matrix } from '../../matrix/matrix.ts';
import { realOf } from '../../matrix/precision.ts';
import { Random } from '../../matrix/random.ts';
import { randomUnitary } from '../../unitary.ts';
import {
  anyScale,
  derived,
  fromOrders,
  hard,
  illScaledDiagonal,
  type LinearType,
  singular,
  withSpectrum,
} from '../solve/systems.ts';

/** The threshold of Bunch–Kaufman and rook pivoting. */
export const ALPHA = (1 + Math.sqrt(17)) / 8;

/** Blocks of order 3 and 2 in turn, which between them take each branch of the search for a complex symmetric pivot. */
function pivotBranches(n: number, random: Random): Matrix {
  const a = Matrix.zeros(n, n, true);
  for (let i = 0; i < n; ) {
    if (i % 5 === 0 && i + 2 < n) {
      a.put(i, i, scale(random.complex('circle'), ALPHA ** 3));
      const below = scale(random.complex('circle'), 1 / ALPHA);
      const corner = sub(a.get(i, i), complex(-2 * below.im, 2 * below.re));
      a.put(i + 2, i, below);
      a.put(i + 2, i + 1, scale(corner, 1 / (ALPHA - 0.001)));
      a.put(i + 2, i + 2, corner);
      a.put(i + 1, i + 1, random.complex());
      i += 3;
      continue;
    }
    const pair = Array.from({ length: Math.min(2, n - i) }, () => random.complex());
    for (const [k, entry] of pair.entries()) a.put(i + k, i + k, entry);
    if (pair.length === 2) a.put(i + 1, i, scale(pair[abs(pair[0]) > abs(pair[1]) ? 0 : 1], 2));
    i += 2;
  }
  return a.mirrored('L', 'T');
}

/** For the complex precisions only. */
export const pivotBranchType: LinearType = {
  name: 'pivot-branches',
  words: 'block diagonal, made to take each branch of the pivot search',
  make({ n, uplo }, random) {
    const a = pivotBranches(n, random);
    return (uplo === 'U' ? reversed(a) : a).rounded(random.precision);
  },
};

/** For the complex precisions only. Elimination keeps the two blocks apart, so every pivot lies on an axis. */
export const axisPivotType: LinearType = {
  name: 'axis-pivots',
  words: 'two diagonal blocks, one purely imaginary and one real, each with pivots of both orders',
  from: 'standard',
  make({ n }, random) {
    const a = Matrix.zeros(n, n, true);
    const first = n - Math.floor(n / 3);
    const [imaginary, real] = [first, n - first].map((order) => {
      const q = randomUnitary(order, new Random(random.iseed, realOf(random.precision)));
      return q.scaleColumns(indices(order).map((j) => (-1) ** j * (1 + random.uniform()))).times(q, 'T');
    });
    a.setBlock(0, 0, imaginary.scaled(complex(0, 1)));
    a.setBlock(first, first, real);
    return a.mirrored('L', 'T').rounded(random.precision);
  },
};

function table(sym: 'S' | 'H'): LinearType[] {
  const form = { name: 'dense', sym };
  const dense = withSpectrum(form);
  const random = (name: string, words: string, keep: (i: number, j: number, n: number) => number): LinearType => ({
    name,
    words,
    from: 'standard',
    leastOrder: 2,
    make({ n }, random) {
      const entries = Matrix.build(n, n, random.precision.complex, (i, j) =>
        i < j ? 0 : scale(random.scalar(), keep(i, j, n)),
      );
      return entries.mirrored('L', sym === 'S' ? 'T' : 'C').rounded(random.precision);
    },
  });
  const zeroHalf: LinearType = {
    ...dense,
    name: 'zero-half',
    words: `${dense.words}, but with the half of its rows and columns zero that is eliminated last`,
    badPivot: (n) => (n >> 1) + 1,
    make(shape, random) {
      const middle = shape.n >> 1;
      const kept = Array.from({ length: shape.n }, (_, i) => Number(shape.uplo === 'U' ? i > middle : i < middle));
      return dense.make(shape, random).scaleRows(kept).scaleColumns(kept);
    },
  };
  const stress = { from: 'stress' } as const;
  return [
    withSpectrum({ name: 'diagonal', sym, kl: 0, ku: 0 }),
    dense,
    ...fromOrders([...singular(dense, true), zeroHalf]),
    ...hard(form),
    ...(sym === 'S' ? [pivotBranchType] : []),
    { ...random('zero-diagonal', 'random, with zeros on the diagonal', (i, j) => Number(i !== j)), from: 'quick' },
    random('saddle', 'random, with a trailing block of zeros', (_, j, n) => Number(j < n - Math.floor(n / 3))),
    { ...random('antidiagonal', 'random on the antidiagonal', (i, j, n) => Number(i + j === n - 1)), ...stress },
    {
      ...random('graded', 'random, and graded by a factor of 2^10', (i, j, n) => 2 ** ((-5 * (i + j)) / n)),
      ...stress,
    },
    {
      name: 'constant',
      words: 'all ones',
      ...stress,
      badPivot: () => 2,
      leastOrder: 2,
      make: ({ n }, { precision }) => Matrix.build(n, n, precision.complex, () => 1),
    },
    derived(dense, { name: 'zero', words: 'zero', badPivot: () => 1, ...stress }, (a) => a.scaled(0)),
    anyScale(dense),
    illScaledDiagonal(sym),
    ...(sym === 'S' ? [axisPivotType] : []),
  ];
}

export const symmetricIndefiniteTypes: readonly LinearType[] = table('S');
export const hermitianIndefiniteTypes: readonly LinearType[] = table('H');
