/** Matrices whose 1-norm an estimator has to look for. All but the last are well enough conditioned to be inverted. */
import { latms } from '../../latms.ts';
import { indices } from '../../matrix/lists.ts';
import { Matrix } from '../../matrix/matrix.ts';
import type { Random } from '../../matrix/random.ts';
import type { MatrixType } from '../matrix-type.ts';

interface EstimatorType extends MatrixType<{ readonly n: number }, Matrix> {
  /** Made so that a search along the gradient stops far short of the norm. */
  readonly misleading?: boolean;
}

const STANDS_OUT = 128;

const dense = ({ n }: { n: number }, random: Random): Matrix => latms({ m: n, n, cond: 2 }, random).a;

/** The mean of the columns shows only an n-th of the large one. */
const withLargeColumn =
  (place: (n: number, random: Random) => number): EstimatorType['make'] =>
  ({ n }, random) => {
    const large = place(n, random);
    return dense({ n }, random).scaleColumns(indices(n).map((j) => (j === large ? STANDS_OUT : 1)));
  };

/** I + θ u uᵀ, where u alternates, sums to 0 and begins with 0: the vector of ones and the first column see only I. */
function balanced({ n }: { n: number }, { precision }: Random): Matrix {
  const u = Matrix.column(indices(n).map((i) => (i === 0 || (i === n - 1 && i % 2 === 1) ? 0 : (-1) ** i)));
  return Matrix.identity(n, n, precision.complex).addProduct(4, u, u, 'T');
}

export const estimatorTypes: readonly EstimatorType[] = [
  { name: 'random', words: 'dense, of condition 2', make: dense },
  {
    name: 'large-column',
    words: 'dense, with one large column',
    make: withLargeColumn((n, random) => random.integer(0, n - 1)),
  },
  {
    name: 'large-last-column',
    words: 'dense, with a large last column',
    make: withLargeColumn((n) => n - 1),
    from: 'standard',
  },
  { name: 'balanced', words: 'the identity, plus rows and columns that sum to zero', make: balanced, misleading: true },
  {
    name: 'zero',
    words: 'the zero matrix',
    make: ({ n }, { precision }) => Matrix.zeros(n, n, precision.complex),
    from: 'standard',
  },
];
